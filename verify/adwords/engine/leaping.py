"""The compiled run of the budget-oblivious algorithms on a long log of few keywords, in the given order.

Nothing changes between two moments at which a budget runs out, so a trial leaps from one to the next. It charges a
whole page of the log to each kind's winner. Those who are then overdrawn run out in turn, and hand over the rest of
their kinds' arrivals on that page.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from verify.adwords.algorithms import Payment
from verify.adwords.engine.compiler import compiled, count_bits, inlined, internal, stay_apart
from verify.adwords.engine.groups import Groups, choose_quickly, highest
from verify.adwords.engine.scalar import NOBODY, Book, Index, Indices, choose
from verify.adwords.engine.simd import ROW, add_to_row, equal_in_row, fill_row, lowest_lane, positive_in_row
from verify.adwords.engine.vector import Singles
from verify.adwords.rules import Floats

PAGE = ROW * ROW
_MAX_LINES = 2**24  # of all kinds together
_ONE, _ROW, _WHOLE_ROW = np.uint64(1), np.uint64(ROW), np.uint64(2**ROW - 1)


class Pages(NamedTuple):
    """The log, in pages of 32 lines of 32 arrivals."""

    kinds: NDArray[np.int16]  # by page, line and column; −1 past the log's end
    to_come: NDArray[np.int16]  # by page, kind and line: the arrivals from that line to the page's end
    totals: Floats  # by page and kind


class State(NamedTuple):
    """Working space for one trial. As in `scalar.Memory`, a row of sinks holds the kinds that nobody can take."""

    # By kind: its winner, that bid, and the winner's next kind.
    holders: Indices
    bids: Floats
    nexts: NDArray[np.int32]
    # By advertiser: its first kind, its price, and what it would have at the page's end (infinite once it has run out).
    firsts: NDArray[np.int32]
    prices: Singles
    at_end: Floats
    # A list of the overdrawn, with the place on the page at which each runs out, and by how much.
    overdrawn: Indices
    places: Indices
    unpaid: Floats
    by_line: Floats


def state_for(kinds: int, advertisers: int) -> State:
    by_kind = (np.empty(kinds, kind) for kind in (np.uint32, np.float64, np.int32))
    kinds_of_entry = np.int32, np.float32, np.float64, np.uint32, np.uint32, np.float64
    by_advertiser = (np.zeros(advertisers + ROW, kind) for kind in kinds_of_entry)
    return State._make([*by_kind, *by_advertiser, np.empty(ROW)])


def is_worthwhile(arrivals: int, kinds: int, advertisers: int) -> bool:
    """Each page costs a look at every kind and advertiser, and a budget's end costs as much as a hundred arrivals."""
    fits = kinds * arrivals <= _MAX_LINES * ROW
    return fits and 2 * (kinds + advertisers) < PAGE and 100 * advertisers < arrivals


