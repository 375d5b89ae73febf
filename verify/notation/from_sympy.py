"""SymPy expressions as text of the kernel's language. SymPy's own parser is never used."""

from collections.abc import Callable
from typing import Any, NoReturn

import sympy
from sympy.core.function import AppliedUndef

from verify.kernel.errors import InputError
from verify.kernel.fields import Field
from verify.kernel.language.meaning import MAX_NODES
from verify.kernel.language.syntax import MAX_DEPTH, Parser, Tree
from verify.notation import trees
from verify.notation.layout import layout
from verify.notation.ranges import Range
from verify.notation.row import lone_name
from verify.notation.source import Source
from verify.notation.vocabulary import CONSTANTS, INVERSE_HYPERBOLIC, KERNEL_FUNCTIONS, QUOTIENTS, RELATIONS

_RENAMED = {"Abs": "abs", "Min": "min", "Max": "max", "ceiling": "ceil", "LambertW": "lambertw"}
_BINDERS = {sympy.Sum: "sum", sympy.Product: "product", sympy.Integral: "integral"}
_NUMBERS = {sympy.pi: trees.name("pi"), sympy.E: trees.name("e"), sympy.oo: trees.INFINITY}
_NUMBERS |= {-sympy.oo: trees.MINUS_INFINITY}
_FIRST_INTEGERS = {sympy.Naturals: trees.ONE, sympy.Naturals0: trees.number(0), sympy.Integers: trees.MINUS_INFINITY}
_REWRITTEN: dict[type, Callable[..., Any]] = {
    sympy.harmonic: lambda n, order=1: sympy.Sum((k := sympy.Dummy("k", dummy_index=0)) ** -order, (k, 1, n)),
    sympy.loggamma: lambda x: sympy.log(sympy.gamma(x, evaluate=False), evaluate=False),
    sympy.frac: lambda x: x - sympy.floor(x),
    type(sympy.GoldenRatio): lambda: (1 + sympy.sqrt(5)) / 2,
    type(sympy.EulerGamma): lambda: -sympy.polygamma(0, 1, evaluate=False),
    sympy.UnevaluatedExpr: lambda inside: inside,
}


def sympy_text(entry: Field, role: str) -> str:
    """A formula, a comparison, a chain joined by &, a range as (x, 0, 1) or as `Contains`, or an `Eq` that defines."""
    value, writer = entry.value, _Writer(entry.place)
    if isinstance(value, bool) or value is sympy.true or value is sympy.false:
        writer.fail(f"this is already {value}, so nothing is left to check: build it as Ge(a, b, evaluate=False)")
    if isinstance(value, tuple | sympy.Tuple) and len(value) == 3:
        variable, low, high = map(writer.tree, value)
        return Range(trees.write(variable), low, high, "[]", writer.is_whole(value[0])).write()
    if isinstance(value, sympy.Contains) and isinstance(interval := value.args[1], sympy.Interval):
        variable, low, high = map(writer.tree, (value.args[0], interval.start, interval.end))
        brackets = "[("[bool(interval.left_open)] + "])"[bool(interval.right_open)]
        return Range(trees.write(variable), low, high, brackets, writer.is_whole(value.args[0])).write()
    if isinstance(value, sympy.Contains) and (first := _FIRST_INTEGERS.get(value.args[1])):
        return Range(trees.write(writer.tree(value.args[0])), first, trees.INFINITY, "[]", whole=True).write()
    if role == "definition" and isinstance(value, sympy.Equality):
        return " = ".join(trees.write(writer.tree(side)) for side in value.args)
    if isinstance(value, sympy.And | sympy.Rel):
        chain = trees.write(writer.comparison(value))
        return f"integers {chain}" if role == "range" and all(map(writer.is_whole, value.free_symbols)) else chain
    return trees.write(writer.tree(value))


