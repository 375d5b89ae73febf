"""What a few points of a goal's box suggest."""

import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import chain, islice, pairwise
from math import inf

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Side, Work
from verify.kernel.enclosure.region import Region
from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.language.algebra import ZERO, Expr, add, number
from verify.prover.algebra.elimination import Elimination, equalities
from verify.prover.budget import Budget, Exhausted
from verify.prover.points import Point, plainest, sample

_SHARE_OF_A_RANGE = 400
_POINTS_TRIED = 100
_POINTS_FOR_A_SIGN = 10
_POINTS_FOR_A_CLAIM = 24


def scattered(side: Side, generator: random.Random) -> Fraction:
    """A random number of a range. On one without an end, its size is between 1/30 and 30."""
    low, high = side.closure.low, side.closure.high
    distance = Fraction(round(64 * 30 ** generator.uniform(-1, 1)), 64)
    if side.closure.bounded:
        value = low + (high - low) * Fraction(generator.randint(1, 100), 101)
    else:
        value = low + distance if side.low else high - distance if side.high else generator.choice((-1, 1)) * distance
    return Fraction(round(value) if side.whole else value)


class _Scatter:
    """Points of a box that meet some assumptions, but for the equalities that cannot be solved. Each is found once."""

    def __init__(self, region: Region, assumptions: tuple[Inequality, ...]) -> None:
        self._solved = Elimination(Goal(Inequality(ZERO), region, assumptions))
        left = self._solved.goal.assumptions
        self.ignored = [part for _, *pair in equalities(left) for part in pair]
        self._loose = replace(self._solved.goal, assumptions=tuple(part for part in left if part not in self.ignored))
        self._generator = random.Random(0)
        self._tried: list[Point | None] = []

    def __iter__(self) -> Iterator[Point]:
        for index in range(_POINTS_TRIED):
            if index == len(self._tried):
                point = {
                    name: number(scattered(side, self._generator)) for name, side in self._loose.region.box.items()
                }
                self._tried.append(self._solved.point(point) if _meets(self._loose, point) else None)
            if (known := self._tried[index]) is not None:
                yield known


@lru_cache(maxsize=32)
def _scatter(box: tuple[tuple[str, Side], ...], library: str, work: Work, assumed: tuple[Inequality, ...]) -> _Scatter:
    return _Scatter(Region(dict(box), library, work), assumed)


def some_points(goal: Goal) -> _Scatter:
    return _scatter(tuple(goal.region.box.items()), goal.region.library, goal.region.work, goal.assumptions)


def seems_false(goal: Goal) -> bool:
    plain, scatter = {name: plainest(side) for name, side in goal.region.box.items()}, some_points(goal)
    others = islice(scatter, _POINTS_FOR_A_CLAIM if plain and not scatter.ignored else 0)
    for point in chain([plain] if _meets(goal, plain) else [], others):
        if (values := sample(goal, point)[0]) and (values.nonpositive if goal.claim.strict else values.high < 0):
            return True
    return False


def _meets(goal: Goal, point: Point) -> bool:
    slacks = ((part, sample(Goal(part, goal.region), point)[0]) for part in goal.assumptions)
    return all(values and Goal(part, goal.region).settles(values) for part, values in slacks)


def rough_range(goal: Goal, expr: Expr) -> Interval:
    """What is quickly found. On endless ranges, a sharp enclosure can take seconds."""
    budget = goal.region.work
    assert isinstance(budget, Budget)
    with suppress(Undefined, Exhausted), budget.share(_SHARE_OF_A_RANGE):
        return goal.region.sharp(expr)
    return Interval(Fraction(0), inf, True) if expr.op == "exp" else Interval(-inf, inf)


def seems_convex(goal: Goal, name: str) -> bool:
    for point, other in pairwise(islice(some_points(goal), _POINTS_FOR_A_CLAIM)):
        middle = add([(point[name], Fraction(1, 2)), (other[name], Fraction(1, 2))])
        left, centre, right = (sample(goal, point | {name: x})[0] for x in (point[name], middle, other[name]))
        if left and centre and right and (left + right - centre - centre).high < 0:
            return False
    return True


def usual_sign(goal: Goal, expr: Expr) -> int:
    """1 or −1 if it seems to keep that sign where the assumptions hold, and otherwise 0."""
    if (known := rough_range(goal, expr)).nonnegative or known.nonpositive:
        return 1 if known.nonnegative else -1
    asked = Goal(Inequality(expr), goal.region)
    samples = (sample(asked, point)[0] for point in islice(some_points(goal), _POINTS_FOR_A_SIGN))
    signs = {1 if values.positive else -1 for values in samples if values and values.excludes_zero}
    return signs.pop() if len(signs) == 1 else 0
