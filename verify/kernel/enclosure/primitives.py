"""The primitives beyond the elementary ones: where each is defined, and its enclosure, model and derivative."""

from fractions import Fraction

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.special import coefficients
from verify.kernel.arithmetic.taylor import Model
from verify.kernel.enclosure.domain import Domain
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import ONE, PI, ZERO, Expr, Guards, add, function, number, power

_HALF = Fraction(1, 2)


def _function(expr: Expr) -> str | int:
    """polygamma(n, x) is the derivative of log Γ of order n + 1."""
    return int(expr.args[0].weights[0]) + 1 if expr.op == "polygamma" else 0 if expr.op == "loggamma" else expr.op


def enclose(region: Domain, expr: Expr) -> Interval:
    x = expr.args[-1]
    if expr.op == "asin" and not (region.settled(ONE - x).nonnegative and region.settled(x - -ONE).nonnegative):
        raise Undefined("the argument of asin or acos may lie outside [-1, 1]")
    if expr.op == "lambertw" and not region.settled(x - -function("exp", (-ONE,), {})).nonnegative:
        raise Undefined("the argument of lambertw may be below -1/e")
    values = region.enclose(x) if isinstance(_function(expr), str) else region.sharp(x)
    return next(coefficients(_function(expr), region.arithmetic, values))


def model(region: Domain, expr: Expr) -> Model:
    """Lagrange's remainder is crude on a wide box, where the enclosure may be closer."""
    composed = region.model(expr.args[-1]).compose(_function(expr), region.arithmetic)
    return min(composed, region.constant(region.enclose(expr)), key=lambda choice: choice.error)


def derivative(region: Domain, expr: Expr, name: str) -> Expr:
    """The chain rule. Each function is differentiable wherever the formula for its derivative is defined."""
    x, guards = expr.args[-1], Guards()
    match expr.op:
        case "asin":
            outer = power(ONE - x * x, -_HALF, guards)
        case "cbrt":
            outer = number(Fraction(1, 3)) * power(expr, Fraction(-2), guards)
        case "erfc":
            outer = number(-2) * power(PI, -_HALF, guards) * function("exp", (-x * x,), guards)
        case "lambertw":
            outer = function("exp", (-expr,), guards) * power(add([(ONE, 1), (expr, 1)]), Fraction(-1), guards)
        case _:
            order = ZERO if expr.op == "loggamma" else add([(expr.args[0], 1), (ONE, 1)])
            outer = function("polygamma", (order, x), guards)
    region.require_defined(guards)
    return outer * region.derivative(x, name)
