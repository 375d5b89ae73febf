"""Intervals with exact rational endpoints. Each operation returns a set that holds every possible result.

The definitions are those of Moore, Kearfott and Cloud, *Introduction to Interval Analysis*, chapter 2, except that an
operation raises `Undefined` unless it is defined on the whole of its argument: a domain is never clipped.
"""

from fractions import Fraction

from verify.kernel.arithmetic.numbers import round_down, round_up
from verify.kernel.arithmetic.ratios import (
    INFINITY,
    ONE,
    ZERO,
    Ratio,
    end_of,
    greatest,
    least,
    less,
    negated,
    plus,
    ratio_of,
    reduced,
    shortened,
    times,
)
from verify.kernel.arithmetic.ratios import End as End
from verify.kernel.errors import Undefined


class Interval:
    """The real numbers from `low` to `high`, without an end at zero if `nonzero` is set. Never changed.

    `lower` and `upper` are the same ends as ratios, whose first entries have their signs.
    """

    __slots__ = ("lower", "nonzero", "upper")

    def __init__(self, low: End, high: End, nonzero: bool = False) -> None:
        self.lower, self.upper, self.nonzero = ratio_of(low), ratio_of(high), nonzero

    @staticmethod
    def point(value: Fraction | int) -> "Interval":
        exact = value.as_integer_ratio()
        return between(exact, exact)

    @property
    def low(self) -> End:
        return end_of(self.lower)

    @property
    def high(self) -> End:
        return end_of(self.upper)

    @property
    def bounded(self) -> bool:
        return self.lower[1] != 0 and self.upper[1] != 0

    @property
    def positive(self) -> bool:
        return self.lower[0] > 0 or (self.nonzero and self.lower[0] == 0)

    @property
    def nonnegative(self) -> bool:
        return self.lower[0] >= 0

    @property
    def nonpositive(self) -> bool:
        return self.upper[0] <= 0

    @property
    def excludes_zero(self) -> bool:
        low, high = self.lower[0], self.upper[0]
        return low > 0 or high < 0 or (self.nonzero and not (low and high))

    def ratios(self) -> tuple[Ratio, Ratio]:
        if not self.bounded:
            raise Undefined("no finite bound was found")
        return self.lower, self.upper

    def ends(self) -> tuple[Fraction, Fraction]:
        lower, upper = self.ratios()
        return Fraction(*lower), Fraction(*upper)

    def __neg__(self) -> "Interval":
        return between(negated(self.upper), negated(self.lower), self.nonzero)

    def __add__(self, other: "Interval") -> "Interval":
        lower, upper = plus(self.lower, other.lower), plus(self.upper, other.upper)
        if lower[0] and upper[0]:
            return between(lower, upper)
        # The sum is zero only if both terms are at their ends, which cannot be if one such end is an excluded zero.
        end = self.upper if lower[0] else self.lower
        return between(lower, upper, not end[0] and (self.nonzero or other.nonzero))

    def __sub__(self, other: "Interval") -> "Interval":
        return self + -other

    def __mul__(self, other: "Interval") -> "Interval":
        """A product is extreme at two of the four corners, and the signs of the ends say at which."""
        a, b, c, d = self.lower, self.upper, other.lower, other.upper
        if a[0] >= 0:
            lower, upper = times(a if c[0] >= 0 else b, c), times(b if d[0] >= 0 else a, d)
        elif b[0] <= 0:
            lower, upper = times(a if d[0] >= 0 else b, d), times(b if c[0] >= 0 else a, c)
        else:
            lower, upper = least(times(a, d), times(b, c)), greatest(times(a, c), times(b, d))
        return between(lower, upper, not (lower[0] and upper[0]) and self.excludes_zero and other.excludes_zero)

    def scaled(self, factor: Fraction | int) -> "Interval":
        if (ratio := factor.as_integer_ratio()) == ONE:
            return self
        first, second = times(self.lower, ratio), times(self.upper, ratio)
        if ratio[0] > 0:
            return between(first, second, self.nonzero)
        return between(second, first, self.nonzero and ratio[0] < 0)

    def reciprocal(self) -> "Interval":
        if self.positive and self.upper[0]:
            return between(self.upper[::-1], self.lower[::-1] if self.lower[0] else INFINITY, True)
        if not (self.excludes_zero and self.lower[0]):
            raise Undefined("a divisor may be zero")
        return -(-self).reciprocal()

    def __truediv__(self, other: "Interval") -> "Interval":
        return self * other.reciprocal()

    def __abs__(self) -> "Interval":
        if self.nonnegative:
            return between(self.lower, self.upper, self.excludes_zero)
        lower = negated(self.upper) if self.nonpositive else ZERO
        return between(lower, greatest(negated(self.lower), self.upper), self.excludes_zero)

    def power(self, exponent: int, bits: int) -> "Interval":
        """An integer power by repeated squaring, rounded along the way so that it cannot outgrow memory."""
        if exponent < 0:
            return self.reciprocal().power(-exponent, bits)
        if exponent < 2:
            return self if exponent else between(ONE, ONE)
        if exponent % 2 and self.lower[0] < 0 < self.upper[0]:
            below, above = between(self.lower, ZERO), between(ZERO, self.upper)
            return between(below.power(exponent, bits).lower, above.power(exponent, bits).upper)
        half = abs(self).power(exponent // 2, bits)
        return (half * half * self if exponent % 2 else half * half).rounded(bits)

    def minimum(self, other: "Interval") -> "Interval":
        nonzero = self.excludes_zero and other.excludes_zero
        return between(least(self.lower, other.lower), least(self.upper, other.upper), nonzero)

    def hull(self, other: "Interval") -> "Interval":
        return between(least(self.lower, other.lower), greatest(self.upper, other.upper))

    def meet(self, other: "Interval") -> "Interval":
        """The intersection of two enclosures of the same values. If it is empty, anything would follow from it."""
        lower, upper = greatest(self.lower, other.lower), least(self.upper, other.upper)
        nonzero = self.excludes_zero or other.excludes_zero
        if less(upper, lower) or (nonzero and not (lower[0] or upper[0])):
            raise Undefined("two enclosures have no value in common")
        return between(lower, upper, nonzero)

    def rounded(self, bits: int) -> "Interval":
        """Widen long endpoints to so many significant bits. Short ones stay exact."""
        lower, upper = shortened(self.lower, bits, -1), shortened(self.upper, bits, 1)
        return self if lower is self.lower and upper is self.upper else between(lower, upper, self.excludes_zero)

    def decimals(self, digits: int = 16) -> tuple[str, str]:
        """Both ends as decimals, rounded outward."""
        low = round_down(Fraction(*self.lower), digits) if self.lower[1] else "-inf"
        return low, round_up(Fraction(*self.upper), digits) if self.upper[1] else "inf"

    def _key(self) -> tuple[Ratio, Ratio, bool]:
        return reduced(self.lower), reduced(self.upper), self.nonzero

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Interval):
            return NotImplemented
        return self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return f"Interval(low={self.low!r}, high={self.high!r}, nonzero={self.nonzero})"

    def __str__(self) -> str:
        return "[{}, {}]".format(*self.decimals())


def between(lower: Ratio, upper: Ratio, nonzero: bool = False) -> Interval:
    """The interval with these ratios for its ends."""
    interval = object.__new__(Interval)
    interval.lower, interval.upper, interval.nonzero = lower, upper, nonzero
    return interval
