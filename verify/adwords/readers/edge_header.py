"""The header of an edge list: one that names its columns in known words, or one that is unlike the lines below it."""

import re
from typing import NamedTuple

from verify.adwords.readers.cells import HEADER_WITHIN, role_of
from verify.adwords.readers.edge_lines import NUMERIC

Row = tuple[int, list[str]]

_PAIRS = (("source", "target"), ("from", "to"), ("src", "dst"), ("arrival", "advertiser"))
_WEIGHTS = re.compile(r"weights?|w|bids?|value", re.IGNORECASE)
_ROW_NUMBERS = re.compile(r"|id|index|edge(?:.?id)?|unnamed: 0", re.IGNORECASE)
_VERTICES = re.compile(
    r"[uvij]|left|right|head|tail|row|col(?:umn)?|online|offline"
    r"|(?:(?:from|to|start|end).?)?(?:node|vertex|id|user|item|source|target|src|de?st).?(?:id)?[12ab]?",
    re.IGNORECASE,
)
_DECIMAL = re.compile(r"-?\d*[.,]\d+")
_MOST_TITLES = 3


class Header(NamedTuple):
    """Its line, or 0 if there is none, and the positions of the arrival, the advertiser and any weight."""

    line: int = 0
    columns: tuple[int, ...] = ()
    notice: str = ""


def find_header(rows: list[Row]) -> Header:
    """Look in the first lines of a file, as cells and without the comments.

    >>> find_header([(1, ["u", "v"]), (2, ["10", "1"])])[:2]
    (1, (0, 1))
    """
    for line, cells in rows:
        names = [cell.lower() for cell in cells]
        for pair in _PAIRS:
            if line <= HEADER_WITHIN and set(pair) <= set(names):
                return Header(line, (*map(names.index, pair), *_weight_column(cells)))
    for position in reversed(range(min(_MOST_TITLES + 1, len(rows) - 1))):
        line, cells = rows[position]
        titles, body = [row for _, row in rows[:position]], [row for _, row in rows[position + 1 :]]
        if len(cells) == 2 < len(body[0]):  # it has two kinds of separator, as its lines do
            cells = [name for cell in cells for name in re.split(r" ?[,;] ?", cell)]
        if all(_is_apart(title, body) for title in titles) and _is_header(cells, body, titled=bool(titles)):
            return _by_position(line, cells, body)
    return Header()


def _is_apart(cells: list[str], body: list[list[str]]) -> bool:
    """Whether a line starts with words that label nothing below it."""
    labels = {label for row in body for label in row}
    return not any(cell and (NUMERIC.fullmatch(cell) or cell in labels) for cell in cells[:2])


def _is_header(cells: list[str], body: list[list[str]], titled: bool) -> bool:
    if len(cells) < 2 or any(map(NUMERIC.fullmatch, cells)) or not _is_apart(cells, body):
        return False
    columns = [[row[at] for row in body if at < len(row) and row[at]] for at in range(len(cells))]
    numeric = [bool(column) and all(map(NUMERIC.fullmatch, column)) for column in columns]
    if titled:  # several lines are dropped only on the firmest evidence
        return all(numeric[:2]) and len(body) > 1
    return any(numeric) or all(_VERTICES.fullmatch(cell) or role_of(cell) for cell in cells[:2])


def _weight_column(cells: list[str]) -> list[int]:
    named = [at for at, cell in enumerate(cells) if _WEIGHTS.fullmatch(cell) and len(cells) > 2]
    return sorted(named, key=lambda at: cells[at].lower() != "weight")[:1]


def _by_position(line: int, cells: list[str], body: list[list[str]]) -> Header:
    """The labels are the first two columns that are neither the weight nor the rows' numbers."""
    skipped = f"line {line} is taken as a header, and not as an edge"
    if (width := len(cells)) != len(body[0]):
        return Header(line, (), skipped)
    has_decimals = [at for at in range(width) if any(_DECIMAL.fullmatch(row[at]) for row in body if at < len(row))]
    weight = _weight_column(cells) or (has_decimals if len(has_decimals) == 1 and width > 2 else [])
    others = [at for at in range(width) if at not in weight]
    if len(others) > 2 and _ROW_NUMBERS.fullmatch(cells[others[0]]):
        del others[0]
    arrival, advertiser, *rest = others
    if role_of(cells[arrival]) == "advertiser" or role_of(cells[advertiser]) == "keyword":
        arrival, advertiser = advertiser, arrival
    roles = f"{cells[arrival][:40]!r} holds the arrivals and {cells[advertiser][:40]!r} the advertisers"
    return Header(line, (arrival, advertiser, *(weight or rest[:1])), f"{skipped}: {roles}")
