"""Elementary functions of intervals. A library supplies values at points; monotonicity does the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor, inf, isqrt
from threading import Lock

from verify.kernel.arithmetic.interval import End, Interval
from verify.kernel.errors import Undefined

MAX_BITS = 2048
_GUARD_BITS = 32
_EXP_CUTOFF = Fraction(2800)  # exp(2800) is just under the largest magnitude that an interval keeps
_ZERO, _ONE = Fraction(0), Fraction(1)
_EXACT = {("exp", _ZERO): 1, ("log", _ONE): 0, ("sin", _ZERO): 0, ("cos", _ZERO): 1, ("atan", _ZERO): 0}
_ARB_PRECISION = Lock()


def _dyadic(mantissa: int, exponent: int) -> Fraction:
    return Fraction(int(mantissa) << max(int(exponent), 0), 1 << max(-int(exponent), 0))


def _arb(function: str, mantissa: int, exponent: int, bits: int) -> tuple[Fraction, Fraction]:
    from flint import arb, ctx

    with _ARB_PRECISION, ctx.workprec(bits):  # the precision is shared between threads
        ball = getattr(arb((mantissa, exponent)), function)()
        if not ball.is_finite():
            raise Undefined(f"Arb found no finite value of {function}")
        return _dyadic(*ball.mid().man_exp()), _dyadic(*ball.rad().man_exp())


def _mpmath(function: str, mantissa: int, exponent: int, bits: int) -> tuple[Fraction, Fraction]:
    from mpmath import libmp

    # mpmath's directed rounding can miss by an ulp, so take the nearest value and allow 2^16 ulps of error.
    # Its log is far off just above 1/4 if the argument is longer than the precision.
    bits = max(bits, mantissa.bit_length())
    sign, digits, scale, _ = getattr(libmp, f"mpf_{function}")(libmp.from_man_exp(mantissa, exponent), bits, "n")
    value = _dyadic(-digits if sign else digits, scale)
    return value, abs(value) / (1 << (bits - 16))


# Each takes a function's name, an argument mantissa·2^exponent and a precision, and returns a midpoint and a radius.
LIBRARIES: dict[str, Callable[[str, int, int, int], tuple[Fraction, Fraction]]] = {"arb": _arb, "mpmath": _mpmath}
BOTH = "both"  # each value is the hull of theirs, so it is right if either library is


@lru_cache(maxsize=1 << 14)
def _at_point(library: str, bits: int, function: str, x: Fraction) -> Interval:
    if (function, x) in _EXACT:
        return Interval.point(_EXACT[function, x])
    if library == BOTH:
        return _at_point("arb", bits, function, x).hull(_at_point("mpmath", bits, function, x))
    bits += _GUARD_BITS
    shift = bits + (x.denominator.bit_length() if abs(x) < 2 else 0)
    mantissa, rest = divmod(x.numerator << shift, x.denominator)
    middle, radius = LIBRARIES[library](function, mantissa, -shift, bits)
    if rest:  # the argument was cut by less than 2^-shift, and `slope` bounds the derivative over that step
        slope = 2 * (middle + radius) if function == "exp" else 2 / x if function == "log" else _ONE
        radius += slope / (1 << shift)
    return Interval(middle - radius, middle + radius).rounded(bits - _GUARD_BITS)


@dataclass(frozen=True)
class Arithmetic:
    """The elementary functions of one library or of both, at a precision."""

    library: str = "arb"
    bits: int = 80

    def _at(self, function: str, x: End) -> Interval:
        return _at_point(self.library, self.bits, function, x)

    def pi(self) -> Interval:
        return self._at("atan", _ONE).scaled(Fraction(4))

    def exp(self, x: Interval) -> Interval:
        low = _ZERO if x.low < -_EXP_CUTOFF else self._at("exp", min(x.low, _EXP_CUTOFF)).low
        return Interval(low, inf if x.high > _EXP_CUTOFF else self._at("exp", max(x.high, -_EXP_CUTOFF)).high, True)

    def log(self, x: Interval) -> Interval:
        if not x.positive:
            raise Undefined("the argument of a logarithm may be zero or negative")
        low = self._at("log", x.low).low if x.low else -inf
        return Interval(low, inf if x.high == inf else self._at("log", x.high).high)

    def atan(self, x: Interval) -> Interval:
        low = -self.pi().high / 2 if x.low == -inf else self._at("atan", x.low).low
        high = self.pi().high / 2 if x.high == inf else self._at("atan", x.high).high
        return Interval(low, high, x.nonzero)

    def sin(self, x: Interval) -> Interval:
        return self._wave("sin", x, Fraction(1, 2))

    def cos(self, x: Interval) -> Interval:
        return self._wave("cos", x, _ZERO)

    def _wave(self, function: str, x: Interval, crest: Fraction) -> Interval:
        """Extremes lie at the ends, or at (k + crest)π, where the function is (−1)^k."""
        whole = Interval(-_ONE, _ONE)
        if not x.bounded:
            return whole
        turns = x / self.pi() - Interval.point(crest)
        first, last = ceil(turns.low), floor(turns.high)
        if last > first:
            return whole
        values = self._at(function, x.low).hull(self._at(function, x.high))
        return (values.hull(Interval.point(-1 if first % 2 else 1)) if first == last else values).meet(whole)

    def power(self, x: Interval, exponent: Fraction) -> Interval:
        """A rational power. Unless the exponent is an integer, the base must not be negative."""
        if exponent.denominator == 1:
            return x.power(exponent.numerator, self.bits)
        if exponent < 0:
            return self.power(x, -exponent).reciprocal()
        if x.low < 0:
            raise Undefined("the base of a root or of a fractional power may be negative")
        low = self._power_at(Fraction(x.low), exponent).low
        return Interval(low, inf if x.high == inf else self._power_at(Fraction(x.high), exponent).high, x.excludes_zero)

    def _power_at(self, x: Fraction, exponent: Fraction) -> Interval:
        if x and exponent.denominator != 2:
            return self.exp(self._at("log", x).scaled(exponent))
        # The square root of n/d is that of n·d over d, which keeps the roots of squares exact.
        square, scale = x.numerator * x.denominator << 2 * self.bits, x.denominator << self.bits
        root = isqrt(square)
        ends = Fraction(root, scale), Fraction(root + (root * root < square), scale)
        return Interval(*ends).power(exponent.numerator, self.bits).rounded(self.bits)
