"""Lay a formula out as mathematics, from the tree that the kernel's parser gives: what is shown is what was checked.

The layout is a tree of boxes. latex.py spells it for Markdown, and typst/maths.typ for the PDF.
"""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, NamedTuple

from verify.kernel.errors import InputError
from verify.kernel.language.syntax import Parser, Tree

MAX_LENGTH = 1500
MAX_DEPTH = 40  # Typst limits the depth of JSON and of calls

# By name, the letters that LaTeX has a command for. Unicode spells one of them "lamda".
GREEK = {
    (name.capitalize() if letter.isupper() else name): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
    for name in [unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")]
}
_RELATIONS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "="}
_OPERATORS = {"exp": "exp", "log": "ln", "sin": "sin", "cos": "cos", "tan": "tan", "atan": "arctan"}
_SUBSCRIPTED = re.compile(r"([^\W\d_]+)(?:_([^\W_]+)|([0-9]+))")


class Box(NamedTuple):
    """A leaf holds `text`. A fence holds its two brackets as `text`; a script has a base, a subscript and a power."""

    kind: Literal["letter", "number", "word", "operator", "sign", "space", "row", "fraction", "root", "fence", "script"]
    text: str = ""
    parts: tuple["Box", ...] = ()

    @property
    def depth(self) -> int:
        return 1 + max((part.depth for part in self.parts), default=0)


class _Binding(IntEnum):
    """How tightly a piece holds together. One that holds less than its place needs gets brackets."""

    SUM = 0  # also a leading minus
    OPEN = 1  # ∑ and a/b on one line, which would swallow a factor after them
    PRODUCT = 2
    POWER = 3
    ATOM = 4


_NOTHING, _SPACE = Box("row"), Box("space")


def typeset(formula: str) -> Box | None:
    """The layout of a formula, comparison, definition or range. None for other text, or for a huge formula."""
    if len(formula) <= MAX_LENGTH:
        for read in (_formula, _comparison, _definition, _range):
            with suppress(InputError):
                box = read(Parser(formula))
                return box if box.depth <= MAX_DEPTH else None
    return None


def _formula(parser: Parser) -> Box:
    return _DISPLAY.box(parser.formula())


def _comparison(parser: Parser) -> Box:
    (first, *sides), relations = parser.comparison()
    links = (_row(_sign(_RELATIONS[r]), _DISPLAY.box(side)) for r, side in zip(relations, sides, strict=True))
    return _row(_DISPLAY.box(first), *links)


def _definition(parser: Parser) -> Box:
    name, parameters, body = parser.definition()
    head = _row(_name(name.text), _DISPLAY.arguments(parameters) if parameters else _NOTHING)
    return _row(head, _sign("="), _DISPLAY.box(body))


def _range(parser: Parser) -> Box:
    variable, low, high, brackets = parser.range()
    brackets = ("(" if _is_infinite(low) else brackets[0]) + (")" if _is_infinite(high) else brackets[1])
    return _row(_name(variable.text), _sign("∈"), _ONE_LINE.arguments((low, high), brackets))


def _is_infinite(end: Tree) -> bool:
    return _is_infinite(end.args[0]) if end.op == "neg" else (end.op, end.text) == ("name", "inf")


