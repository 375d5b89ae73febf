import operator
from fractions import Fraction
from itertools import product
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.kernel.support import holds, interval
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.ratios import MAX_MAGNITUDE_BITS
from verify.kernel.errors import Undefined

ENDS = [-inf, -3, Fraction(-1, 2), 0, Fraction(1, 2), 3, inf]
POINTS = [sign * Fraction(size) for sign in (-1, 1) for size in (0, "1e-9", "1/2", 1, 3, 10**9)]
# Every arrangement of the ends about zero, with and without an end at zero left out.
SHAPES = [
    interval(low, high, nonzero)
    for low, high, nonzero in product(ENDS, ENDS, (False, True))
    if low <= high and low != inf and high != -inf and not (nonzero and low == high == 0)
]


def members(values):
    return [
        x
        for x in POINTS
        if values.low <= x <= values.high and not (x == 0 and values.nonzero and 0 in (values.low, values.high))
    ]


@pytest.mark.parametrize(
    ("on_intervals", "on_numbers"),
    [
        (operator.add,) * 2,
        (operator.sub,) * 2,
        (operator.mul,) * 2,
        (Interval.minimum, min),
        (Interval.hull, min),
        (Interval.hull, max),
    ],
)
@pytest.mark.slow
def test_an_operation_holds_every_result_on_every_shape(on_intervals, on_numbers):
    for a, b in product(SHAPES, SHAPES):
        result = on_intervals(a, b)
        for x, y in product(members(a), members(b)):
            assert holds(result, on_numbers(x, y)), (a, b, x, y)


def test_an_intersection_holds_what_both_hold():
    for a, b in product(SHAPES, SHAPES):
        for x in set(members(a)) & set(members(b)):
            assert holds(a.meet(b), x), (a, b, x)


def test_nothing_follows_from_an_empty_set():
    for a, b in product(SHAPES, SHAPES):
        if set(members(a)).isdisjoint(members(b)):
            with pytest.raises(Undefined, match="no value in common"):
                a.meet(b)
    with pytest.raises(Undefined, match="divisor may be zero"):
        interval(0, 0, nonzero=True).reciprocal()


@pytest.mark.parametrize("shape", SHAPES, ids=repr)
def test_unary_operations_and_signs(shape):
    for x in members(shape):
        assert x > 0 or not shape.positive
        assert holds(shape, x)
        assert holds(-shape, -x)
        assert holds(abs(shape), abs(x))
        assert all(holds(shape.scaled(Fraction(k)), k * x) for k in (-2, 0, 1, 2))
        assert all(holds(shape.power(n, 64), x**n) for n in range(7))


def test_division_is_refused_exactly_where_the_divisor_holds_zero():
    for shape in SHAPES:
        if 0 in members(shape):
            with pytest.raises(Undefined, match="divisor may be zero"):
                shape.reciprocal()
        else:
            for x in members(shape):
                assert holds(interval(-2, 3) / shape, 3 / x)
                assert all(holds(shape.power(n, 64), x**n) for n in (-1, -2, -3))


def test_results_are_tight():
    assert interval(1, 10) * interval(1, 10) == interval(1, 100)  # balls give [-39.5, 100]
    assert interval(-1, 1).power(2, 64) == interval(0, 1)
    assert interval(-1, 2).power(3, 64) == interval(-1, 8)
    assert (interval(0, 1, nonzero=True) + interval(0, 1)).positive
    assert interval(0, 1, nonzero=True).reciprocal().low == 1


long_fractions = st.builds(
    lambda top, bottom, scale: Fraction(top, bottom) * Fraction(2) ** scale,
    st.integers(-(10**80), 10**80),
    st.integers(1, 10**80),
    st.integers(-5000, 5000),
)


@given(long_fractions, st.integers(20, 200))
def test_rounding_is_outward_and_close(x, bits):
    rounded = Interval.point(x).rounded(bits)
    assert holds(rounded, x)
    if 2**-4000 < abs(x) < 2**4000:
        assert rounded.high - rounded.low <= abs(x) / 2 ** (bits - 2)


@given(st.lists(long_fractions, min_size=4, max_size=4), st.integers(20, 200))
def test_operations_are_exact_and_then_rounded_outward(ends, bits):
    a, b = sorted(ends[:2]), sorted(ends[2:])
    for operation in (operator.add, operator.sub, operator.mul, *[operator.truediv] * (b[0] * b[1] > 0)):
        corners = [operation(x, y) for x, y in product(a, b)]
        result = operation(Interval(*a), Interval(*b))
        assert result.ends() == (min(corners), max(corners))
        assert all(holds(result.rounded(bits), corner) for corner in corners)


def test_a_short_number_stays_exact_however_it_was_reached():
    long = Interval.point(Fraction(3**200, 7**90))
    third = long / long.scaled(3)
    assert third.rounded(64).ends() == (Fraction(1, 3),) * 2
    assert third == interval("1/3", nonzero=third.nonzero)
    assert hash(third) == hash(interval("1/3", nonzero=third.nonzero))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "bits", [-MAX_MAGNITUDE_BITS - 300, MAX_MAGNITUDE_BITS, MAX_MAGNITUDE_BITS + 1, 3 * MAX_MAGNITUDE_BITS]
)
def test_rounding_past_the_largest_and_smallest_magnitude(sign, bits):
    x = sign * Fraction(2) ** bits * Fraction(5, 3)
    assert holds(Interval.point(x).rounded(64), x)


def test_rounding_keeps_zero_in():
    assert holds(Interval(Fraction(0), Fraction(3**200, 7**90)).rounded(64), 0)


def test_a_huge_power_stays_small_in_memory():
    assert interval(9).power(9**7, 64).high == inf


@given(long_fractions, st.integers(1, 40))
def test_decimals_are_rounded_outward(x, digits):
    low, high = Interval.point(x).decimals(digits)
    assert Fraction(low) <= x <= Fraction(high)


@pytest.mark.parametrize("unbounded", [interval(-inf, 0), interval(0, inf)])
def test_an_unbounded_interval_has_no_ends(unbounded):
    assert not unbounded.bounded
    assert "inf" in str(unbounded)
    with pytest.raises(Undefined):
        unbounded.ends()
