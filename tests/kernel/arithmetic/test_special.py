"""Each special function and its Taylor coefficients, against mpmath's own at far higher precision."""

import random
from fractions import Fraction
from itertools import islice
from math import inf

import mpmath
import pytest

from tests.kernel.support import exact, holds, interval
from verify.kernel.arithmetic import gamma, libraries
from verify.kernel.arithmetic.elementary import LIBRARIES, Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.special import coefficients
from verify.kernel.errors import Undefined

mp = mpmath.mp.clone()
mp.prec = 400
# Each function, and a range inside its domain.
FUNCTIONS = {
    "asin": (mp.asin, -1, 1),
    "cbrt": (lambda x: mp.sign(x) * mp.cbrt(abs(x)), -30, 30),
    "erfc": (mp.erfc, -8, 40),
    "lambertw": (mp.lambertw, Fraction("-0.3678"), 50),
    0: (mp.loggamma, 0, 40),
    1: (mp.digamma, 0, 40),
    4: (lambda x: mp.psi(3, x), 0, 40),
}
each_function = pytest.mark.parametrize("function", FUNCTIONS)
each_library = pytest.mark.parametrize("library", LIBRARIES)


def real(x):
    return mp.mpf(x.numerator) / x.denominator


def truth(function, x):
    return exact(FUNCTIONS[function][0](real(Fraction(x))))


def values_of(function, x, arithmetic=Arithmetic()):  # noqa: B008
    return next(coefficients(function, arithmetic, x))


def random_point(rng, function):
    _, low, high = FUNCTIONS[function]
    share = Fraction(rng.randint(1, 10**20 - 1), 10**20)
    return rng.choice([low + (high - low) * share, low + share**9, share / 10 ** rng.randint(0, 25)])


@each_function
@each_library
def test_points_are_held_tightly(function, library):
    rng = random.Random(function)
    for _ in range(25):
        x, bits = random_point(rng, function), rng.choice([64, 80, 200])
        values, value = values_of(function, Interval.point(x), Arithmetic(library, bits)), truth(function, x)
        assert holds(values, value), (x, bits)
        assert values.high - values.low <= max(abs(value), 1) / 2 ** (bits - 12), (x, bits)


@each_function
def test_an_interval_holds_the_values_at_its_points(function, blunt):
    rng = random.Random(function)
    for _ in range(12):
        low, high = sorted(random_point(rng, function) for _ in range(2))
        for arithmetic in (Arithmetic(), blunt):
            values = values_of(function, Interval(low, high), arithmetic)
            assert all(holds(values, truth(function, low + (high - low) * k / 4)) for k in range(5)), (low, high)


@each_function
def test_taylor_coefficients(function):
    for x in (Fraction(2, 7), Fraction(-1, 5) if isinstance(function, str) else Fraction(31, 3)):
        expected = mp.taylor(FUNCTIONS[function][0], real(x), 5 if isinstance(function, str) else 2)
        points = coefficients(function, Arithmetic(), Interval.point(x))
        wide = coefficients(function, Arithmetic(), Interval(x, x + Fraction(1, 9)))
        for value, at_point, nearby in zip(map(exact, expected), points, wide, strict=False):
            assert abs(at_point.low - value) + abs(at_point.high - value) < 1e-15
            assert nearby.low - Fraction(1, 10**50) <= value <= nearby.high + Fraction(1, 10**50)


@pytest.mark.parametrize(
    ("function", "x"), [("asin", (0, 1)), ("asin", (-2, 0)), ("cbrt", (-1, 1)), ("cbrt", (0, 1)), ("lambertw", (-1, 0))]
)
def test_there_is_no_series_where_the_function_is_not_smooth(function, x):
    with pytest.raises(Undefined):
        list(islice(coefficients(function, Arithmetic(), interval(*x)), 2))


def test_infinite_and_extreme_arguments():
    assert values_of("erfc", interval(-inf, inf)) == interval(0, 2, nonzero=True)
    assert values_of("cbrt", interval(-inf, inf)) == interval(-inf, inf)
    assert values_of("lambertw", interval(0, inf)) == interval(0, inf)
    assert values_of(1, interval(0, inf, nonzero=True)) == interval(-inf, inf)
    assert values_of(2, interval(0, inf, nonzero=True)) == interval(0, inf, nonzero=True)
    assert values_of(3, interval(0, inf, nonzero=True)) == interval(-inf, 0, nonzero=True)
    for function, x in [("erfc", 50), ("erfc", 60), ("erfc", -10), ("lambertw", 10**300), (0, 10**30), (1, 10**30)]:
        assert holds(values_of(function, interval(x)), truth(function, x))


def test_the_least_value_of_gamma_is_held():
    least = exact(mp.loggamma(mp.findroot(mp.digamma, 1.5)))
    for x in (interval(1, 2), interval(0, inf, nonzero=True)):
        assert least - Fraction(1, 10**15) < values_of(0, x).low <= least


def test_gamma_is_for_positive_numbers():
    with pytest.raises(Undefined, match="zero or negative"):
        values_of(0, interval(0, 1))


@pytest.mark.parametrize("order", [0, 1, 2, 5])
def test_the_rest_of_stirlings_series_is_bounded_where_it_is_large(order):
    for z in (Fraction(1, 2), Fraction(2), Fraction(5)):
        value = mp.psi(order - 1, real(z)) if order else mp.loggamma(real(z))
        for bits in (12, 18, 24):
            assert holds(gamma._stirling(Arithmetic("arb", bits), Interval.point(z), order), exact(value))


@each_library
def test_erfc_allows_for_the_cutting_of_its_argument(library, monkeypatch):
    evaluate = LIBRARIES[library]
    monkeypatch.setitem(LIBRARIES, "close", lambda name, mantissa, exponent, _: evaluate(name, mantissa, exponent, 300))
    monkeypatch.setattr(Interval, "rounded", lambda self, bits: self)
    for x in map(Fraction, ("-1/3", "1/700", "22/7", "100/3")):
        assert holds(libraries.at_point.__wrapped__("close", 8, "erfc", x.as_integer_ratio()), truth("erfc", x))
