"""A statement about formulas, and the goals that prove or refute it."""

from contextlib import suppress
from dataclasses import replace
from math import inf

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import MAX_VARIABLES, Effort, Side, Work
from verify.kernel.enclosure.region import Region
from verify.kernel.errors import InputError, Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.language.algebra import ONE, ZERO, Expr, Guards, add, node, number
from verify.kernel.language.meaning import Reading, Scope
from verify.kernel.language.syntax import Parser

QUANTITIES = ("minimum", "maximum", "value")
MAX_ENTRIES = 200
_STEPS_PER_NODE = 30
_EMPTY = "the range is empty: its lower end must come first"
_RANGE_EFFORT = Effort(order=8, bits=128, cells=64, accuracy=64)


class Statement:
    """For all values in the ranges that meet the assumptions: `show` holds, and a quantity lies in its enclosure."""

    def __init__(self, source: Field, library: str, work: Work) -> None:
        self.source = source.only("define", "for", "assume", "show", *QUANTITIES, "enclosure", "location")
        asked = [key for key in QUANTITIES if key in source]
        source.require(len(asked) <= 1, "ask for only one of minimum, maximum and value")
        source.require(bool(asked) or "show" in source, "expected show, minimum, maximum or value")
        source.require("value" not in source or "for" not in source, "a value has no variables: ask for an extremum")
        self.quantity = asked[0] if asked else ""
        self.constants = Scope()
        for definition in self._listed("define"):
            self.constants = self.constants.define(definition)
        self.scope, self.region = self.constants, Region({}, library, work)
        self.range_guards: Guards = {}
        for entry in self._listed("for"):
            self._add_range(Parser(entry.text(), entry.place))
        self.assumptions = tuple(part for entry in self._listed("assume") for part in self._compare(entry, self.scope))

    def _listed(self, key: str) -> list[Field]:
        entries = self.source[key].items() if key in self.source else []
        if len(entries) > (limit := MAX_VARIABLES if key == "for" else MAX_ENTRIES):
            raise InputError(f"{self.source[key].place}: more than the limit of {limit} entries")
        return entries

    @property
    def compact(self) -> bool:
        """Whether a continuous quantity is sure to attain its bounds."""
        closed = all(side.closure.bounded and not any(side.open_ends) for side in self.region.box.values())
        return closed and not any(assumption.strict for assumption in self.assumptions)

    def _add_range(self, parser: Parser) -> None:
        variable, start, stop, brackets = parser.range()
        name, reading = self.scope.claim_name(parser, variable), Reading(self.scope, parser, {})
        low, high, value = reading.end(start, -1), reading.end(stop, 1), node("variable", name=name)
        open_ends = brackets[0] == "(", brackets[1] == ")"
        if any(part and part.variables for part in (low, high, *reading.guards)):
            # The ends move with earlier variables: the box gets the share of the way, or the distance, between them.
            self.range_guards |= reading.guards
            with suppress(Undefined):
                if low and high and self.region.enclose(high - low).high < 0:
                    parser.fail(_EMPTY, start)
            value = add([(low or high or ZERO, 1), (value * (high - low) if low and high else value, 1)])
            low, high = (ZERO, ONE) if low and high else (low and ZERO, high and ZERO)
            reading.guards.clear()
        try:
            exact = replace(self.region, effort=_RANGE_EFFORT)
            exact.require_defined(reading.guards)
            ends = [exact.enclose(end) if end else Interval(far, far) for end, far in ((low, -inf), (high, inf))]
        except Undefined as error:
            parser.fail(f"an end is not defined: {error}", start)
        if low and low is high and not any(open_ends):
            value = low
        elif ends[0].high < ends[1].low:
            self.region = self.region.with_side(name, Side(low, high, open_ends, Interval(ends[0].low, ends[1].high)))
        else:
            parser.fail(_EMPTY, start)
        self.scope = replace(self.scope, variables=self.scope.variables | {name: value})

    def _compare(self, source: Field, scope: Scope) -> list[Inequality]:
        parser = Parser(source.text(), source.place)
        trees, relations = parser.comparison()
        reading = Reading(replace(scope, nodes=[0]), parser, dict(self.range_guards) if scope is self.scope else {})
        sides, guards = [reading.of(tree) for tree in trees], tuple(reading.guards)
        self.region.work.spend(_STEPS_PER_NODE * reading.scope.nodes[0])
        return [
            Inequality(add([(left, sign), (right, -sign)]), relation in ("<", ">"), guards, (left, right))
            for left, relation, right in zip(sides, relations, sides[1:], strict=False)
            for sign in {">": [1], "<": [-1], "=": [1, -1]}[relation[0]]
        ]

    def goal(self, claim: Inequality) -> Goal:
        return Goal(claim, self.region, self.assumptions)

    def shown(self) -> list[Inequality]:
        return self._compare(self.source["show"], self.scope) if "show" in self.source else []

    def objective(self, scope: Scope | None = None) -> Inequality:
        """The quantity, negated if a maximum is asked for, so that its least value is always what counts."""
        guards = {} if scope else dict(self.range_guards)
        expr = replace(scope or self.scope, nodes=[0]).read(self.source[self.quantity], guards)
        return Inequality(-expr if self.quantity == "maximum" else expr, False, tuple(guards))

    def constant(self, source: Field) -> Expr:
        guards: Guards = {}
        expr = (scope := Scope()).read(source, guards)
        self.region.work.spend(_STEPS_PER_NODE * scope.nodes[0])
        replace(self.region, effort=_RANGE_EFFORT).require_defined(guards)
        return expr

    def _at(self, point: Field) -> tuple[Scope, list[Inequality]]:
        """The variables' values at a point, and what makes it a point of the ranges that meets the assumptions."""
        scope, conditions = replace(self.constants, nodes=[0]), []
        point.only(*self.scope.variables)
        for entry in self._listed("for"):
            variable, start, stop, brackets = (parser := Parser(entry.text(), entry.place)).range()
            value, reading = self.constant(point[variable.text]), Reading(scope, parser, {})
            for tree, sign, bracket in ((start, -1, brackets[0]), (stop, 1, brackets[1])):
                if end := reading.end(tree, sign):
                    conditions.append(Inequality(add([(end - value, sign)]), bracket in "()", tuple(reading.guards)))
            scope = replace(scope, variables=scope.variables | {variable.text: value})
        return scope, conditions + [part for entry in self._listed("assume") for part in self._compare(entry, scope)]

    def _constant_goals(self, claims: list[Inequality]) -> list[Goal]:
        return [Goal(claim, replace(self.region, box={})) for claim in claims]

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
        beyond = Inequality(objective.expr - ceiling, True, objective.guards)
        for name, ends in location.entries().items():
            ends.require(self.scope.variables.get(name) is node("variable", name=name), "expected a fixed range")
            for outer, end in enumerate(ends.items(2)):
                if end.value is not None:
                    parts = Goal(beyond, region, self.assumptions).split(name, number(end.number()))
                    goals.append(parts[outer])
                    region = parts[1 - outer].region
        return [*goals, Goal(replace(objective, expr=objective.expr - floor), region, self.assumptions)]
