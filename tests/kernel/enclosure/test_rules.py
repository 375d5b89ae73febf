"""Special functions, jumps, infima and roots: their bounds hold the true values, and their side conditions bite."""

from fractions import Fraction

import mpmath
import pytest

from tests.kernel.support import exact, expression, goal, holds, interval
from verify.kernel.enclosure.box import Effort, Side
from verify.kernel.enclosure.slopes import slopes
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import is_zero

mp = mpmath.mp.clone()
mp.dps = 50
SLACK = Fraction(1, 10**40)
EFFORTS = Effort(1, 64, 2, 4), Effort(3, 64, 8, 12), Effort(6, 64, 24, 30)


def real(x):
    return mp.mpf(x.numerator) / x.denominator


def at(model, share):
    """What a model in one variable allows at a share of the way along its range."""
    value = sum(c * (2 * share - 1) ** (key & 255) for key, c in model.terms.items())
    return Fraction(value - model.error, 2**model.bits), Fraction(value + model.error, 2**model.bits)


@pytest.mark.parametrize(
    ("formula", "truth", "low", "high", "error"),
    [
        ("asin(x) + 3*acos(x/2)", lambda x: mp.asin(x) + 3 * mp.acos(x / 2), "1/4", "1/2", 1e-5),
        ("asin(x)", mp.asin, "-1", "1", 2),
        ("sinh(x) + 2*cosh(x) + 4*tanh(x)", lambda x: mp.sinh(x) + 2 * mp.cosh(x) + 4 * mp.tanh(x), "0", "1/4", 1e-4),
        ("log2(x) - 2*log10(x)", lambda x: mp.log(x, 2) - 2 * mp.log10(x), "4", "5", 1e-6),
        ("cbrt(x)", lambda x: -mp.cbrt(-x), "-5", "-4", 1e-6),
        ("cbrt(x)", lambda x: mp.sign(x) * mp.cbrt(abs(x)), "-1", "3", 2),
        ("erf(x) + 3*erfc(2*x)", lambda x: mp.erf(x) + 3 * mp.erfc(2 * x), "1/2", "3/4", 1e-4),
        ("lambertw(x)", mp.lambertw, "2", "5/2", 1e-5),
        ("lambertw(x)", mp.lambertw, "-11/32", "0", 1),
        ("gamma(x) + factorial(x)", lambda x: mp.gamma(x) + mp.gamma(x + 1), "5/4", "3/2", 1e-5),
        ("binomial(7, x) + binomial(x, 3)", lambda x: mp.binomial(7, x) + mp.binomial(x, 3), "2", "9/4", 1e-4),
        ("polygamma(1, x)", lambda x: mp.psi(1, x), "3", "7/2", 1e-5),
        ("floor(8*x) + 2*ceil(4*x)", lambda x: mp.floor(8 * x) + 2 * mp.ceil(4 * x), "-1", "1", 2),
        ("floor(x)", mp.floor, "1/2", "1", 1),
        ("piecewise(x < 1/2, exp(x), 2 - x)", lambda x: mp.exp(x) if x < 0.5 else 2 - x, "1/4", "3/4", 1),
        ("piecewise(x > 1, log(x - 1/2), x)", lambda x: mp.log(x - 0.5) if x > 1 else x, "0", "2", 2),
        ("piecewise(x == 1, 5, x)", lambda x: 5 if x == 1 else x, "0", "1", 5),
        ("minimum(exp(t) - x*t, t, 0, 2)", lambda x: x - x * mp.log(x), "2", "17/8", 1e-6),
        ("minimum(t^2 - x*t, t, 0, 1)", lambda x: -(x**2) / 4 if x < 2 else 1 - x, "3/2", "5/2", 0.1),
        ("maximum(t*exp(-t), t, 0, x)", lambda x: x * mp.exp(-x), "1/4", "1/2", 1e-6),
        ("maximum(min(t, x - t), t, 0, 1)", lambda x: x / 2, "1/2", "5/8", 0.1),
        ("minimum(x*cos(t), t, 0, 7)", lambda x: -abs(x), "-1", "1", 2),
        ("minimum(piecewise(t == 1/2, x, 1), t, 0, 1)", lambda x: x, "0", "1/2", 1),
        ("minimum(floor(-t), t, 0, x)", lambda x: mp.floor(-x), "0", "2", 2),
        ("minimum(-floor(t), t, 0, 1) + x", lambda x: x - 1, "0", "1", 1),
        ("root(t*exp(t) - x, t, 0, 2)", mp.lambertw, "1", "9/8", 1e-6),
        ("root(x - t^2, t, 0, x)", mp.sqrt, "4", "17/4", 1e-6),
        ("root(t^3 - x, t, 1, 2)", mp.cbrt, "1", "8", 1),
        ("root(max(t, 2*t - 1) - x, t, 0, 3)", lambda x: min(x, (x + 1) / 2), "7/8", "9/8", 0.2),
        ("root(exp(t + abs(t - 1)/2) - x, t, 0, 3)", lambda x: min(z := 2 * mp.log(x) - 1, (z + 2) / 3), "5/2", "3", 1),
        ("root(minimum(s^2 + t*s, s, -2, -1/4) + x, t, 1, 2)", lambda x: 2 * mp.sqrt(x), "1/2", "5/8", 0.1),
        ("integral(floor(t), t, 0, x)", lambda x: x - 1, "1", "2", 1),
    ],
)
def test_enclosures_and_models_hold_the_values(formula, truth, low, high, error):
    low, high = Fraction(low), Fraction(high)
    for effort in EFFORTS:
        subject = goal(formula, f"x in [{low}, {high}]", effort=effort)
        try:
            values, model = subject.defined_values(), subject.region.model(subject.claim.expr)
        except Undefined:
            assert effort is EFFORTS[0]
            continue
        for share in (Fraction(k, 8) for k in range(9)):
            value = exact(mp.mpf(truth(real(low + (high - low) * share))))
            assert values.low - SLACK <= value <= values.high + SLACK, (effort, share)
            assert at(model, share)[0] - SLACK <= value <= at(model, share)[1] + SLACK, (effort, share)
    assert model.error <= error * 2**model.bits


