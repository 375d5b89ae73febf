"""Exact integrals: true certificates, and a false one against each side condition."""

import pytest

from tests.kernel.support import replay_formula, replay_show
from verify.kernel.errors import Rejected


def by(primitive, rest="bound", name="u", position=0):
    return ["antiderivative", position, name, primitive, "bound", "bound", rest]


@pytest.mark.parametrize(
    ("integral", "value", "primitive", "ranges"),
    [
        ("1, x, 0, 3", "3", "u", []),
        ("x, x, 2, -1", "-3/2", "u^2/2", []),
        ("log(x), x, 0, 1", "-1", "u*log(u) - u", []),
        ("1/sqrt(1 - x^2), x, 0, 1", "pi/2", "asin(u)", []),
        ("1/(1 + x^2), x, 0, inf", "pi/2", "-atan(1/u - 1)", []),  # the kernel's u is 1/(1 + x) on a half line
        ("exp(-x), x, a, inf", "exp(-a)", "-exp(-u)", ["a in (-inf, inf)"]),
        ("x^(a - 1), x, 0, 1", "1/a", "u^a/a", ["a in (0, inf)"]),
        ("cos(x), x, 0, a", "sin(a)", "sin(u)", ["a in (-inf, inf)"]),
    ],
)
def test_an_integral_equals_the_rise_of_its_antiderivative(integral, value, primitive, ranges):
    assert replay_show(f"integral({integral}) == {value}", ranges, by(primitive), by(primitive)).verdict == "proved"
    with pytest.raises(Rejected, match="the bound does not hold"):
        replay_show(f"integral({integral}) >= {value} + 1e-30", ranges, by(primitive))


@pytest.mark.parametrize(
    ("show", "primitive", "ranges", "cause"),
    [
        ("integral(1, x, 0, 1) >= 2", "2*u", [], "the bound does not hold"),  # F′ is too large
        ("integral(1, x, 0, 1) <= 0", "0", [], "the bound does not hold"),  # F′ is too small
        ("integral(1/x^2, x, -1, 1) <= -2", "-1/u", [], "divisor may be zero"),  # F has a pole
        ("integral(0, x, 0, 2) >= 2", "floor(u - 1/2)", [], "jump"),
        ("integral(0, x, 0, 2) >= 1", "piecewise(u < 1, 0, 1)", [], "jump"),
        ("integral(0, x, -1, 1) >= 3", "atan(u) + atan(1/u)", [], "divisor may be zero"),  # F jumps by π
        ("integral(0, x, -1, 1) >= 2", "abs(u)/u", [], "kink|divisor"),
        ("integral(1/x, x, 0, 1) >= 0", "log(u)", [], "no limit"),
        ("integral(1/(x*log(x)), x, 0, 1/2) <= 0", "log(-log(u))", [], "no limit"),
        ("integral(cos(1/x)/x^2, x, 0, 1) <= 2", "-sin(1/u)", [], "no limit"),
        ("integral(x^(a - 1), x, 0, 1)*a >= 1", "u^a/a", ["a in (-1, 0)"], "no limit"),
        ("integral(a*exp(-a*x), x, 0, inf) >= 1", "exp(-a*(1/u - 1))", ["a in [0, 1]"], "no limit"),
        ("integral(sqrt(x)^2, x, -1, 1) >= 0", "u^2/2", [], "may be negative"),  # f is undefined
        ("integral(x, x, -1, 1) >= 0", "sqrt(u)^4/2", [], "may be negative"),  # F is undefined
        ("integral(1, x, 0, 1) + 0*log(a) >= 1", "u", ["a in [0, 1]"], "logarithm"),  # another guard
        ("0*sqrt(integral(1, x, 0, 1) - 2) >= 0", "u", [], "may be negative"),  # a guard round the integral
        ("integral(2*x*sin(1/x^2) - 2*cos(1/x^2)/x, x, 0, 1) >= 0", "u^2*sin(1/u^2)", [], "bound|integral"),
    ],
)
def test_a_side_condition_that_fails_is_rejected(show, primitive, ranges, cause):
    with pytest.raises(Rejected, match=cause):
        replay_show(show, ranges, by(primitive))


def test_a_jump_at_an_end_counts_by_its_limit():
    with pytest.raises(Rejected):
        replay_show("integral(0, x, 0, 1) >= 1", [], by("floor(u)"))


def test_the_variable_must_be_new_and_the_integral_must_be_there():
    with pytest.raises(Rejected, match="new names"):
        replay_show("integral(a, x, 0, 1) <= 1/2", ["a in [0, 1]"], by("a^2/2", name="a"))
    with pytest.raises(Rejected, match="no such integral"):
        replay_show("integral(1, x, 0, 1) >= 1", [], by("u", position=1))


def test_an_integral_is_the_sum_of_its_parts_if_both_exist():
    at_the_kink = ["additive", 0, "0", "bound"]
    assert replay_show("integral(abs(x), x, -1, 2) >= 2.49", [], at_the_kink).verdict == "proved"
    with pytest.raises(Rejected, match="the bound does not hold"):
        replay_show("integral(abs(x), x, -1, 2) >= 2.51", [], at_the_kink)
    with pytest.raises(Rejected):
        replay_show("0*integral(1/x, x, -1, 1) >= 0", [], at_the_kink)
    with pytest.raises(Rejected, match="no finite limits"):
        replay_show("integral(exp(-x), x, a, inf) >= 0", ["a in [0, 1]"], ["additive", 0, "2", "bound"])


def test_an_integral_that_is_only_known_by_its_antiderivative_may_jump():
    # It is 1 for a > 0, and 0 at a = 0. So the values come down to −1, but never reach it.
    statement = {"for": ["a in [0, 1]"], "minimum": "a - integral(a*exp(-a*x), x, 0, inf)", "enclosure": ["-1", "1"]}
    bounded = ["end", "a", "low", "bound", by("exp(-a*(1/u - 1))")]
    proof = {"point": {"a": "0"}, "attained": ["bound"] * 3, "bounded": [bounded]}
    assert replay_formula(statement, proof).statement.startswith("the infimum")


def test_an_integral_that_jumps_with_a_parameter_is_no_antiderivative():
    # It jumps by π/2 at u = 0, though its integrand has a slope in u everywhere.
    steep = "piecewise(t > 0, 1/t, 0)"
    with pytest.raises(Rejected, match=r"show\[0\]: no finite bound"):
        replay_show(
            "integral(-x^2/(1 + x^2)^2, x, -1, 1) >= 1",
            [],
            by(f"integral(u^3*{steep}^4/(1 + u^2*{steep}^2)^2, t, 0, 1)"),
        )
