"""Intervals with exact rational endpoints. Each operation returns a set that holds every possible result.

The definitions are those of Moore, Kearfott and Cloud, *Introduction to Interval Analysis*, chapter 2, except that an
operation raises `Undefined` unless it is defined on the whole of its argument: a domain is never clipped.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import inf

from verify.kernel.arithmetic.numbers import round_down, round_up
from verify.kernel.errors import Undefined

# The only floats are inf and -inf. They mean "no bound": members of an interval are always real numbers.
End = Fraction | float
MAX_MAGNITUDE_BITS = 4096
_ZERO = Fraction(0)


@dataclass(slots=True, unsafe_hash=True)
class Interval:
    """The real numbers from `low` to `high`, without an end at zero if `nonzero` is set. Never changed."""

    low: End
    high: End
    nonzero: bool = False

    @staticmethod
    def point(value: Fraction | int) -> "Interval":
        exact = Fraction(value) if isinstance(value, int) else value
        return Interval(exact, exact)

    @property
    def bounded(self) -> bool:
        return type(self.low) is Fraction and type(self.high) is Fraction

    @property
    def positive(self) -> bool:
        return self.low > 0 or (self.nonzero and self.low == 0)

    @property
    def excludes_zero(self) -> bool:
        return self.low > 0 or self.high < 0 or (self.nonzero and not (self.low and self.high))

    def ends(self) -> tuple[Fraction, Fraction]:
        if isinstance(self.low, float) or isinstance(self.high, float):
            raise Undefined("no finite bound was found")
        return self.low, self.high

    def __neg__(self) -> "Interval":
        return Interval(-self.high, -self.low, self.nonzero)

    def __add__(self, other: "Interval") -> "Interval":
        low, high = _plus(self.low, other.low), _plus(self.high, other.high)
        if low and high:
            return Interval(low, high)
        # The sum is zero only if both terms are at their ends, which cannot be if one such end is an excluded zero.
        ends = (self.low, other.low) if not low else (self.high, other.high)
        return Interval(low, high, not ends[0] and not ends[1] and (self.nonzero or other.nonzero))

    def __sub__(self, other: "Interval") -> "Interval":
        return self + -other

    def __mul__(self, other: "Interval") -> "Interval":
        if self.low >= 0 and other.low >= 0:
            low, high = _times(self.low, other.low), _times(self.high, other.high)
        else:
            corners = [_times(a, b) for a in (self.low, self.high) for b in (other.low, other.high)]
            low, high = min(corners), max(corners)
        return Interval(low, high, not (low and high) and self.excludes_zero and other.excludes_zero)

    def scaled(self, factor: Fraction) -> "Interval":
        low, high = _times(self.low, factor), _times(self.high, factor)
        return (
            Interval(low, high, self.nonzero)
            if factor.numerator > 0
            else Interval(high, low, self.nonzero and bool(factor))
        )

    def reciprocal(self) -> "Interval":
        if self.positive:
            return Interval(_ZERO if self.high == inf else 1 / self.high, 1 / self.low if self.low else inf, True)
        if not self.excludes_zero:
            raise Undefined("a divisor may be zero")
        return -(-self).reciprocal()

    def __truediv__(self, other: "Interval") -> "Interval":
        return self * other.reciprocal()

    def __abs__(self) -> "Interval":
        return Interval(max(self.low, -self.high, _ZERO), max(-self.low, self.high), self.excludes_zero)

    def power(self, exponent: int, bits: int) -> "Interval":
        """An integer power by repeated squaring, rounded along the way so that it cannot outgrow memory."""
        if exponent < 0:
            return self.reciprocal().power(-exponent, bits)
        if exponent < 2:
            return self if exponent else Interval.point(1)
        if exponent % 2 and self.low < 0 < self.high:
            sides = Interval(self.low, _ZERO).power(exponent, bits), Interval(_ZERO, self.high).power(exponent, bits)
            return Interval(sides[0].low, sides[1].high)
        half = abs(self).power(exponent // 2, bits)
        return (half * half * self if exponent % 2 else half * half).rounded(bits)

    def minimum(self, other: "Interval") -> "Interval":
        return Interval(
            min(self.low, other.low), min(self.high, other.high), self.excludes_zero and other.excludes_zero
        )

    def hull(self, other: "Interval") -> "Interval":
        return Interval(min(self.low, other.low), max(self.high, other.high))

    def meet(self, other: "Interval") -> "Interval":
        """The intersection of two enclosures of the same values."""
        return Interval(max(self.low, other.low), min(self.high, other.high), self.excludes_zero or other.excludes_zero)

    def rounded(self, bits: int) -> "Interval":
        """Widen long endpoints to so many significant bits. Short ones stay exact."""
        low, high = _shortened(self.low, bits, -1), _shortened(self.high, bits, 1)
        return self if low is self.low and high is self.high else Interval(low, high, self.excludes_zero)

    def decimals(self, digits: int = 16) -> tuple[str, str]:
        """Both ends as decimals, rounded outward."""
        low = "-inf" if isinstance(self.low, float) else round_down(self.low, digits)
        return low, "inf" if isinstance(self.high, float) else round_up(self.high, digits)

    def __str__(self) -> str:
        return "[{}, {}]".format(*self.decimals())


# Python would turn the Fraction into a float to combine it with inf, so infinite ends are handled apart.
def _plus(a: End, b: End) -> End:
    return a if type(a) is float else b if type(b) is float else a + b


def _times(a: End, b: End) -> End:
    if type(a) is float or type(b) is float:
        return _ZERO if not a or not b else inf if (a > 0) == (b > 0) else -inf
    return a * b


def _shortened(end: End, bits: int, direction: int) -> End:
    """A number of about so many bits, at or below the end for direction -1, and at or above it for +1."""
    if isinstance(end, float):
        return end
    top, bottom = end.as_integer_ratio()
    if top.bit_length() <= 2 * bits and bottom.bit_length() <= 2 * bits:
        return end
    magnitude = top.bit_length() - bottom.bit_length()
    if magnitude > MAX_MAGNITUDE_BITS:
        return direction * inf if top * direction > 0 else Fraction(-direction << MAX_MAGNITUDE_BITS)
    shift = bits - max(magnitude, -MAX_MAGNITUDE_BITS)
    up, down = max(shift, 0), max(-shift, 0)
    return Fraction(-direction * ((-direction * top << up) // (bottom << down)) << down, 1 << up)
