"""The compiled run of the budget-oblivious algorithms where arrivals seldom repeat, and each trial has its own order.

Trials then share nothing, so the vectors run along one arrival's bids.
"""

from typing import NamedTuple

import numpy as np

from verify.adwords.algorithms import Payment
from verify.adwords.engine.compiler import compiled, internal, stay_apart
from verify.adwords.engine.groups import Groups, choose_quickly, fetch, highest
from verify.adwords.engine.scalar import TOO_CLOSE, Book, Index, Indices, serve
from verify.adwords.engine.vector import Singles
from verify.adwords.rules import Floats

_BATCH = 16


class Purses(NamedTuple):
    """Working space: each advertiser's price and what it has left, and a batch's winners with their bids.

    `ceilings` is `left` again if whole bids must fit, and else None.
    """

    prices: Singles
    left: Floats
    ceilings: Floats | None
    winners: Indices
    bids: Floats


def purses_for(advertisers: int, whole_bids: bool) -> Purses:
    prices, left = np.empty(advertisers, np.float32), np.full(advertisers + 1, np.inf)
    return Purses(prices, left, left if whole_bids else None, np.empty(_BATCH, np.uint32), np.empty(_BATCH))


@compiled
def run_scanning(
    book: Book,
    groups: Groups,
    orders: Indices,
    payment: int,
    prices: Floats,
    left: Floats,
    no_ceilings: Floats,
    purses: Purses,
) -> None:
    """As `scalar.run_oblivious`. A batch of winners is chosen ahead, and one who cannot pay by its turn is replaced."""
    i: Index
    count, singles, purse = len(no_ceilings), purses.prices, purses.left
    for trial in range(len(prices)):
        order, price = orders[trial], prices[trial]
        for i in range(count):
            purse[i], singles[i] = left[trial, i], price[i]
        dearest, next_look, decided = np.float32(0), 0, True
        for first in range(0, len(order), _BATCH):
            if first >= next_look:  # prices only drop to 0, so an old maximum is still a bound
                dearest, next_look = highest(singles), first + 3 * count
            batch = order[first : first + _BATCH]
            _choose_batch(groups, order, np.uint64(first), dearest, purses)
            for t in range(len(batch)):
                i, bid = purses.winners[t], purses.bids[t]
                if bid < purse[i]:
                    purse[i] -= bid
                    continue
                if bid > purse[i] and (not purse[i] or payment == Payment.WHOLE.value):
                    i, bid = choose_quickly(groups, batch[t], singles, dearest, purses.ceilings)
                if bid < purse[i]:
                    purse[i] -= bid
                elif bid < np.inf and (bid == purse[i] or payment == Payment.CAPPED.value):
                    purse[i] = singles[i] = price[i] = 0
                else:
                    decided &= _serve_exactly(book, batch[t], payment, price, no_ceilings, purses)
        for i in range(count):
            left[trial, i] = purse[i] if decided else np.nan


@internal
def _choose_batch(groups: Groups, order: Indices, first: np.uint64, dearest: np.float32, purses: Purses) -> None:
    """No branch here depends on a winner, so the processor works on several arrivals at once."""
    stay_apart()
    last = np.uint64(len(order) - 1)
    for t in range(min(np.uint64(_BATCH), np.uint64(len(order)) - first)):
        fetch(groups, order[min(first + t + np.uint64(_BATCH), last)])
        winner, bid = choose_quickly(groups, order[first + t], purses.prices, dearest, purses.ceilings)
        purses.winners[t], purses.bids[t] = winner, bid


@internal
def _serve_exactly(book: Book, kind: int, payment: int, prices: Floats, no_ceilings: Floats, purses: Purses) -> bool:
    """Whether floats could decide the arrival."""
    stay_apart()
    ceilings = purses.left if payment == Payment.WHOLE.value else no_ceilings
    slot, _, _ = serve(book, kind, payment, prices, ceilings, purses.left)
    for bidder in book.bidders[book.starts[kind] : book.starts[kind + 1]]:
        purses.prices[bidder] = prices[bidder]
    return slot != TOO_CLOSE
