"""Which rational number a float, or a decimal that was printed from one, stands for."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from math import isqrt
from typing import get_args

from verify.claims.request import Floats
from verify.kernel.arithmetic.numbers import read_number
from verify.kernel.errors import InputError
from verify.linear.program import Limit

_TYPED_DIGITS = 12  # a decimal of no more digits is taken to be meant as it stands
_ROUNDING = Fraction(1, 10**14)
_SIMPLE = 10**11  # numerator times denominator
_SHORT_MANTISSA_BITS = 36
_SOLVERS_INFINITY = 10**20
_FORTRAN_EXPONENT = re.compile(r"(?<=[0-9.])[dD](?=[-+]?[0-9]+$)")


@dataclass
class Numerals:
    """Reads the numbers of one program, and remembers what the user should hear about them."""

    floats: Floats
    _values: dict[str, Fraction] = field(default_factory=dict)
    _long: list[str] = field(default_factory=list)
    _huge_limit: str = ""

    def __post_init__(self) -> None:
        if self.floats not in get_args(Floats):
            raise InputError(f"floats must be decimal, fraction or binary, not {self.floats!r}")

    def read(self, text: str) -> Fraction:
        if text not in self._values:
            plain = _standard(text)
            self._values[text] = self._values[plain] = self._values.get(plain) or self._meaning(plain)
        return self._values[text]

    def limit(self, text: str, side: int) -> Limit:
        """A lower (side -1) or upper (side 1) limit in a file, where 1e20 and beyond stand for infinity."""
        if text.lstrip("+-").lower() in ("inf", "infinity"):
            if _standard(text).startswith("-") != (side < 0):
                raise InputError(f"{text} cannot be {'an upper' if side > 0 else 'a lower'} limit")
            return None
        if (value := self.read(text)).numerator * side < _SOLVERS_INFINITY * value.denominator:
            return value
        self._huge_limit = text
        return None

    def _meaning(self, text: str) -> Fraction:
        written = read_number(text)
        if len(text) <= _TYPED_DIGITS and self.floats != "binary":
            return written
        if "/" in text or not 1e-300 < abs(written) < 1e300:
            return written
        if self.floats == "binary":
            return Fraction(float(written))
        digits = "".join(map(str, Decimal(text).as_tuple().digits)).rstrip("0")
        if written.denominator == 1 or len(digits) <= _TYPED_DIGITS:
            return written
        self._long.append(text)
        return _simplest(written) if self.floats == "fraction" else written

    def notes(self) -> list[str]:
        notes = [f"Limits such as {self._huge_limit} are read as infinite, as solvers do."] * bool(self._huge_limit)
        if self.floats == "binary":
            return [*notes, "Each number is read as the nearest binary float, so 0.1 is not one tenth."]
        changed = [text for text in self._long if self._values[text] != Fraction(text)]
        kept = [text for text in self._long if self._values[text] == Fraction(text)]
        if changed:
            notes.append(
                f"{len(changed):,} rounded number(s) are read as simple fractions within a relative 1e-14, "
                f"such as {changed[0]} as {self._values[changed[0]]}."
            )
        if kept := [text for text in kept if Fraction(text) != float(text)]:
            simple = _simplest(Fraction(kept[0]))
            advice = f" If {simple} is meant, set floats to fraction." if simple != Fraction(kept[0]) else ""
            notes.append(
                f"{len(kept):,} number(s) that look rounded, such as {kept[0][:40]}, are read as written: "
                f"the result is about those very decimals.{advice}"
            )
        return notes


def _standard(text: str) -> str:
    """Some programs print a plus before any number, as in +-0.0, and Fortran prints 1.0e3 as 1.0D3."""
    return _FORTRAN_EXPONENT.sub("e", text[1:] if text.startswith("+-") else text)


def _simplest(written: Fraction) -> Fraction:
    """The simple fraction, or else the short binary one, of which this is a rounding; failing both, itself."""
    simple = written.limit_denominator(max(1, isqrt(int(_SIMPLE / abs(written)))))
    binary = Fraction(float(written))
    if abs(simple - written) <= abs(written) * _ROUNDING:
        return simple
    return binary if binary.numerator.bit_length() <= _SHORT_MANTISSA_BITS else written
