"""What a formula means: its tree becomes an expression and the guards that say where it is defined."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from math import factorial

from verify.kernel.arithmetic.numbers import read_number
from verify.kernel.errors import InputError
from verify.kernel.fields import Field
from verify.kernel.language.algebra import ONE, PI, ZERO, Expr, Guards, add, function, integral, node, number, power
from verify.kernel.language.syntax import Parser, Tree

MAX_NODES = 50_000
MAX_INTEGRAL_NESTING = 4
_CONSTANTS = {"pi": PI, "e": node("exp", (ONE,))}
_ARITY = dict.fromkeys(("exp", "log", "sqrt", "abs", "sin", "cos", "tan", "atan", "factorial"), 1)
_ARITY |= {"min": 2, "max": 2, "sum": 4, "integral": 4}


@dataclass(frozen=True)
class Scope:
    """The names that a formula may use. A definition sees its parameters, the variables and earlier definitions."""

    variables: dict[str, Expr] = field(default_factory=dict)
    definitions: dict[str, tuple[Parser, list[str], Tree, "Scope"]] = field(default_factory=dict)
    nodes: list[int] = field(default_factory=lambda: [0])  # shared, so that the limit holds over all formulas

    def claim_name(self, parser: Parser, name: Tree) -> str:
        if name.text in (*_CONSTANTS, *_ARITY, "inf", *self.variables, *self.definitions):
            parser.fail(f"the name {name.text} is taken", name)
        return name.text

    def define(self, source: Field) -> "Scope":
        parser = Parser(source.text(), source.place)
        name, parameters, body = parser.definition()
        names = [Scope().claim_name(parser, parameter) for parameter in parameters]
        if len(set(names)) < len(names):
            parser.fail("two parameters have one name", name)
        return replace(
            self, definitions={**self.definitions, self.claim_name(parser, name): (parser, names, body, self)}
        )

    def read(self, source: Field, guards: Guards) -> Expr:
        parser = Parser(source.text(), source.place)
        return Reading(self, parser, guards).of(parser.formula())


@dataclass(frozen=True)
class Reading:
    """One formula on its way from tree to expression."""

    scope: Scope
    parser: Parser
    guards: Guards
    local: dict[str, Expr] = field(default_factory=dict)
    nesting: int = 0
    rebound: frozenset[str] = frozenset()  # names that mean something else where this definition is used

    def of(self, tree: Tree) -> Expr:
        self.scope.nodes[0] += 1
        if self.scope.nodes[0] > MAX_NODES:
            self.parser.fail(f"written out, this is past the limit of {MAX_NODES:,} operations", tree, InputError)
        if tree.op in ("name", "call"):
            return self._named(tree)
        args = [self.of(arg) for arg in tree.args]
        try:
            return self._operation(tree, args)
        except InputError as error:
            self.parser.fail(str(error), tree, InputError)

    def end(self, tree: Tree, sign: int) -> Expr | None:
        """An end of a range or of an integral; None for -inf below (sign -1) or inf above (sign 1)."""
        bare = tree.args[0] if tree.op == "neg" else tree
        return None if (bare.op, bare.text, bare is tree) == ("name", "inf", sign > 0) else self.of(tree)

    def _operation(self, tree: Tree, args: list[Expr]) -> Expr:
        match tree.op:
            case "number":
                return number(read_number(tree.text))
            case "+" | "neg":
                return add((arg, 1 if tree.op == "+" else -1) for arg in args)
            case "*" | "/":
                return args[0] * power(args[1], Fraction(1 if tree.op == "*" else -1), self.guards)
        if args[1].op == "number":
            return power(args[0], args[1].weights[0], self.guards)
        return self._apply("exp", args[1] * self._apply("log", args[0]))

    def _apply(self, op: str, *args: Expr) -> Expr:
        return function(op, args, self.guards)

    def _named(self, tree: Tree) -> Expr:
        name, count = tree.text, len(tree.args)
        values = {} if tree.args else _CONSTANTS | self.scope.variables
        if not tree.args and name in self.local:
            return self.local[name]
        if not tree.args and name in self.rebound:
            self.parser.fail(f"{name} has another meaning where this is used: pass it as an argument", tree)
        if name in self.scope.definitions:
            parser, parameters, body, earlier = self.scope.definitions[name]
            if count != len(parameters):
                self.parser.fail(f"{name} takes {len(parameters)} argument(s), not {count}", tree)
            local = dict(zip(parameters, map(self.of, tree.args), strict=True))
            rebound = self.rebound | {key for key in self.local if self.local[key] is not self.scope.variables.get(key)}
            scope = replace(self.scope, definitions=earlier.definitions)
            return Reading(scope, parser, self.guards, local, self.nesting, rebound).of(body)
        if name in values:
            return values[name]
        if name not in _ARITY:
            remedy = (
                f"write * for a product; the functions are {', '.join(_ARITY)}"
                if count
                else "give it a range or define it"
            )
            self.parser.fail(f"{name} is not known here: {remedy}", tree)
        if count != _ARITY[name] and not (name in ("min", "max") and count > 2):
            form = f", as in {name}(formula, variable, from, to)" if _ARITY[name] == 4 else ""
            self.parser.fail(f"{name} takes {_ARITY[name]} argument(s){form}", tree)
        return self._binding(*tree.args, is_sum=name == "sum") if _ARITY[name] == 4 else self._call(tree)

    def _call(self, tree: Tree) -> Expr:
        if tree.text == "factorial":
            return number(factorial(self._whole(tree.args[0], 0, 1000)))
        args = [self.of(arg) for arg in tree.args]
        match tree.text:
            case "sqrt":
                return power(args[0], Fraction(1, 2), self.guards)
            case "tan":
                return self._apply("sin", *args) * power(self._apply("cos", *args), Fraction(-1), self.guards)
            case "min":
                return reduce(lambda a, b: self._apply("min", a, b), args)
            case "max":
                return reduce(lambda a, b: -self._apply("min", -a, -b), args)
        return self._apply(tree.text, *args)

    def _whole(self, tree: Tree, low: int, high: int) -> int:
        value = self.of(tree)
        if value.op != "number" or value.weights[0].denominator > 1 or not low <= value.weights[0] <= high:
            self.parser.fail(f"expected a constant whole number from {low} to {high}", tree)
        return int(value.weights[0])

    def _binding(self, body: Tree, variable: Tree, start: Tree, stop: Tree, *, is_sum: bool) -> Expr:
        if variable.op != "name":
            self.parser.fail("expected the name of a variable", variable)
        name = Scope().claim_name(self.parser, variable)
        if is_sum:
            indices = range(self._whole(start, -10_000, 10_000), self._whole(stop, -10_000, 10_000) + 1)
            return add((replace(self, local=self.local | {name: number(k)}).of(body), 1) for k in indices)
        if self.nesting >= MAX_INTEGRAL_NESTING:
            self.parser.fail(f"integrals are nested deeper than the limit of {MAX_INTEGRAL_NESTING}", body, InputError)
        # Named by its level, a bound variable differs from every variable that is free under its integral.
        bound = node("variable", name=f"#{self.nesting}")

        def over(low: Expr, high: Expr, point: Expr, weight: Expr) -> Expr:
            inside = replace(self, guards={}, local=self.local | {name: point}, nesting=self.nesting + 1)
            return integral(bound.name, low, high, inside.of(body) * weight, inside.guards, self.guards)

        low, high = self.end(start, -1), self.end(stop, 1)
        if low and high:
            return over(low, high, bound, ONE)
        # y = c ± (1/t − 1) takes t in (0, 1] to a half line.
        reach, weight = power(bound, Fraction(-1), {}) - ONE, power(bound, Fraction(-2), {})
        tails = [add([(low or high or ZERO, 1), (reach, sign)]) for sign, end in ((-1, low), (1, high)) if not end]
        return add((over(ZERO, ONE, tail, weight), 1) for tail in tails)
