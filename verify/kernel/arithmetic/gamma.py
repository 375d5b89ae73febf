"""log Γ and its derivatives on the positive numbers, by Stirling's series. Only `log` comes from a library.

    log Γ(z) = (z − ½)·log z − z + ½·log 2π + Σ B₂ₖ/(2k·(2k − 1))·z^(1 − 2k)

Wherever the sum is cut, the rest has the sign of the next term, and so lies between 0 and that term. By Binet's formula
the rest is the Laplace transform of a function of one sign, so this stays true when the series is differentiated.
"""

from fractions import Fraction
from functools import cache, lru_cache
from itertools import count
from math import ceil, comb, factorial, inf, perm, prod

from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import End, Interval
from verify.kernel.errors import Undefined

MAX_DERIVATIVE = 200
_HALF = Fraction(1, 2)
_ZERO = Interval.point(0)
_PAST_THE_MINIMUM = Fraction("1.46163214496836234127")  # any point would be sound
_GUARD_BITS = 16


def log_gamma(arithmetic: Arithmetic, x: Interval, order: int = 0) -> Interval:
    """The derivative of that order. From the second on each has the sign (−1)^order, so the one before is monotone."""
    if not x.positive:
        raise Undefined("the argument of gamma may be zero or negative")
    if order > MAX_DERIVATIVE:
        raise Undefined(f"a derivative of gamma is past the limit of order {MAX_DERIVATIVE}")
    x = x.rounded(arithmetic.bits)
    ends = _at(arithmetic, x.low, order).hull(_at(arithmetic, x.high, order))
    if order:
        return Interval(ends.low, ends.high, order > 1)
    # log Γ is convex: greatest at an end, and above each of its tangents.
    touch = Fraction(min(max(x.low, _PAST_THE_MINIMUM), x.high))
    tangent = _at(arithmetic, touch, 0) + _at(arithmetic, touch, 1) * (x - Interval.point(touch))
    return Interval(tangent.low, ends.high)


@lru_cache(maxsize=1 << 12)
def _at(arithmetic: Arithmetic, x: End, order: int) -> Interval:
    """At a point, or the limit at 0 or ∞. Γ(x + 1) = x·Γ(x) moves the point to where the series shrinks fast."""
    if x == inf:
        return Interval(inf, inf) if order < 2 else _ZERO
    if not x:
        return Interval(-inf, -inf) if order % 2 else Interval(inf, inf)
    x, fine = Fraction(x), arithmetic._replace(bits=arithmetic.bits + _GUARD_BITS)
    steps = [Interval.point(x + j) for j in range(max(fine.bits // 3 + order - ceil(x), 0))]
    total = _stirling(fine, Interval.point(x + len(steps)), order)
    if not order:
        return (total - fine.log(prod(steps, start=Interval.point(1)).rounded(fine.bits))).rounded(arithmetic.bits)
    for step in steps:
        total = (total - _log(fine, step, order)).rounded(fine.bits)
    return total.rounded(arithmetic.bits)


def _stirling(arithmetic: Arithmetic, z: Interval, order: int) -> Interval:
    """By Leibniz's rule, the n-th derivative of (z − ½)·log z is (z − ½)·log⁽ⁿ⁾ z + n·log⁽ⁿ⁻¹⁾ z."""
    total = (z - Interval.point(_HALF)) * _log(arithmetic, z, order)
    if order:
        total += _log(arithmetic, z, order - 1).scaled(order) - Interval.point(order == 1)
    else:
        total += arithmetic.log(arithmetic.pi().scaled(2)).scaled(_HALF) - z
    power, shrink = z.power(-1 - order, arithmetic.bits), z.power(-2, arithmetic.bits)
    negligible = abs(total).low / 2**arithmetic.bits
    for k in count(1):
        weight = (-1) ** order * perm(2 * k - 2 + order, order) * _bernoulli(2 * k) / (2 * k * (2 * k - 1))
        term = power.scaled(weight)
        if abs(term).high <= negligible or 6 * k > arithmetic.bits:
            break
        total, power = (total + term).rounded(arithmetic.bits), (power * shrink).rounded(arithmetic.bits)
    return total + term.hull(_ZERO)


def _log(arithmetic: Arithmetic, z: Interval, order: int) -> Interval:
    """The derivative of log of that order."""
    if not order:
        return arithmetic.log(z)
    return z.power(-order, arithmetic.bits).scaled((-1) ** (order - 1) * factorial(order - 1))


@cache
def _bernoulli(n: int) -> Fraction:
    """For even n, from Σ C(n + 1, j)·Bⱼ = 0 over j ≤ n, where B₀ = 1, B₁ = −½, and the other odd ones are 0."""
    return _HALF - (1 + sum((comb(n + 1, j) * _bernoulli(j) for j in range(2, n, 2)), Fraction(0))) / (n + 1)
