"""Derivatives on a box: the chain rule, wherever each part is shown to be differentiable.

A derivative is an expression, valid on the box where it was taken. If a kink or a root of zero may lie in the box,
there is none, and `Undefined` is raised.
"""

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.domain import Domain
from verify.kernel.enclosure.rules import RULES
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import ONE, ZERO, Expr, add, function, multiply
from verify.kernel.language.binding import integral, substitute
from verify.kernel.language.shape import is_continuous


def derivative(region: Domain, expr: Expr, name: str) -> Expr:
    """Of an expression that is defined on the box, and in which the variable occurs."""

    def slope(part: Expr) -> Expr:
        return region.derivative(part, name)

    if expr.op == "variable":
        return ONE
    if expr.op in RULES:
        return RULES[expr.op].derivative(region, expr, name)
    x = expr.args[0]
    match expr.op:
        case "sum":
            return add((slope(arg), weight) for arg, weight in expr.pairs())
        case "product":
            return _product_rule(region, expr, name)
        case "min":  # the other argument may jump, and take over at an end that is left out
            compared = region if is_continuous(expr, {name}) else region.closed(name)
            return slope(x if _is_negative(compared, x - expr.args[1]) else expr.args[1])
        case "abs":
            return slope(-x if _is_negative(region, x) else x)
        case "integral":
            return _leibniz(region, expr, name)
        case "sin" | "cos":
            return slope(x) * (function("cos", (x,), {}) if expr.op == "sin" else -function("sin", (x,), {}))
        case "log" | "atan":
            return multiply([(slope(x), 1), (x if expr.op == "log" else add([(ONE, 1), (x * x, 1)]), -1)])
        case "exp":
            return slope(x) * expr
    raise Undefined(f"no derivative of {expr.op} is known")


def _product_rule(region: Domain, expr: Expr, name: str) -> Expr:
    """(Π fᵢ^pᵢ)′ = Σ pᵢ·fᵢ′·(the product with pᵢ lowered by 1), provided that fᵢ > 0 where pᵢ is not whole."""
    moving = [(base, exponent) for base, exponent in expr.pairs() if name in base.variables]
    if any(exponent.denominator > 1 and not region.sharp(base).positive for base, exponent in moving):
        raise Undefined("a root has no derivative at zero")
    return add((multiply([(expr, 1), (base, -1)]) * region.derivative(base, name), power) for base, power in moving)


def _is_negative(region: Domain, expr: Expr) -> bool:
    """True if it is at most 0 on the box, and False if it is at least 0. Either way, one branch holds throughout."""
    values = region.sharp(expr)
    if not (values.nonnegative or values.nonpositive):
        raise Undefined("there may be a kink")
    return values.nonpositive


def _leibniz(region: Domain, expr: Expr, name: str) -> Expr:
    """Leibniz's rule: the integral of f(x, t) from a(x) to b(x) has the derivative f(x, b)·b′ − f(x, a)·a′ + ∫ ∂f/∂x.

    It needs f and ∂f/∂x to be defined between the limits, ends included, and f to be continuous where a limit moves.
    ∂f/∂x must be continuous, or else bounded. Between limits that stay, it is enough that they are defined inside, and
    that ∂f/∂x is bounded there.
    """
    low, high, integrand = expr.args[:3]
    span, moving = region.enclose(low).hull(region.enclose(high)), name in low.variables | high.variables
    if moving and not is_continuous(integrand, {expr.name}):
        raise Undefined("an integrand may jump at a limit that moves")
    try:
        inner, values = _slope_on_strip(region, expr, name, Side.covering(span))
        if not is_continuous(inner, {name, expr.name}):
            values.ends()
    except Undefined:
        if moving:
            raise
        inner, values = _slope_on_strip(region, expr, name, Side.covering(span, is_open=span.low < span.high))
        values.ends()
    ends = [(substitute(integrand, expr.name, end, {}) * region.derivative(end, name)) for end in (low, high)]
    return add([(ends[1], 1), (ends[0], -1), (integral(expr.name, low, high, inner, (), {}), inner is not ZERO)])


def _slope_on_strip(region: Domain, expr: Expr, name: str, side: Side) -> tuple[Expr, Interval]:
    strip = region.with_side(expr.name, side)
    strip.enclose(expr.args[2])
    slope = strip.derivative(expr.args[2], name)
    return slope, strip.enclose(slope)
