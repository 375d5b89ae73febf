"""The objects of Section 5.1 and Appendix H on a market with binary bids. An arrival with one edge is external.

With bids of 1, a run depends only on how the seeds rank, so expectations are sums over the rankings.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, lru_cache
from itertools import permutations
from math import comb
from typing import NamedTuple

from verify.kernel.adwords.market import Market
from verify.kernel.arithmetic.interval import Interval
from verify.paper.theorems.testing.laws import ARITHMETIC
from verify.paper.theorems.testing.moments import ONE, Algorithm, Case, Path, total


def g(x: Fraction) -> Interval:
    return ARITHMETIC.exp(Interval.point(x - 1))


def big_g(x: Fraction) -> Interval:
    """G(x), the integral of g from 0 to x."""
    return g(x) - g(Fraction(0))


@cache
def _mean_g(rank: int, count: int) -> Interval:
    """E[g(y)] for the seed that has `rank` smaller ones among `count`: a polynomial density against e^(y − 1)."""
    moments = [big_g(ONE)]
    for power in range(1, count):
        moments.append(Interval.point(1) - moments[-1].scaled(Fraction(power)))
    above, scale = count - 1 - rank, count * comb(count - 1, rank)
    terms = (moments[rank + k].scaled(Fraction((-1) ** k * comb(above, k) * scale)) for k in range(above + 1))
    return sum(terms, Interval.point(0))


def external_fraction(market: Market) -> Fraction:
    """δ."""
    usable = (min(Fraction(market.arrivals.count(((i, ONE),))), budget) for i, budget in enumerate(market.budgets))
    return total(usable) / total(market.budgets)


def best_matching(market: Market) -> dict[int, int]:
    """A maximum matching from arrivals to advertisers, by augmenting paths. External traffic is placed first."""
    owner: dict[int, int] = {}

    def place(arrival: int, tried: set[int]) -> bool:
        for i, _ in market.arrivals[arrival]:
            if i not in tried:
                tried.add(i)
                held = [other for other in owner if owner[other] == i]
                if len(held) < market.budgets[i] or any(place(other, tried) for other in held):
                    owner[arrival] = i
                    return True
        return False

    for arrival in sorted(range(len(market.arrivals)), key=lambda arrival: len(market.arrivals[arrival]) > 1):
        place(arrival, set())
    return owner


def simplified(market: Market) -> Market:
    """Lemma 7's instance: only the arrivals that OPT matches, with the internal ones first."""
    kept = [market.arrivals[arrival] for arrival in sorted(best_matching(market))]
    return Market(market.budgets, tuple(sorted(kept, key=lambda bids: len(bids) == 1)))


def rankings(case: Case) -> list[Path]:
    """One path for each order of the seeds. A price factor of 1/(k + 1) stands for rank k."""
    prices = [ONE / (rank + 1) for rank in range(len(case.market.budgets))]
    return [replace(case, prices=order).path() for order in permutations(prices)]


class Split(NamedTuple):
    """How many internal and external arrivals each advertiser got."""

    internal: list[Fraction]
    external: list[Fraction]

    @staticmethod
    def of(market: Market, owners: Sequence[tuple[int, int]]) -> "Split":
        counts = [[0, 0] for _ in market.budgets]
        for arrival, i in owners:
            counts[i][len(market.arrivals[arrival]) == 1] += 1
        return Split(*([Fraction(count[side]) for count in counts] for side in (0, 1)))


@dataclass(frozen=True)
class Candidate:
    """The candidate solution of the factor-revealing program, on Lemma 7's instance."""

    market: Market
    best: Split  # o
    paths: list[tuple[Sequence[Fraction], Split]]  # x(Y), with the price factors of each ranking

    def excess(self, split: Split, i: int) -> Fraction:
        """xs_i(Y)."""
        return max(split.internal[i] - self.best.internal[i], Fraction(0))

    def external(self, i: int) -> Fraction:
        return total(split.external[i] for _, split in self.paths) / len(self.paths)

    def all_external(self) -> Fraction:
        return total(map(self.external, range(len(self.market.budgets))))

    def revenue(self) -> Fraction:
        return self.all_external() + total(total(split.internal) for _, split in self.paths) / len(self.paths)

    def weighted_excess(self) -> Interval:
        """Σ E[xs_i(Y)·g(y_i)]."""
        count = len(self.market.budgets)
        by_rank = [Fraction(0)] * count
        for prices, split in self.paths:
            for i, price in enumerate(prices):
                by_rank[price.denominator - 1] += self.excess(split, i)
        terms = (_mean_g(rank, count).scaled(excess / len(self.paths)) for rank, excess in enumerate(by_rank))
        return sum(terms, Interval.point(0))

    def excess_bound(self) -> Interval:
        """Σo^Ex · G(1 − Σx^Ex/Σo^Ex)."""
        offered = total(self.best.external)
        return big_g(1 - self.all_external() / offered).scaled(offered) if offered else Interval.point(0)

    def covered(self) -> Interval:
        """G(1)·Σo^In + Σx^Ex."""
        return big_g(ONE).scaled(total(self.best.internal)) + Interval.point(self.all_external())


def candidate_of(case: Case) -> Candidate:
    return _candidate(simplified(case.market), case.algorithm)


@lru_cache(maxsize=1 << 11)  # many markets simplify to the same one
def _candidate(market: Market, algorithm: Algorithm) -> Candidate:
    paths = [
        (path.prices, Split.of(market, [(match.arrival, match.advertiser) for match in path.matches]))
        for path in rankings(Case(market, algorithm=algorithm))
    ]
    return Candidate(market, Split.of(market, list(best_matching(market).items())), paths)
