"""Goals: an inequality f ≥ 0, or f > 0, at each point of a box that meets the assumptions.

The rules that reduce a goal to others are in `boxes`, `rewriting`, `integers` and `expansions`. Each returns premises
that together imply its goal, or raises `Undefined` if a side condition fails. See docs/certificates.md.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import MAX_VARIABLES, Effort, Side
from verify.kernel.enclosure.region import Region
from verify.kernel.errors import Undefined
from verify.kernel.fields import Field
from verify.kernel.language.algebra import Expr, Guards, variable
from verify.kernel.language.binding import substitute
from verify.kernel.language.meaning import Scope
from verify.kernel.language.shape import operands


@dataclass(frozen=True)
class Inequality:
    """The guards are defined, and expr > 0 if `strict`, or else expr ≥ 0. It may be a difference of written `sides`."""

    expr: Expr
    strict: bool = False
    guards: tuple[Expr, ...] = ()
    sides: tuple[Expr, ...] = ()

    def opposite(self) -> "Inequality":
        return Inequality(-self.expr, not self.strict, self.guards, self.sides)

    def at(self, name: str, value: Expr) -> "Inequality":
        """With a value for a variable."""
        guards = dict.fromkeys(guard for guard in self.guards if name not in guard.variables)
        expr, *others = [substitute(part, name, value, guards) for part in (self.expr, *self.sides, *self.guards)]
        return Inequality(expr, self.strict, tuple(guards), tuple(others[: len(self.sides)]))


@dataclass(frozen=True)
class Goal:
    """An inequality holds at each point of a region that meets the assumptions.

    A statement's own claim may be undefined at isolated values of the user's variables. Its goals have those variables
    in `excusable`, as formulas in the box's. Any other goal must be defined on all of its box.
    """

    claim: Inequality
    region: Region
    assumptions: tuple[Inequality, ...] = ()
    excusable: Mapping[str, Expr] | None = None

    def defined_values(self) -> Interval:
        self.region.require_defined(self.claim.guards)
        return self.region.enclose(self.claim.expr)

    def require_defined(self) -> None:
        """Quicker than `defined_values` where a product is of the form 0·∞."""
        self.region.require_defined((*self.claim.guards, *operands(self.claim.expr)))

    def settles(self, values: Interval) -> bool:
        return values.positive if self.claim.strict else values.nonnegative

    def bound(self) -> Interval:
        """The leaf of a proof: an enclosure, from a Taylor model too if the order is not 0."""
        values = self.defined_values()
        if self.region.effort.order and values.bounded and not self.settles(values):
            return values.meet(self.region.model(self.claim.expr).range())
        return values

    def with_effort(self, effort: Effort) -> "Goal":
        return self if effort == self.region.effort else replace(self, region=replace(self.region, effort=effort))

    def with_side(self, name: str, side: Side) -> "Goal":
        return replace(self, region=self.region.with_side(name, side))

    def at(self, name: str, value: Expr) -> "Goal":
        """With a value for a variable in the claim and the assumptions. The box stays as it is."""
        assumptions = tuple(assumption.at(name, value) for assumption in self.assumptions)
        return replace(self, claim=self.claim.at(name, value), assumptions=assumptions)

    def restated(self, expr: Expr) -> "Goal":
        """The goal for an expression of the same sign, once the claim is shown to be defined on the box."""
        self.region.require_defined(self.claim.guards)
        return Goal(Inequality(expr, self.claim.strict), self.region, self.assumptions)

    def without(self, name: str) -> Region:
        return replace(self.region, box={other: side for other, side in self.region.box.items() if other != name})

    def widened(self, sides: Mapping[str, Side]) -> Region:
        """The box with new variables."""
        if sides.keys() & self.region.box.keys() or len(sides) + len(self.region.box) > MAX_VARIABLES:
            raise Undefined(f"new variables need new names, and there may be {MAX_VARIABLES} in all")
        if any(not name or name.startswith("#") for name in sides):
            raise Undefined("a name must not be empty, and those that start with # are those of bound variables")
        return replace(self.region, box=self.region.box | dict(sides))


def read_formula(source: Field, scope: Scope, region: Region, guards: Guards | None = None) -> Expr:
    """A formula of a proof, in a box's variables. Unless its guards are collected, it must be defined on the box."""
    own: Guards = {}
    whole = frozenset(name for name, side in region.box.items() if side.whole)
    scope = replace(scope, variables={name: variable(name) for name in region.box}, whole=whole, nodes=[0])
    expr = scope.read(source, own if guards is None else guards)
    region.work.spend(3 * scope.nodes[0] + 100)
    region.require_defined(own)
    return expr
