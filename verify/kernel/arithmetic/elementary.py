"""Elementary functions of intervals. A library supplies values at points; monotonicity does the rest."""

from fractions import Fraction
from math import isqrt
from typing import NamedTuple

from verify.kernel.arithmetic.interval import Interval, between
from verify.kernel.arithmetic.libraries import BOTH as BOTH
from verify.kernel.arithmetic.libraries import LIBRARIES as LIBRARIES
from verify.kernel.arithmetic.libraries import at_point
from verify.kernel.arithmetic.ratios import (
    INFINITY,
    MINUS_INFINITY,
    ONE,
    ZERO,
    Ratio,
    greatest,
    least,
    less,
    reduced,
)
from verify.kernel.errors import Undefined

MAX_BITS = 2048
_EXP_FLOOR, _EXP_CEILING = (-2800, 1), (2800, 1)  # exp(2800) is just under the largest magnitude that an interval keeps
_ERFC_FLOOR, _ERFC_CEILING = (-50, 1), (50, 1)  # erfc(50) is about exp(-2500)
_HALF = Fraction(1, 2)
_WHOLE_WAVE = between((-1, 1), ONE)


class Arithmetic(NamedTuple):
    """The elementary functions of one library or of both, at a precision."""

    library: str = "arb"
    bits: int = 80

    def _at(self, function: str, x: Ratio) -> Interval:
        return at_point(self.library, self.bits, function, reduced(x))

    def pi(self) -> Interval:
        return self._at("atan", ONE).scaled(4)

    def exp(self, x: Interval) -> Interval:
        """Rising, and positive."""
        lower = ZERO if less(x.lower, _EXP_FLOOR) else self._at("exp", least(x.lower, _EXP_CEILING)).lower
        upper = INFINITY if less(_EXP_CEILING, x.upper) else self._at("exp", greatest(x.upper, _EXP_FLOOR)).upper
        return between(lower, upper, True)

    def log(self, x: Interval) -> Interval:
        """Rising, from −∞ at 0."""
        if not x.positive:
            raise Undefined("the argument of a logarithm may be zero or negative")
        lower = self._at("log", x.lower).lower if x.lower[0] else MINUS_INFINITY
        return between(lower, INFINITY if x.upper == INFINITY else self._at("log", x.upper).upper)

    def atan(self, x: Interval) -> Interval:
        """Rising, from −π/2 to π/2, and zero only at 0."""
        lower = self.pi().scaled(-_HALF) if x.lower == MINUS_INFINITY else self._at("atan", x.lower)
        upper = self.pi().scaled(_HALF) if x.upper == INFINITY else self._at("atan", x.upper)
        return between(lower.lower, upper.upper, x.nonzero)

    def erfc(self, x: Interval) -> Interval:
        """Falling, from 2 to 0, and positive."""
        lower = ZERO if less(_ERFC_CEILING, x.upper) else self._at("erfc", greatest(x.upper, _ERFC_FLOOR)).lower
        upper = (2, 1) if less(x.lower, _ERFC_FLOOR) else self._at("erfc", least(x.lower, _ERFC_CEILING)).upper
        return between(lower, least(upper, (2, 1)), True)

    def sin(self, x: Interval) -> Interval:
        """Between −3 and 3 it is zero only at 0."""
        values = self._wave("sin", x, _HALF)
        return between(values.lower, values.upper, x.excludes_zero and less((-3, 1), x.lower) and less(x.upper, (3, 1)))

    def cos(self, x: Interval) -> Interval:
        return self._wave("cos", x, 0)

    def _wave(self, function: str, x: Interval, crest: Fraction | int) -> Interval:
        """Extremes lie at the ends, or at (k + crest)π, where the function is (−1)^k."""
        if not x.bounded:
            return _WHOLE_WAVE
        (a, b), (c, d) = (x / self.pi() - Interval.point(crest)).ratios()
        first, last = -(-a // b), c // d
        if last > first:
            return _WHOLE_WAVE
        values = self._at(function, x.lower).hull(self._at(function, x.upper))
        return (values.hull(Interval.point(-1 if first % 2 else 1)) if first == last else values).meet(_WHOLE_WAVE)

    def power(self, x: Interval, exponent: Fraction) -> Interval:
        """A rational power. Unless the exponent is an integer, the base must not be negative."""
        top, bottom = exponent.as_integer_ratio()
        if bottom == 1:
            return x.power(top, self.bits)
        if top < 0:
            return self.power(x, -exponent).reciprocal()
        if not x.nonnegative:
            raise Undefined("the base of a root or of a fractional power may be negative")
        upper = INFINITY if x.upper == INFINITY else self._power_at(x.upper, exponent).upper
        return between(self._power_at(x.lower, exponent).lower, upper, x.excludes_zero)

    def _power_at(self, x: Ratio, exponent: Fraction) -> Interval:
        top, bottom = reduced(x)
        if top and exponent.denominator != 2:
            return self.exp(self._at("log", x).scaled(exponent))
        # The square root of n/d is that of n·d over d, which keeps the roots of squares exact.
        square, scale = top * bottom << 2 * self.bits, bottom << self.bits
        root = isqrt(square)
        roots = between((root, scale), (root + (root * root < square), scale))
        return roots.power(exponent.numerator, self.bits).rounded(self.bits)
