"""The limit of an expression as a distance falls to 0, for each value of the other variables."""

from contextlib import suppress
from fractions import Fraction

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.domain import Domain
from verify.kernel.enclosure.improper import MAX_STRETCHES, stretch
from verify.kernel.enclosure.orders import Orders
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import ONE, PI, ZERO, Expr, Guards, add, multiply, number, terms
from verify.kernel.language.binding import BINDERS, exchange, substitute
from verify.kernel.language.inversion import distributed
from verify.kernel.language.shape import CONTINUOUS, is_continuous

_SLOW_DECAY = Fraction(1, 8)
_FROM_ZERO = Side.covering(Interval(Fraction(0), Fraction(1, 2**48)))
_AT_INFINITY = {
    ("exp", False): ZERO,
    ("erfc", True): ZERO,
    ("erfc", False): number(2),
    ("atan", True): add([(PI, Fraction(1, 2))]),
    ("atan", False): add([(PI, Fraction(-1, 2))]),
}  # by whether the argument tends to +∞


def limit_at_zero(region: Domain, expr: Expr, name: str) -> Expr:
    """Of an expression that is defined on the box, with the distance in (0, 1).

    The limit of a sum is the sum of the limits. Terms without one of their own are taken together.
    """
    orders, found, others = Orders(region, name), [], []
    for term, weight in terms(distributed(expr)):
        try:
            found.append((_in_some_form(orders, term), weight))
        except Undefined:
            others.append((term, weight))
    return add([*found, (_in_some_form(orders, add(others)), 1)])


def _in_some_form(orders: Orders, expr: Expr) -> Expr:
    """As it is, with its order exposed, or after a stretch, which also takes 0 to 0."""
    with suppress(Undefined):
        return _limit(orders, expr)
    for _ in range(1 + MAX_STRETCHES):
        with suppress(Undefined):
            return _limit(orders, orders.merged(expr := orders.exposed(expr)))
        expr = substitute(expr, orders.name, stretch(orders.name), {})
    raise Undefined("no limit was found at an end of the integral")


def _limit(orders: Orders, expr: Expr) -> Expr:
    if orders.name not in expr.variables or expr is orders.distance:
        return ZERO if expr is orders.distance else expr
    for way in (_by_continuity, _by_an_infinite_argument):
        with suppress(Undefined):
            return way(orders, expr)
    if not orders.is_bounded(multiply([(expr, 1), (orders.distance, -_SLOW_DECAY)])):
        raise Undefined("it was not shown to vanish")
    return ZERO


def _by_continuity(orders: Orders, expr: Expr) -> Expr:
    """A continuous operation passes to the limits of its arguments, if it is defined there."""
    if expr.op in BINDERS and is_continuous(expr, [orders.name]):
        (closed := orders.region.with_side(orders.name, _FROM_ZERO)).enclose(expr)
        return closed.face(expr, orders.name, upper=False)[1]
    if expr.op in BINDERS or expr.op not in CONTINUOUS:
        raise Undefined("it may jump")
    guards: Guards = {}
    value = exchange(expr, {arg: _limit(orders, arg) for arg in expr.args}, guards)
    orders.region.require_defined(guards)
    return value


def _by_an_infinite_argument(orders: Orders, expr: Expr) -> Expr:
    """A scale whose reciprocal tends to 0, times a rest whose limit is not 0, tends to infinity with that sign."""
    if expr.op in ("exp", "erfc", "atan"):
        scale, rest = orders.split(expr.args[0])
        if scale is not ONE and _limit(orders, orders.merged(multiply([(scale, -1)]))) is ZERO:
            sign = orders.region.sharp(_limit(orders, orders.merged(rest)))
            if sign.excludes_zero and (expr.op, sign.positive) in _AT_INFINITY:
                return _AT_INFINITY[expr.op, sign.positive]
    raise Undefined("the argument was not shown to tend to infinity")
