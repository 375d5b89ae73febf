"""What a user of `prove` is told: of assumptions, of places, and of what to try."""

import re

import pytest

import verify
from verify.claims import checks
from verify.claims.model import Context
from verify.claims.runner import write_certificate
from verify.kernel.certificate import envelope
from verify.kernel.formula.replay import UNSATISFIED_NOTE

UNIT, SQUARE = "x in [0, 1]", ["x in [0, 1]", "y in [0, 1]"]


def find(show=None, ranges=(), **more):
    return verify.prove(show, ranges=ranges, **more).results[0].finding


def test_assumptions_that_cannot_hold_are_pointed_out():
    assert find("x <= 0.7", SQUARE, assume=["x - y >= 0.1", "x - y <= -0.1"]).notes == (UNSATISFIED_NOTE,)


@pytest.mark.parametrize(
    "assume", [["x - y >= 0.1"], ["x + y == 0.7"], ["x > 0", "log(x) < -3"], ["|x - 0.123| < 1e-6"]]
)
def test_assumptions_that_can_hold_get_a_point(assume):
    finding = find("x <= 1", SQUARE, assume=assume)
    assert (finding.verdict, finding.notes) == ("proved", ())
    assert "admissible" in finding.certificate["proof"]


@pytest.mark.parametrize(
    ("problem", "told", "not_told"),
    [
        ({"show": "x >= 0", "ranges": UNIT, "assume": "sqrt(-1 - x) >= 1/0"}, "An assumption could not", "open end"),
        ({"minimum": "x", "ranges": UNIT, "assume": "1/x >= 1"}, "An assumption .* at x = 0", "time"),
        ({"show": "sin(x - y)/(x - y) <= 1.1", "ranges": ["x in [1, 2]", "y in [0, x]"]}, "whole curve.*of y", "time"),
        ({"show": "sqrt(y - 10.5) >= 0", "ranges": ["x in [10, 11]", "y in [x, x + 1]"]}, r"y in \[10\b", "curve"),
        ({"minimum": "1/x", "ranges": "x in [-1, 1]"}, "at x = 0: a divisor", "time"),
        ({"maximum": "tan(x)", "ranges": "x in [0, 2]"}, r"at x in \[1.570796", "time"),
        ({"show": "1/x > 0", "ranges": UNIT}, "give x an open end", "time"),
        ({"show": "log(x - 0.5) < 1", "ranges": "x in (0, 1]"}, "Narrow the range", "open end"),
        ({"show": "sin(1)^2 + cos(1)^2 > 1"}, "may be equal", "range"),
        ({"show": "log(0) < 1"}, "logarithm", "range"),
        ({"value": "1/(1 - 1)"}, "divisor", "range"),
        ({"minimum": "y", "ranges": [UNIT, "y in [x, 1]"], "locate": True}, "Only fixed ranges", "location"),
    ],
)
@pytest.mark.slow
def test_advice(problem, told, not_told):
    finding = find(**problem)
    assert finding.verdict == "undecided"
    assert re.search(told, finding.notes[0]), finding.notes
    assert not_told not in finding.notes[0]


def test_the_open_end_that_is_advised_helps():
    assert find("sin(x - y)/(x - y) <= 1.1", ["x in [1, 2]", "y in [0, x)"]).verdict == "proved"


def test_a_location_stays_within_its_range():
    (claim,) = verify.prove(maximum="x", ranges=UNIT, locate=True).to_json()["claims"]
    assert claim["location"]["x"][1] == "1"


@pytest.mark.parametrize(
    ("show", "verdict"), [("pi > 3.14159265358979323846", "proved"), ("exp(2^(-40)) <= 1 + 2^(-40)", "refuted")]
)
def test_a_proof_that_only_just_holds_is_not_lost_in_the_replay(show, verdict):
    assert find(show).verdict == verdict


def test_a_rejected_proof_is_reported_without_its_place():
    wrong = envelope("formula", {"show": "1 > 2"}, {"show": ["bound"]})
    (note,) = checks.Certified("formula", dict, lambda context: wrong, "")(Context()).notes
    assert note.startswith("The kernel did not confirm what the search found: the bound does not hold")


def test_a_refuted_constant_shows_both_sides_to_where_they_differ():
    (note,) = find("1 - 1/e >= 0.6322").notes
    assert note == "The left side is in [0.632120558828, 0.632120558829], and the right side is 0.6322."
    assert "3.14159265358979323846264" in find("pi > 3.14159265358979323847").notes[0]


@pytest.mark.slow
def test_the_time_limit_covers_reading():
    finding = find("sum(1/sqrt(k), k, 2, 10000) < 198", seconds=0.01)
    assert (finding.verdict, finding.notes[0][:16]) == ("undecided", "The time ran out")


def test_check_has_a_time_limit(tmp_path):
    slow = {"show": "sum(sin(k)/k^3, k, 1, inf) > 0"}, {"show": [["effort", 40, 2048, 4096, 2000, "bound"]]}
    write_certificate(envelope("formula", *slow), tmp_path / "slow.json")
    (file,) = verify.check(tmp_path, seconds=0.05).files
    assert "past the limit of 0.05 seconds" in str(file.error)
