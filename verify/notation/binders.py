r"""\sum, \prod, \min and \max with their limits."""

from verify.kernel.language.syntax import Tree
from verify.notation import trees
from verify.notation.integrals import read_integral
from verify.notation.names import Names
from verify.notation.ranges import Range, read_ranges
from verify.notation.reach import UNCLEAR, depends, reach
from verify.notation.row import Factor, Row, lone_name, product
from verify.notation.source import Item
from verify.notation.vocabulary import JUMPING, LOGARITHMS

_COUNTING_LETTERS = ("i", "j", "k", "m", "n")


def read_operator(row: Row, *, enclosed: bool = False, leading: bool = False) -> list[Tree]:
    """The operator with all that it swallows, as one term. A `leading` extremum may be followed by more terms."""
    head = row.items[row.index] = row.word()
    row.pop()
    if head.text == "integral":
        return [read_integral(row, head, enclosed)]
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
    count = max((n + 1 for n, term in enumerate(terms) if depends(term, variables)), default=0)
    if count and any(variable in outer for variable in variables) and not row.source.either(head, UNCLEAR):
        count = 0
    if not leading:
        row.reused.update(variable for variable in variables if variable in outer)
    inside, outside = (factors, []) if count else reach(row, head, factors, variables, enclosed)
    tree = trees.total([product(inside), *terms[:count]])
    for each in reversed(ranges):
        if head.text in ("minimum", "maximum"):
            _require_real_range(row, head, each, tree)
        tree = row.kernel_call(head.text, head, tree, trees.name(each.variable), each.low, each.high)
    return [product([Factor("", tree, head), *outside]), *terms[count:]]


def _ranges(row: Row, head: Item) -> list[Range]:
    below, high = None, None
    while row.peek().is_sign("_", "^"):
        sign = row.pop()
        if sign.text == "^" and high is None:
            high = row.limit()
        elif sign.text == "_" and below is None and (row.peek().kind == "group" or row.peek().text == "()"):
            below = row.pop()
        else:
            break
    is_extremum = head.text in ("minimum", "maximum")
    example = r"\min_{0 \le x \le 1}" if is_extremum else r"\sum_{k=1}^{n}"
    if below is None or lone_name(below.rows[0]):
        row.fail(f"expected a variable with its limits, as in {example}", head)
    ranges = read_ranges(row.inner(below.rows[0], below), binding=True)
    is_equation = any(item.is_sign("==") for item in below.rows[0])
    is_start = is_equation and all(each.low == each.high == ranges[0].low for each in ranges)
    if high is not None and is_start and not is_extremum:
        last = trees.call("floor", high) if _is_fractional(high, row.names) else high
        return [each._replace(high=last) for each in ranges]
    # In a sum over k <= x, some start at 0 and others at 1.
    lacks_start = not is_extremum and any(each.low == trees.MINUS_INFINITY and not each.whole for each in ranges)
    if high is not None or is_start or lacks_start:
        row.fail(f"expected both limits, as in {example}", head)
    if is_extremum:
        return ranges
    if any(each.variable == "p" and not each.whole for each in ranges):
        row.fail("p may run over the primes, which cannot be stated: for all whole numbers, use another letter", head)
    names = row.names.with_values([each.variable for each in ranges], whole=True)
    ends = ([_whole_end(*end, names) for end in zip((r.low, r.high), r.brackets, strict=True)] for r in ranges)
    return [each._replace(low=low, high=high) for each, (low, high) in zip(ranges, ends, strict=True)]


def _is_fractional(end: Tree, names: Names) -> bool:
    """Whether a limit such as n/2 or sqrt(n) needs rounding. A real variable is a slip, which the kernel names."""
    parts = list(trees.walk(end))
    divides = any(part.op == "/" or (part.op == "call" and part.text in ("sqrt", *LOGARITHMS)) for part in parts)
    is_rounded = any(part.op == "call" and part.text in ("floor", "ceil") for part in parts)
    return divides and not is_rounded and all(part.text in names.whole for part in parts if part.op == "name")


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
    jumping = {*JUMPING, *row.names.jumping, "inf"}  # a series of continuous terms can jump too
    if is_open and any(part.text in jumping for part in trees.walk(body)):
        row.fail(f"the formula may jump at the open end of this range: close it, as in {closed}", head)
