import pytest

from tests.kernel.support import expression, goal
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import ZERO, is_zero
from verify.kernel.language.binding import substitute


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("x + y - x", "y"),
        ("2*(x + y)", "y + x + x + y"),
        ("x*y/x", "y"),
        ("(2*x*y)^2", "4*y^2*x^2"),
        ("sqrt(x)^2", "x"),
        ("(1/x)^1.5*sqrt(x^3)*sqrt(3*y)", "sqrt(3)*sqrt(y)"),
        ("exp(x)*exp(y)^2", "exp(x + 2*y)"),
        ("exp(2*log(x) + y)", "x^2*exp(y)"),
        ("log(exp(x))", "x"),
        ("log(12/35)", "2*log(2) + log(3) - log(5) - log(7)"),
        ("log(22)", "log(2) + log(11)"),
        ("log(1) + exp(0) + atan(0) + abs(0)", "1"),
        ("sin(0) + 2*sin(pi/2) + 4*sin(pi) + 8*sin(-pi/2)", "-6"),
        ("cos(0) + 2*cos(pi/2) + 4*cos(pi) + 8*cos(3*pi/2)", "-3"),
        ("min(x + 1, x) + min(y, y + 1/2)", "x + y"),
        ("max(x + 1/2, x)", "x + 1/2"),
        ("integral(t, t, x, x)", "0"),
    ],
)
def test_equal_normal_forms(left, right):
    assert expression(left) is expression(right)


@pytest.mark.parametrize(
    "difference",
    [
        "(x + y)^2 - x^2 - 2*x*y - y^2",
        "1/(x + 1) + 1/(x - 3) - (2*x - 2)/(x^2 - 2*x - 3)",
        "(1 + x)^(3/2) - sqrt(1 + x) - x*sqrt(1 + x)",
        "(exp(x) - 1)*(exp(x) + 1) - exp(2*x) + 1",
    ],
)
def test_identities(difference):
    assert is_zero(expression(difference))
    assert not is_zero(expression(f"{difference} + 1e-30*x"))


@pytest.mark.parametrize(
    "difference",
    [
        "sqrt(x^2) - x",
        "(x^2)^(3/2) - x^3",
        "sqrt(x*y) - sqrt(x)*sqrt(y)",
        "sqrt(-x)^3 - (-1)^(3/2)*x^(3/2)",
        "log(x*y) - log(x) - log(y)",
        "log(x^2) - 2*log(x)",
        "sqrt(x^-2) - 1/x",
        "sqrt(-2*x) - sqrt(-2)*sqrt(x)",
        "sqrt(x^3*y) - x^1.5*sqrt(y)",
        "abs(x) - x",
        "sin(pi/3)",
        "sin(pi/4) - sin(0)",
        "cos(pi/4) - 1",
        "sqrt(1 + x) - 1 - x",
        "1/(1 + x)",
        "sqrt(2) - 1",
        "integral(t, t, 0, 1) - integral(t, t, 0, 2)",
    ],
)
def test_what_is_no_identity(difference):
    assert not is_zero(expression(difference))


@pytest.mark.parametrize("formula", ["(1/3)^9999999", "3^-9999999", "1/3^9999999"])
def test_a_long_power_is_not_written_out(formula):
    assert 0 < goal(formula).defined_values().high < 1e-300


def test_multiplying_out_is_limited():
    with pytest.raises(Undefined, match="multiplying out"):
        is_zero(expression("(1 + x + y)^40"))


@pytest.mark.parametrize(
    "formula",
    [
        "x/x",
        "0*log(x)",
        "exp(log(x))",
        "sqrt(x)^2",
        "(x^(1/3))^3",
        "1/(1/x)",
        "0/0",
        "0^-1",
        "log(0)",
        "log(-2)",
        "(1/x)^0",
        "x^x*0",
        "tan(2*x)*cos(2*x)",
        "min(1/x, 1/x + 1)*x",
        "0*integral(1/t, t, x, 2)",
        "integral(sqrt(t)^2, t, -1, 1)",
        "integral(sqrt(x)^2*t, t, 1, 2)",
        "integral(0*integral(log(s), s, t, 2), t, -1, 1)",
        "0*integral(1, t, 0, inf)",
        "integral(t + log(x), t, 1, 1)",
    ],
)
def test_simplifying_does_not_widen_the_domain(formula):
    with pytest.raises(Undefined):
        goal(formula, "x in [-1, 1]").defined_values()


def test_substitution_reaches_limits_and_integrands_and_leaves_guards():
    guards = {}
    result = substitute(expression("integral(t*x, t, x, x + y) + y/x + sin(x)"), "x", expression("2*y"), guards)
    assert result is expression("integral(2*t*y, t, 2*y, 3*y) + 1/2 + sin(2*y)")
    for formula in (
        "x*log(x)",
        "x*integral(log(x), t, 0, 1)",
        "x*integral(t + 0*log(x), t, 0, 1)",
        "x*integral(x + 0*log(-t), t, 0, 1)",
    ):
        guards = {}
        substitute(expression(formula), "x", ZERO, guards)
        with pytest.raises(Undefined):
            goal("1").region.require_defined(guards)
