"""The compiled run of the budget-oblivious algorithms for 64 trials at once, where arrivals seldom repeat.

Binary32 scores settle nearly every arrival. A call that they cannot make goes to the exact scalar code.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from verify.adwords.algorithms import Payment
from verify.adwords.engine.compiler import compiled, inlined, internal
from verify.adwords.engine.scalar import TOO_CLOSE, Book, Indices, serve
from verify.adwords.engine.simd import LANES, best_slots, lowest_lane
from verify.adwords.rules import Floats

Singles = NDArray[np.float32]

# From here up, binary32 holds a price to full precision.
SMALLEST_PRICE = 2.0**-120
_CACHE_LINE = 64
_ONE = np.uint64(1)


class Lanes(NamedTuple):
    """Working space, with a row for each advertiser and a column for each trial.

    Where whole bids must fit, `ceilings` is `left` in binary32, and else None. Rounding is monotone, so a bid that
    fits still does.
    """

    prices: Singles
    left: Floats
    ceilings: Singles | None
    slots: Indices
    undecided: NDArray[np.bool_]


def aligned(rows: int, columns: int, dtype: type[np.generic]) -> NDArray[Any]:
    """Zeros that start on a cache line."""
    size = rows * columns * np.dtype(dtype).itemsize
    block = np.zeros(size + _CACHE_LINE, np.uint8)
    return block[-block.ctypes.data % _CACHE_LINE :][:size].view(dtype).reshape(rows, columns)


def lanes_for(advertisers: int, whole_bids: bool) -> Lanes:
    prices, left = aligned(advertisers, LANES, np.float32), aligned(advertisers, LANES, np.float64)
    ceilings = aligned(advertisers, LANES, np.float32) if whole_bids else None
    return Lanes(prices, left, ceilings, aligned(1, LANES, np.uint32)[0], np.empty(LANES, np.bool_))


@compiled
def run_lanes(
    book: Book,
    weights: Singles,
    order: Indices,
    payment: int,
    prices: Floats,
    left: Floats,
    no_ceilings: Floats,
    lanes: Lanes,
) -> None:
    """As `scalar.run_oblivious`, with one order for all trials."""
    for first in range(0, len(prices), LANES):
        count = min(LANES, len(prices) - first)
        lanes.undecided[:] = False
        for i in range(prices.shape[1]):
            for lane in range(LANES):
                lanes.prices[i, lane] = prices[first + lane, i] if lane < count else 0
                lanes.left[i, lane] = left[first, i]
                _lower(lanes.ceilings, i, lane, left[first, i])
        _run_pass(book, weights, order, payment, prices[first : first + count], no_ceilings, lanes)
        for i in range(prices.shape[1]):
            for lane in range(count):
                left[first + lane, i] = np.nan if lanes.undecided[lane] else lanes.left[i, lane]


@inlined
def _lower(ceilings: Singles | None, advertiser: int, lane: int, left: float) -> None:
    if ceilings is not None:
        ceilings[advertiser, lane] = left


@internal
def _run_pass(
    book: Book, weights: Singles, order: Indices, payment: int, prices: Floats, no_ceilings: Floats, lanes: Lanes
) -> None:
    singles, purses = lanes.prices, lanes.left
    for kind in order:
        start, stop = book.starts[kind], book.starts[kind + 1]
        clear, close = best_slots(singles, book.bidders, weights, start, stop, lanes.slots, book.bids, lanes.ceilings)
        while clear:
            lane = lowest_lane(clear)
            clear &= clear - _ONE
            slot = lanes.slots[lane]
            i, bid = book.bidders[slot], book.bids[slot]
            if bid < purses[i, lane]:
                purses[i, lane] -= bid
                _lower(lanes.ceilings, i, lane, purses[i, lane])
            elif payment == Payment.CAPPED.value or bid == purses[i, lane]:
                purses[i, lane] = singles[i, lane] = prices[lane, i] = 0
            else:
                close |= _ONE << lane
        while close:
            lane = lowest_lane(close)
            close &= close - _ONE
            purse = purses[:, lane]
            ceilings = purse if payment == Payment.WHOLE.value else no_ceilings[::1]
            if serve(book, kind, payment, prices[lane], ceilings, purse)[0] == TOO_CLOSE:
                lanes.undecided[lane] = True
            for i in book.bidders[start:stop]:
                singles[i, lane] = prices[lane, i]
                _lower(lanes.ceilings, i, lane, purse[i])
