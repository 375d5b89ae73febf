"""Ways to close a small box on which the sides come near each other: at an assumption's edge, or at a single point."""

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction

from verify.kernel.arithmetic.numbers import round_down
from verify.kernel.arithmetic.taylor import Model
from verify.kernel.errors import Undefined
from verify.kernel.formula import reductions, rewriting
from verify.kernel.formula.goal import Goal
from verify.kernel.language.algebra import Expr, number
from verify.prover import tactics
from verify.prover.algebra.signs import rough_range
from verify.prover.points import plainest, sample, touches
from verify.prover.tactics import Tree
from verify.prover.writing import text_of

_SWEEPS = 3
_DIGITS = 8


def binding(goal: Goal) -> dict[int, Expr]:
    """The assumptions that may fail on part of the box, by their positions."""
    ranges = ((part, rough_range(goal, part.expr)) for part in goal.assumptions)
    return {i: part.expr for i, (part, values) in enumerate(ranges) if not Goal(part, goal.region).settles(values)}


def by_multipliers(goal: Goal) -> Tree | None:
    """Lagrange: take away the multiples of the assumptions that leave the best Taylor bound."""
    with suppress(Undefined, OverflowError):
        if not (active := {index: goal.region.model(expr) for index, expr in binding(goal).items()}):
            return None
        rest, amounts = goal.region.model(goal.claim.expr), dict.fromkeys(range(len(goal.assumptions)), Fraction(0))
        for index, model in [*active.items()] * (_SWEEPS if len(active) > 1 else 1):
            rest += model.scaled(amounts[index])
            amounts[index] = _best_multiple(rest, model)
            rest -= model.scaled(amounts[index])
        if any(amounts.values()) and rest.terms.get(0, 0) > 0:
            multipliers = [number(amount) for amount in amounts.values()]
            if tactics.by_bound(rewriting.assume(goal, multipliers)[-1]):
                return ["assume", list(map(text_of, multipliers)), *["bound"] * (len(multipliers) + 1)]
    return None


def _best_multiple(rest: Model, model: Model) -> Fraction:
    """The bound is piecewise linear in the multiple, with a corner wherever a linear term cancels."""

    def bound(multiple: float) -> float:
        gaps = {key: rest.terms.get(key, 0) - multiple * model.terms.get(key, 0) for key in rest.terms | model.terms}
        return gaps.pop(0, 0) - sum(map(abs, gaps.values())) - multiple * model.error

    corners = (rest.terms.get(key, 0) / c for key, c in model.terms.items() if key & 0xFF == 1 and c)
    best = max([0, *(corner for corner in corners if corner > 0)], key=bound)
    return Fraction(round_down(Fraction(best), _DIGITS))


def by_convexity(goal: Goal) -> Tree | None:
    """For a slack that is 0 at the plainest point of the box, and convex on it."""
    point = {name: plainest(side) for name, side in goal.region.box.items()}
    least = {name: value for name, value in point.items() if name in goal.claim.expr.variables}
    if 1 < len(least) <= reductions.MAX_CONVEX and not goal.claim.strict and touches(sample(goal, point)[0]):
        with suppress(Undefined):
            premises = reductions.convex(goal, least)
            if trees := _all_closed(reversed(premises)):  # the slopes are the likeliest to fail
                return ["convex", list(least), list(map(text_of, least.values())), *reversed(trees)]
    return None


def _all_closed(goals: Iterable[Goal]) -> list[Tree]:
    trees = []
    for goal in goals:
        if not (tree := tactics.by_bound(goal) or tactics.by_identity(goal)):
            return []
        trees.append(tree)
    return trees
