import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from math import inf

import flint
import pytest

from tests.kernel.support import exact, goal, holds, interval, precise, real
from verify.kernel.arithmetic import libraries
from verify.kernel.arithmetic.elementary import LIBRARIES, Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Effort
from verify.kernel.errors import Undefined

pytestmark = pytest.mark.parametrize("library", LIBRARIES)
FUNCTIONS = ("exp", "log", "sin", "cos", "atan")


def true_value(function, x):
    return exact(getattr(precise, function)(real(x)))


def random_number(rng, largest):
    size = Fraction(rng.randint(1, 10**30), rng.choice([10**30, 2**100, 3**63])) * Fraction(2) ** rng.randint(
        -60, largest
    )
    return rng.choice([0, 0, 0, 1]) + rng.choice([-1, 1]) * size


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.slow
def test_points_against_far_higher_precision(library, function):
    rng = random.Random(function)
    for _ in range(150):
        x, bits = random_number(rng, 10 if function == "exp" else 40), rng.choice([64, 80, 200, 1000])
        x = abs(x) if function == "log" else x
        values, truth = getattr(Arithmetic(library, bits), function)(Interval.point(x)), true_value(function, x)
        assert holds(values, truth), (x, bits)
        assert values.high - values.low <= max(abs(truth), 1) / 2 ** (bits - 4)


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.slow
def test_an_interval_holds_the_values_at_its_points(library, function):
    rng = random.Random(function)
    for _ in range(60):
        low = Fraction(rng.randint(1 if function == "log" else -900, 900), 100)
        width = Fraction(rng.randint(1, 700), 100)
        values = getattr(Arithmetic(library), function)(Interval(low, low + width))
        assert all(holds(values, true_value(function, low + width * k / 8)) for k in range(9)), (low, width)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_the_bounds_hold_without_guard_bits_and_final_rounding(library, function, monkeypatch):
    """Those two would hide a radius that is too small, or one that leaves out the cutting of the argument."""
    evaluate = LIBRARIES[library]
    monkeypatch.setitem(LIBRARIES, "close", lambda name, mantissa, exponent, _: evaluate(name, mantissa, exponent, 400))
    monkeypatch.setattr(Interval, "rounded", lambda self, bits: self)
    for x in map(Fraction, ("1/700", "1/2", "5/7", "4", "22/7", "700/3")):
        for source in (library, "close"):
            values = libraries.at_point.__wrapped__(source, 8, function, x.as_integer_ratio())
            assert holds(values, true_value(function, x))


def test_a_narrow_interval_round_an_extreme_of_a_wave_holds_it(library):
    arithmetic, reach = Arithmetic(library), Fraction(1, 1000)
    for k in range(-5, 6):
        for wave, turns in ((arithmetic.cos, k), (arithmetic.sin, k + 0.5)):
            place = exact(precise.pi * turns)
            assert holds(wave(Interval(place - reach, place + reach)), -1 if k % 2 else 1)


def test_a_sine_leaves_zero_out_only_near_zero(library):
    assert Arithmetic(library).sin(interval(0, 2, nonzero=True)).positive
    assert holds(Arithmetic(library).sin(interval(0, 2)), 0)
    assert holds(Arithmetic(library).sin(interval(0, 4, nonzero=True)), 0)


def test_rational_powers(library):
    rng = random.Random(0)
    for _ in range(200):
        low, exponent = abs(random_number(rng, 10)), Fraction(rng.randint(-9, 9), rng.choice([1, 2, 2, 3, 10]))
        values = Arithmetic(library, 64).power(Interval(low, low * rng.choice([1, 3])), exponent)
        assert holds(values, low**exponent if exponent.denominator == 1 else exact(real(low) ** real(exponent)))
    for high in (2, Fraction(1, 3), 10**9):
        for exponent in (Fraction(1, 2), Fraction(1, 3)):
            values = Arithmetic(library).power(interval(0, high), exponent)
            assert holds(values, 0)
            assert holds(values, exact(real(Fraction(high)) ** real(exponent)))


