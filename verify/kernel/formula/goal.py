"""Goals of the form f ≥ 0 on a box, and the rules that reduce a goal to others. See docs/certificates.md.

Each rule returns premises that together imply its goal, or raises `Undefined` if it does not apply.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import MAX_VARIABLES, Effort, Side
from verify.kernel.enclosure.region import Region
from verify.kernel.errors import Undefined
from verify.kernel.fields import Field
from verify.kernel.language.algebra import ONE, Expr, Guards, add, function, is_zero, node, number, terms
from verify.kernel.language.binding import substitute
from verify.kernel.language.meaning import Scope


@dataclass(frozen=True)
class Inequality:
    """The guards are defined, and expr > 0 if `strict`, or else expr ≥ 0. It may be a difference of written `sides`."""

    expr: Expr
    strict: bool = False
    guards: tuple[Expr, ...] = ()
    sides: tuple[Expr, ...] = ()

    def opposite(self) -> "Inequality":
        return Inequality(-self.expr, not self.strict, self.guards, self.sides)


@dataclass(frozen=True)
class Goal:
    """An inequality holds at each point of a region that meets the assumptions."""

    claim: Inequality
    region: Region
    assumptions: tuple[Inequality, ...] = ()

    def defined_values(self) -> Interval:
        self.region.require_defined(self.claim.guards)
        return self.region.enclose(self.claim.expr)

    def settles(self, values: Interval) -> bool:
        return values.positive if self.claim.strict else values.low >= 0

    def bound(self) -> Interval:
        """The leaf of a proof: an enclosure, from a Taylor model too if the order is not 0."""
        values = self.defined_values()
        if self.region.effort.order and values.bounded and not self.settles(values):
            return values.meet(self.region.model(self.claim.expr).range())
        return values

    def with_effort(self, effort: Effort) -> "Goal":
        return self if effort == self.region.effort else replace(self, region=replace(self.region, effort=effort))

    def split(self, name: str, point: Expr) -> list["Goal"]:
        """Two parts that share the cut, so a tree of cuts covers its box by construction."""
        side, at = self.region.box[name], self.region.enclose(point)
        after = self.region.enclose(side.low).high if side.low else -inf
        before = self.region.enclose(side.high).low if side.high else inf
        if not after < at.low <= at.high < before:
            raise Undefined("the cut is not inside the box")
        below = Side(side.low, point, (side.open_ends[0], False), Interval(side.closure.low, at.high))
        above = Side(point, side.high, (False, side.open_ends[1]), Interval(at.low, side.closure.high))
        return [replace(self, region=self.region.with_side(name, part)) for part in (below, above)]

    def monotone(self, name: str, falling: bool) -> list["Goal"]:
        """The slope keeps its sign inside the range, and the inequality holds at the end where f is least."""
        self.defined_values()
        inside = self.region.interior(name)
        slope = inside.derivative(self.claim.expr, name)
        face, on_face = self.region.face(self.claim.expr, name, falling)
        # If that end is left out, a strict slope makes up for equality there.
        unreached = self.claim.strict and self.region.box[name].open_ends[falling]
        return [
            Goal(Inequality(-slope if falling else slope, unreached), inside),
            Goal(Inequality(on_face, self.claim.strict and not unreached), face),
        ]

    def limit(self, margin: Fraction) -> list["Goal"]:
        """Inside the box both sides are bounded and f is at least the margin, so any limit on the boundary is too."""
        inside = self.region.interior(*self.region.box)
        inside.require_defined(self.claim.guards)
        for part in (self.claim.expr, *self.claim.sides):
            inside.enclose(part).ends()
        if margin < 0 or (self.claim.strict and not margin):
            raise Undefined("the margin is too small")
        return [Goal(Inequality(self.claim.expr - number(margin)), inside)]

    def times(self, source: Field, scope: Scope) -> list["Goal"]:
        """The factor is positive, and the inequality holds for its product with f, taken term by term."""
        self.region.require_defined(self.claim.guards)
        factor = self._read(source, scope, self.region)
        product = add((term * factor, weight) for term, weight in terms(self.claim.expr))
        return [
            Goal(Inequality(factor, True), self.region),
            replace(self, claim=Inequality(product, self.claim.strict)),
        ]

    def logs(self) -> list["Goal"]:
        """With p, q > 0, the difference p·exp(a) − q·exp(b) has the sign of (log p + a) − (log q + b)."""
        parts = terms(self.claim.expr)
        if sorted(weight > 0 for term, weight in parts) != [False, True] or any(
            t.op != "exp" and t is not ONE for t, _ in parts
        ):
            raise Undefined("not a difference of two exponentials")
        self.defined_values()
        logs = ((function("log", (x,), {}), 1 if w > 0 else -1) for term, w in parts for x in (term, number(abs(w))))
        return [replace(self, claim=Inequality(add(logs), self.claim.strict))]

    def rewrite(self, form: Field, where: dict[str, Field], scope: Scope) -> list["Goal"]:
        """f is identical to another formula. Its new variables stand for formulas, and range over their enclosures."""
        self.region.require_defined(self.claim.guards)
        if where.keys() & self.region.box.keys() or len(where) + len(self.region.box) > MAX_VARIABLES:
            raise Undefined(f"new variables need new names, and there may be {MAX_VARIABLES} in all")
        values = {name: self._read(source, scope, self.region) for name, source in where.items()}
        sides = {name: Side.covering(self.region.enclose(value)) for name, value in values.items()}
        wider = replace(self.region, box=self.region.box | sides)
        original = rewritten = self._read(form, scope, wider)
        for name, value in values.items():
            original = substitute(original, name, value, {})
        if not is_zero(self.claim.expr - original):
            raise Undefined("the two forms were not shown to be identical")
        return [Goal(Inequality(rewritten, self.claim.strict), wider, self.assumptions)]

    def assume(self, multipliers: Sequence[Field], scope: Scope) -> list["Goal"]:
        """For assumptions h ≥ 0: each multiplier m is at least 0, and the inequality holds for f − Σ m·h."""
        self.region.require_defined(self.claim.guards)
        factors = [self._read(source, scope, self.region) for source in multipliers]
        rest = self.claim.expr
        for factor, assumption in zip(factors, self.assumptions, strict=True):
            self.region.require_defined(assumption.guards)
            rest -= factor * assumption.expr
        signs = [Goal(Inequality(factor), self.region) for factor in factors]
        return [*signs, Goal(Inequality(rest, self.claim.strict), self.region)]

    def excluded(self, index: int) -> list["Goal"]:
        """An assumption fails on the whole box. It must be defined there: no limit may stand in for its value."""
        self.region.require_defined(self.assumptions[index].guards)
        return [Goal(self.assumptions[index].opposite(), self.region)]

    @staticmethod
    def _read(source: Field, scope: Scope, region: Region) -> Expr:
        guards: Guards = {}
        scope = Scope({name: node("variable", name=name) for name in region.box}, scope.definitions)
        expr = scope.read(source, guards)
        region.work.spend(scope.nodes[0] + 1000)
        region.require_defined(guards)
        return expr
