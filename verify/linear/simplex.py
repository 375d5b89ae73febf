"""The primal simplex method in rational numbers. From HiGHS's basis it seldom needs a pivot."""

from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from time import monotonic
from typing import Literal

from flint import fmpq

from verify.linear.basis import guess_basis
from verify.linear.elimination import Vector, solve
from verify.linear.program import Program
from verify.prover.problem import Stuck

Outcome = Literal["optimal", "infeasible", "unbounded"]
_ZERO = fmpq(0)


@dataclass(frozen=True)
class Solution:
    """An outcome, and the vectors that show it, under their names in a certificate. Zeros are left out."""

    outcome: Outcome
    vectors: dict[str, dict[str, fmpq]] = field(default_factory=dict)
    optimum: Fraction | None = None


def solve_exactly(program: Program, seconds: float) -> Solution:
    """Raises `Stuck` when the time is up."""
    simplex = _Simplex(program, monotonic() + seconds)
    if any(low is not None and high is not None and low > high for low, high in simplex.limits):
        return Solution("infeasible", {"dual": {}})
    if guess := guess_basis(program, seconds):
        with suppress(ZeroDivisionError):  # the basis was regular only in floats
            return simplex.run(*guess)
    return simplex.run(set(simplex.rows), set())


def _exact(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


class _Simplex:
    """Maximises. The variables are numbered first and the rows after them; a row's value is one more variable."""

    def __init__(self, program: Program, deadline: float) -> None:
        self.program, self.deadline, self.sign = program, deadline, 1 if program.maximize else -1
        self.names = [*program.variables, *program.rows]
        numbers = {name: index for index, name in enumerate(program.variables)}
        self.cost = {numbers[name]: self.sign * _exact(value) for name, value in program.objective.items()}
        self.rows: dict[int, Vector] = {}
        self.columns: dict[int, Vector] = {index: {} for index in numbers.values()}
        for i, row in enumerate(program.rows.values(), len(numbers)):
            self.rows[i] = {numbers[name]: _exact(value) for name, value in row.terms.items() if value}
            for j, value in self.rows[i].items():
                self.columns[j][i] = value
        pairs = [(v.low, v.high) for v in program.variables.values()] + [(r.low, r.high) for r in program.rows.values()]
        self.limits = [[None if end is None else _exact(end) for end in pair] for pair in pairs]

    def _tick(self) -> None:
        if monotonic() > self.deadline:
            raise Stuck("The time ran out. Allow more time, or scale the program so that its coefficients are near 1.")

    def run(self, basic: set[int], upper: set[int]) -> Solution:
        resting = {k: self._rest(k, k in upper) for k in range(len(self.names)) if k not in basic}
        point, stalled = self._extended(resting, basic), False
        while True:
            self._tick()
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
        equations = [_equation(row, resting[i], resting) for i, row in self.rows.items() if i not in basic]
        values = resting | solve(equations, self._tick)
        return values | {i: _dot(row, values) for i, row in self.rows.items() if i in basic}

    def _prices(self, cost: Vector, basic: set[int]) -> tuple[Vector, Vector]:
        """The rows' multipliers, and the objective's slope in each variable and row outside the basis."""
        known = {i: -cost.get(i, _ZERO) for i in self.rows if i in basic}
        equations = [_equation(column, cost.get(j, _ZERO), known) for j, column in self.columns.items() if j in basic]
        tight = solve(equations, self._tick)
        prices = known | tight
        slopes = {j: cost.get(j, _ZERO) - _dot(column, prices) for j, column in self.columns.items() if j not in basic}
        return prices, slopes | tight

    def _variables(self, values: Vector) -> dict[str, fmpq]:
        return {self.names[j]: values[j] for j in self.columns if values[j]}

    def _solution(self, point: Vector, prices: Vector, *, feasible: bool) -> Solution:
        dual = {self.names[i]: self.sign * prices[i] for i in self.rows if prices[i]}
        if not feasible:
            return Solution("infeasible", {"dual": dual})
        value = self.sign * _dot(self.cost, point)
        optimum = Fraction(int(value.p), int(value.q)) + self.program.constant
        return Solution("optimal", {"primal": self._variables(point), "dual": dual}, optimum)


def _dot(terms: Vector, values: Vector) -> fmpq:
    return sum((coefficient * values[k] for k, coefficient in terms.items() if values.get(k)), _ZERO)


def _equation(terms: Vector, constant: fmpq, known: Vector) -> tuple[Vector, fmpq]:
    return {k: value for k, value in terms.items() if k not in known}, constant - _dot(terms, known)
