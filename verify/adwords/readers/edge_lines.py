"""One line of an edge list as cells: its separators, a trailing comment, and NetworkX's attributes."""

import csv
import re
from collections.abc import Iterable

from verify.adwords.readers.cells import tidy
from verify.adwords.readers.workbook import Numeral

NUMERIC = re.compile(r"[-+]?[.,]?\d[-+\d.,eE/]*")
# As a column of floats prints whole numbers. 1.000 might be a thousand, and stays as it is.
_WHOLE = re.compile(r"\d+\.0")
_QUOTED = re.compile(r'"[^"]*"')
_TUPLE = re.compile(r'(?<![^\s,;])\([^()"]*,[^()"]*\)(?![^\s,;])')
_SPACED_WITH_DECIMAL_COMMA = re.compile(r"[^\s,;]+ +[^\s,;]+ +-?\d+,\d+")
_ATTRIBUTES = re.compile(r"""\{\s*(?:['"].*)?\}["\s,;]*(?:#.*)?""")
_WEIGHT = re.compile(r"""['"]weight['"]+\s*:\s*(?:[\w.]+\()?['"]*([^,})'"]*)""", re.IGNORECASE)
# Two cells that a second kind of separator has left together, as in the line 1;8,10.5.
_TWO_VERTICES = re.compile(r"(\d+) ?[,;| ] ?(\d+)")
_VERTEX_AND_WEIGHT = re.compile(rf"(\d+) ?[,;| ] ?({NUMERIC.pattern})")
_NAME_AND_WEIGHT = re.compile(rf"([^,;]+)[,;]({NUMERIC.pattern})")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[, ]\d{3})+")
_SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_MOST_HASHES = 8


def visible(text: str) -> str:
    return tidy(_COLOUR_CODE.sub("", text))


def is_comment(text: str) -> bool:
    """Whether the whole line is a comment, perhaps in the quotes that a spreadsheet has put around it."""
    if "#" not in text and "%" not in text:
        return False
    line = visible(text).lstrip(" ,;")
    return line.startswith(("%", "#")) or (line.startswith(('"%', '"#')) and len(_split(line)[0]) == 1)


def _split(text: str) -> tuple[list[str], str]:
    """Split at tabs, semicolons or commas if there are any, so that labels may hold spaces, and else at spaces."""
    parts, line = text.split(), text.strip()
    if len(parts) > 1 and parts[0].isdigit() and parts[1].isdigit():
        return parts, " "
    if line.startswith("(") and '"' not in line:
        line = _TUPLE.sub(r'"\g<0>"', line)
    unquoted = "" if _SPACED_WITH_DECIMAL_COMMA.fullmatch(line) else _QUOTED.sub("", line)
    otherwise = "|" if len(parts) == 1 or "|" in parts else " "
    separator = next((mark for mark in "\t;," if mark in unquoted), otherwise)
    quoted = '"' in line and len(line) < csv.field_size_limit()
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True)) if quoted else line.split(separator)
    cells = [cell.partition(".")[0] if _WHOLE.fullmatch(cell) else cell for cell in map(tidy, cells)]
    while cells and not cells[-1]:
        cells.pop()
    # An empty cell between commas is a missing value, but blanks may be repeated to line columns up.
    return [cell for cell in cells if cell] if separator.isspace() else cells, separator


def _without_attributes(text: str) -> tuple[str, list[str]]:
    """The line before NetworkX's {'weight': 3}, and that weight if there is one."""
    before, brace, rest = text.partition("{")
    if before.count('"') % 2:
        before = before.removesuffix('"')
    if not _ATTRIBUTES.fullmatch(brace + rest.strip()) or len(_split(before)[0]) < 2:
        return text, []
    return before, [Numeral(weight.strip()) for weight in _WEIGHT.findall(rest)[:1]]


