"""How an expression behaves as a variable grows: its rate of decay, and its limit."""

from contextlib import suppress
from fractions import Fraction
from math import inf
from typing import TypeVar

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.domain import Domain
from verify.kernel.enclosure.dominance import balanced
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import PI, ZERO, Expr, Guards, add, multiply, node, terms, variable
from verify.kernel.language.binding import BINDERS, INFINITY, exchange
from verify.kernel.language.inversion import inverted, leading
from verify.kernel.language.shape import is_continuous

D = TypeVar("D", bound=Domain)
_RATES = Fraction(2), Fraction(3, 2), Fraction(9, 8), Fraction(1, 8)  # tried where the form shows no rate


def inverse(region: D, name: str) -> D:
    """The box on which a positive variable stands for its reciprocal."""
    if not (values := region.box[name].closure).low > 0:
        raise Undefined(f"{name} may be zero or negative")
    return region.with_side(name, Side.covering(values.reciprocal()))


def far_values(region: Domain, expr: Expr, name: str) -> Interval:
    """An enclosure that stays close where a positive variable is unbounded."""
    with suppress(Undefined):
        if (values := inverse(region, name).enclose(inverted(expr, name))).bounded:
            return values
    return region.enclose(expr)


def decay(region: Domain, expr: Expr, name: str, least: Fraction) -> tuple[Fraction, Interval]:
    """A rate r above the least, and a bounded enclosure of x^r times the expression, for a positive variable x."""
    far = inverse(region, name)
    order, rest = leading(inverted(expr, name), name)
    for rate in dict.fromkeys((order, order - Fraction(1, 8), *_RATES)):
        tamed = add((multiply([(term, 1), (variable(name), order - rate)]), weight) for term, weight in terms(rest))
        direct = add((multiply([(term, 1), (variable(name), rate)]), weight) for term, weight in terms(expr))
        forms = (far, tamed), (far, multiply([(rest, 1), (variable(name), order - rate)])), (region, direct)
        for domain, form in forms if rate > least else ():
            with suppress(Undefined):
                if (values := domain.enclose(form)).bounded:
                    return rate, values
    raise Undefined("the terms were not shown to shrink fast enough")


def limit(region: Domain, expr: Expr, name: str) -> Expr:
    """The limit, as a variable tends to infinity, of an expression that is defined on the box."""
    start = max(region.box[name].closure.low, Fraction(1))
    return _limit(region.with_side(name, Side.covering(Interval(start, inf))), expr, name)


def _limit(region: Domain, expr: Expr, name: str, *, balancing: bool = True) -> Expr:
    if name not in expr.variables:
        return expr
    if is_continuous(expr, [name]):
        with suppress(Undefined):  # its value at 1/x = 0, if it is defined there
            (far := inverse(region, name)).enclose(form := inverted(expr, name))
            return far.face(form, name, upper=False)[1]
    if expr.op in ("atan", "erfc", "tail") or (expr.op == "series" and expr.args[1] is INFINITY):
        with suppress(Undefined):  # what is left of a convergent integral or series tends to 0
            fixed = not any(name in part.variables for part in expr.args[2:])
            if expr.op == "atan" and _grows(region, -expr.args[0], name):
                return add([(PI, Fraction(-1, 2))])
            if fixed and _grows(region, expr.args[0], name):
                return add([(PI, Fraction(1, 2))]) if expr.op == "atan" else ZERO
    is_power = expr.op == "raised" and name not in expr.args[0].variables
    if is_power and abs(region.enclose(expr.args[0])).high < 1 and _grows(region, expr.args[1], name):
        return ZERO
    if expr.op != "variable" and expr.op not in (*BINDERS, "piecewise") and is_continuous(_outermost(expr), ["x"]):
        with suppress(Undefined):  # a continuous operation on limits
            guards: Guards = {}
            value = exchange(expr, {arg: _limit(region, arg, name, balancing=balancing) for arg in expr.args}, guards)
            region.require_defined(guards)
            return value
    if balancing and (form := balanced(region, expr)) is not expr:
        with suppress(Undefined):
            return _limit(region, form, name, balancing=False)
    decay(region, expr, name, Fraction(0))
    return ZERO


def _outermost(expr: Expr) -> Expr:
    return node(expr.op, (variable("x"),) * len(expr.args), expr.weights)


def _grows(region: Domain, expr: Expr, name: str) -> bool:
    """Whether it tends to infinity: it is positive, and its reciprocal tends to 0."""
    return region.enclose(expr).positive and _limit(region, multiply([(expr, -1)]), name) is ZERO