def test_pi(library):
    assert holds(Arithmetic(library, 2048).pi(), exact(+precise.pi))


def test_the_exact_values_are_the_true_ones(library):
    for function in FUNCTIONS:
        x = Fraction(function == "log")
        assert getattr(Arithmetic(library), function)(Interval.point(x)).ends() == (true_value(function, x),) * 2


def test_infinite_and_extreme_arguments(library):
    arithmetic = Arithmetic(library)
    for x in map(Fraction, (-3000, -2800, 2800, 3000)):
        assert holds(arithmetic.exp(Interval.point(x)), true_value("exp", x))
    assert arithmetic.exp(interval(-inf, inf)) == interval(0, inf, nonzero=True)
    assert arithmetic.log(interval(0, inf, nonzero=True)) == interval(-inf, inf)
    assert all(holds(arithmetic.atan(interval(-inf, inf)), exact(sign * precise.pi / 2)) for sign in (1, -1))
    assert holds(arithmetic.atan(interval(0, 1)), 0)
    assert arithmetic.sin(interval(0, inf)) == arithmetic.cos(interval(-inf, 0)) == interval(-1, 1)
    assert arithmetic.power(interval(4, inf), Fraction(1, 2)) == interval(2, inf, nonzero=True)


def test_a_domain_is_never_clipped(library):
    arithmetic = Arithmetic(library)
    for attempt in (
        lambda: arithmetic.log(interval(0, 1)),
        lambda: arithmetic.log(interval(-1, 1)),
        lambda: arithmetic.power(interval("-1e-30", 1), Fraction(1, 2)),
        lambda: arithmetic.power(interval(-8), Fraction(1, 3)),
        lambda: arithmetic.power(interval(0, 1), Fraction(-1, 2)),
    ):
        with pytest.raises(Undefined):
            attempt()


@pytest.mark.parametrize("bits", [53, 64, 80, 120])
def test_where_mpmath_intervals_miss_the_true_value(library, bits):
    for k in range(20, 130, 5):
        step = Fraction(1, 2**k)
        assert holds(Arithmetic(library, bits).exp(Interval.point(step)), true_value("exp", step))
        assert holds(Arithmetic(library, bits).log(Interval.point(1 + step)), true_value("log", 1 + step))


def test_where_mpmath_takes_a_quarter_for_one(library):
    for k in range(-3, 4):
        x = Fraction(2) ** k + Fraction(1, 10**60)
        assert holds(Arithmetic(library, 64).log(Interval.point(x)), true_value("log", x))


def test_where_balls_give_nan(library):
    with pytest.raises(Undefined, match="no finite value"):
        LIBRARIES["arb"]("log", -1, 0, 64)
    assert Arithmetic(library).power(interval(0, 1), Fraction(1, 2)) == interval(0, 1)
    assert Arithmetic(library).power(interval(-1, 1), Fraction(2)) == interval(0, 1)


def test_where_an_undecidable_comparison_would_spoil_min_and_max(library):
    assert goal("min(x, y)", "x in [0, 3]", "y in [1, 2]", library=library).defined_values() == interval(0, 2)
    assert goal("max(x, y)", "x in [0, 3]", "y in [1, 2]", library=library).defined_values() == interval(1, 3)


def test_where_arb_integrates_a_kink_wrongly(library):
    values = goal("integral(abs(x), x, -1, 2)", effort=Effort(4, 64, 64, 30), library=library).defined_values()
    assert holds(values, Fraction(5, 2))
    assert values.high - values.low < 1e-8


def test_global_precision_neither_matters_nor_changes(library, monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 10)

    def holds_at(k):
        x = Fraction(k, 977)
        values = Arithmetic(library, 64 + k % 2 * 400).exp(Interval.point(x))
        return holds(values, truths[k]) and values.high - values.low < Fraction(1, 2 ** (60 + k % 2 * 400))

    truths = [true_value("exp", Fraction(k, 977)) for k in range(100)]
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(holds_at, range(1, 100)))
    assert flint.ctx.prec == 10
