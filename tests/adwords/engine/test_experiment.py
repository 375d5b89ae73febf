"""The compiled loops against the exact reference run, seed for seed."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verify.adwords.algorithms import ALGORITHMS
from verify.adwords.engine.draws import Stream, uniforms
from verify.adwords.engine.experiment import Experiment
from verify.adwords.generators import example_4_1, example_4_2, upper_triangular
from verify.adwords.instance import Instance
from verify.adwords.readers.arrays import from_arrays
from verify.kernel.adwords.law import Exponential, Piece, Piecewise
from verify.kernel.adwords.market import run
from verify.kernel.errors import InputError


def levels(*prices):
    return Piecewise(tuple(Piece(Fraction(1, len(prices)), Fraction(price), Fraction(price)) for price in prices))


TINY = Fraction(1, 10**30)
RULES = [
    Exponential(Fraction("1.15")),
    Exponential(Fraction(40)),
    levels(1, "2/3", "1/3"),
    levels("0.3", "0.2", "0.1"),
    levels(Fraction(2, 3), Fraction(1, 3) + TINY),
    levels(1, "1e-50"),
    Piecewise(
        (
            Piece(Fraction(1, 2), Fraction(1, 2), Fraction(1)),
            Piece(Fraction(1, 4), Fraction(1, 2), Fraction(1, 2)),
            Piece(Fraction(1, 4), Fraction(0), Fraction(1, 3)),
        )
    ),
]


@st.composite
def instances(draw):
    """Few distinct amounts, so that ties abound. With a large unit, they become ties that miss by one part in it."""
    count = draw(st.integers(1, 5))
    unit = draw(st.sampled_from([1, 1, 10**8, 10**14, Fraction(10**40 + 1, 3**84)]))
    step = draw(st.sampled_from([Fraction(1, 10**15), TINY])) if isinstance(unit, Fraction) else 1
    amounts = st.builds(lambda whole, nudge: whole * unit + nudge * step, st.integers(0, 4), st.integers(0, 1))
    kinds = draw(st.lists(st.lists(amounts, min_size=count, max_size=count), min_size=1, max_size=6))
    budgets = draw(st.lists(amounts.map(lambda amount: 2 * amount), min_size=count, max_size=count))
    return Instance.of(budgets, draw(st.lists(st.sampled_from(kinds), max_size=12)))


def by_each_loop(experiment):
    """Copies that take each loop that can run the experiment, whether or not it would be the fastest."""
    loops = [{}, {"suits_vectors": experiment.instance.narrow}, {"suits_leaps": experiment.can_leap}]
    for loop in (loop for loop in loops if all(loop.values())):
        copy = replace(experiment)
        copy.__dict__.update({"suits_vectors": False, "suits_leaps": False} | loop)
        yield copy


def assert_agrees(experiment, trials):
    exact = [sum(match.paid for match in experiment.matches(k)) * experiment.instance.scale for k in trials]
    for forced in by_each_loop(experiment):
        fast = forced.run(trials).revenues.tolist()
        assert fast == (pytest.approx(exact, rel=1e-13) if experiment.algorithm == "fgpg" else exact)


@settings(max_examples=250)
@given(instances(), st.sampled_from(RULES), st.sampled_from(["gpg", "fgpg"]), st.booleans(), st.integers(0, 2**70))
@pytest.mark.slow
def test_gpg_and_fgpg_equal_the_kernel(instance, rule, algorithm, whole_bids, seed):
    whole_bids = whole_bids and algorithm == "gpg"
    experiment = Experiment(instance, algorithm, rule, seed, whole_bids=whole_bids)
    if not whole_bids:
        assert experiment.matches(5) == run(instance.market, experiment.prices(5), fractional=algorithm == "fgpg")
    assert_agrees(experiment, range(3, 13))


@settings(max_examples=200)
@given(
    instances(),
    st.sampled_from(["gpg", "greedy", "msvv", "balance", "ranking"]),
    st.sampled_from(["given", "random", "iid"]),
    st.booleans(),
)
@pytest.mark.slow
def test_every_algorithm_and_order_equals_the_reference(instance, algorithm, order, whole_bids):
    assert_agrees(Experiment(instance, algorithm, order=order, whole_bids=whole_bids), range(8))


@pytest.mark.parametrize("algorithm", ["gpg", "fgpg", "ranking"])
def test_more_trials_than_lanes(algorithm):
    draws = np.random.default_rng(1)
    instance = Instance.of(draws.integers(0, 90, 9).tolist(), draws.integers(0, 30, (14, 9)).tolist())
    assert_agrees(Experiment(instance, algorithm), range(140))


SETTINGS = [("gpg", False), ("gpg", True), ("fgpg", False), ("ranking", False), ("ranking", True)]


def random_instance(seed, kinds, advertisers, arrivals, density):
    """Few distinct bids, a kind that nobody wants, and budgets of which most run out, some exactly."""
    draws = np.random.default_rng(seed)
    bids = draws.integers(1, 7, (kinds, advertisers)) * (draws.random((kinds, advertisers)) < density)
    bids[0] = 0
    budgets = draws.integers(0, 7 * arrivals // advertisers, advertisers)
    return from_arrays(budgets, bids, order=draws.integers(0, kinds, arrivals))


@pytest.mark.parametrize(("algorithm", "whole_bids"), SETTINGS)
@pytest.mark.parametrize("order", ["given", "random"])
@pytest.mark.parametrize("rule", [RULES[0], RULES[2], RULES[4]], ids=["exponential", "ties", "rounded"])
@pytest.mark.slow
def test_a_long_log_and_arrivals_with_many_bids(algorithm, whole_bids, order, rule):
    log, dense = random_instance(1, 7, 9, 256, 0.5), random_instance(2, 20, 45, 25, 0.9)
    for instance in (log, dense):
        assert_agrees(Experiment(instance, algorithm, rule, order=order, whole_bids=whole_bids), range(8))


@pytest.mark.parametrize(("algorithm", "whole_bids"), SETTINGS)
@pytest.mark.parametrize("order", ["given", "iid"])
@pytest.mark.slow
def test_the_loops_agree_at_sizes_too_large_for_the_reference(algorithm, whole_bids, order):
    for seed, sizes in enumerate([(30, 40, 6400, 0.2), (3, 60, 5000, 0.9), (900, 100, 1000, 0.6)]):
        experiment = Experiment(random_instance(seed, *sizes), algorithm, order=order, whole_bids=whole_bids)
        first, *others = (forced.run(range(70)).revenues.tolist() for forced in by_each_loop(experiment))
        assert others
        assert all(other == (pytest.approx(first, rel=1e-13) if algorithm == "fgpg" else first) for other in others)


def test_each_loop_is_chosen_where_it_is_fastest():
    log, distinct = random_instance(0, 30, 40, 6400, 0.2), random_instance(0, 900, 100, 1000, 0.6)
    assert (Experiment(log).suits_leaps, Experiment(distinct).suits_leaps) == (True, False)
    assert not Experiment(log, order="random").suits_vectors
    assert Experiment(distinct, order="random", whole_bids=True).suits_vectors


def test_orders_are_made_from_numpys_own_draws():
    experiment, trials = Experiment(upper_triangular(50), order="iid", seed=2**70), range(3, 9)
    draws = uniforms(experiment.seed, Stream.ORDER, trials, 50)
    assert experiment.orders(trials).tolist() == experiment.instance.order[(draws * 50).astype(int)].tolist()


@pytest.mark.parametrize(
    ("rule", "bids"),
    [
        (levels("2/3", "1/3"), (1, 2)),  # a tie that rounding the levels would break
        (levels("0.3", "0.1"), (1, 3)),
        (levels(1), (2**30, 2**30 + 1)),  # too close for binary32
        (levels(1 - Fraction(1, 2**50), 1 - Fraction(1, 2**49)), (2**50 - 2, 2**50 - 1)),  # an exact tie of 100 bits
        (levels(1 - Fraction(1, 2**50), 1 - Fraction(1, 2**49)), (2**50 - 1, 2**50)),  # equal once rounded to binary64
        (levels(Fraction(2, 3), Fraction(1, 3) + TINY), (1, 2)),  # too close for any float
        (levels(Fraction(2, 3) + TINY, Fraction(1, 3)), (1, 2)),
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_ties_and_near_ties(rule, bids, step):
    experiment = Experiment(Instance.of(bids[::step], [bids[::step]]), rule=rule)
    assert_agrees(experiment, range(32))


@pytest.mark.parametrize("rule", RULES[::2])
def test_stochastic_rewards_equal_the_reference(rule):
    arrivals = [["1/2", "1/4", 0], ["1/4", "1/2", 1], [0, "1/3", "1/3"]] * 3
    instance = Instance.of([1, 2, 1], arrivals, rewards=[1, 1, "2.5"])
    assert_agrees(Experiment(instance, "stochastic", rule, order="random"), range(40))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("algorithm", ["gpg", "fgpg"])
def test_duals_are_the_papers_candidate(algorithm, rule):
    instance = Instance.of(["2.5", 3], [[1, 2], [1, 2], [3, 1], [0, 2], [1, 2]])
    experiment = Experiment(instance, algorithm, rule, duals=True)
    lambdas, thetas = [0] * 5, [0] * 2
    for trial in range(20):
        prices = experiment.prices(trial)
        for match in run(instance.market, prices, fractional=algorithm == "fgpg"):
            lambdas[match.arrival] += match.bid * match.share * prices[match.advertiser]
            thetas[match.advertiser] += match.paid * (1 - prices[match.advertiser])
    revenues, duals = experiment.run(range(20))
    assert duals.lambdas.tolist() == pytest.approx(lambdas)
    assert duals.thetas.tolist() == pytest.approx(thetas)
    assert sum(duals.lambdas - duals.overshoot) + sum(duals.thetas) == pytest.approx(sum(revenues) / instance.scale)


@pytest.mark.parametrize("algorithm", [name for name in ALGORITHMS if name != "stochastic"])
def test_amounts_too_fine_for_floats_stay_exact(algorithm):
    unit = 1 + TINY**3
    wide = Instance.of([2 * unit, unit], [[unit, unit], [2 * unit, 4 * unit]])
    assert not wide.narrow
    revenues = Experiment(wide, algorithm).run(range(9)).revenues / wide.scale
    assert revenues.tolist() == [int(r) * unit for r in Experiment(example_4_1(), algorithm).run(range(9)).revenues]


@pytest.mark.parametrize(
    ("algorithm", "whole_bids"), [("gpg", False), ("gpg", True), ("fgpg", False), ("ranking", True), ("greedy", False)]
)
def test_printed_floats_take_a_compiled_loop_and_stay_exact(algorithm, whole_bids):
    draws = np.random.default_rng(2)
    tenths = [[0.1 * draws.integers(8), 0.1 + 0.2, 0.3, draws.random() / 1000] for _ in range(30)]
    experiment = Experiment(Instance.of([2, 0.9, 1.2, 0.004], tenths), algorithm, order="iid", whole_bids=whole_bids)
    assert not experiment.instance.narrow
    assert not experiment.in_rationals
    assert_agrees(experiment, range(20))


def test_a_vast_budget_does_not_blur_fractions():
    assert_agrees(Experiment(Instance.of([1, 10**15], [[3, 1]]), "fgpg"), range(10))


def test_a_trial_does_not_depend_on_its_chunk():
    experiment = Experiment(example_4_2(), order="iid", seed=7)
    assert experiment.run(range(50)).revenues[20:].tolist() == experiment.run(range(20, 50)).revenues.tolist()


def test_random_orders_are_uniform_permutations_and_iid_orders_repeat():
    shuffles = Experiment(upper_triangular(3), order="random").orders(range(6000))
    rows, counts = np.unique(shuffles, axis=0, return_counts=True)
    assert np.sort(rows).tolist() == [[0, 1, 2]] * 6
    assert counts.tolist() == pytest.approx([1000] * 6, abs=100)
    assert len(np.unique(Experiment(upper_triangular(3), order="iid").orders(range(999)), axis=0)) == 27


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"algorithm": "best"}, "choose from gpg"),
        ({"order": "sorted"}, "choose from given"),
        ({"seed": -1}, "0 or more"),
        ({"algorithm": "fgpg", "whole_bids": True}, "without --whole-bids"),
        ({"algorithm": "stochastic"}, "'1' bids more than 1"),
        ({"algorithm": "msvv", "duals": True}, "gpg and fgpg"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(InputError, match=message):
        Experiment(example_4_1(), **settings)
