"""Taylor series of the primitive functions in fixed point, each with a bound on all that is left out.

A series is that of f(c + r·u) in powers of u, for |u| ≤ 1. Its k-th coefficient is a value of the function, which is
enclosed, times a weight, which is an exact ratio.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, islice
from typing import NamedTuple

from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval, between
from verify.kernel.arithmetic.ratios import ONE, Ratio, greatest, negated, reduced, times
from verify.kernel.arithmetic.special import coefficients
from verify.kernel.errors import Undefined

Function = str | int | Ratio  # by its name; the derivative of log Γ of an order; a power
_Terms = list[tuple[Interval, Ratio]]
_UNIT = Interval.point(1)


class Series(NamedTuple):
    """f(c + r·u) is within `error` of Σ coefficients[k]·u^k, in units of 2^-bits."""

    coefficients: tuple[int, ...]
    error: int


def fixed(values: Interval, bits: int, weight: Ratio = ONE) -> tuple[int, int]:
    """A middle and a radius, in units of 2^-bits, that cover the values times the weight."""
    (a, b), (c, d) = values.ratios() if weight[0] >= 0 else values.ratios()[::-1]
    top, bottom = weight[0] << bits, weight[1]
    low, high = a * top // (b * bottom), -(-c * top // (d * bottom))
    middle = (low + high) // 2
    return middle, high - middle


@lru_cache(maxsize=1 << 12)
def series(function: Function, centre: Ratio, radius: Ratio, order: int, bits: int, arithmetic: Arithmetic) -> Series:
    """Raises `Undefined` unless the series is shown to converge to it."""
    c, r, n = reduced(centre), reduced(radius), order + 1
    if function == "exp":
        terms, rest = _exp(c, r, n, arithmetic)
    elif function in ("sin", "cos"):
        terms, rest = _wave(c, r, n, arithmetic, function == "cos")
    elif function == "atan":
        terms, rest = _atan(c, r, n, arithmetic)
    elif function == "log":
        terms, rest = _log(c, r, n, arithmetic)
    elif isinstance(function, tuple):
        terms, rest = _power(c, r, n, arithmetic, function)
    else:
        terms, rest = _special(c, r, n, arithmetic, function)
    middles, radii = zip(*(fixed(value, bits, weight) for value, weight in terms), strict=True)
    return Series(middles, sum(radii) + fixed(rest.hull(-rest), bits)[1] + 1)


def _exp(c: Ratio, r: Ratio, n: int, arithmetic: Arithmetic) -> tuple[_Terms, Interval]:
    """exp(c)·r^k/k!. From the n-th on, each term is at most r/(n + 1) of the last."""
    value, weights = arithmetic.exp(between(c, c)), _products((r[0], r[1] * k) for k in range(1, n + 1))
    return [(value, weight) for weight in weights[:n]], _geometric(value, weights[n], (r[0], r[1] * (n + 1)))


def _wave(c: Ratio, r: Ratio, n: int, arithmetic: Arithmetic, is_cosine: bool) -> tuple[_Terms, Interval]:
    """The derivatives of sin go round a cycle of four. None is above 1, so Lagrange's remainder is at most r^n/n!."""
    sin, cos = arithmetic.sin(between(c, c)), arithmetic.cos(between(c, c))
    cycle, weights = (sin, cos, -sin, -cos), _products((r[0], r[1] * k) for k in range(1, n + 1))
    return [(cycle[(k + is_cosine) % 4], weights[k]) for k in range(n)], between(weights[n], weights[n])


def _atan(c: Ratio, r: Ratio, n: int, arithmetic: Arithmetic) -> tuple[_Terms, Interval]:
    """−Im(z^k)/k for k ≥ 1, where z = −r·(c + i)/(1 + c²). That is at most |z|^k/k, with |z| = r/√(1 + c²)."""
    (p, q), terms = c, [(arithmetic.atan(between(c, c)), ONE)]
    top, bottom = -r[0] * q, r[1] * (p * p + q * q)  # z = (p + q·i)·top/bottom
    real, imaginary = 1, 0
    for k in range(1, n):
        real, imaginary = (real * p - imaginary * q) * top, (real * q + imaginary * p) * top
        terms.append((_UNIT, (-imaginary, k * bottom**k)))
    size = times(r, arithmetic.power(_UNIT + between(c, c).power(2, arithmetic.bits), Fraction(-1, 2)).upper)
    return terms, _geometric(_UNIT, (size[0] ** n, n * size[1] ** n), size)


def _log(c: Ratio, r: Ratio, n: int, arithmetic: Arithmetic) -> tuple[_Terms, Interval]:
    """−(−r/c)^k/k for k ≥ 1, provided that r < c."""
    top, bottom = _relative(r, c)
    weights = [(-((-top) ** k), k * bottom**k) for k in range(1, n + 1)]
    terms = [(arithmetic.log(between(c, c)), ONE), *((_UNIT, weight) for weight in weights[:-1])]
    return terms, _geometric(_UNIT, weights[-1], (top, bottom))


def _power(c: Ratio, r: Ratio, n: int, arithmetic: Arithmetic, p: Ratio) -> tuple[_Terms, Interval]:
    """The binomial series, provided that r < |c|: term k + 1 is (p − k)/(k + 1)·r/c times term k.

    From k = n on, |p − k|/(k + 1) is at most the larger of 1 and its first value.
    """
    step, value = _relative(r, c), arithmetic.power(between(c, c), Fraction(*p))
    weights = _products(times((p[0] - k * p[1], (k + 1) * p[1]), step) for k in range(n))
    shrink = times(greatest((abs(p[0] - n * p[1]), (n + 1) * p[1]), ONE), (abs(step[0]), step[1]))
    return [(value, weight) for weight in weights[:n]], _geometric(value, weights[n], shrink)


def _special(c: Ratio, r: Ratio, n: int, arithmetic: Arithmetic, function: str | int) -> tuple[_Terms, Interval]:
    """Taylor's theorem with Lagrange's remainder: the rest is r^n times the n-th coefficient at a point in between."""
    centre, weights = between(c, c), _products([r] * n)
    *_, last = islice(coefficients(function, arithmetic, centre + between(negated(r), r)), n + 1)
    terms = list(zip(islice(coefficients(function, arithmetic, centre), n), weights[:n], strict=True))
    return terms, last * between(weights[n], weights[n])


def _relative(r: Ratio, c: Ratio) -> Ratio:
    """r/c, which must be less than 1 in size."""
    top, bottom = r[0] * c[1], r[1] * abs(c[0])
    if top >= bottom:
        raise Undefined("a logarithm or a power may reach zero")
    return reduced((top if c[0] > 0 else -top, bottom))


def _products(factors: Iterable[Ratio]) -> list[Ratio]:
    return list(accumulate(factors, times, initial=ONE))


def _geometric(value: Interval, weight: Ratio, shrink: Ratio) -> Interval:
    """Bounds the size of a sum whose first term is value·weight, and whose terms shrink at least by a ratio."""
    if shrink[0] >= shrink[1]:
        raise Undefined("a series may diverge")
    total = times(weight, (shrink[1], shrink[1] - shrink[0]))
    return value * between(total, total)
