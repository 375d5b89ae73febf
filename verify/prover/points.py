"""Points of a box worth looking at, and the value of an expression there."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice, product
from math import floor, inf, isqrt, prod

from verify.kernel.arithmetic.interval import End, Interval
from verify.kernel.enclosure.box import Effort, Side, Work
from verify.kernel.enclosure.region import Region
from verify.kernel.errors import Undefined
from verify.kernel.formula import boxes
from verify.kernel.formula.expansions import occurrences
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.formula.statement import Statement
from verify.kernel.language.algebra import ONE, PI, Expr, function, number, power, variable
from verify.kernel.language.binding import BINDERS, exchange
from verify.kernel.language.shape import parts
from verify.prover.writing import text_of

Point = dict[str, Expr]

_OPAQUE = ("series", "loggamma", "floor", "raised", "tail", "erfc")  # these have no form in 1/x
_FEW, _MANY = 32, 1000  # whole values
_FAR, _GRID = 300, 27
_PLAIN_EFFORTS = tuple(Effort(bits=bits) for bits in (64, 160, 512))
_INTEGRAL_EFFORTS = (
    Effort(3, 64, 8, 12),
    Effort(5, 64, 16, 18),
    Effort(7, 64, 32, 26),
    Effort(9, 64, 64, 36),
    Effort(12, 80, 128, 46),
    Effort(14, 96, 256, 58),
    Effort(16, 112, 640, 76),
    Effort(22, 160, 1536, 110),
    Effort(32, 256, 4096, 180),
)


@lru_cache(maxsize=4096)
def has_integral(expr: Expr) -> bool:
    return expr.op in BINDERS or any(map(has_integral, expr.args))


def far_reaching(goal: Goal) -> set[str]:
    """The variables that reach infinity, or take too many whole values to work out each."""
    sides = goal.region.box.items()
    return {name for name, side in sides if not side.closure.bounded or (side.whole and _cases(side) > _MANY)}


def _cases(side: Side) -> End:
    """Infinity stays out of the sum, where it would overflow beside an end past the range of floats."""
    return side.closure.high - side.closure.low + 1 if side.closure.bounded else inf


def is_beyond_cuts(goal: Goal) -> bool:
    """Whether a sum, a factorial or the like reaches far, where bounds on boxes seldom settle it."""
    far = far_reaching(goal)
    return bool(far) and any(part.op in _OPAQUE and part.variables & far for part in parts(goal.claim.expr))


def has_many_sums(goal: Goal) -> bool:
    """Whether a sum's limits have so many cases that one rule for all is worth a try first."""
    names = {name for series in occurrences(goal, "series") for end in series.args[:2] for name in end.variables}
    counts = [_cases(side) for name, side in goal.region.box.items() if name in names and side.whole]
    return inf not in counts and prod(counts) > _FEW


def is_at_an_edge(goal: Goal) -> bool:
    """Whether the box reaches infinity or an open end, where the sides may meet without ever touching."""
    sides = (side for name, side in goal.region.box.items() if name in goal.claim.expr.variables)
    return any(any(side.open_ends) or not side.closure.bounded for side in sides)


def few_cases(goal: Goal) -> str | None:
    """A whole variable of a sum, a factorial or the like, with so few values that each is best worked out."""
    few = [name for name, side in goal.region.box.items() if side.whole and _cases(side) <= _FEW]
    opaque = {name for part in parts(goal.claim.expr) if part.op in _OPAQUE for name in part.variables} if few else ()
    return next(
        (name for name in few if name in opaque and goal.region.box[name].low is not goal.region.box[name].high), None
    )


def efforts_for(claim: Inequality) -> tuple[Effort, ...]:
    """Ever greater efforts at which to evaluate at a point."""
    return _INTEGRAL_EFFORTS if any(map(has_integral, (claim.expr, *claim.guards))) else _PLAIN_EFFORTS


