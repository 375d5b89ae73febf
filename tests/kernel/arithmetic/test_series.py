"""With few bits, a unit of rounding that is left out shows."""

import random
from fractions import Fraction
from itertools import product

import pytest

from tests.kernel.support import exact, precise, real
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.series import fixed, series
from verify.kernel.errors import Undefined


def test_fixed_point_covers_both_ends_and_little_more():
    rng = random.Random(0)
    for _ in range(500):
        low, high, weight = (Fraction(rng.randint(-99, 99), rng.randint(1, 30)) for _ in range(3))
        middle, radius = fixed(Interval(*sorted((low, high))), 3, weight.as_integer_ratio())
        assert all(abs(end * weight * 8 - middle) <= radius for end in (low, high))
        assert radius <= abs((high - low) * weight) * 4 + 2


@pytest.mark.parametrize("function", ["exp", "log", "sin", "cos", "atan", (-1, 1), (-3, 1), (1, 2), (-7, 3)], ids=str)
def test_a_series_is_within_its_error(function):
    found = 0
    for bits, order, c, r in product((4, 64), (1, 6), ("-3", "-1/3", "2/7", "5"), ("1/64", "1/4", "2")):
        c, r = Fraction(c), Fraction(r)
        try:
            result = series(function, c.as_integer_ratio(), r.as_integer_ratio(), order, bits, Arithmetic())
        except Undefined:
            continue
        found += 1
        for u in (-1, Fraction(1, 3), 1):
            x = real(c + r * u)
            value = getattr(precise, function)(x) if isinstance(function, str) else x ** real(Fraction(*function))
            polynomial = sum(coefficient * u**k for k, coefficient in enumerate(result.coefficients))
            assert abs(exact(value) * 2**bits - polynomial) <= result.error, (bits, order, c, r, u)
    assert found >= 16
