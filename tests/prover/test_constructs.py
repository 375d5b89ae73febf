"""Claims with special functions, jumps, extrema and roots, from text to verdict."""

import pytest

import verify


def verdict(show, ranges):
    return verify.prove(show, ranges=ranges, seconds=60).results[0].finding.verdict


@pytest.mark.parametrize(
    ("show", "ranges"),
    [
        ("asin(x) >= x", "x in [0, 1]"),
        ("tanh(x) <= x", "x in [0, inf)"),
        ("erf(x) <= 2*x/sqrt(pi)", "x in [0, inf)"),
        ("lambertw(x)*exp(lambertw(x)) == x", "x in [0, 2]"),
        ("cbrt(x) <= (x + 2)/3", "x in [-8, 27]"),
        ("gamma(x) >= 0.8856", "x in (0, inf)"),
        ("x - 1 < floor(x) <= x", "x in [0, 3]"),
        ("piecewise(x > 0, x*log(x), 0) >= -1/e", "x in [0, 1]"),
        ("minimum(t/sin(t), t, 0, pi) > 0.999", ()),
        ("minimum(t^2 - p*t, t, 0, 1) == -p^2/4", "p in [0, 2]"),
        ("minimum(exp(t^2/2 - a*t), t, 0, inf) <= exp(-a^2/2)", "a in [0, 5]"),
        ("0.827 < minimum(x^2 + exp(x), x, -inf, inf) < 0.828", ()),
        ("abs(maximum(minimum(t^2 + p*t + p, t, -2, 2), p, 0, 3) - 1) < 1e-3", ()),
        ("root(x^2 - 2, x, 0, 3) == sqrt(2)", ()),
        ("root(x^3 + x - p, x, -1, 2) <= p", "p in [0, 2]"),
        ("abs(integral(root(x^3 + x - p, x, -1, 2), p, 0, 2) - 5/4) < 1e-6", ()),
        ("0.62 < root(root(x^3 + x - p, x, -1, 2) - 1/2, p, 0, 2) < 0.63", ()),
        ("1.2 < root(integral(1/(b - y*log(y)), y, 0, 1) - 2/3, b, 1, 2) < 1.3", ()),
    ],
)
@pytest.mark.slow
def test_proved(show, ranges):
    assert verdict(show, ranges) == "proved"


@pytest.mark.parametrize(
    ("show", "ranges"),
    [
        ("gamma(x) >= 0.8857", "x in [1, 2]"),
        ("floor(x) < x", "x in [1/2, 3/2]"),
        ("piecewise(x < 1/3, 1, x > 1/3, 1, 0) > 0", "x in [0, 1]"),
        ("maximum(floor(t), t, 0, x) < 1", "x in [0, 3]"),
        ("root(x^2 - p, x, 0, 3) < 1.99", "p in [1, 4]"),
    ],
)
def test_refuted(show, ranges):
    assert verdict(show, ranges) == "refuted"


@pytest.mark.parametrize("show", ["root(x^3 - x, x, -2, 2) < 5", "minimum(log(t), t, 0, 1) < 5", "gamma(-1) < 5"])
def test_what_has_no_value_is_undecided(show):
    assert verdict(show, ()) == "undecided"


def test_a_root_needs_finite_limits():
    with pytest.raises(verify.InputError, match="finite limits"):
        verdict("root(x - 1, x, 0, inf) > 0", ())


def test_a_name_of_the_user_wins():
    defined = ["log10(u) = u + 1", "root = 2", "floor(x) = -x"]
    assert verify.prove("log10(gamma) + floor(root) == gamma - 1", ranges="gamma in [0, 1]", define=defined)
