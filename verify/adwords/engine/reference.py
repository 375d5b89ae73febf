"""Every algorithm in exact rationals: the standard that the compiled loops are held to, and their fallback."""

from collections.abc import Sequence
from fractions import Fraction
from math import expm1

from verify.adwords.algorithms import Algorithm, Payment, Pricing
from verify.kernel.adwords.market import Market, Match, run


def run_exactly(
    market: Market,
    algorithm: Algorithm,
    prices: Sequence[Fraction],
    rewards: Sequence[Fraction] = (),
    coins: Sequence[float] = (),
) -> list[Match]:
    """One trial. Under the paper's payment rules, GPG, fGPG and Greedy are the kernel's own run.

    Only stochastic rewards need `rewards` and `coins`.
    """
    payment = algorithm.payment
    if algorithm.pricing in (Pricing.RULE, Pricing.FLAT) and payment in (Payment.CAPPED, Payment.FRACTIONAL):
        return run(market, prices, fractional=payment == Payment.FRACTIONAL)
    left = list(market.budgets)

    def score(entry: tuple[int, Fraction]) -> Fraction:
        i, bid = entry
        if algorithm.pricing == Pricing.SHARE_LEFT:
            # MSVV's discount is irrational. It is taken to be this binary64 number.
            return bid * Fraction(-expm1(-left[i] / market.budgets[i]))
        price = left[i] if algorithm.pricing == Pricing.MONEY_LEFT else prices[i]
        return bid * price if algorithm.weighs_bids else price

    matches = []
    for t, bids in enumerate(market.arrivals):
        able = [(i, bid) for i, bid in bids if left[i] and not (payment == Payment.WHOLE and bid > left[i])]
        if able:
            i, bid = max(able, key=score)
            owed = rewards[i] * (coins[t] < bid / rewards[i]) if payment == Payment.STOCHASTIC else bid
            matches.append(Match(t, i, bid, Fraction(1), min(owed, left[i])))
            left[i] -= matches[-1].paid
    return matches
