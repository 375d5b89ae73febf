"""An algebraic goal in floats, at many points that meet its assumptions."""

from fractions import Fraction
from functools import reduce
from itertools import product

import numpy as np

from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal
from verify.kernel.language.algebra import Expr, variable
from verify.prover.algebra.contacts import plain_numbers
from verify.prover.algebra.elimination import Elimination, equalities
from verify.prover.algebra.semidefinite import Array

Points = dict[str, Array]

_FAR_POINTS = 500
_NEAR_POINTS = 150
_GRID_POINTS = 4000
_ZERO = 1e-12


def values(expr: Expr, points: Points) -> Array:
    """NaN or infinite where it is undefined."""
    args = [values(arg, points) for arg in expr.args]
    ones = np.ones_like(next(iter(points.values())))
    match expr.op:
        case "variable":
            return points[expr.name]
        case "number":
            return ones * float(expr.weights[0])
        case "sum":
            return reduce(np.add, (arg * float(weight) for arg, weight in zip(args, expr.weights, strict=True)))
        case "product":
            return reduce(np.multiply, (arg ** float(power) for arg, power in zip(args, expr.weights, strict=True)))
    raise Undefined(f"{expr.op} is not evaluated in floats")


class Landscape:
    """`contact` is a plain point inside the box where the slack is 0. `points` lie near it, and far and wide."""

    def __init__(self, goal: Goal) -> None:
        self._goal, self._solved = goal, Elimination(goal)
        box, generator = self._solved.goal.region.box, np.random.default_rng(0)
        if not box or any(equalities(self._solved.goal.assumptions)) or any(side.whole for side in box.values()):
            raise Undefined("the points that meet the assumptions are not known")
        count = int(_GRID_POINTS ** (1 / len(box)))
        axes = ([x for x in plain_numbers(s) if s.closure.low < x < s.closure.high][:count] for s in box.values())
        grid = self._admissible(np.array(list(product(*axes)), dtype=float).reshape(-1, len(box)))
        if not len(zeros := np.flatnonzero(np.abs(values(goal.claim.expr, grid)) < _ZERO)):
            raise Undefined("the sides touch at no plain point")
        self.contact = {name: column[zeros[:1]] for name, column in grid.items()}

        centre = np.array([self.contact[name][0] for name in box])
        steps = generator.normal(size=(_NEAR_POINTS, len(box))) * 10 ** generator.uniform(-3, 0, (_NEAR_POINTS, 1))
        ratios = np.exp(generator.normal(size=(_FAR_POINTS, len(box))) * generator.uniform(0, 4, (_FAR_POINTS, 1)))
        far = np.empty_like(ratios)
        for index, side in enumerate(box.values()):
            low, high, ratio = float(side.closure.low), float(side.closure.high), ratios[:, index]
            if side.low and side.high:
                far[:, index] = (low + high * ratio) / (1 + ratio)
            else:
                far[:, index] = low + ratio if side.low else high - ratio if side.high else ratio - 1 / ratio
        self.points = self._admissible(np.vstack([centre, centre + steps, far]))

    def _admissible(self, rows: Array) -> Points:
        """The rows that meet the assumptions, with the values of the variables that were solved for."""
        solved = self._solved.goal
        points = dict(zip(solved.region.box, rows.T, strict=True))
        formulas = self._solved.point({name: variable(name) for name in points})
        points = {name: values(formula, points) for name, formula in formulas.items()}
        kept = np.isfinite(values(self._goal.claim.expr, points))
        for assumption in solved.assumptions:
            kept &= values(assumption.expr, points) > (_ZERO if assumption.strict else -_ZERO)
        for name, side in self._goal.region.box.items():
            kept &= (float(side.closure.low) < points[name]) & (points[name] < float(side.closure.high))
        return {name: column[kept] for name, column in points.items()}

    def at_contact(self, expr: Expr) -> float:
        return float(values(expr, self.contact)[0])


def as_rational(value: float) -> Fraction | None:
    guess = Fraction(value).limit_denominator(10_000) if np.isfinite(value) else None
    return guess if guess is not None and abs(guess - value) < _ZERO * (1 + abs(value)) else None
