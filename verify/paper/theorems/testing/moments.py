"""The objects of Section 4.2 on one run: moments, the values λ and θ, critical thresholds and OPT's bundles.

Seeds appear as price factors p = 1 − g(y), so that nothing here depends on the law of p. The base scenario y = 1 is
the run without the advertiser.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from verify.kernel.adwords.law import PriceRule
from verify.kernel.adwords.market import Market, Match, run
from verify.kernel.arithmetic.interval import Interval
from verify.paper.theorems.testing.laws import ANY_PRICES, atoms

ZERO, ONE = Fraction(0), Fraction(1)
Algorithm = Callable[[Market, Sequence[Fraction]], list[Match]]
Sides = tuple[Fraction, Fraction]  # a comparison that a statement makes: (greater side, lesser side)


def fgpg(market: Market, prices: Sequence[Fraction]) -> list[Match]:
    return run(market, prices, fractional=True)


def gpg(market: Market, prices: Sequence[Fraction]) -> list[Match]:
    return run(market, prices, fractional=False)


def total(terms: Iterable[Fraction]) -> Fraction:
    rest = iter(terms)
    return sum(rest, next(rest, ZERO))  # most sums here have one or two terms, so starting from 0 would double the work


def equal(one: Fraction, other: Fraction) -> tuple[Sides, Sides]:
    return (one, other), (other, one)


def enclosed(greater: Interval, lesser: Interval) -> Sides:
    """A comparison of irrational numbers by their enclosures, which count as equal where they overlap."""
    (low, high), (lesser_low, lesser_high) = greater.ends(), lesser.ends()
    return (high, lesser_low) if high < lesser_low else (max(low, lesser_high), lesser_high)


@dataclass(frozen=True)
class Path:
    """A sample path: what the algorithm did at fixed price factors."""

    market: Market
    prices: Sequence[Fraction]
    matches: list[Match]

    def spent(self, advertiser: int) -> Fraction:
        return total(match.paid for match in self.matches if match.advertiser == advertiser)

    def revenue(self) -> Fraction:
        return total(match.paid for match in self.matches)

    def theta(self, advertiser: int) -> Fraction:
        return self.spent(advertiser) * (1 - self.prices[advertiser])

    def steps(self, arrival: int) -> list[tuple[Fraction, Fraction]]:
        """λ_τ over the arrival's unit of time, as (end of a step, winning bid price). The last step ends at 1."""
        steps, end = list[tuple[Fraction, Fraction]](), ZERO
        for match in self.matches:
            if match.arrival == arrival:
                end, offer = end + match.share if steps else match.share, match.bid * self.prices[match.advertiser]
                if end.numerator >= end.denominator:
                    return [*steps, (ONE, offer)]
                steps.append((end, offer))
        return [*steps, (ONE, ZERO)]

    def lambda_(self, arrival: int) -> Fraction:
        """λ_t: the integral of λ_τ over the arrival."""
        (start, bid_price), *later = self.steps(arrival)
        value = start * bid_price if later else bid_price
        for end, bid_price in later:
            value, start = value + (end - start) * bid_price, end
        return value

    def dual_value(self) -> Fraction:
        """Σλ + Σθ."""
        lambdas = total(map(self.lambda_, range(len(self.market.arrivals))))
        return lambdas + total(map(self.theta, range(len(self.prices))))


class Moment(NamedTuple):
    """A stretch of one arrival on which neither the run nor the base scenario changes its winner."""

    arrival: int
    length: Fraction
    bid: Fraction  # of the advertiser under study; it may be 0
    value: Fraction  # λ_τ(y)
    base: Fraction  # λ_τ(1)

    @property
    def money(self) -> Fraction:
        return self.bid if self.length is ONE else self.length * self.bid

    @property
    def threshold(self) -> Fraction:
        """1 − g(y^c): the price factor above which the advertiser outbids the base scenario, or 1 if none does."""
        return min(self.base / self.bid, ONE)


@dataclass(frozen=True)
class Case:
    """A market, the price factors drawn for it, and the advertiser i that a lemma singles out."""

    market: Market
    prices: tuple[Fraction, ...] = ()
    advertiser: int = 0
    law: PriceRule = ANY_PRICES
    algorithm: Algorithm = fgpg

    @property
    def price(self) -> Fraction:
        return self.prices[self.advertiser]

    @property
    def budget(self) -> Fraction:
        return self.market.budgets[self.advertiser]

    def bids(self) -> dict[int, Fraction]:
        """The advertiser's positive bids, by arrival."""
        arrivals = enumerate(self.market.arrivals)
        return {arrival: bid for arrival, bids in arrivals for bidder, bid in bids if bidder == self.advertiser}

    def at(self, price: Fraction) -> "Case":
        prices = with_entry(self.prices, self.advertiser, price)
        return Case(self.market, prices, self.advertiser, self.law, self.algorithm)

    def path(self) -> Path:
        return Path(self.market, self.prices, self.algorithm(self.market, self.prices))

    def base(self) -> Path:
        absent = Market(with_entry(self.market.budgets, self.advertiser, ZERO), self.market.arrivals)
        return Path(absent, self.prices, self.algorithm(absent, self.prices))

    def moments(self, path: Path, arrivals: Iterable[int] | None = None) -> list[Moment]:
        """The moments of these arrivals (by default, those that the advertiser bids on), beside the base scenario."""
        base, bids, moments = self.base(), self.bids(), []
        for arrival in bids if arrivals is None else arrivals:
            steps, base_steps, start = path.steps(arrival), base.steps(arrival), ZERO
            if len(steps) == len(base_steps) == 1:  # the usual case, which needs no arithmetic
                moments.append(Moment(arrival, ONE, bids.get(arrival, ZERO), steps[0][1], base_steps[0][1]))
                continue
            while steps:
                end = min(steps[0][0], base_steps[0][0])
                moments.append(Moment(arrival, end - start, bids.get(arrival, ZERO), steps[0][1], base_steps[0][1]))
                steps, base_steps = ([step for step in each if step[0] > end] for each in (steps, base_steps))
                start = end
        return moments

    def over_own_seed(self) -> list[tuple[Fraction, Path]]:
        """Probabilities and paths that give expectations over y_i, with the other seeds fixed."""
        bids = self.bids()
        ties = (
            bid * self.prices[rival] / bids[arrival]
            for arrival in bids
            for rival, bid in self.market.arrivals[arrival]
            if rival != self.advertiser
        )
        return [(probability, self.at(price).path()) for probability, price in atoms(self.law, ties)]


def with_entry(values: Sequence[Fraction], index: int, value: Fraction) -> tuple[Fraction, ...]:
    return (*values[:index], value, *values[index + 1 :])


class Item(NamedTuple):
    """Money that OPT may give to an advertiser, and what each unit of it adds to the two sides of an inequality."""

    money: Fraction
    greater: Fraction
    lesser: Fraction


def worst_bundles(start: Fraction, items: Iterable[Item], budget: Fraction) -> Iterator[Sides]:
    """Both sides of `start + Σ greater ≥ Σ lesser`, as a bundle fills the budget with the most harmful items first.

    This is a fractional knapsack, so if any bundle within the budget breaks the inequality, one of these does.
    """
    greater, lesser = start, ZERO
    if len(ordered := list(items)) > 1:
        ordered.sort(key=lambda item: item.greater - item.lesser)
    for item in ordered:
        if money := min(item.money, budget):
            budget, greater, lesser = budget - money, greater + money * item.greater, lesser + money * item.lesser
            yield greater, lesser
