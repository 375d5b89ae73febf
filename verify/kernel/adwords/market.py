"""The exact reference run of GPG (Algorithm 1) and of fGPG (Algorithm 2, with its step repaired)."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from verify.kernel.fields import Field

Bids = tuple[tuple[int, Fraction], ...]


@dataclass(frozen=True)
class Market:
    """Budgets by advertiser, and for each arrival its positive bids as (advertiser, bid), by rising advertiser."""

    budgets: tuple[Fraction, ...]
    arrivals: tuple[Bids, ...]


class Match(NamedTuple):
    """A share of an arrival that went to an advertiser. Under GPG the share is 1, and the bid may exceed the pay."""

    arrival: int
    advertiser: int
    bid: Fraction
    share: Fraction
    paid: Fraction


def run(market: Market, prices: Sequence[Fraction], *, fractional: bool, whole_bids: bool = False) -> list[Match]:
    """Give each arrival to the highest bid × price factor with budget left. Ties go to the first advertiser.

    With `whole_bids`, an advertiser is passed over when its bid exceeds what it has left.
    """
    left = list(market.budgets)
    matches = []
    for arrival, bids in enumerate(market.arrivals):
        unmatched = Fraction(1)
        for advertiser, bid in sorted(bids, key=lambda entry: (-entry[1] * prices[entry[0]], entry[0])):
            if unmatched and left[advertiser] and not (whole_bids and bid > left[advertiser]):
                paid = min(bid * unmatched, left[advertiser])
                share = paid / bid if fractional else unmatched
                matches.append(Match(arrival, advertiser, bid, share, paid))
                left[advertiser] -= paid
                unmatched -= share
    return matches


def read_amount(field: Field) -> Fraction:
    amount = field.number()
    field.require(amount >= 0, "must not be negative")
    return amount


def read_bids(field: Field, names: dict[str, int]) -> Bids:
    """Read {advertiser: bid}, given each advertiser's index."""
    entries = field.entries()
    for name, entry in entries.items():
        entry.require(name in names, "this advertiser has no budget")
    return tuple(sorted((names[name], bid) for name, entry in entries.items() if (bid := read_amount(entry))))
