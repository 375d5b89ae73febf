"""Values that were worked out independently of this code."""

from fractions import Fraction

import pytest

from verify.adwords.engine.experiment import Experiment
from verify.adwords.generators import example_3_1, example_4_1
from verify.adwords.instance import Instance
from verify.adwords.optimum import optimum
from verify.adwords.readers import read_instance
from verify.adwords.rules import resolve_rule
from verify.api.simulate import simulate


@pytest.fixture(scope="module")
def course(outside_data):
    return read_instance(outside_data("course/bidder_dataset.csv"), outside_data("course/queries.txt"))


@pytest.mark.parametrize(("whole_bids", "greedy"), [(False, "16725.8"), (True, "16734.6")])
def test_the_course_set_under_both_payment_rules(course, whole_bids, greedy):
    found = simulate(course, algorithms=["greedy", "msvv", "balance"], whole_bids=whole_bids, opt=False)
    assert [outcome.mean for outcome in found.results] == [Fraction(greedy), Fraction("17671.4"), Fraction("12314.9")]


def test_the_course_sets_optimum(course):
    assert (len(course.advertisers), len(course.bids), len(course.order)) == (100, 663, 23_945)
    assert sum(course.market.budgets) == 17_850
    assert [round(end, 4) for end in optimum(course).fractional.ends()] == [Fraction("17843.8294")] * 2


@pytest.mark.slow
def test_gpg_on_the_course_set(course):
    assert simulate(course, algorithms="gpg", trials=20_000, opt=False)["gpg"].mean == pytest.approx(15_505, abs=6)
    experiment = Experiment(course)
    assert experiment.run(range(1)).revenues[0] == sum(match.paid for match in experiment.matches(0)) * course.scale


@pytest.mark.parametrize(("name", "matching"), [("Caltech36", 659), ("Reed98", 833)])
@pytest.mark.slow
def test_the_social_graphs(outside_data, name, matching):
    graph = read_instance(outside_data(f"graphs/socfb-{name}.txt"))
    assert optimum(graph).integral.ends() == (matching, matching)
    found = simulate(graph, algorithms="ranking", order="iid", trials=500)
    assert found["ranking"].mean / found.opt_mean == pytest.approx(0.859, abs=0.002)
    assert found["ranking"].ratio.low < 0.859 < found["ranking"].ratio.high


@pytest.mark.parametrize(
    ("instance", "gpg", "fgpg", "thetas"),
    [
        (example_4_1(), 2.5, 3, [1.264241, 0.632121]),
        (example_3_1(), 2.5, 2.5, [0.896362, 0.632121]),
        (Instance.of([5, 3], [[2, 3], [1, 2], [3, 1], [0, 2]]), 7.084649, 7.154425, [2.685727, 1.773735]),
    ],
)
def test_small_instances(instance, gpg, fgpg, thetas):
    found = simulate(instance, algorithms=["gpg", "fgpg"], beta=1, trials=200_000, opt=False)
    for outcome, expected in zip(found.results, (gpg, fgpg), strict=True):
        assert expected - 0.02 < outcome.revenue.low <= expected <= outcome.revenue.high < expected + 0.02
    sums = Experiment(instance, "fgpg", resolve_rule(1), duals=True).run(range(200_000)).duals.thetas
    assert sums / 200_000 == pytest.approx(thetas, abs=0.005)


def test_stochastic_rewards():
    """One unit worth 3, offered twice with probability 1/2, is sold three times in four."""
    found = simulate(Instance.of([1], [["1/2"]] * 2, rewards=[3]), algorithms="stochastic", trials=20_000)
    assert found.lp.ends() == (3, 3)
    assert 0.73 < found["stochastic"].ratio.low < 0.75 < found["stochastic"].ratio.high < 0.77


def test_iid_arrivals():
    """Two draws from two queries, each with its own advertiser, differ half of the time."""
    for budget in (1, "1/2"):
        found = simulate(Instance.of([budget] * 2, [[1, 0], [0, 1]]), algorithms="greedy", order="iid")
        for interval in (found.opt, found["greedy"].revenue):
            assert interval.low < Fraction(3, 2) * Fraction(budget) < interval.high
