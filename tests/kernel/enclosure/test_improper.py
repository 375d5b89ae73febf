"""Improper integrals against their closed forms, and divergent ones just past each border of convergence."""

from fractions import Fraction

import pytest

from tests.kernel.support import exact, goal, holds, interval, precise, real
from verify.kernel.enclosure.box import Effort, Side
from verify.kernel.enclosure.orders import Orders
from verify.kernel.errors import Undefined

EFFORT = Effort(7, 64, 48, 26)
pi, log, sqrt = precise.pi, precise.log, precise.sqrt


@pytest.mark.parametrize(
    ("integral", "value"),
    [
        ("1/(x^2 - x + 1), x, 0, inf", 4 * pi / 3 / sqrt(3)),
        ("log(1 + x^2)/(1 + x^2), x, 0, inf", pi * log(2)),
        ("exp(-(x - 800)^2/2), x, -inf, inf", sqrt(2 * pi)),
        ("1/sqrt(x), x, 0, 1", 2),
        ("1/sqrt(x), x, 1, 0", -2),
        ("x/sqrt(1 - x), x, 0, 1", precise.mpf(4) / 3),
        ("1/sqrt(2 - x^2), x, 0, sqrt(2)", pi / 2),
        ("x^(-1/3)*(1 - x)^(-2/3), x, 0, 1", 2 * pi / sqrt(3)),
        ("1/cbrt(x), x, -1, 8", 4.5),
        ("1/sqrt(abs(x)), x, -1, 2", 2 + 2 * sqrt(2)),
        ("x^(-1/pi), x, 0, 1", 1 / (1 - 1 / pi)),
        ("log(x)/(1 - x), x, 0, 1", -(pi**2) / 6),
        ("log(sin(x)), x, 0, pi/2", -pi / 2 * log(2)),
        ("1/(x*log(x)^2), x, 2, inf", 1 / log(2)),
        ("1/(x*log(x)^1.5), x, 2, inf", 2 / sqrt(log(2))),
        ("exp(-x)*log(x)^2, x, 0, inf", precise.mpf("1.978111990655945110790791303001269415878")),
        ("x/(exp(x) - 1), x, 0, inf", pi**2 / 6),
        ("log(1 + exp(x)), x, -inf, 0", pi**2 / 12),
        ("(pi/2 + atan(-x))/sqrt(x), x, 0, inf", pi * sqrt(2)),
    ],
)
def test_an_improper_integral_is_enclosed_closely(integral, value):
    values = goal(f"integral({integral})", effort=EFFORT).defined_values()
    assert holds(values, exact(value))
    assert values.high - values.low < Fraction(1, 10**5)


@pytest.mark.parametrize(
    "integral",
    [
        "1/x, x, 0, 1",
        "1/x, x, -1, 1",
        "1/(x - 1/3), x, 0, 1",
        "1/(1 - x)^1.001, x, 0, 1",
        "1/sin(x), x, 0, 1",
        "x/(1 - cos(x)), x, 0, 1",
        "1/log(x), x, 1/2, 1",
        "1/sqrt(x) + 1e-30/x, x, 0, 1",
        "1/x, x, 1, inf",
        "x/(1 + x^2), x, -inf, inf",
        "1/(x*log(x)), x, 2, inf",
        pytest.param("1/(x*log(x)*log(log(x))), x, 3, inf", marks=pytest.mark.slow),
        "exp(x/10^30)/x^2, x, 1, inf",
        "exp(x)^3, x, 0, inf",  # some cells have errors past the range of floats
        "exp(-x) + 1e-40, x, 0, inf",
        "sin(x)/x, x, 1, inf",  # converges, but not absolutely
        "1/sqrt(x - 1e-30), x, 0, 1",
        "sqrt(-x)^2/sqrt(x), x, 0, 1",
        "0*log(x - x^2*2)/sqrt(x), x, 0, 1",
    ],
)
@pytest.mark.slow
def test_a_divergent_or_undefined_integral_gets_no_enclosure(integral):
    with pytest.raises(Undefined):
        goal(f"integral({integral})", effort=Effort(3, 64, 12, 12)).defined_values()


def test_a_parameter_may_set_the_order_but_not_past_convergence():
    formula = "integral(x^(a - 1), x, 0, 1)"
    values = goal(formula, "a in [0.5, 0.51]", effort=EFFORT).defined_values()
    assert 1.9 < values.low <= Fraction(100, 51) < 2 <= values.high < 2.1
    with pytest.raises(Undefined):
        goal(formula, "a in [0, 0.5]").defined_values()


@pytest.mark.parametrize(
    ("formula", "function"),
    [
        ("1/sqrt(1 - cos(x))", lambda x: 1 / sqrt(1 - precise.cos(x))),
        ("(x - sin(x))/x^3", lambda x: (x - precise.sin(x)) / x**3),
        ("atan(-1/x) + atan(2/x^2)", lambda x: precise.atan(-1 / x) + precise.atan(2 / x**2)),
        ("log(1/(1 - x/2) - 1)", lambda x: log(1 / (1 - x / 2) - 1)),
        ("abs(x^2 - 3*x)*cbrt(-x)", lambda x: (x**2 - 3 * x) * precise.cbrt(x)),
        ("log(1 + exp(-1/x))*log(x)/x", lambda x: log(1 + precise.exp(-1 / x)) * log(x) / x),
    ],
)
def test_the_exposed_form_is_equal_far_from_the_point_too(formula, function):
    given = goal(formula, "x in (0, 1)", effort=EFFORT)
    orders = Orders(given.region, "x")
    form = orders.merged(orders.exposed(given.claim.expr))
    assert form is not given.claim.expr
    for x in Fraction(1, 50), Fraction(9, 10):
        values = given.region.with_side("x", Side.covering(interval(x))).enclose(form)
        assert holds(values, exact(function(real(x))))
        assert values.high - values.low < Fraction(1, 10**4)
