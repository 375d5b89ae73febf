"""Samplers for what the simulator does not cover: Section 4.4's family at large n, and random budgets."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from verify.adwords.engine.compiler import compiled
from verify.adwords.engine.confidence import Moments, confidence_interval
from verify.kernel.arithmetic.interval import Interval
from verify.paper.theorems.testing.sampling import CONFIDENCE, SEED

Floats = NDArray[np.float64]
_UNITS = 1 << 40


def mean_share(shares: Floats) -> Interval:
    """A confidence interval for the mean of independent draws from [0, 1]."""
    sample = Moments().including(np.rint(np.minimum(shares, 1) * _UNITS).astype(np.int64))
    return Interval(*confidence_interval(sample, _UNITS, CONFIDENCE)).scaled(Fraction(1, _UNITS))


@compiled
def big_advertisers_revenue(profile: Floats, rivals: Floats, price: float) -> float:
    """GPG on Section 4.4's family, for a falling profile of bids and the small advertisers' rising price factors.

    The small advertisers are used up from the highest price down. So the big one wins just enough arrivals that, by
    arrival t, no more of them are spent than outbid it there. Splitting each arrival in m changes nothing.
    """
    revenue, won, ahead = 0.0, 0, 0
    for arrival, bid in enumerate(profile):
        while ahead < len(rivals) and rivals[len(rivals) - 1 - ahead] >= price * bid:
            ahead += 1
        if arrival + 1 - ahead > won:
            revenue, won = revenue + bid, won + 1
    return revenue


def family_ratio(bids: list[Fraction], beta: float, trials: int) -> Interval:
    """A confidence interval for GPG/OPT. Both spend the n unit budgets, and OPT also all of the big one."""
    random, profile, n, budget = np.random.default_rng(SEED), np.array(bids, np.float64), len(bids), sum(bids)

    def revenue() -> float:
        prices = 1 - np.exp(-beta * random.random(n + 1))
        return big_advertisers_revenue(profile, np.sort(prices[:n]), prices[n])

    spent = mean_share(np.array([revenue() for _ in range(trials)]) / float(budget)).scaled(Fraction(budget))
    return (Interval.point(n) + spent).scaled(1 / Fraction(n + budget))


def revenues_with_budgets(bids: Floats, budgets: Floats, prices: Floats) -> Floats:
    """GPG with a row of bids for each arrival, and a row of budgets and of price factors for each trial."""
    left, trials = budgets.copy(), np.arange(len(budgets))
    for row in bids:
        scores = row * prices * (left > 0)
        winners = scores.argmax(axis=1)
        left[trials, winners] -= row[winners] * (scores[trials, winners] > 0)
    return np.asarray((budgets - np.maximum(left, 0)).sum(axis=1))


def revenue_with_exponential_budgets(bids: Floats, beta: float, trials: int) -> Interval:
    random, size, demand = np.random.default_rng(SEED), (trials, bids.shape[1]), float(bids.max(axis=1).sum())
    revenues = revenues_with_budgets(bids, random.exponential(size=size), -np.expm1(-beta * random.random(size)))
    return mean_share(revenues / demand).scaled(Fraction(demand))
