"""At each point of its box, a model's polynomial must be within the model's error of the true value."""

import random
from fractions import Fraction
from itertools import product
from math import prod
from operator import add, mul

import pytest

from tests.kernel.support import exact, holds, interval, precise, real
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.taylor import Model
from verify.kernel.errors import Undefined

ARITHMETIC = Arithmetic("arb", 64)
GRID = [Fraction(k, 4) for k in range(-4, 5)]
CORNERS = [(1, 1), (-1, 1), (1, -1), (-1, -1), (0, 0)]


def monomial(*exponents):
    return sum(exponents) + sum(k << 8 * (index + 1) for index, k in enumerate(exponents))


def around(model, point):
    """The least and the greatest value that the model allows at a point."""
    value = sum(
        c * prod(x ** (key >> 8 * (i + 1) & 255) for i, x in enumerate(point)) for key, c in model.terms.items()
    )
    return Fraction(value - model.error, 2**model.bits), Fraction(value + model.error, 2**model.bits)


def allows(model, point, value):
    low, high = around(model, point)
    return low <= value <= high


def random_models(count, variables=2):
    """Few bits, so that a unit of rounding that is left out shows."""
    rng = random.Random(count)
    for _ in range(count):
        order, size = rng.randint(1, 4), rng.choice([3, 40, 600])
        keys = [monomial(*ks) for ks in product(range(5), repeat=variables) if sum(ks) <= order]
        pair = (
            Model(
                order,
                8,
                {key: rng.randint(-size, size) for key in rng.sample(keys, rng.randint(1, len(keys)))},
                rng.choice([0, 0, 1, 30]),
            )
            for _ in range(2)
        )
        yield tuple(pair)


@pytest.mark.parametrize("operation", [add, mul])
def test_sums_and_products(operation):
    for a, b in random_models(60):
        result = operation(a, b)
        for point in CORNERS:
            assert all(allows(result, point, operation(x, y)) for x, y in product(around(a, point), around(b, point)))


def test_multiples_and_powers():
    for model, _ in random_models(60):
        for factor, point in product(map(Fraction, ("-7/3", "6/7", "-3")), CORNERS[:2]):
            assert all(allows(model.scaled(factor), point, factor * x) for x in around(model, point))
        assert all(allows(model.power((3, 1), ARITHMETIC), (1, 1), x**3) for x in around(model, (1, 1)))


def test_the_worst_roundings():
    for c, error in product((127, 255), (0, 1, 255)):
        model = Model(1, 8, {0: c}, error)
        for x in around(model, ()):
            assert allows(model.scaled(Fraction(1, 256)), (), x / 256)
            assert allows(model * Model(1, 8, {0: 1}), (), x / 256)
    for coefficients in product((-1, 0, 1), repeat=4):
        model = Model(4, 0, {monomial(k + 1): c for k, c in enumerate(coefficients)})
        assert all(holds(model.range(), around(model, (x,))[0]) for x in GRID)


@pytest.mark.parametrize("variables", [1, 2])
@pytest.mark.slow
def test_range_and_negative_part(variables):
    for model, _ in random_models(150, variables):
        values, part = model.range(), model.negative_part()
        for point in product(GRID[::variables], repeat=variables):
            for x in around(model, point):
                assert holds(values, x)
                assert allows(part, point, min(x, 0))


def test_mean():
    # Boole's rule is exact up to degree 5.
    weights = dict(zip(GRID[::2], (Fraction(w, 90) for w in (7, 32, 12, 32, 7)), strict=True))
    for model, _ in random_models(100):
        for x, side in product(GRID[::2], (0, 1)):
            assert allows(model.mean(1), (x, 0), sum(w * around(model, (x, y))[side] for y, w in weights.items()))
            assert allows(model.mean(0), (0, x), sum(w * around(model, (y, x))[side] for y, w in weights.items()))


def test_constants_and_variables_cover_their_values():
    blank = Model(3, 8, {})
    for low, width in product(("-1/3", "0", "1/7", "5/256"), ("0", "1/256", "2/3")):
        values = interval(low, Fraction(low) + Fraction(width))
        variable = blank.variable(1, values)
        assert all(allows(blank.constant(values), (), end) for end in values.ends())
        assert around(variable, (0, -1))[0] <= values.low <= values.high <= around(variable, (0, 1))[0]
        assert variable.error == 0


@pytest.mark.parametrize("function", ["exp", "log", "sin", "cos", "atan", "-1", "-7", "1/2", "-1/2", "7/3", "41/2"])
@pytest.mark.slow
def test_composition(function):
    named, composed = function[-1].isalpha(), 0
    for order, centre, radius, error in product(
        (1, 2, 5), ("-2", "0", "1/3", "1", "4"), ("1/100", "1/4", "9/10", "3"), (0, 2**55)
    ):
        centre, radius = Fraction(centre), Fraction(radius)
        inner = Model(order, 64, {0: int(centre * 2**64), monomial(1): int(radius * 2**64)}, error)
        try:
            outer = inner.compose(function if named else Fraction(function).as_integer_ratio(), ARITHMETIC)
        except Undefined:
            continue
        composed += 1
        for point in GRID[::2]:
            for x in map(real, around(inner, (point,))):
                value = getattr(precise, function)(x) if named else x ** real(Fraction(function))
                assert allows(outer, (point,), exact(value)), (order, centre, radius, point)
    assert composed >= 20


def test_a_model_is_of_high_order():
    x = Model(10, 64, {}).variable(0, interval(1, "1.1"))
    assert x.compose("log", ARITHMETIC).compose("exp", ARITHMETIC).error < 2**64 * 1e-14


def test_a_series_on_the_edge_of_convergence_is_refused():
    with pytest.raises(Undefined, match="diverge"):
        Model(1, 64, {monomial(1): 2**64 - 1}).compose("atan", ARITHMETIC)


def test_overflow_is_refused():
    with pytest.raises(Undefined, match="overflows"):
        Model(3, 64, {0: 3 << 64}).power((10**6, 1), ARITHMETIC)
    linear = Model(40, 64, {monomial(*[0] * k, 1): 1 << 60 for k in range(8)})
    with pytest.raises(Undefined, match="overflows"):
        linear.compose("exp", ARITHMETIC)


def test_a_product_of_the_last_coordinates_takes_both_signs_and_there_are_no_further_ones():
    blank, unit = Model(3, 64, {}), interval(-1, 1)
    assert holds((blank.variable(61, unit) * blank.variable(62, unit)).range(), -1)
    with pytest.raises(Undefined, match="too many variables"):
        blank.variable(63, unit)
