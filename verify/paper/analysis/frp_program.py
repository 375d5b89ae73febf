"""The paper's factor-revealing program, advertiser by advertiser, solved in floats as a cross-check.

For a fixed ζ the program is convex, and a feasible ζ stays feasible when it is raised towards 1. So bisection on ζ
finds the global optimum, with tangents in place of the one convex term.
"""

from collections.abc import Sequence
from math import exp

import pyomo.environ as pyo

from verify.linear.highs import solve

_BISECTIONS = 20
_CUT_TOLERANCE = 2e-7


def _g_integral(x: float) -> float:
    return exp(x - 1) - exp(-1)


def solve_frp(budgets: Sequence[float], delta: float) -> float:
    """The least feasible ζ, to about 1e-6, for a fraction δ of external traffic."""
    advertisers, total = range(len(budgets)), sum(budgets)
    model = pyo.ConcreteModel()
    model.internal, model.external, model.served = (pyo.Var(advertisers, bounds=(0, None)) for _ in range(3))
    model.convex_term = pyo.Var(bounds=(0, None))  # at least G(1 − u), where u is the share of external traffic served
    model.zeta = pyo.Param(mutable=True, initialize=1)
    internal, external, served = (sum(var.values()) for var in (model.internal, model.external, model.served))
    model.rows = pyo.ConstraintList()
    for i in advertisers:
        model.rows.add(model.internal[i] + model.external[i] <= budgets[i] / total)
        model.rows.add(model.served[i] <= model.external[i])
    model.rows.add(external == delta)
    model.rows.add(served >= model.zeta - 1 + delta)
    slack = model.zeta * (internal + external) - _g_integral(1) * internal - served - delta * model.convex_term
    model.objective = pyo.Objective(expr=slack, sense=pyo.maximize)

    def is_feasible(zeta: float) -> bool:
        model.zeta = zeta
        while (solution := solve(model)).objective is not None and solution.objective >= 0:
            share = sum(solution.values(model.served.values())) / delta
            if _g_integral(1 - share) - solution.values([model.convex_term])[0] < _CUT_TOLERANCE:
                return True
            model.rows.add(model.convex_term >= _g_integral(1 - share) - exp(-share) * (served / delta - share))
        return False

    low, high = 0.0, 1.0
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (low, middle) if is_feasible(middle) else (middle, high)
    return high
