"""Each rule with a small proof that it accepts, and with the false statements that its side conditions keep out."""

from fractions import Fraction

import pytest

from tests.kernel.support import exact, expression, goal, holds, precise, replay_show
from verify.kernel.certificate import envelope, replay
from verify.kernel.errors import InputError, Rejected
from verify.kernel.formula.boxes import split
from verify.kernel.formula.replay import LIMIT_NOTE, MAX_PROOF_DEPTH, UNSATISFIED_NOTE, VACUOUS_NOTE

B = "bound"
UNIT = "x in [0, 1]"
SQUARE = [UNIT, "y in [0, 1]"]
RISING, FALLING = ["rising", "x", B, B], ["falling", "x", B, B]


@pytest.mark.parametrize(
    ("show", "ranges", "tree"),
    [
        ("x >= 0", UNIT, B),
        ("x > 0", "x in (0, 1]", B),
        ("x > 1", "x in [2, 2]", B),
        ("y <= 1", [UNIT, "y in [0, x]"], B),
        ("y >= x", [UNIT, "y in [x, inf)"], B),
        ("y < x", [UNIT, "y in (-inf, x)"], B),
        ("sin(log(x))^2/x >= 0", "x in (0, 1]", B),
        ("x - x^2 > -0.6", UNIT, ["split", "x", "1/2", B, B]),
        ("x - x^2 > -0.01", UNIT, ["effort", 2, 64, 1, 0, B]),
        ("exp(x) >= 1 + x", UNIT, RISING),
        ("exp(x) > 1 + x/2", "x in (0, 1]", RISING),
        ("exp(x) >= 1 + x", "x in (-inf, 0]", FALLING),
        ("sin(x)/x > 0.5", UNIT, ["limit", "0.01", B]),
        ("x^2 - x > 0", "x in [1.1, inf)", ["times", "1/x", B, B]),
        ("3*exp(x^2) > 2*exp(-x^2)", "x in (-inf, inf)", ["logs", B]),
        ("exp(x) >= 1", UNIT, ["logs", B]),
        ("x^2 >= 0", "x in (-inf, inf)", ["split", "x", "0", ["split", "x", "-1", B, B], ["split", "x", "1", B, B]]),
        ("1/x > 0", "x in [1, inf)", ["rewrite", "t", {"t": "1/x"}, B]),
        ("x^2 - 2*x*y + y^2 >= 0", SQUARE, ["rewrite", "z^2", {"z": "x - y"}, B]),
    ],
)
def test_proofs(show, ranges, tree):
    assert replay_show(show, ranges, tree).verdict == "proved"


