from fractions import Fraction
from math import exp

import pytest

from verify.adwords.generators import BUILTIN, builtin, profile_family
from verify.api.simulate import simulate
from verify.kernel.errors import InputError


@pytest.mark.parametrize("name", BUILTIN)
def test_the_optimum_spends_every_budget_that_it_can(name):
    found = simulate(f"builtin:{name}" + (",n=6" if "example" not in name else ""), algorithms="greedy")
    instance = found.instance
    assert found.opt.ends() == (min(sum(instance.market.budgets), instance.amount(instance.demand)),) * 2


def test_the_profile_family():
    half = Fraction(1, 2)
    market = profile_family([3], m=2).market
    assert market.budgets == (1, 3)
    assert market.arrivals == (((0, half), (1, 3 * half)),) * 2 + (((0, half),),) * 2


def test_ranking_nears_1_minus_1_over_e_on_the_upper_triangular_graph():
    found = simulate("builtin:upper-triangular,n=300", algorithms="ranking")
    assert found["ranking"].mean / 300 == pytest.approx(1 - exp(-1), abs=0.002)


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ("triangle", "choose from example-3.1"),
        ("upper-triangular,m=3", "takes n, budget"),
        ("upper-triangular,n=1.5", "whole number"),
        ("upper-triangular,n=0", "1 or more"),
        ("upper-triangular,n=1e9", "limit of 30,000,000 bids"),
        ("upper-bound,epsilon=1", "from 0 to 0.999"),
    ],
)
def test_bad_requests(request_, message):
    with pytest.raises(InputError, match=message):
        builtin("builtin:" + request_)
