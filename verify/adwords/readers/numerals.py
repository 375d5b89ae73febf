"""Amounts as people type them: with decimal commas, thousands separators and currency signs."""

import re
from collections.abc import Callable, Iterable

from verify.adwords.amounts import Ratio, read_ratio
from verify.adwords.readers.cells import Numeral, tidy
from verify.kernel.errors import InputError

MARKS = {".": "point", ",": "comma"}
_CURRENCY = re.compile(r"[$€£¥₹]|USD|EUR|GBP|CHF")
_OTHER = {".": ",", ",": "."}
# How a number may look under each decimal mark. Indian grouping, as in 1,00,000, is allowed.
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:[1-9]\d{{0,2}}(?:[{other} '’]\d{{2,3}}(?=[{other} '’]))*[{other} '’]\d{{3}}|\d*)"
        rf"(?:[{mark}]\d*)?(?:[eE][-+]?\d+|/\d+)?",
        re.ASCII,
    )
    for mark, other in _OTHER.items()
}
_TO_ASCII = str.maketrans("０１２３４５６７８９．，−", "0123456789.,-")
_MAX_REMEMBERED = 100_000


def _bare(text: str) -> str:
    return _CURRENCY.sub("", tidy(text), count=1).strip().translate(_TO_ASCII)


def _possible_marks(text: str) -> list[str]:
    return [mark for mark, form in _FORMS.items() if form.fullmatch(text)]


class Numerals:
    """Reads the amounts of one file, which must all have the same decimal mark and currency.

    Whether 1,234 is large or small is settled by an amount that shows the mark, such as 0,5. Failing that, a lone
    point is decimal, unless `point_is_usual` is off; a lone comma is an error.

    >>> Numerals(None, lambda: ["1.234", "0,5 €"], True).read("1.234")
    (1234, 1)
    """

    def __init__(self, mark: str | None, all_amounts: Callable[[], Iterable[str]], point_is_usual: bool) -> None:
        self._mark, self._evidence = mark, "--decimal-mark"
        self._all_amounts, self._point_is_usual = all_amounts, point_is_usual
        self._searched = False
        self._currency = ""
        self._known: dict[str, Ratio] = {}

    def read(self, cell: str) -> Ratio:
        if type(cell) is Numeral:
            ratio = read_ratio(cell)
        elif known := self._known.get(cell):
            return known
        elif self._mark == "." and cell.isascii() and cell.replace(".", "", 1).isdigit():
            ratio = read_ratio(cell)
        else:
            ratio = self._read_typed(cell)
        if ratio[0] < 0:
            raise InputError(f"{tidy(cell)} is negative; amounts must be 0 or more")
        if len(self._known) < _MAX_REMEMBERED and type(cell) is not Numeral:
            self._known[cell] = ratio
        return ratio

    def _read_typed(self, cell: str) -> Ratio:
        if sign := _CURRENCY.search(cell):
            self._currency = self._currency or sign[0]
            if sign[0] != self._currency:
                raise InputError(f"the file mixes {self._currency} and {sign[0]}; convert to one currency")
        text = _bare(cell)
        marks = _possible_marks(text)
        if not marks or not any(map(str.isdigit, text)):
            raise InputError(f"{tidy(cell)[:40]!r} is not a number such as 0.25, 0,25 or 1/3; correct it")
        mark = self._mark_for(text, marks) if "." in text or "," in text else "."
        return read_ratio(re.sub(f"[{_OTHER[mark]} '’]", "", text).replace(",", "."))

    def _mark_for(self, text: str, marks: list[str]) -> str:
        if self._mark is None and not self._searched:
            self._searched = True
            for other in (_bare(cell) for cell in self._all_amounts() if type(cell) is not Numeral):
                if len(shown := _possible_marks(other)) == 1:
                    self._mark, self._evidence = shown[0], repr(other[:40])
                    break
        if self._mark is None:
            if "." not in text or not self._point_is_usual:
                raise InputError(
                    f"{text!r} may have a decimal mark or a thousands separator, and no other amount shows which; "
                    "give --decimal-mark point or --decimal-mark comma"
                )
            self._mark, self._evidence = ".", repr(text)
        if self._mark not in marks:
            raise InputError(
                f"{text[:40]!r} does not have a decimal {MARKS[self._mark]}, as {self._evidence} has; use one mark"
            )
        return self._mark
