"""Exact bounds on the offline optimum. They hold whatever the hints are, so a failed or stopped solver does no harm."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from verify.adwords.amounts import BLOCK, Money, dot
from verify.adwords.instance import Instance
from verify.adwords.rows import row_maxima
from verify.adwords.rules import Floats

Counts = NDArray[np.int64]

# Hints are rounded to multiples of 1/GRID, which restores any fraction with a denominator up to 16.
GRID = 720_720 << 20


def on_grid(worths: Floats) -> Counts:
    """Worths from 0 to 1, in multiples of 1/GRID."""
    steps: Counts = np.rint(np.nan_to_num(worths).clip(0, 1) * GRID).astype(np.int64)
    return steps


def dual_bound(instance: Instance, worths: Counts) -> Fraction:
    """Σ B_i·α_i + Σ_t max_i b_it·(1 − α_i), with α = worths/GRID. No allocation earns more, split or not."""
    total, starts = dot(instance.budgets, worths), instance.starts
    cuts = np.unique([0, *np.searchsorted(starts, range(0, len(instance.bids), BLOCK)), len(starts) - 1])
    for first, last in pairwise(cuts.tolist()):
        block = slice(starts[first], starts[last])
        margins = instance.bids[block].astype(object) * (GRID - worths[instance.bidders[block]]).astype(object)
        total += dot(instance.counts[first:last], row_maxima(starts[first : last + 1] - starts[first], margins))
    return Fraction(total, GRID * instance.scale)


def _winning_bids(instance: Instance, slots: Counts, shares: Money) -> Money:
    totals = np.zeros(len(instance.advertisers), object)
    for first in range(0, len(slots), BLOCK):
        block = slots[first : first + BLOCK]
        won = instance.bids[block].astype(object) * shares[first : first + BLOCK].astype(object)
        np.add.at(totals, instance.bidders[block], won)
    return totals


def split_revenue(instance: Instance, shares: Floats) -> Fraction:
    """The revenue of giving each bid this many arrivals, scaled back wherever that sells more than there are."""
    shares = np.nan_to_num(shares).clip(0, len(instance.order))
    slots = np.flatnonzero(shares)
    steps = np.array([round(Fraction(share) * GRID) for share in shares[slots].tolist()], object)
    kinds = np.searchsorted(instance.starts, slots, side="right") - 1
    supply, sold = instance.counts.astype(object) * GRID, np.zeros(len(instance.counts), object)
    np.add.at(sold, kinds, steps)
    steps = steps * supply[kinds] // np.maximum(sold, supply)[kinds]
    paid = np.minimum(_winning_bids(instance, slots, steps), instance.budgets.astype(object) * GRID)
    return Fraction(paid.sum(), GRID * instance.scale)


def whole_revenue(instance: Instance, wins: Counts, whole_bids: bool) -> Fraction:
    """The revenue of giving each bid this many whole arrivals; 0 if there are not so many.

    With `whole_bids`, an advertiser whose wins do not fit counts for nothing.
    """
    sold = np.diff(np.append(0, np.cumsum(wins))[instance.starts])
    if np.any(wins < 0) or np.any(wins > len(instance.order)) or np.any(sold > instance.counts):
        return Fraction(0)
    slots, budgets = np.flatnonzero(wins), instance.budgets.astype(object)
    won = _winning_bids(instance, slots, wins[slots])
    return instance.amount(np.where(won <= budgets, won, 0 if whole_bids else budgets).sum())
