"""Amounts as people type them: with decimal commas, thousands separators and currency signs."""

import re
from collections.abc import Callable, Iterable

from verify.adwords.amounts import Ratio, read_ratio
from verify.adwords.readers.cells import tidy
from verify.adwords.readers.currencies import currencies_of
from verify.adwords.readers.workbook import Numeral
from verify.kernel.arithmetic.numbers import MAX_DIGITS
from verify.kernel.errors import InputError

MARKS = {".": "point", ",": "comma"}
# An abbreviation may end in a point, as in Rs.500, but the point of $.50 is the number's.
_SIGN = r"([^\d .,+-]+(?:(?<=[a-zа-я])\.)?)?"
# The dash of 12,- stands for no cents.
_PARTS = re.compile(rf"([-+]?) ?{_SIGN} ?([-+]?[\d.,].*?)(?:[.,:][-–]+)? ?{_SIGN}")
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


def _parts(cell: str) -> tuple[str, list[str]]:
    """The bare number, and the signs around it. Text that is not of that form comes back whole."""
    text = tidy(cell).translate(_TO_ASCII)
    if len(text) > MAX_DIGITS or not (found := _PARTS.fullmatch(text)):
        return text, []
    minus, before, number, after = found.groups()
    signs = [sign for sign in (before, after) if sign]
    return (minus + number, signs) if all(map(currencies_of, signs)) else (text, [])


def _possible_marks(text: str) -> list[str]:
    return [mark for mark, form in _FORMS.items() if form.fullmatch(text)]


class Numerals:
    """Reads the amounts of one file, which must all have the same decimal mark and currency.

    Whether 1,234 is large or small is settled by an amount that shows the mark, such as 0,5. Failing that, a lone
    point is decimal, unless `point_is_usual` is off; a lone comma is an error. `notices` then says so.

    >>> Numerals(None, lambda: ["1.234", "0,5 €"], True).read("1.234")
    (1234, 1)
    """

    def __init__(self, mark: str | None, all_amounts: Callable[[], Iterable[str]], point_is_usual: bool) -> None:
        self._mark, self._evidence = mark, "--decimal-mark"
        self._all_amounts, self._point_is_usual = all_amounts, point_is_usual
        self._searched = False
        self.currency = ""
        self.notices: list[str] = []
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
        text, signs = _parts(cell)
        for sign in signs:
            if self.currency and not currencies_of(sign) & currencies_of(self.currency):
                raise InputError(f"the file mixes {self.currency} and {sign}; convert to one currency")
            self.currency = min(self.currency or sign, sign, key=lambda each: len(currencies_of(each)))
        marks = _possible_marks(text)
        if not marks or not any(map(str.isdigit, text)):
            raise InputError(f"{tidy(cell)[:40]!r} is not a number such as 0.25, 0,25 or 1/3; correct it")
        mark = self._mark_for(text, marks) if "." in text or "," in text else "."
        return read_ratio(re.sub(f"[{_OTHER[mark]} '’]", "", text).replace(",", "."))

    def _mark_for(self, text: str, marks: list[str]) -> str:
        if self._mark is None and not self._searched:
            self._searched = True
            for other in (_parts(cell)[0] for cell in self._all_amounts() if type(cell) is not Numeral):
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
            self.notices.append(
                f"{text!r} is read with a decimal point, though no other amount shows the mark; "
                f"give --decimal-mark comma if it means {text.replace('.', '')}"
            )
        if self._mark not in marks:
            raise InputError(
                f"{text[:40]!r} does not have a decimal {MARKS[self._mark]}, as {self._evidence} has; use one mark"
            )
        return self._mark
