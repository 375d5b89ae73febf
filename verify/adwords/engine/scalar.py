"""The compiled run of every algorithm, one trial at a time. Each kind of arrival remembers who won it last.

Money is in binary64, but holds integers below 2^53, so only fGPG's shares of an arrival are ever rounded.
"""

from math import expm1, inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from verify.adwords.algorithms import Payment, Pricing
from verify.adwords.engine.compiler import compiled, inlined, internal, prefetch, product_error, stay_apart
from verify.adwords.rules import Floats

# Unsigned indices spare Numba's test for counting from the end.
Indices = NDArray[np.uint32]
Index = int | np.uint32

NOBODY = -1
TOO_CLOSE = -2
# With a single sink, each charge to it would wait for the one before.
SINKS = 256
_ARRIVALS_AHEAD = 6
_FREQUENT = 16


class Book(NamedTuple):
    """The bids, as in `Instance`. A bid's weight is what its advertiser's price multiplies: the bid, or 1."""

    starts: Indices
    bidders: Indices
    bids: Floats
    weights: Floats
    # The relative gap under which scores at different prices cannot be ordered: 0 unless an input is rounded.
    slack: float


class Memory(NamedTuple):
    """For each kind of arrival, its last winner and that bid; and what each advertiser has left.

    A kind not yet seen holds an infinite bid. One that nobody can take goes for 0 to an extra, inexhaustible
    advertiser (a sink), which saves the inner loop a branch that the processor could not predict.
    """

    holders: Indices
    bids: Floats
    left: Floats
    # The kinds that come often, and for each advertiser a chain of those that it won: `firsts`, then `nexts`.
    frequent: Indices
    firsts: NDArray[np.int32]
    nexts: NDArray[np.int32]


def memory_for(counts: NDArray[np.int64], advertisers: int) -> Memory:
    """Working space, given how many arrivals there are of each kind."""
    kinds, holders = len(counts), advertisers + SINKS
    frequent = np.flatnonzero(counts >= _FREQUENT).astype(np.uint32)
    chains = np.empty(holders, np.int32), np.empty(kinds, np.int32)
    return Memory(np.zeros(kinds, np.uint32), np.empty(kinds), np.empty(holders), frequent, *chains)


class Tally(NamedTuple):
    """For each arrival, the sums over trials of bid × share × price, and of the part of it that went unpaid."""

    lambdas: Floats
    overshoot: Floats


@inlined
def exceeds(a: float, b: float, c: float, d: float) -> bool:
    """Whether a·b > c·d, exactly. Rounding is monotone, so it can only hide a difference, and its errors show that."""
    return a * b > c * d or (a * b == c * d and product_error(a, b) > product_error(c, d))


@inlined
def choose(book: Book, kind: Index, prices: Floats, ceilings: Floats) -> int:
    """The slot of the first bid with the highest weight × price.

    It is not given the budgets. An advertiser who has run out has price 0, and `ceilings` is infinite unless whole
    bids must fit.
    """
    best, top, second = NOBODY, 0.0, 0.0
    for slot in range(book.starts[kind], book.starts[kind + 1]):
        i = book.bidders[slot]
        score = book.weights[slot] * prices[i] * (book.bids[slot] <= ceilings[i])
        best += (slot - best) * (score > top)
        top, second = max(top, score), max(second, min(top, score))
    return best if second < top * (1 - book.slack) or not top else _choose_closely(book, kind, prices, ceilings)


@internal
def _choose_closely(book: Book, kind: Index, prices: Floats, ceilings: Floats) -> int:
    best, best_weight, best_price, threshold = NOBODY, 0.0, 0.0, 5e-324
    for slot in range(book.starts[kind], book.starts[kind + 1]):
        weight, price = book.weights[slot], prices[book.bidders[slot]]
        if weight * price >= threshold and book.bids[slot] <= ceilings[book.bidders[slot]]:
            if price != best_price and weight * price < best_weight * best_price * (1 + book.slack) and book.slack:
                return TOO_CLOSE
            if exceeds(weight, price, best_weight, best_price):
                best, best_weight, best_price = int(np.int64(slot)), weight, price
                threshold = weight * price * (1 - book.slack)
    return best


@inlined
def look_ahead(book: Book, order: Indices, t: int) -> None:
    """Fetch the bids of an arrival to come. In a random order, waiting for memory takes longer than the choice."""
    kind = order[min(t + _ARRIVALS_AHEAD, len(order) - 1)]
    start = book.starts[kind]
    for slot in range(start, min(book.starts[kind + 1] + 7, start + 32), 8):
        prefetch(book.bidders, slot)
        prefetch(book.bids, slot)
        prefetch(book.weights, slot)


@inlined
def charge(advertiser: int, amount: float, left: Floats, prices: Floats) -> float:
    """Take the amount, or what is left of the budget, and announce a budget that has run out."""
    paid: float = min(amount, left[advertiser])
    left[advertiser] -= paid
    if not left[advertiser]:
        prices[advertiser] = 0
    return paid


@inlined
def serve(
    book: Book, kind: Index, payment: int, prices: Floats, ceilings: Floats, left: Floats
) -> tuple[int, float, float]:
    """Match one arrival. Returns the last slot chosen, the sum of pay × price, and the unpaid part of bid × price."""
    unmatched, worth = 1.0, 0.0
    while True:
        slot = choose(book, kind, prices, ceilings)
        if slot < 0:
            return slot, worth, 0.0
        advertiser, wanted = book.bidders[slot], book.bids[slot] * unmatched
        price = prices[advertiser]
        paid = charge(advertiser, wanted, left, prices)
        worth += paid * price
        if paid == wanted or payment != Payment.FRACTIONAL.value:
            return slot, worth, (wanted - paid) * price
        unmatched = (wanted - paid) / book.bids[slot]


