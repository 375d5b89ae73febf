r"""Text as tokens. Each letter and digit is a token, as in TeX, where \frac12 has two arguments."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NoReturn

from verify.notation.source import MAX_DEPTH, Gap, Item, Source
from verify.notation.vocabulary import ACCENTS, GREEK, KEYWORDS, LETTER_NAMES, REMEDIES, TOKENS

_END = "(?![A-Za-z])"
_UPRIGHT = r"\\(?:text(?:rm|it|sf|sc|normal)?|math(?:rm|it|sf|op)|mbox|operatorname\*?)"
_TABLE = r"\{(?:array|aligned|matrix)\}"
_DISPLAY = r"\{(?:equation|align|aligned|eqnarray|gather|multline|split|displaymath|math)\*?\}"
_BALANCED = r"(?:[^{}]|\{[^{}]*\})*"
_LETTER = rf"(?:[A-Za-z{''.join(GREEK)}]|\\(?:{'|'.join(sorted(LETTER_NAMES))}){_END})"
_STAR = rf"(?:\*|\\ast{_END}|\\star{_END})"
_PATTERNS = {
    "accented": rf"\\(?P<accent>{'|'.join(ACCENTS)}){_END}\s*(?P<brace>\{{)?(?P<base>{_LETTER})(?(brace)\}})",
    "primed": rf"{_LETTER}(?:['′]|\^\\prime{_END}|\^\{{\\prime\}})",
    "starred": rf"(?![RZN]){_LETTER}\^(?:{_STAR}|\{{{_STAR}\}})",
    "fraction": "[¼-¾⅐-⅞]",
    "remarked": rf"\\(?:stackrel|overset)\{{{_BALANCED}\}}\s*\{{\s*(?P<relation>[<>=]|\\[lg]eq?)\s*\}}",
    "underset": rf"\\underset\{{(?P<under>{_BALANCED})\}}\s*\{{\s*(?P<extremum>\\(?:min|max|inf|sup))\s*\}}",
    "indicator": r"\\(?:math(?:bbm?|bf|ds)|boldsymbol)\s*(?:\{\s*1\s*\}|1)|𝟙",
    "cases": rf"\\begin\{{d?cases\*?\}}|\\left\s*\\(?:\{{|lbrace)\s*\\begin{_TABLE}(?:\{{[lcr ]+\}})?",
    "endcases": rf"\\end\{{d?cases\*?\}}|\\end{_TABLE}\s*\\right\s*\.",
    "newline": r"\\\\(?:\[[\d.]+(?:pt|ex|em|mm)\])?",
    "tab": "&",
    "wide": rf"\\(?:begin|end){_DISPLAY}|\\(?:label|tag\*?|hspace\*?)\{{[^{{}}]*\}}|\$|\\[][()]|\\q?quad{_END}",
    "thin": rf"\\[,;:>\s]|~|\\(?:thinspace|enspace){_END}",
    "words": rf"(?:{_UPRIGHT}\s*\{{|\{{\\rm{_END})(?P<inside>[^{{}}]*)\}}",
    "silent": rf"\\!|(?:{_UPRIGHT}|\\(?:(?:display|text|script)style|(?:no)?limits|nonumber|notag|boxed)){_END}",
    "space": r"[\s\u200b\ufeff\u2061\u2062]",
    "size": rf"\\(?:m?left|m?right|middle|[bB]igg?[lrm]?){_END}",
    "set": r"\\math(?:bb|bf)\s*(?:\{\s*[RZN]\s*\}|[RZN])",
    "radical": r"\\sqrt\s*\[",
    "raised": "[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ]+",
    "lowered": "[₀-₉]+",
    "other": r"\\[A-Za-z]+|\\.|\*\*|[<>=:!]=|\.\.\.?|.",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()), re.DOTALL)
_WORD = re.compile(r"(?!d[a-z]\b)[A-Za-z][A-Za-z0-9]+")
_GAPS = {"space": Gap.SPACE, "silent": Gap.NONE, "size": Gap.NONE, "thin": Gap.THIN, "wide": Gap.BREAK}
# What is left of \frac, \theta or \right when TOML or Python has taken the backslash for an escape.
_SWALLOWED = re.compile(
    rf"[\a\b\f\v]|(?:\t(?:heta|au|anh?|imes|ext[a-z]*|frac)|\r(?:ho|ight|floor|ceil|vert)|\neq){_END}"
)
_COMMA_IN_NUMBER = re.compile(r"(?<=\d)(?:\{,\}\d|,0\d)")
_OPENING = ("open", "begin", "radical", "cases")
_CLOSING = ("close", "end", "endcases")
_OPERAND_ENDS = ("letter", "digit", "symbol", "word", *_CLOSING)


def tokens(source: Source) -> list[Item]:
    if swallowed := _SWALLOWED.search(source.text):
        remedy = "put LaTeX in 'single quotes' in a claim file, and in r'...' in Python"
        source.fail(f"a backslash here was taken for an escape: {remedy}", swallowed.start() + 1)
    if comma := _COMMA_IN_NUMBER.search(source.text):
        remedy = "write decimals with a point, and thousands with no mark"
        source.fail(f"a comma in a number can be read two ways: {remedy}", comma.start() + 1)
    return _with_bars_paired(source, list(_spaced(source)))


def _spaced(source: Source) -> Iterator[Item]:
    """The tokens that mean something, each with the gap before it."""
    gap, size, open_cases, on_new_line = Gap.NONE, "", 0, False
    for kind, text, column in _scan(source, 0, len(source.text)):
        open_cases += (kind == "cases") - (kind == "endcases")
        if kind in _GAPS:
            gap = gap if gap is Gap.CONTINUED else max(gap, _GAPS[kind])
            size = text if kind == "size" else size
        elif kind in ("newline", "tab") and not open_cases:
            gap = Gap.CONTINUED if kind == "tab" and on_new_line else Gap.BREAK
            on_new_line = True if kind == "newline" else on_new_line
        else:
            if kind == "bar" and size.endswith(("left", "l", "right", "r")):
                kind = "open" if size.endswith(("left", "l")) else "close"
            yield Item(kind, text, column, gap)
            gap, size, on_new_line = Gap.NONE, "", False


def _scan(source: Source, start: int, stop: int, *, upright: bool = False) -> Iterator[tuple[str, str, int]]:
    while match := _TOKEN.match(source.text, start, stop):
        kind, text, column = str(match.lastgroup), match[0], start + 1
        if upright and (word := _WORD.match(source.text, start, stop)):
            match = word
            yield ("sign", KEYWORDS[word[0]], column) if word[0] in KEYWORDS else ("word", word[0], column)
        elif kind == "words":
            yield from _scan(source, *match.span("inside"), upright=True)
        elif kind == "remarked":
            yield from _scan(source, *match.span("relation"))
        elif kind == "underset":
            yield from (*_scan(source, *match.span("extremum")), ("sign", "_", column), ("begin", "{", column))
            yield from (*_scan(source, *match.span("under")), ("end", "}", column))
        elif kind in ("raised", "lowered"):
            yield from (("sign", "^" if kind == "raised" else "_", column), ("begin", "{", column))
            yield from ((*_token(source, unicodedata.normalize("NFKC", each), column), column) for each in text)
            yield "end", "}", column
        elif kind in ("accented", "primed", "starred"):
            letter = match["base"] or re.split(r"['′^]", text)[0]
            mark = ACCENTS[match["accent"]] if kind == "accented" else "prime" if kind == "primed" else "star"
            yield "symbol", GREEK.get(letter, letter).lstrip("\\") + f"_{mark}", column
        elif kind == "fraction":
            yield "stack", "/", column
            for digits in unicodedata.normalize("NFKC", text).split("⁄"):
                yield from (("begin", "{", column), *(("digit", each, column) for each in digits), ("end", "}", column))
        elif kind == "set":
            yield kind, text.rstrip("} ")[-1], column
        elif kind == "other":
            yield *_token(source, text, column), column
        else:
            yield kind, text, column
        upright ^= text == "$" and stop < len(source.text)
        start = match.end()


def _token(source: Source, text: str, column: int) -> tuple[str, str]:
    if len(text) == 1 and unicodedata.name(text, "").startswith(("MATHEMATICAL ITALIC", "PLANCK CONSTANT")):
        text = unicodedata.normalize("NFKC", text)  # as copied from a PDF
    if text in TOKENS:
        return TOKENS[text]
    if text[0] == "\\" and text[1:] in source.own_names:  # a paper's macro, such as \OPT
        return "word", text[1:]
    if text in GREEK or re.fullmatch("[Α-Ωα-ω]", text):
        return "symbol", "pi" if text == "π" else text
    if re.fullmatch("[A-Za-z0-9.]", text):
        return "letter" if text.isalpha() else "digit", text
    return _unknown(source, text, column)


def _unknown(source: Source, text: str, column: int) -> NoReturn:
    if text in (r"\begin", r"\end"):
        environment = re.match(r"\\\w+(\{\w{0,30}\*?\})?", source.text[column - 1 :])
        source.fail(f"unknown environment {environment[0] if environment else text}", column)
    what = f"command {text[:40]}" if text[0] == "\\" else f"sign {text if text.isprintable() else ascii(text)}"
    source.fail(f"unknown {what}" + (f": {REMEDIES[text]}" if text in REMEDIES else ""), column)


def _with_bars_paired(source: Source, items: list[Item]) -> list[Item]:
    """A bar closes an absolute value if one is open and an operand has just ended. Otherwise it opens one."""
    opened: list[Item] = []
    for index, item in enumerate(items):
        if item.kind == "bar":
            closes = bool(opened) and opened[-1].kind == "bar" and _ends_operand(items[index - 1])
            if closes and _could_nest(items, index):
                closes = not source.either(item, "the bars can be paired otherwise")
            items[index] = item._replace(kind="close" if closes else "open")
        if items[index].kind in _OPENING:
            opened.append(item)
        elif items[index].kind in _CLOSING and opened:
            opened.pop()
        if len(opened) > MAX_DEPTH:
            source.fail(f"nested deeper than the limit of {MAX_DEPTH}", item)
    return items


def _ends_operand(item: Item) -> bool:
    return item.kind in _OPERAND_ENDS or item.is_sign("!")


def _could_nest(items: list[Item], bar: int) -> bool:
    """Whether this bar and the next could hold an operand, as the inner two do in |2|x| - 1|."""
    depth = 0
    for index in range(bar + 1, len(items)):
        item = items[index]
        depth += (item.kind in _OPENING) - (item.kind in _CLOSING)
        if depth < 0 or (depth == 0 and item.is_sign("<", "<=", ">", ">=", "==", ",")):
            break
        if depth == 0 and item.kind == "bar":
            holds_operand = items[bar + 1].kind != "sign" and _ends_operand(items[index - 1])
            return holds_operand and any(items[later].kind == "bar" for later in range(index + 1, len(items)))
    return False
