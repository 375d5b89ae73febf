"""The cells of an xlsx workbook, as text."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any

from verify.adwords.readers.source import MAX_BYTES, Source
from verify.kernel.errors import InputError

Rows = Iterator[tuple[int, list[str]]]

_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


class Numeral(str):
    """A cell that a program stored as a number, so that its point is known to be a decimal point."""


class Formula(str):
    """A cell whose formula has no stored value. Its text is its address, such as D2."""


def require_value(source: Source, row: int, cell: str) -> str:
    if type(cell) is Formula:
        source.fail(
            row,
            f"cell {cell} holds a formula whose value was never stored; "
            "open the workbook in a spreadsheet program, recalculate and save it",
        )
    return cell


class Workbook:
    def __init__(self, source: Source) -> None:
        self._source, self._content = source, source.content()
        try:
            archive = zipfile.ZipFile(io.BytesIO(self._content))
            if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
                raise ValueError(f"it unpacks to more than the limit of {MAX_BYTES:,} bytes")
            settings = b"".join(archive.read(name) for name in archive.namelist() if name.endswith("/workbook.xml"))
            self._values = self._load(values=True)
        except Exception as error:  # openpyxl passes on whatever its ZIP and XML parsers raise.
            raise self._unreadable(error) from None
        # A library that writes formulas stores no value for them, or a 0 and a request to calculate on opening.
        self._placeholders = (None, 0) if _NEVER_CALCULATED.search(settings) else (None,)

    def visible_sheets(self) -> list[tuple[str, Callable[[], Rows]]]:
        """Each one's title, and a function that reads its rows."""
        titles = (sheet.title for sheet in self._values.worksheets if sheet.sheet_state == "visible")
        return [(title, partial(self._rows, title)) for title in titles]

    def _load(self, *, values: bool) -> Any:
        import openpyxl

        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(io.BytesIO(self._content), read_only=True, data_only=values)

    @cached_property
    def _formulas(self) -> Any:
        return self._load(values=False)

    def _rows(self, title: str) -> Rows:
        """openpyxl shows a cell's value or its formula. The second reading goes only as far as the last doubt."""
        try:
            formulas = None
            for row, cells in _numbered_rows(self._values[title]):
                texts = [_text(cell.value) for cell in cells]
                if doubts := [at for at, cell in enumerate(cells) if self._may_lack_value(cell)]:
                    formulas = formulas or _numbered_rows(self._formulas[title])
                    written = next(cells for number, cells in formulas if number == row)
                    for at in doubts:
                        if written[at].data_type == "f":
                            texts[at] = Formula(written[at].coordinate)
                yield row, texts
        except Exception as error:
            raise self._unreadable(error) from None

    def _may_lack_value(self, cell: Any) -> bool:
        """A cell that the file leaves out has no address, and a formula that gave empty text has another type."""
        return cell.value in self._placeholders and cell.data_type == "n" and hasattr(cell, "coordinate")

    def _unreadable(self, error: Exception) -> InputError:
        cause = str(error)[:100]
        return InputError(f"{self._source.name}: cannot be read as a workbook ({cause}); save it as .xlsx or CSV")


def _numbered_rows(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()
    return enumerate(sheet.iter_rows(), 1)


def _text(value: object) -> str:
    if type(value) in (int, float):
        # A spreadsheet shows 15 digits, and means them: its 0.1 + 0.2 is 0.3.
        return Numeral(value if type(value) is int else f"{value:.15g}")
    return "" if value is None else str(value)
