"""The largest α that given λ and θ support, exactly: in the LP-free system, and in the classical one."""

from collections.abc import Sequence
from fractions import Fraction
from heapq import heapify, heappop

from verify.kernel.market import Market
from verify.kernel.rules.instance import Offer, offers_by_advertiser


def lp_free_alphas(market: Market, lambdas: Sequence[Fraction], thetas: Sequence[Fraction]) -> list[Fraction | None]:
    """Each advertiser's least (θ + Σλx)/(Σbx) over the bundles x within its budget; None if it can earn nothing."""
    columns = zip(offers_by_advertiser(market, lambdas), market.budgets, thetas, strict=True)
    return [_least_ratio(offers, budget, theta) if offers and budget else None for offers, budget, theta in columns]


def _least_ratio(offers: list[Offer], budget: Fraction, theta: Fraction) -> Fraction:
    """Take the arrivals by rising λ/b, for as long as the budget lasts and the next one lowers the ratio."""
    heapify(cheapest := [(dual / bid, bid) for bid, dual in offers])
    value, covered = Fraction(0), theta
    while cheapest and value < budget and cheapest[0][0] * value <= covered:
        rate, bid = heappop(cheapest)
        taken = min(bid, budget - value)
        value, covered = value + taken, covered + taken * rate
    return covered / value


def classical_alphas(market: Market, lambdas: Sequence[Fraction], thetas: Sequence[Fraction]) -> list[Fraction | None]:
    """Each advertiser's largest α with λ_t + b·θ/B ≥ α·b on every one of its bids: Appendix B's constraint (i)."""
    columns = zip(offers_by_advertiser(market, lambdas), market.budgets, thetas, strict=True)
    return [
        theta / budget + min(dual / bid for bid, dual in offers) if offers and budget else None
        for offers, budget, theta in columns
    ]


def least(alphas: Sequence[Fraction | None]) -> Fraction:
    """The α of the whole system. If nobody can earn anything, every α holds, and 1 is the one that means something."""
    return min((alpha for alpha in alphas if alpha is not None), default=Fraction(1))
