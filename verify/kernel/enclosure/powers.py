"""Whole powers b^n of any base, where n varies. Between whole numbers, a power of b < 0 is |b|^n·cos(πn)."""

from fractions import Fraction

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.taylor import Model
from verify.kernel.enclosure.domain import Domain
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import MAX_POWER, ONE, Expr, function
from verify.kernel.language.binding import raised


def enclose(region: Domain, expr: Expr) -> Interval:
    """|b^n| = exp(n·log |b|), but for 0^0 = 1 and 0^n = 0. A negative power of 0 is not defined."""
    base, exponent = region.sharp(expr.args[0]), region.enclose(expr.args[1])
    if exponent.low == exponent.high and exponent.low % 1 == 0 and -MAX_POWER <= exponent.low <= MAX_POWER:
        return region.arithmetic.power(base, Fraction(exponent.low))
    if not (base.excludes_zero or exponent.nonnegative):
        raise Undefined("a divisor may be zero")
    if not (size := abs(base)).high:
        return Interval(Fraction(0), Fraction(not exponent.positive))
    powers = region.arithmetic.exp(exponent * region.arithmetic.log(Interval(size.low, size.high, nonzero=True)))
    return powers if base.positive else Interval(Fraction(0) if base.nonnegative else -powers.high, powers.high)


def _as_exponential(region: Domain, expr: Expr) -> Expr:
    """b^n = exp(n·log b), if b stays away from 0 on the closed box."""
    if not region.sharp(expr.args[0]).low > 0:
        raise Undefined("the base of a whole power may be zero or negative")
    return function("exp", (expr.args[1] * function("log", expr.args[:1], {}),), {})


def model(region: Domain, expr: Expr) -> Model:
    return region.model(_as_exponential(region, expr))


def derivative(region: Domain, expr: Expr, name: str) -> Expr:
    """(b^n)′ = n·b^(n − 1)·b′ if n is fixed and that is defined; otherwise the derivative of the exponential."""
    base, exponent = expr.args
    if name in exponent.variables:
        return region.derivative(_as_exponential(region, expr), name)
    region.enclose(lower := raised(base, exponent - ONE, {}))
    return exponent * lower * region.derivative(base, name)
