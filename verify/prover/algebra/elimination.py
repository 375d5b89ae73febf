"""Steps that solve an equality for a variable."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from verify.kernel.errors import InputError, Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.formula.rules import apply
from verify.kernel.language.algebra import Expr, add, factors, multiply, number, terms, variable
from verify.kernel.language.binding import exchange
from verify.kernel.language.meaning import Scope
from verify.kernel.language.polynomials import Ring
from verify.prover.algebra.atoms import expression
from verify.prover.points import Point
from verify.prover.tactics import Step, Tree
from verify.prover.writing import text_of


class Solution(NamedTuple):
    step: Step
    premise: Goal
    name: str
    power: int
    value: Expr  # of the variable


def equalities(assumptions: Sequence[Inequality]) -> Iterator[tuple[int, Inequality, Inequality]]:
    """The position of each h ≥ 0 that is followed by −h ≥ 0, and the two."""
    for index, first in enumerate(assumptions):
        if second := next((other for other in assumptions[index + 1 :] if other.expr is -first.expr), None):
            yield index, first, second


def solutions(goal: Goal) -> list[Solution]:
    """First those that leave the fewest assumptions, then those without a root."""
    found = []
    for index, equality, _ in equalities(goal.assumptions):
        with suppress(Undefined):
            forms: dict[str, tuple[int, Expr, Expr]] = {}
            for name, k, factor, value in _isolated(goal, equality.expr):
                forms.setdefault(name, (k, factor, value))
            for name, (k, factor, value) in forms.items():
                with suppress(Undefined, InputError):
                    step: Step = ["solve", index, name, k, text_of(factor), text_of(value)]
                    arguments = Field(step).items()[1:]
                    (premise,) = apply(goal, "solve", arguments, Scope())
                    (probe,) = apply(replace(goal, claim=Inequality(variable(name))), "solve", arguments, Scope())
                    found.append(Solution(step, premise, name, k, probe.claim.expr))
    return sorted(found, key=lambda each: (len(each.premise.assumptions), each.power, each.value.depth))


def _isolated(goal: Goal, expr: Expr) -> Iterator[tuple[str, int, Expr, Expr]]:
    """Each x, k, a and g for which the expression is a·(x^k − g)."""
    for term, weight in terms(expr):  # as it is written, since multiplying out blunts enclosures
        (base, power), *others = factors(term)
        if base.op == "variable" and not others and power > 0 and power.denominator == 1:
            value = add([(term, 1), (expr, -1 / weight)])
            if base.name not in value.variables:
                yield base.name, int(power), number(weight), value
    ring = Ring([expr], goal.region.work.spend)
    top, bottom = ring.quotient(expr)
    for atom, k, (base, q) in zip(ring.context.gens(), top.degrees(), ring.atoms, strict=False):
        if base.op == "variable" and q == 1 and k > 0:
            lead, rest = (expression(ring, part) for part in divmod(top, atom**k))
            if base.name not in (value := multiply([(-rest, 1), (lead, -1)])).variables:
                yield base.name, int(k), multiply([(lead, 1), (expression(ring, bottom), -1)]), value


class Elimination:
    """A goal with as many of its equalities solved as can be. Cuts are of little use while one is left."""

    def __init__(self, goal: Goal) -> None:
        self.goal, self._box = goal, goal.region.box
        self._taken: list[Solution] = []
        while found := solutions(self.goal):
            self._taken.append(found[0])
            self.goal = found[0].premise

    def point(self, point: Point) -> Point:
        """With the values of the variables that are gone."""
        for solution in reversed(self._taken):
            values = {variable(name): value for name, value in point.items()}
            point = point | {solution.name: exchange(solution.value, values, {})}
        return point

    def widened(self, part: Goal) -> Goal:
        """A part of the box, with the ranges of the variables that are gone."""
        return replace(part, region=replace(part.region, box=self._box | part.region.box))

    def proof(self, tree: Tree) -> Tree:
        for solution in reversed(self._taken):
            tree = [*solution.step, tree]
        return tree
