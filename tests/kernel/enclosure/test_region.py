"""Enclosures, derivatives and integrals on a box hold the true values."""

from fractions import Fraction
from itertools import product

import mpmath
import pytest

from tests.kernel.support import exact, expression, goal, holds, real
from verify.kernel.enclosure.box import MAX_STEPS, Effort, Work
from verify.kernel.errors import InputError, Undefined
from verify.kernel.language.algebra import is_zero

mp = mpmath.mp.clone()
mp.dps = 60
NAMES = {name: getattr(mp, name) for name in ("exp", "log", "sqrt", "sin", "cos", "tan", "atan", "pi")}
SLACK = Fraction(1, 10**40)


def true_value(formula, **point):
    """Python's own parser and mpmath, which share nothing with the kernel's."""
    return exact(eval(formula.replace("^", "**"), NAMES | {name: mp.mpf(real(x)) for name, x in point.items()}))


def nearly_holds(values, value):
    return values.low - SLACK <= value <= values.high + SLACK


def inside(side):
    low, high = max(side.closure.low, Fraction(-1000)), min(side.closure.high, Fraction(1000))
    return [low + (high - low) * Fraction(share) for share in ("1e-9", "0.001", "0.3", "0.7", "0.999", "0.999999999")]


@pytest.mark.parametrize(
    ("formula", "ranges"),
    [
        ("sin(x)/x", "x in (0, 1]"),
        ("sin(x)/x", "x in [-1, 0)"),
        ("3*exp(x)*(1 - cos(x))/x^2", "x in (0, 1]"),
        ("(x - sin(x))/x^3", "x in (0, 0.5]"),
        ("log(x)/(x - 1)", "x in [0.5, 1)"),
        ("x*log(x)", "x in (0, 0.1]"),
        ("x*log(x)", "x in (0, 0.9]"),
        ("sqrt(x)*log(x)^2", "x in (0, 0.1]"),
        ("x*exp(-x)", "x in [1, inf)"),
        ("x^2*exp(-x)", "x in [5, inf)"),
        ("log(x)/x", "x in [3, inf)"),
        ("(x + 5)/(2*x + 1)", "x in [0, inf)"),
        ("(x + 1)/(2*x + 10)", "x in [0, inf)"),
        ("(x - 50)/(2*x - 1)", "x in (-inf, 0]"),
        ("(x + y)/(x + 1)", ["x in [0, inf)", "y in [2, 3]"]),
        ("sin(x*y)/x", ["x in (0, 1]", "y in [-1, 1]"]),
        ("log(exp(x) - x)", "x in [0, 3]"),
        ("sqrt(x - sin(x))", "x in [0, 1]"),
        ("sqrt(x - x^2 + y - y^2)", ["x in [0, 0.5]", "y in [0.5, 1]"]),
        ("min(x, y^2) + abs(x - y) - max(x, 1 - x)", ["x in [0, 1]", "y in [0.2, 0.9]"]),
        ("min(x, 2 + y) + 2*min(2 + y, x) + abs(x - 3) + 3*abs(y + 2)", ["x in [0, 1]", "y in [0, 1]"]),
        ("min(x, x^2 + 1/5) + abs(x - 1/4)", "x in [0, 0.4]"),
        ("atan(x/y) - tan(x*y)*pi", ["x in [0.5, 0.6]", "y in [1, 1.2]"]),
    ],
)
def test_enclosures_hold_the_values(formula, ranges):
    subject = goal(formula, *[ranges] if isinstance(ranges, str) else ranges, effort=Effort(order=4))
    region, expr = subject.region, subject.claim.expr
    enclosures = [subject.defined_values(), region.sharp(expr), region.model(expr).range()]
    for point in product(*map(inside, region.box.values())):
        value = true_value(formula, **dict(zip(region.box, point, strict=True)))
        assert all(nearly_holds(values, value) for values in enclosures), point


