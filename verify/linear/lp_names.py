"""Names in an LP file that look like formulas. The format lets a name hold nearly anything, so x/2 is a variable."""

import re
import unicodedata
from collections.abc import Collection

_INDEX = re.compile(r"[(\[{].*[)\]}]")
_CALL = re.compile(r"(?:abs|sqrt|exp|log|ln|sin|cos|tan|min|max)\((?P<inner>[^,]*).*\)|\|.+\|")
_OPERATOR_CATEGORIES = ("Sm", "Pd", "No")  # mathematical symbols, dashes, and superscripts or fractions
_OTHER_OPERATORS = "/%·•⁻⁺ⁿ"
_PLAIN = "~|₀₁₂₃₄₅₆₇₈₉"  # GLPK writes ~ into names


def is_operator(character: str) -> bool:
    looks_so = character in _OTHER_OPERATORS or unicodedata.category(character) in _OPERATOR_CATEGORIES
    return looks_so and character not in _PLAIN


def name_notes(names: Collection[str]) -> list[str]:
    odd = [name for name in names if not name.isidentifier() or not name.isascii() if _is_formula(name, names)]
    if not odd:
        return []
    others = f" So are {len(odd) - 1:,} more such name(s)." if odd[1:] else ""
    return [
        f"{odd[0][:100]} is read as the name of a variable of its own, not as a formula.{others} "
        "A term is a number and then a name, as in 0.5 x."
    ]


def _is_formula(name: str, names: Collection[str]) -> bool:
    if call := _CALL.fullmatch(name):
        return call["inner"] is None or call["inner"] in names
    return any(map(is_operator, _INDEX.sub("", name)))
