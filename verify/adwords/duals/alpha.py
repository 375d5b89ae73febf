"""The largest α that given λ and θ support, exactly: in the LP-free system, and in the classical one."""

from collections.abc import Sequence
from fractions import Fraction

from verify.kernel.market import Market
from verify.kernel.rules.instance import Offer, offers_by_advertiser, worst_bundle


def lp_free_alphas(market: Market, lambdas: Sequence[Fraction], thetas: Sequence[Fraction]) -> list[Fraction | None]:
    """Each advertiser's least (θ + Σλx)/(Σbx) over the bundles x within its budget; None if it can earn nothing."""
    columns = zip(offers_by_advertiser(market, lambdas), market.budgets, thetas, strict=True)
    return [_least_ratio(offers, budget, theta) if offers and budget else None for offers, budget, theta in columns]


def _least_ratio(offers: list[Offer], budget: Fraction, theta: Fraction) -> Fraction:
    """Dinkelbach's method: the bundle that most violates α has a smaller ratio, until none violates it."""
    bid, dual = offers[0]
    alpha = theta / min(bid, budget) + dual / bid
    while True:
        value, cost = worst_bundle(offers, budget, alpha)
        if theta + cost >= alpha * value:
            return alpha
        alpha = (theta + cost) / value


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
