"""A cursor over one row of items, which joins its letters into words and its digits into numbers."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from itertools import pairwise, takewhile
from typing import NamedTuple, NoReturn, Self

from verify.kernel.language.syntax import Tree
from verify.notation import trees
from verify.notation.names import Names
from verify.notation.source import Gap, Item, Source
from verify.notation.vocabulary import (
    FOREIGN_FUNCTIONS,
    FUNCTIONS,
    GREEK,
    KEYWORDS,
    LETTER_NAMES,
    OPERATORS,
    RELATIONS,
    TRIGONOMETRIC,
    USUAL_MEANINGS,
)

_MAX_RUN = 200
_DECLARE = "give it a range or define it"
_NAME = re.compile(r"[^\W\d_]\w*")
_CONSTANT_E = re.compile(r"(?<![A-Za-z])e(?![A-Za-z]|[-+]?[0-9])")
_LIMIT_TAIL = r"[-+*/]?[\w.]+([-+*/][\w.]+)*"
_SCIENTIFIC = re.compile(r"[eE][-+]?[0-9]+")


class Factor(NamedTuple):
    """`sign` is *, / or, for a factor that just stands beside the last one, empty."""

    sign: str
    tree: Tree
    start: Item


def product(factors: Sequence[Factor]) -> Tree:
    tree = factors[0].tree
    for factor in factors[1:]:
        tree = Tree(factor.sign or "*", (tree, factor.tree))
    return tree


def split(items: Sequence[Item], *signs: str) -> tuple[list[list[Item]], list[Item]]:
    """The stretches between the given signs, and those signs."""
    parts: list[list[Item]] = [[]]
    found = []
    for item in items:
        if item.is_sign(*signs):
            found.append(item)
            parts.append([])
        else:
            parts[-1].append(item)
    return parts, found


def run_at(items: Sequence[Item], start: int, pattern: str = "[A-Za-z]") -> str:
    """The characters from `start` on that match the pattern, with no gap between them."""
    run = ""
    for item in items[start : start + _MAX_RUN]:
        if item.rows or (run and item.gap) or not re.fullmatch(pattern, item.text):
            break
        run += item.text
    return run


def spelled(items: Sequence[Item]) -> str:
    r"""Items as plain text: x_{1} gives x_1, and \theta gives theta."""
    return "".join(spelled(i.rows[0]) if i.kind == "group" else "?" if i.rows else i.text for i in items)


def _is_plain_and_tight(item: Item) -> bool:
    return not item.gap and (item.kind in ("digit", "letter", "symbol") or item.is_sign("+", "-", "*", "/"))


def lone_name(items: Sequence[Item]) -> str | None:
    """The spelling of a name, if that is all that the items are."""
    stem, *subscripts = split(items, "_")[0]
    is_word = all(item.kind in ("letter", "digit") for item in stem) and not any(item.gap for item in stem[1:])
    is_symbol = len(stem) == 1 and stem[0].kind in ("symbol", "word")
    plain = all(len(part) == 1 or len(run_at(part, 0, r"\w")) == len(part) for part in subscripts)
    return spelled(items) if (is_word or is_symbol) and plain and _NAME.fullmatch(spelled(items)) else None


def with_keywords(items: Sequence[Item], names: Names) -> list[Item]:
    """Words such as "in" and "for" as signs."""
    result, index = list[Item](), 0
    while index < len(items):
        word = run_at(items, index)
        is_keyword = word in KEYWORDS and word not in names
        stop = index + max(len(word), 1)
        result += [items[index]._replace(kind="sign", text=KEYWORDS[word])] if is_keyword else items[index:stop]
        index = stop
    return result


class Row(ABC):
    """`end` is the column to blame if the row stops too soon."""

    def __init__(self, source: Source, items: Sequence[Item], names: Names, end: int) -> None:
        self.source, self.items, self.names, self.end = source, list(items), names, end
        self.index = 0
        self.reused: set[str] = set()  # the indices of this row's operators that mean something outside them too

    @abstractmethod
    def terms(self) -> list[Tree]:
        """Read a sum."""

    @abstractmethod
    def factors(self) -> list[Factor]:
        """Read a product."""

    @abstractmethod
    def factor(self, *, enclosed: bool = False) -> Tree:
        """Read a factor with its powers. It is `enclosed` if it is a denominator or a function's argument."""

    @abstractmethod
    def script(self) -> Tree:
        """Read what follows ^ or _."""

    def limit(self, tail: str = _LIMIT_TAIL) -> Tree:
        """A limit or a subscript. Without braces, its writer may take it to run on, as in sum_{k=0}^n-1 and H_2n."""
        start, first = self.peek(), self.index
        tree = self.script()
        run = list(takewhile(_is_plain_and_tight, self.items[self.index : self.index + _MAX_RUN]))
        if start.rows or not run or not re.fullmatch(tail, spelled(run)):
            return tree
        is_joined = run[0].kind == "sign" or (start.kind == "digit" and tree.text not in ("0", "1"))
        is_constant = all(map(self._is_value, re.findall(r"[^\W\d]+", spelled(run))))
        is_doubtful = is_joined and not self.peek(len(run)).is_sign("^", "_")
        is_quotient = run[0].is_sign("/")  # no formula starts so
        if is_constant and (is_quotient or (is_doubtful and self.source.either(start, "braces may be missing"))):
            self.index += len(run)
            return self.read(self.items[first : self.index], start)
        return tree

    def _is_value(self, word: str) -> bool:
        """Whether a word is a known name or a product of such, and holds no function."""
        ways = self.names.splits(word)
        return any(all(piece not in FUNCTIONS and piece not in self.names.functions for piece in way) for way in ways)

    def inner(self, items: Sequence[Item], at: Item, names: Names | None = None) -> Self:
        return type(self)(self.source, items, names or self.names, at.column)

    def read(self, items: Sequence[Item], at: Item, names: Names | None = None) -> Tree:
        """Some items as one formula."""
        return self.inner(items, at, names).formula()

    def formula(self) -> Tree:
        tree = trees.total(self.terms())
        if (item := self.peek()).kind != "nothing":
            self.fail(_misplaced(item))
        return tree

    def comparison(self) -> Tree:
        sides, relations = split(self.items, *RELATIONS)
        ends = [*relations, self.peek(len(self.items))]
        read = [self.read(side, end) for side, end in zip(sides, ends, strict=True)]
        if not relations:
            self.fail("expected a comparison, with one of < <= > >= ==", ends[0])
        return trees.chain(read, [relation.text for relation in relations])

    def fail(self, cause: str, at: Item | None = None) -> NoReturn:
        self.source.fail(cause, at or self.peek())

    def kernel_call(self, function: str, at: Item, *arguments: Tree) -> Tree:
        if function in self.names:
            self.fail(f"this needs the function {function}, but {function} is a name of your own: rename that", at)
        return trees.call(function, *arguments)

    @contextmanager
    def seeing(self, names: Names) -> Iterator[None]:
        outer, self.names = self.names, names
        yield
        self.names = outer

    def peek(self, ahead: int = 0) -> Item:
        index = self.index + ahead
        return self.items[index] if 0 <= index < len(self.items) else Item("nothing", "", self.end, Gap.SPACE)

    def pop(self) -> Item:
        self.index += 1
        return self.peek(-1)

    def take(self, *signs: str) -> str:
        return self.pop().text if self.peek().is_sign(*signs) else ""

    def at_factor(self) -> bool:
        return self.peek().kind not in ("sign", "nothing")

    def numeral(self) -> Tree:
        start, digits = self.peek(), self._digits()
        # 1\,000\,000 and 0.878\,56
        while self.peek().gap is Gap.THIN and (group := run_at(self.items, self.index, r"[\d.]")):
            if not re.fullmatch(r"\d*\.(\d{3})+ \d{1,3}|\d+ \d{3}(\.\d+)?", f"{digits} {group}"):
                break
            digits += self._digits()
        if not re.fullmatch(r"\d+|\d*\.\d+", digits):
            self.fail(f"{digits[:40]} is not a number", start)
        if self.take("%"):
            return trees.over(trees.number(digits), trees.number(100))
        scale = None if self.peek().gap else _SCIENTIFIC.match(run_at(self.items, self.index, r"[-+\deE]"))
        if scale is None:
            return trees.number(digits)
        is_doubtful = self._may_be_constant(digits, scale[0])
        if is_doubtful and self.source.either(start, "e may mark a power of ten"):
            return trees.number(digits)
        self.index += len(scale[0])
        is_short = digits != "1" and len(scale[0]) <= 3
        return trees.number(f"{Decimal(digits + scale[0]):f}" if is_short else digits + scale[0])

    def _may_be_constant(self, digits: str, scale: str) -> bool:
        """Whether the e of 3e-2 could be the constant. No one writes 1e for e, or 2e-1 for 0.2."""
        if digits == "1" or scale[1].isdigit() or not self.names.knows(scale[0]):
            return False
        following = self.peek(len(scale))
        runs_on = not following.gap and (following.kind != "sign" or following.text == "^")
        return self.source.is_latex or scale[2:] == "1" or runs_on or bool(_CONSTANT_E.search(self.source.text))

    def _digits(self) -> str:
        digits = self.pop().text
        while self.peek().kind == "digit" and not self.peek().gap:
            digits += self.pop().text
        return digits

    def word(self) -> Item:
        """The next item, after any run of letters there has been cut into words, functions and operators."""
        if self.peek().kind in ("letter", "symbol") and not self.join_known_word() and self.peek().kind == "letter":
            self._cut_word()
        item = self.peek()
        if item.kind in ("symbol", "word", "function") and self.peek(1).is_sign("_") and item.text in OPERATORS:
            if item.text not in self.names:
                return item._replace(kind="operator", text=OPERATORS[item.text])
        elif item.kind in ("symbol", "word") and item.text in FUNCTIONS:
            is_function = item.text not in self.names if item.kind == "word" else item.text in ("Gamma", "Γ")
            if is_function and (item.kind == "word" or not self.names.find(item.text)):
                return item._replace(kind="function", text=FUNCTIONS[item.text])
        return item

    def join_known_word(self) -> bool:
        """Make one word of what the kernel would take for one name, if it is known."""
        start, word = self.peek(), run_at(self.items, self.index, r"\w")
        if len(word) < 2 or not self.names.knows(word) or (start.kind == "symbol" and word not in self.names):
            return False
        if self._may_be_scaled(word) and self.source.either(start, f"{word} may be a times {word[1:]}"):
            self._replace(["a", word[1:]])
            return True
        is_common = word in LETTER_NAMES or word not in self.names
        is_doubtful = self.source.is_latex and is_common and word.isalpha() and all(map(self.names.knows, word))
        is_product = is_doubtful and self.source.either(start, f"TeX prints {word} as a product")
        self._replace(list(word) if is_product else [word])
        return True

    def _may_be_scaled(self, word: str) -> bool:
        """Whether asin could be a times sin, as in asin x and in asin(x) + bcos(x)."""
        if word[0] != "a" or word[1:] not in TRIGONOMETRIC or "a" not in self.names or word in self.names:
            return False
        return self.peek(len(word)).kind != "fence" or bool(re.search(r"\b[b-z](sin|cos|tan)", self.source.text))

    def _cut_word(self) -> None:
        start, word = self.peek(), run_at(self.items, self.index, "[A-Za-z0-9]")
        if self.source.is_latex or self.peek(len(word)).is_sign("^") or self.peek(len(word)).text == ".":
            letters = run_at(self.items, self.index)  # n2^n
            word = letters if self.names.splits(letters) else word
        following = self.peek(len(word))
        ways = self.names.splits(word, subscripted=following.is_sign("_"))
        if self.names.knows(word) or (following.is_sign("_") and self.names.takes_subscript(word)):
            ways = [[word]]
        elif word in FOREIGN_FUNCTIONS or (word in LETTER_NAMES and not self.source.is_latex):
            ways = []
        # x2 is a name, where sin2x is not.
        ways = [way for way in ways if all(a in FUNCTIONS or not b.isdigit() for a, b in pairwise(way))]
        second = ways[1:] and self.source.either(start, f"{word} falls into names in two ways")
        self._replace(ways[bool(second)] if ways else [word])

    def _replace(self, pieces: Sequence[str]) -> None:
        index = self.index
        for piece in pieces:
            if piece.isdigit():
                index += len(piece)
            else:
                self.items[index : index + len(piece)] = [self.items[index]._replace(kind="word", text=piece)]
                index += 1

    def unknown(self, spelling: str, at: Item) -> NoReturn:
        shown, usual = spelling[:40], USUAL_MEANINGS.get(GREEK.get(spelling, spelling))
        usual = "a derivative must be written out" if spelling.endswith("_prime") else usual
        aside = f" ({usual})" if usual else ""
        if self.peek().kind == "fence" and self.peek().text[0] in "([" and not self.peek().gap:
            self.fail(f"unknown function {shown}: define it or, if it is a factor, give it a range{aside}", at)
        strangers = [each for each in spelling if not self.names.knows(each)]
        if 0 < len(strangers) < len(spelling) <= 3 and spelling.isalpha() and spelling not in GREEK.values():
            shown = f"{strangers[0]}, in {spelling},"
        is_index = spelling in self.source.indices
        remedy = "put brackets round all that its sum or the like runs over" if is_index else _DECLARE
        self.fail(f"{shown} is not known here: {remedy}{aside}", at)


def _misplaced(item: Item) -> str:
    if item.is_sign("..."):
        return r"dots cannot be read: write a \sum or a \prod, or all the digits of a bound"
    if item.is_sign(",", "and"):
        return "expected an operator or the end: state one thing at a time, and write decimals with a point"
    return "expected an operator or the end"
