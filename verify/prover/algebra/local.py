"""Ways to close a small box on which the sides come near each other: at an assumption's edge, or at a single point."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product

from verify.kernel.arithmetic.numbers import round_down
from verify.kernel.arithmetic.taylor import Model
from verify.kernel.errors import Undefined
from verify.kernel.formula import reductions, rewriting
from verify.kernel.formula.goal import Goal
from verify.kernel.language.algebra import Expr, number
from verify.prover import tactics
from verify.prover.algebra.signs import rough_range
from verify.prover.points import Point, plainest, remarkable, sample, touches
from verify.prover.tactics import Tree
from verify.prover.writing import text_of

_SWEEPS = 3
_DIGITS = 8
_PLAIN_POINTS = 16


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
    """For a slack that is 0 at a plain point of the box, and convex on it."""
    names = [name for name in goal.region.box if name in goal.claim.expr.variables]
    if not 1 < len(names) <= reductions.MAX_CONVEX or goal.claim.strict:
        return None
    if point := next((point for point in _plain_points(goal) if touches(sample(goal, point)[0])), None):
        least = {name: point[name] for name in names}
        with suppress(Undefined):
            premises = reductions.convex(goal, least)
            if trees := _all_closed(reversed(premises)):  # the slopes are the likeliest to fail
                return ["convex", names, list(map(text_of, least.values())), *reversed(trees)]
    return None


def _plain_points(goal: Goal) -> Iterator[Point]:
    """The plainest point of the box, and then those with a short form such as π/3 for a coordinate."""
    box = goal.region.box
    forms = {name: [x for x in remarkable(goal.region, name) if x.op != "number"] for name in box}
    axes = ([plainest(side), *forms[name]] for name, side in box.items())
    return (dict(zip(box, values, strict=True)) for values in islice(product(*axes), _PLAIN_POINTS))


def _all_closed(goals: Iterable[Goal]) -> list[Tree]:
    trees = []
    for goal in goals:
        if not (tree := tactics.by_bound(goal) or tactics.by_identity(goal)):
            return []
        trees.append(tree)
    return trees