class _Writer:
    def __init__(self, place: str) -> None:
        self.place, self.nodes, self.depth = place, 0, 0
        self.symbols: dict[str, Any] = {}

    def fail(self, cause: str) -> NoReturn:
        raise InputError(f"{self.place}: {cause}")

    def is_whole(self, symbol: Any) -> bool:
        return bool(getattr(symbol, "is_integer", False))

    def comparison(self, condition: Any) -> Tree:
        """Relations joined by & must link up, as 0 < x and x < 1 do."""
        relations = condition.args if isinstance(condition, sympy.And) else (condition,)
        if not all(isinstance(each, sympy.Rel) and each.rel_op in RELATIONS for each in relations):
            self.fail(f"expected a comparison with one of < <= > >= ==, not {type(condition).__name__}")
        links = [each.reversed if relations[1:] and each.rel_op[0] == ">" else each for each in relations]
        sides = [next((a.lhs for a in links if all(a.lhs != b.rhs for b in links if b is not a)), links[0].lhs)]
        signs = []
        while links:
            if (link := next((each for each in links if each.lhs == sides[-1]), None)) is None:
                self.fail("these comparisons form no chain: give them one by one")
            links.remove(link)
            sides.append(link.rhs)
            signs.append(link.rel_op)
        return trees.chain([self.tree(side) for side in sides], signs)

    def tree(self, expr: Any) -> Tree:
        self.nodes, self.depth = self.nodes + 1, self.depth + 1
        if self.nodes > MAX_NODES or self.depth > MAX_DEPTH:
            self.fail(f"past the limit of {MAX_NODES:,} operations or {MAX_DEPTH} levels")
        if type(expr) in (int, float) or type(expr).__name__ == "Fraction":
            expr = sympy.Float(expr) if isinstance(expr, float) else sympy.Rational(expr)
        if not isinstance(expr, sympy.Basic):
            self.fail(f"expected a string or a SymPy expression, not {type(expr).__name__}")
        tree = self._number(expr) if expr.is_Rational or expr.is_Float else self._other(expr)
        self.depth -= 1
        return tree

    def _number(self, value: Any) -> Tree:
        """A float is the shortest decimal that gives it, as Python prints it."""
        if value < 0:
            return trees.negative(self._number(-value))
        if value.is_Float:
            is_double = sympy.Rational(float(value)) == sympy.Rational(value)
            return trees.number(repr(float(value)) if is_double else str(value))
        if max(value.p, value.q).bit_length() > 13_000:
            self.fail("a number has too many digits")
        return trees.number(value.p) if value.q == 1 else trees.over(trees.number(value.p), trees.number(value.q))

    def _other(self, expr: Any) -> Tree:
        kind = type(expr)
        if expr.is_Symbol:
            return trees.name(self._name(expr.name + (f"_{expr.dummy_index % 1000}" if expr.is_Dummy else ""), expr))
        if expr in _NUMBERS:
            return _NUMBERS[expr]
        if expr.is_Add:
            return trees.total([self.tree(term) for term in expr.args])
        if expr.is_Mul or (expr.is_Pow and expr.exp.is_Rational and expr.exp < 0):
            return self._product(sympy.Mul.make_args(expr))
        if expr.is_Pow:
            return self._power(expr.base, expr.exp)
        if kind in _BINDERS:
            return self._bound(_BINDERS[kind], expr)
        if kind is sympy.Piecewise:
            return self._piecewise(expr.args)
        if kind in _REWRITTEN:
            return self.tree(_REWRITTEN[kind](*expr.args))
        return self._call(expr)

    def _name(self, spelling: str, owner: Any) -> str:
        name = spelling if spelling.isidentifier() else lone_name(layout(Source(spelling, self.place))) or ""
        if not name or Parser(name, self.place).formula() != trees.name(name) or name in CONSTANTS:
            self.fail(f"{spelling[:40]} cannot be the name of a symbol; for the constants, use sympy.E, pi and oo")
        if self.symbols.setdefault(name, owner) != owner:
            self.fail(f"two different symbols have the name {name}")
        return name

    def _product(self, factors: tuple[Any, ...]) -> Tree:
        top, bottom, is_negative = [], [], False
        for factor in factors:
            if factor.is_Number and factor.is_negative:
                factor, is_negative = -factor, not is_negative
            if factor.is_Rational:
                top += [self.tree(factor.p)] * (factor.p != 1)
                bottom += [self.tree(factor.q)] * (factor.q != 1)
            elif factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
                bottom.append(self._power(factor.base, -factor.exp))
            else:
                top.append(self.tree(factor))
        tree = top[0] if top else trees.ONE
        for sign, factor in [*(("*", each) for each in top[1:]), *(("/", each) for each in bottom)]:
            tree = Tree(sign, (tree, factor))
        return trees.negative(tree) if is_negative else tree

    def _power(self, base: Any, exponent: Any) -> Tree:
        if exponent is sympy.S.Half:
            return trees.call("sqrt", self.tree(base))
        return self.tree(base) if exponent is sympy.S.One else trees.power(self.tree(base), self.tree(exponent))

    def _bound(self, binder: str, expr: Any) -> Tree:
        tree = self.tree(expr.function)
        for limits in expr.limits:
            if len(limits) != 3:
                self.fail(f"this {binder} needs both limits")
            if binder != "integral" and (limits[1] - limits[2] - 1).is_positive:
                self.fail(f"this {binder} runs backwards, which SymPy reads in a way of its own: swap its limits")
            tree = trees.call(binder, tree, *map(self.tree, limits))
        return tree

    def _piecewise(self, pairs: tuple[Any, ...]) -> Tree:
        arguments: list[Tree] = []
        for value, condition in pairs:
            if condition is sympy.true:
                return trees.call("piecewise", *arguments, self.tree(value)) if arguments else self.tree(value)
            for alternative in sympy.Or.make_args(condition):
                arguments += [self.comparison(alternative), self.tree(value)]
        return trees.call("piecewise", *arguments, trees.UNDEFINED)

    def _counted(self, tree: Tree) -> Tree:
        """For a formula that repeats its argument, and so doubles with each level."""
        if trees.size(tree) > MAX_NODES:
            self.fail(f"past the limit of {MAX_NODES:,} operations")
        return tree

    def _call(self, expr: Any) -> Tree:
        name = type(expr).__name__
        if isinstance(expr, AppliedUndef):
            return trees.call(self._name(name, type(expr)), *map(self.tree, expr.args))
        if name in INVERSE_HYPERBOLIC and getattr(sympy, name) is type(expr):
            return self._counted(trees.inverse_hyperbolic(name, self.tree(expr.args[0])))
        function = _RENAMED.get(name, name)
        is_known = getattr(sympy, name, None) is type(expr) and function in (*KERNEL_FUNCTIONS, *QUOTIENTS)
        if not is_known or (function == "lambertw" and expr.args[1:]):
            self.fail(f"unknown function or constant {name if expr.args else expr}")
        arguments = [self.tree(argument) for argument in expr.args]
        if function in QUOTIENTS:
            top, bottom = (trees.call(each, *arguments) if each else trees.ONE for each in QUOTIENTS[function])
            return self._counted(trees.over(top, bottom))
        if function == "log" and arguments[1:]:
            return trees.over(*(trees.call("log", each) for each in arguments))
        self._name(function, type(expr))
        return trees.call(function, *arguments)
