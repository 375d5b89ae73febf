"""Each rule with a small proof that it accepts, and with the false statements that its side conditions keep out."""

from fractions import Fraction

import pytest

from tests.kernel.support import exact, expression, goal, holds, interval, precise, replay_formula, replay_show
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


def refute(show, ranges, witness, part=0, count=3, **more):
    proof = {"witness": witness, "part": part, "fails": [B] * count}
    return replay(envelope("formula", {"show": show, "for": ranges, **more}, proof))


def test_refutations():
    conclusion = refute("x > 0", [UNIT], {"x": "0"})
    assert (conclusion.verdict, conclusion.witness) == ("refuted", {"x": "0"})
    assert refute("0 <= x <= 0.5", [UNIT], {"x": "1"}, part=1).verdict == "refuted"
    assert refute("x < 9", ["x in [0, inf)"], {"x": "pi^2"}, count=2).verdict == "refuted"
    assert refute("y < 0.5", [UNIT, "y in [0, x]"], {"x": "0.5", "y": "0.5"}, count=5).verdict == "refuted"


@pytest.mark.parametrize(
    ("show", "ranges", "witness", "more"),
    [
        ("x >= 0", [UNIT], {"x": "0"}, {}),
        ("x >= 0", [UNIT], {"x": "-1"}, {}),
        ("x <= 1", [UNIT], {"x": "2"}, {}),
        ("x > 0", ["x in (0, 1]"], {"x": "0"}, {}),
        ("x < 1", ["x in [0, 1)"], {"x": "1"}, {}),
        ("x > 0", [UNIT], {"x": "0*log(0)"}, {}),
        ("x > 0", [UNIT], {}, {}),
        ("x > 0", [UNIT], {"x": "0", "y": "1"}, {}),
        ("x*log(x) > 1", [UNIT], {"x": "0"}, {}),
        ("0 <= x <= 0.5", [UNIT], {"x": "1"}, {"part": 0}),
        ("x > 0", [UNIT], {"x": "0"}, {"assume": ["x >= 0.5"], "count": 4}),
        ("x > 0", [UNIT], {"x": "0"}, {"assume": ["x >= 0.5"]}),
        ("y <= x", [UNIT, "y in [0, x]"], {"x": "0.5", "y": "0.75"}, {"count": 5}),
        ("y > 0", [UNIT, "y in [0, x/x]"], {"x": "0", "y": "0"}, {"count": 5}),
        ("x > 0", [UNIT], {"x": "0"}, {"minimum": "x", "enclosure": ["5", "6"]}),
    ],
)
def test_what_is_no_counterexample(show, ranges, witness, more):
    with pytest.raises(Rejected):
        refute(show, ranges, witness, **more)


def enclose(quantity, formula, ends, point, bounded=1, attained=3, **more):
    statement = {quantity: formula, "for": [UNIT], "enclosure": ends, **more}
    proof = {"point": {"x": point}, "attained": [B] * attained, "bounded": [B] * bounded}
    return replay_formula(statement, proof | ({"show": [B]} if "show" in more else {}))


def test_enclosures():
    assert enclose("minimum", "x + 1", ["1", "1.1"], "0.1").enclosure == interval(1, "1.1")
    assert enclose("maximum", "x + 1", ["1.9", "2"], "0.9").enclosure == interval("1.9", 2)
    located = enclose("minimum", "|x - 0.5|", ["0", "0.05"], "0.5", bounded=3, location={"x": ["0.4", "0.6"]})
    assert located.statement == (
        "the minimum of |x - 0.5| lies in [0, 0.05]; it is not attained outside x in [0.4, 0.6], for x in [0, 1]"
    )
    assert enclose("minimum", "x + 1", ["1", "1.1"], "0", show="x + 1 > 0.25").margin == Fraction(3, 4)
    assert enclose("maximum", "x + 1", ["1.9", "2"], "1", show="x + 1 < 2.25").margin == Fraction(1, 4)
    assert enclose("minimum", "x + 1", ["1", "1.1"], "0", show="x + 1 < 2.25").margin == Fraction(1, 4)


@pytest.mark.parametrize(
    ("quantity", "formula", "ends", "point", "more"),
    [
        ("minimum", "x", ["0.01", "0.1"], "0.1", {}),
        ("minimum", "x", ["-1", "-0.01"], "0", {}),
        ("minimum", "x", ["-1", "-0.01"], "-0.5", {}),
        ("minimum", "x", ["0", "-1"], "0", {}),
        ("minimum", "x", ["0", 1], "0", {}),
        ("maximum", "x", ["0.9", "0.99"], "0.9", {}),
        ("maximum", "x", ["1.01", "2"], "1", {}),
        ("maximum", "x", ["0", "0.1"], "0", {}),
        ("minimum", "x + 0*log(x - 0.5)", ["0", "1"], "1", {}),
        ("minimum", "x", ["0", "0.1"], "0", {"assume": ["x >= 0.5"], "attained": 4}),
        ("minimum", "x", ["0", "0.1"], "0", {"show": "x > 0"}),
        ("minimum", "x", ["0", "0.1"], "0", {"maximum": "x"}),
        ("value", "x", ["0", "0.1"], "0", {}),
        ("minimum", "x", ["0", "0.1"], "0", {"location": {"x": ["0.5", None]}, "bounded": 2}),
        ("minimum", "-x", ["-1", "-0.9"], "1", {"location": {"x": [None, "0.5"]}, "bounded": 2}),
        ("minimum", "0*x", ["0", "0"], "0", {"location": {"x": ["0.5", None]}, "bounded": 2}),
        ("minimum", "x", ["0.05", "0.1"], "0", {"location": {"x": [None, "0.5"]}, "bounded": 2}),
        ("minimum", "x", ["0", "0.1"], "0", {"location": {"y": [None, "0.5"]}, "bounded": 2}),
    ],
)
def test_what_is_no_enclosure(quantity, formula, ends, point, more):
    with pytest.raises(Rejected):
        enclose(quantity, formula, ends, point, **more)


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


