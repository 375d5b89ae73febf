"""An integral, and the differential that names its variable and ends its integrand."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from verify.kernel.language.syntax import Tree
from verify.notation import trees
from verify.notation.names import Names
from verify.notation.reach import UNCLEAR, reach
from verify.notation.row import Factor, Row, lone_name, product, run_at, spelled, split
from verify.notation.source import Item
from verify.notation.vocabulary import LETTER_NAMES


class _Differential(NamedTuple):
    """Where dx stands: at `place` in the row or, with `within`, in the numerator of the fraction there."""

    spelling: str
    place: int
    length: int
    within: int | None = None


def read_integral(row: Row, head: Item, enclosed: bool) -> Tree:
    low, high, named = _limits(row, head)
    found = _own_differential(row, head)
    if named not in (None, found.spelling):
        row.fail(f"the limits are for {named}, but the differential is d{found.spelling}", head)
    variable = row.names.find(found.spelling, loosely=False) or found.spelling
    names, outside = row.names.with_values([variable], bound=True), list[Factor]()
    comes_first = found.within is None and found.place == row.index
    following = row.peek(found.place - row.index + (found.length if found.within is None else 1))
    # The integrand goes on after the differential in dx f(x), in dx/f(x) and in \frac{dx}{x} f(x).
    is_inside = comes_first or found.within is not None
    factor_follows = following.kind not in ("sign", "nothing") or following.is_sign("*")
    goes_on = following.is_sign("/") or (is_inside and factor_follows)
    stop = _remove(row, found)
    if goes_on and not comes_first and variable in row.names:
        goes_on = not row.source.either(head, UNCLEAR)
    if goes_on:
        with row.seeing(names):
            factors = row.factors()
        if row.index <= found.place and row.peek().kind != "nothing":
            row.fail("put the integrand in brackets", head)
        inside, outside = reach(row, head, factors, [variable], enclosed)
        body = product(inside)
    else:
        body, row.index = row.read(row.items[row.index : stop], head, names), stop
        if row.peek().is_sign("^", "!"):
            row.fail("put the integral in brackets")
    tree = trees.call("integral", body, trees.name(variable), low, high)
    return product([Factor("", tree, head), *outside])


def _limits(row: Row, head: Item) -> tuple[Tree, Tree, str | None]:
    """The two limits, and the variable if the lower one names it, as in x = 0."""
    if spelled([row.peek(), row.peek(1)]) == "_R" and not row.peek(2).is_sign("^") and "R" not in row.names:
        row.index += 2
        return trees.MINUS_INFINITY, trees.INFINITY, None
    region = row.peek(1).rows[0] if row.peek().is_sign("_") and row.peek(1).kind == "group" else ()
    is_interval = len(region) == 1 and region[0].text in ("[]", "[)", "(]", "()") and not row.peek(2).is_sign("^")
    if is_interval and len(ends := split(region[0].rows[0], ",")[0]) == 2:
        row.index += 2
        return row.read(ends[0], head), row.read(ends[1], head), None
    limits: dict[str, Tree] = {}
    named = None
    while row.peek().is_sign("_", "^") and row.peek().text not in limits:
        sign = row.pop().text
        if sign == "_" and row.peek().kind == "group" and len(sides := split(row.peek().rows[0], "==")[0]) == 2:
            named, limits[sign] = lone_name(sides[0]), row.read(sides[1], row.pop())
        else:
            limits[sign] = row.limit()
    if len(limits) < 2:
        row.fail(r"expected both limits, as in \int_0^1", head)
    return limits["_"], limits["^"], named


def _remove(row: Row, found: _Differential) -> int:
    """Take the differential out, leaving a 1 if it stood alone. Returns where the items after it start."""

    def without(items: Sequence[Item], start: int, stop: int, first: int) -> list[Item]:
        before, after = list(items[:start]), list(items[stop:])
        if start > first and before[-1].is_sign("*"):
            before.pop()
        is_alone = start == first and (not after or after[0].kind == "sign")
        return [*before, *([items[start]._replace(kind="digit", text="1")] if is_alone else []), *after]

    if found.within is None:
        rest = len(row.items) - found.place - found.length
        row.items = without(row.items, found.place, found.place + found.length, row.index)
        return len(row.items) - rest
    stack = row.items[found.place]
    if any(item.is_sign("+", "-") for item in stack.rows[0][1:]):
        row.fail("put the numerator in brackets, before its differential", stack)
    top = without(stack.rows[0], found.within, found.within + found.length, 0)
    row.items[found.place] = stack._replace(rows=(tuple(top), stack.rows[1]))
    return found.place + 1


def _own_differential(row: Row, head: Item) -> _Differential:
    """Integral signs and differentials pair off like brackets."""
    own, unpaired = None, 1
    for found in _marks(row.items, row.index, row.names):
        unpaired += 1 if found is None else -1
        if unpaired == 0 and own is None:
            own = found
            if "d" not in row.names:
                break
        if unpaired < 0:
            row.fail("the differential is not clear: write * after each d that is a factor", head)
    return own or row.fail("this integral has no differential, such as dx", head)


def _marks(items: Sequence[Item], index: int, names: Names) -> Iterator[_Differential | None]:
    """The differentials from `index` on, and None for each integral sign among them."""
    while index < len(items):
        item, word = items[index], run_at(items, index)
        is_integral = word in ("int", "integral") and spelled(items[index + len(word) :][:1]) == "_"
        if is_integral or item[:2] == ("operator", "integral"):
            yield None
        if item.is_sign("^", "_") and spelled(items[index + 1 : index + 2]) == "d":
            index += 1
        elif item[:2] == ("stack", "/") and None not in (inside := list(_marks(item.rows[0], 0, names))):
            yield from (
                each._replace(place=index, within=each.place) for each in inside if each and each.within is None
            )
        elif word[1:] and (is_integral or names.knows(word) or word in LETTER_NAMES):
            index += len(word) - 1
        elif item[:2] == ("letter", "d") and (length := _variable_length(items, index + 1)):
            yield _Differential(spelled(items[index + 1 : index + 1 + length]), index, length + 1)
            index += length
        index += 1


def _variable_length(items: Sequence[Item], index: int) -> int:
    word = run_at(items, index)
    if word in LETTER_NAMES:
        length = len(word)
    elif len(word) == 1 or word[1:2] == "d" or (index < len(items) and items[index].kind == "symbol"):
        length = 1
    else:
        return 0
    return length + (2 if spelled(items[index + length : index + length + 1]) == "_" else 0)