@pytest.mark.parametrize(
    ("formula", "ranges", "low", "high"),
    [
        ("floor(x)", "x in [0, 1)", 0, 0),
        ("floor(x)", "x in [0, 1]", 0, 1),
        ("floor(x)", "x in [1 - 1e-9, 2 + 1e-9)", 0, 2),
        ("ceil(x)", "x in (0, 1]", 1, 1),
        ("floor(e*x)", "x in [1/e, 2/e)", 1, 1),
        ("floor(log10(1000)) + x", "x in [0, 1]", 3, 4),
        ("piecewise(x < 1, 2, 3)", "x in [0, 1)", 2, 2),
        ("piecewise(x < 1, 2, 3)", "x in [0, 1]", 2, 3),
        ("piecewise(x <= 1, 2, 3)", "x in [0, 1]", 2, 2),
        ("piecewise(x <= 1, 2, 3)", "x in [1, 2]", 2, 3),
    ],
)
def test_a_jump_counts_just_if_it_is_in_the_range(formula, ranges, low, high):
    assert goal(formula, ranges).defined_values().ends() == (low, high)


@pytest.mark.parametrize(
    ("formula", "ranges", "cause"),
    [
        ("asin(x)", "x in [0, 1 + 1e-30]", "outside"),
        ("0*acos(x)", "x in [-1 - 1e-30, 0]", "outside"),
        ("0*lambertw(x)", "x in [-1/e - 1e-30, 0]", "below -1/e"),
        ("0*gamma(x)", "x in [0, 1]", "zero or negative"),
        ("0*polygamma(0, x)", "x in [0, 1]", "zero or negative"),
        ("factorial(-1) + x", "x in [0, 1]", "zero or negative"),
        ("binomial(3, x)", "x in [0, 4]", "zero or negative"),
        ("log2(x)", "x in [0, 1]", "logarithm"),
        ("piecewise(x >= 0, log(x), 0)", "x in [-1, 1]", "logarithm"),
        ("piecewise(x > 0, 0, 0*log(-x))", "x in [-1, 1]", "logarithm"),
        ("piecewise(x < 1, 0, 0/(x - 1))", "x in [0, 1]", "divisor"),
        ("piecewise(x < 5, 0/x, 0)", "x in [0, 1]", "divisor"),
        ("piecewise(1/x > 0, 1, 1)", "x in [0, 1]", "divisor"),
        ("minimum(log(t), t, 0, 1)", "x in [0, 1]", "infinite"),
        ("0*maximum(x/t, t, 0, 1)", "x in [0, 1]", "infinite"),
        ("minimum(1/t^2, t, -1, 1)", "x in [0, 1]", "divisor"),
        ("minimum(t + 0*sqrt(t), t, -1e-9, 1)", "x in [0, 1]", "negative"),
        ("minimum(t, t, 1/2, x)", "x in [0, 1]", "lower limit"),
        ("root(t, t, 1, -1)", "x in [0, 1]", "lower limit"),
        ("root(t^2 + 1, t, -1, 1)", "x in [0, 1]", "change sign"),
        ("root(t - x, t, 0, 1)", "x in [0, 1 + 1e-9]", "change sign"),
        ("root(t - x, t, 0, 1)", "x in [-1e-9, 1]", "change sign"),
        ("root(t^2 - 1, t, -2, 2)", "x in [0, 1]", "change sign"),
        ("root(t^3 - t, t, -2, 2)", "x in [0, 1]", "only one"),
        ("root(t^3 - 1e-20*t, t, -2, 3)", "x in [0, 1]", "only one"),
        ("root(t*(t - 1)^2, t, -1, 2)", "x in [0, 1]", "only one"),
        ("root(t*(t - 1), t, 0, 1)", "x in [0, 1]", "only one"),
        ("root(x*t, t, -1, 2)", "x in [0, 1]", "only one"),
        ("root(min(t, 0), t, -1, 2)", "x in [0, 1]", "only one"),
        ("root(t - 2*abs(t - 1) + 2*abs(t + 1) - 6*min(abs(t), 1/8), t, -2, 2)", "x in [0, 1]", "only one"),
        ("root(maximum(s*t, s, 0, 1), t, -1, 1)", "x in [0, 1]", "only one"),
        ("root(exp(min(t, 0)) - 1, t, -1, 1)", "x in [0, 1]", "only one"),
        ("root(1/t, t, -1, 2)", "x in [0, 1]", "divisor"),
        ("root(t - 1 + 0/t, t, -1, 2)", "x in [0, 1]", "divisor"),
        ("root(floor(t) + t - 3/2, t, 0, 2)", "x in [0, 1]", "jump"),
        ("root(piecewise(t > 0, t + 1, t - 1), t, -1, 1)", "x in [0, 1]", "jump"),
        ("root(minimum(-t/(t + s), s, 0, 1) + 1/2, t, 0, 1)", "x in [0, 1]", "jump"),
    ],
)
def test_what_is_not_defined_has_no_value(formula, ranges, cause):
    with pytest.raises(Undefined, match=cause):
        goal(formula, ranges, effort=EFFORTS[1]).defined_values()


