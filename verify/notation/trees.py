"""Build trees of the kernel's language, and write them as its text."""

from collections.abc import Iterator, Sequence
from enum import IntEnum

from verify.kernel.language.syntax import Tree
from verify.notation.vocabulary import BINDERS


def number(value: int | str) -> Tree:
    return Tree("number", text=str(value))


def name(text: str) -> Tree:
    return Tree("name", text=text)


def call(function: str, *arguments: Tree) -> Tree:
    return Tree("call", arguments, function)


def negative(tree: Tree) -> Tree:
    return Tree("neg", (tree,))


def total(terms: Sequence[Tree]) -> Tree:
    return Tree("+", tuple(terms)) if terms[1:] else terms[0]


def times(left: Tree, right: Tree) -> Tree:
    return Tree("*", (left, right))


def over(top: Tree, bottom: Tree) -> Tree:
    return Tree("/", (top, bottom))


def power(base: Tree, exponent: Tree) -> Tree:
    return call("exp", exponent) if base == name("e") else Tree("^", (base, exponent))


def chain(sides: Sequence[Tree], relations: Sequence[str]) -> Tree:
    return Tree("compare", tuple(sides), " ".join(relations))


ONE, INFINITY = number(1), name("inf")
MINUS_INFINITY = negative(INFINITY)
UNDEFINED = call("log", number(0))


def inverse_hyperbolic(function: str, x: Tree) -> Tree:
    """As a logarithm, which is defined exactly where the function is."""
    if function == "atanh":
        return over(call("log", over(total([ONE, x]), total([ONE, negative(x)]))), number(2))
    radicand = total([Tree("^", (x, number(2))), ONE if function == "asinh" else negative(ONE)])
    return call("log", total([x, call("sqrt", radicand)]))


def is_numeral(tree: Tree) -> bool:
    return tree.op == "number" and tree.text.isdigit()


def walk(tree: Tree) -> Iterator[Tree]:
    yield tree
    for part in tree.args:
        yield from walk(part)


def size(tree: Tree) -> int:
    return 1 + sum(map(size, tree.args))


def depends_on(tree: Tree, variable: str) -> bool:
    parts = tree.args[2:] if _rebinds(tree, variable) else tree.args
    return tree == name(variable) or any(depends_on(part, variable) for part in parts)


def _rebinds(tree: Tree, variable: str) -> bool:
    return tree.op == "call" and tree.text in BINDERS and tree.args[1:2] == (name(variable),)


class _Binding(IntEnum):
    SUM = 0  # also a leading minus
    PRODUCT = 1
    POWER = 2
    ATOM = 3


def write(tree: Tree, needed: _Binding = _Binding.SUM) -> str:
    """
    >>> write(power(negative(name("x")), over(ONE, number(3))))
    '(-x)^(1/3)'
    """
    text, binding = _written(tree)
    return text if binding >= needed else f"({text})"


def _written(tree: Tree) -> tuple[str, _Binding]:
    match tree.op, tree.args:
        case "+", (first, *others):
            signed = (("-", term.args[0]) if term.op == "neg" else ("+", term) for term in others)
            return write(first) + "".join(f" {s} {write(term, _Binding.PRODUCT)}" for s, term in signed), _Binding.SUM
        case "neg", (operand,):
            return "-" + write(operand, _Binding.PRODUCT), _Binding.SUM
        case "*" | "/", (left, right):
            return write(left, _Binding.PRODUCT) + tree.op + write(right, _Binding.POWER), _Binding.PRODUCT
        case "^", (base, exponent):
            return f"{write(base, _Binding.ATOM)}^{write(exponent, _Binding.ATOM)}", _Binding.POWER
        case "compare", (first, *others):
            links = zip(tree.text.split(), others, strict=True)
            return write(first) + "".join(f" {relation} {write(side)}" for relation, side in links), _Binding.SUM
        case "call", arguments:
            # A reader who meant another base by "log" should see that it was not taken so.
            function = "ln" if tree.text == "log" else tree.text
            return f"{function}({', '.join(map(write, arguments))})", _Binding.ATOM
    return tree.text, _Binding.ATOM