def _without_comment(text: str) -> str:
    """A # after a whole edge starts a comment, unless it is plainly part of a name, as in "C#" or "Room #5"."""
    before, *pieces = text.split("#", _MOST_HASHES)
    for after in pieces:
        cells, separator = _split(before)
        if len(cells) >= 2 and before.count('"') % 2 == 0:
            in_own_cell = before.rstrip(" ").endswith(separator) or (separator == " " and before[-1].isspace())
            next_cell_follows = separator == " " and any(mark in after for mark in "\t;,")
            stands_alone = before[-1].isspace() and not after[:1].strip()
            if NUMERIC.fullmatch(cells[-1]) or stands_alone or (in_own_cell and not next_cell_follows):
                return before
        before += "#" + after
    return text


def _parted(cells: list[str]) -> tuple[list[str], bool] | None:
    """Two cells as three, if one holds a second kind of separator; and whether it could not be a label instead."""
    if len(cells) != 2:
        return None
    if NUMERIC.fullmatch(cells[1]) and (found := _TWO_VERTICES.fullmatch(cells[0])):
        return [*found.groups(), cells[1]], not _THOUSANDS.fullmatch(cells[0])
    if found := _VERTEX_AND_WEIGHT.fullmatch(cells[1]):
        return [cells[0], *found.groups()], cells[0].isdigit() and not _THOUSANDS.fullmatch(cells[1])
    if found := _NAME_AND_WEIGHT.fullmatch(cells[1]):
        return [cells[0], *found.groups()], False
    return None


class EdgeLines:
    """Splits the lines of one file, given its first lines. `notices` says what had to be assumed.

    >>> lines = EdgeLines([])
    >>> lines.cells(1, "1;8,10.5"), lines.cells(2, "a b {'weight': 3}"), lines.cells(3, "Ann,Room #5 # late")
    (['1', '8', '10.5'], ['a', 'b', '3'], ['Ann', 'Room #5'])
    """

    def __init__(self, head: Iterable[str]) -> None:
        rows = [_split(_without_comment(text))[0] for text in head if text.strip() and not is_comment(text)]
        parted = [_parted(row) for row in rows if any(map(str.isdigit, "".join(row)))]
        # "8,100" or "hall,3" may be a label. The file's other lines decide.
        self._has_two_separators = bool(parted) and (all(parted) or any(each and each[1] for each in parted))
        self._first_split_at: dict[str, int] = {}
        self._assumed: dict[str, str] = {}

    def cells(self, line: int, text: str) -> list[str]:
        parts = text.split()
        if len(parts) > 1 and parts[0].isdigit() and parts[1].isdigit() and "#" not in text and "{" not in text:
            return parts
        edge, weight = _without_attributes(text) if "{" in text else (text, [])
        kept = _without_comment(edge) if "#" in edge else edge
        cells, separator = _split(kept)
        if len(cells) < 2:
            return cells
        self._first_split_at.setdefault(separator, line)
        if kept != edge and separator != " " and not NUMERIC.fullmatch(cells[-1]):
            self._assume("comment", f"on line {line}, the text from # on is taken as a comment")
        parted = None if kept.rstrip().endswith('"') or kept.lstrip().startswith('"') else _parted(cells)
        if parted and (parted[1] or self._has_two_separators):
            cells = parted[0]
            reading = "the arrival {:.40}, the advertiser {:.40} and the weight {:.40}".format(*cells)
            self._assume("separators", f"line {line} has two kinds of separator, and is read as {reading}")
        return cells[:2] + weight if weight else cells

    def _assume(self, topic: str, notice: str) -> None:
        self._assumed.setdefault(topic, f"{notice}; put quotes around a label that should stay whole")

    @property
    def notices(self) -> list[str]:
        splits = [f"line {line} at {_SEPARATOR_NAMES[mark]}" for mark, line in self._first_split_at.items()]
        mixed = [f"lines are split in different ways ({', '.join(splits)}); use one separator"] * (len(splits) > 1)
        return [*self._assumed.values(), *mixed]