@pytest.mark.parametrize(
    ("formula", "ranges"),
    [
        ("sin(x)/x^2", "x in (0, 1]"),
        ("(x + 1e-9)/x", "x in (0, 1]"),
        ("(sin(x) + 1e-9)/x", "x in (0, 1]"),
        ("(1 - x)/x", "x in (0, 1]"),
        ("x*log(x)^2/sin(x)", "x in (0, 0.1]"),
        ("sin(x)/(x - x^2)", "x in (0, 1)"),
        ("exp(x)/x", "x in [1, inf)"),
        ("x/log(x)", "x in [2, inf)"),
    ],
)
def test_an_unbounded_quotient_gets_no_bound(formula, ranges):
    try:
        assert not goal(formula, ranges).defined_values().bounded
    except Undefined as error:
        assert "divisor" in str(error)  # noqa: PT017


@pytest.mark.parametrize(
    ("formula", "ranges", "zero_is_taken"),
    [
        ("exp(x) - 1 - x/2", "x in [0, 1]", True),
        ("exp(x) - 1 - x/2", "x in [0, 1)", True),
        ("exp(x) - 1 - x/2", "x in (0, 1]", False),
        ("exp(x) - 1 - x/2", "x in [-0.5, 0)", False),
        ("exp(x) - 1 - x/2", "x in (-0.5, 0]", True),
        ("x*y - x^2*y/4", ["x in (0, 1]", "y in [0, 1]"], True),
        ("x - x^2/4 - 1/4", "x in (0, 1]", True),
        ("x", "x in [0, 1)", True),
        ("x", "x in (-1, 0]", True),
    ],
)
def test_zero_is_excluded_only_at_an_open_end(formula, ranges, zero_is_taken):
    subject = goal(formula, *[ranges] if isinstance(ranges, str) else ranges)
    assert holds(subject.region.sharp(subject.claim.expr), 0) == zero_is_taken


def test_the_mean_value_theorem_needs_a_divisor_that_is_monotone():
    quotient = "integral(t*(1 - 2*t)/(1 + (t*(1 - t))^2), t, 0, x)/atan(x*(1 - x))"
    assert goal(quotient, "x in (0, 0.9]").defined_values().low < -0.5  # its value at 0.9 is about −0.87


def slope(formula):
    subject = goal(formula, "x in [1, 2]", "y in [1, 2]")
    return subject.region.derivative(subject.claim.expr, "x")


@pytest.mark.parametrize(
    ("formula", "derivative"),
    [
        ("3*x^2*y - y + pi", "6*x*y"),
        ("sqrt(x)/(1 + x)", "1/(2*sqrt(x)*(1 + x)) - sqrt(x)/(1 + x)^2"),
        ("exp(2*x) + log(3*x + y)", "2*exp(2*x) + 3/(3*x + y)"),
        ("sin(2*x) + cos(3*x) + atan(2*x)", "2*cos(2*x) - 3*sin(3*x) + 2/(1 + 4*x^2)"),
        ("min(x, 5*x) + min(9*x, 2*x)", "3"),
        ("abs(x - 2) + 3*abs(x - 1)", "2"),
        ("integral(exp(t), t, 2*x, x^2)", "2*x*exp(x^2) - 2*exp(2*x)"),
        ("integral(sin(x*t), t, 0, 1)", "integral(t*cos(x*t), t, 0, 1)"),
        ("integral(sin(x*t)/t, t, 0, 1)", "integral(cos(x*t), t, 0, 1)"),
    ],
)
def test_derivatives(formula, derivative):
    assert is_zero(slope(formula) - expression(derivative))


@pytest.mark.parametrize(
    "formula",
    [
        "abs(x - 1.5)",
        "min(x, y)",
        "sqrt(x - 1)",
        "((x - 1.5)^2)^(1/2)",
        "x*((x - 1.5)^2)^(1/2)",
        "integral(abs(t - x), t, 0, 3)",
        "integral(abs(t - x), t, 3, 0)",
        "integral(t/abs(t), t, -1, x - 1.5)",
        "integral(sin(x/t), t, 0, 1)",
        "integral(sin(t)/t, t, 0, x - 1)",
    ],
)
def test_no_derivative_where_there_may_be_none(formula):
    with pytest.raises(Undefined):
        slope(formula)


