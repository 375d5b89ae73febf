"""Rules that exchange a goal's formula for another, by algebra or by the assumptions."""

from collections.abc import Mapping, Sequence

from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.identities import logarithm, simplified
from verify.kernel.errors import Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.goal import Goal, Inequality, read_formula
from verify.kernel.language.algebra import Expr, add, is_zero, terms
from verify.kernel.language.binding import substitute
from verify.kernel.language.meaning import Scope


def times(goal: Goal, factor: Expr) -> list[Goal]:
    """If p > 0, then f has the sign of p·f, which is taken term by term.

    Needs f and p defined on the box.
    """
    product = add((term * factor, weight) for term, weight in terms(goal.claim.expr))
    return [Goal(Inequality(factor, True), goal.region), goal.restated(product)]


def logs(goal: Goal) -> list[Goal]:
    """The logarithm rises: for a, b > 0, a − b has the sign of log a − log b.

    Needs f defined on the box, and the difference of two products of positive factors.
    """
    summands = terms(goal.claim.expr)
    if sorted(weight > 0 for _, weight in summands) != [False, True]:
        raise Undefined("not a difference of two products")
    goal.require_defined()
    sides = ((add([(term, abs(weight))]), 1 if weight > 0 else -1) for term, weight in summands)
    return [goal.restated(add((logarithm(goal.region, side), sign) for side, sign in sides))]


def simplify(goal: Goal) -> list[Goal]:
    """f equals its simplified form on the box: see `identities.simplified`.

    Needs f defined on the box.
    """
    goal.require_defined()
    return [goal.restated(simplified(goal.region, goal.claim.expr))]


def exceeds(goal: Goal, lower: Expr) -> list[Goal]:
    """If f − g ≥ 0, then the goal follows from the same for g.

    Needs f and g defined on the box.
    """
    return [Goal(Inequality(goal.claim.expr - lower), goal.region, goal.assumptions), goal.restated(lower)]


def rewrite(goal: Goal, form: Field, where: Mapping[str, Field], scope: Scope) -> list[Goal]:
    """If f(x) = g(x, h(x)), the goal follows from that for g(x, z), with each new z free in the enclosure of its h.

    Needs f and h defined on the box, g defined on the wider one, and the identity by clearing denominators.
    """
    region = goal.region
    region.require_defined(goal.claim.guards)
    values = {name: read_formula(source, scope, region) for name, source in where.items()}
    wider = goal.widened({name: Side.covering(region.enclose(value)) for name, value in values.items()})
    original = rewritten = read_formula(form, scope, wider)
    for name, value in values.items():
        original = substitute(original, name, value, {})
    if not is_zero(goal.claim.expr - original):
        raise Undefined("the two forms were not shown to be identical")
    return [Goal(Inequality(rewritten, goal.claim.strict), wider, goal.assumptions)]


def assume(goal: Goal, multipliers: Sequence[Expr]) -> list[Goal]:
    """Where each assumption h is at least 0, and each multiplier m too, f is at least f − Σ m·h.

    Needs f, the multipliers and the assumptions defined on the box.
    """
    goal.region.require_defined(goal.claim.guards)
    rest = goal.claim.expr
    for factor, assumption in zip(multipliers, goal.assumptions, strict=True):
        goal.region.require_defined(assumption.guards)
        rest -= factor * assumption.expr
    signs = [Goal(Inequality(factor), goal.region) for factor in multipliers]
    return [*signs, Goal(Inequality(rest, goal.claim.strict), goal.region)]


def excluded(goal: Goal, index: int) -> list[Goal]:
    """Nothing is claimed of a box on which an assumption fails.

    Needs the assumption defined on the box: no limit may stand in for its value.
    """
    goal.region.require_defined(goal.assumptions[index].guards)
    return [Goal(goal.assumptions[index].opposite(), goal.region)]
