"""The texts of one claim, translated one by one. A text that the kernel can read is left as it is."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from verify.kernel.errors import Rejected
from verify.kernel.fields import Field
from verify.kernel.language.syntax import Parser, Tree
from verify.notation import trees
from verify.notation.expressions import Reader
from verify.notation.layout import layout
from verify.notation.names import Names
from verify.notation.ranges import read_ranges
from verify.notation.row import lone_name, run_at, split, with_keywords
from verify.notation.source import Gap, Item, Source, only_reading
from verify.notation.vocabulary import CONSTANTS, FUNCTIONS, RELATIONS, REMEDIES, SEPARATORS

_MAY_JUMP = re.compile("floor|ceil|piecewise|begin|math[bd]|boldsymbol|inf|oo|[⌊⌈𝟙∞]", re.IGNORECASE)


class Head(NamedTuple):
    """What a definition defines."""

    name: str
    parameters: tuple[str, ...]

    def write(self) -> str:
        return f"{self.name}({', '.join(self.parameters)})" if self.parameters else self.name


def head_of(entry: Field) -> Head:
    """Raises `InputError` if the text is no definition. The names in its body are not looked up yet."""
    text = _text(entry, "definition")
    with suppress(Rejected):
        name, parameters, _ = Parser(text, entry.place).definition()
        return Head(name.text, tuple(parameter.text for parameter in parameters))
    macros = [name for name in re.findall(r"\\([A-Za-z]+)", text) if f"\\{name}" not in REMEDIES]
    return _definition(_reader(Source(text, entry.place, macros), Names()))[0]


class Translator:
    """Give it the ranges first: they bring the variables."""

    def __init__(self, definitions: Sequence[tuple[Head, Field]], variables: Iterable[str] = ()) -> None:
        heads = [head for head, _ in definitions]
        may_jump = any(_MAY_JUMP.search(str(entry.value)) for _, entry in definitions)
        self.names = Names(
            values=frozenset(head.name for head in heads if not head.parameters),
            functions={head.name: len(head.parameters) for head in heads if head.parameters},
            jumping=frozenset(head.name for head in heads if may_jump),
        ).with_values(variables)

    def name(self, spelling: str, place: str) -> str:
        if not spelling.isidentifier():
            spelling = lone_name(layout(Source(spelling, place))) or spelling
        return self.names.find(spelling, loosely=False) or spelling

    def ranges(self, entry: Field) -> list[str]:
        text = _text(entry, "range")
        parser = Parser(text, entry.place)
        with suppress(Rejected):
            variable, low, high, _ = parser.range()
            if self.names.cover(low) and self.names.cover(high):
                self.names = self.names.with_values([variable.text], whole=parser.integers)
                return [text]
        return only_reading(text, entry.place, self.names, lambda source: self._ranges(_reader(source, self.names)))

    def quantified_ranges(self, entry: Field) -> list[str]:
        """Those that a comparison brings with it, as in "... for all x > 0"."""
        if not isinstance(entry.value, str) or self._is_strict(entry, lambda parser: parser.comparison()[0]):
            return []
        if not _at_quantifier(_reader(Source(entry.value, entry.place, self.names), self.names))[1]:
            return []

        def read(source: Source) -> list[str]:
            row = _reader(source, self.names)
            row.items = _at_quantifier(row)[1]
            return self._ranges(row)

        return only_reading(entry.value, entry.place, self.names, read)

    def _ranges(self, row: Reader) -> list[str]:
        ranges = read_ranges(row)
        self.names = self.names if row.source.fork else row.names
        return [each.write() for each in ranges]

    def formula(self, entry: Field, also: Iterable[str] = ()) -> str:
        """`also` lists variables that only this formula knows."""
        translator = copy(self)
        translator.names = self.names.with_values(also)
        if translator._is_strict(entry, lambda parser: [parser.formula()]):
            return _text(entry)
        return translator._translated(entry, lambda row: trees.write(row.formula()))

    def comparison(self, entry: Field, *, with_ranges: bool = False) -> str:
        def read(row: Reader) -> str:
            row.items = _at_quantifier(row)[0] if with_ranges else row.items
            return trees.write(row.comparison())

        if self._is_strict(entry, lambda parser: parser.comparison()[0]):
            return _text(entry)
        return self._translated(entry, read)

    def definition(self, entry: Field) -> str:
        text = _text(entry, "definition")
        with suppress(Rejected):
            _, parameters, body = Parser(text, entry.place).definition()
            if not isinstance(entry.value, str) or self.names.with_values(p.text for p in parameters).cover(body):
                return text
        head = head_of(entry)

        def read(row: Reader) -> str:
            row.items = _definition(row)[1]
            # A parameter hides a variable of the same name, however either is spelled.
            own = [row.names.find(parameter, loosely=False) or parameter for parameter in head.parameters]
            row.names = row.names.with_values(own)
            row.names = replace(row.names, bound=frozenset(own))
            return f"{head._replace(parameters=tuple(own)).write()} = {trees.write(row.formula())}"

        return self._translated(entry, read)

    def _is_strict(self, entry: Field, parse: Callable[[Parser], Iterable[Tree]]) -> bool:
        """A symbol of SymPy's is one name, and never a product of letters."""
        if not isinstance(entry.value, str):
            return True
        with suppress(Rejected):
            return all(map(self.names.cover, parse(Parser(entry.value, entry.place))))
        return False

    def _translated(self, entry: Field, read: Callable[[Reader], str]) -> str:
        return only_reading(entry.text(), entry.place, self.names, lambda source: [read(_reader(source, self.names))])[
            0
        ]