@compiled
def run_oblivious(
    book: Book,
    orders: Indices,
    payment: int,
    prices: Floats,
    left: Floats,
    no_ceilings: Floats,
    memory: Memory,
    tally: Tally,
) -> None:
    """Run a trial for each row of `prices` and `left`, in place. `left` becomes NaN if floats cannot decide the trial.

    Prices are fixed and advertisers only ever drop out, so a kind's last winner wins again if it can still pay.
    A frequent kind gets its next winner as soon as the last runs out: that is cheaper than to stop for it later.
    """
    count, purse = len(no_ceilings), memory.left
    ceilings = purse if payment == Payment.WHOLE.value else no_ceilings
    for trial in range(len(prices)):
        order, price = orders[trial % len(orders)], prices[trial]
        for i in range(count):
            purse[i] = left[trial, i]
        purse[count:] = memory.bids[:] = inf
        memory.firsts[:] = NOBODY
        for kind in memory.frequent:
            _assign(book, kind, price, ceilings, memory)
        t = 0
        while t < len(order):
            stop = t + _coast(order[t:], memory.holders, memory.bids, purse)
            for past in range(t, min(stop, len(tally.lambdas))):
                tally.lambdas[past] += memory.bids[order[past]] * price[min(memory.holders[order[past]], count - 1)]
            if stop == len(order):
                break
            kind, t = order[stop], stop + 1
            holder = memory.holders[kind]
            look_ahead(book, order, stop)
            slot, worth, unpaid = serve(book, kind, payment, price, ceilings, purse)
            if slot == TOO_CLOSE:
                purse[:] = np.nan
                break
            _remember(book, kind, slot, count, memory)
            if not purse[holder]:
                _reassign(book, holder, price, ceilings, memory)
            if len(tally.lambdas):
                tally.lambdas[stop] += worth + unpaid
                tally.overshoot[stop] += unpaid
        for i in range(count):
            left[trial, i] = purse[i]


@inlined
def _remember(book: Book, kind: Index, slot: int, advertisers: int, memory: Memory) -> None:
    memory.holders[kind] = advertisers + kind % SINKS if slot == NOBODY else book.bidders[slot]
    memory.bids[kind] = 0.0 if slot == NOBODY else book.bids[slot]


@inlined
def _assign(book: Book, kind: Index, prices: Floats, ceilings: Floats, memory: Memory) -> None:
    """Choose a kind's winner before it arrives. A call that is too close is left until it does."""
    slot = choose(book, kind, prices, ceilings)
    if slot != TOO_CLOSE:
        _remember(book, kind, slot, len(prices), memory)
        holder = memory.holders[kind]
        memory.nexts[kind], memory.firsts[holder] = memory.firsts[holder], kind


@inlined
def _reassign(book: Book, advertiser: int, prices: Floats, ceilings: Floats, memory: Memory) -> None:
    kind, memory.firsts[advertiser] = memory.firsts[advertiser], NOBODY
    while kind != NOBODY:
        following = memory.nexts[np.uint32(kind)]
        _assign(book, np.uint32(kind), prices, ceilings, memory)
        kind = following


@internal
def _coast(order: Indices, holders: Indices, bids: Floats, left: Floats) -> int:
    """Charge arrivals to their kinds' last winners while that exhausts nobody. Returns how many were charged."""
    stay_apart()
    for t in range(np.uint64(len(order))):
        holder, bid = holders[order[t]], bids[order[t]]
        if bid >= left[holder]:
            return int(np.int64(t))
        left[holder] -= bid
    return len(order)


@compiled
def run_adaptive(
    book: Book,
    orders: Indices,
    payment: int,
    pricing: int,
    prices: Floats,
    left: Floats,
    no_ceilings: Floats,
    budgets: Floats,
) -> None:
    """As `run_oblivious`, for MSVV and Balance, whose prices follow the budgets."""
    for trial in range(len(prices)):
        order, price, purse = orders[trial % len(orders)], prices[trial], left[trial]
        ceilings = purse if payment == Payment.WHOLE.value else no_ceilings
        for t in range(len(order)):
            look_ahead(book, order, t)
            slot = choose(book, order[t], price, ceilings)
            if slot >= 0:
                i = book.bidders[slot]
                charge(i, book.bids[slot], purse, price)
                price[i] = -expm1(-purse[i] / budgets[i]) if pricing == Pricing.SHARE_LEFT.value else purse[i]


@compiled
def run_stochastic(
    book: Book, orders: Indices, coins: Floats, prices: Floats, left: Floats, no_ceilings: Floats, rewards: Floats
) -> None:
    """As `run_oblivious`, for Algorithm 3: a match succeeds if the arrival's coin is below bid/reward."""
    for trial in range(len(prices)):
        order, price, purse = orders[trial % len(orders)], prices[trial], left[trial]
        for t in range(len(order)):
            slot = choose(book, order[t], price, no_ceilings)
            if slot == TOO_CLOSE:
                purse[:] = np.nan
                break
            if slot >= 0 and exceeds(book.bids[slot], 1.0, coins[trial, t], rewards[book.bidders[slot]]):
                charge(book.bidders[slot], rewards[book.bidders[slot]], purse, price)
