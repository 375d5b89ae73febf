"""The paper's candidate solution: each match gives the share p of its worth to λ_t, and the share 1 − p to θᵢ."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from verify.kernel.adwords.market import Market, Match
from verify.kernel.arithmetic.interval import Interval


@dataclass(frozen=True)
class Candidate:
    """Estimates of E[λ_t(Y)] and E[θᵢ(Y)], and bounds on expected revenue with what the kernel needs to confirm them.

    Under GPG, λ_t counts the whole bid even if the budget cannot pay it (Appendix E). `overshoot` is what that adds to
    Σλ, so Σλ + Σθ − overshoot estimates the revenue. The estimates are good to about so many `digits`.
    """

    lambdas: Sequence[Fraction]
    thetas: Sequence[Fraction]
    overshoot: Fraction
    revenue: Interval
    proof: dict[str, object]
    sample: dict[str, object] | None = None
    digits: int = 12


def split_rewards(
    market: Market, matches: Iterable[tuple[Match, Fraction, Fraction]]
) -> tuple[list[Fraction], list[Fraction], Fraction]:
    """λ, θ and the overshoot, from matches, each with its probability and E[its winner's p; it happens]."""
    lambdas, thetas, overshoot = [Fraction(0)] * len(market.arrivals), [Fraction(0)] * len(market.budgets), Fraction(0)
    for match, probability, price in matches:
        lambdas[match.arrival] += match.bid * match.share * price
        thetas[match.advertiser] += match.paid * (probability - price)
        overshoot += (match.bid * match.share - match.paid) * price
    return lambdas, thetas, overshoot
