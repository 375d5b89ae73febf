"""Sums, products, whole powers and tails, against closed forms and against adding up the terms."""

from fractions import Fraction
from math import comb, factorial

import mpmath
import pytest

from tests.kernel.support import exact, goal, holds
from verify.kernel.enclosure.box import Effort
from verify.kernel.errors import Undefined

mp = mpmath.mp.clone()
mp.dps = 40
FEW_TERMS, MANY_TERMS = Effort(4, 64, 1, 60), Effort(9, 64, 64, 36)


@pytest.mark.parametrize(
    ("formula", "value", "width"),
    [
        ("sum(1/3^k, k, 0, inf)", mp.mpf(3) / 2, 1e-10),
        ("sum(k^2*(-0.5)^k, k, 0, inf)", mp.mpf(-2) / 27, 1e-10),
        ("sum(1/factorial(k), k, 0, inf)", mp.e, 1e-10),
        ("sum(cos(k)/2^k, k, 0, inf)", mp.re(1 / (1 - mp.exp(1j) / 2)), 1e-10),
        ("sum(sum(1/i, i, 1, k)/2^k, k, 1, inf)", mp.log(4), 1e-10),
        ("sum(1/k^2, k, 1, inf)", mp.zeta(2), 1e-10),
        ("sum(1/k^1.5, k, 1, inf)", mp.zeta(1.5), 1e-9),
        ("sum(1/k^2 + 1/2^k, k, 1, inf)", mp.zeta(2) + 1, 1e-9),
        ("sum(1/(1 + k^2), k, -inf, inf)", mp.pi * mp.coth(mp.pi), 1e-9),
        ("sum(2^k, k, -inf, 2)", 8, 1e-10),
        ("sum((-1)^(k + 1)/k, k, 1, inf)", mp.log(2), 1e-10),
        ("sum((-1)^k/sqrt(k), k, 1, inf)", -mp.altzeta(0.5), 1e-9),
        ("sum(sin(k)/k^3, k, 1, inf)", mp.pi**2 / 6 - mp.pi / 4 + mp.mpf(1) / 12, 1e-4),
        ("sum(1/k, k, 1, 10^9)", mp.harmonic(10**9), 1e-8),
        ("sum(k^5, k, 1, 20000)/20000^6", mp.mpf(sum(k**5 for k in range(20001))) / 20000**6, 1e-8),
        ("product(1 - 1/2^k, k, 1, inf)", mp.qp(0.5), 1e-10),
        ("product(4*k^2/(4*k^2 - 1), k, 1, inf)", mp.pi / 2, 1e-8),
    ],
)
@pytest.mark.slow
def test_a_constant(formula, value, width):
    assert holds(goal(formula, effort=FEW_TERMS).defined_values(), exact(value))
    values = goal(formula, effort=MANY_TERMS).defined_values()
    assert holds(values, exact(value))
    assert values.high - values.low < width


