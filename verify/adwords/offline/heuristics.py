"""Allocations and duals without a solver: to round the LP's solution, and to stand in for it on large instances."""

from collections.abc import Iterator

import numpy as np

from verify.adwords.engine.compiler import compiled
from verify.adwords.engine.scalar import Book, choose
from verify.adwords.instance import Instance
from verify.adwords.offline.bounds import Counts
from verify.adwords.rules import Floats

_DESCENT_STEPS = 40


def in_floats(instance: Instance) -> tuple[Book, Floats]:
    """The bids and the budgets, in a unit that keeps them within binary64. A narrow instance stays exact."""
    largest = max(int(instance.budgets.max()), int(instance.bids.max(initial=0)))
    unit = 1 << max(largest.bit_length() - 53, 0)
    bids, budgets = (np.asarray(amounts / unit, np.float64) for amounts in (instance.bids, instance.budgets))
    return Book(instance.starts.astype(np.uint32), instance.bidders.view(np.uint32), bids, bids, 0.0), budgets


def descend(book: Book, budgets: Floats, counts: Counts) -> Iterator[Floats]:
    """Lower the prices of advertisers in too much demand, step by step. Yields the best worths 1 − price so far."""
    prices, no_ceilings = (budgets > 0).astype(np.float64), np.full(len(budgets), np.inf)
    best, lowest = 1 - prices, np.inf
    for step in range(_DESCENT_STEPS):
        demands = np.zeros(len(budgets))
        _add_demands(book, counts, prices, no_ceilings, demands)
        if (value := float(budgets @ (1 - prices) + demands @ prices)) < lowest:
            best, lowest = 1 - prices, value
        yield best
        excess = (demands - budgets) / np.maximum(np.maximum(demands, budgets), 1e-300)
        prices = np.minimum(prices * np.exp(-(0.87**step) * excess), 1)


@compiled
def _add_demands(book: Book, counts: Counts, prices: Floats, no_ceilings: Floats, demands: Floats) -> None:
    for kind in range(len(counts)):
        slot = choose(book, kind, prices, no_ceilings)
        if slot >= 0:
            demands[book.bidders[slot]] += counts[kind] * book.bids[slot]


def rounded_out(
    book: Book, budgets: Floats, counts: Counts, shares: Floats, prices: Floats, whole_bids: bool
) -> Counts:
    """Keep the whole part of each share, then give each arrival that is left to the highest pay × price."""
    wins: Counts = np.floor(np.nan_to_num(shares).clip(0, counts.max()) + 1e-6).astype(np.int64)
    _round_out(book, budgets.copy(), counts.copy(), wins, prices, whole_bids)
    return wins


@compiled
def _round_out(book: Book, left: Floats, unsold: Counts, wins: Counts, prices: Floats, whole_bids: bool) -> None:
    for kind in range(len(unsold)):
        for slot in range(book.starts[kind], book.starts[kind + 1]):
            i, bid = book.bidders[slot], book.bids[slot]
            wins[slot] = min(wins[slot], unsold[kind], max(left[i], 0) // bid if whole_bids and bid else np.inf)
            unsold[kind] -= wins[slot]
            left[i] -= wins[slot] * bid
    for kind in range(len(unsold)):
        while unsold[kind]:
            best, top = -1, 0.0
            for slot in range(book.starts[kind], book.starts[kind + 1]):
                i, bid = book.bidders[slot], book.bids[slot]
                if min(bid, left[i]) * prices[i] > top and not (whole_bids and bid > left[i]):
                    best, top = int(np.int64(slot)), min(bid, left[i]) * prices[i]
            if best < 0:
                break
            i, bid = book.bidders[best], book.bids[best]
            batch = int(min(unsold[kind], max(left[i] // bid, 1)))
            wins[best] += batch
            unsold[kind] -= batch
            left[i] -= batch * bid
