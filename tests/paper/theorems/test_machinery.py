"""The objects that the tests are built on, against values worked out another way."""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import e, exp
from random import Random

import numpy as np
import pytest

from verify.adwords.generators import profile_family
from verify.claims.model import Context, Verdict
from verify.kernel.adwords.law import Exponential, Piece, Piecewise
from verify.kernel.adwords.run import optimum
from verify.kernel.arithmetic.interval import Interval
from verify.paper.families import Family, Shape, bid_rows, market
from verify.paper.theorems import fractional, multichannel, upper_bound
from verify.paper.theorems.testing import laws, shortcuts
from verify.paper.theorems.testing.checks import OnCases, OnRuns, Scope, Worked
from verify.paper.theorems.testing.moments import Case, Item, enclosed, gpg, worst_bundles
from verify.paper.theorems.testing.sampling import Sample, Simulated
from verify.paper.theorems.testing.search import Search
from verify.paper.theorems.testing.traffic import best_matching, candidate_of, external_fraction, simplified

F = Fraction


def drafts(shape, count=200):
    seen = []
    Search(shape, laws.ANY_PRICES, 4, 5, Random(0)).minimise(lambda draft: seen.append(draft) or F(1), count, 20)
    return seen


def test_moments_split_where_either_run_changes_its_winner():
    case = Case(market((1, 1, 5), (4, 2, 1)), (F(1, 2), F(1, 2), F(1, 2)), 0)
    found = [(moment.length, moment.value, moment.base, moment.threshold) for moment in case.moments(case.path())]
    assert found == [
        (F(1, 4), 2, 1, F(1, 4)),
        (F(1, 4), 1, 1, F(1, 4)),
        (F(1, 4), 1, F(1, 2), F(1, 8)),
        (F(1, 4), F(1, 2), F(1, 2), F(1, 8)),
    ]


@pytest.mark.parametrize("seed", range(30))
def test_the_knapsack_finds_the_worst_bundle(seed):
    random = Random(seed)
    items = [Item(F(random.randint(1, 2)), F(random.randint(0, 5)), F(random.randint(0, 5))) for _ in range(4)]
    bundles = (each for each in product(*(range(int(item.money) + 1) for item in items)) if sum(each) <= 3)
    worst = min(sum(x * (item.greater - item.lesser) for x, item in zip(each, items, strict=True)) for each in bundles)
    assert min([0, *(greater - lesser for greater, lesser in worst_bundles(F(0), items, F(3)))]) == worst


def test_atoms_keep_the_means_of_the_exponential_law():
    atoms = laws.atoms(Exponential(F("1.15")), [F(1, 4), F(1, 2), F(9)])
    assert sum(probability for probability, _ in atoms) == 1
    assert [0 < atoms[0][1] < F(1, 4), F(1, 4) < atoms[1][1] < F(1, 2), F(1, 2) < atoms[2][1]] == [True] * 3
    assert sum(probability * (1 - price) for probability, price in atoms) == pytest.approx((1 - exp(-1.15)) / 1.15)


def test_atoms_split_ranges_and_keep_atoms():
    law = Piecewise((Piece(F(1, 2), F(1, 2), F(1)), Piece(F(1, 2), F(1, 4), F(1, 4))))
    assert laws.atoms(law, [F(1, 4), F(5, 8)]) == [(F(1, 8), F(9, 16)), (F(3, 8), F(13, 16)), (F(1, 2), F(1, 4))]


def test_family_sizes():
    assert len(Family(Shape.GENERAL, 2, 2).markets()) == 4 * (8 + 8**2)
    assert len(Family(Shape.BINARY, 3, 3).markets()) == 4 * (7 + 7**2 + 7**3)


def test_the_search_keeps_bids_decomposable():
    for draft in drafts(Shape.DECOMPOSABLE):
        for row in bid_rows(draft.market()):
            assert len({bid / scale for bid, scale in zip(row, draft.scales, strict=True) if bid}) == 1


def test_matchings_are_maximum_and_bids_stay_binary():
    for instance in (draft.market() for draft in drafts(Shape.BINARY)):
        assert {bid for row in bid_rows(instance) for bid in row} <= {0, 1}
        assert len(best_matching(instance)) == sum(paid for paid, _ in optimum(instance))
        assert external_fraction(simplified(instance)) == external_fraction(instance)


def test_excess_matches_on_two_advertisers():
    """Advertiser 1 has one excess match when its seed y is the smaller: the mean of g(y)·(1 − y) is 1 − 2/e."""
    candidate = candidate_of(Case(market((1, 1), (1, 0), (1, 1)), algorithm=gpg))
    assert (candidate.revenue(), candidate.all_external()) == (F(3, 2), F(1, 2))
    assert [float(end) for end in candidate.weighted_excess().ends()] == pytest.approx([1 - 2 / e] * 2)