def pages_of(order: Indices, kinds: int) -> Pages:
    log = np.full((len(order) // PAGE + 1, ROW, ROW), -1, np.int16)
    log.flat[: len(order)] = order
    page, line, _ = np.nonzero(log >= 0)
    counts = np.zeros((len(log), kinds, ROW), np.int16)
    np.add.at(counts, (page, order, line), np.int16(1))
    to_come = np.ascontiguousarray(counts[..., ::-1].cumsum(axis=2, dtype=np.int16)[..., ::-1])
    return Pages(log, to_come, np.ascontiguousarray(to_come[..., 0], np.float64))


@compiled
def run_leaping(
    book: Book,
    groups: Groups,
    pages: Pages,
    payment: int,
    prices: Floats,
    left: Floats,
    no_ceilings: Floats,
    state: State,
) -> None:
    """As `scalar.run_oblivious`, if no bid has to fit and the book has no slack."""
    count, at_end = len(no_ceilings), state.at_end
    for trial in range(len(prices)):
        price = prices[trial]
        at_end[count:], state.firsts[:] = np.inf, NOBODY
        for i in range(count):
            at_end[i], state.prices[i] = left[trial, i] if price[i] else np.inf, price[i]
        dearest = highest(state.prices)
        for each in range(len(state.holders)):
            _assign(book, groups, np.uint32(each), dearest, price, no_ceilings, state)
        for page in range(np.uint64(len(pages.kinds))):
            _charge(pages.totals[page], state.holders, state.bids, at_end)
            size = 0
            for first in range(0, count, ROW):
                overdrawn = positive_in_row(at_end[first:]) ^ _WHOLE_ROW
                while overdrawn:
                    size = _enter(pages, page, np.uint32(first + np.int64(lowest_lane(overdrawn))), state, size)
                    overdrawn &= overdrawn - _ONE
            while size:
                loser, place, unpaid = _take_earliest(state, size)
                size, current = size - 1, pages.kinds[page, place // _ROW, place % _ROW]
                is_split = unpaid > 0 and payment == Payment.FRACTIONAL.value
                unmatched = unpaid / state.bids[current] if is_split else 0.0
                price[loser], state.prices[loser], at_end[loser] = 0, 0, np.inf
                following = state.firsts[loser]
                while following != NOBODY:
                    kind = np.uint32(following)
                    following = state.nexts[kind]
                    heir, bid = _assign(book, groups, kind, dearest, price, no_ceilings, state)
                    at_end[heir] -= bid * (_after(pages, page, kind, place) + (unmatched if kind == current else 0))
                    if at_end[heir] <= 0:  # newly overdrawn, or sooner than it was
                        size = _enter(pages, page, heir, state, size)
        for i in range(count):
            left[trial, i] = at_end[i] if price[i] else 0


@inlined
def _assign(
    book: Book, groups: Groups, kind: Index, dearest: np.float32, prices: Floats, no_ceilings: Floats, state: State
) -> tuple[Index, float]:
    """Give a kind to its winner. Returns that advertiser and its bid."""
    winner, bid = choose_quickly(groups, kind, state.prices, dearest, None)
    if bid == np.inf:
        slot = choose(book, kind, prices, no_ceilings)
        winner, bid = book.bidders[slot], book.bids[slot]
    winner = np.uint32(winner + kind % _ROW * np.uint64(winner == len(prices)))
    state.holders[kind], state.bids[kind] = winner, bid
    state.nexts[kind], state.firsts[winner] = state.firsts[winner], kind
    return winner, bid


@internal
def _charge(totals: Floats, holders: Indices, bids: Floats, at_end: Floats) -> None:
    stay_apart()
    for kind in range(len(holders)):
        at_end[holders[kind]] -= bids[kind] * totals[kind]


@inlined
def _after(pages: Pages, page: int, kind: Index, place: np.uint64) -> int:
    """How many arrivals of this kind follow this place on its page."""
    line, column = place // _ROW, place % _ROW
    past = count_bits(equal_in_row(pages.kinds[page, line], kind) & ((np.uint64(2) << column) - _ONE))
    return int(pages.to_come[page, kind, line] - np.int64(past))


@inlined
def _enter(pages: Pages, page: int, advertiser: Index, state: State, size: int) -> int:
    """Put an advertiser on the list of the overdrawn, or bring its entry up to date. Returns the list's size."""
    at = size
    for each in range(size):
        at = each if state.overdrawn[each] == advertiser else at
    state.overdrawn[at] = advertiser
    state.places[at], state.unpaid[at] = _last_win(pages, page, advertiser, state)
    return max(size, at + 1)


@inlined
def _last_win(pages: Pages, page: int, advertiser: Index, state: State) -> tuple[np.uint64, float]:
    """The place of the first arrival that leaves the advertiser nothing, and what it cannot pay of that bid.

    Undo its wins back to the start of each line, take the last line at which it has money, and walk along that.
    """
    fill_row(state.by_line, state.at_end[advertiser])
    kind = state.firsts[advertiser]
    while kind != NOBODY:
        add_to_row(state.by_line, state.bids[np.uint32(kind)], pages.to_come[page, np.uint32(kind)])
        kind = state.nexts[np.uint32(kind)]
    line = count_bits(positive_in_row(state.by_line) >> _ONE)

    wins, kind = np.uint64(0), state.firsts[advertiser]
    while kind != NOBODY:
        wins |= equal_in_row(pages.kinds[page, line], kind)
        kind = state.nexts[np.uint32(kind)]
    left, column = state.by_line[line], np.uint64(0)
    while wins:
        column = lowest_lane(wins)
        left -= state.bids[np.uint16(pages.kinds[page, line, column])]
        wins = wins & (wins - _ONE) if left > 0 else np.uint64(0)
    return line * _ROW + column, -left


@inlined
def _take_earliest(state: State, size: int) -> tuple[int, np.uint64, float]:
    overdrawn, places, unpaid = state.overdrawn, state.places, state.unpaid
    first, earliest, last = 0, places[0], size - 1
    for at in range(1, size):
        first, earliest = first + (at - first) * (places[at] < earliest), min(earliest, places[at])
    taken = overdrawn[first], np.uint64(earliest), unpaid[first]
    overdrawn[first], places[first], unpaid[first] = overdrawn[last], places[last], unpaid[last]
    return taken
