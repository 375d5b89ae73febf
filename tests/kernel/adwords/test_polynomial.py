from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from verify.kernel.adwords.polynomial import Polynomial

polynomials = st.builds(Polynomial, st.lists(st.integers(-99, 99), min_size=1, max_size=6), st.integers(1, 99))
points = st.fractions(-9, 9, max_denominator=50)


@given(polynomials, polynomials, points, points)
def test_operations_agree_with_arithmetic_on_values(p, q, x, ratio):
    assert p(x) == sum(a * x**k for k, a in enumerate(p.numerators)) / p.denominator
    assert (p - q)(x) == p(x) - q(x)
    assert (p * q)(x) == p(x) * q(x)
    assert p.stretched(ratio)(x) == p(ratio * x)
    assert Polynomial.constant(ratio)(x) == ratio


@given(polynomials, points)
def test_the_antiderivative_integrates_each_power_from_zero(p, x):
    assert p.antiderivative()(x) == sum(Fraction(a, k) * x**k for k, a in enumerate(p.numerators, 1)) / p.denominator
