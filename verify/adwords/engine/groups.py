"""One trial's choice among an arrival's bids, eight at a time.

They are scored in binary32 from the highest down, until no other can win. A close call is left to the exact code.
"""

from typing import NamedTuple

import numpy as np

from verify.adwords.engine.compiler import inlined, prefetch
from verify.adwords.engine.scalar import Book, Index, Indices
from verify.adwords.engine.simd import GROUP, best_of_groups
from verify.adwords.engine.vector import Singles, aligned
from verify.adwords.rules import Floats

_GROUPS_AHEAD = 6
_SORTED_AT_ONCE = 2**20
_ONE = np.uint32(1)


class Groups(NamedTuple):
    """Each kind's bids by falling weight, in groups that are filled up with zeros. Kind k starts at group starts[k].

    A row of `table` is one cache line: a group's weights, then its bidders. `words` is the same memory as integers.
    `bids` has a row for each group too, unless the weights are the bids exactly and no bid has to fit.
    Group 0 belongs to no kind. Its bids of 0 are by an extra, inexhaustible advertiser, who takes what nobody can.
    """

    starts: Indices
    table: Singles
    words: Indices
    bids: Floats


def groups_of(book: Book, advertisers: int, whole_bids: bool) -> Groups:
    degrees = np.diff(book.starts.astype(np.int64))
    starts = np.cumsum(np.append(1, -(-degrees // GROUP))).astype(np.uint32)
    has_bids = whole_bids or not np.array_equal(book.weights.astype(np.float32), book.bids)
    table = aligned(int(starts[-1]), 2 * GROUP, np.float32)
    groups = Groups(starts, table, table.view(np.uint32), np.zeros((len(table) * has_bids, GROUP)))
    groups.words[0, GROUP:] = advertisers
    for degree in np.unique(degrees).tolist():  # kinds of one degree are sorted together, as the rows of a matrix
        alike, places = np.flatnonzero(degrees == degree), np.arange(degree)
        for kinds in np.array_split(alike, 1 + len(alike) * degree // _SORTED_AT_ONCE):
            first = book.starts[kinds, None].astype(np.int64)
            slots = first + np.argsort(-book.weights[first + places], axis=1)
            group, lane = starts[kinds, None] + places // GROUP, places % GROUP
            table[group, lane], groups.words[group, GROUP + lane] = book.weights[slots], book.bidders[slots]
            if has_bids:
                groups.bids[group, lane] = book.bids[slots]
    return groups


@inlined
def choose_quickly(
    groups: Groups, kind: Index, prices: Singles, dearest: np.float32, left: Floats | None
) -> tuple[Index, float]:
    """The winner and its bid, which is infinite if the call is too close. No price may exceed `dearest`.

    `left` is None unless whole bids must fit.
    """
    first, stop = groups.starts[kind], groups.starts[kind + _ONE]
    group, lane, clear = best_of_groups(groups.table, first, stop, prices, dearest, groups.bids, left)
    bid = groups.bids[group, lane] if len(groups.bids) else float(groups.table[group, lane])
    return groups.words[group, np.uint64(GROUP) + lane], bid if clear else np.inf


@inlined
def highest(prices: Singles) -> np.float32:
    found = np.float32(0)
    for i in range(len(prices)):
        found = max(found, prices[i])
    return found


@inlined
def fetch(groups: Groups, kind: Index) -> None:
    """Start to load a kind's first groups. In a random order, waiting for memory takes longer than the choice."""
    first, last = groups.starts[kind], groups.starts[kind + _ONE] - 1
    prefetch(groups.table, first * 2 * GROUP)
    if last > first:
        for ahead in range(1, _GROUPS_AHEAD):
            prefetch(groups.table, min(first + ahead, last) * 2 * GROUP)
