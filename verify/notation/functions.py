r"""Functions and their arguments, with brackets or without: \sin^2 x, \log_2 n, \min\{a, b\}, H_n."""

from verify.kernel.language.functions import ARITY
from verify.kernel.language.meaning import MAX_NODES
from verify.kernel.language.syntax import Tree
from verify.notation import trees
from verify.notation.row import Row, lone_name, split
from verify.notation.source import MAX_FACTORS, Gap, Item
from verify.notation.vocabulary import BINDERS, INVERSE_HYPERBOLIC, LOGARITHMS, QUOTIENTS, SEPARATORS, TRIGONOMETRIC

_COUNTS = {name: count for name, count in ARITY.items() if count > 1} | dict.fromkeys(BINDERS, 4)
_ANY_COUNT = ("min", "max", "sup", "piecewise")
_UNCLEAR = "it is not clear where the argument ends"


def read_function(row: Row, head: Item) -> Tree:
    function, scripts = head.text, dict[str, Tree]()
    while row.peek().is_sign("^", "_") and row.peek().text not in scripts:
        sign = row.pop()
        if sign.text == "_" and function != "log":
            row.fail(f"{function} takes no subscript", sign)
        if sign.text == "^" and row.peek().kind == "group" and [item.kind for item in row.peek().rows[0]] == ["fence"]:
            row.fail("an iterate or a derivative cannot be read: write it out", sign)
        scripts[sign.text] = row.script()
    exponent = scripts.get("^")
    if function == "lg":
        function = "log10" if row.source.either(head, "lg has base 2 or base 10") else "log2"
    if exponent == trees.negative(trees.ONE):
        if function not in TRIGONOMETRIC:
            row.fail(f"this may be the inverse of {function} or 1/{function}: write it out", head)
        if row.source.either(head, "the power -1 may mean the inverse function"):
            function, exponent = f"a{function}", None
    head = head._replace(text=function)
    arguments = _bracketed(row, head) if _at_brackets(row) else [_bare_argument(row, head)]
    if function not in _ANY_COUNT and len(arguments) != (count := _COUNTS.get(function, 1)):
        aside = r": write a base as in log_2(x)" if function == "log" else ""
        row.fail(f"{function} takes {count} argument(s){aside}", head)
    tree = _applied(row, head, arguments, scripts.get("_"))
    if trees.size(tree) > MAX_NODES:  # cot and asinh repeat their argument
        row.fail(f"past the limit of {MAX_NODES:,} operations", head)
    return trees.power(tree, exponent) if exponent else tree


def read_own_function(row: Row, head: Item) -> Tree:
    # TeX's writers know that a_n+1 needs braces to mean the next term.
    tail = r"\w+" if row.source.has_braces else r"\w+|[-+]\d"
    arguments = [row.limit(tail)] if row.take("_") else []
    if len(arguments) < row.names.functions[head.text]:
        if not _at_brackets(row):
            row.fail(f"{head.text} is a function: its arguments must follow it, in brackets", head)
        brackets = row.pop()
        arguments += [row.read(part, brackets) for part in _parts(brackets, SEPARATORS)]
    return trees.call(head.text, *arguments)


def _applied(row: Row, head: Item, arguments: list[Tree], base: Tree | None) -> Tree:
    if base and base != trees.name("e"):
        if base.op == "number" and (function := f"log{base.text}") in LOGARITHMS and function not in row.names:
            return trees.call(function, *arguments)
        return trees.over(trees.call("log", *arguments), trees.call("log", base))
    if head.text in QUOTIENTS:
        top, bottom = (row.kernel_call(each, head, *arguments) if each else trees.ONE for each in QUOTIENTS[head.text])
        return trees.over(top, bottom)
    if head.text in INVERSE_HYPERBOLIC and head.text not in row.names:
        return trees.inverse_hyperbolic(head.text, *arguments)
    if head.text in row.names.functions and head.text != "gamma":
        return trees.call(head.text, *arguments)
    return row.kernel_call("max" if head.text == "sup" else head.text, head, *arguments)


def _at_brackets(row: Row) -> bool:
    return row.peek().kind == "group" or (row.peek().kind == "fence" and row.peek().text in ("()", "[]", "{}"))


def _parts(brackets: Item, separators: tuple[str, ...] = (",",)) -> list[list[Item]]:
    inside = brackets.rows[0]
    if brackets.kind == "group" and len(inside) == 1 and inside[0].text in ("()", "{}"):
        inside = inside[0].rows[0]
    return split(inside, *separators)[0]


