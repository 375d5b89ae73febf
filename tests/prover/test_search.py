"""The prover on the kinds of claim that papers have. Every verdict here has been through the kernel."""

import re
from fractions import Fraction

import pytest

from benchmarks import soundness
from tests.kernel.support import exact, holds, precise
from verify.claims.checks import formula
from verify.claims.model import Context
from verify.kernel.formula.replay import LIMIT_NOTE
from verify.prover.problem import Problem

UNIT = "x in [0, 1]"


def find(show, ranges="", **more):
    return formula(Problem(show, list(filter(None, ranges.split("; "))), **more))(Context())


@pytest.mark.parametrize(
    ("show", "ranges"),
    [
        ("exp(pi) - pi < 20", ""),
        ("exp(pi*sqrt(163)) < 262537412640768744", ""),
        ("log(8) == 3*log(2)", ""),
        ("exp(x) - 1 - x >= 0", UNIT),
        ("exp(x) >= 1 + x", "x in (-inf, inf)"),
        ("exp(x) > 1 + x", "x in (0, inf)"),
        ("sin(x) >= x - x^3/6", "x in [0, 2]"),
        ("sin(x) >= 2*x/pi", "x in [0, pi/2]"),
        ("tan(x) >= x", "x in [0, 1.5]"),
        ("x/(1 + x) <= log(1 + x) <= x", "x in (-1, inf)"),
        ("x*log(x) >= -1/e", UNIT),
        ("x^x >= 0.69", UNIT),
        ("sin(x)/x > 0.84", "x in [-1, 1]"),
        ("x*(1 - x) <= 1/4", UNIT),
        ("(x^2 - 2)^2 >= 0", "x in [0, 2]"),
        ("x^2 + y^2 >= 2*x*y", "x in [-1, 1]; y in [-1, 1]"),
        ("x*y*(1 - x - y) < 0.0371", "x in [0, 1]; y in [0, 1 - x]"),
        ("abs(exp(x) - sum(x^k/factorial(k), k, 0, 14)) <= 1e-12", UNIT),
        ("max(x, 1 - x) >= 1/2", UNIT),
        ("x^2*exp(-x) < 0.55", "x in [0, inf)"),
        ("(1 - 1/k)^k <= 1/e", "k in [2, inf)"),
        ("(1 - 1/k)^(k - 1) > 1/e", "k in [2, inf)"),
        ("x*sin(1/x) < 1", "x in [1, inf)"),
        ("(1 + x)^(1/x) < e", "x in (0, 1]"),
        ("(1 + 1/n)^n < e", "n in [1, inf)"),
        ("integral(exp(-t^2), t, 0, x) <= x", UNIT),
        ("0.9999 <= integral(log(x)/x^2, x, 1, inf) <= 1.0001", ""),
        ("integral(abs(t - x), t, 0, 1) > 0.249", UNIT),
    ],
)
def test_true_claims(show, ranges):
    finding = find(show, ranges)
    assert finding.verdict == "proved", finding.notes


@pytest.mark.parametrize(
    ("show", "ranges"),
    [
        ("pi > 22/7", ""),
        ("exp(x) - 1 - x > 0", UNIT),
        ("x*log(x) >= -1/e + 1e-20", UNIT),
        ("x > 1e-9", "x in (0, 1]"),
        ("1 - 2*exp(-1e12*(x - 0.123456789)^2) > 0", UNIT),
        ("tan(x) > -100", "x in [0, 2]"),
        ("1/(x - 1/3) < 1e6", UNIT),
        ("log(x) < 100", "x in [1, inf)"),
        ("0 <= x <= 0.999", UNIT),
        ("x*y < 0.25", "x in [0, 1]; y in [0, 1 - x]"),
        ("integral(abs(t - x), t, 0, 1) > 0.2501", UNIT),
    ],
)
def test_false_claims_get_a_witness(show, ranges):
    finding = find(show, ranges)
    assert finding.verdict == "refuted", finding.notes
    assert len(finding.witness) == ranges.count(" in ")


@pytest.mark.parametrize(
    ("show", "ranges", "cause"),
    [
        ("sqrt(x) >= 0", "x in [-1, 1]", "root .* may be negative"),
        ("log(x) < 1", "x in [-1, 1]", "logarithm"),
        ("1/x^2 > 0", "x in [-1, 1]", "divisor"),
        ("1/x + 1 > 1/x", "x in [-1, 1]", "divisor"),
        ("integral(1/t, t, 0, 1) > 0", "", ""),
    ],
)
@pytest.mark.slow
def test_an_undefined_formula_is_not_proved(show, ranges, cause):
    finding = find(show, ranges)
    assert finding.verdict == "undecided"
    assert re.search(f"could not be shown to be defined.*{cause}", finding.notes[0])


def test_a_refutation_gives_both_sides():
    (note,) = find("exp(x) < 2 + x/2", UNIT, witness={"x": "1"}).notes
    assert note == "There the left side is in [2.71828182845, 2.71828182846], and the right side is 2.5."


def test_only_a_closed_end_needs_a_limit():
    assert find("x*log(x) > -0.4", UNIT).notes == (LIMIT_NOTE,)
    assert find("x*log(x) > -0.4", "x in (0, 1]").notes == ()


def test_running_out_of_time_says_so():
    finding = find("x*(1 - x) < 0.3", UNIT, seconds=0)
    assert finding.verdict == "undecided"
    assert "time ran out" in finding.notes[0]


@pytest.mark.parametrize(
    ("quantity", "text", "ranges", "value"),
    [
        ("minimum", "x^x", "x in [0, 2]", precise.exp(-1 / precise.e)),
        ("maximum", "x*exp(-x)", "x in [0, inf)", 1 / precise.e),
        ("maximum", "x*y*(1 - x - y)", "x in [0, 1]; y in [0, 1 - x]", precise.mpf(1) / 27),
        ("minimum", "x^4 - 2*x^2 + x^2*(x - 1)^2/10", "x in [-2, 2]", -1),
        ("value", "integral(4/(1 + t^2), t, 0, 1)", "", precise.pi),
        ("value", "integral(min(t, 1 - 2*t), t, 0, 1)", "", precise.mpf(-1) / 6),
    ],
)
def test_enclosures(quantity, text, ranges, value):
    enclosure = find(None, ranges, **{quantity: text}).enclosure
    assert holds(enclosure, exact(value))
    assert enclosure.high - enclosure.low <= Fraction("1e-9")


def test_assumptions_and_hints():
    square = "x in [0, 1]; y in [0, 1]"
    assert find("x*y < 0.3", square, assume=["x + y <= 1"]).verdict == "proved"
    assert find("x*y < 0.2", square, assume=["x + y <= 1"]).verdict == "refuted"
    assert find("x^2 <= y^2", square, assume=["x <= y"], multipliers=["x + y"]).verdict == "proved"
    assert find("x^2 >= y^2", square, assume=["x <= y"], multipliers=["-x - y"]).verdict == "refuted"
    assert find("x > 0.5", UNIT, rewrite="1", witness={"x": "2"}).witness != {"x": "2"}


@pytest.mark.parametrize("first", range(0, 120, 30))
@pytest.mark.slow
def test_no_random_false_claim_is_proved(first):
    outcomes = [soundness.outcome(seed, seconds=0.05) for seed in range(first, first + 30)]
    assert not set(outcomes) & {"proved", "bad enclosure"}
    assert "refuted" in outcomes
