"""The primal simplex method in rational numbers. From HiGHS's basis it seldom needs a pivot."""

from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count
from typing import Literal

from flint import fmpq

from verify.linear.elimination import solve
from verify.linear.program import Program
from verify.linear.vectors import Vector, dot_with, to_fmpq, to_fraction

Outcome = Literal["optimal", "infeasible", "unbounded"]
_ZERO = fmpq(0)
# Up to this size, and for so many pivots, doing without HiGHS takes less time than loading it.
_SMALL_SIZE = 300
_SMALL_PIVOTS = 50


@dataclass(frozen=True)
class Solution:
    """An outcome, and the vectors that show it, under their names in a certificate. Zeros are left out."""

    outcome: Outcome
    vectors: dict[str, dict[str, fmpq]] = field(default_factory=dict)
    optimum: Fraction | None = None


class _OutOfPivots(Exception):
    pass


def solve_exactly(program: Program) -> Solution:
    """Runs until it is done: call it under a `time_limit`."""
    simplex = _Simplex(program)
    if any(low is not None and high is not None and low > high for low, high in simplex.limits):
        return Solution("infeasible", {"dual": {}})
    if len(simplex.names) + sum(map(len, simplex.rows.values())) <= _SMALL_SIZE:
        with suppress(_OutOfPivots):
            return simplex.run(set(simplex.rows), set(), _SMALL_PIVOTS)
    from verify.linear.basis import guess_basis

    if guess := guess_basis(program):
        with suppress(ZeroDivisionError):  # the basis was regular only in floats
            return simplex.run(*guess)
    return simplex.run(set(simplex.rows), set())


class _Simplex:
    """Maximises. The variables are numbered first and the rows after them; a row's value is one more variable."""

    def __init__(self, program: Program) -> None:
        self.program, self.sign = program, 1 if program.maximize else -1
        self.names = [*program.variables, *program.rows]
        numbers = {name: index for index, name in enumerate(program.variables)}
        self.cost = {numbers[name]: self.sign * to_fmpq(value) for name, value in program.objective.items()}
        self.rows: dict[int, Vector] = {}
        self.columns: dict[int, Vector] = {index: {} for index in numbers.values()}
        for i, row in enumerate(program.rows.values(), len(numbers)):
            self.rows[i] = {numbers[name]: to_fmpq(value) for name, value in row.terms.items() if value}
            for j, value in self.rows[i].items():
                self.columns[j][i] = value
        pairs = [(v.low, v.high) for v in program.variables.values()] + [(r.low, r.high) for r in program.rows.values()]
        self.limits = [[None if end is None else to_fmpq(end) for end in pair] for pair in pairs]

    def run(self, basic: set[int], upper: set[int], max_pivots: int | None = None) -> Solution:
        resting = {k: self._rest(k, k in upper) for k in range(len(self.names)) if k not in basic}
        point, stalled = self._extended(resting, basic), False
        for _ in count() if max_pivots is None else range(max_pivots):
            # While any limit is violated, the objective is to lessen the violations.
            violated = {k: fmpq(pull) for k in basic if (pull := self._pull(k, point[k]))}
            prices, gains = self._prices(violated or self.cost, basic)
            movable = [k for k, gain in gains.items() if gain and point[k] != self.limits[k][gain > 0]]
            if not movable:
                return self._solution(point, prices, feasible=not violated)
            # Bland's rule, the least index, rules out cycling.
            entering = min(movable) if stalled else max(movable, key=lambda k: abs(gains[k]))
            ray = self._extended(
                dict.fromkeys(gains, _ZERO) | {entering: gains[entering] / abs(gains[entering])}, basic
            )
            stops = [(step, k) for k in ray if ray[k] and (step := self._room(k, point[k], ray[k])) is not None]
            if not stops:
                return Solution("unbounded", {"primal": self._variables(point), "ray": self._variables(ray)})
            step, leaving = min(stops)
            point, stalled = {k: value + step * ray[k] for k, value in point.items()}, not step
            basic = (basic | {entering}) - {leaving}
        raise _OutOfPivots

    def _rest(self, k: int, at_upper: bool) -> fmpq:
        ends = reversed(self.limits[k]) if at_upper else self.limits[k]
        return next((end for end in ends if end is not None), _ZERO)

    def _pull(self, k: int, value: fmpq) -> int:
        low, high = self.limits[k]
        return 1 if low is not None and value < low else -1 if high is not None and value > high else 0

    def _room(self, k: int, value: fmpq, rate: fmpq) -> fmpq | None:
        """The step at which a variable meets the next limit in its way."""
        pull = self._pull(k, value)
        end = None if pull * rate < 0 else self.limits[k][pull < 0 if pull else rate > 0]
        return None if end is None else (end - value) / rate

    def _extended(self, resting: Vector, basic: set[int]) -> Vector:
        """The values of all variables and rows, given those outside the basis."""
        tight = [(row, resting[i]) for i, row in self.rows.items() if i not in basic]
        values = resting | solve(_equations(tight, resting))
        dot = dot_with(values)
        return values | {i: dot(row) for i, row in self.rows.items() if i in basic}

    def _prices(self, cost: Vector, basic: set[int]) -> tuple[Vector, Vector]:
        """The rows' multipliers, and the objective's slope in each variable and row outside the basis."""
        known = {i: -cost.get(i, _ZERO) for i in self.rows if i in basic}
        level = [(column, cost.get(j, _ZERO)) for j, column in self.columns.items() if j in basic]
        tight = solve(_equations(level, known))
        prices = known | tight
        dot = dot_with(prices)
        slopes = {j: cost.get(j, _ZERO) - dot(column) for j, column in self.columns.items() if j not in basic}
        return prices, slopes | tight

    def _variables(self, values: Vector) -> dict[str, fmpq]:
        return {self.names[j]: values[j] for j in self.columns if values[j]}

    def _solution(self, point: Vector, prices: Vector, *, feasible: bool) -> Solution:
        dual = {self.names[i]: self.sign * prices[i] for i in self.rows if prices[i]}
        if not feasible:
            return Solution("infeasible", {"dual": dual})
        optimum = to_fraction(self.sign * dot_with(point)(self.cost)) + self.program.constant
        return Solution("optimal", {"primal": self._variables(point), "dual": dual}, optimum)


def _equations(sums: list[tuple[Vector, fmpq]], known: Vector) -> list[tuple[Vector, fmpq]]:
    """Σ coefficient · value = constant, with the known values moved to the right."""
    dot = dot_with(known)
    return [({k: a for k, a in terms.items() if k not in known}, constant - dot(terms)) for terms, constant in sums]
