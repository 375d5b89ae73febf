"""The other primitive functions. Each yields f(x), f′(x), f″(x)/2!, and so on, for every x of an interval.

The first holds the values at those points where f is defined: that it is, the caller must show. The others raise
`Undefined` unless f is smooth on the whole interval. All but erfc are computed from the elementary functions.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import count
from math import factorial, inf

from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.gamma import log_gamma
from verify.kernel.arithmetic.interval import End, Interval

Coefficients = Iterator[Interval]
_ONE = Interval.point(1)
_HALF, _THIRD = Fraction(1, 2), Fraction(1, 3)


def _asin(arithmetic: Arithmetic, x: Interval) -> Coefficients:
    """Rising, with asin x = 2·atan(x/(1 + √(1 − x²))). It solves (1 − x²)·f″ = x·f′."""

    def at(end: End) -> Interval:
        point = Interval.point(Fraction(max(-1, min(end, 1))))
        return arithmetic.atan(point / (_ONE + arithmetic.power(_ONE - point * point, _HALF))).scaled(2)

    yield Interval(at(x.low).low, at(x.high).high, x.excludes_zero)
    room = _ONE - x.power(2, arithmetic.bits)
    before, last = Interval.point(0), arithmetic.power(room, -_HALF)
    for k in count(0):
        yield last
        rise = (x * last).scaled(Fraction(2 * k + 1, k + 2)) + before.scaled(Fraction(k * k, (k + 1) * (k + 2)))
        before, last = last, (rise / room).rounded(arithmetic.bits)


def _cbrt(arithmetic: Arithmetic, x: Interval) -> Coefficients:
    """Rising and odd. Away from 0 it has the binomial series."""

    def at(end: End) -> Interval:
        if isinstance(end, float):
            return Interval(end, end)
        return arithmetic.power(Interval.point(abs(end)), _THIRD).scaled(1 if end > 0 else -1)

    last = Interval(at(x.low).low, at(x.high).high, x.excludes_zero)
    for k in count(0):
        yield last
        last = (last / x).scaled((_THIRD - k) / (k + 1)).rounded(arithmetic.bits)


def _erfc(arithmetic: Arithmetic, x: Interval) -> Coefficients:
    """f′ = −2·exp(−x²)/√π, which solves f″ = −2x·f′."""
    yield arithmetic.erfc(x)
    bell = arithmetic.exp(-x.power(2, arithmetic.bits))
    before, last = Interval.point(0), (bell * arithmetic.power(arithmetic.pi(), -_HALF)).scaled(-2)
    for k in count(0):
        yield last
        rise = (x * last).scaled(Fraction(-2, k + 2)) + before.scaled(Fraction(-2 * k, (k + 1) * (k + 2)))
        before, last = last, rise.rounded(arithmetic.bits)


def _lambertw(arithmetic: Arithmetic, x: Interval) -> Coefficients:
    """The inverse of w·exp(w) on w ≥ −1, where that rises.

    W⁽ⁿ⁾ = exp(−n·W)·pₙ(W)/(1 + W)^(2n − 1), with p₁ = 1 and pₙ₊₁ = (1 + w)·pₙ′ − (n·w + 3n − 1)·pₙ.
    """
    low = Fraction(-1) if x.low == -inf else _inverse(arithmetic, Fraction(x.low)).low
    w = Interval(low, inf if x.high == inf else _inverse(arithmetic, Fraction(x.high)).high, x.excludes_zero)
    yield w
    polynomial, scale = [1], arithmetic.exp(-w) / (_ONE + w)
    step = scale / (_ONE + w)
    for n in count(1):
        value = Interval.point(0)
        for coefficient in reversed(polynomial):
            value = (value * w + Interval.point(coefficient)).rounded(arithmetic.bits)
        yield (scale * value).scaled(Fraction(1, factorial(n)))
        p = [0, *polynomial, 0, 0]  # p[j + 1] is the coefficient of w^j
        polynomial = [(j + 1) * p[j + 2] + (j + 1 - 3 * n) * p[j + 1] - n * p[j] for j in range(n + 1)]
        scale = (scale * step).rounded(arithmetic.bits)


@lru_cache(maxsize=1 << 10)
def _inverse(arithmetic: Arithmetic, x: Fraction) -> Interval:
    """W(x), which is at least −1, and at most x and log(1 + x). Newton's method narrows that, with bisection.

    For g(w) = w·exp(w) − x, the zero lies on the side of m where the sign of g(m) says, and at m − g(m)/g′(ξ).
    """
    if not x:
        return Interval.point(0)
    w = Interval(Fraction(-1), max(x, Fraction(-1)) if x < 1 else arithmetic.log(Interval.point(1 + x)).high)
    while True:
        low, high = w.ends()
        middle = Interval.point(Interval.point((low + high) / 2).rounded(arithmetic.bits).ends()[0])
        miss = middle * arithmetic.exp(middle) - Interval.point(x)
        if miss.excludes_zero:
            w = w.meet(Interval(-inf, middle.high) if miss.positive else Interval(middle.low, inf))
        if (span := Interval(low, high).hull(middle)).low > -1:  # rounding may have moved m outside
            w = w.meet(middle - miss / ((_ONE + span) * arithmetic.exp(span)))
        w = w.rounded(arithmetic.bits)
        if (w.high - w.low) * 4 >= (high - low) * 3 or w.high - w.low < abs(w).low / 2**arithmetic.bits:
            return w


def _gamma(arithmetic: Arithmetic, x: Interval, order: int) -> Coefficients:
    for k in count(0):
        yield log_gamma(arithmetic, x, order + k).scaled(Fraction(1, factorial(k)))


_SPECIAL: dict[str, Callable[[Arithmetic, Interval], Coefficients]] = {
    "asin": _asin,
    "cbrt": _cbrt,
    "erfc": _erfc,
    "lambertw": _lambertw,
}


def coefficients(function: str | int, arithmetic: Arithmetic, x: Interval) -> Coefficients:
    """Of a function by its name, or of the derivative of log Γ of an order."""
    return _gamma(arithmetic, x, function) if isinstance(function, int) else _SPECIAL[function](arithmetic, x)
