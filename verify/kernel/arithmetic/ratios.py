"""The ends of intervals: exact ratios of two integers, and ±1/0 for "no bound".

`Fraction` would do, but it reduces every result and takes ten times as long. A denominator is never negative.
"""

from fractions import Fraction
from math import gcd, inf

Ratio = tuple[int, int]
End = Fraction | float  # the same, outside this package: the only floats are inf and -inf

MAX_MAGNITUDE_BITS = 4096
ZERO, ONE, INFINITY, MINUS_INFINITY = (0, 1), (1, 1), (1, 0), (-1, 0)


def ratio_of(end: End) -> Ratio:
    return {inf: INFINITY, -inf: MINUS_INFINITY}[end] if isinstance(end, float) else end.as_integer_ratio()


def end_of(x: Ratio) -> End:
    return Fraction(*x) if x[1] else x[0] * inf


def reduced(x: Ratio) -> Ratio:
    common = gcd(*x)
    return x[0] // common, x[1] // common


def negated(x: Ratio) -> Ratio:
    return -x[0], x[1]


def less(x: Ratio, y: Ratio) -> bool:
    (a, b), (c, d) = x, y
    return a * d < c * b if b or d else a < c


def least(x: Ratio, y: Ratio) -> Ratio:
    return y if less(y, x) else x


def greatest(x: Ratio, y: Ratio) -> Ratio:
    return y if less(x, y) else x


def plus(x: Ratio, y: Ratio) -> Ratio:
    """Of two lower ends or two upper ends, so never ∞ − ∞."""
    (a, b), (c, d) = x, y
    if not (b and d):
        return y if b else x
    if b == d:
        return a + c, b
    common = gcd(b, d)
    return a * (d // common) + c * (b // common), b // common * d


def times(x: Ratio, y: Ratio) -> Ratio:
    """0·∞ is 0, since the members of an interval are real numbers."""
    top, bottom = x[0] * y[0], x[1] * y[1]
    if not top:
        return ZERO
    if not bottom:
        return INFINITY if top > 0 else MINUS_INFINITY
    return top, bottom


def shortened(x: Ratio, bits: int, direction: int) -> Ratio:
    """A number of about so many bits, at or below x for direction -1, and at or above it for +1.

    One of up to twice as many bits stays exact, so that sides which touch at 1/3 are seen to.
    """
    top, bottom = x
    if top.bit_length() <= 2 * bits >= bottom.bit_length():
        return x
    top, bottom = reduced(x)
    if top.bit_length() <= 2 * bits >= bottom.bit_length():
        return top, bottom
    magnitude = top.bit_length() - bottom.bit_length()
    if magnitude > MAX_MAGNITUDE_BITS:
        return (direction, 0) if top * direction > 0 else (-direction << MAX_MAGNITUDE_BITS, 1)
    shift = bits - max(magnitude, -MAX_MAGNITUDE_BITS)
    if shift < 0:
        return -direction * (-direction * top // (bottom << -shift)) << -shift, 1
    return -direction * ((-direction * top << shift) // bottom), 1 << shift
