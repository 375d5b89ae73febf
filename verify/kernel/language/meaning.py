"""What a formula means: its tree becomes an expression and the guards that say where it is defined."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial, reduce

from verify.kernel.arithmetic.numbers import read_number
from verify.kernel.errors import InputError, Rejected, TooLarge
from verify.kernel.fields import Field
from verify.kernel.language.algebra import (
    ONE,
    PI,
    ZERO,
    Expr,
    Guards,
    add,
    function,
    multiply,
    node,
    number,
    power,
    variable,
)
from verify.kernel.language.binding import INFINITY, binder, guarded, half_line, integral, piecewise, raised, unguarded
from verify.kernel.language.functions import ARITY, FUNCTIONS
from verify.kernel.language.shape import is_whole
from verify.kernel.language.syntax import Parser, Tree

MAX_NODES = 50_000
MAX_NESTING = 4
MAX_INDEX_WRITTEN_OUT = 10_000
BINDING_CALLS = ("sum", "product", "integral", "root", "minimum", "maximum")
_CONSTANTS = {"pi": PI, "e": node("exp", (ONE,))}
# Any other built-in name is free, and a user's own meaning of it wins. So this list never grows.
_RESERVED = {"pi", "e", "inf", "exp", "log", "sqrt", "abs", "sin", "cos", "tan", "atan", "factorial"}
_RESERVED |= {"min", "max", "sum", "integral"}


@dataclass(frozen=True)
class Scope:
    """The names that a formula may use. A definition sees its parameters, the variables and earlier definitions."""

    variables: dict[str, Expr] = field(default_factory=dict)
    definitions: dict[str, tuple[Parser, list[str], Tree, "Scope"]] = field(default_factory=dict)
    nodes: list[int] = field(default_factory=lambda: [0])  # shared, so that the limit holds over all formulas
    whole: frozenset[str] = frozenset()  # the variables that take whole values
    has_tails: bool = True  # version 1 of the certificates takes every half line to the unit range as it reads

    def claim_name(self, parser: Parser, name: Tree) -> str:
        if name.text in (*_RESERVED, *self.variables, *self.definitions):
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
            try:
                return self._named(tree)
            except TooLarge as error:
                self.parser.fail(str(error), tree, InputError)
        if tree.op == "compare":
            self.parser.fail("expected a value, not a comparison", tree)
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
        if is_whole(args[1], self.scope.whole):
            return raised(args[0], args[1], self.guards)
        return function("exp", (args[1] * function("log", (args[0],), self.guards),), self.guards)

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
        return values[name] if name in values else self._built_in(tree)

    def _built_in(self, tree: Tree) -> Expr:
        name, count = tree.text, len(tree.args)
        known = (*FUNCTIONS, *BINDING_CALLS, "piecewise")
        if name in self.local or name in self.scope.variables:
            self.parser.fail(f"{name} is a variable here, not a function: write * for a product", tree)
        if name not in known or not (count or name in _RESERVED):
            functions = f"write * for a product; the functions are {', '.join(known)}"
            self.parser.fail(
                f"{name} is not known here: {functions if count else 'give it a range or define it'}", tree
            )
        if name == "piecewise":
            if count < 3 or count % 2 == 0:
                self.parser.fail("expected piecewise(condition, value, ..., otherwise)", tree)
            return self._piecewise(tree.args)
        if name in BINDING_CALLS:
            if count != 4:
                self.parser.fail(f"{name} takes 4 argument(s), as in {name}(formula, variable, from, to)", tree)
            return self._binding(name, *tree.args)
        if count != ARITY[name] and not (name in ("min", "max") and count > 2):
            self.parser.fail(f"{name} takes {ARITY[name]} argument(s)", tree)
        args, call = [self.of(arg) for arg in tree.args], partial(FUNCTIONS[name], self.guards)
        try:
            return reduce(call, args) if count > ARITY[name] else call(*args)
        except Rejected as error:
            self.parser.fail(str(error), tree.args[0])

    def _piecewise(self, args: Sequence[Tree]) -> Expr:
        """The first condition that holds chooses the value. Nothing else needs to be defined."""
        condition, value, *rest = args
        if condition.op != "compare":
            self.parser.fail("expected a condition, such as x < 1", condition)
        taken, passed = replace(self, guards={}), replace(self, guards={})
        result = guarded(taken.of(value), taken.guards)
        otherwise = guarded(passed._piecewise(rest) if rest[1:] else passed.of(rest[0]), passed.guards)
        for gap, strict, _ in links([self.of(side) for side in condition.args], condition.text.split()):
            own: Guards = {}
            choice = piecewise(gap, result, otherwise, own) if strict else piecewise(-gap, otherwise, result, own)
            result = guarded(choice, own)
        return unguarded(result, self.guards)

    def _binding(self, call: str, body: Tree, index: Tree, start: Tree, stop: Tree) -> Expr:
        if index.op != "name":
            self.parser.fail("expected the name of a variable", index)
        binding = _Binding(self, body, Scope().claim_name(self.parser, index))
        low, high = self.end(start, -1), self.end(stop, 1)
        if call == "root":
            if not (low and high):
                self.parser.fail("a root needs finite limits", stop if low else start)
            return binding.root(low, high)
        if call in ("minimum", "maximum"):
            return binding.extremum(ONE if call == "minimum" else -ONE, low, high)
        if call == "integral":
            return binding.integral(low, high)
        for end, tree in ((low, start), (high, stop)):
            if end and not is_whole(end, self.scope.whole):
                remedy = "a constant whole number, a variable with a range in integers, or a floor or ceil"
                self.parser.fail(f"expected {remedy}", tree)
        return binding.repeated(call, low, high)


@dataclass(frozen=True)
class _Binding:
    """The body of a sum, an integral or the like, and the name that it binds."""

    outer: Reading
    body: Tree
    index: str

    @property
    def name(self) -> str:
        """Named by its level, a bound variable differs from every variable that is free under its binder."""
        return f"#{self.outer.nesting}"

    def _at(self, point: Expr, *, whole: bool = False) -> tuple[Expr, Guards]:
        """The body and its guards, where the index stands for a formula in the bound variable."""
        outer = self.outer
        if outer.nesting >= MAX_NESTING:
            cause = f"integrals, sums and the like are nested deeper than the limit of {MAX_NESTING}"
            outer.parser.fail(cause, self.body, InputError)
        scope = replace(outer.scope, whole=outer.scope.whole | {self.name}) if whole else outer.scope
        local = outer.local | {self.index: point}
        inside = replace(outer, scope=scope, guards={}, local=local, nesting=outer.nesting + 1)
        return inside.of(self.body), inside.guards

    def root(self, low: Expr, high: Expr) -> Expr:
        return binder("root", self.name, low, high, *self._at(variable(self.name)), self.outer.guards)

    def extremum(self, sign: Expr, low: Expr | None, high: Expr | None) -> Expr:
        """The infimum for the sign 1. The supremum of f is minus the infimum of −f."""
        if low and high:
            body, inner = self._at(variable(self.name))
            return sign * binder("infimum", self.name, low, high, sign * body, inner, self.outer.guards)
        halves = []
        for direction in (direction for direction, end in ((-1, low), (1, high)) if not end):
            body, inner = self._at(add([(low or high or ZERO, 1), (half_line(self.name)[0], direction)]))
            power(variable(self.name), Fraction(-1), inner)  # 0 stands for infinity, where the body has no value
            halves.append(binder("infimum", self.name, ZERO, ONE, sign * body, inner, self.outer.guards))
        return sign * reduce(lambda a, b: function("min", (a, b), {}), halves)

    def integral(self, low: Expr | None, high: Expr | None) -> Expr:
        if low and high:
            return integral(self.name, low, high, *self._at(variable(self.name)), self.outer.guards)
        return add((self._half_line(low or high or ZERO, sign), 1) for sign, end in ((-1, low), (1, high)) if not end)

    def _half_line(self, start: Expr, sign: int) -> Expr:
        """The integral over the half line above a point for the sign 1, and below it for −1."""
        guards = self.outer.guards
        if start.variables and self.outer.scope.has_tails:
            body, inner = self._at(add([(variable(self.name), sign)]))
            if all(part.variables <= {self.name} for part in (body, *inner)):
                return binder("tail", self.name, add([(start, sign)]), INFINITY, body, inner, guards)
        distance, slope = half_line(self.name)
        body, inner = self._at(add([(start, 1), (distance, sign)]))
        return integral(self.name, ZERO, ONE, body * slope, inner, guards)

    def repeated(self, call: str, low: Expr | None, high: Expr | None) -> Expr:
        """A sum or a product. One that is not written out needs positive factors: it is exp(Σ log)."""
        outer = self.outer
        ends = [int(end.weights[0]) for end in (low, high) if end and end.op == "number"]
        if len(ends) == 2 and max(map(abs, ends)) <= MAX_INDEX_WRITTEN_OUT:
            readings = (
                replace(outer, local=outer.local | {self.index: number(k)}) for k in range(ends[0], ends[1] + 1)
            )
            return (add if call == "sum" else multiply)((reading.of(self.body), 1) for reading in readings)
        upward = [(low or ONE, high or INFINITY, 1)] if low or not high else []
        downward = [] if low else [(-(high or ZERO), INFINITY, -1)]
        series = []
        for first, last, sign in upward + downward:
            term, inner = self._at(add([(variable(self.name), sign)]), whole=True)
            term = term if call == "sum" else function("log", (term,), inner)
            series.append((binder("series", self.name, first, last, term, inner, outer.guards), 1))
        return add(series) if call == "sum" else function("exp", (add(series),), outer.guards)


def links(sides: Sequence[Expr], relations: Sequence[str]) -> list[tuple[Expr, bool, tuple[Expr, Expr]]]:
    """A chain of comparisons as gaps that are at least 0, or above 0 if strict: (gap, strict, the two sides)."""
    return [
        (add([(left, sign), (right, -sign)]), relation in ("<", ">"), (left, right))
        for left, relation, right in zip(sides, relations, sides[1:], strict=False)
        for sign in {">": [1], "<": [-1], "=": [1, -1]}[relation[0]]
    ]