def _bracketed(row: Row, head: Item) -> list[Tree]:
    # Papers print \ln(1 + x)^n for the logarithm of a power too, and TeX prints no braces at all.
    is_logarithm, following = head.text in LOGARITHMS, row.peek(1)
    may_take_power = row.peek().kind == "group" or (is_logarithm and (row.source.is_latex or following.text == "!"))
    if following.is_sign("^", "!") and may_take_power and row.source.either(head, _UNCLEAR):
        return [row.factor()]
    brackets = row.pop()
    is_sum = brackets.kind == "fence" and any(item.is_sign("+", "-") for item in brackets.rows[0])
    may_take_letter = head.text in TRIGONOMETRIC and is_sum and row.peek().gap < Gap.THIN  # \sin(n + 1/2)x
    may_take_bracket = is_logarithm and is_sum and row.source.is_latex and row.peek().gap < Gap.THIN  # \ln(1-x)(1+x)
    may_go_on = (may_take_letter and _at_letter(row)) or (may_take_bracket and row.peek().text == "()")
    if may_go_on and row.source.either(head, _UNCLEAR):
        return [trees.times(row.read(brackets.rows[0], brackets), row.factor())]
    parts = _parts(brackets)
    if head.text == "piecewise":
        last = len(parts) - 1
        inner = [row.inner(part, brackets) for part in parts]
        return [each.formula() if n % 2 or n == last else each.comparison() for n, each in enumerate(inner)]
    if head.text in BINDERS and len(parts) == 4:
        spelling = lone_name(parts[1]) or row.fail("expected the name of a variable", (*parts[1], brackets)[0])
        variable = row.names.find(spelling, loosely=False) or spelling
        names = row.names.with_values([variable], whole=head.text in ("sum", "product"), bound=True)
        ends = [row.read(part, brackets) for part in parts[2:]]
        return [row.read(parts[0], brackets, names), trees.name(variable), *ends]
    return [row.read(part, brackets) for part in parts]


def _bare_argument(row: Row, head: Item) -> Tree:
    r"""One factor, or a plain product as in \sin 2\pi x. The next function or explicit sign ends it."""
    if head.text in (*_ANY_COUNT, *_COUNTS) or not (row.at_factor() or row.peek().is_sign("-")):
        row.fail(f"{head.text} is a function: expected its argument(s) in brackets", head)
    is_plain = row.peek().kind in ("digit", "letter", "symbol", "word") and head.text not in ("sqrt", "cbrt")
    tree = row.factor(enclosed=True)
    for _ in range(MAX_FACTORS):
        if not row.at_factor() or _at_function(row):
            break
        if not (is_plain and _continues(row, head, tree)) and not row.source.either(head, _UNCLEAR):
            return tree
        tree = trees.times(tree, row.factor())
    else:
        row.fail(f"more than the limit of {MAX_FACTORS} factors", head)
    if row.take("/"):
        if not _at_function(row) and not _at_name(row, tree) and row.source.either(head, _UNCLEAR):
            return trees.over(tree, row.factor())
        row.index -= 1
    return tree


def _at_function(row: Row) -> bool:
    item = row.word()
    return item.kind == "operator" or (item.kind == "function" and item.text not in ("sqrt", "cbrt", "gamma", "abs"))


def _at_name(row: Row, name: Tree) -> bool:
    """Whether this very name comes next. No one means sin(x/x) by sin x/x."""
    return trees.name(row.names.find(row.word().text) or "") == name and not row.peek(1).is_sign("_")


def _at_letter(row: Row) -> bool:
    item = row.word()
    return item.kind in ("word", "symbol") and item.text != "e" and row.names.find(item.text) not in row.names.functions


def _continues(row: Row, head: Item, argument: Tree) -> bool:
    leaves = [part for part in trees.walk(argument) if part.op != "*"]
    if not _at_letter(row) or any(leaf.args for leaf in leaves):
        return False
    is_coefficient = all(leaf.op == "number" or leaf.text == "pi" for leaf in leaves)
    may_be_spaced = is_coefficient and (head.text in (*TRIGONOMETRIC, *QUOTIENTS) or leaves[-1].text == "pi")
    return row.peek().gap <= (Gap.SPACE if may_be_spaced else Gap.NONE)
