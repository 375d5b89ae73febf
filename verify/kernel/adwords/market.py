"""The exact reference run of GPG (Algorithm 1) and of fGPG (Algorithm 2, with its step repaired)."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from verify.kernel.fields import Field

Bids = tuple[tuple[int, Fraction], ...]
_NOTHING, _WHOLE = Fraction(0), Fraction(1)


@dataclass(frozen=True)
class Market:
    """Budgets by advertiser, and for each arrival its positive bids as (advertiser, bid), by rising advertiser."""

    budgets: tuple[Fraction, ...]
    arrivals: tuple[Bids, ...]

    def all_bids(self) -> list[Fraction]:
        return [bid for bids in self.arrivals for _, bid in bids]


class Match(NamedTuple):
    """A share of an arrival that went to an advertiser. Under GPG the share is 1, and the bid may exceed the pay."""

    arrival: int
    advertiser: int
    bid: Fraction
    share: Fraction
    paid: Fraction


def run(market: Market, prices: Sequence[Fraction], *, fractional: bool) -> list[Match]:
    """Give each arrival to the highest bid × price factor with budget left, for the bid or for what is left.

    Under fGPG, the share of the arrival that the budget cannot buy goes to the next best, and so on.
    """
    left = list(market.budgets)
    matches = []
    for arrival, bids in enumerate(market.arrivals):
        unmatched = _WHOLE
        while unmatched and (best := _highest_offer(bids, prices, left)):
            advertiser, bid = best
            cost = bid if unmatched is _WHOLE else bid * unmatched
            if cost <= left[advertiser]:
                matches.append(Match(arrival, advertiser, bid, unmatched, cost))
                left[advertiser] -= cost
                break
            paid, left[advertiser] = left[advertiser], _NOTHING
            share = paid / bid if fractional else unmatched
            matches.append(Match(arrival, advertiser, bid, share, paid))
            unmatched -= share
    return matches


def _highest_offer(bids: Bids, prices: Sequence[Fraction], left: Sequence[Fraction]) -> tuple[int, Fraction] | None:
    """Ties go to the first advertiser. Offers are compared as ratios of integers, which need no reducing."""
    best, best_top, best_bottom = None, -1, 1
    for advertiser, bid in bids:
        if left[advertiser]:
            (a, b), (c, d) = bid.as_integer_ratio(), prices[advertiser].as_integer_ratio()
            if a * c * best_bottom > best_top * b * d:
                best, best_top, best_bottom = (advertiser, bid), a * c, b * d
    return best


def read_amount(field: Field) -> Fraction:
    amount = field.number()
    field.require(amount >= 0, "must not be negative")
    return amount


def read_bids(field: Field, names: dict[str, int], known: dict[str, Fraction]) -> Bids:
    """Read {advertiser: bid}, given each advertiser's index. Amounts repeat, so `known` keeps those already read."""
    bids = []
    for name, entry in field.entries().items():
        entry.require(name in names, "this advertiser has no budget")
        if not (isinstance(entry.value, str) and entry.value in known):
            known[entry.text()] = read_amount(entry)
        if bid := known[str(entry.value)]:
            bids.append((names[name], bid))
    return tuple(sorted(bids))
