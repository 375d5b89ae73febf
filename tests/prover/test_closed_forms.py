"""Exact values of integrals, from the search to the kernel's verdict."""

import pytest

from verify.claims.checks import formula
from verify.claims.model import Context
from verify.prover.problem import Problem


def verdict(show, *ranges):
    return formula(Problem(show, ranges))(Context()).verdict


@pytest.mark.parametrize(
    ("integral", "value", "ranges"),
    [
        ("1, x, 0, 3", "3", ()),
        ("x^3*ln(x)^2, x, 0, 1", "1/32", ()),
        ("x^4*(1 - x)^4/(1 + x^2), x, 0, 1", "22/7 - pi", ()),
        ("1/(x - 3), x, 0, 1", "ln(2/3)", ()),
        ("sin(x)^2, x, 0, pi", "pi/2", ()),
        ("sqrt(1 - x^2), x, -1, 1", "pi/2", ()),
        ("abs(x), x, -1, 2", "5/2", ()),
        ("exp(-(x - 3)^2/2), x, -inf, inf", "sqrt(2*pi)", ()),
        ("integral(x*y, y, 0, x), x, 0, 1", "1/8", ()),
        ("exp(-a*x), x, 0, inf", "1/a", ("a in (0, inf)",)),
        ("x^n, x, 0, 1", "1/(n + 1)", ("n in integers [0, inf)",)),
    ],
)
@pytest.mark.slow
def test_an_exact_value_is_proved(integral, value, ranges):
    assert verdict(f"integral({integral}) == {value}", *ranges) == "proved"


def test_a_value_that_is_nearly_right_is_refuted():
    assert verdict("integral(x^2, x, 0, 1) == 1/3 + 1e-40") == "refuted"


def test_an_antiderivative_that_jumps_proves_nothing():
    """SymPy's has tan(x/2), and is the same at both ends."""
    assert verdict("integral(1/(2 + cos(x)), x, 0, 2*pi) <= 0") == "refuted"
