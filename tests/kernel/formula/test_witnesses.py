"""Counterexamples that the kernel accepts, and points that are none."""

import pytest

from verify.kernel.certificate import envelope, replay
from verify.kernel.errors import Rejected

B = "bound"
UNIT = "x in [0, 1]"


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
