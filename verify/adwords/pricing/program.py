"""The linear program for the price law with the best guarantee. Its answer is a hint, which the kernel certifies."""

from fractions import Fraction

import numpy as np
import pyomo.environ as pyo

from verify.adwords.rules import Floats
from verify.kernel.adwords.law import Piece, Piecewise
from verify.linear.highs import solve
from verify.prover.problem import Stuck

_DECIMALS = 9
_ZOOM = 4
_NEGLIGIBLE = 1e-9
_SAME_PRICE = 2e-5
_TOLERANCES = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}


def solve_on(prices: Floats) -> tuple[float, Floats]:
    """The best α among laws on these prices, and that law. F is least at 0 or at a price, so those rows suffice."""
    levels = np.append(0.0, prices)
    gains = np.maximum(0, np.minimum(1 - prices, 1 - levels[:, None] / prices))
    model = pyo.ConcreteModel()
    model.mass = pyo.Var(range(len(prices)), domain=pyo.NonNegativeReals)
    model.alpha = pyo.Var()
    model.law = pyo.Constraint(expr=pyo.quicksum(model.mass.values()) == 1)
    model.bounds = pyo.ConstraintList()
    for level, row in zip(levels.tolist(), gains.tolist(), strict=True):
        model.bounds.add(
            model.alpha - pyo.quicksum(gain * model.mass[k] for k, gain in enumerate(row) if gain) <= level
        )
    model.best = pyo.Objective(expr=model.alpha, sense=pyo.maximize)
    solution = solve(model, time_limit=40, options=_TOLERANCES)
    if solution.status != "optimal" or solution.objective is None:
        raise Stuck(f"HiGHS ended with the status {solution.status!r}; try a smaller --grid")
    return solution.objective, np.array(solution.values(model.mass.values()))


def best_law(grid: int, *, refine: bool = True) -> Piecewise:
    """Solve on evenly spaced prices, zoom in on those that get mass until they have nine decimals, and round."""
    coarse = np.round((np.arange(grid, dtype=np.float64) + 0.5) / grid, _DECIMALS)
    prices, step = coarse, 1 / grid
    masses = solve_on(prices)[1]
    while refine and step > 10**-_DECIMALS:
        step /= _ZOOM
        near = prices[masses > _NEGLIGIBLE, None] + step * np.arange(-2 * _ZOOM, 2 * _ZOOM + 1)
        prices = np.unique(np.round(np.append(near, coarse[:: -(-grid // 50)]), _DECIMALS))
        prices = prices[(prices > 0) & (prices <= 1)]
        masses = solve_on(prices)[1]
    return _rounded(prices, masses)


def _rounded(prices: Floats, masses: Floats) -> Piecewise:
    """Merge prices that only the solver's tolerance keeps apart, and give the likeliest what rounding leaves over."""
    prices, masses = prices[masses > _NEGLIGIBLE], masses[masses > _NEGLIGIBLE]
    firsts = np.flatnonzero(np.diff(prices, prepend=-1) > _SAME_PRICE)
    totals = np.add.reduceat(masses, firsts)
    means = np.add.reduceat(masses * prices, firsts) / totals
    atoms = [[round(Fraction(value), _DECIMALS) for value in pair] for pair in zip(totals, means, strict=True)]
    max(atoms)[0] += 1 - sum(mass for mass, _ in atoms)
    return Piecewise(tuple(Piece(mass, price, price) for mass, price in reversed(atoms)))
