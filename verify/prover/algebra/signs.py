"""What a few points of a goal's box suggest."""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice, pairwise
from math import inf

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Side
from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.language.algebra import Expr, add, number
from verify.prover.budget import Budget, Exhausted
from verify.prover.points import Point, admissible, plainest, sample

_SHARE_OF_A_RANGE = 400
_POINTS_TRIED = 60
_POINTS_FOR_A_SIGN = 10
_POINTS_FOR_A_CLAIM = 24


def equalities(assumptions: Sequence[Inequality]) -> Iterator[tuple[int, Inequality, Inequality]]:
    """The position of each h ≥ 0 that is followed by −h ≥ 0, and the two."""
    for index, first in enumerate(assumptions):
        if second := next((other for other in assumptions[index + 1 :] if other.expr is -first.expr), None):
            yield index, first, second


def scattered(side: Side, generator: random.Random) -> Fraction:
    """A random number of a range. On one without an end, its size is between 1/30 and 30."""
    low, high = side.closure.low, side.closure.high
    distance = Fraction(round(64 * 30 ** generator.uniform(-1, 1)), 64)
    if side.closure.bounded:
        value = low + (high - low) * Fraction(generator.randint(1, 100), 101)
    else:
        value = low + distance if side.low else high - distance if side.high else generator.choice((-1, 1)) * distance
    return Fraction(round(value) if side.whole else value)


def some_points(goal: Goal) -> Iterator[Point]:
    """Points of the box that meet the assumptions, but for the equalities."""
    paired = [part for _, *pair in equalities(goal.assumptions) for part in pair]
    loose = Goal(goal.claim, goal.region, tuple(part for part in goal.assumptions if part not in paired))
    generator = random.Random(0)
    for _ in range(_POINTS_TRIED):
        point = {name: number(scattered(side, generator)) for name, side in goal.region.box.items()}
        if admissible(loose, point):
            yield point


def seems_false(goal: Goal) -> bool:
    plain = {name: plainest(side) for name, side in goal.region.box.items()}
    for point in (plain, *islice(some_points(goal), _POINTS_FOR_A_CLAIM if plain else 0)):
        values, _ = sample(goal, point)
        if values and (values.nonpositive if goal.claim.strict else values.high < 0) and _meets(goal, point):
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
