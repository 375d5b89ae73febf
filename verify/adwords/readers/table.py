"""Bid tables, with a row for each advertiser and keyword, and the query logs that order their keywords."""

import re
from array import array
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, combinations, islice
from operator import itemgetter

from verify.adwords.instance import Instance, assemble
from verify.adwords.readers.cells import HEADER_WITHIN, Table, find_table, folded, role_of, sheets, tidy
from verify.adwords.readers.currencies import currencies_of, currency_in
from verify.adwords.readers.numerals import Numerals
from verify.adwords.readers.source import Source
from verify.adwords.readers.triples import Triples
from verify.adwords.readers.workbook import require_value
from verify.kernel.arithmetic.numbers import write_number
from verify.kernel.errors import InputError

ROLES = ("advertiser", "keyword", "bid", "budget")
_SCALE = re.compile(
    r"\b(?:cents?|cts?|pence|micros?|thousands?|millions?|mio|k|m|mn|0{3}s?|1,?000s?|cpm)\b|[¢%]|\bk(?=eur|usd)",
    re.IGNORECASE,
)


class _BidReader:
    def __init__(self, source: Source, table: Table, decimal_mark: str | None) -> None:
        self.source, self.table = source, table
        self.numerals = Numerals(decimal_mark, self._amount_cells, point_is_usual=table.sheet.separator != ";")
        self.names: list[tuple[str, int]] = []
        self.advertisers: dict[str, int] = {}
        self.keywords: dict[str, int] = {}
        self.respelt: list[str] = []
        self.stated: dict[str, dict[int, tuple[Fraction, int, str]]] = {
            role: {} for role in ("budget", "reward") if role in table.columns
        }
        self.triples = Triples()

    def _amount_cells(self) -> Iterator[str]:
        columns = [self.table.columns[role] for role in ("bid", *self.stated)]
        return (cells[column] for _, cells in self.table.body() for column in columns if column < len(cells))

    def read(self) -> None:
        columns, width = self.table.columns, len(self.table.header)
        pick = itemgetter(columns["advertiser"], columns["keyword"], columns["bid"])
        stated = [(role, columns[role], known) for role, known in self.stated.items()]
        advertisers, keywords, read_amount, add = self.advertisers, self.keywords, self.numerals.read, self.triples.add
        last_keyword, row = "", -1
        for line, cells in self.table.body():
            if len(cells) != width:
                cells = self._fitted(line, cells)
            name, keyword, bid = pick(cells)
            advertiser = advertisers.get(name)
            if advertiser is None and (advertiser := self._advertiser(line, cells)) is None:
                continue
            for role, column, known in stated:
                if cells[column] and (advertiser not in known or known[advertiser][2] != cells[column]):
                    self._state(role, advertiser, line, cells[column])
            if keyword != last_keyword:
                key = folded(keyword)
                last_keyword, row = keyword, keywords.setdefault(key, len(keywords)) if key else -1
            if row < 0:
                if tidy(bid):
                    self.source.fail(line, "the keyword is missing; fill it in, or remove the row")
                continue
            try:
                add(row, advertiser, read_amount(bid), line)
            except InputError as error:
                self.source.fail(line, f"bid: {error}" if tidy(bid) else "the bid is missing; give one, or 0 for none")

    def _fitted(self, line: int, cells: list[str]) -> list[str]:
        """Pad a short row. A long one may hide a comma that was meant as part of a cell."""
        width, bid = len(self.table.header), self.table.columns["bid"]
        if len(cells) > width:
            split_amount = self.table.sheet.separator == "," and cells[bid].isdigit() and cells[bid + 1].isdigit()
            if split_amount or (self.table.sheet.separator and any(map(tidy, cells[width:]))):
                self.source.fail(
                    line,
                    f"there are {len(cells)} cells under {width} headings; put quotes around a cell that holds "
                    f"{self.table.sheet.separator!r}, or remove the extra cell",
                )
        return cells + [""] * (width - len(cells))

    def _advertiser(self, line: int, cells: list[str]) -> int | None:
        """Number an advertiser whose spelling is new. Blank rows, comments and repeats of the header have none."""
        filled = [cell for cell in map(tidy, cells) if cell]
        is_comment = len(filled) == 1 and filled[0].startswith("#")
        if not filled or is_comment or all(role_of(cells[at]) == role for role, at in self.table.columns.items()):
            return None
        spelling = cells[self.table.columns["advertiser"]]
        if not (name := tidy(spelling)):
            self.source.fail(line, "the advertiser is missing; fill it in on every row")
        advertiser = self.advertisers.setdefault(folded(name), len(self.names))
        if advertiser == len(self.names):
            self.names.append((name, line))
        elif name != self.names[advertiser][0]:
            self.respelt.append(f"{name[:40]!r} as {self.names[advertiser][0][:40]!r}")
        self.advertisers[spelling] = advertiser
        return advertiser

    def _state(self, role: str, advertiser: int, line: int, cell: str) -> None:
        if not tidy(cell):
            return
        try:
            amount = Fraction(*self.numerals.read(cell))
        except InputError as error:
            self.source.fail(line, f"{role}: {error}")
        if role == "reward" and not amount:
            self.source.fail(line, "the reward must be positive; leave out an advertiser who earns nothing")
        first, first_line, _ = self.stated[role].setdefault(advertiser, (amount, line, cell))
        if amount != first:
            self.source.fail(
                line,
                f"advertiser {self.names[advertiser][0][:60]!r} has {role} {write_number(amount)} here, but "
                f"{write_number(first)} on line {first_line}; give each advertiser one {role}",
            )

    def by_name(self, role: str) -> dict[str, Fraction]:
        known = self.stated.get(role, {})
        return {name: known[at][0] for at, (name, _) in enumerate(self.names) if at in known}

    def unit_notices(self) -> Iterator[str]:
        """Amounts are never converted, so say where the file shows that they are in different units."""
        table, remedy = self.table, "but no amount is converted; put them all in one unit"
        bid, budget = (tidy(table.header[table.columns[role]])[:60] for role in ("bid", "budget"))
        if _SCALE.findall(bid.lower()) != _SCALE.findall(budget.lower()):
            yield f"{bid!r} and {budget!r} seem to be in different units, {remedy}"
        places = {currency_in(heading): f"the heading {heading!r}" for heading in (budget, bid)}
        places.setdefault(self.numerals.currency, "some amounts")
        for column in (at for at, heading in enumerate(table.header) if folded(heading).startswith("currency")):
            for line, cells in table.body():
                if column < len(cells) and currencies_of(sign := tidy(cells[column])):
                    places.setdefault(sign, f"line {line}")
        for first, second in combinations(filter(None, places), 2):
            if not currencies_of(first) & currencies_of(second):
                yield f"the file mixes {first} ({places[first]}) and {second} ({places[second]}), {remedy}"
                return