@pytest.mark.parametrize(
    ("show", "ranges", "tree"),
    [
        ("x > 0", UNIT, B),
        ("x > 0", "x in [0, 1)", B),
        ("x < 0", "x in (-1, 0]", B),
        ("x >= 1e-30", UNIT, B),
        ("x <= 1 - 1e-30", UNIT, B),
        ("x < 3.14159265358979323846264338", "x in [0, pi]", B),
        ("x > 3.14159265358979323846264339", "x in [pi, 4]", B),
        ("y <= 1/2", [UNIT, "y in [0, x]"], B),
        ("y >= 1/2", [UNIT, "y in [x, 1]"], B),
        ("y <= 1", [UNIT, "y in [x, 1 + x]"], B),
        ("y > x", [UNIT, "y in [x, inf)"], B),
        ("y >= x", [UNIT, "y in (-inf, x]"], B),
        ("y <= x", [UNIT, "y in [x, inf)"], B),
        ("y <= 5", [UNIT, "y in [x, inf)"], B),
        ("y <= 0", [UNIT, "y in (-inf, x]"], B),
        ("y >= 0", ["x in [-1, 1]", "y in [0, sqrt(x)^2*0 + 1]"], B),
        ("sqrt(x) >= 0", "x in [-1, 1]", B),
        ("0*log(x) >= 0", "x in [-1, 1]", B),
        # split
        ("x > 0", "x in [-1, 1]", ["split", "x", "0.5", B, B]),
        ("x < 0.9", UNIT, ["split", "x", "0.5", B, B]),
        ("abs(x) > 0", "x in [-1, 1]", ["split", "x", "0", B, B]),
        ("x > 0", "x in [0, 1)", ["split", "x", "0.5", B, B]),
        ("x < 0", "x in (-1, 0]", ["split", "x", "-0.5", B, B]),
        ("x >= 0", UNIT, ["split", "x", "2", B, B]),
        ("x >= 0", UNIT, ["split", "x", "-1", B, B]),
        ("x >= 0", UNIT, ["split", "x", "0", B, B]),
        ("x >= 0", UNIT, ["split", "x", "1", B, B]),
        ("x >= 0", UNIT, ["split", "x", "0.5 + 0*log(0)", B, B]),
        ("x >= 0", UNIT, ["split", "x", "x", B, B]),
        ("x >= 0", UNIT, ["split", "y", "0.5", B, B]),
        ("x >= 0", UNIT, ["split", "x", "0.5", B]),
        ("x >= 0", UNIT, ["split", "x", "0.5"]),
        ("x >= 0", UNIT, ["split", "x"]),
        ("x >= 0", UNIT, ["split", "x", "0.5", B, B, B]),
        # monotonicity
        ("x >= 0.5", UNIT, RISING),
        ("x >= 0.5", UNIT, FALLING),
        ("x <= 0.5", UNIT, RISING),
        ("x <= 0.5", UNIT, FALLING),
        ("x > 0", UNIT, RISING),
        ("x > 0", "x in [0, 1)", RISING),
        ("x < 1", "x in (0, 1]", FALLING),
        ("x*y > 0", ["x in (0, 1]", "y in [0, 1]"], RISING),
        ("x >= 0", "x in (-inf, 1]", RISING),
        ("-1/x >= 0", "x in [-1, 1]", RISING),
        ("tan(x) >= 0", "x in [0, 2]", RISING),
        ("x + 0*log(0.5 - x) >= 0", UNIT, RISING),
        ("-x/x^2 >= 0", "x in (0, 1]", RISING),
        ("x*log(x) >= 0", "x in (0, 0.1]", RISING),
        ("abs(x) >= 1", "x in [-1, 1]", RISING),
        ("min(x, 1 - x) >= 0", "x in [0, 2]", RISING),
        # limit
        ("x > 0", UNIT, ["limit", "0", B]),
        ("x >= 0.5", UNIT, ["limit", "-1", B]),
        ("x >= 0.5", UNIT, ["limit", "0.1", B]),
        ("1/x > 0", UNIT, ["limit", "0.5", B]),
        ("sqrt(x)^2 + 2 > 0", "x in [-1, 1]", ["limit", "0.5", B]),
        ("1/x + 1 > 1/x", UNIT, ["limit", "0.5", B]),
        ("0 >= 1", [], ["rewrite", "-1", {"u": "0"}, ["limit", "0", ["times", "u", B, B]]]),
        ("0 >= 1", [], ["rewrite", "-1", {"u": "0"}, ["limit", "0", ["times", "1/u", B, B]]]),
        # times
        ("x < 0", "x in [1, 2]", ["times", "-1", B, B]),
        ("x <= 0", "x in [1, 2]", ["times", "0", B, B]),
        ("x > 0", UNIT, ["times", "1", B, B]),
        ("x > 0", UNIT, ["times", "1/x", B, B]),
        ("x > 0", UNIT, ["times", "x/x", B, B]),
        ("x/x > 0", UNIT, ["times", "1", B, B]),
        ("x >= 0", UNIT, ["times", "x/x", B, B]),
        # logs
        ("exp(x) > 1", UNIT, ["logs", B]),
        ("exp(x) <= 1", UNIT, ["logs", B]),
        ("exp(x) >= 2", UNIT, ["logs", B]),
        ("exp(x) >= 2*exp(-x)", UNIT, ["logs", B]),
        ("-exp(x) - 1 >= 0", "x in [-2, -1]", ["logs", B]),
        ("exp(x) >= 0.1 + exp(-x)", "x in [0, 0.01]", ["logs", B]),
        ("x^3 >= 1", "x in [-2, -1]", ["logs", B]),
        ("exp(x^2/x) >= 1", UNIT, ["logs", B]),
        # rewrite
        ("x < 1", "x in (0, 1]", ["rewrite", "1 - z", {"z": "x"}, ["falling", "z", B, B]]),
        ("x > 0", UNIT, ["rewrite", "z", {"z": "x"}, B]),
        ("x < 0", "x in [-1, 0]", ["rewrite", "-z", {"z": "x"}, B]),
        ("x >= 0.5", UNIT, ["rewrite", "x", {}, B]),
        ("x > 0", UNIT, ["rewrite", "x", {}, B]),
        ("x >= 0", "x in [-1, 1]", ["rewrite", "sqrt(x)^2", {}, B]),
        ("x >= 0", "x in [-1, 1]", ["rewrite", "z^2", {"z": "sqrt(x)"}, B]),
        ("x >= 0", "x in [-1, 1]", ["rewrite", "z", {"z": "x"}, B]),
        ("x + 1 >= 0", "x in [-2, 0]", ["rewrite", "x - 1", {"x": "x + 2"}, B]),
        ("x/x >= 0", UNIT, ["rewrite", "1", {}, B]),
        ("x >= 0", UNIT, ["rewrite", "x", {f"z{k}": "x" for k in range(24)}, B]),
        # not rules
        ("x >= 0", UNIT, []),
        ("x >= 0", UNIT, "trust me"),
        ("x >= 0", UNIT, ["trust me", B]),
        ("x >= 0", UNIT, None),
    ],
)
def test_what_is_no_proof(show, ranges, tree):
    with pytest.raises(Rejected, match=r"^proof\.show\[0\]"):
        replay_show(show, ranges, tree)


