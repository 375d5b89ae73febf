"""TOML as people type and paste it, with the line on which each key stands, which `tomllib` does not keep."""

import re
import tomllib
from collections import Counter
from dataclasses import dataclass
from typing import Any

from verify.files import StrPath, read_text
from verify.kernel.errors import InputError

Address = tuple[str | int, ...]

MAX_KEY_PARTS = 8  # tomllib needs time and memory that grow with the square of this

_STRING = r'''"""(?:\\.|[^\\])*?(?:"{3,5}|\\?\Z)|\'\'\'.*?(?:'{3,5}|\Z)|"(?:\\[^\n]|[^"\\\n])*+"?|'[^'\n]*+'?'''
_PASTED_STRING = r"""[“”„][^"“”\n]*+["“”]?|[‘’‚][^'‘’\n]*+['‘’]?|"[^"“”\n]*+[“”](?![^"\n]*+")"""
_PASTED = re.compile(rf"(?P<quoted>{_PASTED_STRING})|{_STRING}|#[^\n]*|(?P<space>[^\S\n]|[\u200b\ufeff])", re.DOTALL)
_TOKEN = re.compile(rf"(?P<string>{_STRING})|#[^\n]*|(?P<word>[\w+-]+)|[^ \t]", re.DOTALL)
_OPENING_QUOTES = re.compile(r"""\A(["'])(?:\1\1\n?)?""")
_POSITION = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)
_REMEDIES = {
    "Invalid value": 'put a formula in quotes, as in show = "x > 0"',
    "Unescaped": "put LaTeX in 'single quotes', and write paths with /",
    "Illegal character '\\n'": 'close the quotes, or put a formula of several lines between """ and """',
    "Cannot overwrite": "a key appears twice; each claim starts with a line [[claim]]",
    "Cannot declare": "start each claim with [[claim]], in double brackets",
    "Expected '='": 'write key = "value", and start a comment with #',
    "Expected newline": 'put the whole formula in one pair of quotes, and several in a list: ["...", "..."]',
}


@dataclass(frozen=True)
class TomlFile:
    """A document, in which a float is the text that was written."""

    document: dict[str, Any]
    _lines: dict[Address, int]
    _strings: dict[Address, re.Match[str]]

    def position(self, path: Address, offset: int) -> tuple[int, int] | None:
        """The line and column of a string's character, unless escapes before it make that uncertain."""
        if (match := self._strings.get(path)) is None:
            return None
        index = match.end() - len(_OPENING_QUOTES.sub("", match[0])) + offset
        if match[0].startswith('"') and "\\" in match.string[match.start() : index]:
            return None
        return match.string.count("\n", 0, index) + 1, index - match.string.rfind("\n", 0, index)

    def line(self, *path: str | int) -> int:
        """The line of, say, ("claim", 2, "for", 1), or else of the nearest thing that holds it."""
        return next((self._lines[path[:end]] for end in range(len(path), 0, -1) if path[:end] in self._lines), 1)


def read_toml(path: StrPath, max_bytes: int) -> TomlFile:
    text = _PASTED.sub(_straightened, read_text(path, max_bytes))
    places = _locate(text, path)
    try:
        return TomlFile(tomllib.loads(text, parse_float=lambda written: written.replace("_", "")), *places)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}, {_worded(error, text)}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: nested too deeply, or holds an integer of too many digits") from None


def _straightened(match: re.Match[str]) -> str:
    """Undo a word processor's quotes and spaces outside of strings. No character changes its column."""
    if quoted := match["quoted"]:
        mark = "'" if quoted[0] in "‘’‚" else '"'
        closed = len(quoted) > 1 and quoted[-1] in ("'‘’" if mark == "'" else '"“”')
        return mark + (quoted[1:-1] + mark if closed else quoted[1:])
    return " " if match["space"] else match[0]


def _locate(text: str, path: StrPath) -> tuple[dict[Address, int], dict[Address, re.Match[str]]]:
    """The lines of tables, of their keys and of the strings in those keys' values; and those strings as written."""
    lines: dict[Address, int] = {}
    strings: dict[Address, re.Match[str]] = {}
    counts = Counter[Address]()
    table: Address = ()
    key, line, depth, dots, in_value, opening = table, 1, 0, 0, False, ""
    for match in _TOKEN.finditer(text):
        token = match[0]
        dots = 0 if token in ("\n", "=", ",") else dots + (token == ".")
        if dots >= MAX_KEY_PARTS:
            raise InputError(f"{path}, line {line}: not a key and a value; start a comment with #")
        if token == "\n" and depth <= 0:
            in_value, opening, depth = False, "", 0
        elif in_value:
            depth += (token in ("[", "{")) - (token in ("]", "}"))
            if (match["string"] and depth <= 1) or (token == "{" and depth == 2):
                lines[*key, counts[key]], strings[*key, counts[key]] = line, match
                counts[key] += 1
        elif token == "=":
            in_value = True
        elif match.lastgroup and opening in ("", "[", "[["):
            name = token.strip("\"'")
            if opening == "[[" or (opening and name not in table):
                table = (name, counts[name,])
                counts[name,] += 1
            key = table if opening else (*table, name)
            lines.setdefault(key, line)
            opening = "named"
        elif token == "[":
            opening = (opening + token)[:3]
        line += token.count("\n")
    return lines, strings


def _worded(error: tomllib.TOMLDecodeError, text: str) -> str:
    position = _POSITION.fullmatch(str(error))
    cause, line, column = position.groups() if position else (str(error), None, None)
    remedy = next((f": {remedy}" for start, remedy in _REMEDIES.items() if cause.startswith(start)), "")
    cause = f"not valid TOML ({cause[:200]}){remedy}"
    if line is None or column is None:
        return (
            f"line {text.rstrip().count(chr(10)) + 1}: {cause}; the file ends here, perhaps within quotes or brackets"
        )
    start = max(int(column) - 61, 0)
    shown = text.split("\n")[int(line) - 1][start : start + 90]
    return f"line {line}, column {column}: {cause}\n    {shown}\n    {'^':>{int(column) - start}}"
