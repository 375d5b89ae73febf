"""The rules for integers, infinity and expansions: a proof by each, and a false claim for each side condition."""

import pytest

from tests.kernel.support import replay_show
from verify.kernel.errors import InputError

B = "bound"
ZERO = ["rewrite", "0", {}, B]
UNIT, FAR, NATURAL = "x in [0, 1]", "x in [1, inf)", "n in integers [1, inf)"
SQUARE = [UNIT, "y in [0, 1]"]


@pytest.mark.parametrize(
    ("show", "ranges", "tree"),
    [
        ("|n - 0.5| >= 0.5", "n in integers [0, 1]", ["split", "n", "0", B, B]),
        ("n >= 1", "n in integers (0, inf)", B),
        ("n <= 2", "n in integers [0, e]", B),
        ("n == 3", "n in integers (2, 4)", None),
        ("floor(x) <= x", UNIT, ["end", "x", "high", B, B]),
        ("floor(x) > x - 1", "x in [0, 1)", ["simplify", ["falling", "x", B, B]]),
        ("1/x > 1/(x + 1)", FAR, ["invert", "x", ["rewrite", "x^2/(1 + x)", {}, B]]),
        ("atan(x) < pi/2", FAR, ["approach", "x", B, B]),
        ("sum(1/2^k, k, n, inf) > 0", NATURAL, ["approach", "n", B, B]),
        ("x^2 + y^2 >= 2*x*y", SQUARE, ["tangent", "x", "y", B, B, B, B, B, B]),
        ("sum(k, k, 1, n) >= n", NATURAL, ["induction", "n", "1", B, B, B]),
        ("x^n <= 1", [UNIT, NATURAL], ["induction", "n", "x", B, B, B]),
        ("floor(n/2) >= (n - 1)/2", NATURAL, ["residues", "n", 2, ["simplify", B], ["simplify", B]]),
        ("x - x^2 >= 0", UNIT, ["concave", "x", B, B, B]),
        ("atan(x) > -pi/2", "x in (-inf, 0]", ["reflect", "x", ["simplify", ["approach", "x", B, B]]]),
        ("exp(-1/x) < 0.5", "x in (0, 1]", ["stretch", "x", B]),
        ("sin(2*x) <= sin(2*x + 2*pi)", FAR, ["phase", "x", "pi", "t", ["simplify", B]]),
        ("sin(pi/4) >= cos(7*pi/4)", [], ["simplify", B]),
        ("sqrt(75) <= 5*sqrt(3)", [], ["simplify", B]),
        ("x^2 - x > 0", "x in [2, inf)", B),
        ("sqrt(1 - cos(x))/x < 1", "x in (0, 0.1]", B),
        ("x + 1 > x^2 - 1", UNIT, ["exceeds", "1 - x^2 + 0.5", B, B]),
        ("x*exp(x) < x*exp(2*x)", FAR, ["logs", B]),
        (
            "log(factorial(x)) > (x + 1/2)*log(x) - x",
            FAR,
            ["stirling", 0, 0, "t", ["simplify", ["rewrite", "log(2)/2 + log(pi)/2 + t/(12*x)", {}, B]]],
        ),
        ("floor(x) > x - 1", FAR, ["floor", 0, "t", ["falling", "t", B, B]]),
        ("sum(1/k, k, 1, n) >= 1.5", "n in integers [2, inf)", ["peel", 0, 2, B]),
        ("sum(2*k + 1, k, 0, n) >= (n + 1)^2", NATURAL, ["telescope", 0, "k", "k^2", ">=", B, ZERO, B]),
        (
            "sum(2*k + 1, k, m + 1, n) <= (n + 1)^2 - (m + 1)^2",
            [NATURAL, "m in integers [1, n]"],
            ["telescope", 0, "k", "k^2", "<=", ["assume", ["1"], B, B], ZERO, B],
        ),
        ("sum(1/k^2 - 1/(k + 1)^2, k, 1, inf) <= 1", [], ["telescope", 0, "k", "-1/k^2", "<=", B, B, B]),
    ],
)
def test_a_proof(show, ranges, tree):
    assert replay_show(show, ranges, *([tree] if tree else [B, B])).verdict == "proved"


