"""Proofs in which two constructs or rules meet, and one must not undo a side condition of the other."""

import pytest

from tests.kernel.support import replay_show
from verify.kernel.errors import Rejected

B = "bound"
UNIT = "x in [0, 1]"
SQUARE = [UNIT, "y in [0, 1]"]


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
