"""The words of a file in LP format."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from verify.kernel.errors import InputError
from verify.linear.program import MAX_COEFFICIENTS, TooManyCoefficients

_SECTIONS = {
    "maximize": r"maximi[sz]e|maximum|max",
    "minimize": r"minimi[sz]e|minimum|min",
    "constraints": r"subject[ \t]+to|such[ \t]+that|s\.t\.|st\.?",
    "bounds": r"bounds?",
    "unsupported": r"semi-continuous|semis?|sos|(?:general|lazy)[ \t]+constraints|user[ \t]+cuts|pwlobj",
    "general": r"generals?|gen|integers?",
    "binary": r"binary|binaries|bin",
    "end": r"end",
}
_HEADING = re.compile(
    r"\s*+(?:" + "|".join(f"(?P<{name}>{words})" for name, words in _SECTIONS.items()) + r")"
    r"(?:\s*+:\s*+$|(?!\S)(?!\s*+(?:[:<>=]|free\b)))",
    re.IGNORECASE,
)
_NUMBER = r"[0-9]+/[0-9]+|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_NAME = r"[^\s\d<>=≤≥+\-:*^\[\];/,()][^\s<>=≤≥+\-:*^;]*+"
_TOKEN = re.compile(
    rf"(?P<number>{_NUMBER})|(?P<relation>[<>]=?|=[<>=]?|[≤≥])|(?P<sign>[-+](?:\s*+[-+])*+)|(?P<colon>:)"
    rf"|(?P<name>(?!\.(?![\w.])){_NAME})|(?P<other>\S)"
)
_MENTION = re.compile(rf"{_NUMBER}|{_NAME}\s*+:|({_NAME})")


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    column: int


def _code(line: str) -> str:
    return line.partition("\\")[0].replace("−", "-")


def require_few_coefficients(lines: list[str]) -> None:
    """Refuse too large a program in a pass that builds nothing, and so takes a small part of the time of reading."""
    total = 0
    for number, line in enumerate(lines, 1):
        code = _code(line)
        heading = _HEADING.match(code)
        if heading and heading.lastgroup not in ("maximize", "minimize", "constraints"):
            return
        total += sum(map(bool, _MENTION.findall(code, heading.end() if heading else 0)))
        if total > MAX_COEFFICIENTS:
            raise InputError(f"line {number}: {TooManyCoefficients()}")


def tokens(lines: list[str]) -> Iterator[Token]:
    for number, line in enumerate(lines, 1):
        code = _code(line)
        if heading := _HEADING.match(code):
            section = str(heading.lastgroup)
            yield Token("section", section, number, heading.start(section) + 1)
        for match in _TOKEN.finditer(code, heading.end() if heading else 0):
            infinite = match[0].lower() in ("inf", "infinity")
            yield Token("number" if infinite else str(match.lastgroup), match[0], number, match.start() + 1)
