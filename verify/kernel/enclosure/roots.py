"""The root of a body f(p, t) in t, for every point p of a box.

Let f be continuous on [0, 1], with f(0) ≤ 0 ≤ f(1), after a change of sign if need be. Then it has a zero. If closed
cells cover [0, 1], and on each f is either never zero or strictly rising, it has only one: between two zeros that are
crossed upward lies a third that is not. So f is negative before the root, and positive after it.
"""

from contextlib import suppress
from fractions import Fraction
from functools import partial, reduce
from math import inf
from typing import NamedTuple

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.taylor import Model
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.cells import close_values, on_unit_range, require_ordered, shared, under_binder
from verify.kernel.enclosure.domain import Domain
from verify.kernel.enclosure.slopes import slopes
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import Expr, Guards, multiply
from verify.kernel.language.binding import body_at, substitute
from verify.kernel.language.shape import is_continuous

_UNIT = Interval(Fraction(0), Fraction(1))
_PROBES = Fraction(1, 2), Fraction(1, 4), Fraction(3, 4)


class _Rising(NamedTuple):
    """A body on the unit range, with the sign that makes it rise through zero."""

    region: Domain
    name: str
    body: Expr

    def on(self, part: Interval) -> Domain:
        return self.region.cell(self.name, Side.covering(part))

    def values(self, part: Interval) -> Interval:
        return close_values(self.on(part), self.body)

    def slope(self, part: Interval) -> Interval:
        """Inside a part, where it must be positive."""
        inside = self.on(part).interior(self.name)
        if not (slope := slopes(inside, self.body, self.name)).positive:
            raise Undefined("it may not cross zero strictly")
        return slope


def enclose(region: Domain, expr: Expr) -> Interval:
    low, high = expr.args[:2]
    share = region.once("root", expr, partial(shared, _bracket))
    values = region.enclose(low) + region.enclose(high - low) * share
    return values.meet(region.enclose(low).hull(region.enclose(high))).rounded(region.effort.bits)


def rises(region: Domain, expr: Expr) -> bool:
    """Whether the body goes from at most 0 to at least 0, or the other way. Raises if neither is shown."""
    signs = []
    for limit in expr.args[:2]:
        value, guards = body_at(expr, limit)
        region.require_defined(guards)
        signs.append(close_values(region, value).meet(region.settled(value)))
    if signs[0].nonpositive and signs[1].nonnegative:
        return True
    if signs[0].nonnegative and signs[1].nonpositive:
        return False
    raise Undefined("the formula of a root may not change sign between its limits")


def _rising(region: Domain, expr: Expr) -> _Rising:
    body = on_unit_range(expr)[0]
    return _Rising(under_binder(region), expr.name, body if rises(region, expr) else -body)


def _bracket(region: Domain, expr: Expr) -> Interval:
    """Shows that there is exactly one root, and encloses its share of the way between the limits."""
    require_ordered(region, expr)
    if not is_continuous(expr.args[2], {expr.name}):
        raise Undefined("the formula of a root may jump")
    f = _rising(region, expr)
    bracket = reduce(Interval.hull, _crossings(f, on_unit_range(expr)[1], region.effort.cells))
    while _width(bracket) * 2**region.effort.accuracy > 1 and (narrower := _narrowed(f, bracket)):
        bracket = narrower
    return bracket


def _crossings(f: _Rising, guards: Guards, most: int) -> list[Interval]:
    """The cells on which f rises strictly. On the others it is never zero."""
    pending, found = [_UNIT], []
    while pending:
        part = pending.pop()
        try:
            f.on(part).require_defined(guards)
            if not f.values(part).excludes_zero:
                f.slope(part)
                found.append(part)
        except Undefined as error:
            if (most := most - 1) < 1:
                raise Undefined(f"a root may not be the only one, or its formula not be defined: {error}") from None
            middle = sum(part.ends()) / 2
            pending += Interval(part.low, middle), Interval(middle, part.high)
    return found


def _narrowed(f: _Rising, bracket: Interval) -> Interval | None:
    """The root is on the side of m that the sign of f(m) shows, and is m − f(m)/s for a slope s in the bracket."""
    for share in _PROBES:
        m = Interval.point(bracket.ends()[0] + share * _width(bracket))
        narrower = bracket
        with suppress(Undefined):
            if (value := f.values(m)).nonnegative:
                narrower = narrower.meet(Interval(-inf, m.high))
            if value.nonpositive:
                narrower = narrower.meet(Interval(m.low, inf))
            narrower = narrower.meet(m - value / f.slope(bracket))
        narrower = Interval(narrower.low, narrower.high).rounded(f.region.effort.bits)
        if _width(narrower) * 8 < _width(bracket) * 7:
            return Interval(max(narrower.low, bracket.low), min(narrower.high, bracket.high))
    return None


def _width(part: Interval) -> Fraction:
    low, high = part.ends()
    return high - low


def model(region: Domain, expr: Expr) -> Model:
    """For any polynomial T(p) that stays in a bracket, the root is T − f(p, T)/s for a slope s. Chord steps find T."""
    f, share = _rising(region, expr), region.once("root", expr, partial(shared, _bracket))
    bracket = (share + (share - share)).meet(_UNIT)  # with room for T to overshoot
    bracket = Interval(bracket.low, bracket.high)
    cell, slope = f.on(bracket), f.slope(bracket)
    index, gain = list(cell.box).index(f.name), sum(slope.ends()) * _width(bracket) / 4
    if not gain:
        raise Undefined("the root is known exactly")
    body = cell.model(f.body)
    coordinate = body.near_zero(index, gain)
    guess = body.variable(index, bracket).at(index, coordinate)
    if not bracket.low <= guess.range().low <= guess.range().high <= bracket.high:
        raise Undefined("the guess of a root may leave its bracket")
    found = guess - region.constant(body.at(index, coordinate).range() / slope)
    found = min(found, region.constant(share), key=lambda choice: choice.error)
    return region.model(expr.args[0]) + region.model(expr.args[1] - expr.args[0]) * found


def derivative(region: Domain, expr: Expr, name: str) -> Expr:
    """The implicit function theorem: −(∂f/∂p)/(∂f/∂x) at the root, where f is differentiable and ∂f/∂x is not 0."""
    if not is_continuous(expr, {name}):
        raise Undefined("a root may jump")
    strip, body = region.with_side(expr.name, Side.covering(region.enclose(expr))), expr.args[2]
    strip.require_defined(expr.args[2:])
    rise, run = strip.derivative(body, name), strip.derivative(body, expr.name)
    strip.enclose(rise)
    if not close_values(strip, run).excludes_zero:
        raise Undefined("the formula of a root may be flat at it")
    return substitute(-multiply([(rise, 1), (run, -1)]), expr.name, expr, {})
