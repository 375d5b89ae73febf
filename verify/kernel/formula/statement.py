"""A statement about formulas, and the goals that prove or refute it."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor, inf

from verify.kernel.arithmetic.interval import End, Interval
from verify.kernel.enclosure.box import MAX_VARIABLES, Effort, Side, Work
from verify.kernel.enclosure.region import Region
from verify.kernel.errors import InputError, Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.boxes import split
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.formula.integers import whole_side
from verify.kernel.language.algebra import ONE, ZERO, Expr, Guards, add, number, variable
from verify.kernel.language.meaning import Reading, Scope, links
from verify.kernel.language.shape import is_continuous
from verify.kernel.language.syntax import Parser, Tree

QUANTITIES = ("minimum", "maximum", "value")
MAX_ENTRIES = 200
_STEPS_PER_NODE = 30
_EMPTY = "the range is empty: its lower end must come first"
_RANGE_EFFORT = Effort(order=8, bits=128, cells=64, accuracy=64)


def constant(source: Field, region: Region) -> Expr:
    """A formula without variables or definitions, which must be defined."""
    guards: Guards = {}
    expr = (scope := Scope()).read(source, guards)
    region.work.spend(_STEPS_PER_NODE * scope.nodes[0])
    if guards:
        replace(region, box={}, effort=_RANGE_EFFORT).require_defined(guards)
    return expr


class Statement:
    """For all values in the ranges that meet the assumptions: `show` holds, and a quantity lies in its enclosure."""

    def __init__(self, source: Field, library: str, work: Work, version: int = 2) -> None:
        self.source = source.only("define", "for", "assume", "show", *QUANTITIES, "enclosure", "location")
        asked = [key for key in QUANTITIES if key in source]
        source.require(len(asked) <= 1, "ask for only one of minimum, maximum and value")
        source.require(bool(asked) or "show" in source, "expected show, minimum, maximum or value")
        source.require("value" not in source or "for" not in source, "a value has no variables: ask for an extremum")
        self.quantity = asked[0] if asked else ""
        self.constants = Scope(has_tails=version > 1)
        for definition in self._listed("define"):
            self.constants = self.constants.define(definition)
        self.scope, self.region = self.constants, Region({}, library, work)
        self.range_guards: Guards = {}
        work.version = version
        self.moving_ends: dict[str, list[Expr]] = {}
        self.plainly_inhabited = not self._listed("assume")
        self._whole_ends: list[Inequality] = []
        for entry in self._listed("for"):
            self._add_range(Parser(entry.text(), entry.place))
        written = [part for entry in self._listed("assume") for part in self._compare(entry, self.scope)]
        self.assumptions = (*written, *self._whole_ends)

    def _listed(self, key: str) -> list[Field]:
        entries = self.source[key].items() if key in self.source else []
        if len(entries) > (limit := MAX_VARIABLES if key == "for" else MAX_ENTRIES):
            raise InputError(f"{self.source[key].place}: more than the limit of {limit} entries")
        return entries

    def _add_range(self, parser: Parser) -> None:
        index, start, stop, brackets = parser.range()
        name, reading = self.scope.claim_name(parser, index), Reading(self.scope, parser, {})
        ends, open_ends = (reading.end(start, -1), reading.end(stop, 1)), (brackets[0] == "(", brackets[1] == ")")
        try:
            add_side = self._add_whole_side if parser.integers else self._add_real_side
            value = add_side(name, ends, open_ends, reading, start)
        except Undefined as error:
            parser.fail(f"an end is not defined: {error}", start)
        whole = self.scope.whole | {name} if parser.integers else self.scope.whole
        self.scope = replace(self.scope, variables=self.scope.variables | {name: value}, whole=whole)

    def _enclosed(self, ends: tuple[Expr | None, Expr | None], guards: Guards) -> list[Interval]:
        exact = replace(self.region, effort=_RANGE_EFFORT)
        exact.require_defined(guards)
        return [exact.enclose(end) if end else Interval(far, far) for end, far in zip(ends, (-inf, inf), strict=True)]

    def _add_real_side(
        self, name: str, ends: tuple[Expr | None, Expr | None], open_ends: tuple[bool, bool], reading: Reading, at: Tree
    ) -> Expr:
        """Returns the variable in the box's terms. If its ends move with earlier variables, the box gets the share of
        the way between them, or the distance from the only one.
        """
        (low, high), value, guards = ends, variable(name), reading.guards
        if any(part and part.variables for part in (low, high, *guards)):
            self.range_guards |= guards
            self.moving_ends[name], width = [end for end in ends if end], Interval(-inf, inf)
            with suppress(Undefined):
                width = self.region.enclose(high - low) if low and high else Interval.point(1)
            if width.high < 0:
                reading.parser.fail(_EMPTY, at)
            self.plainly_inhabited &= width.positive if any(open_ends) else width.nonnegative
            value = add([(low or high or ZERO, 1), (value * (high - low) if low and high else value, 1)])
            (low, high), guards = (ZERO, ONE) if low and high else (low and ZERO, high and ZERO), {}
        first, last = self._enclosed((low, high), guards)
        if low and low is high and not any(open_ends):
            return low
        if not first.high < last.low:
            reading.parser.fail(_EMPTY, at)
        self.region = self.region.with_side(name, Side(low, high, open_ends, Interval(first.low, last.high)))
        return value

    def _add_whole_side(
        self, name: str, ends: tuple[Expr | None, Expr | None], open_ends: tuple[bool, bool], reading: Reading, at: Tree
    ) -> Expr:
        """The box gets every whole number that the range may hold. An end that does not fix this is also assumed."""
        value, limits = variable(name), list[End]()
        for end, values, is_open, sign in zip(
            ends, self._enclosed(ends, reading.guards), open_ends, (1, -1), strict=True
        ):
            bounds = values.scaled(sign) if end else Interval(-inf, -inf)
            least, most = (_least_whole(x, is_open) for x in (bounds.low, bounds.high))
            limits.append(sign * least)
            if end and least != most:
                self._whole_ends.append(Inequality(add([(value - end, sign)]), is_open))
                self.plainly_inhabited = False
        if limits[0] > limits[1]:
            reading.parser.fail("the range holds no whole number", at)
        if limits[0] == limits[1] and self.plainly_inhabited:
            return number(Fraction(limits[0]))
        self.region = self.region.with_side(name, whole_side(*limits))
        return value

    def _compare(self, source: Field, scope: Scope) -> list[Inequality]:
        parser = Parser(source.text(), source.place)
        trees, relations = parser.comparison()
        reading = Reading(replace(scope, nodes=[0]), parser, dict(self.range_guards) if scope is self.scope else {})
        sides, guards = [reading.of(tree) for tree in trees], tuple(reading.guards)
        self.region.work.spend(_STEPS_PER_NODE * reading.scope.nodes[0])
        return [Inequality(gap, strict, guards, pair) for gap, strict, pair in links(sides, relations)]

    def goal(self, claim: Inequality) -> Goal:
        return Goal(claim, self.region, self.assumptions, self.scope.variables)

    def shown(self) -> list[Inequality]:
        return self._compare(self.source["show"], self.scope) if "show" in self.source else []

    def objective(self, scope: Scope | None = None) -> Inequality:
        """The quantity, negated if a maximum is asked for, so that its least value is always what counts."""
        guards = {} if scope else dict(self.range_guards)
        expr = replace(scope or self.scope, nodes=[0]).read(self.source[self.quantity], guards)
        return Inequality(-expr if self.quantity == "maximum" else expr, False, tuple(guards))

    def attains(self) -> bool:
        """Weierstrass: a continuous quantity attains its bounds on a closed and bounded set.

        The assumptions must be defined: only then do those that are continuous and not strict leave a closed set.
        """
        sides = self.region.box
        real = [name for name, side in sides.items() if not side.whole]
        closed = all(side.closure.bounded and not any(side.open_ends) for side in sides.values())
        ends = (Inequality(end) for ends in self.moving_ends.values() for end in ends)  # where they cross, it is empty
        conditions = self.objective(), *self.assumptions, *ends
        return closed and all(is_continuous(part.expr, real) and not part.strict for part in conditions)

    def defining(self) -> list[Goal]:
        """Each assumption that could be undefined is defined, where the earlier ones and the plain ones hold."""
        own = [tuple(guard for guard in part.guards if guard not in self.range_guards) for part in self.assumptions]
        goals = []
        for index, guards in enumerate(own):
            if guards and guards not in own[:index]:
                known = (part for other, part in enumerate(self.assumptions) if other < index or not own[other])
                goals.append(Goal(Inequality(ZERO, False, guards), self.region, tuple(known)))
        return goals

    def _at(self, point: Field) -> tuple[Scope, list[Inequality]]:
        """The variables' values at a point, and what makes it a point of the ranges that meets the assumptions."""
        scope, conditions = replace(self.constants, nodes=[0]), []
        point.only(*self.scope.variables)
        for entry in self._listed("for"):
            index, start, stop, brackets = (parser := Parser(entry.text(), entry.place)).range()
            value, reading = constant(point[index.text], self.region), Reading(scope, parser, {})
            is_whole = value.op == "number" and value.weights[0].denominator == 1
            point[index.text].require(is_whole or not parser.integers, "expected a whole number")
            for tree, sign, bracket in ((start, -1, brackets[0]), (stop, 1, brackets[1])):
                if end := reading.end(tree, sign):
                    conditions.append(Inequality(add([(end - value, sign)]), bracket in "()", tuple(reading.guards)))
            scope = replace(scope, variables=scope.variables | {index.text: value})
        return scope, conditions + [part for entry in self._listed("assume") for part in self._compare(entry, scope)]

    def _constant_goals(self, claims: list[Inequality]) -> list[Goal]:
        return [Goal(claim, replace(self.region, box={})) for claim in claims]

    def admitting(self, point: Field) -> list[Goal]:
        """The point is admissible: it lies in the ranges, and meets the assumptions."""
        return self._constant_goals(self._at(point)[1])

    def refuting(self, witness: Field, part: int) -> list[Goal]:
        """The witness is admissible, and one comparison of `show` fails there."""
        scope, conditions = self._at(witness)
        return self._constant_goals([*conditions, self._compare(self.source["show"], scope)[part].opposite()])

    def attaining(self, point: Field, level: Expr) -> list[Goal]:
        """The point is admissible, and the objective is at most the level there."""
        scope, conditions = self._at(point)
        objective = self.objective(scope)
        return self._constant_goals([*conditions, replace(objective, expr=level - objective.expr)])

    def bounding(self, floor: Expr, ceiling: Expr, location: Field) -> list[Goal]:
        """The objective is above the ceiling outside the location, and at least the floor inside it."""
        objective, region, goals = self.objective(), self.region, []
        beyond = self.goal(Inequality(objective.expr - ceiling, True, objective.guards))
        for name, ends in location.entries().items():
            ends.require(self.scope.variables.get(name) is variable(name), "expected a fixed range")
            for outer, end in enumerate(ends.items(2)):
                if end.value is not None:
                    # A cut of whole numbers leaves its own value on the lower side.
                    cut = end.number() - (region.box[name].whole and not outer)
                    parts = split(replace(beyond, region=region), name, number(cut))
                    goals.append(parts[outer])
                    region = parts[1 - outer].region
        return [*goals, replace(self.goal(replace(objective, expr=objective.expr - floor)), region=region)]


def _least_whole(bound: End, is_open: bool) -> End:
    """The least whole number at or above a bound, or above it if the bound is left out."""
    return bound if isinstance(bound, float) else Fraction(floor(bound) + 1 if is_open else ceil(bound))
