"""The online algorithms. Each gives an arrival to the highest weight × price among advertisers with budget left."""

from dataclasses import dataclass
from enum import IntEnum

from verify.kernel.errors import InputError


class Pricing(IntEnum):
    """Where an advertiser's price comes from. The first three never depend on a budget."""

    RULE = 0  # the price rule at the advertiser's seed
    RANK = 1  # 1 − seed: a uniformly random order
    FLAT = 2  # 1
    SHARE_LEFT = 3  # 1 − exp(−left/budget)
    MONEY_LEFT = 4  # left


class Payment(IntEnum):
    CAPPED = 0  # min(bid, left)
    WHOLE = 1  # the bid; an advertiser who cannot pay it in full is passed over
    FRACTIONAL = 2  # as much of the arrival as the budget buys; the rest goes to the next best
    STOCHASTIC = 3  # the per-unit reward, with the bid as the probability


@dataclass(frozen=True)
class Algorithm:
    pricing: Pricing
    weighs_bids: bool = True
    payment: Payment = Payment.CAPPED

    @property
    def randomized(self) -> bool:
        return self.pricing <= Pricing.RANK


ALGORITHMS = {
    "gpg": Algorithm(Pricing.RULE),
    "fgpg": Algorithm(Pricing.RULE, payment=Payment.FRACTIONAL),
    "greedy": Algorithm(Pricing.FLAT),
    "msvv": Algorithm(Pricing.SHARE_LEFT),
    "balance": Algorithm(Pricing.MONEY_LEFT, weighs_bids=False),
    "ranking": Algorithm(Pricing.RANK, weighs_bids=False),
    "stochastic": Algorithm(Pricing.RULE, payment=Payment.STOCHASTIC),
}
# "stochastic" reads bids as probabilities, so it runs only on request.
DEFAULT_ALGORITHMS = tuple(name for name in ALGORITHMS if name != "stochastic")


def algorithm_named(name: str) -> Algorithm:
    if name not in ALGORITHMS:
        raise InputError(f"there is no algorithm {name[:40]!r}; choose from {', '.join(ALGORITHMS)}")
    return ALGORITHMS[name]
