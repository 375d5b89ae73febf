r"""\sum, \prod, \int, \min and \max with limits, and how far to the right each of them reaches."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from verify.kernel.language.syntax import Tree
from verify.notation import trees
from verify.notation.names import Names
from verify.notation.ranges import Range, read_ranges
from verify.notation.row import Factor, Row, lone_name, product, run_at, spelled, split
from verify.notation.source import Item
from verify.notation.vocabulary import BINDERS, JUMPING, LETTER_NAMES

_COUNTING_LETTERS = ("i", "j", "k", "m", "n")
_UNCLEAR = "it is not clear how far the operator reaches"


def read_operator(row: Row, *, enclosed: bool = False, leading: bool = False) -> list[Tree]:
    """The operator with all that it swallows, as one term. A `leading` extremum may be followed by more terms."""
    head = row.items[row.index] = row.word()
    row.pop()
    if head.text == "integral":
        return [_integral(row, head, enclosed)]
    ranges = _ranges(row, head)
    variables, outer = [each.variable for each in ranges], row.names
    row.source.indices.update(variables)
    if head.text in ("minimum", "maximum") and row.peek().kind == "fence" and row.peek().text in ("{}", "[]"):
        if row.peek().text == "{}" and row.peek(1).is_sign("^"):
            row.fail(f"the power may be of the {head.text} or under it: use round brackets", row.peek(1))
        row.items[row.index] = row.peek()._replace(text="()")  # here they only group
    with row.seeing(outer.with_values(variables, whole=head.text in ("sum", "product"), bound=True)):
        factors = row.factors()
        terms = row.terms() if leading and row.peek().is_sign("+", "-") else []
    # In min f(x) + g(x) + 1, the variable shows how far the minimum reaches.
    count = max((n + 1 for n, term in enumerate(terms) if _depends(term, variables)), default=0)
    if count and any(variable in outer for variable in variables) and not row.source.either(head, _UNCLEAR):
        count = 0
    inside, outside = (factors, []) if count else _reach(row, head, factors, variables, enclosed)
    tree = trees.total([product(inside), *terms[:count]])
    for each in reversed(ranges):
        if head.text in ("minimum", "maximum"):
            _require_real_range(row, head, each, tree)
        tree = row.kernel_call(head.text, head, tree, trees.name(each.variable), each.low, each.high)
    return [product([Factor("", tree, head), *outside]), *terms[count:]]


def _depends(tree: Tree, variables: Sequence[str]) -> bool:
    return any(trees.depends_on(tree, variable) for variable in variables)


def _reach(
    row: Row, head: Item, factors: list[Factor], variables: Sequence[str], enclosed: bool
) -> tuple[list[Factor], list[Factor]]:
    """The factors under the operator, and those after it. For a sum or an integral, that seldom matters."""
    last = max((n for n, factor in enumerate(factors) if _depends(factor.tree, variables)), default=0)
    for cut, factor in list(enumerate(factors))[last + 1 :]:
        is_operator = factor.tree.op == "call" and factor.tree.text in BINDERS
        if factor.sign or is_operator or head.text == "product" or factors[cut - 1].start.kind == "fence":
            is_scaled = head.text != "product" and all(each.tree.op == "number" for each in factors[cut:])
            is_immaterial = not enclosed and (head.text in ("sum", "integral") or is_scaled)
            if is_immaterial and not is_operator:
                break
            if is_immaterial or row.source.either(head, _UNCLEAR):
                return factors[:cut], factors[cut:]
            break
    return factors, []


def _ranges(row: Row, head: Item) -> list[Range]:
    below, high = None, None
    while row.peek().is_sign("_", "^"):
        sign = row.pop()
        if sign.text == "^" and high is None:
            high = row.script()
        elif sign.text == "_" and below is None and (row.peek().kind == "group" or row.peek().text == "()"):
            below = row.pop()
        else:
            break
    is_extremum = head.text in ("minimum", "maximum")
    example = r"\min_{0 \le x \le 1}" if is_extremum else r"\sum_{k=1}^{n}"
    if below is None or lone_name(below.rows[0]):
        row.fail(f"expected a variable with its limits, as in {example}", head)
    ranges = read_ranges(row.inner(below.rows[0], below), binding=True)
    is_start = any(item.is_sign("==") for item in below.rows[0]) and all(
        r.low == r.high == ranges[0].low for r in ranges
    )
    if high is not None and is_start and not is_extremum:
        return [each._replace(high=high) for each in ranges]
    # In a sum over k <= x, some start at 0 and others at 1.
    lacks_start = not is_extremum and any(each.low == trees.MINUS_INFINITY and not each.whole for each in ranges)
    if high is not None or is_start or lacks_start:
        row.fail(f"expected both limits, as in {example}", head)
    if is_extremum:
        return ranges
    names = row.names.with_values([each.variable for each in ranges], whole=True)
    ends = ([_whole_end(*end, names) for end in zip((r.low, r.high), r.brackets, strict=True)] for r in ranges)
    return [each._replace(low=low, high=high) for each, (low, high) in zip(ranges, ends, strict=True)]


def _whole_end(end: Tree, bracket: str, names: Names) -> Tree:
    """The last whole number within a bound."""
    if trees.INFINITY in (end, *end.args):
        return end
    is_whole = all(
        part.op in ("+", "neg", "*") or trees.is_numeral(part) or (part.op == "name" and part.text in names.whole)
        for part in trees.walk(end)
    )
    if not is_whole and not (end.op == "call" and end.text in ("floor", "ceil")):
        end = trees.call("floor" if bracket in "(]" else "ceil", end)
    step = {"(": [trees.ONE], ")": [trees.negative(trees.ONE)]}.get(bracket, [])
    return trees.total([end, *step])


def _require_real_range(row: Row, head: Item, over: Range, body: Tree) -> None:
    """The kernel's extrema are over a closed interval of reals."""
    closed = f"{head.text}(..., {over.variable}, {trees.write(over.low)}, {trees.write(over.high)})"
    whole = f'state the bound for "{over._replace(whole=True).write()}"'
    if over.whole:
        row.fail(f"a {head.text} over whole numbers cannot stand in a formula: {whole}", head)
    if over.variable in _COUNTING_LETTERS:
        row.fail(f"this can be read two ways. If {over.variable} is real, write {closed}; if whole, {whole}", head)
    ends = zip((over.low, over.high), over.brackets, strict=True)
    is_open = any(bracket in "()" and trees.INFINITY not in (end, *end.args) for end, bracket in ends)
    if is_open and any(part.text in JUMPING or part.text in row.names.jumping for part in trees.walk(body)):
        row.fail(f"the formula may jump at the open end of this range: close it, as in {closed}", head)


