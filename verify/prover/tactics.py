"""Ways to close a goal without cutting its box. Each returns a proof tree, or None."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction

from verify.kernel.arithmetic.numbers import round_down
from verify.kernel.enclosure.box import Effort
from verify.kernel.errors import Rejected, Undefined
from verify.kernel.fields import Field
from verify.kernel.formula import boxes, rewriting
from verify.kernel.formula.goal import Goal, read_formula
from verify.kernel.language.algebra import ONE, ZERO, Expr, add, factors, is_zero, multiply, terms
from verify.kernel.language.meaning import Scope
from verify.kernel.language.polynomials import is_identity
from verify.prover.points import centre, efforts_onward, has_integral, outskirts, sample, touches
from verify.prover.writing import text_of

Tree = str | list[object]
Step = list[object]  # a rule and its arguments

_MAX_TOUCHING_ORDER = 12


def with_effort(goal: Goal, effort: Effort, tree: Tree) -> Tree:
    """A proof found at this effort, as a proof of the goal at its own."""
    return tree if effort == goal.region.effort else ["effort", *effort, tree]


def by_bound(goal: Goal) -> Tree | None:
    with suppress(Undefined):
        if goal.settles(goal.bound()):
            return "bound"
    return None


def by_identity(goal: Goal) -> Tree | None:
    with suppress(Undefined):
        if not goal.claim.strict:
            goal.region.require_defined(goal.claim.guards)
            if _may_be_zero(goal) and is_zero(goal.claim.expr):
                return ["rewrite", "0", {}, "bound"]
            (simple,) = rewriting.simplify(goal)
            if simple.claim.expr is not goal.claim.expr and _may_be_zero(simple) and is_zero(simple.claim.expr):
                return ["simplify", ["rewrite", "0", {}, "bound"]]
    return None


def _may_be_zero(goal: Goal) -> bool:
    """Polynomials say no far sooner than `is_zero` does."""
    with suppress(Undefined):
        return is_identity(goal.claim.expr, goal.region.work.spend)
    return True


def by_evaluation(goal: Goal) -> Tree | None:
    """For a goal without variables: evaluate ever more precisely."""
    failures = 0
    for index, effort in enumerate(efforts_onward(goal)):
        try:
            values = goal.with_effort(effort).defined_values()
        except Undefined:
            if (failures := failures + 1) > 3:
                break
            continue
        if goal.settles(values):
            return with_effort(goal, effort, "bound")
        if values.high <= 0:
            break
        if index == failures and (tree := by_identity(goal.with_effort(effort))):
            return with_effort(goal, effort, tree)
    return None


def by_evaluations(goals: Iterable[Goal]) -> list[Tree] | None:
    trees = []
    for goal in goals:
        if not (tree := by_evaluation(goal)):
            return None
        trees.append(tree)
    return trees


def by_exclusion(goal: Goal) -> Tree | None:
    for index in range(len(goal.assumptions)):
        with suppress(Undefined):
            if tree := by_bound(*rewriting.excluded(goal, index)):
                return ["excluded", index, tree]
    return None


def by_limit(goal: Goal) -> Tree | None:
    """For a goal that is undefined on the edge of its box."""
    with suppress(Undefined):
        real = (name for name, side in goal.region.box.items() if not side.whole)
        least, _ = Goal(goal.claim, goal.region.interior(*real)).defined_values().ends()
        margin = round_down(max(least, Fraction(0)) * Fraction(9, 10), 2)
        if tree := without_cuts(boxes.limit(goal, Fraction(margin))[0]):
            return ["limit", margin, tree]
    return None


def monotone_steps(goal: Goal) -> Iterator[tuple[str, bool, Goal, Goal]]:
    """Each variable and direction in which the goal may be monotone, with the goals of the slope and of the face."""
    for name in (name for name in goal.region.box if name in goal.claim.expr.variables):
        for falling in (False, True):
            with suppress(Undefined):
                slope, face = boxes.monotone(goal, name, falling)
                if not _seems_false(slope):
                    yield name, falling, slope, face


def _seems_false(goal: Goal) -> bool:
    values, _ = sample(goal, centre(goal.region))
    return values is None or values.high < 0


def _fails_near_an_end(goal: Goal) -> bool:
    samples = (sample(goal, point)[0] for point in outskirts(goal, centre(goal.region)))
    return any(values and values.high < 0 for values in samples)


def without_cuts(goal: Goal, depth: int = 0) -> Tree | None:
    """Bounds, identities and monotonicity. Where f touches zero, its slope does too, so this goes on to the slope."""
    if not goal.claim.expr.variables and not any(guard.variables for guard in goal.claim.guards):
        return by_evaluation(goal)
    if tree := by_bound(goal):
        return tree
    values, _ = sample(goal, centre(goal.region))
    if values is None or values.high < 0 or depth > _MAX_TOUCHING_ORDER:
        return None
    if touches(values) and (tree := by_identity(goal)):
        return tree
    for name, falling, slope, face in monotone_steps(goal):
        slope_tree = by_bound(slope)
        if not slope_tree and not (needs_slopes(goal, name, face) and depth < _MAX_TOUCHING_ORDER):
            continue
        if not slope_tree and _fails_near_an_end(slope):
            continue
        if (face_tree := without_cuts(face, depth)) and (slope_tree := slope_tree or without_cuts(slope, depth + 1)):
            return ["falling" if falling else "rising", name, slope_tree, face_tree]
        if slope_tree:
            break
    return by_clearing(goal, depth) if depth == 0 else None


def by_clearing(goal: Goal, depth: int = 0) -> Tree | None:
    """Multiply by the denominators, which may make the formula defined at an open end or tame at infinity."""
    if not any(any(side.open_ends) or not side.closure.bounded for side in goal.region.box.values()):
        return None
    divisors: dict[Expr, Fraction] = {}
    for term, _ in terms(goal.claim.expr):
        for base, exponent in term.pairs() if term.op == "product" else ():
            if exponent < 0 and base.variables and not has_integral(base):
                divisors[base] = max(divisors.get(base, -exponent), -exponent)
    with suppress(Undefined, Rejected):
        factor = multiply(divisors.items())
        unit = 1 if goal.region.sharp(factor).positive else -1
        text = text_of(add([(factor, unit)]))
        if divisors:
            sign, product = rewriting.times(goal, read_formula(Field(text), Scope(), goal.region))
            # The normal form does not cancel a sum against its negative.
            cancelled = add((term * factor, weight * unit) for term, weight in terms(goal.claim.expr))
            step: list[object] = [] if unit > 0 else ["rewrite", text_of(cancelled), {}]
            (product,) = rewriting.rewrite(product, Field(step[1]), {}, Scope()) if step else (product,)
            if (sign_tree := without_cuts(sign, depth + 1)) and (tree := without_cuts(product, depth + 1)):
                return ["times", text, sign_tree, [*step, tree] if step else tree]
    return None


def shared_factor(goal: Goal) -> str | None:
    """The reciprocal of the positive factors that all terms share, which hide the sign of the rest."""
    first, *others = (factors(term) for term, _ in terms(goal.claim.expr))
    shared = [pair for pair in first if all(pair in other for other in others) and not has_integral(pair[0])]
    divisor = [(base, -power) for base, power in shared if base.variables and goal.region.sharp(base).positive]
    return text_of(multiply(divisor)) if divisor else None


def by_shared_factor(goal: Goal) -> Tree | None:
    with suppress(Undefined, Rejected):
        if text := shared_factor(goal):
            premises = rewriting.times(goal, read_formula(Field(text), Scope(), goal.region))
            if all(map(by_bound, premises)):
                return ["times", text, "bound", "bound"]
    return None


def by_inversion(goal: Goal) -> Tree | None:
    """For sides that meet at infinity: in t = 1/x they meet at 0, where monotonicity can start."""
    for name, side in goal.region.box.items():
        if name in goal.claim.expr.variables and side.high is None:
            with suppress(Undefined):
                if tree := without_cuts(boxes.invert(goal, name)[0]):
                    return ["invert", name, tree]
    return None


def by_logarithms(goal: Goal) -> Tree | None:
    """For powers such as (1 − 1/k)^k that touch their bound."""
    if any(term.op != "exp" and term is not ONE for term, _ in terms(goal.claim.expr)):
        return None
    with suppress(Undefined):
        (logs,) = rewriting.logs(goal)
        if tree := without_cuts(logs) or by_inversion(logs):
            return ["logs", tree]
    return None


def needs_slopes(goal: Goal, name: str, face: Goal) -> bool:
    """Whether cuts alone will never do: f is zero on the face, or the range is unbounded."""
    if face.claim.expr is ZERO or not goal.region.box[name].closure.bounded:
        return True
    return not has_integral(face.claim.expr) and touches(sample(face, centre(face.region))[0])
