"""Lay a formula out as mathematics, from the tree that the kernel's parser gives: what is shown is what was checked.

The layout is a tree of boxes. latex.py spells it for Markdown, and typst/maths.typ for the PDF.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Literal, NamedTuple

from verify.kernel.errors import InputError
from verify.kernel.language.syntax import Parser, Tree
from verify.notation.vocabulary import GREEK

MAX_LENGTH = 1500
MAX_DEPTH = 40  # Typst limits the depth of JSON and of calls

_LETTERS = {name: letter for letter, name in reversed(GREEK.items())}
_RELATIONS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "="}
_OPERATORS = {"exp": "exp", "log": "ln", "sin": "sin", "cos": "cos", "tan": "tan", "atan": "arctan"}
_OPERATORS |= {"asin": "arcsin", "acos": "arccos", "sinh": "sinh", "cosh": "cosh", "tanh": "tanh"}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_LETTERED = {"gamma": "Gamma", "lambertw": "W_0"}
_SUBSCRIPTED = re.compile(r"([^\W\d_]+)(?:_([^\W_]+)|([0-9]+))")


class Box(NamedTuple):
    """A leaf holds `text`. A fence holds its two brackets as `text`; a script has a base, a subscript and a power.

    A root may have its degree as `text`. Cases hold a value, then its condition, for each line.
    """

    kind: Literal[
        "letter", "number", "word", "operator", "sign", "space",
        "row", "fraction", "binomial", "root", "fence", "script", "cases",
    ]  # fmt: skip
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


def typeset(formula: str, defined: frozenset[str] = frozenset()) -> Box | None:
    """The layout of a formula, comparison, definition or range. None for other text, or for a huge formula.

    A function that the user has `defined` is shown by its name, even if it is one such as floor or gamma.
    """
    if len(formula) <= MAX_LENGTH:
        for read in (_formula, _comparison, _definition, _range):
            with suppress(InputError):
                box = read(Parser(formula), _Style(stacked=True, defined=defined))
                return box if box.depth <= MAX_DEPTH else None
    return None


def _formula(parser: Parser, style: "_Style") -> Box:
    return style.box(parser.formula())


def _comparison(parser: Parser, style: "_Style") -> Box:
    return style.chain(*parser.comparison())


def _definition(parser: Parser, style: "_Style") -> Box:
    name, parameters, body = parser.definition()
    head = _row(_name(name.text), style.arguments(parameters) if parameters else _NOTHING)
    return _row(head, _sign("="), style.box(body))


def _range(parser: Parser, style: "_Style") -> Box:
    variable, low, high, brackets = parser.range()
    integers = _row(_sign("ℤ"), _sign("∩")) if parser.integers else _NOTHING
    return _row(_name(variable.text), _sign("∈"), integers, style.interval(low, high, brackets))


def _is_infinite(end: Tree) -> bool:
    return _is_infinite(end.args[0]) if end.op == "neg" else (end.op, end.text) == ("name", "inf")


@dataclass(frozen=True)
class _Style:
    stacked: bool  # whether a quotient is set as a fraction, or on one line as in a power or a limit
    defined: frozenset[str]

    @property
    def small(self) -> "_Style":
        return replace(self, stacked=False)

    def chain(self, sides: Sequence[Tree], relations: Sequence[str]) -> Box:
        links = (_row(_sign(_RELATIONS[r]), self.box(side)) for r, side in zip(relations, sides[1:], strict=True))
        return _row(self.box(sides[0]), *links)

    def box(self, tree: Tree, needed: _Binding = _Binding.SUM) -> Box:
        box, binding = self._piece(tree)
        return box if binding >= needed else Box("fence", "()", (box,))

    def arguments(self, trees: Iterable[Tree], brackets: str = "()") -> Box:
        listed = [box for tree in trees for box in (_sign(","), self.box(tree))]
        return Box("fence", brackets, (_row(*listed[1:]),))

    def interval(self, low: Tree, high: Tree, brackets: str) -> Box:
        brackets = ("(" if _is_infinite(low) else brackets[0]) + (")" if _is_infinite(high) else brackets[1])
        return self.small.arguments((low, high), brackets)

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
            case "compare", sides:
                return self.chain(sides, tree.text.split()), _Binding.SUM
            case "call", arguments if tree.text in self.defined:
                return _row(_name(tree.text), self.arguments(arguments)), _Binding.ATOM
            case "^", (base, power):
                return _script(self.box(base, _Binding.ATOM), above=self.small.box(power)), _Binding.POWER
        return self._call(tree.text, tree.args)

    def _product(self, left: Tree, right: Tree) -> tuple[Box, _Binding]:
        first, second = self.box(left, _Binding.PRODUCT), self.box(right, _Binding.PRODUCT)
        start, end = _edge(second, 0), _edge(first, -1)
        # Side by side, 2 and 3 would read as 23, 2 and ½ as 2½, and the names a and bc as abc.
        unclear = start.kind in ("number", "fraction", "word") or end.kind == "word"
        return _row(first, _sign("⋅") if unclear else _SPACE, second), _Binding.PRODUCT

    def _call(self, name: str, arguments: tuple[Tree, ...]) -> tuple[Box, _Binding]:
        match name, arguments:
            case "exp", (power,) if self.stacked and (raised := self.small.box(power)).depth <= 6:
                return _script(Box("letter", "e"), above=raised), _Binding.POWER
            case "sqrt" | "cbrt", (inside,):
                return Box("root", "3" if name == "cbrt" else "", (self.box(inside),)), _Binding.POWER
            case "abs" | "floor" | "ceil", (_,):
                return self.arguments(arguments, _FENCES[name]), _Binding.ATOM
            case "factorial", (inside,):
                return _row(self.box(inside, _Binding.ATOM), _sign("!")), _Binding.POWER
            case "binomial", (_, _):
                return Box("binomial", "", tuple(map(self.small.box, arguments))), _Binding.ATOM
            case "log2" | "log10", _:
                head = _script(Box("operator", "log"), Box("number", name.removeprefix("log")))
                return _row(head, self.arguments(arguments)), _Binding.POWER
            case "piecewise", (_, _, _, *more) if len(more) % 2 == 0:
                return self._cases(arguments), _Binding.OPEN
            case "min" | "max", _:
                return _row(Box("operator", name), self.arguments(arguments, "{}")), _Binding.POWER
            case "integral" | "sum" | "product" | "minimum" | "maximum" | "root", (_, _, _, _):
                return self._binder(name, *arguments)
        if name in _OPERATORS:
            return _row(Box("operator", _OPERATORS[name]), self.arguments(arguments)), _Binding.POWER
        return _row(_name(_LETTERED.get(name, name)), self.arguments(arguments)), _Binding.ATOM

    def _binder(self, name: str, body: Tree, variable: Tree, start: Tree, stop: Tree) -> tuple[Box, _Binding]:
        index, low, high = self.box(variable, _Binding.ATOM), self.small.box(start), self.small.box(stop)
        # Under a sign that reaches to the right, another such sign needs no brackets.
        inside = self.box(body, _Binding.OPEN if self.stacked and name != "integral" else _Binding.PRODUCT)
        if name == "integral":
            return _row(_script(_sign("∫"), low, high), inside, _SPACE, Box("word", "d"), index), _Binding.PRODUCT
        if name in ("sum", "product"):
            sign = _script(_sign("∑" if name == "sum" else "∏"), _row(index, _sign("="), low), high)
            return _row(sign, inside), _Binding.OPEN
        over = _row(index, _sign("∈"), self.interval(start, stop, "[]"))
        if name == "root":
            equation = Box("fence", "()", (_row(self.box(body), _sign("="), Box("number", "0")),))
            return _row(_script(Box("word", "root"), over), equation), _Binding.POWER
        return _row(
            _script(Box("operator", "inf" if name == "minimum" else "sup"), over), _SPACE, inside
        ), _Binding.OPEN

    def _cases(self, arguments: tuple[Tree, ...]) -> Box:
        *pairs, last = arguments
        lines = []
        for count, (condition, value) in enumerate(zip(pairs[::2], pairs[1::2], strict=True)):
            lead = [Box("word", "else"), _SPACE] if count else []
            lines += [self.small.box(value), _row(*lead, Box("word", "if"), _SPACE, _SPACE, self.small.box(condition))]
        is_undefined = last.text == "log" and [part[:3] for part in last.args] == [("number", (), "0")]
        otherwise = Box("word", "undefined") if is_undefined else self.small.box(last)
        return Box("cases", "", (*lines, otherwise, Box("word", "otherwise")))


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
    letter = _LETTERS.get(name, name)
    if re.fullmatch("[A-Za-z]", letter) or letter in GREEK:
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