def test_a_domain_is_reached_to_its_very_end():
    assert holds(goal("lambertw(x)", "x in [-1/e, 0]").defined_values(), -1)
    assert holds(goal("asin(x*e)", "x in [-1/e, 1/e]").defined_values(), exact(mp.pi / 2))
    assert goal("piecewise(x > 0, x/x, 1)", "x in [-1, 1]").defined_values() == interval(1, nonzero=True)
    assert goal("maximum(x*t, t, 0, 1)", "x in [0, inf)").defined_values().low == 0


def test_an_infimum_may_be_zero_though_no_value_is():
    assert holds(goal("minimum(t, t, 0, 1)").defined_values(), 0)


@pytest.mark.parametrize(
    ("formula", "least", "most"),
    [
        ("min(x, 1 - 2*x)", -2, 1),
        ("abs(3*x - 1)", -3, 3),
        ("2*x + 3*min(x, 1/2)", 2, 5),
        ("x*abs(x - 1/2)", -0.5, 1.5),
        ("minimum(t*(x - 1/2), t, -1, 2)", -1, 2),
        ("maximum(t, t, 0, 3*x)", 3, 3),
    ],
)
def test_slopes_pass_kinks(formula, least, most):
    subject = goal(formula, "x in [0, 1]", effort=EFFORTS[1])
    values = slopes(subject.region, subject.claim.expr, "x")
    assert least - 3 <= values.low <= least
    assert most <= values.high <= most + 3


def test_no_slope_passes_a_jump():
    subject = goal("abs(x - 1/2) + floor(2*x)", "x in [0, 1]")
    with pytest.raises(Undefined):
        slopes(subject.region, subject.claim.expr, "x")


def slope(formula, x_range="x in [1, 2]"):
    subject = goal(formula, x_range, "y in [1, 2]", effort=EFFORTS[1])
    return subject.region.derivative(subject.claim.expr, "x")


