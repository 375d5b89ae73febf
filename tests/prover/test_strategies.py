"""Claims that cuts alone do not settle. Each true one has a false twin, which must be refuted at whole values."""

import pytest

from verify.claims.checks import formula
from verify.claims.model import Context
from verify.prover.problem import Problem

N, LINE = "n in integers [1, inf)", "x in (-inf, inf)"


def find(show, ranges="", **more):
    return formula(Problem(show, list(filter(None, ranges.split("; "))), **more))(Context())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("true", "false", "ranges"),
    [
        ("n^2 >= n", "n^2 > n", "n in integers (-inf, inf)"),
        ("2^n >= n^2 - 1", "2^n >= n^2", N),
        ("sum(k^2, k, 1, n) == n*(n + 1)*(2*n + 1)/6", "sum(k^2, k, 1, n) == n^3", N),
        ("sum(1/sqrt(k), k, 1, n) < 2*sqrt(n)", "sum(1/sqrt(k), k, 1, n) < 1.9*sqrt(n)", N),
        ("sum(1/k, k, n + 1, 2*n) < log(2)", "sum(1/k, k, n + 1, 2*n) < 0.69", N),
        ("sum(1/k^2, k, n + 1, inf) < 1/n", "sum(1/k^2, k, n, inf) < 1/n", N),
        ("product(1 - 1/(2*k), k, 1, n) <= 1/sqrt(3*n + 1)", "product(1 - 1/(2*k), k, 1, n) <= 1/sqrt(4*n)", N),
        ("(1 + x)^n >= 1 + n*x", "(1 + x)^n >= 1 + n*x + x^2", f"{N}; x in [-1, 3]"),
        ("(1 - 1/n)^n < 1/e", "(1 - 1/n)^n < 0.367", N),
        ("binomial(2*n, n) <= 4^n/sqrt(pi*n)", "binomial(2*n, n) <= 4^n/sqrt(3.2*n)", N),
        ("floor(n/2)*ceil(n/2) >= (n^2 - 1)/4", "floor(n/2)*ceil(n/2) >= n^2/4", N),
        ("binomial(n, k) <= 2^n", "binomial(n, k) < 2^n/5", "n in integers [3, 8]; k in integers [0, n]"),
        ("floor(x) > x - 1", "floor(x) < x", "x in (0, 3]"),
        ("piecewise(x < 1, x^2, 2*x - 1) >= 2*x - 1", "piecewise(x == 0.3, -1, 1) > 0", "x in [0, 3]"),
        ("sum(x^k, k, 0, inf) == 1/(1 - x)", "sum(x^k, k, 1, inf) == 1/(1 - x)", "x in [0, 0.5]"),
        ("sum(k/2^k, k, 1, inf) == 2", "sum(k/2^k, k, 1, inf) > 2.000001", ""),
        ("sum(x^k/factorial(k), k, 0, inf) >= 1 + x", "sum(x^k/factorial(k), k, 0, inf) > 1.001 + x", "x in [-1, 1]"),
        (
            "integral(exp(-t)/t, t, x, inf) < exp(-x)/x",
            "integral(exp(-t)/t, t, x, inf) < exp(-x)/x/1.5",
            "x in [1, inf)",
        ),
        ("sum(1/k, k, 1, n) - log(n) > 0.577", "sum(1/k, k, 1, n) - log(n) > 0.578", N),
        ("sum(1/k, k, 1, n) - log(n) > 0.57721", "sum(1/k, k, 1, n) - log(n) > 0.58", N),
        ("sum(1/i, i, k + 1, n) <= log(n/k)", "sum(1/i, i, k, n) <= log(n/k)", f"{N}; k in integers [1, n]"),
        ("factorial(n) >= (n/e)^n", "factorial(n) >= (n/2)^n", "n in integers [1, 100000]"),
        (
            "product(1 - i/365, i, 1, k) <= exp(-k*(k + 1)/730)",
            "product(1 - i/365, i, 1, k) <= exp(-k*(k + 1)/700)",
            "k in integers [1, 364]",
        ),
        (
            "cos(x) + cos(y) - cos(x + y) <= 3/2",
            "cos(x) + cos(y) - cos(x + y) <= 1.4999",
            "x in [0, pi]; y in [0, pi]",
        ),
        ("1 - exp(-x*y) >= x*(1 - exp(-y))", "1 - exp(-x*y) >= x^0.9*(1 - exp(-y))", "x in [0, 1]; y in [0, inf)"),
        ("sqrt(x*y) <= (x + y)/2", "sqrt(x*y) < (x + y)/2", "x in (0, 1]; y in (0, 1]"),
    ],
)
def test_a_claim_and_its_false_twin(true, false, ranges):
    finding = find(true, ranges)
    assert finding.verdict == "proved", finding.notes
    finding = find(false, ranges)
    assert finding.verdict == "refuted", finding.notes
    assert all(finding.witness[name].lstrip("-").isdigit() for name in finding.witness.keys() & {"n", "k"})


