from fractions import Fraction
from itertools import accumulate

import numpy as np
import pytest

from verify.adwords.engine.trials import Experiment, estimate
from verify.adwords.pricing import profiles
from verify.adwords.pricing.graded import graded_instance, graded_problem, hardest_level
from verify.adwords.pricing.ladder import ladder
from verify.adwords.pricing.profiles import hardest_profile, profile_certificate, profile_instance
from verify.adwords.rules import Prices
from verify.kernel.adwords.law import Exponential, Piece, Piecewise
from verify.kernel.adwords.market import run
from verify.kernel.certificate import replay
from verify.paper.beyond.guarantees import random_law
from verify.prover.search import find_certificate

PAPER = Exponential(Fraction("1.15"))
HALF = Fraction(1, 2)
MIXED = Piecewise((Piece(HALF / 2, HALF, 2 * HALF), Piece(HALF / 2, HALF, HALF), Piece(HALF, 0 * HALF, HALF)))
RULES = pytest.mark.parametrize("rule", [PAPER, ladder(), MIXED], ids=["exponential", "ladder", "mixed"])


def member(family, rule, n, m=1):
    if family == "graded":
        return graded_instance(rule, hardest_level(rule), n, m)
    return profile_instance(hardest_profile(rule, 4, cells=20), n, m)


def graded_limit(rule):
    return replay(find_certificate(graded_problem(rule, hardest_level(rule)))).enclosure


def paid(instance, prices):
    return sum(match.paid for match in run(instance.market, prices, fractional=False))


@pytest.mark.parametrize("family", ["paper", "graded"])
@pytest.mark.parametrize("rule", [PAPER, random_law(1)], ids=["exponential", "ties"])
def test_a_run_follows_the_formula_of_the_limit_lemma_however_small_the_bids(family, rule):
    n, generator = 12, np.random.default_rng(0)
    whole, split = member(family, rule, n), member(family, rule, n, m=3)
    small = whole.market.budgets[:n]
    bids = [dict(arrival)[n] for arrival in whole.market.arrivals if n in dict(arrival)]
    assert split.bid_to_budget == Fraction(1, 3)
    for _ in range(30):
        prices = Prices(rule).exact(Prices(rule).scaled(generator.random(n + 1)))
        ahead = [sum(c * p >= bid * prices[n] for c, p in zip(small, prices, strict=False)) for bid in bids]
        won = list(accumulate((t + 1 - count for t, count in enumerate(ahead)), max, initial=0))
        big = sum(bid * (after - before) for bid, before, after in zip(bids, won, won[1:], strict=False))
        assert paid(whole, prices) == sum(small) + big == paid(split, prices)


@RULES
def test_the_graded_limit_is_the_least_value_of_its_definition(rule):
    law = Prices(rule)
    prices = law.scaled((np.arange(20_000) + 0.5) / 20_000) / law.scale
    mean = prices.mean()
    least = min((q + mean * np.maximum(0, 1 - q / prices).mean()) / (q + mean) for q in prices[::100])
    assert float(graded_limit(rule).low) == pytest.approx(least, abs=5e-5)


def test_the_search_for_a_profile_stops_when_its_work_is_used_up(monkeypatch):
    def ratio():
        return replay(profile_certificate(PAPER, hardest_profile(PAPER, 8, cells=20), 500), "arb").enclosure

    searched = ratio()
    monkeypatch.setattr(profiles, "_MAX_WORK", 0)
    assert searched.high < ratio().low


def test_two_prices_meet_the_bound_on_every_graded_limit():
    golden, tiny = Fraction("0.618034"), Fraction(1, 10**9)
    worst = Piecewise((Piece(golden, 2 * HALF, 2 * HALF), Piece(1 - golden, tiny, tiny)))
    assert float(graded_limit(worst).low) == pytest.approx((5**0.5 - 1) / 2, abs=1e-6)
    assert all(graded_limit(random_law(seed)).high < golden for seed in range(10))


@RULES
@pytest.mark.parametrize("family", ["paper", "graded"])
@pytest.mark.slow
def test_simulation_closes_in_on_the_certified_limit(family, rule):
    if family == "graded":
        limit = graded_limit(rule)
    else:
        limit = replay(profile_certificate(rule, hardest_profile(rule, 4, cells=20), 500)).enclosure

    def excess(n):
        instance = member(family, rule, n)
        mean = estimate(Experiment(instance, rule=rule), 3000, jobs=1).mean
        return abs(float(mean / sum(instance.market.budgets) - limit.low))

    assert excess(500) < min(excess(12) / 2, 0.016)
