"""What a conclusion says of assumptions, limits and places, in each version of the format."""

import pytest

from tests.kernel.support import replay_formula, replay_show
from verify.kernel.errors import Rejected
from verify.kernel.formula.replay import CURVE_NOTE, EMPTY_NOTE, LIMIT_NOTE, UNDEFINED_NOTE, UNSATISFIED_NOTE

B = "bound"
UNIT = "x in [0, 1]"
LIMIT = ["limit", "0", B]


def assuming(*assume, **proof):
    return replay_formula({"show": "x >= 0", "for": [UNIT], "assume": list(assume)}, {"show": [B], **proof})


def test_a_point_shows_that_the_assumptions_can_hold():
    assert assuming("x >= 0.5").notes == (UNSATISFIED_NOTE,)
    assert assuming("x >= 0.5", point={"x": "1"}).notes == (UNSATISFIED_NOTE,)
    assert assuming("x >= 0.5", point={"x": "1"}, admissible=[B] * 3).notes == ()


@pytest.mark.parametrize("x", ["0.25", "2"])
def test_that_point_must_be_admissible(x):
    with pytest.raises(Rejected, match="admissible"):
        assuming("x >= 0.5", point={"x": x}, admissible=[B] * 3)


@pytest.mark.parametrize(
    ("inner", "notes"), [("y in [0, x]", ()), ("y in (x, x)", (EMPTY_NOTE,)), ("y in integers (x, 1)", None)]
)
def test_a_moving_range_may_be_empty(inner, notes):
    if notes is None:
        with pytest.raises(Rejected, match="holds no whole number"):
            replay_show("1 > 0", [UNIT, inner], B)
    else:
        assert replay_show("1 > 0", [UNIT, inner], B).notes == notes


@pytest.mark.parametrize("proof", [{}, {"defined": []}, {"defined": [B]}, {"defined": [["limit", "0", B]]}])
@pytest.mark.parametrize("assumption", ["sqrt(-1 - x) >= 1/0", "1/x >= 1", "x/x >= 1"])
def test_assumptions_must_be_defined(assumption, proof):
    with pytest.raises(Rejected, match="defined"):
        assuming(assumption, **proof)


def test_an_assumption_may_lean_on_an_earlier_one_but_not_on_itself():
    guarded = ["end", "x", "low", ["excluded", 0, B], B]
    assert assuming("x > 0", "log(x) < 0", defined=[guarded]).verdict == "proved"
    with pytest.raises(ValueError, match="defined"):
        assuming("x + 0*log(x) > 0", defined=[guarded])


def test_an_assumption_may_lean_on_a_later_one_only_if_that_is_always_defined():
    def guarded(index):
        return ["end", "x", "low", ["excluded", index, B], B]

    assert assuming("log(x) < 0", "x > 0", defined=[guarded(0)]).verdict == "proved"
    with pytest.raises(ValueError, match="defined"):
        assuming("log(x) < 0", "sqrt(x) > 0", defined=[guarded(0), B])


def least(formula, ranges, version, assume=(), **proof):
    statement = {"minimum": formula, "for": ranges, "enclosure": ["0", "0.1"]} | ({"assume": assume} if assume else {})
    proof |= {"point": {"x": "0.1"}, "attained": [B] * (3 + len(assume)), "bounded": [B]}
    return replay_formula(statement, proof, version)


def test_a_least_value_is_a_minimum_only_if_it_must_be_attained():
    assert least("x", [UNIT], 1, ["1/(x + 1) >= 0"]).statement.startswith("the minimum")
    old = least("x", [UNIT], 1, ["1/x >= 1"])
    assert old.statement.startswith("the infimum")
    assert old.notes == (UNDEFINED_NOTE, "The minimum was not shown to be attained, so read it as the infimum.")
    assert least("piecewise(x > 0, x, 1)", [UNIT], 2).statement.startswith("the infimum")
    assert least("x", [UNIT], 2, ["ceil(x) >= 1"]).statement.startswith("the infimum")