@pytest.mark.parametrize(
    ("show", "ranges"),
    [
        ("log(x + 1) - log(x) <= 1/x", "x in [1, inf)"),
        ("(exp(x) + exp(-x))/2 <= exp(x^2/2)", LINE),
        ("|atan(x)| < pi/2", LINE),
        ("2/pi*x/(1 - cos(x)) > 0.87856", "x in (0, pi]"),
        ("tan(x/2) <= sin(x)", "x in [0, pi/2)"),
        ("x*log(x)/(x^2 - 1) <= 1/2", "x in (0, inf)"),
        ("x*log(x)/(1 - x^2) >= -1/2", "x in (0, inf)"),
        ("log(1 + exp(x)) > x", LINE),
        ("exp(x) <= x + exp(x^2)", LINE),
        ("exp(-x/(1 - x)) <= 1 - x", "x in (-inf, 1)"),
        ("sin(x)*cos(x) <= tanh(x)", "x in [0, inf)"),
        ("asin(x) <= x/sqrt(1 - x^2)", "x in [0, 1)"),
    ],
)
@pytest.mark.slow
def test_infinity_and_open_ends(show, ranges):
    finding = find(show, ranges)
    assert finding.verdict == "proved", finding.notes


@pytest.mark.parametrize("show", ["sum(1/k, k, 1, inf) > 1", "product(1 + 1/k, k, 1, inf) > 1"])
@pytest.mark.slow
def test_what_diverges_is_not_proved(show):
    finding = find(show)
    assert (finding.verdict, "not shown to converge" in finding.notes[0]) == ("undecided", True)


def test_an_extremum_over_whole_numbers():
    finding = find(None, N, minimum="n + 10/n", locate=True)
    assert finding.enclosure.low <= 19 / 3 <= finding.enclosure.high < 6.334
    assert finding.certificate["statement"]["location"] == {"n": ["3", "3"]}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("true", "false", "ranges", "assumption"),
    [
        ("x >= 1", "x > 1", "x in (0, inf)", "log(x) >= 0"),
        ("x <= pi/6", "x <= 0.52", "x in [0, 1.5]", "sin(x) <= 1/2"),
        ("x <= 2", "x <= 1.99", LINE, "2^x + 3^x <= 13"),
    ],
)
def test_a_claim_that_turns_false_just_where_its_assumption_does(true, false, ranges, assumption):
    assert find(true, ranges, assume=[assumption]).verdict == "proved"
    assert find(false, ranges, assume=[assumption]).verdict == "refuted"


def test_whole_ranges_may_have_ends_past_the_range_of_floats():
    assert find("1/n > 1/(n + 1)", "n in integers [1e400, inf)").verdict == "proved"
    assert find("sum(1/k^2, k, m, n) < 0", f"m in integers [1, 1e400]; {N}").verdict == "refuted"