def efforts_onward(goal: Goal) -> tuple[Effort, ...]:
    """Those from the greatest at which the goal's integrals are known. Goals that share it cost the replay one pass."""
    efforts, known = efforts_for(goal.claim), goal.region.work.constants
    integrals = [guard for guard in goal.claim.guards if guard.op == "integral"]
    done = [index for index, effort in enumerate(efforts) if all((each, effort) in known for each in integrals)]
    return efforts[done[-1] :] if integrals and done else efforts


def simplest_between(low: End, high: End) -> Fraction:
    """The rational with the least denominator strictly between two numbers, by continued fractions."""
    if low < 0 < high:
        return Fraction(0)
    if high <= 0:
        return -simplest_between(-high, -low)
    whole = floor(low)
    if whole + 1 < high:
        return Fraction(whole + 1)
    return whole + 1 / simplest_between(1 / (Fraction(high) - whole), 1 / (low - whole) if low > whole else inf)


@lru_cache(maxsize=256)
def middle(side: Side) -> Fraction:
    """A short decimal near the middle of a range; on a very wide range, the middle in magnitude."""
    low, high = side.closure.low, side.closure.high
    if low == high or side.whole:
        return Fraction(low if low == high else floor(middle(side._replace(whole=False))))
    if low < 0 < high and (high - low > 64 if side.closure.bounded else True):
        return Fraction(0)
    if high <= 0:
        return -middle(Side.covering(-side.closure))
    if high == inf:
        return Fraction(max(floor(low) * min(floor(low), 100), 4 * floor(low), 2 * floor(low) + 2 if low else 1))
    if high > 64 * max(low, 1):
        return Fraction(isqrt(floor(high * max(low, 1))))
    width, step = Fraction(high - low), Fraction(1)
    while step * 8 > width:
        step /= 10
    return round((low + width / 2) / step) * step


def centre(region: Region) -> Point:
    return {name: number(middle(side)) for name, side in region.box.items()}


def outskirts(goal: Goal, point: Point) -> Iterator[Point]:
    """The point, with one variable at a time put near an end of its range, or some way to infinity."""
    for name, side in goal.region.box.items():
        if name in goal.claim.expr.variables and not has_integral(goal.claim.expr):
            here = middle(side)
            for end, sign in ((side.closure.low, -1), (side.closure.high, 1)):
                x = here + 8 * sign * (abs(here) + 1) if isinstance(end, float) else end + (here - end) / 16
                yield point | {name: number(round(x) if side.whole else x)}


def grid(goal: Goal) -> Iterator[Point]:
    """A coarse grid: the middle and the closed ends of each range, and a point far towards an infinite one."""
    axes = []
    for side in goal.region.box.values():
        ends = zip(side[:2], side.open_ends, (-_FAR, _FAR), strict=True)
        values = [end or number(middle(side) + far) for end, is_open, far in ends if not (end and is_open)]
        axes.append(dict.fromkeys([number(middle(side)), *values]))
    return (dict(zip(goal.region.box, values, strict=True)) for values in islice(product(*axes), _GRID))


def plainest(side: Side) -> Expr:
    """The simplest number of a range, its closed ends included."""
    if side.whole or side.closure.low == side.closure.high:
        return number(Fraction(min(max(side.closure.low, Fraction(0)), side.closure.high)))
    ends = [end for end, is_open in zip(side[:2], side.open_ends, strict=True) if end and not is_open]
    inner = number(simplest_between(side.closure.low, side.closure.high))
    return min([*ends, inner], key=lambda value: _height(value.weights[0]) if value.op == "number" else 10)


def _height(value: Fraction) -> int:
    return abs(value.numerator) + value.denominator


