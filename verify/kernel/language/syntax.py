"""The formula parser: text in, a tree out. Nothing is evaluated here."""

import re
from collections.abc import Callable
from typing import NamedTuple, NoReturn

from verify.kernel.errors import InputError, Rejected

MAX_LENGTH = 100_000
MAX_DEPTH = 60
RELATIONS = ("<", "<=", ">", ">=", "==")
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LETTERS = "A-Za-z_Α-ΡΣ-Ωα-ωϑϕϖϱϵµℓ"  # no others: some letters are invisible
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    rf"|(?P<raised>⁻?[{_RAISED}]+)|(?P<name>∞|[{_LETTERS}][{_LETTERS}0-9₀-₉]*)|(?P<sign>\*\*|[<>=]=|[^\s\ufeff])"
)
_PASTED = str.maketrans(
    dict(zip(f"−–×·⋅∗÷⁻{_RAISED}", "--****/-0123456789", strict=True))
    | {"≥": ">=", "⩾": ">=", "≤": "<=", "⩽": "<=", "∈": "in", "∞": "inf"}
)
_ALIASES = {"**": "^", "π": "pi", "ln": "log", "arctan": "atan"}


class Tree(NamedTuple):
    """`op` is number, name or call (see `text`), or one of + (any number of terms), neg, *, / and ^.

    An argument of `piecewise` may have the `op` compare: its args are sides, and its `text` lists the relations.
    """

    op: str
    args: tuple["Tree", ...] = ()
    text: str = ""
    column: int = 1


class Parser:
    """Recursive descent over one line of text. Call one of `formula`, `comparison`, `range` and `definition`."""

    def __init__(self, text: str, place: str = "formula") -> None:
        if len(text) > MAX_LENGTH:
            raise InputError(f"{place}: longer than the limit of {MAX_LENGTH:,} characters")
        self.text, self.place, self.depth = text, place, 0
        self.integers = False  # whether the range that was read is one of whole numbers
        words = ((match, match[0].translate(_PASTED)) for match in _TOKEN.finditer(text))
        tokens = [Tree(str(match.lastgroup), (), _ALIASES.get(word, word), match.start() + 1) for match, word in words]
        self.pending = [Tree("end", column=len(text.rstrip()) + 1), *reversed(tokens)]

    def fail(self, cause: str, at: Tree | None = None, error: type[InputError] = Rejected) -> NoReturn:
        column = (at or self.pending[-1]).column
        start = max(column - 61, 0)
        shown = re.sub(r"\s", " ", self.text[start : start + 90])
        raise error(f"{self.place}, column {column}: {cause}\n    {shown}\n    {'^':>{column - start}}")

    def formula(self) -> Tree:
        return self._end(self._sum())

    def comparison(self) -> tuple[list[Tree], list[str]]:
        """The sides of a chain such as a < b <= c, and the relations between them."""
        sides, relations = [self._sum()], [self._expect("an operator, or one of < <= > >= ==", *RELATIONS)]
        sides.append(self._sum())
        while relation := self._take(*RELATIONS):
            relations.append(relation)
            sides.append(self._sum())
        self._end(sides[-1])
        return sides, relations

    def range(self) -> tuple[Tree, Tree, Tree, str]:
        """The variable, the ends and the two brackets of "x in [a, b)" or "n in integers [a, b)"."""
        variable = self._name()
        self._expect("'in', as in: x in [0, 1]", "in")
        self.integers = bool(self._take("integers"))
        opening, low = self._expect("[ or (", "[", "("), self._sum()
        self._expect("a comma", ",")
        high, closing = self._sum(), self._expect("] or )", "]", ")")
        return variable, low, self._end(high), opening + closing

    def definition(self) -> tuple[Tree, tuple[Tree, ...], Tree]:
        """The name, parameters and body of "f(x, y) = ..." or "c = ..."."""
        name, parameters = self._name(), self._list(self._name) if self._take("(") else ()
        self._expect("=, as in: g(x) = exp(x - 1)", "=")
        return name, parameters, self.formula()

    def _take(self, *texts: str) -> str:
        return self.pending.pop().text if self.pending[-1].text in texts else ""

    def _expect(self, wanted: str, *texts: str) -> str:
        hint = " (write * for a product)" if self.pending[-1].op == "name" or self.pending[-1].text == "(" else ""
        return self._take(*texts) or self.fail(f"expected {wanted}{hint if 'operator' in wanted else ''}")

    def _end(self, tree: Tree) -> Tree:
        if self.pending[-1].op != "end":
            self._expect("an operator or the end")
        return tree

    def _name(self) -> Tree:
        return self.pending.pop() if self.pending[-1].op == "name" else self.fail("expected a name")

    def _list(self, item: Callable[[], Tree]) -> tuple[Tree, ...]:
        items = [item()]
        while self._expect("an operator, a comma or )", ",", ")") == ",":
            items.append(item())
        return tuple(items)

    def _condition_or_sum(self) -> Tree:
        sides, relations = [self._sum()], []
        while relation := self._take(*RELATIONS):
            relations.append(relation)
            sides.append(self._sum())
        return Tree("compare", tuple(sides), " ".join(relations), sides[0].column) if relations else sides[0]

    def _sum(self) -> Tree:
        terms = [self._product()]
        while sign := self._take("+", "-"):
            terms.append(self._product() if sign == "+" else Tree("neg", (self._product(),)))
        return Tree("+", tuple(terms), column=terms[0].column) if terms[1:] else terms[0]

    def _product(self) -> Tree:
        depth, tree = self.depth, self._power()
        while op := self._take("*", "/"):
            tree = Tree(op, (tree, self._power()), column=tree.column)
        self.depth = depth
        return tree

    def _power(self) -> Tree:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            self.fail(f"nested deeper than the limit of {MAX_DEPTH}", error=InputError)
        column = self.pending[-1].column
        if sign := self._take("+", "-"):
            return self._power() if sign == "+" else Tree("neg", (self._power(),), column=column)
        base = self._atom()
        if self.pending[-1].op == "raised":
            return Tree("^", (base, self.pending.pop()._replace(op="number")), column=column)
        return Tree("^", (base, self._power()), column=column) if self._take("^") else base

    def _atom(self) -> Tree:
        token = self.pending[-1]
        if closing := {"(": ")", "|": "|"}.get(self._take("(", "|")):
            inside = self._sum()
            self._expect(f"an operator or {closing}", closing)
            return inside if closing == ")" else Tree("call", (inside,), "abs", token.column)
        if token.op not in ("number", "name"):
            self.fail("expected a number, a name or (")
        self.pending.pop()
        if token.op == "name" and self._take("("):
            argument = self._condition_or_sum if token.text == "piecewise" else self._sum
            return token._replace(op="call", args=self._list(argument))
        return token
