"""Find a price vector in every cone of price space: one for each run that the algorithm can make."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from math import floor

from verify.kernel.adwords.cones import Cone, Ratio, cone_of, inverse, less, times
from verify.kernel.adwords.market import Market, Match, run

Prices = tuple[Fraction, ...]
_NO_FLOOR = 0, 1


def find_witnesses(market: Market, *, fractional: bool, most: int) -> dict[tuple[Match, ...], Prices] | None:
    """Each distinct run, with prices that lead to it; None if there are more than `most` runs.

    Take a point of a region not yet explored. What lies outside that point's cone splits into smaller regions, by the
    first of the cone's constraints that fails.
    """
    found: dict[tuple[Match, ...], Prices] = {}
    regions: list[Cone] = [{}]
    while regions:
        region = regions.pop()
        prices = _inner_point(region, len(market.budgets))
        matches = run(market, prices, fractional=fractional)
        found.setdefault(tuple(matches), prices)
        if len(found) > most:
            return None
        for (i, j), ratio in cone_of(market, matches).items():
            if less(region.get((i, j), _NO_FLOOR), ratio):
                regions.append(_narrowed(region, j, i, inverse(ratio)))
                region = _narrowed(region, i, j, ratio)
    return found


def _narrowed(region: Cone, i: int, j: int, ratio: Ratio) -> Cone:
    """Add pᵢ > ratio·pⱼ, and all that follows from it, to a region that already lists all that follows from itself."""
    above = [(i, ratio), *((a, times(r, ratio)) for (a, b), r in region.items() if b == i)]
    below = [(j, (1, 1)), *((b, r) for (a, b), r in region.items() if a == j)]
    implied = {(a, b): times(first, second) for a, first in above for b, second in below if a != b}
    return region | {pair: r for pair, r in implied.items() if less(region.get(pair, _NO_FLOOR), r)}


def _inner_point(region: Cone, advertisers: int) -> Prices:
    """Choose the prices one by one. As the region lists all its consequences, no choice leaves a later one no room."""
    prices: list[Fraction] = []
    for i in range(advertisers):
        floors = [price * Fraction(*region[i, j]) for j, price in enumerate(prices) if (i, j) in region]
        ceilings = [price / Fraction(*region[j, i]) for j, price in enumerate(prices) if (j, i) in region]
        low = max(floors, default=Fraction(0))
        high = min(ceilings, default=2 * low + 2)
        prices.append(next(price for price in _decimals_above(low) if price < high))
    return tuple(prices)


def _decimals_above(low: Fraction) -> Iterator[Fraction]:
    """The first decimal above a number with no digit after the point, with one, with two, and so on."""
    for digits in count():
        yield Fraction(floor(low * 10**digits) + 1, 10**digits)
