import pytest

from tests.kernel.support import expression
from verify.kernel.enclosure.box import Work
from verify.kernel.errors import Undefined
from verify.kernel.language.polynomials import Ring, is_identity


@pytest.mark.parametrize(
    "formula",
    [
        "(x + y)^3 - x^3 - y^3 - 3*x*y*(x + y)",
        "1/x - 1/(x + 1) - 1/(x^2 + x)",
        "(x^(1/2) + x^(1/3))^2 - x - 2*x^(5/6) - x^(2/3)",
        "(sqrt(1 + sqrt(x/y))^2 - 1)^2*y - x",
        "(exp(x/2) + exp(y))^2 - exp(x) - 2*exp(x/2 + y) - exp(2*y)",
        "cos(x)^4 - (1 - sin(x)^2)^2",
        "(abs(x) - x)*(abs(x) + x)",
        "cbrt(x - y)^3 - x + y",
        "(min(x, y) - x)*(min(x, y) - y)",
    ],
)
def test_identities(formula):
    assert is_identity(expression(formula), Work().spend)


@pytest.mark.parametrize(
    "formula",
    [
        "sqrt(x^2) - x",
        "sqrt((x - y)^2) - x + y",
        "abs(x)^3 - x^3",
        "min(x, y) - x",
        "min(x, y) - (x + y + abs(x - y))/2",
        "cos(x)^2 + sin(y)^2 - 1",
        "exp(x*y) - exp(x)*exp(y)",
        "cbrt(x)^2 - x",
        "(x + y)^2 - x^2 - y^2 - 2*x*y - 10^-60",
    ],
)
def test_other_formulas(formula):
    assert not is_identity(expression(formula), Work().spend)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("(x + y)^201 - 1", "degree"),
        ("sum(sin(k*x), k, 1, 49)", "unknowns"),
        ("sum(sin(k*x), k, 1, 40)^12 - 1", "pairs"),
        ("1/((x + 1)^2 - x^2 - 2*x - 1)", "divisor"),
        ("(sqrt(sum(sin(k*x), k, 1, 4)/sum(sin(k*y), k, 1, 4)) + 1)^60", "pairs"),
    ],
)
def test_limits(formula, cause):
    with pytest.raises(Undefined, match=cause):
        is_identity(expression(formula), Work().spend)


def test_a_common_factor_that_would_leave_too_many_terms_is_not_taken_out():
    long, short = (f"1/product(sin(k*x)^{power} - 2^{power}, k, 1, 6)" for power in (30, 1))
    assert not is_identity(expression(f"{long} + {short}"), Work().spend)  # their quotient has 30⁶ terms


@pytest.mark.parametrize("foreign", ["exp(x)", "sqrt(1 + x)", "x^(1/3)"])
def test_a_ring_refuses_what_it_has_no_unknown_for(foreign):
    with pytest.raises(Undefined, match="none of the unknowns"):
        Ring([expression("sqrt(x) + 1/(1 + x)")], Work().spend).quotient(expression(foreign))
