"""The candidate where the runs can be listed: under a finite price rule, or when only the order of prices matters."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from math import comb
from typing import Any

import numpy as np

from verify.adwords.duals.candidate import Candidate, split_rewards
from verify.kernel.adwords import revenue
from verify.kernel.adwords.law import Exponential, PriceRule
from verify.kernel.adwords.limits import MAX_ENUMERATION_WORK, common_denominator
from verify.kernel.adwords.market import Market, Match, run
from verify.kernel.arithmetic.interval import Interval

# Under the kernel's limit, since the search makes every run as well.
WORK = MAX_ENUMERATION_WORK * 3 // 4


def enumerated_candidate(market: Market, rule: PriceRule, *, fractional: bool, work: int = WORK) -> Candidate | None:
    """None unless the kernel can enumerate the runs within so much work."""
    draws: Any = revenue.scenarios(market, rule, work)
    if draws is None:
        return None
    whole, scale = revenue.with_integer_bids(market)
    # Count first, with integers as keys: hashing and adding Fractions for every match would cost more than the runs.
    counts: defaultdict[tuple[int, ...], int] = defaultdict(int)
    for chance, prices in draws:
        odds = chance.as_integer_ratio()
        for arrival, winner, bid, share, paid in run(whole, prices, fractional=fractional):
            amounts = (*share.as_integer_ratio(), *paid.as_integer_ratio())
            counts[arrival, winner, int(bid), prices[winner], *odds, *amounts] += 1
    means = _mean_prices(rule, len(market.budgets))

    def matches() -> Iterator[tuple[Match, Fraction, Fraction]]:
        for (arrival, winner, bid, price, *ratios), count in counts.items():
            chance, share, paid = map(Fraction, ratios[::2], ratios[1::2])
            match = Match(arrival, winner, Fraction(bid, scale), share, paid / scale)
            yield match, count * chance, count * chance * means[price]

    lambdas, thetas, overshoot = split_rewards(market, matches())
    expected = Interval.point(sum(lambdas) + sum(thetas) - overshoot)
    return Candidate(lambdas, thetas, overshoot, expected, {"method": "enumeration"})


def _mean_prices(rule: PriceRule, advertisers: int) -> dict[int, Fraction]:
    """The price factor that each of the whole numbers in `revenue.scenarios` stands for: an atom, or a rank's mean."""
    if not isinstance(rule, Exponential) and rule.pieces[0].low == rule.pieces[0].high:
        scale = common_denominator([piece.low for piece in rule.pieces])
        return {int(piece.low * scale): piece.low for piece in rule.pieces}
    levels, weights, prices = _quadrature(rule)
    means = {}
    for below in range(advertisers):
        above = advertisers - 1 - below
        density = advertisers * comb(advertisers - 1, below) * levels**below * (1 - levels) ** above
        means[below + 1] = min(Fraction(float(np.sum(weights * density * prices))), Fraction(1))
    return means


def _quadrature(rule: PriceRule) -> tuple[Any, Any, Any]:
    """Gauss–Legendre nodes u = 1 − y, their weights and the price factors there, a row for each smooth stretch."""
    nodes, weights = np.polynomial.legendre.leggauss(32)
    nodes, weights = (nodes + 1) / 2, weights / 2
    if isinstance(rule, Exponential):
        beta = float(min(rule.beta, Fraction(10**12)))
        widths = np.diff([0, min(40 / max(beta, 1), 1), 1])  # past 40/β, the price factor is 1 to the last digit
    else:
        widths, lows, highs = np.array(rule.pieces[::-1], float).T
    levels = (np.cumsum(widths) - widths)[:, None] + np.outer(widths, nodes)
    if isinstance(rule, Exponential):
        return levels, np.outer(widths, weights), -np.expm1(-beta * levels)
    return levels, np.outer(widths, weights), lows[:, None] + np.outer(highs - lows, nodes)
