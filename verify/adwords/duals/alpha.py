"""The largest α that given λ and θ support, exactly: in the LP-free system, and in the classical one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from heapq import heapify, heappop
from typing import NamedTuple

from verify.kernel.adwords.market import Market


class Offer(NamedTuple):
    """A bid, and its arrival's λ for each unit of it."""

    rate: Fraction
    arrival: int
    bid: Fraction


@dataclass(frozen=True)
class Row:
    """One advertiser's constraint. `offers` holds its cheapest, in order, and none if it can earn nothing."""

    budget: Fraction
    theta: Fraction
    offers: list[Offer]

    @property
    def alpha(self) -> Fraction | None:
        """The least (θ + Σλx)/(Σbx) over bundles within budget: take offers for as long as they lower that ratio."""
        value, covered = Fraction(0), self.theta
        for rate, _, bid in self.offers:
            if rate * value <= covered:
                taken = min(bid, self.budget - value)
                value, covered = value + taken, covered + taken * rate
        return covered / value if value else None

    @property
    def classical_alpha(self) -> Fraction | None:
        """The largest α with λ_t + b·θ/B ≥ α·b on every single bid: Appendix B's constraint (i)."""
        return self.theta / self.budget + self.offers[0].rate if self.offers else None


def rows_of(market: Market, lambdas: Sequence[Fraction], thetas: Sequence[Fraction]) -> list[Row]:
    offers: list[list[Offer]] = [[] for _ in market.budgets]
    for arrival, (bids, dual) in enumerate(zip(market.arrivals, lambdas, strict=True)):
        for advertiser, bid in bids:
            offers[advertiser].append(Offer(dual / bid, arrival, bid))
    columns = zip(market.budgets, thetas, offers, strict=True)
    return [Row(budget, theta, _cheapest(own, 2 * budget)) for budget, theta, own in columns]


def _cheapest(offers: list[Offer], worth: Fraction) -> list[Offer]:
    """Offers far past the budget are in no worst bundle, and would take most of the time of sorting and of Pyomo."""
    heapify(offers)
    kept = []
    while offers and worth > 0:
        kept.append(heappop(offers))
        worth -= kept[-1].bid
    return kept


def least(alphas: Iterable[Fraction | None]) -> Fraction:
    """The α of the whole system. If nobody can earn anything, every α holds, and 1 is the one that means something."""
    return min((alpha for alpha in alphas if alpha is not None), default=Fraction(1))