@pytest.mark.parametrize(
    ("formula", "value", "width"),
    [
        ("integral(exp(t), t, 0, 1)", "exp(1) - 1", 1e-8),
        ("integral(t^2, t, 2, -1)", "-3", 1e-8),
        ("integral(sqrt(t), t, 0, 4)", "16/(1 + 2*cos(0))", 1e-3),
        ("integral(t*log(t), t, 0, 1)", "-0.25", 1e-3),
        ("integral(min(t, 1 - 2*t), t, 0, 1)", "-1/(5 + cos(0))", 1e-7),
        ("integral(log(t), t, 0, 1)", "-1", 1e-3),
        ("integral(log(2 - t), t, 1, 2)", "-1", 1e-3),
        ("integral(3/sqrt(t), t, 0, 4)", "12", 1e-1),
        ("integral(t^-0.875, t, 0, 1)", "8", 1e-3),
        ("integral((1 - t)^-0.875, t, 0, 1)", "8", 1e-3),
        ("integral(log(t)/t^2, t, 1, inf)", "1", 1e-3),
        ("integral(exp(-t), t, 1, inf)", "exp(-1)", 1e-2),
        ("integral(exp(t), t, -inf, 1)", "exp(1)", 1e-1),
        ("integral(1/(1 + (t - 1)^2), t, -inf, inf)", "pi", 1e-1),
        ("integral(integral(s*t^2, s, 0, t), t, 0, 2)", "16/(4 + cos(0))", 1e-8),
    ],
)
def test_integrals(formula, value, width):
    for effort in (Effort(1, 64, 1, 30), Effort(2, 64, 3, 30)):
        try:
            assert nearly_holds(goal(formula, effort=effort).defined_values(), true_value(value))
        except Undefined:
            assert "inf" in formula or "log" in formula
    values = goal(formula, effort=Effort(6, 64, 32, 30)).defined_values()
    assert nearly_holds(values, true_value(value))
    assert values.high - values.low < width


@pytest.mark.parametrize(
    ("formula", "closed_form", "ranges"),
    [
        ("integral(exp(t*x), t, 1, 2*x)", "(exp(2*x^2) - exp(x))/x", "x in [0.3, 0.8]"),
        ("integral(abs(t - x), t, 0, 1)", "x^2 - x + 0.5", "x in [0.1, 0.2]"),
        ("integral(t^2/t + 1, t, 0, x)", "x^2/2 + x", "x in [0, 1]"),
        ("integral(t^2/t + 1, t, x, 1)", "1.5 - x^2/2 - x", "x in [0, 1]"),
        ("x*integral(t, t, 0, 1)", "x/2", "x in [1, 2]"),
    ],
)
def test_integrals_that_move_with_a_variable(formula, closed_form, ranges):
    subject = goal(formula, ranges, effort=Effort(5, 64, 8, 20))
    for values in (subject.defined_values(), subject.region.model(subject.claim.expr).range()):
        assert all(nearly_holds(values, true_value(closed_form, x=x)) for x in inside(subject.region.box["x"]))


@pytest.mark.parametrize(
    "formula",
    [
        "integral(1/t, t, -1, 1)",
        "integral(1/t, t, 0, 1)",
        "integral(1/(1 - t), t, 0, 1)",
        "integral(1/(t*log(t)), t, 0, 0.5)",
        "integral(1/t^2, t, -1, 2)",
        "integral(1/t, t, 1, inf)",
        "integral(sin(t), t, 0, inf)",
        "integral(t, t, -inf, inf)",
        "integral(sqrt(t), t, -1e-9, 1)",
        "integral(sqrt(t)^2, t, 1, -1e-9)",
    ],
)
def test_a_divergent_or_undefined_integral_has_no_value(formula):
    with pytest.raises(Undefined):
        goal(formula, effort=Effort(4, 64, 32, 20)).defined_values()


def test_an_integrand_must_be_defined_for_the_outer_variables_too():
    assert holds(goal("integral(t + 0*log(x), t, 0, 1)", "x in [1, 2]").defined_values(), Fraction(1, 2))
    with pytest.raises(Undefined):
        goal("integral(t + 0*log(x), t, 0, 1)", "x in [-2, -1]").defined_values()


def test_work_is_limited():
    with pytest.raises(InputError, match="limit"):
        Work().spend(MAX_STEPS + 1)
