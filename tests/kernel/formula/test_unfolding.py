"""The rules for infima and roots. Each false certificate would pass if one side condition were left out."""

import pytest

from verify.kernel.certificate import envelope, replay
from verify.kernel.errors import Rejected

B = "bound"
FINE = ["effort", 4, 64, 8, 20, B]
AT_HALF = ["split", "s", "1/2", ["falling", "s", B, B], ["rising", "s", B, B]]


def replayed(show, ranges, tree):
    proof = {"show": [tree]}
    return replay(envelope("formula", {"show": show, "for": ranges}, proof))


@pytest.mark.parametrize(
    ("show", "ranges", "tree"),
    [
        ("minimum(t^2 - t, t, 0, 1) >= -1/4", [], ["every", 0, "s", B, AT_HALF]),
        ("minimum(t^2 - t, t, 0, 1) <= -1/4", [], ["some", 0, "1/2", B, B, B, B]),
        ("x*minimum(t, t, 1, 2) > 0", ["x in (0, 1]"], ["every", 0, "s", B, B]),
        ("maximum(t, t, 0, x) >= x", ["x in [0, 1]"], ["some", 0, "x", B, B, B, B]),
        ("minimum(exp(-t), t, 0, inf) >= 0", [], ["every", 0, "s", B, B]),
        ("root(t^2 - 4, t, 0, 3) >= 2", [], ["crossing", 0, B, B, B]),
        ("3*root(4 - t^2, t, 0, 3) <= 6", [], ["crossing", 0, B, B, B]),
        ("root(t^3 + t - x, t, -1, 2) <= x", ["x in [0, 1]"], ["crossing", 0, B, B, B]),
    ],
)
def test_true_claims(show, ranges, tree):
    assert replayed(show, ranges, tree).verdict == "proved"


@pytest.mark.parametrize(
    ("show", "ranges", "tree", "cause"),
    [
        # every: an infimum that is not attained
        ("minimum(t, t, 0, 1) > 0", [], ["every", 0, "s", B, B], "does not hold"),
        ("minimum(t^2/t, t, 0, 1) > 0", [], ["every", 0, "s", B, B], "divisor"),
        ("minimum(exp(-t), t, 0, inf) > 0", [], ["every", 0, "s", B, B], "divisor"),
        ("minimum(piecewise(t > 0, t, 1), t, 0, 1) > 0", [], ["every", 0, "s", B, B], "not be attained"),
        # every: a jump at a limit; an infimum that is not defined; a name in use
        ("minimum(ceil(t), t, 0, 1) >= 1", [], ["every", 0, "s", B, B], "does not hold"),
        ("maximum(floor(t), t, 0, 1) <= 0", [], ["every", 0, "s", B, B], "does not hold"),
        ("minimum(t, t, 1, 0) >= 0", [], ["every", 0, "s", B, B], "lower limit"),
        ("x*minimum(log(t), t, 0, 1) >= 0", ["x in [0, 0]"], ["every", 0, "s", B, B], "infinite"),
        ("minimum(t, t, 0, 1) >= x", ["x in [0, 1]"], ["every", 0, "x", B, B], "new names"),
        ("minimum(ceil(t), t, 0, 1) >= 1", [], ["every", 0, "", B, ["limit", "0", B]], "empty"),
        ("minimum(t, t, 0, 1)^2 >= 1", [], ["every", 0, "s", B, B], "no such part"),
        # some: the factor's sign; a point past a limit; a point where the body has no value
        ("minimum(t, t, 0, 1) >= 1", [], ["some", 0, "1", B, B, B, B], "does not hold"),
        ("minimum(t, t, 0, 1) <= -1", [], ["some", 0, "-1", B, B, B, B], "does not hold"),
        ("maximum(t, t, 0, 1) >= 2", [], ["some", 0, "2", B, B, B, B], "does not hold"),
        ("minimum(t, t, 0, 1) < 0", [], ["some", 0, "0", B, B, B, B], "does not hold"),
        ("minimum(t^2/t, t, 0, 1) <= 0", [], ["some", 0, "0", B, B, B, B], "divisor"),
        ("minimum(ceil(1/(1 + t)), t, 0, inf) <= 0", [], ["some", 0, "0", B, B, B, B], "divisor"),
        # crossing: the direction; strictness; a point past a limit; several roots; a factor that is no number
        ("root(t^2 - 4, t, 0, 3) >= 5/2", [], ["crossing", 0, B, B, B], "does not hold"),
        ("root(4 - t^2, t, 0, 3) >= 5/2", [], ["crossing", 0, B, B, B], "does not hold"),
        ("root(4 - t^2, t, 0, 3) <= 1", [], ["crossing", 0, B, B, B], "does not hold"),
        ("root(t^2 - 4, t, 0, 3) > 2", [], ["crossing", 0, B, B, B], "does not hold"),
        ("root(t^2 - 4, t, 0, 3) <= -3", [], ["crossing", 0, B, B, B], "does not hold"),
        ("root(t^2 - 4, t, -3, 0) >= 3", [], ["crossing", 0, B, B, B], "does not hold"),
        ("root(t^3 - t, t, -2, 2) >= 1", [], ["crossing", 0, B, B, B], "only one"),
        ("x*root(t - 1, t, 0, 2) >= 1", ["x in [0, 1]"], ["crossing", 0, B, B, B], "not a number"),
        # A jump at an end that is left out spoils the value on that face.
        ("x + 5*floor(x) >= 1", ["x in [0, 1)"], ["falling", "x", B, B], "jump"),
        ("x - 1 + piecewise(x > 0, 0, 5) >= 0", ["x in (0, 1]"], ["rising", "x", B, B], "jump"),
        ("1 - x + 2*floor(x) >= 1", ["x in [0, 1]"], ["falling", "x", B, B], "jump"),
        ("x >= min(5, piecewise(x > 0, 10, 0))", ["x in [0, 1]"], ["rising", "x", B, B], "kink"),
        ("x >= min(5, 10*ceil(x))", ["x in (0, 1]"], ["rising", "x", B, B], "kink"),
        ("piecewise(x == 1/3, -1, 1) >= 0", ["x in [0, 1]"], FINE, "does not hold"),
        ("floor(x) - ceil(x) < 0", ["x in [1/2, 3/2]"], FINE, "does not hold"),
    ],
)
def test_false_certificates(show, ranges, tree, cause):
    with pytest.raises(Rejected, match=cause):
        replayed(show, ranges, tree)
