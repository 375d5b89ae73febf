"""LaTeX's `cases` and indicators as `piecewise`. Where no case applies, the formula stays undefined."""

from collections.abc import Sequence
from itertools import pairwise

from verify.kernel.language.syntax import Tree
from verify.notation import trees
from verify.notation.layout import unpunctuated
from verify.notation.row import Row, spelled, split, with_keywords
from verify.notation.source import Item

_MAX_COMPARISONS = 40
_MIRRORED = str.maketrans("<>", "><")
Comparison = tuple[Tree, str, Tree]
# For a pair of sides, which of <, = and > may still hold between them.
Possible = dict[tuple[Tree, Tree], frozenset[str]]


def read_cases(row: Row, cases: Item) -> Tree:
    branches: list[tuple[list[Comparison], Tree]] = []
    for line in cases.rows[0]:
        if not (cells := [unpunctuated(list(cell)) for cell in line.rows if cell]):
            continue
        if len(cells) < 2 or (branches and not branches[-1][0]):
            row.fail('expected a value, & and a condition on each line, and "otherwise" only on the last', cases)
        condition = with_keywords([item for cell in cells[1:] for item in cell], row.names)
        branches.append((_comparisons(row, condition, cases), row.read(cells[0], cases)))
    if not 0 < sum(len(comparisons) for comparisons, _ in branches) <= _MAX_COMPARISONS:
        row.fail(f"expected from 1 to {_MAX_COMPARISONS} comparisons in the cases", cases)
    return _piecewise(row, cases, branches)


def read_indicator(row: Row, head: Item) -> Tree:
    """1 where the condition that follows holds, and 0 elsewhere."""
    row.take("_")
    condition = [row.pop()]
    while len(condition) == 1 and (condition[0].kind == "group" or condition[0].text in ("()", "[]", "{}")):
        condition = list(condition[0].rows[0])
    comparisons = _comparisons(row, with_keywords(condition, row.names), head)
    return _piecewise(row, head, [(comparisons, trees.ONE), ([], trees.number(0))])


def _comparisons(row: Row, items: Sequence[Item], at: Item) -> list[Comparison]:
    """The comparisons that must all hold."""
    items = [item for item in items if not item.is_sign("if", "for")]
    if len(items) == 1 and items[0][:2] == ("fence", "()"):
        items = list(items[0].rows[0])
    if spelled(items) == "otherwise":
        return []
    comparisons: list[Comparison] = []
    for part in split(items, "and")[0]:
        (member, *sets), _ = split(part, "in")
        if len(sets) == 1 and [item.text for item in sets[0]] in (["[]"], ["[)"], ["(]"], ["()"]):
            (interval,) = sets[0]
            ends = [row.read(end, interval) for end in split(interval.rows[0], ",")[0]]
            if len(ends) != 2:
                row.fail("expected two ends between brackets, as in [0, 1)", interval)
            relations = ["<=" if bracket in "[]" else "<" for bracket in interval.text]
            chain = trees.chain([ends[0], row.read(member, interval), ends[1]], relations)
        else:
            chain = row.inner(part, (*part, at)[0]).comparison()
        comparisons += zip(chain.args, chain.text.split(), chain.args[1:], strict=False)
    finite = [each for each in comparisons if each[1][0] != "<" or not _is_vacuous(each)]
    return finite or row.fail("this condition always holds", at)


def _is_vacuous(comparison: Comparison) -> bool:
    return comparison[0] == trees.MINUS_INFINITY or comparison[2] == trees.INFINITY


def _piecewise(row: Row, at: Item, branches: Sequence[tuple[list[Comparison], Tree]]) -> Tree:
    """The first branch whose comparisons all hold. One that follows from the failure of earlier ones is left out."""
    possible: Possible = {}
    arguments: list[Tree] = []
    for comparisons, value in branches:
        needed = [each for each in comparisons if not _possible(possible, each) <= set(each[1])]
        if not needed:
            return row.kernel_call("piecewise", at, *arguments, value) if arguments else value
        if len(needed) == 1:
            left, relation, right = needed[0]
            remaining = _possible(possible, needed[0]) - set(relation)
            possible[left, right] = remaining
            possible[right, left] = frozenset(each.translate(_MIRRORED) for each in remaining)
        if any(a[2] != b[0] for a, b in pairwise(needed)):
            row.fail("expected one chain of comparisons for each case, such as 0 <= x < 1", at)
        arguments += [trees.chain([needed[0][0], *(each[2] for each in needed)], [each[1] for each in needed]), value]
    return row.kernel_call("piecewise", at, *arguments, trees.UNDEFINED)


def _possible(possible: Possible, comparison: Comparison) -> frozenset[str]:
    return possible.get((comparison[0], comparison[2]), frozenset("<=>"))