class _Differential(NamedTuple):
    """Where dx stands: at `place` in the row or, with `within`, in the numerator of the fraction there."""

    spelling: str
    place: int
    length: int
    within: int | None = None


def _integral(row: Row, head: Item, enclosed: bool) -> Tree:
    limits: dict[str, Tree] = {}
    named = None
    while row.peek().is_sign("_", "^") and row.peek().text not in limits:
        sign = row.pop().text
        if sign == "_" and not limits and spelled([row.peek()]) == "R" and "R" not in row.names:
            row.pop()
            limits = {"_": trees.MINUS_INFINITY, "^": trees.INFINITY}
        elif sign == "_" and row.peek().kind == "group" and len(sides := split(row.peek().rows[0], "==")[0]) == 2:
            named, limits[sign] = lone_name(sides[0]), row.read(sides[1], row.pop())
        else:
            limits[sign] = row.script()
    if len(limits) < 2:
        row.fail(r"expected both limits, as in \int_0^1", head)
    found = _own_differential(row, head)
    if named not in (None, found.spelling):
        row.fail(f"the limits are for {named}, but the differential is d{found.spelling}", head)
    variable = row.names.find(found.spelling, loosely=False) or found.spelling
    names, outside = row.names.with_values([variable], bound=True), list[Factor]()
    comes_first = found.within is None and found.place == row.index
    following = row.peek(found.place - row.index + (found.length if found.within is None else 1))
    is_inside = comes_first or found.within is not None
    goes_on = following.is_sign("/") or (
        is_inside and (following.kind not in ("sign", "nothing") or following.text == "*")
    )
    stop = _remove(row, found)
    if goes_on and not comes_first and variable in row.names:
        goes_on = not row.source.either(head, _UNCLEAR)
    if goes_on:
        with row.seeing(names):
            factors = row.factors()
        if row.index <= found.place and row.peek().kind != "nothing":
            row.fail("put the integrand in brackets", head)
        inside, outside = _reach(row, head, factors, [variable], enclosed)
        body = product(inside)
    else:
        body, row.index = row.read(row.items[row.index : stop], head, names), stop
        if row.peek().is_sign("^", "!"):
            row.fail("put the integral in brackets")
    tree = trees.call("integral", body, trees.name(variable), limits["_"], limits["^"])
    return product([Factor("", tree, head), *outside])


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
            row.fail(
                "d is a name of your own, so the differential is not clear: write * after each d that is a factor", head
            )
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