@pytest.mark.parametrize(
    ("formula", "ranges"),
    [
        ("sum(1/k, k, 1, inf)", []),
        ("sum(1/(k*log(k)), k, 2, inf)", []),
        ("sum((-1)^k, k, 0, inf)", []),
        ("sum((-1)^k*k/(k + 1), k, 0, inf)", []),
        ("sum((-1)^(2*k)/k, k, 1, inf)", []),
        ("sum(sin(k), k, 0, inf)", []),
        ("sum(1.001^k/k^9, k, 1, inf)", []),
        ("sum(1/(k - 5000)^2, k, 1, inf)", []),
        ("sum(1/k, k, 1, inf) - sum(1/k, k, 1, inf)", []),
        ("0*sum(1, k, 1, inf)", []),
        ("product(1 + 1/k, k, 1, inf)", []),
        ("sum(x^k, k, 0, inf)", ["x in [0, 1]"]),
        ("sum(x^k/k, k, 1, inf)", ["x in [0.5, 1]"]),
        ("sum(1/k, k, n, inf)", ["n in integers [1, inf)"]),
        ("sum(1/k, k, 0, n)", ["n in integers [1, 3]"]),
        ("sum(1/(n - k), k, 1, n)", ["n in integers [1, 3]"]),
        ("x^n", ["x in [0, 1]", "n in integers [-1, 1]"]),
        ("integral(1/t, t, x, inf)", ["x in [1, 2]"]),
        ("integral(1/t, t, x, inf)", ["x in [1, inf)"]),
        ("integral(1/t^2, t, x, inf)", ["x in [0, inf)"]),
    ],
)
def test_what_diverges_or_is_undefined_gets_no_value(formula, ranges):
    with pytest.raises(Undefined):
        goal(formula, *ranges, effort=Effort(4, 64, 4, 20)).defined_values()


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("sum(1/k^2, k, 1, n + 9)", lambda n: sum(Fraction(1, k * k) for k in range(1, n + 10))),
        ("sum(k, k, n, 2*n)", lambda n: sum(range(n, 2 * n + 1))),
        ("sum(k - 2, k, 3, n)", lambda n: sum(k - 2 for k in range(3, n + 1))),
        ("sum(k, k, -n, 4)", lambda n: sum(range(-n, 5))),
        ("sum((-1)^k*k, k, 0, n)", lambda n: sum((-1) ** k * k for k in range(n + 1))),
        ("sum(1/2^k, k, n, inf)", lambda n: 2 / Fraction(2) ** n),
        ("sum(1/(n + 1 - k), k, 1, n + 0)", lambda n: sum(Fraction(1, k) for k in range(1, n + 1))),
        ("product(k, k, 1, n)", lambda n: factorial(max(n, 0))),
        ("sum(binomial(k, 2), k, 0, n)", lambda n: comb(max(n + 1, 0), 3)),
        ("(-1.5)^n", lambda n: Fraction(-3, 2) ** n),
        ("(n - 1)^(n + 3)", lambda n: (n - 1) ** (n + 3)),
    ],
)
@pytest.mark.parametrize(("low", "high"), [(-3, 2), (1, 2), (2, 9), (11, 40), (30, "inf")])
def test_an_enclosure_holds_the_value_at_each_whole_number(formula, value, low, high):
    if low < 0 and "n + 1 - k" in formula:
        low = 1
    values = goal(formula, f"n in integers [{low}, {high}]", effort=FEW_TERMS).defined_values()
    assert all(holds(values, value(n)) for n in range(low, 70 if high == "inf" else high + 1))


@pytest.mark.parametrize(
    ("formula", "function"),
    [
        ("sum(x^k/factorial(k), k, 0, inf)", mp.exp),
        ("sum(x^(k + 2), k, 1, inf)", lambda x: x**3 / (1 - x)),
        ("sum(exp(x - k), k, 0, inf)", lambda x: mp.exp(x) / (1 - 1 / mp.e)),
        ("integral(exp(-t), t, 3*x, inf)", lambda x: mp.exp(-3 * x)),
        ("integral(exp(t), t, -inf, x)", mp.exp),
    ],
)
def test_values_models_and_slopes_in_a_parameter(formula, function):
    claim = goal(formula, "x in [-0.01, 0.02]", effort=Effort(6, 64, 4, 30))
    region, expr = claim.region, claim.claim.expr
    slope = region.enclose(region.derivative(expr, "x"))
    assert slope.high - slope.low < 0.5
    for x in (mp.mpf("-0.00999"), mp.mpf("0.001"), mp.mpf("0.01999")):
        assert holds(claim.defined_values().meet(region.model(expr).range()), exact(function(x)))
        assert holds(slope, exact(mp.diff(function, x)))


def test_a_product_that_overflows_in_a_corner_has_an_enclosure():
    assert goal("x^n*exp(n)", "x in [0, 1)", "n in integers [1, inf)").defined_values().nonnegative


@pytest.mark.slow
def test_a_series_that_jumps_at_an_open_end_has_no_slope():
    claim = goal("sum(x*(1 - x)^k, k, 0, inf)", "x in (0, 0.5]", effort=FEW_TERMS)
    with pytest.raises(Undefined):
        claim.region.derivative(claim.claim.expr, "x")