@pytest.mark.parametrize(
    ("formula", "derivative"),
    [
        ("asin(x/3)", "1/(3*sqrt(1 - x^2/9))"),
        ("cbrt(2*x)", "2/(3*cbrt(2*x)^2)"),
        ("erf(2*x)", "4*exp(-4*x^2)/sqrt(pi)"),
        ("lambertw(2*x)", "2*exp(-lambertw(2*x))/(1 + lambertw(2*x))"),
        ("gamma(2*x)", "2*gamma(2*x)*polygamma(0, 2*x)"),
        ("polygamma(2, x)", "polygamma(3, x)"),
        ("x*floor(x/3 + 1)", "floor(x/3 + 1)"),
        ("piecewise(x > 0, log(x), x) + piecewise(x > 2, x, 3*x)", "1/x + 3"),
        ("piecewise(y > 3/2, 2*x, 3*x)", "piecewise(y > 3/2, 2, 3)"),
        ("root(t^2 - 2*x, t, 1, 3)", "1/root(t^2 - 2*x, t, 1, 3)"),
    ],
)
def test_derivatives(formula, derivative):
    assert is_zero(slope(formula) - expression(derivative))


@pytest.mark.parametrize(
    ("formula", "x_range"),
    [
        ("asin(x)", "x in [0, 1]"),
        ("cbrt(x)", "x in [-1, 1]"),
        ("lambertw(x)", "x in [-1/e, 1]"),
        ("floor(x)", "x in (0, 1)"),
        ("ceil(x)", "x in (0, 1)"),
        ("floor(x + y)", "x in [0, 1/2]"),
        ("piecewise(x > 0, x, 5)", "x in (0, 1)"),
        ("piecewise(x >= 1, 5, x)", "x in (0, 1)"),
        ("piecewise(y > 3/2, floor(x), x)", "x in [0, 2]"),
        ("minimum(x*t, t, -1, 1)", "x in [-1, 1]"),
        ("root(t - floor(x), t, -1, 2)", "x in [0, 1]"),
        ("root(t + min(t, 0) - x, t, -2, 2)", "x in [-1, 1]"),
        ("integral(floor(t), t, 0, x)", "x in [0, 2]"),
        ("integral(floor(t*x), t, 0, 1)", "x in [0, 2]"),
    ],
)
def test_no_derivative_where_there_may_be_none(formula, x_range):
    with pytest.raises(Undefined):
        slope(formula, x_range)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("asin(1) + 2*asin(1/2) + 4*asin(-1/2) + 8*asin(-1) + acos(0)", "-10*pi/3"),
        ("lambertw(0) + lambertw(e) + 3*lambertw(-1/e)", "-2"),
        ("erf(0) + erfc(0) + sinh(0) + cosh(0) + tanh(0)", "2"),
        ("cbrt(-27/8) + cbrt(-2)^3 + cbrt(0)", "-7/2"),
        ("floor(-3/2) + 10*ceil(-3/2) + 100*floor(2)", "188"),
        ("gamma(5) + gamma(5/2) + factorial(-1/2)", "24 + 7*sqrt(pi)/4"),
        ("binomial(5, 2) + binomial(2, 5) + binomial(-1, 3) + binomial(1/2, 2) + binomial(x, 0)", "79/8"),
        ("log2(1/8)", "-3"),
    ],
)
def test_exact_values(formula, value):
    assert expression(formula) is expression(value)


@pytest.mark.parametrize("x_range", ["x in [0, pi]", "x in [pi, 4]"])
def test_a_branch_that_is_taken_at_one_irrational_point_keeps_its_values(x_range):
    quotient = "(1 + x/sin(y))/(1 + (1 + (x - pi)^2)/sin(y))"
    relation = "<" if x_range.endswith("pi]") else ">"
    values = goal(f"piecewise(x {relation} pi, 1000, {quotient})", x_range, "y in (0, 2]").defined_values()
    assert holds(values, exact((1 + mp.pi) / 2))  # at x = π and y = π/2


@pytest.mark.parametrize("point", ["1/3", "pi"])
def test_a_single_point_is_its_own_interior(point):
    region, at = goal("x", "x in [0, 4]").region, expression(point)
    region = region.with_side("x", Side(at, at, (False, False), region.enclose(at)))
    assert region.interior("x").box == region.box
