"""Sparse rows in flat arrays: row k is the slice from starts[k] to starts[k + 1]."""

import numpy as np
from numpy.typing import NDArray

from verify.adwords.amounts import Money

Starts = NDArray[np.int64]
Indices = NDArray[np.int32]


def _running_total(sizes: NDArray[np.int64]) -> Starts:
    starts = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=starts[1:])
    return starts


def row_starts(rows: Indices, row_count: int) -> Starts:
    """Where each row starts, once entries in these rows are sorted by row."""
    return _running_total(np.bincount(rows, minlength=row_count))


def row_maxima(starts: Starts, values: Money) -> Money:
    """The largest value of each row, and 0 for an empty one."""
    maxima, filled = np.zeros(len(starts) - 1, values.dtype), starts[1:] > starts[:-1]
    maxima[filled] = np.maximum.reduceat(values, starts[:-1][filled])
    return maxima


def _fingerprints(starts: Starts, bidders: Indices, bids: Money) -> NDArray[np.uint64]:
    mixed = (bids % (2**61 - 1)).astype(np.uint64)
    for multiplier in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        mixed += np.uint64(1)
        mixed *= np.uint64(multiplier)
        mixed += bidders.view(np.uint32)
        mixed ^= mixed >> np.uint64(29)
    totals = np.zeros(len(mixed) + 1, np.uint64)
    np.cumsum(mixed, out=totals[1:])
    return np.diff(totals[starts])


def group_rows(starts: Starts, bidders: Indices, bids: Money, order: Indices) -> tuple[Starts, Indices, Money, Indices]:
    """Keep the first of each set of identical rows, and point `order` at the rows kept."""
    sizes = np.diff(starts)
    prints = _fingerprints(starts, bidders, bids)
    ranking = np.argsort(prints, kind="stable").astype(np.int32)
    prints = prints[ranking]
    repeats = np.flatnonzero(prints[1:] == prints[:-1]) + 1
    del prints
    if not len(repeats):
        return starts, bidders, bids, order
    rows = np.arange(len(sizes), dtype=np.int32)
    leader = rows.copy()
    leader[repeats] = 0
    twin = np.empty_like(rows)
    twin[ranking] = ranking[np.maximum.accumulate(leader)]
    del ranking, repeats, leader

    # A fingerprint only nominates a twin. Rows are merged once every entry has been compared.
    twin = np.where(sizes[twin] == sizes, twin, rows)
    row_of_entry = np.repeat(rows, sizes)
    counterpart = (starts[twin] - starts[:-1])[row_of_entry]
    counterpart += np.arange(len(bids))
    unlike = row_of_entry[(bidders[counterpart] != bidders) | (bids[counterpart] != bids)]
    twin[unlike] = unlike
    del counterpart

    kept = twin == rows
    entries = kept[row_of_entry]
    renumbered = np.cumsum(kept, dtype=np.int32) - 1
    return _running_total(sizes[kept]), bidders[entries], bids[entries], renumbered[twin][order]
