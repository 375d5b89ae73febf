"""Values of exp, log, sin, cos, atan and erfc at points: all that the kernel takes on trust from Arb or from mpmath."""

from collections.abc import Callable
from functools import cache, lru_cache
from importlib import import_module
from threading import Lock
from types import ModuleType

from verify.kernel.arithmetic.interval import Interval, between
from verify.kernel.arithmetic.ratios import ONE, ZERO, Ratio, times
from verify.kernel.errors import Undefined

Ball = tuple[int, int, int]  # (middle ± radius)·2^exponent

_GUARD_BITS = 32
_EXACT = {("exp", ZERO): 1, ("log", ONE): 0, ("sin", ZERO): 0, ("cos", ZERO): 1, ("atan", ZERO): 0, ("erfc", ZERO): 1}
_ARB_PRECISION = Lock()
_loaded: Callable[[str], ModuleType] = cache(import_module)  # on first use: a replay may need one library, or none


def _arb(function: str, mantissa: int, exponent: int, bits: int) -> Ball:
    flint = _loaded("flint")
    with _ARB_PRECISION:  # the precision is shared between threads
        usual, flint.ctx.prec = flint.ctx.prec, bits
        try:
            ball = getattr(flint.arb((mantissa, exponent)), function)()
        finally:
            flint.ctx.prec = usual
    if not ball.is_finite():
        raise Undefined(f"Arb found no finite value of {function}")
    middle, middle_scale = map(int, ball.mid().man_exp())
    radius, radius_scale = map(int, ball.rad().man_exp())
    scale = min(middle_scale, radius_scale)
    return middle << middle_scale - scale, radius << radius_scale - scale, scale


def _mpmath(function: str, mantissa: int, exponent: int, bits: int) -> Ball:
    # mpmath's directed rounding can miss by an ulp, so take the nearest value and allow 2^16 ulps of error.
    # Its log is far off just above 1/4 if the argument is longer than the precision.
    libmp, bits = _loaded("mpmath.libmp"), max(bits, mantissa.bit_length())
    sign, digits, scale, _ = getattr(libmp, f"mpf_{function}")(libmp.from_man_exp(mantissa, exponent), bits, "n")
    return int(-digits if sign else digits) << bits - 16, int(digits), int(scale) - (bits - 16)


# Each takes a function's name, an argument mantissa·2^exponent and a precision.
LIBRARIES: dict[str, Callable[[str, int, int, int], Ball]] = {"arb": _arb, "mpmath": _mpmath}
BOTH = "both"  # each value is the hull of theirs, so it is right if either library is


@lru_cache(maxsize=1 << 14)
def at_point(library: str, bits: int, function: str, x: Ratio) -> Interval:
    """The value at a finite point, given in lowest terms."""
    if (function, x) in _EXACT:
        return Interval.point(_EXACT[function, x])
    if library == BOTH:
        return at_point("arb", bits, function, x).hull(at_point("mpmath", bits, function, x))
    top, bottom = x
    shift = bits + _GUARD_BITS + (bottom.bit_length() if abs(top) < 2 * bottom else 0)
    mantissa, rest = divmod(top << shift, bottom)
    middle, radius, scale = LIBRARIES[library](function, mantissa, -shift, bits + _GUARD_BITS)
    up, unit = max(scale, 0), 1 << max(-scale, 0)
    values = between((middle - radius << up, unit), (middle + radius << up, unit))
    if rest:  # the argument was cut by less than 2^-shift
        slope = _half_slope(function, x, values.upper)
        values += between((-slope[0], slope[1] << shift - 1), (slope[0], slope[1] << shift - 1))
    return values.rounded(bits)


def _half_slope(function: str, x: Ratio, value: Ratio) -> Ratio:
    """Half a bound on the size of the derivative just below x, given a bound on the value there.

    By the lower bound on Mills's ratio, |erfc′ x| ≤ (2·|x| + 3/2)·erfc x.
    """
    if function == "erfc":
        return times((abs(x[0]) + x[1], x[1]), value)
    return value if function == "exp" else (x[1], x[0]) if function == "log" else (1, 2)