def test_boxes_hold_their_irrational_ends():
    whole = goal("x", "x in [1/pi, pi]")
    below, above = (part.region.box["x"].closure for part in split(whole, "x", expression("e")))
    assert all(holds(below, exact(end)) for end in (1 / precise.pi, precise.e))
    assert all(holds(above, exact(end)) for end in (precise.e, precise.pi))


def test_every_comparison_of_a_chain_needs_its_proof():
    assert replay_show("0 <= x <= 1", UNIT, B, B).verdict == "proved"
    for show, trees in (("0 <= x <= 1", [B]), ("0 <= x < 1", [B, B]), ("x == 0", [B, B]), ("x == 1", [B, B])):
        with pytest.raises(Rejected):
            replay_show(show, UNIT, *trees)


def test_assumptions():
    assert replay_show("x + y <= 1", SQUARE, ["assume", ["1"], B, B], assume=["y <= 1 - x"]).verdict == "proved"
    cut = ["split", "x", "0.4", ["excluded", 0, B], B]
    assert replay_show("x > 0.3", UNIT, cut, assume=["x >= 0.5"]).notes == (UNSATISFIED_NOTE,)
    assert replay_show("x > 5", UNIT, ["excluded", 0, B], assume=["x > 1"]).notes == (VACUOUS_NOTE,)


@pytest.mark.parametrize(
    ("show", "assume", "tree"),
    [
        ("x <= 0.5", ["x >= 0.5"], ["assume", ["-1"], B, B]),
        ("x > 0.5", ["x >= 0.5"], ["assume", ["1"], B, B]),
        ("x >= 0.6", ["x >= 0.5"], ["assume", ["1"], B, B]),
        ("x + 0*log(x - 2) >= 0.5", ["x >= 0.5"], ["assume", ["1"], B, B]),
        ("x >= 0.5", ["x + 0*log(x - 2) >= 0.5"], ["assume", ["1"], B, B]),
        ("x >= 0.5", ["x >= 0.5"], ["assume", [], B]),
        ("x > 5", ["x >= 1"], ["excluded", 0, B]),
        ("x > 5", ["x >= 0"], ["excluded", 0, B]),
        ("x > 5", ["x >= 0", "x > 2"], ["excluded", 0, B]),
        ("x > 5", ["sin(x)/x >= 2"], ["excluded", 0, ["limit", "0.5", B]]),
        ("x >= 0.5", ["x >= 0.5"], ["rising", "x", B, ["excluded", 0, B]]),
    ],
)
def test_what_does_not_follow_from_assumptions(show, assume, tree):
    with pytest.raises(InputError, match=r"^proof\.show\[0\]"):
        replay_show(show, UNIT, tree, assume=assume)


