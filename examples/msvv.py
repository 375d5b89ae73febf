"""The factor-revealing program of Mehta, Saberi, Vazirani and Vazirani, whose optimum is (1 − 1/k)^k.

Usage: python examples/msvv.py [K]
"""

import sys

import pyomo.environ as pyo

import verify


def msvv(k: int) -> pyo.ConcreteModel:
    """The coefficients are plain floats, which `verify.lp` reads as the fractions that they round."""
    model = pyo.ConcreteModel()
    model.types = pyo.RangeSet(k - 1)
    model.x = pyo.Var(model.types, within=pyo.NonNegativeReals)
    model.unspent = pyo.Objective(expr=sum((k - i) / k * model.x[i] for i in model.types), sense=pyo.maximize)
    model.slab = pyo.Constraint(
        model.types, rule=lambda model, i: sum((1 + (i - j) / k) * model.x[j] for j in range(1, i + 1)) <= i / k
    )
    return model


if __name__ == "__main__":
    k = int(sys.argv[1]) if sys.argv[1:] else 200
    bound = verify.lp(msvv(k), show=f"optimum == (1 - 1/{k})^{k}", name="msvv")
    print(bound)
    sys.exit(0 if bound else 1)
