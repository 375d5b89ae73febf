"""The rules that reduce a goal. Each false certificate would pass if one side condition were left out."""

import pytest

from tests.kernel.support import replay_show
from verify.kernel.errors import Rejected

B = "bound"
LINE = "(-inf, inf)"
BY_THE_CASE = ["squares", [], [["1", [0], "1"], ["2", [1], "1"]]]


def replayed(show, ranges, assume, tree):
    listed = [f"{name} in {side}" for name, side in zip("xyz", ranges, strict=False)]
    return replay_show(show, listed, tree, assume=assume)


@pytest.mark.parametrize(
    ("show", "ranges", "assume", "tree"),
    [
        ("abs(x) >= x", [LINE], [], ["cases", "x", B, BY_THE_CASE]),
        ("abs(x) >= x", [LINE], [], ["cases", "-x", BY_THE_CASE, B]),
        ("2*min(x, y) <= 2*y", [LINE, LINE], [], ["cases", "x - y", B, BY_THE_CASE]),
        ("x >= y", [LINE, LINE], ["x - y == 1"], ["solve", 0, "x", 1, "1", "y + 1", B]),
        ("x <= 2", ["[0, inf)", "[0, 4]"], ["x^2 == y"], ["solve", 0, "x", 2, "1", "y", B]),
        ("x <= -1", ["(-inf, 0]", "[1, 4]"], ["x^2 == y"], ["solve", 0, "x", 2, "1", "y", B]),
        ("x < 0", [LINE, "[-8, -1]"], ["x^3 == y"], ["solve", 0, "x", 3, "1", "y", B]),
        ("x <= 1", [LINE, "[1, 2]"], ["x*y == 1"], ["solve", 0, "x", 1, "y", "1/y", B]),
        ("atan(x) > 0", ["[1, 2]"], [], ["argument", 0, "1", B, B]),
        ("-log(x) >= 0", ["(0, 1]"], [], ["argument", 0, "1", B, B]),
        ("x > 0", ["[1, 2]"], [], ["widen", "x", B]),
        ("x <= 0", ["[-1, 0]"], [], ["widen", "x", B]),
        ("x*exp(y/x) >= x", ["(0, inf)", "[0, inf)"], [], ["scale", ["x", "y"], ["1"], B]),
        ("x^2 + x*y + y^2 >= 0", [LINE, LINE], [], ["convex", ["x", "y"], ["0", "0"], *[B] * 7]),
    ],
)
def test_true_claims(show, ranges, assume, tree):
    assert replayed(show, ranges, assume, tree).verdict == "proved"


