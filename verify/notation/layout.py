"""Tokens nested as TeX nests them: rows of items, some of which hold further rows."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedToken, v_args
from lark.lexer import Lexer

from verify.notation.source import Item, Source
from verify.notation.tokens import tokens

_GRAMMAR = """
row: item*
?item: argument | SIGN | fence | stack | radical | cases
?argument: ATOM | group

group: BEGIN row END
     | BEGIN row INFIX row END           -> infix
fence: OPEN row CLOSE
stack: STACK argument argument
radical: SQRT (argument | fence | stack)
       | RADICAL row CLOSE argument      -> indexed
cases: CASES line (NEWLINE line)* ENDCASES
line: row (TAB row)*

%declare ATOM SIGN BEGIN END INFIX OPEN CLOSE STACK SQRT RADICAL CASES ENDCASES NEWLINE TAB
"""
_ATOMS = ("letter", "digit", "symbol", "word", "function", "operator", "set", "indicator")
_AWAITED = {"CLOSE": "a closing bracket", "END": "}", "ENDCASES": r"\end{cases}"}
Items = tuple[Item, ...]


class _Given(Lexer):
    """The tokens are fed to the parser one by one, so its own lexer has nothing to do."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, *state: Any) -> Iterator[Token]:
        return iter(())


def _item(part: Token | Item) -> Item:
    item: Item = part.value if isinstance(part, Token) else part
    return item


def _inside(argument: Token | Item) -> Items:
    item = _item(argument)
    return item.rows[0] if item.kind == "group" else (item,)


@v_args(inline=True)
class _Nest(Transformer[Token, Items]):
    def row(self, *parts: Token | Item) -> Items:
        return tuple(map(_item, parts))

    def group(self, begin: Token, row: Items, end: Token) -> Item:
        return _item(begin)._replace(kind="group", rows=(row,))

    def infix(self, begin: Token, top: Items, sign: Token, bottom: Items, end: Token) -> Item:
        return self.group(begin, (_item(sign)._replace(kind="stack", rows=(top, bottom)),), end)

    def fence(self, opening: Token, row: Items, closing: Token) -> Item:
        return _item(opening)._replace(kind="fence", text=_item(opening).text + _item(closing).text, rows=(row,))

    def stack(self, command: Token, top: Token | Item, bottom: Token | Item) -> Item:
        return _item(command)._replace(rows=(_inside(top), _inside(bottom)))

    def radical(self, command: Token, argument: Token | Item) -> Item:
        return _item(command)._replace(kind="radical", rows=((_item(argument),),))

    def indexed(self, command: Token, index: Items, closing: Token, argument: Token | Item) -> Item:
        return _item(command)._replace(rows=((_item(argument),), index))

    def line(self, *parts: Items | Token) -> Item:
        return Item("line", "", 0, rows=tuple(part for part in parts if not isinstance(part, Token)))

    def cases(self, begin: Token, *parts: Item | Token) -> Item:
        return _item(begin)._replace(rows=(tuple(part for part in parts if isinstance(part, Item)),))


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="row", parser="lalr", lexer=_Given, transformer=_Nest())


def layout(source: Source) -> list[Item]:
    """The outermost row, without the punctuation that ends a sentence."""
    parser, item = _parser().parse_interactive(""), None
    try:
        for item in tokens(source):
            token = Token("ATOM" if item.kind in _ATOMS else item.kind.upper(), item.text)
            token.value = item
            parser.feed_token(token)
        item = None
        return unpunctuated(list(parser.feed_token(Token("$END", ""))))
    except UnexpectedToken:
        accepted = parser.accepts()
        awaited = next((text for kind, text in _AWAITED.items() if kind in accepted), None)
        if "ATOM" in accepted and "SIGN" not in accepted:
            cause = "expected an argument in braces"
        else:
            cause = f"expected {awaited}" if awaited else "nothing is open that this could close or divide"
        source.fail(cause, item or len(source.text.rstrip()) + 1)


def unpunctuated(row: list[Item]) -> list[Item]:
    return row[:-1] if row and (row[-1].is_sign(",", ";") or row[-1][:2] == ("digit", ".")) else row