@pytest.mark.parametrize(
    ("show", "ranges", "tree", "cause"),
    [
        # split, on whole numbers
        ("|x - 0.5| >= 0.5", UNIT, ["split", "x", "0", B, B], "not inside"),
        ("|n - 1| >= 0.5", "n in integers [0, 2]", ["split", "n", "0.5", B, B], "not a whole number"),
        ("|n - 1| >= 0.5", "n in integers [0, 2]", ["split", "n", "0", B, B], "does not hold"),
        ("n <= 0", "n in integers [0, 1]", ["split", "n", "1", B, B], "below its upper end"),
        ("n >= 1", "n in integers [0, 1]", ["split", "n", "-1", B, B], "of the range"),
        ("1/n <= 1", "n in integers [0, 1]", ["split", "n", "0", B, B], "divisor"),
        ("n >= 1", "n in integers [0, 3]", B, "does not hold"),
        ("n <= 2", "n in integers [0, pi]", B, "does not hold"),
        # A slope that is only known at whole numbers
        ("cos(pi*n) >= 1", "n in integers [0, 1]", ["rising", "n", ["split", "n", "0", B, B], B], "not inside"),
        ("sum(-1, k, 1, n) >= -1", NATURAL, ["rising", "n", B, B], "jump"),
        ("(-1)^n >= 1", "n in integers [0, 1]", ["rising", "n", B, B], "zero or negative"),
        # end
        ("floor(x) < 1", UNIT, ["end", "x", "high", B, B], "does not hold"),
        ("floor(x) < 1", UNIT, ["end", "x", "low", B, B], "does not hold"),
        ("x/x >= 1", UNIT, ["end", "x", "low", B, B], "divisor"),
        ("x <= 1", FAR, ["end", "x", "high", B, B], "no such end"),
        ("n > 0", "n in integers [0, 1]", ["end", "n", "high", B, B], "no such end"),
        ("x > 1", UNIT, ["end", "x", "middle", B, B], "expected low or high"),
        # limit
        ("floor(x) < 0.5", UNIT, ["limit", "0.1", B], "may jump"),
        ("piecewise(x > 0, 1, -1) > 0", UNIT, ["limit", "0.1", B], "may jump"),
        ("n/n > 0", "n in integers [0, 1]", ["limit", "0.1", B], "divisor"),
        ("(x - y)/(x - y) > 0", ["x in [1, 2]", "y in [0, x]"], ["limit", "0.1", B], "divisor"),
        # approach
        ("1/x >= 0.1", FAR, ["approach", "x", B, B], "does not hold"),
        ("-1/x >= 0", FAR, ["approach", "x", B, B], "does not hold"),
        ("0*x > 0", FAR, ["approach", "x", B, B], "does not hold"),
        ("x <= 1", "x in [1, 2]", ["approach", "x", B, B], "does not reach infinity"),
        ("-log(x) >= 0", FAR, ["approach", "x", B, B], "shrink"),
        ("1/x >= 0", "x in [-1, inf)", ["approach", "x", B, B], "divisor"),
        ("1/x + 0*log(x - 2) >= 0", FAR, ["approach", "x", B, B], "logarithm"),
        ("-1/n >= 0", NATURAL, ["approach", "n", B, B], "does not hold"),
        ("-sum(1/k, k, n, 2*n) >= 0", NATURAL, ["approach", "n", B, B], "shrink"),
        ("-2^n >= 0", NATURAL, ["approach", "n", B, B], "shrink"),
        ("-x^n >= 0", ["x in [1, 2]", NATURAL], ["approach", "n", B, B], "shrink"),
        ("atan(-x) + pi/4 >= 0", FAR, ["approach", "x", B, B], "does not hold"),
        ("floor(1/x - 1) >= -0.5", FAR, ["approach", "x", B, B], "shrink|jump"),
        ("ceil(1/x) <= 0", FAR, ["approach", "x", B, B], "shrink"),
        # invert
        ("x >= 0", "x in [-1, inf)", ["invert", "x", B], "zero or negative"),
        ("x <= 1", FAR, ["invert", "x", B], "does not hold"),
        ("x + 0*log(x - 2) > 0", FAR, ["invert", "x", B], "logarithm"),
        # tangent
        ("-(x - y)^2 >= 0", SQUARE, ["tangent", "x", "y", B, B, B, B, B, B], "does not hold"),
        ("x >= y", SQUARE, ["tangent", "x", "y", B, B, B, B, B, B], "does not hold"),
        ("x <= y", SQUARE, ["tangent", "x", "y", B, B, B, B, B, B], "does not hold"),
        ("(x - y)^2 > 0", SQUARE, ["tangent", "x", "y", B, B, B, B, B, B], "does not hold"),
        ("x^3 - 3*x + 3 >= 9", "x in [0, 1/2]", ["tangent", "x", "-1", B, B, B, B, B, B], "does not hold"),
        ("x^3 - 3*x >= 2", "x in [0, 1/2]", ["tangent", "x", "-1", B, B, B, B, B, B], "does not hold"),
        ("-x^3 + 3*x >= 2", "x in [-1/2, 0]", ["tangent", "x", "1", B, B, B, B, B, B], "does not hold"),
        ("x^2 >= 1", UNIT, ["tangent", "x", "x", B, B, B, B, B, B], "must not depend"),
        ("x^2 - |x| >= 0", "x in [-1, 1]", ["tangent", "x", "0", B, B, B, B, B, B], "kink"),
        ("x^2 + 0*log(x) >= 0", UNIT, ["tangent", "x", "0", B, B, B, B, B, B], "logarithm"),
        # concave
        ("x^2 - x >= 0", UNIT, ["concave", "x", B, B, B], "does not hold"),
        ("x >= 0.5", UNIT, ["concave", "x", B, B, B], "does not hold"),
        ("x <= 0.5", UNIT, ["concave", "x", B, B, B], "does not hold"),
        ("x - x^2 > 0", UNIT, ["concave", "x", B, B, B], "does not hold"),
        ("|x - 0.5| >= 0.5", UNIT, ["concave", "x", B, B, B], "kink"),
        ("x <= 2", FAR, ["concave", "x", B, B, B], "no finite end"),
        ("x + 0/(x - 0.5) >= 0", UNIT, ["concave", "x", B, B, B], "divisor"),
        ("floor(x) >= x", UNIT, ["concave", "x", B, B, B], "jump|floor"),
        ("cos(pi*n) >= 1", "n in integers [0, 2]", ["concave", "n", B, B, B], "does not hold"),
        # reflect and stretch
        ("x <= 0", UNIT, ["reflect", "x", B], "does not hold"),
        ("x > 0", "x in [0, 1)", ["reflect", "x", B], "does not hold"),
        ("1 + 0*log(x) > 0", UNIT, ["reflect", "x", B], "logarithm"),
        ("x > 0", UNIT, ["stretch", "x", B], "left out"),
        ("x > 0", "x in (-inf, 1)", ["stretch", "x", B], "left out"),
        ("x < 1", "x in (0, 1]", ["stretch", "x", B], "does not hold"),
        ("x <= 0", "x in (-1, 1]", ["stretch", "x", B], "does not hold"),
        ("x <= 1000", "x in (0, inf)", ["stretch", "x", B], "does not hold"),
        ("x + 0*log(x - 0.5) > 0", "x in (0, 1]", ["stretch", "x", B], "logarithm"),
        # phase
        ("sin(x) >= 0", FAR, ["phase", "x", "pi/2", "t", B], "does not hold"),
        ("sin(x) >= 0", FAR, ["phase", "x", "2*pi", "t", B], "does not hold"),
        ("cos(x) >= 1", FAR, ["phase", "x", "0", "t", B], "above 0"),
        ("cos(x^2) >= 1", FAR, ["phase", "x", "2*pi/x", "t", B], "constant"),
        ("sin(x^2) >= sin(x)", FAR, ["phase", "x", "2*pi", "t", B], "does not hold"),
        ("sin(x + y) >= sin(x)", SQUARE, ["phase", "x", "2*pi", "t", B], "does not hold"),
        ("sin(x) + 0*log(x - 2) > -2", FAR, ["phase", "x", "2*pi", "t", B], "logarithm"),
        # The largest term of a sum, and a power that removes a root
        ("x^2 - 3*x >= 0", "x in [2, inf)", B, "does not hold"),
        ("x^2 + x^3 >= 0", "x in (-inf, -2]", B, "does not hold"),
        ("sqrt(x^2 + 1)/x >= 0", "x in (-inf, -2]", B, "does not hold"),
        ("log(1 + exp(x)) - x <= 0.1", FAR, B, "does not hold"),
        ("sqrt(1 - cos(x))/x >= 0", "x in [-0.1, 0)", B, "does not hold"),
        # induction
        ("n >= 2", NATURAL, ["induction", "n", "1", B, B, B], "does not hold"),
        ("n <= 1", NATURAL, ["induction", "n", "1", B, B, B], "does not hold"),
        ("(-1)^n >= 0", "n in integers [0, inf)", ["induction", "n", "-1", B, B, B], "does not hold"),
        ("0^n > 0", "n in integers [0, inf)", ["induction", "n", "0", B, B, B], "does not hold"),
        ("n <= 1", "n in integers [1, 2]", ["induction", "n", "1", B, B, B], "does not hold"),
        ("sin(2*pi*x) >= 0", "x in [0, 2]", ["induction", "x", "1", B, B, B], "whole numbers"),
        ("n >= 0", "n in integers (-inf, 5]", ["induction", "n", "1", B, B, B], "lowest"),
        ("n + 0/(n - 5) >= 1", NATURAL, ["induction", "n", "1", B, B, B], "divisor"),
        ("sum(k, k, 3, n) >= n*(n + 1)/2 - 1", NATURAL, ["induction", "n", "1", B, B, ZERO], "identical"),
        ("sum(k - n, k, 1, n) >= 0", NATURAL, ["induction", "n", "1", B, B, B], "does not hold"),
        ("sum(1/2^k, k, n, inf) >= 0.9", NATURAL, ["induction", "n", "1", B, B, B], "does not hold"),
        ("1/factorial(n) >= 1", NATURAL, ["induction", "n", "1", B, B, B], "does not hold"),
        # residues
        ("floor(x/2) >= (x - 1)/2", FAR, ["residues", "x", 2, B, B], "may not be whole"),
        ("floor(n/2) >= n/2", NATURAL, ["residues", "n", 2, ["simplify", B], ["simplify", B]], "does not hold"),
        ("floor(n/2) >= n/2", NATURAL, ["residues", "n", 2, ["simplify", B]], "missing"),
        ("n >= 2", NATURAL, ["residues", "n", 2, B, B], "does not hold"),
        ("n <= 4", "n in integers [0, 5]", ["residues", "n", 2, B, B], "does not hold"),
        # simplify, logs and exceeds
        ("floor(x) >= x", FAR, ["simplify", B], "does not hold"),
        ("floor(n/2) >= n/2", NATURAL, ["simplify", B], "does not hold"),
        ("floor(x) <= 0", UNIT, ["simplify", B], "does not hold"),
        ("(-1)^n >= 1", NATURAL, ["simplify", B], "does not hold"),
        ("x^n > 0", [UNIT, NATURAL], ["simplify", B], "does not hold"),
        ("sqrt(x^2) <= x", "x in [-1, 1]", ["simplify", B], "does not hold"),
        ("|x| <= x", "x in [-1, 1]", ["simplify", B], "does not hold"),
        ("1 + 0*log(x) > 0", UNIT, ["simplify", B], "logarithm"),
        ("x*exp(2) >= x", "x in [-2, -1]", ["logs", B], "zero or negative"),
        ("x*exp(2) > x", UNIT, ["logs", B], "zero or negative"),
        ("x >= 1", UNIT, ["exceeds", "0", B, B], "does not hold"),
        ("x > 0", UNIT, ["exceeds", "0", B, B], "does not hold"),
        ("1 + 0*log(x) > 0", UNIT, ["exceeds", "1", B, B], "logarithm"),
        # stirling and floor
        (
            "log(factorial(x)) >= (x + 1/2)*log(x) - x + log(2*pi)/2 + 1/(12*x)",
            FAR,
            ["stirling", 0, 0, "t", ["simplify", B]],
            "does not hold",
        ),
        (
            "log(factorial(x)) >= (x + 1/2)*log(x) - x + log(2*pi)/2 + 1/(12*x)",
            FAR,
            ["stirling", 0, 1, "t", ["simplify", B]],
            "does not hold",
        ),
        ("0*gamma(x - 2) + gamma(x) > 0", FAR, ["stirling", 0, 0, "t", B], "gamma|Γ"),
        ("gamma(x) > 1", FAR, ["stirling", 1, 0, "t", B], "no such part"),
        ("gamma(x) > 1", FAR, ["stirling", 0, 0, "x", B], "new names"),
        ("floor(x) < x", FAR, ["floor", 0, "t", B], "does not hold"),
        ("floor(x) >= x - 0.99", FAR, ["floor", 0, "t", B], "does not hold"),
        ("floor(x) >= x", FAR, ["floor", 0, "#0", B], "bound variables"),
        # peel and telescope
        ("sum(1/k, k, 1, n) >= 1.5", NATURAL, ["peel", 0, 2, B], "fewer terms"),
        ("sum(1/k, k, 1, n) >= 1.6", "n in integers [2, inf)", ["peel", 0, 2, B], "does not hold"),
        ("sum(2*k, k, 0, n) >= (n + 1)^2", NATURAL, ["telescope", 0, "k", "k^2", ">=", B, ZERO, B], "identical"),
        ("sum(2*k + 2, k, 0, n) <= (n + 1)^2", NATURAL, ["telescope", 0, "k", "k^2", ">=", B, B, B], "does not hold"),
        (
            "sum(2*k + 1, k, 5, n) <= (n + 1)^2 - 25",
            NATURAL,
            ["telescope", 0, "k", "k^2", "<=", B, ZERO, B],
            "does not hold",
        ),
        (
            "sum(2*k + 1, k, m + 2, n) <= (n + 1)^2 - (m + 2)^2",
            [NATURAL, "m in integers [1, n]"],
            ["telescope", 0, "k", "k^2", "<=", ["assume", ["1"], B, B], ZERO, B],
            "does not hold",
        ),
        ("sum(1/2^k, k, 1, inf) <= 0", [], ["telescope", 0, "k", "k", "<=", B, B, B], "shrink"),
        ("sum(1/2^k, k, 1, inf) >= 2", [], ["telescope", 0, "k", "1 - 2/2^k", ">=", B, ["simplify", B], B], "hold"),
        ("sum(1/k, k, 1, inf) >= 0", [], ["telescope", 0, "k", "0", ">=", B, B, B], "converge"),
        ("sum(k, k, 1, n) >= 2", NATURAL, ["telescope", 0, "k", "1/(k - 2)", ">=", B, B, B], "divisor"),
    ],
)
def test_what_is_no_proof(show, ranges, tree, cause):
    with pytest.raises(InputError, match=rf"^proof\.show\[0\].*({cause})"):
        replay_show(show, ranges, tree)
