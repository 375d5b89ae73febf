r"""Ranges, of a claim's variables and under \sum and \min: x \in [0, 1], 0 < x <= y <= 1, k = 1, ..., n."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from verify.kernel.enclosure.box import MAX_VARIABLES
from verify.kernel.language.syntax import Tree
from verify.notation import trees
from verify.notation.names import Names
from verify.notation.row import Row, lone_name, spelled, split, with_keywords
from verify.notation.source import Item
from verify.notation.vocabulary import CONSTANTS, RELATIONS

_EXPECTED = 'expected a range, such as "x in [0, 1]", "0 < x <= 1" or "n in integers [1, inf)"'
_KINDS = ("integers", "reals", "positive", "nonnegative")
_SET = re.compile(r"(R|Z|N|reals)(?:([_^])(?:(\+\+|\+|\*|0)|(>=|>)(-?\d+)))?")


class Range(NamedTuple):
    variable: str
    low: Tree
    high: Tree
    brackets: str
    whole: bool = False

    def write(self) -> str:
        opening = "(" if self.low == trees.MINUS_INFINITY else self.brackets[0]
        closing = ")" if self.high == trees.INFINITY else self.brackets[1]
        ends = f"{opening}{trees.write(self.low)}, {trees.write(self.high)}{closing}"
        return f"{self.variable} in {'integers ' if self.whole else ''}{ends}"


def read_ranges(row: Row, *, binding: bool = False) -> list[Range]:
    """All of a row as ranges, whose variables join `row.names`. Only a `binding` may reuse a name."""
    items = [item for item in with_keywords(row.items, row.names) if not item.is_sign("for")]
    items, sets = _without_kinds(items)
    ranges: list[Range] = []
    for statement in _statements(row, items):
        kinds = [item.text for item in takewhile(lambda item: item.is_sign(*_KINDS), statement)]
        is_whole = "integers" in kinds
        for found in _Statement(row, statement[len(kinds) :], binding).ranges(kinds):
            if sets.get(found.variable) == "N" and not _is_positive(found):
                row.fail("N may hold 0 or not: give the range in integers", statement[0])
            ranges.append(found._replace(whole=found.whole or is_whole or found.variable in sets))
            row.names = row.names.with_values([found.variable], whole=ranges[-1].whole, bound=binding)
            if len(ranges) > MAX_VARIABLES:
                row.fail(f"more than the limit of {MAX_VARIABLES} variables", statement[0])
    if not sets.keys() <= {found.variable for found in ranges}:
        row.fail(_EXPECTED, row.items[0])
    return ranges


def _without_kinds(items: list[Item]) -> tuple[list[Item], dict[str, str]]:
    """Take "k in Z" out of "k in Z, k >= 2", or "k, n in Z" out of "1 <= k <= n, k, n in Z", and note the set."""
    parts, commas = split(items, ",", "and")
    mentions = Counter(lone_name(side) for part in parts for side in split(part, *RELATIONS)[0])
    kept, sets = list[Item](), dict[str, str]()
    for comma, part in zip([None, *commas], parts, strict=True):
        variable, *others = split(part, "in")[0]
        name, kind = lone_name(variable), [spelled(each) for each in others]
        listed = list(takewhile(lone_name, reversed(split(kept, ",", "and")[0])))
        companions = [spelled(each) for each in listed]
        is_bounded = mentions[name] and all(mentions[each] > 1 for each in companions)
        if name and is_bounded and kind in (["Z"], ["N"], ["integers"]):
            sets |= dict.fromkeys([name, *companions], kind[0])
            del kept[max(0, len(kept) - sum(len(each) + 1 for each in listed)) :]
        else:
            kept += [comma, *part] if comma and kept else part
    return kept, sets


def _is_positive(found: Range) -> bool:
    return trees.is_numeral(found.low) and (found.brackets[0] == "(" or bool(found.low.text.strip("0")))


def _statements(row: Row, items: list[Item]) -> Iterator[list[Item]]:
    """Cut at each comma that lists neither variables nor values."""
    (statement, *parts), commas = split(items, ",", "and")
    for comma, part in zip(commas, parts, strict=True):
        if not statement or not part:
            row.fail(_EXPECTED, comma)
        if _goes_on(row, statement, comma, part):
            statement += [comma._replace(text=","), *part]
        else:
            yield statement
            statement = part
    yield statement or row.fail(_EXPECTED)


def _goes_on(row: Row, statement: list[Item], comma: Item, part: list[Item]) -> bool:
    (sides, before), (following, after) = (split(each, "in", *RELATIONS) for each in (statement, part))
    if part[0].is_sign(*_KINDS):
        return False
    if not before and after and statement[0].is_sign(*_KINDS) and comma.text == "and":
        return row.source.either(comma, "the kind and the bound may each hold for both variables")
    if not before or (before[0].text == "==" and not after):
        return True
    listed = split(sides[-1], ",")[0]
    if before[-1].text[0] not in "<>" or not (_is_new(listed[-1], row.names) and _is_new(following[0], row.names)):
        return False
    if not after or listed[1:]:
        return True
    is_chain = comma.text == "," and before[-1].text[0] == after[0].text[0]
    return is_chain and row.source.either(comma, "the bounds may hold for both variables")


def _is_new(items: Sequence[Item], names: Names) -> bool:
    """Whether the items are a name that means nothing yet, not even as a product."""
    spelling = lone_name(items)
    if spelling is None or spelling in CONSTANTS or names.find(spelling, loosely=False):
        return False
    return len(items) == 1 or not any(way[1:] for way in names.splits(spelling))


def _in_bars(items: Sequence[Item]) -> Sequence[Item]:
    """What stands in |...| or abs(...), if that is all that the items are."""
    is_absolute = bool(items) and (spelled(items[:-1]), items[-1].text) in (("", "||"), ("abs", "()"))
    return items[-1].rows[0] if is_absolute else ()


class _Statement:
    def __init__(self, row: Row, items: list[Item], binding: bool) -> None:
        self.row, self.items, self.binding = row, items, binding
        self.start = items[0] if items else row.peek()

    def ranges(self, kinds: Sequence[str]) -> list[Range]:
        """`kinds` are the words that lead the statement, as in "positive integers n"."""
        sides, relations = split(self.items, "in", *RELATIONS)
        signs = [relation.text for relation in relations]
        has_sign = "positive" in kinds or "nonnegative" in kinds
        if kinds and not signs:
            low = trees.number(0) if has_sign else trees.MINUS_INFINITY
            brackets = "()" if "positive" in kinds else "[)"
            return [Range(variable, low, trees.INFINITY, brackets) for variable in self._variables(self.items)]
        if has_sign:
            self.row.fail("expected both bounds in one chain, as in 0 < x <= 1", self.start)
        inside = _in_bars(sides[0]) if signs in (["<"], ["<="]) else ()
        if inside and (self.binding or _is_new(inside, self.row.names)):
            end, brackets = self._end(sides[1]), "[]" if signs == ["<="] else "()"
            return [Range(variable, trees.negative(end), end, brackets) for variable in self._variables(inside)]
        if signs == ["in"]:
            return self._members(sides[0], sides[1], relations[0])
        if signs == ["=="]:
            is_list = any(item.is_sign(",") for item in sides[1])
            found = self._listed(sides[1]) if is_list else Range("", value := self._end(sides[1]), value, "[]")
            return [found._replace(variable=variable) for variable in self._variables(sides[0])]
        if {sign[0] for sign in signs} not in ({"<"}, {">"}):
            self.row.fail(_EXPECTED, self.start)
        return self._chain(sides, signs)

    def _variables(self, items: Sequence[Item]) -> list[str]:
        spellings = [lone_name(part) or self.row.fail(_EXPECTED, self.start) for part in split(items, ",")[0]]
        return [self.row.names.find(spelling, loosely=False) or spelling for spelling in spellings]

    def _end(self, items: Sequence[Item]) -> Tree:
        return self.row.read(items, self.start)

    def _members(self, left: list[Item], right: list[Item], sign: Item) -> list[Range]:
        is_tuple = len(left) == 1 and left[0][:2] == ("fence", "()")
        variables = self._variables(left[0].rows[0] if is_tuple else left)
        if is_tuple and spelled(right[-2:]) == f"^{len(variables)}":
            right = right[:-2]
        found = self._set(right, sign)
        return [found._replace(variable=variable) for variable in variables]

    def _set(self, items: list[Item], sign: Item) -> Range:
        if items and items[0].is_sign("integers"):
            everything = Range("", trees.MINUS_INFINITY, trees.INFINITY, "()")
            return (self._set(items[1:], sign) if items[1:] else everything)._replace(whole=True)
        if named := _SET.fullmatch(spelled(items)):
            return self._named_set(named, items[0])
        if len(items) != 1 or items[0].kind not in ("fence", "group"):
            self.row.fail(_EXPECTED, (*items, sign)[0])
        (inside,), brackets = items[0].rows, items[0].text
        if brackets in ("{", "{}"):
            return self._listed(inside)
        ends = [self._end(part) for part in split(inside, ",")[0]]
        if brackets == "[]" and len(ends) == 1:
            return Range("", trees.ONE, ends[0], "[]", whole=True)
        if len(ends) != 2 or brackets not in ("[]", "[)", "(]", "()"):
            self.row.fail("expected two ends between brackets, as in [0, 1)", items[0])
        return Range("", ends[0], ends[1], brackets)

    def _named_set(self, named: re.Match[str], at: Item) -> Range:
        letter, script, mark, relation, bound = named.groups()
        is_whole, low, is_open = letter in ("Z", "N"), trees.number(0), False
        if relation:
            low = trees.negative(trees.number(bound[1:])) if bound[0] == "-" else trees.number(bound)
            is_open = relation == ">"
        elif (mark == "0" and letter != "N") or (mark == "*" and letter != "N"):
            self.row.fail(_EXPECTED, at)
        elif mark in ("++", "*") or (mark == "+" and (letter == "N" or (letter, script) == ("Z", "^"))):
            is_open = True
        elif mark == "+" or (letter == "N" and not mark):
            is_open = self.row.source.either(at, "authors differ on whether this set holds 0")
        elif not mark:
            low = trees.MINUS_INFINITY
        if is_whole and is_open and low == trees.number(0):
            low, is_open = trees.ONE, False
        return Range("", low, trees.INFINITY, "()" if is_open else "[)", is_whole)

    def _listed(self, items: Sequence[Item]) -> Range:
        """Whole numbers in steps of one: 1, 2, 3 or 1, ..., n or 0, 1, ...."""
        stretches = [[part for part in split(each, ",")[0] if part] for each in split(items, "...")[0]]
        first, last = stretches[0], stretches[-1]
        numerals = [int(text) for part in first if re.fullmatch(r"-?\d{1,18}", text := spelled(part))]
        counts_up = bool(numerals) and numerals == list(range(numerals[0], numerals[0] + len(first)))
        has_dots = len(stretches) == 2 and len(last) <= 1 and not any(item.text == "." for item in items)
        if not (counts_up and len(stretches) == 1) and not (has_dots and (counts_up or len(first) == 1)):
            self.row.fail("expected whole numbers in steps of one, as in 1, 2, ..., n", self.start)
        return Range("", self._end(first[0]), self._end(last[-1]) if last else trees.INFINITY, "[]", whole=True)

    def _chain(self, sides: list[list[Item]], signs: list[str]) -> list[Range]:
        """Each variable of a rising chain runs from its left neighbour to the chain's end."""
        is_new = [all(_is_new(part, self.row.names) for part in split(side, ",")[0]) for side in sides]
        if self.binding and len(sides) > 2:  # an end that is not known is a slip, and no further index
            is_new = [False, *(new or len(sides) == 3 for new in is_new[1:-1]), False]
        elif self.binding and is_new[0] == is_new[1]:
            left, right = (lone_name(side) not in (None, *CONSTANTS) for side in sides)
            is_new = [left and not right, right and not left]
        if not any(is_new) or not all(is_new[1:-1]):
            self.row.fail("expected a range of a new variable; a condition on others is an assumption", self.start)
        if signs[0][0] == ">":
            sides, signs, is_new = sides[::-1], signs[::-1], is_new[::-1]
        high = trees.INFINITY if is_new[-1] else self._end(sides[-1])
        low = trees.MINUS_INFINITY if is_new[0] else self._end(sides[0])
        ranges = []
        for index in (index for index, new in enumerate(is_new) if new):
            variables = self._variables(sides[index])
            if variables[1:] and sum(is_new) > 1:
                self.row.fail("give each of these variables a range of its own", self.start)
            opening = "[" if index and "=" in signs[index - 1] else "("
            closing = "]" if all("=" in sign for sign in signs[index:]) else ")"
            ranges += [Range(variable, low, high, opening + closing) for variable in variables]
            low = trees.name(variables[0])
        return ranges