def _text(entry: Field, role: str = "formula") -> str:
    if isinstance(entry.value, str):
        return entry.value
    from verify.notation.from_sympy import sympy_text

    return sympy_text(entry, role)


def _reader(source: Source, names: Names) -> Reader:
    return Reader(source, layout(source), names, len(source.text.rstrip()) + 1)


def _at_quantifier(row: Reader) -> tuple[list[Item], list[Item]]:
    """A comparison and its ranges, which stand before it, or after "for", after a comma or in brackets."""
    items = with_keywords(row.items, row.names)
    cuts = [index for index, item in enumerate(items) if item.is_sign(":", ",")]
    if cuts and items[0].is_sign("for"):
        return [each for each in row.items if each.column > items[cuts[-1]].column], items[: cuts[-1]]
    first = next((index for index, item in enumerate(items) if item.is_sign(*RELATIONS)), len(items))
    for index in range(first, len(items)):
        item, is_last = items[index], index == len(items) - 1
        is_aside = is_last and item[:2] == ("fence", "()") and item.gap is Gap.BREAK
        if item.is_sign("for", "if") or (item.is_sign(",") and not is_last and items[index + 1].gap):
            ranges = items[index + 1 :]
        elif is_aside and any(each.is_sign("in", *RELATIONS) for each in with_keywords(item.rows[0], row.names)):
            ranges = [item]
        else:
            continue
        is_bracketed = len(ranges) == 1 and ranges[0][:2] == ("fence", "()")
        comparison = [each for each in row.items if each.column < item.column]
        return comparison, list(ranges[0].rows[0]) if is_bracketed else ranges
    return row.items, []


def _definition(row: Reader) -> tuple[Head, list[Item]]:
    (left, *others), signs = split(row.items, "==", ":=")
    listed = split(left.pop().rows[0], *SEPARATORS)[0] if left and left[-1][:2] == ("fence", "()") else []
    name, *parameters = (lone_name(part) or "" for part in (left, *listed))
    if len(others) != 1 or not name or not all(parameters):
        row.fail("expected a definition, as in g(x) = exp(x - 1)", signs[1] if signs[1:] else None)
    stem, _, index = name.partition("_")
    # H_n = ... defines a sequence, if n stands in the formula.
    if len(index) == 1 and index.isalpha() and index not in (*CONSTANTS, *parameters) and _has_letter(others[0], index):
        return Head(stem, (index, *parameters)), others[0]
    return Head(name, tuple(parameters)), others[0]


def _has_letter(items: Sequence[Item], letter: str) -> bool:
    index = 0
    while index < len(items):
        word = run_at(items, index)
        if (letter in word and word not in FUNCTIONS) or any(_has_letter(row, letter) for row in items[index].rows):
            return True
        index += len(word) or 1
    return False
