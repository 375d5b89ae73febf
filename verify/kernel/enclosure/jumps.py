"""Floors and branches: the operations that may jump.

A branch needs to be defined only where it is taken. A derivative is given only if no jump lies in the range of its
variable, not even at an end that is left out, since the rules that use a derivative go on to that end by continuity.
"""

from fractions import Fraction
from math import floor

from verify.kernel.arithmetic.interval import Interval, between
from verify.kernel.arithmetic.taylor import Model, combination
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.domain import Domain
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import ZERO, Expr, add, number, terms
from verify.kernel.language.binding import piecewise

_NEAR = Fraction(1, 1 << 20)


def enclose(region: Domain, expr: Expr) -> Interval:
    if expr.op == "floor":
        return _floor(region, expr.args[0])
    if (branch := taken(region, expr)) is not None:
        return region.enclose(branch)
    gap, then, otherwise = expr.args
    first = _narrowed(region, gap, strict=True).enclose(then)
    second = _narrowed(region, -gap, strict=False).enclose(otherwise)
    both = first.hull(second)
    return between(both.lower, both.upper, first.excludes_zero and second.excludes_zero)


def _floor(region: Domain, x: Expr) -> Interval:
    """It never falls. An end of the enclosure that is at a whole number, or nearly, is compared with it exactly."""
    values = region.enclose(x)
    low, high = (end if isinstance(end, float) else Fraction(floor(end)) for end in (values.low, values.high))
    if isinstance(low, Fraction) and low + 1 - values.low < _NEAR and region.settled(x - number(low + 1)).nonnegative:
        low += 1
    if isinstance(high, Fraction) and values.high - high < _NEAR and region.settled(number(high) - x).positive:
        high -= 1
    return Interval(low, high)


def taken(region: Domain, expr: Expr) -> Expr | None:
    """What a floor or a choice of branches is on the whole box, if that is one thing."""
    if expr.op == "guarded":
        region.require_defined(expr.args[1:])
        return expr.args[0]
    if expr.op == "floor":
        values = region.enclose(expr)
        return number(values.ends()[0]) if values.low == values.high else None
    gap = region.settled(expr.args[0])
    return expr.args[1] if gap.positive else expr.args[2] if gap.nonpositive else None


def crossing(gap: Expr) -> tuple[str, Expr, bool] | None:
    """For a gap a·x + b with a number a and a constant b: x, the point where the gap is 0, and whether it rises."""
    moving = [(term, weight) for term, weight in terms(gap) if term.variables]
    if len(moving) != 1 or moving[0][0].op != "variable":
        return None
    x, slope = moving[0]
    return x.name, add([(x, 1), (gap, -1 / slope)]), slope > 0


def _narrowed(region: Domain, gap: Expr, *, strict: bool) -> Domain:
    """A box that holds each point of this one where the gap is above 0, or at least 0 if not `strict`."""
    if (found := crossing(gap)) is None:
        return region
    name, point, rises = found
    side, at = region.box[name], region.enclose(point)
    if not strict and point is (side.high if rises else side.low):
        return region.with_side(name, Side(point, point, (False, False), at))
    if rises and (side.high is None or at.high < region.enclose(side.high).low):
        part = Side(point, side.high, (strict, side.open_ends[1]), Interval(at.low, side.closure.high))
    elif not rises and (side.low is None or region.enclose(side.low).high < at.low):
        part = Side(side.low, point, (side.open_ends[0], strict), Interval(side.closure.low, at.high))
    else:
        return region
    return region.with_side(name, part)


def model(region: Domain, expr: Expr) -> Model:
    """Across a jump, ⌊x⌋ is x − θ with θ in [0, 1], and each branch is within half their distance of their mean."""
    if (branch := taken(region, expr)) is not None:
        return region.model(branch)
    if expr.op == "floor":
        result = region.model(expr.args[0]) - region.constant(Interval(Fraction(0), Fraction(1)))
    else:
        first, second = map(region.model, expr.args[1:])
        middle, half_gap = (combination([(first, (1, 2)), (second, (sign, 2))]) for sign in (1, -1))
        result = middle + region.constant(half_gap.range().hull(-half_gap.range()))
    return min(region.constant(region.enclose(expr)), result, key=lambda choice: choice.error)


def derivative(region: Domain, expr: Expr, name: str) -> Expr:
    if expr.op == "guarded":
        region.require_defined(expr.args[1:])
        return region.derivative(expr.args[0], name)
    if expr.op == "piecewise" and name not in expr.args[0].variables and taken(region, expr) is None:
        region.require_defined(expr.args[1:])
        then, otherwise = (region.derivative(branch, name) for branch in expr.args[1:])
        return piecewise(expr.args[0], then, otherwise, {})
    if (branch := taken(region.closed(name), expr)) is None:
        raise Undefined("there may be a jump")
    return ZERO if expr.op == "floor" else region.derivative(branch, name)