@pytest.mark.parametrize(
    ("quantity", "formula", "enclosure", "word"),
    [("minimum", "x*x/x", ["0", "0.1"], "infimum"), ("maximum", "-x*x/x", ["-0.1", "0"], "supremum")],
)
@pytest.mark.parametrize("tree", [LIMIT, ["split", "x", "1/2", LIMIT, B], ["limit", "0", ["rising", "x", B, B]]])
def test_a_limit_at_an_excused_point_is_not_attained(quantity, formula, enclosure, word, tree):
    statement = {quantity: formula, "for": [UNIT], "enclosure": enclosure}
    proof = {"point": {"x": "0.1"}, "attained": [B] * 3, "bounded": [tree]}
    assert replay_formula(statement, proof).statement.startswith(f"the {word}")


def test_an_excused_point_away_from_the_least_value_leaves_it_a_minimum():
    statement = {"minimum": "x/x - x", "for": [UNIT], "enclosure": ["0", "0.1"]}
    proof = {"point": {"x": "1"}, "attained": [B] * 3}
    cut = replay_formula(statement, proof | {"bounded": [["split", "x", "1/2", LIMIT, B]]})
    located = replay_formula(
        statement | {"location": {"x": ["1/2", None]}}, proof | {"bounded": [["limit", "0.1", B], B]}
    )
    assert cut.statement.startswith("the minimum")
    assert located.statement.startswith("the minimum")


def test_a_limit_along_a_curve_is_refused_or_for_version_1_disclosed():
    ranges, tree = ["x in [1, 2]", "y in [0, x]"], ["limit", "0.1", B]
    assert replay_show("(x - y)/(x - y) > 0", ranges, tree, version=1).notes == (CURVE_NOTE,)
    for version in (1, 2):
        assert replay_show("y/y > 0", ranges, tree, version=version).notes == (LIMIT_NOTE,)
    with pytest.raises(Rejected, match="divisor"):
        replay_show("(x - y)/(x - y) > 0", ranges, tree)


def test_a_place_is_given_in_the_variables_of_the_statement():
    with pytest.raises(Rejected, match=r"on x in \[10, 11\], y in \[10, 12\]"):
        replay_show("y >= 11", ["x in [10, 11]", "y in [x, 12]"], B)


def test_a_location_ends_where_its_range_does():
    statement = {"maximum": "x", "for": [UNIT], "enclosure": ["0.9", "1"], "location": {"x": ["0.8", None]}}
    conclusion = replay_formula(statement, {"point": {"x": "1"}, "attained": [B] * 3, "bounded": [B, B]})
    assert "not attained outside x in [0.8, 1]" in conclusion.statement


@pytest.mark.parametrize("location", [["2", None], [None, "0"]])
def test_a_location_of_whole_numbers_must_hold_the_extremum(location):
    statement = {"minimum": "|n - 1|", "for": ["n in integers [0, 3]"], "enclosure": ["0", "0"]}
    proof = {"point": {"n": "1"}, "attained": [B] * 3, "bounded": [B, B]}
    assert replay_formula(statement | {"location": {"n": [None, "1"]}}, proof).verdict == "proved"
    with pytest.raises(Rejected, match="does not hold"):
        replay_formula(statement | {"location": {"n": location}}, proof)


def test_a_witness_for_a_whole_variable_is_whole():
    statement = {"show": "n^2 >= n", "for": ["n in integers [0, 1]"]}
    with pytest.raises(Rejected, match=r"witness\.n: expected a whole number"):
        replay_formula(statement, {"witness": {"n": "1/2"}, "part": 0, "fails": [B] * 3})


def test_a_witness_is_put_in_as_constants():
    def refuting(show, x, y):
        statement = {"show": show, "for": ["x in [-1, 1]", "y in [-1, 1]"]}
        return replay_formula(statement, {"witness": {"x": x, "y": y}, "part": 0, "fails": [B] * 5})

    assert refuting("x^y < 1", "0", "0").verdict == "refuted"
    with pytest.raises(Rejected, match="does not hold"):
        refuting("x^y >= 1", "0", "0")
    for x, y in (("0", "-1"), ("-1", "1/2")):
        with pytest.raises(Rejected, match="may be"):
            refuting("0*x^y > 0", x, y)


def test_a_moving_end_of_whole_numbers_is_an_assumption():
    ranges = ["n in integers [0, 5]", "k in integers [0, n]"]
    assert replay_show("k <= n", ranges, ["assume", ["1"], B, B]).verdict == "proved"
    with pytest.raises(Rejected, match="does not hold"):
        replay_show("k < n", ranges, ["assume", ["1"], B, B])