def read_table(source: Source, table: Table, queries: Source | None, decimal_mark: str | None) -> Instance:
    reader = _BidReader(source, table, decimal_mark)
    reader.read()
    budgets, count = reader.by_name("budget"), len(reader.keywords)
    for name, line in reader.names:
        if name not in budgets:
            source.fail(line, f"advertiser {name[:60]!r} has no budget; give it on one of that advertiser's rows")
    if not count:
        source.fail(table.header_line, "there is no bid under this header; add a row for each advertiser and keyword")
    notices = [f"{source.name}: letter case is ignored, as in reading {reader.respelt[0]}"] if reader.respelt else []
    notices += (f"{source.name}: {notice}" for notice in (*reader.numerals.notices, *reader.unit_notices()))
    order = None
    if queries is None:
        notices.append(f"{source.name}: without --queries, each keyword arrives once, in the table's order")
    else:
        order, unbid = _read_order(queries, reader.keywords)
        notices += unbid
    reader.keywords.clear()
    rows, bidders, bids, repeats = reader.triples.distinct(source, "advertiser and keyword")
    if repeats:
        notices.append(f"{source.name}: rows that repeat an earlier one count once ({repeats:,} of them)")
    instance = assemble(budgets, rows, bidders, bids, count + bool(order), order, rewards=reader.by_name("reward"))
    return replace(instance, notices=tuple(notices))


def _read_order(source: Source, keywords: dict[str, int]) -> tuple["array[int]", list[str]]:
    """The keywords' numbers in order of arrival, with one number more for queries that nobody bids on."""
    order, unbid, example = array("i"), 0, ""
    for line, query in _queries(source, keywords):
        if (row := keywords.get(query)) is None:
            if not (query := folded(query)):
                continue
            if (row := keywords.get(query)) is None and query[0] == query[-1] == '"':
                row = keywords.get(tidy(query[1:-1].replace('""', '"')))
        if row is None:
            unbid, example = unbid + 1, example or f"{query[:60]!r} on line {line}"
        order.append(len(keywords) if row is None else row)
    if not order:
        raise InputError(f"{source.name}: there is no query; list one keyword on each line")
    notice = f"{source.name}: nobody bids on {unbid:,} of the {len(order):,} queries, such as {example}"
    return order, [notice] if unbid else []


def _queries(source: Source, keywords: dict[str, int]) -> Iterator[tuple[int, str]]:
    """A keyword on each line, or the keyword column of a table. A heading counts only above the first known query."""
    if source.is_workbook:
        filled = [sheet for sheet in sheets(source) if any(any(cells) for _, cells in sheet.rows())]
        rows = ((line, next(filter(None, cells), "")) for sheet in filled[:1] for line, cells in sheet.rows())
    else:
        rows = ((line, text.rstrip("\n")) for line, text in enumerate(source.lines(), 1))
    head = list(islice(rows, HEADER_WITHIN))
    first_known = next((line for line, query in head if folded(query) in keywords), HEADER_WITHIN + 1)
    table = find_table(source, ["keyword"])
    if table is None or table.header_line >= first_known:
        yield from ((line, require_value(source, line, query)) for line, query in chain(head, rows))
    elif len(table.header) == 1 and not source.is_workbook:
        yield from head[table.header_line :]
        yield from rows
    else:
        column = table.columns["keyword"]
        yield from ((line, cells[column]) for line, cells in table.body() if column < len(cells))
