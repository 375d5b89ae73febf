"""The (arrival, advertiser, bid) entries of a file, with the line of each."""

from array import array

import numpy as np

from verify.adwords.amounts import Amounts, Money, Ratio
from verify.adwords.readers.source import Source
from verify.adwords.rows import Indices
from verify.kernel.errors import InputError


class Triples:
    def __init__(self) -> None:
        self.rows, self.bidders, self._lines, self._bids = array("i"), array("i"), array("i"), Amounts()

    def add(self, row: int, bidder: int, bid: Ratio, line: int) -> None:
        self.rows.append(row)
        self.bidders.append(bidder)
        self._lines.append(line)
        self._bids.append(bid)

    def distinct(self, source: Source, pair: str) -> tuple[Indices, Indices, tuple[Money, int], int]:
        """Hand over the entries, each once, and the number of repeats. Two bids for one `pair` are an error."""
        try:
            units, scale = self._bids.scaled()
        except InputError as error:
            raise InputError(f"{source.name}: {error}") from None
        rows, bidders, lines = (np.asarray(column, np.int32) for column in (self.rows, self.bidders, self._lines))
        self.rows, self.bidders, self._lines, self._bids = array("i"), array("i"), array("i"), Amounts()
        keys = rows.astype(np.int64) << 32 | bidders
        sorting = np.argsort(keys, kind="stable")
        keys = keys[sorting]
        repeats = np.flatnonzero(keys[1:] == keys[:-1]) + 1
        del keys
        later, earlier = sorting[repeats], sorting[repeats - 1]
        if len(clashes := np.flatnonzero(units[later] != units[earlier])):
            first = clashes[later[clashes].argmin()]
            source.fail(lines[later[first]], f"line {lines[earlier[first]]} has another bid for this {pair}; keep one")
        sorting = np.delete(sorting, repeats)
        return rows[sorting], bidders[sorting], (units[sorting], scale), len(repeats)
