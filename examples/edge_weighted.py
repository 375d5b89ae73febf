"""The program of Fahrbach, Huang, Tao and Zadimoghaddam, whose optimum is a ratio for edge-weighted matching.

Usage: python examples/edge_weighted.py
"""

import sys
from fractions import Fraction

import pyomo.environ as pyo
from pyomo.common.numeric_types import RegisterNumericType

import verify

RegisterNumericType(Fraction)


def edge_weighted(gamma: Fraction, kappa: Fraction = Fraction(3, 2), last: int = 8) -> pyo.ConcreteModel:
    """With `Fraction` coefficients, nothing is rounded on the way."""
    model, levels, half = pyo.ConcreteModel(), range(last + 1), Fraction(1, 2)
    model.a, model.b = a, b = pyo.Var(levels, bounds=(0, None)), pyo.Var(levels, bounds=(0, None))
    model.ratio = pyo.Var()
    model.best = pyo.Objective(expr=model.ratio, sense=pyo.maximize)
    model.rows = rows = pyo.ConstraintList()
    rows.add(a[0] >= gamma / 2)
    rows.add(sum(a.values()) >= model.ratio)
    for k in levels:
        unmatched = half**k * (1 - gamma) ** max(k - 1, 0)
        rows.add(sum(a[j] for j in levels[k:]) + kappa * b[k] <= unmatched)
        rows.add(a[k] + b[k] <= (unmatched * (1 + gamma) / 2 if k else half))
        rows.add(sum(a[j] for j in levels[:k]) + 2 * b[k] >= model.ratio)
        rows.add(sum(a[j] for j in levels[: k + 1]) + kappa * b[k] >= model.ratio)
    return model


if __name__ == "__main__":
    claims = {"1/16": "optimum > 0.505", "0.109927": "optimum > 0.5086"}
    bounds = [verify.lp(edge_weighted(Fraction(gamma)), show=show) for gamma, show in claims.items()]
    print(*bounds, sep="\n")
    sys.exit(0 if all(bounds) else 1)
