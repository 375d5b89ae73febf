from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verify.adwords import optimum as module
from verify.adwords.generators import deterministic_trap, example_4_2, upper_triangular
from verify.adwords.instance import Instance
from verify.adwords.offline.bounds import dual_bound, on_grid, split_revenue, whole_revenue
from verify.adwords.offline.exhaustive import improvements
from verify.adwords.optimum import optimum
from verify.kernel.errors import InputError

amounts = st.integers(0, 9)
small_instances = st.integers(1, 3).flatmap(
    lambda n: st.builds(
        Instance.of,
        st.lists(amounts, min_size=n, max_size=n),
        st.lists(st.lists(amounts, min_size=n, max_size=n), max_size=5),
    )
)


def revenue(market, winners, whole_bids=False):
    won = [0] * len(market.budgets)
    for bids, winner in zip(market.arrivals, winners, strict=True):
        if winner is not None:
            won[winner] += dict(bids)[winner]
    if whole_bids and any(total > budget for total, budget in zip(won, market.budgets, strict=True)):
        return 0
    return sum(map(min, won, market.budgets))


def brute_force(market, whole_bids=False):
    choices = ([None, *dict(bids)] for bids in market.arrivals)
    return max(revenue(market, winners, whole_bids) for winners in product(*choices))


def random_instance(advertisers, arrivals, seed=0):
    draws = np.random.default_rng(seed)
    bids = draws.integers(1, 100, (arrivals, advertisers)) * (draws.random((arrivals, advertisers)) < 0.3)
    return Instance.of(draws.integers(1, 200 * arrivals // advertisers, advertisers).tolist(), bids.tolist())


@settings(max_examples=50)
@given(small_instances, st.booleans())
def test_small_optima_are_exact(instance, whole_bids):
    best, truth = optimum(instance, whole_bids=whole_bids), brute_force(instance.market, whole_bids)
    assert best.integral.ends() == (truth, truth)
    assert revenue(instance.market, best.allocation(), whole_bids) == truth
    assert truth <= best.fractional.low <= best.fractional.high < best.fractional.low + Fraction(1, 10**8)


@settings(max_examples=100)
@given(small_instances, st.booleans(), st.data())
def test_bounds_hold_whatever_the_hints(instance, whole_bids, data):
    def hints(count):
        return np.array(data.draw(st.lists(st.floats(-1, 3) | st.floats(), min_size=count, max_size=count)))

    worths, truth = on_grid(hints(len(instance.advertisers))), brute_force(instance.market, whole_bids)
    assert dual_bound(instance, worths) >= max(truth, split_revenue(instance, hints(len(instance.bids))))
    wins = np.nan_to_num(hints(len(instance.bids))).clip(-2, 4).astype(np.int64)
    assert whole_revenue(instance, wins, whole_bids) <= truth
    found = improvements(instance, worths, Fraction(0), whole_bids)
    assert [whole_revenue(instance, wins, whole_bids) for wins in found] == ([truth] if truth else [])


@pytest.mark.parametrize("time_limit", [0, 1e-9])
def test_a_time_limit_widens_the_enclosure(time_limit):
    instance = random_instance(20, 300)
    full, cut = optimum(instance), optimum(instance, time_limit=time_limit)
    assert cut.integral.low <= full.integral.high
    assert cut.fractional.low < full.fractional.low <= full.fractional.high < cut.fractional.high
    assert "--time-limit" in cut.notices[0]
    assert not full.notices


@pytest.mark.slow
def test_large_instances_are_enclosed_without_the_solver(monkeypatch):
    instance = random_instance(20, 2000)
    truth = optimum(instance).fractional
    monkeypatch.setattr(module, "MAX_LP_BIDS", 10)
    best = optimum(instance)
    assert 0.95 * truth.high < best.integral.low <= truth.low <= best.integral.high < 1.01 * truth.high
    assert revenue(instance.market, best.allocation()) == best.integral.low


@pytest.mark.parametrize("seed", range(6))
def test_matchings_agree_with_the_lp(seed, monkeypatch):
    edges = np.random.default_rng(seed).random((30, 25)) < 0.08
    instance = Instance.of([1] * 25, edges.astype(int).tolist() + edges[:5].astype(int).tolist())
    matched = optimum(instance)
    monkeypatch.setattr(module, "is_matching", lambda instance: False)
    assert matched.integral == matched.fractional == optimum(instance).fractional
    assert matched.integral.low == matched.integral.high


def test_the_families_optima():
    assert optimum(upper_triangular(20, 3)).integral.ends() == (60, 60)
    assert optimum(deterministic_trap(5, 2, spared=2)).integral.ends() == (18, 18)
    wide = example_4_2(30, "0.1")
    assert not wide.narrow
    assert optimum(wide).integral.ends() == (sum(wide.market.budgets),) * 2


@pytest.mark.parametrize("exponent", [-400, -12, 17, 400])
def test_amounts_far_outside_the_solvers_range(exponent):
    size = Fraction(10) ** exponent
    instance = Instance.of([3 * size, 3], [[2 * size, 2], [2 * size, 2], [size, 2 * size]])
    assert optimum(instance).integral.ends() == (brute_force(instance.market),) * 2


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_bids_that_vanish_beside_a_budget():
    assert optimum(Instance.of(["1e400", 2], [[1, 2], [1, 3]])).integral.ends() == (3, 3)


def test_a_negative_time_limit():
    with pytest.raises(InputError, match="0 or more"):
        optimum(upper_triangular(2), time_limit=-1)