def remarkable(region: Region, name: str) -> Iterator[Expr]:
    """Numbers inside a range at which formulas tend to touch zero: p/q, and short forms such as π/2, 1/e and √2."""
    values = region.box[name].closure
    if region.box[name].whole:
        return
    yield number(simplest_between(values.low, values.high))
    if not values.bounded or values.high - values.low > Fraction(1, 64) or not values.excludes_zero:
        return
    arithmetic, sign = region.arithmetic, ONE if values.positive else -ONE
    forms = (
        (lambda: values / arithmetic.pi(), lambda q: number(q) * PI),
        (lambda: values * values, lambda q: sign * power(number(q), Fraction(1, 2), {})),
        (lambda: arithmetic.log(abs(values)), lambda q: sign * function("exp", (number(q),), {})),
        (lambda: arithmetic.exp(values), lambda q: function("log", (number(q),), {})),
    )
    for inverse, form in forms:
        with suppress(Undefined):
            if _height(ratio := simplest_between(*inverse().ends())) <= 24:  # type: ignore[no-untyped-call]
                yield form(ratio)  # type: ignore[no-untyped-call]


def at(region: Region, point: Mapping[str, Expr], effort: Effort) -> Region:
    """The region that holds just one point."""
    return _at(region.library, region.work, tuple(point.items()), effort)


@lru_cache(maxsize=32)  # a formula and its slopes are sampled at the same points, and have parts in common
def _at(library: str, work: Work, point: tuple[tuple[str, Expr], ...], effort: Effort) -> Region:
    empty = Region({}, library, work, effort)
    return Region({name: Side(x, x, (False, False), empty.enclose(x)) for name, x in point}, library, work, effort)


def sample(goal: Goal, point: Mapping[str, Expr], tolerance: Fraction | None = None) -> tuple[Interval | None, Effort]:
    """The goal's slack at a point (None if undefined), and the effort that it took.

    The effort rises until the enclosure is within the tolerance or, without one, small beside the value.
    """
    values, efforts, failures = None, efforts_for(goal.claim), 0
    if not tolerance:
        efforts = efforts[:5] if goal.region.box else efforts
    elif efforts is _INTEGRAL_EFFORTS:  # a lower effort would stop short of the tolerance, and be done in vain
        efforts = tuple(effort for effort in efforts if tolerance * 2**effort.accuracy >= 1) or efforts[-1:]
    for effort in efforts:
        try:
            values = Goal(goal.claim, at(goal.region, point, effort)).defined_values()
        except Undefined:
            if (failures := failures + 1) > 2:
                break
            continue
        if not values.bounded or values.high - values.low <= (tolerance or max(values.low, -values.high) / 2):
            break
    return values, effort


def admissible(goal: Goal, point: Mapping[str, Expr]) -> bool:
    """Whether no assumption is seen to fail at a point."""
    slacks = (sample(Goal(assumption, goal.region), point)[0] for assumption in goal.assumptions)
    return all(slack is not None and slack.high >= 0 for slack in slacks)


def named(statement: Statement, point: Mapping[str, Expr]) -> dict[str, str]:
    """A point of the box in the user's variables, which differ from the box's where a range has moving ends."""
    values = {variable(name): coordinate for name, coordinate in point.items()}
    return {name: text_of(exchange(value, values, {})) for name, value in statement.scope.variables.items()}


def singular_curve(goal: Goal) -> tuple[str, Expr] | None:
    """An end of the box on which the formula is undefined, and which is no isolated value of a user's variable."""
    for name, value in (goal.excusable or {}).items():
        if len(value.variables) > 1 and name in goal.region.box:
            side, middles = boxes.excused(goal).box[name], centre(goal.region)
            for end, is_open in zip(side[:2], side.open_ends, strict=True):
                if end and not is_open and not goal.assumptions and sample(goal, middles | {name: end})[0] is None:
                    with suppress(Undefined):
                        replace(goal, region=goal.region.interior(*goal.region.box)).defined_values()
                        return name, end
    return None


def touches(values: Interval | None) -> bool:
    return values is not None and not values.excludes_zero
