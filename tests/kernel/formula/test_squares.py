"""The rule `squares`. Each false certificate would pass if one side condition were left out."""

import pytest

from tests.kernel.support import replay_show
from verify.kernel.errors import InputError, Rejected

B = "bound"
PLANE = ["x in (-inf, inf)", "y in (-inf, inf)"]
QUADRANT = ["x in (0, inf)", "y in (0, inf)"]
DENIAL = ["1", [0], "1"]


def squares(*terms, lemmas=(), proofs=None):
    return ["squares", list(lemmas), list(terms), *(proofs or [B] * len(lemmas))]


@pytest.mark.parametrize(
    ("show", "ranges", "assume", "tree"),
    [
        ("2*x*y <= x^2 + y^2", PLANE, [], squares(DENIAL, ["1", [], "x - y"])),
        ("x^2 - 2*x + 2 > 0", PLANE, [], squares(DENIAL, ["1", [], "x - 1"], ["1", [], "1"])),
        ("x*y <= 1", PLANE, ["x^2 + y^2 == 2"], squares(DENIAL, ["1/2", [], "x - y"], ["1/2", [2], "1"])),
        ("x/y + y/x >= 2", QUADRANT, [], squares(["1", [0, 1], "1"], ["1", [], "x - y"], lemmas=[["x*y", ">"]])),
        ("2*sqrt(x) <= 1 + x", QUADRANT, [], squares(DENIAL, ["1", [], "sqrt(x) - 1"])),
        ("exp(x) + exp(-x) >= 2", PLANE, [], squares(DENIAL, ["1", [], "exp(x/2) - exp(-x/2)"])),
        ("2*sin(x)*cos(x) <= 1", PLANE, [], squares(DENIAL, ["1", [], "sin(x) - cos(x)"])),
        ("2*abs(x) <= 1 + x^2", PLANE, [], squares(DENIAL, ["1", [], "abs(x) - 1"])),
        ("2*min(x, y) <= x + y", PLANE, [], squares(DENIAL, ["1", [1], "1"], lemmas=[["abs(x - y)", ">="]])),
        (
            "1/x > 0",
            PLANE,
            ["x > 0"],
            squares(["1", [0, 1], "1"], ["1", [], "1"], lemmas=[["x", ">"]], proofs=[squares(DENIAL, ["1", [1], "1"])]),
        ),
    ],
)
def test_true_claims(show, ranges, assume, tree):
    assert replay_show(show, ranges, tree, assume=assume).verdict == "proved"


@pytest.mark.parametrize(
    ("show", "assume", "tree", "cause"),
    [
        # the weights
        ("x^2 <= 0", [], squares(DENIAL, ["-1", [], "x"]), "weight"),
        ("x >= 0", [], squares(["0", [0], "1"]), "weight"),
        # a term that is above 0
        ("x^2 > 0", [], squares(DENIAL, ["1", [], "x"]), "above 0"),
        ("x >= 0", [], squares(["1", [0], "0"]), "above 0"),
        ("x >= 1", ["x == 0"], squares(["1", [0, 1], "1"], ["1", [0, 2], "1"]), "above 0"),
        ("x >= 0", [], squares(), "above 0"),
        # the lemmas
        ("x >= 0", [], squares(DENIAL, ["1", [1], "1"], lemmas=[["x", ">="]]), "does not hold"),
        ("x^2 > 0", [], squares(DENIAL, ["1", [1], "1"], lemmas=[["x^2", ">"]]), "does not hold"),
        ("x >= 0", [], ["squares", [["x", ">="]], [DENIAL, ["1", [1], "1"]]], "missing"),
        ("x >= 0", [], squares(DENIAL, ["1", [1], "1"], lemmas=[["x", "=="]]), "expected > or >="),
        # the identity
        ("2.001*x*y <= x^2 + y^2", [], squares(DENIAL, ["1", [], "x - y"]), "add up"),
        ("x >= sqrt(x^2)", [], squares(DENIAL, ["1", [], "0"]), "add up"),
        ("x > abs(x) - 1", [], squares(DENIAL, ["1", [], "1"]), "add up"),
        ("sin(x)^2 + cos(y)^2 > 0", [], squares(DENIAL, ["1", [], "1"]), "add up"),
        ("min(x, y) > x - 1", [], squares(DENIAL, ["1", [], "1"]), "add up"),
        # all is defined: a root, the claim, a part that the claim's normal form has lost, an assumption
        ("x >= 0", [], squares(DENIAL, ["1", [], "sqrt(x)"]), "root"),
        ("1/x^2 >= 0", [], squares(DENIAL, ["1", [], "1/x"]), "divisor"),
        ("x/x > 0", [], squares(DENIAL, ["1", [], "1"]), "divisor"),
        ("log(x)^2 >= 0", [], squares(DENIAL, ["1", [], "log(x)"]), "logarithm"),
        ("asin(x)^2 >= 0", [], squares(DENIAL, ["1", [], "asin(x)"]), "asin|arcsine"),
        ("exp(log(x)) - x + 1 > 0", [], squares(DENIAL, ["1", [], "1"]), "logarithm"),
        # a lemma that is not strict makes no divisor and no logarithm defined
        ("x^2/x^2 > 0", [], squares(DENIAL, ["1", [], "1"], lemmas=[["x^2", ">="]]), "divisor"),
        ("log(x^2)^2 >= 0", [], squares(DENIAL, ["1", [], "log(x^2)"], lemmas=[["x^2", ">="]]), "logarithm"),
        ("(x^2)^(-1/2) - (x^2)^(-1/2) > -1", [], squares(DENIAL, ["1", [], "1"], lemmas=[["x^2", ">="]]), "zero"),
        # limits on size
        ("(x + y)^400 >= 0", [], squares(DENIAL, ["1", [], "(x + y)^200"]), "degree"),
        ("(x + 10^900)^100 >= 0", [], squares(DENIAL, ["1", [], "(x + 10^900)^50"]), "bits"),
        ("x >= 0", [], squares(*[DENIAL] * 5001), "limit"),
    ],
)
def test_false_certificates(show, assume, tree, cause):
    with pytest.raises(Rejected, match=cause):
        replay_show(show, PLANE, tree, assume=assume)


def test_a_fact_must_exist():
    with pytest.raises(InputError, match="from 0 to 0"):
        replay_show("x >= 0", PLANE, squares(DENIAL, ["1", [1], "1"]))
