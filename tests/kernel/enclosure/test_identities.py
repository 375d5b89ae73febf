"""Other forms of an expression must have its values."""

import pytest

from tests.kernel.support import goal
from verify.kernel.enclosure.dominance import balanced
from verify.kernel.enclosure.identities import simplified
from verify.kernel.language.algebra import ZERO


def assert_same_value(formula, ranges, point, other_form):
    claim = goal(formula, ranges)
    form = other_form(claim.region, claim.claim.expr)
    gap = goal("x", f"x in [{point}, {point} + 1e-12]").region.enclose(form - claim.claim.expr)
    assert abs(gap).high < 1e-7, formula


@pytest.mark.parametrize("wave", ["sin", "cos"])
@pytest.mark.parametrize("rest", ["0", "x", "-x", "-1"])
def test_a_reduced_angle(wave, rest):
    for twelfths in range(-26, 27):
        assert_same_value(f"{wave}({rest} + {twelfths}*pi/12)", "x in [0, 1]", "0.3", simplified)


@pytest.mark.parametrize(
    "formula",
    ["atan(-1)", "atan(sqrt(3))", "atan(sqrt(3)/3)", "atan(-x)", "12^(-3/2)*3^(1/3)", "sqrt(8*x)", "gamma(x)"],
)
def test_a_simplified_form(formula):
    assert_same_value(formula, "x in (0, 1]", "0.3", simplified)


@pytest.mark.parametrize("formula", ["sin(pi/5) - cos(3*pi/10)", "sin(-x) + sin(x)", "sqrt(27) - 3*sqrt(3)"])
def test_equal_values_get_one_form(formula):
    claim = goal(formula, "x in [0, 1]")
    assert simplified(claim.region, claim.claim.expr) is ZERO


@pytest.mark.parametrize(
    "formula",
    [
        "x^3 - 5*x + 1",
        "sqrt(x^2 + 1)/(x - 1/x)",
        "sqrt(x^4 + x^2)",
        "(x^2*(x^2 + 1))^(1/4)",
        "log(exp(x) + x^2) - x",
        "(exp(x) - exp(-x))/(exp(x) + exp(-x))",
    ],
)
@pytest.mark.parametrize(("ranges", "point"), [("x in [2, inf)", "3"), ("x in (-inf, -2]", "-3")])
def test_a_balanced_form(formula, ranges, point):
    assert_same_value(formula, ranges, point, balanced)
