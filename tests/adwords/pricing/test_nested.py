from fractions import Fraction

import numpy as np
import pytest

from verify.adwords.engine.trials import Experiment, estimate
from verify.adwords.pricing.graded import graded_rounds
from verify.adwords.pricing.ladder import ladder
from verify.adwords.pricing.nested import hardest_levels, nested_certificate, nested_instance
from verify.adwords.pricing.profiles import FloatLaw
from verify.kernel.adwords.law import Exponential
from verify.kernel.certificate import replay
from verify.paper.beyond.guarantees import random_law

PAPER = Exponential(Fraction("1.15"))


def limit(rule, levels):
    return replay(nested_certificate(rule, levels, 1000), "arb").enclosure


@pytest.mark.parametrize(("rule", "best"), [(PAPER, 0.55342), (ladder(), 0.566124)], ids=["exponential", "ladder"])
@pytest.mark.slow
def test_the_search_finds_the_best_known_levels(rule, best):
    assert float(limit(rule, hardest_levels(rule)).high) == pytest.approx(best, abs=2e-4)


@pytest.mark.parametrize("seed", range(6))
def test_no_law_escapes_the_ceiling(seed):
    assert limit(random_law(seed), hardest_levels(random_law(seed))).high < Fraction("0.595")


@pytest.mark.parametrize("rule", [PAPER, random_law(1)], ids=["exponential", "ties"])
def test_the_optimum_spends_every_budget_with_small_bids(rule):
    """Each arrival goes to the root if it bids, else to its child, else to its leaf."""
    n = 20
    instance = nested_instance(rule, hardest_levels(rule), n, m=3)
    spent = [0] * len(instance.advertisers)
    for bids in map(dict, instance.market.arrivals):
        winner = n if n in bids else min(bids)
        spent[winner] += bids[winner]
    assert spent == list(instance.market.budgets)
    assert instance.bid_to_budget == Fraction(1, 3)


@pytest.mark.parametrize("price", [0.3, 0.5, 0.68])
def test_the_roots_rounds_go_as_the_proof_says(price):
    """A plain run against many children. The root's share and the filled children are the formula's two terms."""
    n, root_level, cutoff = 10_000, 0.434, 0.231
    law = FloatLaw.of(PAPER, 1000)
    top = float(law.top)
    sizes, offers = graded_rounds(law, n, cutoff / top)
    prices = np.random.default_rng(0).choice(law.prices * top, n)
    waiting, won = sizes * prices, 0
    for offer in offers * top:
        first = np.searchsorted(-sizes, -offer / cutoff)
        best = first + np.argmax(waiting[first:])
        if waiting[best] >= price * offer / root_level:
            waiting[best] = 0
        else:
            won += offer
    k, all_prices = max(1, price / root_level), law.prices * top
    served, at_k = (all_prices @ (all_prices >= z) for z in (cutoff, k * cutoff))
    assert won / (offers * top).sum() == pytest.approx(1 - at_k / (k * served), abs=0.03)
    assert sizes @ (waiting == 0) / sizes.sum() == pytest.approx(np.mean(all_prices >= k * cutoff), abs=0.03)


@pytest.mark.slow
def test_simulation_closes_in_on_the_certified_limit():
    levels = hardest_levels(PAPER)

    def excess(n):
        instance = nested_instance(PAPER, levels, n)
        mean = estimate(Experiment(instance, rule=PAPER), 1000, jobs=1).mean
        return float(mean / instance.amount(instance.budgets.sum()) - limit(PAPER, levels).low)

    assert 0 < excess(400) < min(excess(40) / 2, 0.035)
