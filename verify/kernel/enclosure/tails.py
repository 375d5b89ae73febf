"""Integrals from a limit that moves, up to infinity. The integrand does not move."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import floor, inf

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.taylor import Model
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.domain import Domain
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import Expr, add, function, number
from verify.kernel.language.binding import INFINITY, binder, body_at, integral
from verify.kernel.language.shape import is_continuous


def _cut(region: Domain, tail: Expr) -> Expr:
    """The integral up to a whole number past the limit, plus a constant one from there, which many boxes share."""
    low, _, body, *inner = tail.args
    cut = number(floor(region.enclose(low).ends()[1]) + 1)
    near, far = (
        integral(tail.name, low, cut, body, inner, {}),
        binder("tail", tail.name, cut, INFINITY, body, inner, {}),
    )
    return add([(near, 1), (far, 1)])


def enclose(region: Domain, tail: Expr) -> Interval:
    """The integral of f from any x ≥ c exists if that of |f| from c does, and is no larger in size."""
    start, body = region.enclose(tail.args[0]), tail.args[2]
    if start.bounded:
        return region.enclose(_cut(region, tail))
    if isinstance(start.low, float):
        raise Undefined("an integral's lower limit has no bound")
    sign = Interval(-inf, inf)
    with suppress(Undefined):
        sign = replace(region, box={tail.name: Side.covering(Interval(start.low, inf))}).enclose(body)
    size = body if sign.nonnegative else -body if sign.nonpositive else function("abs", (body,), {})
    whole = region.enclose(binder("tail", tail.name, number(start.low), INFINITY, size, tail.args[3:], {})).high
    return Interval(Fraction(0) if sign.nonnegative else -whole, Fraction(0) if sign.nonpositive else whole)


def model(region: Domain, tail: Expr) -> Model:
    return region.model(_cut(region, tail))


def derivative(region: Domain, tail: Expr, name: str) -> Expr:
    """The fundamental theorem of calculus: minus the integrand at the limit, which must be continuous there."""
    low, _, body, *inner = tail.args
    if not is_continuous(body, [tail.name]):
        raise Undefined("the integrand may jump")
    region.with_side(tail.name, Side.covering(region.enclose(low))).require_defined((body, *inner))
    return -(body_at(tail, low)[0] * region.derivative(low, name))
