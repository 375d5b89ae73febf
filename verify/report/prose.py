"""Typography for the project's own prose, which is written to be read in a terminal too. Never for users' text."""

import re
from collections.abc import Iterator
from typing import Literal

Position = Literal["plain", "sub", "super"]

_SCRIPT = re.compile(
    r"(?<=\w)_(?P<sub>[^\W_]{1,2}(?![^\W_]))"
    r"|\^\((?P<power>(?:[^()]|\([^()]*\))+)\)"
    r"|\^(?P<super>[^\W_]+)"
    r"|(?<![\w.-])(?P<digits>\d(?:\.\d+)?)e-0*(?P<places>\d+)"
)
_NAMED = r"\b(?:Theorems?|Lemmas?|Corollary|Examples?|Sections?|Appendix|Algorithm|Figure)(?= [\dA-Z]\b)"
# As in TeX, a line may end after a relation, but not before one, nor inside a sum, nor in the like of "n = 20".
_TIE = re.compile(
    rf"(?:{_NAMED}|[+−×Σ]|[=<>≤≥](?= \S{{1,8}}(?:\s|$)))\s| (?=[+−×=<>≤≥] )"
    r"|(?<=[\[({])[\w./]{1,6}, (?=[\w./]{1,6}[\])}])"  # a short interval
)


def scripts(text: str) -> Iterator[tuple[Position, str]]:
    """Split a text at its subscripts and powers.

    >>> list(scripts("λ_t is n^(−4/3)"))
    [('plain', 'λ'), ('sub', 't'), ('plain', ' is n'), ('super', '−4/3'), ('plain', '')]
    """
    start = 0
    for match in _SCRIPT.finditer(text):
        before, start = text[start : match.start()], match.end()
        if digits := match["digits"]:
            yield "plain", before + ("10" if digits == "1" else f"{digits} × 10")
            yield "super", f"−{match['places']}"
        else:
            yield "plain", before
            yield ("sub", match["sub"]) if match["sub"] else ("super", match["power"] or match["super"])
    yield "plain", text[start:]


def for_print(text: str) -> str:
    """With curled quotes and true minus signs, and with no-break spaces where a line should not end.

    >>> for_print("the paper's 'absent', Lemma 5 at n = 20").replace("\\xa0", "~")
    'the paper’s ‘absent’, Lemma~5 at n~=~20'
    """
    curled = re.sub(r"(?<![^\s(])'(?=\w+[^']*'(?!\w))", "‘", text).replace("'", "’")
    signed = re.sub(r"(?<=[\[( ])-(?=\d)", "−", curled)
    return _TIE.sub(lambda match: match[0].replace(" ", "\xa0"), signed)
