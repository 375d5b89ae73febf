"""Enclosures of least and greatest values, and whether those are said to be attained."""

from fractions import Fraction

import pytest

from tests.kernel.support import interval, replay_formula
from verify.kernel.certificate import envelope, replay
from verify.kernel.errors import Rejected

B = "bound"
UNIT = "x in [0, 1]"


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


def test_a_least_value_may_not_be_attained_if_the_end_of_a_range_jumps():
    # No y is left at x = 0.
    statement = {"for": [UNIT, "y in [0, 2*ceil(x) - 1]"], "minimum": "x", "enclosure": ["0", "1"]}
    proof = {"point": {"x": "1", "y": "0"}, "attained": [B] * 5, "bounded": [B]}
    assert replay_formula(statement, proof).statement.startswith("the infimum")