@pytest.mark.parametrize(
    "more", [{"for": ["x in (0, 1]"]}, {"for": ["x in [0, inf)"]}, {"for": [UNIT], "assume": ["x > 0"]}]
)
def test_a_bound_that_need_not_be_attained_is_called_an_infimum(more):
    statement = {"minimum": "x", "enclosure": ["0", "0.1"], **more}
    proof = {"point": {"x": "0.1"}, "attained": [B] * (3 + ("assume" in more) - ("inf" in more["for"][0]))}
    assert replay(envelope("formula", statement, proof | {"bounded": [B]})).statement.startswith("the infimum of x")


def test_one_open_range_makes_it_an_infimum():
    statement = {"minimum": "x", "enclosure": ["0", "1"], "for": ["x in (0, 1]", "y in [0, 1]"]}
    proof = {"point": {"x": "1", "y": "1"}, "attained": [B] * 5, "bounded": [B]}
    assert "infimum" in replay(envelope("formula", statement, proof)).statement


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


@pytest.mark.slow
def test_an_unbounded_sine_factor_does_not_pass_the_ratio_test():
    with pytest.raises(Rejected, match="converge"):
        replay_show("exp(sum(2^(-k)/sin(1/factorial(k)), k, 1, inf)) > 0", [], ["effort", 0, 64, 1, 0, B])


def test_what_is_known_of_an_index_says_nothing_of_an_inner_variable_at_its_level():
    # The integral is 1, and would be 0 if |t| were taken for t, as |k| is for k.
    define = ["f(a) = 1000*sum(abs(2)/k^9 + abs(k)/k^9 + a/k^2, k, 1000, inf)"]
    value, tree = "f(integral(abs(t), t, -1, 1))", ["effort", 4, 64, 2, 20, B]
    assert replay_show(f"{value} >= 1", [], tree, define=define).verdict == "proved"
    with pytest.raises(Rejected, match="does not hold"):
        replay_show(f"{value} <= 1/2", [], tree, define=define)


def test_a_variable_that_is_taken_out_of_a_sum_in_a_branch_gets_its_value_too():
    show = "piecewise(y > 1/2, sum(x, k, 1, n), 0) >= 0"
    assert replay_show(show, [*SQUARE, "n in integers [1, 5]"], ["end", "x", "high", B, B]).verdict == "proved"


def test_a_least_value_may_not_be_attained_if_the_end_of_a_range_jumps():
    # No y is left at x = 0.
    statement = {"for": [UNIT, "y in [0, 2*ceil(x) - 1]"], "minimum": "x", "enclosure": ["0", "1"]}
    proof = {"point": {"x": "1", "y": "0"}, "attained": [B] * 5, "bounded": [B]}
    assert replay_formula(statement, proof).statement.startswith("the infimum")


def test_a_new_variable_inside_an_integral_to_infinity_counts_in_its_slope():
    # The left side is about −27, and rises with the remainder s of the floor.
    left = "floor(pi) - integral(10*floor(pi)*exp(-t), t, x, inf)"
    tree = ["effort", 6, 64, 32, 20, ["floor", 0, "s", ["falling", "s", B, B]]]
    with pytest.raises(Rejected):
        replay_show(f"{left} >= -25", "x in [0, 1/100]", tree)


@pytest.mark.slow
def test_a_sum_that_is_constant_only_at_whole_indices_has_no_slope_between_them():
    # Each term is 1, so the sum is n. Between whole k, the inner sum is mostly negative and the term 0.
    inner = "sum((floor(k + 1/(10^9*j)) - k + 1/10)*floor(min(1, j/33))/j^2, j, 1, inf)"
    define = [f"term(k) = min(1, max(0, 10000*{inner}))"]
    show, tree = "sum(piecewise(y > 0, term(k), term(k)), k, 1, n) <= 34.9", ["effort", 0, 64, 4, 24, B]
    with pytest.raises(Rejected, match="does not hold"):
        replay_show(show, ["y in [-1, 1]", "n in integers [34, 35]"], tree, define=define)


@pytest.mark.parametrize(("show", "margin"), [("x/(x^2 + y^2) >= 0", "0"), ("y^2/(x^2 + y^2) + x > 0", "1/2")])
def test_a_limit_along_one_edge_does_not_excuse_a_corner(show, margin):
    # Near the origin the first is unbounded, and the second keeps no margin. On the edge x = 0 both are constant.
    with pytest.raises(Rejected, match="divisor"):
        replay_show(show, SQUARE, ["end", "x", "low", ["limit", margin, B], B])


@pytest.mark.parametrize(("show", "margin"), [("x/y^2 >= 0", "0"), ("exp(-x/y^2) > 0", "1/2")])
def test_an_assumption_does_not_hide_a_corner_from_the_rest_of_the_box(show, margin):
    # Along y = x the first is unbounded, and the second keeps no margin. Of y = 0, only the origin is admissible.
    rest = ["end", "y", "low", ["excluded", 0, B], B]
    with pytest.raises(Rejected, match="divisor"):
        replay_show(show, SQUARE, ["end", "x", "low", ["limit", margin, B], rest], assume=["y >= x"])


def test_an_edge_keeps_the_excuse_that_the_rest_of_the_box_needs_too():
    tree = ["limit", "0", B]
    assert replay_show("(1 + x)*sin(y)/y >= 0", SQUARE, ["end", "x", "low", tree, tree]).verdict == "proved"
