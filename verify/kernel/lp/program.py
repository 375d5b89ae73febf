"""A linear program and its vectors, as a certificate states them, and exact sums of bounded size."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm

from flint import fmpz

from verify.kernel.errors import InputError
from verify.kernel.fields import Field

MAX_BITS = 65_536  # of a common denominator
MAX_WORK = 10**10  # coefficients and limits, times the bits of a vector's common denominator
_RATIO = re.compile(r"(-?[0-9]{1,20000})(?:/([1-9][0-9]{0,19999}))?")

Ratio = tuple[int, int]  # a numerator and a positive denominator, not always in lowest terms
Limits = tuple[Fraction | None, Fraction | None]  # None: there is none on that side


@dataclass(frozen=True)
class Vector:
    """The entries are numerators[name] / scale. One positive denominator for all keeps the sums cheap."""

    numerators: dict[str, int]
    scale: int
    source: Field


class Program:
    """Maximise sign · (objective·x + constant), with each variable and each row's value within its limits."""

    def __init__(self, source: Field) -> None:
        sense = source.only("sense", "objective", "constant", "variables", "constraints")["sense"].text()
        source["sense"].require(sense in ("maximize", "minimize"), "expected maximize or minimize")
        self._numbers: dict[str, Fraction] = {}  # most numbers recur
        self.sign = 1 if sense == "maximize" else -1
        self.variable_limits = {
            name: self._limits(*ends.items(2)) for name, ends in source["variables"].entries().items()
        }
        self.objective = self._terms(source["objective"])
        self.constant = source["constant"].number()
        self.rows: dict[str, dict[str, Ratio]] = {}
        self.row_limits: dict[str, Limits] = {}
        for name, row in source["constraints"].entries().items():
            low, terms, high = row.items(3)
            self.rows[name], self.row_limits[name] = self._terms(terms), self._limits(low, high)

    def _number(self, source: Field) -> Fraction:
        if not isinstance(source.value, str) or source.value not in self._numbers:
            number = source.number()
            self._numbers[source.text()] = number
        return self._numbers[source.text()]

    def _limits(self, low: Field, high: Field) -> Limits:
        return None if low.value is None else self._number(low), None if high.value is None else self._number(high)

    def _terms(self, source: Field) -> dict[str, Ratio]:
        if not isinstance(source.value, dict):
            source.reject("expected an object")
        source.require(source.value.keys() <= self.variable_limits.keys(), "names a variable that is not declared")
        terms = {}
        for name, text in source.value.items():
            known = isinstance(text, str) and text in self._numbers
            terms[name] = (self._numbers[text] if known else self._number(source[name])).as_integer_ratio()
        return terms

    def point(self, source: Field) -> Vector:
        """A number for each variable."""
        return self._vector(source, self.variable_limits)

    def multipliers(self, source: Field) -> Vector:
        """A number for each row."""
        return self._vector(source, self.rows)

    def _vector(self, source: Field, names: Iterable[str]) -> Vector:
        """An entry that is left out is 0."""
        size = len(self.variable_limits) + len(self.rows) + sum(map(len, self.rows.values()))
        ratios, scale = dict.fromkeys(names, (0, 1)), 1
        for name, entry in source.entries().items():
            entry.require(name in ratios, "the program has no such name")
            match = _RATIO.fullmatch(entry.text()) or entry.reject("expected an integer, or a ratio such as 1/3")
            ratios[name] = int(fmpz(match[1])), int(fmpz(match[2] or 1))  # int() refuses long texts
            scale = lcm(scale, ratios[name][1])
            if scale.bit_length() > min(MAX_BITS, MAX_WORK // size):
                raise InputError(f"{source.place}: the common denominator is past the limit for a program of this size")
        factors = {bottom: scale // bottom for bottom in {bottom for _, bottom in ratios.values()}}
        return Vector({name: top * factors[bottom] for name, (top, bottom) in ratios.items()}, scale, source)


def total(terms: Iterable[Ratio]) -> Ratio:
    """The exact sum. It is reduced only when its denominator grows long, since reducing costs more than adding."""
    top, bottom = 0, 1
    for numerator, denominator in terms:
        if bottom % denominator:
            lacking = denominator // gcd(bottom, denominator)
            top, bottom = top * lacking, bottom * lacking
        top += numerator * (bottom // denominator)
        if bottom.bit_length() > MAX_BITS:
            top, bottom = Fraction(top, bottom).as_integer_ratio()
            if bottom.bit_length() > MAX_BITS:
                raise InputError(f"the program's coefficients need a common denominator of more than {MAX_BITS:,} bits")
    return top, bottom
