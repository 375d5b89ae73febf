"""Claims that need algebra. Every verdict here has been through the kernel."""

import json

import pytest

from verify.claims.checks import formula
from verify.claims.model import Context, Verdict
from verify.kernel.formula.replay import UNSATISFIED_NOTE
from verify.prover.problem import Problem
from verify.prover.search import find_certificate

LINE, POSITIVE, NONNEGATIVE = "(-inf, inf)", "(0, inf)", "[0, inf)"
TRIANGLE = ["a < b + c", "b < a + c", "c < a + b"]


def problem(show, names, side, assume=(), seconds=60):
    return Problem(show, [f"{name} in {side}" for name in names] if side else names, assume=assume, seconds=seconds)


def find(*arguments, **more):
    return formula(problem(*arguments, **more))(Context())


@pytest.mark.parametrize(
    ("show", "names", "side", "assume"),
    [
        # sums of squares: plain, with multipliers, with a multiplier that is 0 at the origin, with denominators
        ("a*b + b*c + c*a <= a^2 + b^2 + c^2", "abc", LINE, []),
        ("3*a*b*c <= a^3 + b^3 + c^3", "abc", NONNEGATIVE, []),
        ("(a*x + b*y)^2 <= (a^2 + b^2)*(x^2 + y^2)", "abxy", LINE, []),
        ("x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2", "xy", LINE, []),
        ("a*(a - b)*(a - c) + b*(b - a)*(b - c) + c*(c - a)*(c - b) >= 0", "abc", NONNEGATIVE, []),
        ("a/(b + c) + b/(c + a) + c/(a + b) >= 3/2", "abc", POSITIVE, []),
        ("a^2*b*(a - b) + b^2*c*(b - c) + c^2*a*(c - a) >= 0", "abc", POSITIVE, TRIANGLE),
        ("a^2 + b^2 + 1 > a*b + a", "ab", LINE, []),
        # equalities, and sides that touch at irrational points
        ("a*b <= 1", "ab", LINE, ["a^2 + b^2 == 2"]),
        ("a + b <= sqrt(2)", "ab", LINE, ["a^2 + b^2 == 1"]),
        ("c <= 4/3", "abc", LINE, ["a + b + c == 2", "a*b + b*c + c*a == 1"]),
        ("a + b + c <= a^2 + b^2 + c^2", "abc", POSITIVE, ["a*b*c == 1"]),
        ("x/y <= log(1 + x)", ["x in (-0.9, 0]", "y in [0, inf)"], "", ["y^2 == 1 + x"]),
        # kinks and roots, one of them defined only by the assumptions
        ("a*b + abs(a - b) <= 1", "ab", LINE, ["a^2 + b^2 == 1"]),
        ("(a*b*c)^(1/3) <= (a + b + c)/3", "abc", NONNEGATIVE, []),
        ("sqrt((a + x)^2 + (b + y)^2) <= sqrt(a^2 + b^2) + sqrt(x^2 + y^2)", "abxy", LINE, []),
        ("2*sqrt(a - b) <= 1 + a - b", "ab", LINE, ["b <= a"]),
        ("a/sqrt(a^2 + 3*b^2) + b/sqrt(b^2 + 3*a^2) >= 1", "ab", POSITIVE, []),
        # valleys: along the diagonal, at a constant, along a curve that is solved for or leaves the box; homogeneity
        ("p*log(p/q) + (1 - p)*log((1 - p)/(1 - q)) >= 2*(p - q)^2", "pq", "(0, 1)", []),
        ("log(1 - p + p*exp(h)) - p*h <= h^2/8", ["p in [0, 1]", f"h in {LINE}"], "", []),
        ("(1 + x)^r <= 1 + r*x", ["x in (-1, inf)", "r in [0, 1]"], "", []),
        ("(1 + x)^r >= 1 + r*x", ["x in [-1, inf)", "r in [1, inf)"], "", ["x > -1"]),
        ("(1 + x)^n >= 1 + n*x", ["x in (0, inf)", "n in integers [1, inf)"], "", []),
        ("x*y <= exp(x) + y*log(y) - y", ["x in [-1, 1]", "y in [0.1, 10]"], "", []),
        ("a*log(a/c) + b*log(b/d) >= (a + b)*log((a + b)/(c + d))", "abcd", POSITIVE, []),
        # a single point of contact, and the edge of an assumption
        ("cos(x) + cos(y) + x*y/2 <= 2", "xy", "[-1, 1]", []),
        ("sin(x) + exp(y) <= 2.8947", "xy", "[-2, 2]", ["x^2 + y^2 <= 1"]),
    ],
)
@pytest.mark.slow
def test_true_claims_are_proved(show, names, side, assume):
    assert find(show, names, side, assume).verdict is Verdict.PROVED


@pytest.mark.slow
@pytest.mark.parametrize(
    ("show", "names", "side", "assume"),
    [
        ("a/sqrt(a^2 + 8*b*c) + b/sqrt(b^2 + 8*c*a) + c/sqrt(c^2 + 8*a*b) >= 1", "abc", POSITIVE, []),
        (
            "sqrt(a^2 + a*b + b^2) + sqrt(b^2 + b*c + c^2) + sqrt(c^2 + c*a + a^2) >= sqrt(3)",
            "abc",
            POSITIVE,
            ["a + b + c == 1"],
        ),
        ("(a*b + b*c + c*a)*(1/(a + b)^2 + 1/(b + c)^2 + 1/(c + a)^2) >= 9/4", "abc", POSITIVE, []),
        ("a*b <= a^p/p + b^(p/(p - 1))*(p - 1)/p", ["a in (0, inf)", "b in (0, inf)", "p in (1, inf)"], "", []),
    ],
)
def test_harder_claims_are_proved(show, names, side, assume):
    assert find(show, names, side, assume).verdict is Verdict.PROVED


def test_a_bound_on_an_angle_becomes_one_on_its_tangent():
    claim = problem("atan((a*x + b*y)/sqrt((a^2 + b^2)*(x^2 + y^2))) < 0.7854", "abxy", "[1, 2]")
    assert '"argument"' in json.dumps(find_certificate(claim))
    assert formula(claim)(Context()).verdict is Verdict.PROVED


@pytest.mark.parametrize(
    ("show", "names", "side", "assume"),
    [
        ("a*b + b*c + c*a < a^2 + b^2 + c^2", "abc", LINE, []),
        ("3*a*b*c <= a^3 + b^3 + c^3", "abc", LINE, []),
        ("a*b <= 0.24", "ab", POSITIVE, ["a + b == 1"]),
        ("y <= 1.4", ["x in [0, 1]", "y in [0, inf)"], "", ["y^2 == 1 + x"]),
    ],
)
def test_false_claims_are_refuted(show, names, side, assume):
    assert find(show, names, side, assume).verdict is Verdict.REFUTED


def test_a_point_is_found_on_an_equality():
    finding = find("a*b <= 1/20", "ab", POSITIVE, ["a + 5*b == 1"])
    assert finding.verdict is Verdict.PROVED
    assert UNSATISFIED_NOTE not in finding.notes


def test_advice_names_a_place_though_a_variable_was_solved_for():
    finding = find("1/(y - 1) >= 1/(y - 1)", ["x in [0, 2]", "y in (-inf, inf)"], "", ["y == x"])
    assert finding.verdict is Verdict.UNDECIDED


def test_numbers_past_the_reach_of_floats_are_no_error():
    finding = find("10^400*a^4 + b^4 + a^2 + b^2 >= a*b + a^2*b^2", "ab", LINE, seconds=1)
    assert finding.verdict is not Verdict.REFUTED