@pytest.mark.parametrize(
    ("show", "ranges", "assume", "tree", "cause"),
    [
        # cases: each sign; the point between them; a gap with no value; a kink of another formula
        ("abs(x) <= x", [LINE], [], ["cases", "x", B, B], "does not hold"),
        ("abs(x) <= -x", [LINE], [], ["cases", "x", B, B], "does not hold"),
        ("min(x, y) >= y", [LINE, LINE], [], ["cases", "x - y", B, B], "does not hold"),
        ("min(x, y) >= x", [LINE, LINE], [], ["cases", "y - x", B, B], "does not hold"),
        ("2*abs(x) > 0", [LINE], [], ["cases", "x", BY_THE_CASE, BY_THE_CASE], "above 0"),
        ("x >= 0", [LINE], [], ["cases", "sqrt(x)", B, B], "root"),
        ("abs(y) >= 0*x + y^2", [LINE, LINE], [], ["cases", "x", B, B], "does not hold"),
        ("1/abs(x) >= 1/abs(x)", [LINE], [], ["cases", "x", B, B], "divisor"),
        # solve: an inequality; another form; a factor that may be 0; a value with the variable, or with no value
        ("x <= y", [LINE, LINE], ["x >= y"], ["solve", 0, "x", 1, "1", "y", B], "not an equality"),
        ("x <= y", [LINE, LINE], ["x == y + 1"], ["solve", 0, "x", 1, "1", "y", B], "this form"),
        ("x <= 0", [LINE, "[0, 1]"], ["x*y == 0"], ["solve", 0, "x", 1, "y", "0", B], "factor"),
        ("x <= 1", [LINE], ["x == x^2"], ["solve", 0, "x", 1, "1", "x^2", B], "free of it"),
        ("x >= 0", [LINE, LINE], ["x == y"], ["solve", 0, "x", 1, "1", "sqrt(y)^2", B], "root"),
        ("x >= 0", ["integers [-1, 1]"], ["x == 0"], ["solve", 0, "x", 1, "1", "0", B], "real"),
        # solve: the sign of a root
        ("x >= 0", [LINE, "[1, 4]"], ["x^2 == y"], ["solve", 0, "x", 2, "1", "y", B], "either sign"),
        ("x >= 0", [LINE, LINE], ["x^3 == y"], ["solve", 0, "x", 3, "1", "y", B], "either sign"),
        ("x >= 0", ["(-inf, 0]", "[1, 4]"], ["x^2 == y"], ["solve", 0, "x", 2, "1", "y", B], "does not hold"),
        ("x >= 0", [LINE, "[-8, -1]"], ["x^3 == y"], ["solve", 0, "x", 3, "1", "y", B], "does not hold"),
        # solve: a closed end stays closed; the claim's domain stays
        ("y < 0", ["[0, 1]", "[-1, 0]"], ["x == y"], ["solve", 0, "x", 1, "1", "y", ["excluded", 0, B]], "not hold"),
        ("x/x >= 1", [LINE, LINE], ["x == y"], ["solve", 0, "x", 1, "1", "y", B], "divisor"),
        # argument: the direction; the value at the level; strictness; a function that does not rise; no value
        ("atan(x) >= 0", ["[-2, -1]"], [], ["argument", 0, "0", B, B], "not hold"),
        ("-atan(x) >= 0", ["[1, 2]"], [], ["argument", 0, "0", B, B], "not hold"),
        ("atan(x) >= 0", ["[-1, 2]"], [], ["argument", 0, "-1", B, B], "not hold"),
        ("atan(x) > 0", ["[0, 2]"], [], ["argument", 0, "0", B, B], "not hold"),
        ("sin(x) >= 0", ["[0, 4]"], [], ["argument", 0, "0", B, B], "no rising"),
        ("atan(x) >= 0", ["[0, 4]"], [], ["argument", 1, "0", B, B], "no rising"),
        ("asin(x) >= 0", ["[0, 2]"], [], ["argument", 0, "0", B, B], "asin|arcsine"),
        ("-log(x) >= 0", ["[0, 1]"], [], ["argument", 0, "1", B, B], "logarithm"),
        ("atan(x/x) >= 0", ["[0, 1]"], [], ["argument", 0, "0", B, B], "divisor"),
        # widen: 0 and each sign stay in the range; whole numbers; no limit stands in for a value
        ("x > 0", ["[0, 1]"], [], ["widen", "x", B], "not hold"),
        ("x < 0", ["[-1, 0]"], [], ["widen", "x", B], "not hold"),
        ("x >= 0", ["[-1, 1]"], [], ["widen", "x", B], "not hold"),
        ("x <= 0", ["[-1, 1]"], [], ["widen", "x", B], "not hold"),
        ("x > 0", ["integers [1, 2]"], [], ["widen", "x", B], "real"),
        ("x/x >= 1", ["[0, 1]"], [], ["widen", "x", ["limit", "0", B]], "divisor"),
        # scale: the first variable's sign; an end off 0; whole numbers; a variable named twice, or none
        ("x > 0", ["[0, inf)"], [], ["scale", ["x"], ["1"], B], "above 0"),
        ("x > 0", [LINE], [], ["scale", ["x"], ["1"], B], "above 0"),
        ("y - x >= 0", ["(0, inf)", "[1, inf)"], [], ["scale", ["x", "y"], ["1"], B], "leave the box"),
        ("x - y >= 0", ["(0, inf)", "[0, 1]"], [], ["scale", ["x", "y"], ["1"], B], "leave the box"),
        ("x - y >= 0", ["(0, inf)", "integers [0, inf)"], [], ["scale", ["x", "y"], ["1"], B], "leave the box"),
        ("x >= y^2", ["(0, inf)", "(0, inf)"], [], ["scale", ["x", "x", "y"], ["2"], B], "distinct"),
        ("x >= 1", ["(0, inf)"], [], ["scale", [], ["0"], B], "distinct"),
        # scale: the claim, an assumption or the degree is not as it must be; a jump; no value
        ("x >= 1", ["(0, inf)"], [], ["scale", ["x"], ["1"], B], "homogeneous"),
        ("-x >= 0", ["(0, inf)"], ["x >= 2"], ["scale", ["x"], ["1", "1"], ["excluded", 0, B]], "homogeneous"),
        ("2*x >= 1", ["(0, inf)"], [], ["scale", ["x"], ["exp(x)"], B], "homogeneous"),
        ("piecewise(x < 2, 1, -1) >= 0", ["(0, inf)"], [], ["scale", ["x"], ["0"], B], "jump"),
        ("(x - 2)/(x - 2) >= 0", ["(0, inf)"], [], ["scale", ["x"], ["0"], B], "divisor"),
        # convex: a saddle; a first minor that is 0; a slope that is not 0; the value there; strictness
        ("x^2 + 3*x*y + y^2 >= 0", [LINE, LINE], [], ["convex", ["x", "y"], ["0", "0"], *[B] * 7], "not hold"),
        ("-y^2 >= 0", [LINE, LINE], [], ["convex", ["x", "y"], ["0", "0"], *[B] * 7], "not hold"),
        ("x^2 + x >= 0", [LINE], [], ["convex", ["x"], ["0"], *[B] * 4], "not hold"),
        ("x^2 - x >= 0", [LINE], [], ["convex", ["x"], ["0"], *[B] * 4], "not hold"),
        ("x^2 - 1 >= 0", [LINE], [], ["convex", ["x"], ["0"], *[B] * 4], "not hold"),
        ("x^2 > 0", [LINE], [], ["convex", ["x"], ["0"], *[B] * 4], "not hold"),
        # convex: a point off the box; one that moves with its own variables; a kink; no value
        ("x^3 - 3*x - 2 >= 0", ["[0, 1]"], [], ["convex", ["x"], ["-1"], *[B] * 6], "not hold"),
        ("x^2 + y^2 >= 0", [LINE, LINE], [], ["convex", ["x", "y"], ["y", "0"], *[B] * 7], "own variables"),
        ("x^2 - abs(x) >= 0", [LINE], [], ["convex", ["x"], ["0"], *[B] * 4], "kink"),
        ("x^2*(x - 1)/(x - 1) >= 0", [LINE], [], ["convex", ["x"], ["0"], *[B] * 4], "divisor"),
    ],
)
def test_false_certificates(show, ranges, assume, tree, cause):
    with pytest.raises(Rejected, match=cause):
        replayed(show, ranges, assume, tree)