def test_a_limit_is_disclosed():
    assert replay_show("sin(x)/x > 0.5", UNIT, ["limit", "0.01", B]).notes == (LIMIT_NOTE,)
    assert replay_show("sin(x)/x > 0.5", "x in (0, 1]", B).notes == ()


@pytest.mark.parametrize(
    ("tree", "margin"),
    [(B, 1), (["split", "x", "0.5", B, B], 1), (RISING, 1), (["times", "100", B, B], 0), (["limit", "0.5", B], "1/2")],
)
def test_the_margin_is_a_lower_bound_on_the_slack(tree, margin):
    assert replay_show("5*x > -1", UNIT, tree).margin == Fraction(margin)


def test_the_slack_of_logarithms_is_no_margin():
    assert replay_show("exp(-x) > exp(-9)", "x in [4, 5]", ["logs", B]).margin == 0


def test_the_margin_of_a_chain_is_its_least():
    assert replay_show("-1 < x < 4", UNIT, B, B).margin == 1


@pytest.mark.parametrize(
    "more", [{"enclosure": ["5", "6"]}, {"location": {"x": ["0.1", "0.2"]}}, {"minimum": "x"}, {"remark": "and P = NP"}]
)
def test_no_part_of_a_statement_goes_unchecked(more):
    with pytest.raises(Rejected):
        replay_show("x >= 0", UNIT, B, **more)


@pytest.mark.parametrize(
    "proof",
    [
        {"show": [B], "remark": ""},
        {"witness": {}, "part": 0, "fails": [B], "show": [B]},
        {"witness": {}, "part": 1, "fails": [B]},
    ],
)
def test_a_proof_has_no_loose_parts(proof):
    with pytest.raises(InputError, match=r"unknown key|must be from"):
        replay(envelope("formula", {"show": "1 > 2" if "witness" in proof else "2 > 1"}, proof))


def test_a_statement_must_state_something():
    with pytest.raises(Rejected, match="expected show"):
        replay(envelope("formula", {}, {}))


def test_the_wording_has_every_part_of_the_statement():
    conclusion = replay_show("f(x) >= 0", UNIT, B, assume=["x >= 0.5"], define=["f(t) = t"])
    assert conclusion.statement == "f(x) >= 0, for x in [0, 1], with x >= 0.5, where f(t) = t"


@pytest.mark.parametrize(
    "effort", [(41, 64, 1, 0), (-1, 64, 1, 0), (0, 63, 1, 0), (0, 10**6, 1, 0), (0, 64, 10**6, 0), (0, 64, 1, 10**9)]
)
def test_effort_is_limited(effort):
    with pytest.raises(InputError, match="must be from"):
        replay_show("x >= 0", UNIT, ["effort", *effort, B])


def test_a_bad_number_names_its_place():
    with pytest.raises(InputError, match=r"proof.show\[0\]\[1\]: 'half' is not a number"):
        replay_show("x >= 0", UNIT, ["limit", "half", B])


@pytest.mark.parametrize(
    ("show", "tree"),
    [
        ("sum(k, k, 1, 300) > x", B),
        ("x >= 0", ["split", "x", "sum(1/900, k, 1, 300)", B, B]),
        ("x >= 0", ["times", "sum(1/900, k, 1, 2000)", B, B]),
        ("exp(x + y) - exp(x)*cos(y) >= -1e-9", ["effort", 20, 64, 1, 0, B]),
    ],
)
def test_reading_and_taylor_models_count_as_work(show, tree, monkeypatch):
    monkeypatch.setattr("verify.kernel.enclosure.box.MAX_STEPS", 5000)
    with pytest.raises(InputError, match="limit of 5,000 steps"):
        replay_show(show, SQUARE, tree)


def test_depth_is_limited():
    tree = B
    for _ in range(MAX_PROOF_DEPTH + 1):
        tree = ["effort", 0, 64, 1, 0, tree]
    with pytest.raises(InputError, match="limit of 250"):
        replay_show("x >= 0", UNIT, tree)
