"""Rows of cells from delimited text or a workbook, and the header that names their columns."""

import csv
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice

from verify.adwords.readers.source import Source
from verify.adwords.readers.workbook import Rows, Workbook, require_value
from verify.kernel.errors import InputError

HEADER_WITHIN = 50
_SEPARATORS = ",;\t|"
_HEADINGS = {
    "advertiser": ("advertiser", "advertisers", "advertiserid", "advertisername", "bidder", "bidderid"),
    "keyword": ("keyword", "keywords", "keywordid", "query", "queries", "queryid", "searchquery", "searchterm"),
    "bid": ("bid", "bids", "bidvalue", "bidamount", "bidprice", "maxcpc"),
    "budget": ("budget", "budgets", "dailybudget", "totalbudget"),
    "reward": ("reward", "rewards", "perunitreward"),
}
_ROLE_OF_HEADING = {heading: role for role, headings in _HEADINGS.items() for heading in headings}
_UNIT_OR_PUNCTUATION = re.compile(r"\([^()]*\)|\[[^][]*\]|[\W_]")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a\0"))


@dataclass(frozen=True)
class Sheet:
    """Rows that can be read again and again, each with its line number."""

    rows: Callable[[], Rows]
    separator: str = ""
    title: str = ""


@dataclass(frozen=True)
class Table:
    source: Source
    sheet: Sheet
    header_line: int
    header: list[str]
    columns: dict[str, int]

    def body(self) -> Rows:
        rows = self.sheet.rows()
        next(line for line, _ in rows if line == self.header_line)
        return map(self._with_values, rows) if self.source.is_workbook else rows

    def _with_values(self, row: tuple[int, list[str]]) -> tuple[int, list[str]]:
        line, cells = row
        for column in self.columns.values():
            if column < len(cells):
                require_value(self.source, line, cells[column])
        return row


def tidy(text: str) -> str:
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def folded(text: str) -> str:
    """What two spellings of one name have in common, whatever their case and spacing."""
    return tidy(text).casefold()


def role_of(heading: str) -> str | None:
    return _ROLE_OF_HEADING.get(_UNIT_OR_PUNCTUATION.sub("", heading.casefold()))


def sheets(source: Source) -> list[Sheet]:
    """A workbook's visible sheets, or a text as each separator would split it."""
    if not source.is_workbook:
        return [Sheet(partial(_text_rows, source, separator), separator) for separator in _SEPARATORS]
    return [Sheet(rows, title=title) for title, rows in Workbook(source).visible_sheets()]


def _text_rows(source: Source, separator: str) -> Rows:
    reader, line = csv.reader(source.lines(), delimiter=separator, skipinitialspace=True), 0
    try:
        for cells in reader:
            # No name or amount spans lines. A quote left open would swallow the rows after it in silence.
            if reader.line_num > line + 1 and any(cell.partition("\n")[2].count(separator) > 2 for cell in cells):
                raise csv.Error
            yield line + 1, cells
            line = reader.line_num
    except csv.Error:
        raise _OpenQuote(f"{source.name}, line {line + 1}: a cell runs on and on; close or remove its quote") from None


class _OpenQuote(InputError):
    pass


def find_table(source: Source, roles: Sequence[str]) -> Table | None:
    """The first row that names all these columns. A row that names only some of them, but two or more, is an error."""
    tables, near_miss = [], None
    for sheet in sheets(source):
        try:
            for line, cells in islice(sheet.rows(), HEADER_WITHIN):
                found = [role_of(cell) for cell in cells]
                missing = [role for role in roles if role not in found]
                if not missing:
                    tables.append(Table(source, sheet, line, cells, _columns(source, line, cells, found)))
                    break
                if len(roles) - len(missing) >= 2 and not near_miss:
                    near_miss = line, f"no column is headed {' or '.join(missing)}; add or rename one"
        except _OpenQuote:
            continue
    if len(tables) > 1 and source.is_workbook:
        titles = " and ".join(repr(table.sheet.title) for table in tables)
        raise InputError(f"{source.name}: sheets {titles} each hold a table; hide or remove all but one")
    if near_miss and not tables:
        source.fail(*near_miss)
    return max(tables, key=lambda table: len(table.header), default=None)


def _columns(source: Source, line: int, cells: list[str], roles: list[str | None]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, role in enumerate(roles):
        if role and columns.setdefault(role, column) != column:
            both = f"{tidy(cells[columns[role]])[:40]!r} and {tidy(cells[column])[:40]!r}"
            source.fail(line, f"both {both} could be the {role} column; rename or remove one")
    return columns