@dataclass(frozen=True)
class _Style:
    stacked: bool  # whether a quotient is set as a fraction, or on one line as in a power or a limit

    def box(self, tree: Tree, needed: _Binding = _Binding.SUM) -> Box:
        box, binding = self._piece(tree)
        return box if binding >= needed else Box("fence", "()", (box,))

    def arguments(self, trees: Iterable[Tree], brackets: str = "()") -> Box:
        listed = [box for tree in trees for box in (_sign(","), self.box(tree))]
        return Box("fence", brackets, (_row(*listed[1:]),))

    def _piece(self, tree: Tree) -> tuple[Box, _Binding]:
        tree = _minus_first(tree)
        match tree.op, tree.args:
            case "number", _:
                return _number(tree.text)
            case "name", _:
                return _name(tree.text), _Binding.ATOM
            case "+", (first, *others):
                terms = (self.box(t) if t.op == "neg" else _row(_sign("+"), self.box(t, _Binding.OPEN)) for t in others)
                return _row(self.box(first), *terms), _Binding.SUM
            case "neg", (operand,):
                return _row(_sign("−"), self.box(operand, _Binding.OPEN)), _Binding.SUM
            case "*", (left, right):
                return self._product(left, right)
            case "/", (top, bottom) if self.stacked:
                return Box("fraction", "", (self.box(top), self.box(bottom))), _Binding.POWER
            case "/", (top, bottom):
                return _row(
                    self.box(top, _Binding.PRODUCT), _sign("/"), self.box(bottom, _Binding.POWER)
                ), _Binding.OPEN
            case "^", (base, power):
                return _script(self.box(base, _Binding.ATOM), above=_ONE_LINE.box(power)), _Binding.POWER
        return self._call(tree.text, tree.args)

    def _product(self, left: Tree, right: Tree) -> tuple[Box, _Binding]:
        first, second = self.box(left, _Binding.PRODUCT), self.box(right, _Binding.PRODUCT)
        start, end = _edge(second, 0), _edge(first, -1)
        # Side by side, 2 and 3 would read as 23, 2 and ½ as 2½, and the names a and bc as abc.
        unclear = start.kind in ("number", "fraction", "word") or end.kind == "word"
        return _row(first, _sign("⋅") if unclear else _SPACE, second), _Binding.PRODUCT

    def _call(self, name: str, arguments: tuple[Tree, ...]) -> tuple[Box, _Binding]:
        match name, arguments:
            case "exp", (power,) if self.stacked and (raised := _ONE_LINE.box(power)).depth <= 6:
                return _script(Box("letter", "e"), above=raised), _Binding.POWER
            case "sqrt", (inside,):
                return Box("root", "", (self.box(inside),)), _Binding.POWER
            case "abs", (_,):
                return self.arguments(arguments, "||"), _Binding.ATOM
            case "min" | "max", _:
                return _row(Box("operator", name), self.arguments(arguments, "{}")), _Binding.POWER
            case "integral", (integrand, variable, low, high):
                sign = _script(_sign("∫"), _ONE_LINE.box(low), _ONE_LINE.box(high))
                differential = _row(_SPACE, Box("word", "d"), self.box(variable, _Binding.ATOM))
                return _row(sign, self.box(integrand, _Binding.PRODUCT), differential), _Binding.PRODUCT
            case "sum", (term, index, low, high):
                sign = _script(_sign("∑"), _row(self.box(index), _sign("="), _ONE_LINE.box(low)), _ONE_LINE.box(high))
                return _row(sign, self.box(term, _Binding.PRODUCT)), _Binding.OPEN
        if name in _OPERATORS:
            return _row(Box("operator", _OPERATORS[name]), self.arguments(arguments)), _Binding.POWER
        return _row(_name(name), self.arguments(arguments)), _Binding.ATOM


_DISPLAY, _ONE_LINE = _Style(stacked=True), _Style(stacked=False)


def _minus_first(tree: Tree) -> Tree:
    """The parser reads -a*b as (-a)*b. The equal -(a*b) needs no brackets."""
    if tree.op in ("*", "/") and (left := _minus_first(tree.args[0])).op == "neg":
        return Tree("neg", (Tree(tree.op, (left.args[0], tree.args[1])),))
    return tree


def _number(text: str) -> tuple[Box, _Binding]:
    digits, _, power = text.lower().partition("e")
    if not power:
        return Box("number", digits.replace("-", "−")), _Binding.SUM if "-" in digits else _Binding.ATOM
    scale = _script(Box("number", "10"), above=Box("number", power.lstrip("+").replace("-", "−")))
    if digits == "1":
        return scale, _Binding.POWER
    return _row(Box("number", digits), _sign("×"), scale), _Binding.PRODUCT


def _name(name: str) -> Box:
    if match := _SUBSCRIPTED.fullmatch(name):
        return _script(_name(match[1]), below=_name(match[2] or match[3]))
    if name == "inf":
        return _sign("∞")
    letter = GREEK.get(name, name)
    if re.fullmatch("[A-Za-z]", letter) or letter in GREEK.values():
        return Box("letter", letter)
    return Box("number" if re.fullmatch("[0-9]+", name) else "word", name)


def _edge(box: Box, side: int) -> Box:
    """The first (0) or last (-1) thing on the baseline."""
    if box.kind == "script":
        return _edge(box.parts[0], side)
    return _edge(box.parts[side], side) if box.kind == "row" else box


def _sign(text: str) -> Box:
    return Box("sign", text)


def _script(base: Box, below: Box = _NOTHING, above: Box = _NOTHING) -> Box:
    if base.kind == "script" and below == base.parts[2] == _NOTHING:
        base, below = base.parts[:2]  # the power of a subscripted name goes over its subscript
    return Box("script", "", (base, below, above))


def _row(*boxes: Box) -> Box:
    parts = tuple(part for box in boxes for part in (box.parts if box.kind == "row" else (box,)))
    return parts[0] if len(parts) == 1 else Box("row", "", parts)
