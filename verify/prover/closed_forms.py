"""Proofs that put exact values for a goal's integrals. SymPy proposes each antiderivative; the kernel checks it."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import count, product

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Effort
from verify.kernel.errors import InputError, Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.antiderivatives import integrals
from verify.kernel.formula.goal import Goal
from verify.kernel.formula.rules import apply
from verify.kernel.language.algebra import ONE, ZERO, Expr, add, multiply, terms, variable
from verify.kernel.language.binding import INFINITY, exchange, half_line, substitute
from verify.kernel.language.meaning import Scope
from verify.kernel.language.shape import parts
from verify.prover.points import at, centre, efforts_onward, sample, touches
from verify.prover.tactics import Tree
from verify.prover.writing import text_of

Settle = Callable[[Goal], Tree | None]

_MAX_STEPS = 24
_TOLERANCES = Fraction(1, 10**3), Fraction(1, 10**7), Fraction(1, 10**13)
_UNASKED = ("min", "abs", "floor", "piecewise", "series", "root", "infimum")


def seems_exact(goal: Goal) -> bool:
    """Whether an integral seems to equal its bound, which no enclosure of it will show."""
    is_a_tolerance = any(term.op == "abs" for term, _ in terms(goal.claim.expr))
    if goal.claim.strict or is_a_tolerance or not integrals(goal):
        return False
    with suppress(Undefined):  # spares the bounds of a value, which are close to it, a new pass over its integrals
        if not goal.region.box and goal.with_effort(efforts_onward(goal)[0]).defined_values().excludes_zero:
            return False
    tolerances = _TOLERANCES[: 2 if goal.region.box else None]
    return all(touches(sample(goal, centre(goal.region), tolerance)[0]) for tolerance in tolerances)


def by_antiderivatives(goal: Goal, scope: Scope, settle: Settle) -> Tree | None:
    """Replace one integral after another, and then `settle` what is left."""
    return _Search(scope, settle).by_a_step(goal, frozenset(), may_halve=True)


class _Search:
    def __init__(self, scope: Scope, settle: Settle) -> None:
        self.scope, self.settle, self.steps = scope, settle, 0

    def by_a_step(self, goal: Goal, done: frozenset[Expr], *, may_halve: bool) -> Tree | None:
        """Takes the first step that the kernel allows. Another antiderivative would only give the same value.

        An integral that is done may stay among the guards, to show that it converges.
        """
        for position, integral in enumerate(integrals(goal) if self.steps < _MAX_STEPS else ()):
            for step, halves in _steps(goal, position, may_halve) if integral not in done else ():
                try:
                    premises = apply(goal, str(step[0]), Field(step[1:]).items(), self.scope)
                except (Undefined, InputError):
                    continue
                self.steps += 1
                trees = self._each(premises, done | {integral}, may_halve=may_halve and not halves)
                return [*step, *trees] if trees else None
        return None

    def _each(self, goals: list[Goal], done: frozenset[Expr], *, may_halve: bool) -> list[Tree] | None:
        trees = []
        for goal in goals:
            if not (tree := self.by_a_step(goal, done, may_halve=may_halve) or self.settle(goal)):
                return None
            trees.append(tree)
        return trees


def _steps(goal: Goal, position: int, may_halve: bool) -> Iterator[tuple[list[object], bool]]:
    """Each with whether it only halves a range: an antiderivative may jump there, or a root's base may turn."""
    name = next(name for index in count(1) if (name := f"u_{index}") not in goal.region.box)
    integral, is_found = integrals(goal)[position], False
    with suppress(Undefined):
        if integral.op == "integral" and (point := next(_inner_breaks(goal, integral), None)):
            yield ["additive", position, text_of(point)], False
        for text in _proposals(goal, integral, name):
            is_found = True
            yield ["antiderivative", position, name, text], False
    if is_found and may_halve and integral.op == "integral":
        yield ["additive", position, text_of(_middle(integral))], True


def _middle(integral: Expr) -> Expr:
    low, high = integral.args[:2]
    return low - -ONE if high is INFINITY else add([(low, Fraction(1, 2)), (high, Fraction(1, 2))])


def _kinks(integral: Expr) -> dict[Expr, Expr]:
    """Each |u| and min(a, b) of the integrand, with u or a − b."""
    moving = (part for part in parts(integral.args[2], inner=False) if integral.name in part.variables)
    return {part: reduce(Expr.__sub__, part.args) for part in moving if part.op in ("abs", "min")}


def _at_centre(goal: Goal, expr: Expr) -> Interval:
    return at(goal.region, centre(goal.region), Effort()).enclose(expr)


def _inner_breaks(goal: Goal, integral: Expr) -> Iterator[Expr]:
    """The kinks between the limits, where a + b·t or a + b/t is 0."""
    for gap, exponent in product(_kinks(integral).values(), (1, -1)):
        term = multiply([(variable(integral.name), exponent)])
        fixed = add(pair for pair in terms(gap) if integral.name not in pair[0].variables)
        slope = add((multiply([(part, 1), (term, -1)]), weight) for part, weight in terms(gap - fixed))
        if integral.name not in slope.variables:
            with suppress(Undefined):
                point = multiply([(-fixed, exponent), (slope, -exponent)])
                if _at_centre(goal, (point - integral.args[0]) * (integral.args[1] - point)).positive:
                    yield point


def _without_kinks(goal: Goal, integral: Expr) -> Expr:
    """With the branches that hold in the middle of the range."""
    branches = {}
    for kink, gap in _kinks(integral).items():
        is_above = _at_centre(goal, substitute(gap, integral.name, _middle(integral), {})).nonnegative
        branches[kink] = kink.args[is_above] if kink.op == "min" else gap if is_above else -gap
    return exchange(integral.args[2], branches, {})


def _proposals(goal: Goal, integral: Expr, name: str) -> Iterator[str]:
    """The kernel reads a half line as the range of t = 1/(1 + x). SymPy does better in x."""
    body = _without_kinks(goal, integral)
    if any(part.op in _UNASKED and integral.name in part.variables for part in parts(body)):
        return
    from verify.prover.forms import antiderivatives

    x, inverse = variable(name), multiply([(variable(integral.name), -1)])
    if any(inverse in part.args for part in parts(body)) and (ZERO in integral.args[:2] or ONE in integral.args[:2]):
        t, distance = multiply([(add([(ONE, 1), (x, 1)]), -1)]), f"({text_of(half_line(name)[0])})"
        for text in antiderivatives(-(substitute(body, integral.name, t, {}) * t * t), name):
            yield re.sub(rf"\b{name}\b", distance, text)
    yield from antiderivatives(substitute(body, integral.name, x, {}), name)