def test_enclosures_count_as_equal_only_where_they_overlap():
    low, middle, high = Interval(F(1), F(2)), Interval(F(2), F(3)), Interval(F(4), F(5))
    assert [enclosed(high, low), enclosed(low, middle), enclosed(low, high)] == [(4, 2), (3, 3), (2, 4)]


def test_the_probability_that_sorted_seeds_stay_close():
    assert upper_bound.stay_close(1, F(1, 5)) == F(2, 5)
    assert upper_bound.stay_close(2, F(1, 10)) == 2 * F(1, 5) ** 2
    seeds = np.sort(np.random.default_rng(0).random((20_000, 9)))
    sampled = (abs(seeds - np.arange(1, 10) / 10).max(axis=1) <= 0.2).mean()
    assert upper_bound.stay_close(9, F(1, 5)) == pytest.approx(sampled, abs=0.015)


@pytest.mark.parametrize(("seed", "m"), list(product(range(12), (1, 3))))
def test_the_shortcut_for_the_hard_family_equals_the_reference_run(seed, m):
    random = np.random.default_rng(seed)
    profile, prices = np.sort(random.integers(1, 32, 9))[::-1] / 16, random.integers(1, 2**20, 10) / 2**20
    exact = Case(profile_family(list(map(F, profile)), m).market, tuple(map(F, prices)), algorithm=gpg).path()
    assert exact.revenue() == 9 + F(shortcuts.big_advertisers_revenue(profile, np.sort(prices[:9]), prices[9]))


def test_the_runs_with_random_budgets_equal_the_reference_run():
    random = np.random.default_rng(0)
    bids, budgets, prices = (random.integers(low, 8, (40, 4)) / 8 for low in (0, 1, 1))
    exact = [
        Case(market(each, *bids[:6]), tuple(map(F, factors)), algorithm=gpg).path().revenue()
        for each, factors in zip(budgets, prices, strict=True)
    ]
    assert shortcuts.revenues_with_budgets(bids[:6], budgets, prices).tolist() == exact


def test_a_test_is_the_same_on_every_run_and_depends_on_its_seed():
    check = OnRuns(fractional.lemma_6, exhaustive=False, steps=100)
    assert check.tally() == check.tally() != replace(check, seed=2).tally()


def test_thorough_takes_a_larger_family_and_a_longer_search():
    check = OnRuns(lambda case: [(F(2), F(1))], Scope.MARKET, steps=10)
    quick, thorough = check.tally(), check.tally(thorough=True)
    assert (quick.cases, quick.searched) == (288 + 10, 10)
    assert (thorough.cases, thorough.searched) == (288 + 4 * 8**3 + 250, 250)


@pytest.mark.parametrize(
    "check",
    [
        OnRuns(lambda case: [(F(1), F(0))], exhaustive=False, steps=5),
        OnCases(lambda thorough: [], "none"),
        Worked(list, "none"),
        Simulated(lambda trials: [], 1),
    ],
)
def test_a_test_that_meets_no_case_does_not_pass(check):
    assert check(Context()).verdict is Verdict.UNDECIDED


@pytest.mark.parametrize("cases", [multichannel.lemma_13, upper_bound.order_statistics])
def test_listed_cases_fail_once_the_statement_is_stronger(cases):
    def stronger(thorough):
        return ((name, [(greater, 2 * lesser) for greater, lesser in sides]) for name, sides in cases(thorough))

    finding = OnCases(stronger, "")(Context())
    assert (finding.verdict, list(finding.witness)) == (Verdict.UNDECIDED, ["case", "fails"])


def test_an_example_with_a_wrong_figure_names_it():
    finding = Worked(lambda: [("the revenue", 2, 3), ("OPT", 3, 3)], "")(Context())
    assert (finding.verdict, finding.notes) == (Verdict.UNDECIDED, ("the revenue is 2, not 3",))


@pytest.mark.parametrize(
    ("bounds", "verdict"),
    [((1, 4), Verdict.ESTIMATED), ((F(5, 2), 4), Verdict.UNDECIDED), ((1, F(5, 2)), Verdict.UNDECIDED)],
)
def test_a_simulation_passes_only_if_its_whole_interval_clears_the_bounds(bounds, verdict):
    sample = Sample("ratio", Interval(F(2), F(3)), *map(Interval.point, bounds))
    assert Simulated(lambda trials: [sample], 1)(Context()).verdict is verdict
