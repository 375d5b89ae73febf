"""The user's own names, the spellings that stand for them, and how a run of letters falls into names."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from verify.kernel.language.syntax import Tree
from verify.notation.vocabulary import BINDERS, CONSTANTS, FUNCTIONS, GREEK, INFINITIES, KERNEL_FUNCTIONS, OPERATORS

_MAX_WORD = 40
_LOOSELY = {"eps": "epsilon", "ell": "l"}


def _key(name: str) -> str:
    """The same for θ₁ and theta_1."""
    name = re.sub("[₀-₉]+", lambda digits: "_" + unicodedata.normalize("NFKC", digits[0]), name)
    return "".join(GREEK.get(letter, letter) for letter in name)


def _loose_key(name: str) -> str:
    """The same also for the two shapes of a Greek letter, and for x_1 and x1."""
    name = re.sub(r"\Avar(?=epsilon|phi|theta|rho)|_(?=\d)", "", _key(name))
    return _LOOSELY.get(name, name)


@dataclass(frozen=True)
class Names:
    values: frozenset[str] = frozenset()
    functions: Mapping[str, int] = field(default_factory=dict)  # with the number of parameters
    whole: frozenset[str] = frozenset()  # the values that are integers
    bound: frozenset[str] = frozenset()  # the values that a sum, an integral or an extremum runs through
    jumping: frozenset[str] = frozenset()  # the definitions that may be discontinuous

    def with_values(self, names: Iterable[str], *, whole: bool = False, bound: bool = False) -> "Names":
        new = frozenset(names)
        return replace(
            self,
            values=self.values | new,
            functions={name: count for name, count in self.functions.items() if name not in new},
            whole=self.whole | new if whole else self.whole - new,
            bound=self.bound | new if bound else self.bound,
        )

    def __contains__(self, name: object) -> bool:
        return name in self.values or name in self.functions

    @cached_property
    def _spellings(self) -> dict[tuple[bool, str], list[str]]:
        spellings: dict[tuple[bool, str], list[str]] = {}
        for name in (*self.values, *self.functions):
            spellings.setdefault((False, _key(name)), []).append(name)
            spellings.setdefault((True, _loose_key(name)), []).append(name)
        return spellings

    def find(self, spelling: str, *, loosely: bool = True) -> str | None:
        """The one name of the user's that a spelling stands for."""
        if spelling in self:
            return spelling
        names = self._spellings.get((False, _key(spelling)), [])
        if loosely and not names:
            names = self._spellings.get((True, _loose_key(spelling)), [])
        return names[0] if len(names) == 1 else None

    def knows(self, word: str) -> bool:
        return bool(self.find(word)) or word in CONSTANTS or word in FUNCTIONS or word in INFINITIES

    def takes_subscript(self, word: str) -> bool:
        stems = (re.split(r"_|\d", key)[0] for _, key in self._spellings)
        return word in OPERATORS or _key(word) in stems

    def splits(self, word: str, *, subscripted: bool = False) -> list[list[str]]:
        """Up to two ways to cut a word into known names and numbers. No name may stand in it twice."""
        if len(word) > _MAX_WORD:
            return []
        ways: dict[int, list[list[str]]] = {len(word): [[]]}
        for start in reversed(range(len(word))):
            ways[start] = []
            for stop in range(len(word), start, -1):
                piece, last = word[start:stop], stop == len(word)
                is_number = piece.isdigit() and not word[stop : stop + 1].isdigit()
                is_name = self.knows(piece) and piece not in INFINITIES
                if is_number or is_name or (last and subscripted and self.takes_subscript(piece)):
                    ways[start] += [[piece, *rest] for rest in ways[stop] if piece not in rest]
            del ways[start][2:]
        return ways[0]

    def cover(self, tree: Tree) -> bool:
        """Whether the kernel knows each name of a tree in the role that it has there."""
        if tree.op == "name":
            return tree.text in self or tree.text in CONSTANTS
        if tree.op == "call" and tree.text not in self.functions:
            if tree.text in self.values or tree.text not in KERNEL_FUNCTIONS:
                return False
            if tree.text in BINDERS and len(tree.args) == 4:
                body, variable, *ends = tree.args
                return self.with_values([variable.text]).cover(body) and all(map(self.cover, ends))
        return all(map(self.cover, tree.args))
