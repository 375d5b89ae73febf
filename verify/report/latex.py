"""Spell a formula's layout as LaTeX that survives Markdown: no backslash before a mark, and no bare < > | or *."""

from typing import assert_never

from verify.notation.vocabulary import GREEK
from verify.report.typeset import Box

_COMMANDS = GREEK | {
    "<": "lt",
    ">": "gt",
    "≤": "le",
    "≥": "ge",
    "∈": "in",
    "∞": "infty",
    "⋅": "cdot",
    "×": "times",
    "∫": "int",
    "∑": "sum",
    "∏": "prod",
    "ℤ": "mathbb{Z}",
    "∩": "cap",
    "⌊": "lfloor",
    "⌋": "rfloor",
    "⌈": "lceil",
    "⌉": "rceil",
    "{": "lbrace",
    "}": "rbrace",
    "[": "lbrack",
    "]": "rbrack",
    "|": "vert",
}


def to_latex(box: Box) -> str:
    r"""
    >>> from verify.report.typeset import typeset
    >>> print(to_latex(typeset("1/beta <= x_1^2")))
    \frac{1}{\beta} \le x _ {1}^{2}
    """
    parts = [to_latex(part) for part in box.parts]
    match box.kind:
        case "letter" | "sign" | "number":
            return _symbol(box.text)
        case "word":  # the parser lets only letters, digits and underscores into a name
            return r"\mathrm{" + box.text.replace("_", r"\underline{\enspace}") + "}"
        case "operator":
            return f"\\{box.text}"
        case "space":
            return r"\thinspace"
        case "row":
            return " ".join(parts)
        case "fraction":
            return rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
        case "root":
            return rf"\sqrt{box.text and f'[{box.text}]'}{{{parts[0]}}}"
        case "binomial":
            return rf"\binom{{{parts[0]}}}{{{parts[1]}}}"
        case "cases":
            lines = (rf"{value} \quad {condition}" for value, condition in zip(parts[::2], parts[1::2], strict=True))
            return r"\begin{cases} " + r" \cr ".join(lines) + r" \end{cases}"
        case "fence":
            opening, closing = map(_symbol, box.text)
            if box.text in ("()", "{}", "[]") and not _is_tall(box):
                return f"{opening} {parts[0]} {closing}"
            return rf"\left{opening} {parts[0]} \right{closing}"
        case "script":
            base, below, above = parts
            # Between spaces, an underscore cannot start emphasis.
            return base + (f" _ {{{below}}}" if below else "") + (f"^{{{above}}}" if above else "")
    assert_never(box.kind)


def _symbol(text: str) -> str:
    return f"\\{_COMMANDS[text]}" if text in _COMMANDS else text.replace("−", "-")


def _is_tall(box: Box) -> bool:
    return box.kind in ("fraction", "binomial", "cases") or box.text in ("∫", "∑", "∏") or any(map(_is_tall, box.parts))
