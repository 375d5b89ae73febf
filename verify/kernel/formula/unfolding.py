"""Rules that exchange an infimum or a root for a statement about its body. They reach claims that hold with equality.

Each takes the part from one term of the goal's formula, which it writes as f = c·part + rest.
"""

from fractions import Fraction

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure import roots
from verify.kernel.enclosure.box import Side
from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.language.algebra import Expr, add, factors, multiply, number, terms, variable
from verify.kernel.language.binding import body_at
from verify.kernel.language.shape import is_continuous

_UNIT = Interval(Fraction(0), Fraction(1))


def linear_parts(goal: Goal, op: str) -> list[tuple[Expr, Expr, Expr]]:
    """Each way to write f as c·part + rest, for a part with this operation. A proof names one by its position."""
    return [
        (multiply([(number(weight), 1), (term, 1), (base, -1)]), base, add([(goal.claim.expr, 1), (term, -weight)]))
        for term, weight in terms(goal.claim.expr)
        for base, exponent in factors(term)
        if base.op == op and exponent == 1
    ]


def _chosen(goal: Goal, op: str, position: int) -> tuple[Expr, Expr, Expr]:
    goal.require_defined()
    if position >= len(found := linear_parts(goal, op)):
        raise Undefined("the formula has no such part")
    return found[position]


def _within(goal: Goal, binder: Expr, point: Expr) -> list[Goal]:
    gaps = point - binder.args[0], binder.args[1] - point
    return [Goal(Inequality(gap), goal.region, goal.assumptions) for gap in gaps]


def every(goal: Goal, position: int, name: str) -> list[Goal]:
    """For c ≥ 0: c·inf g + rest ≥ 0 if that holds with each value of g. A new variable is the share of the way.

    Needs f defined on the box. The limits are left out if g is continuous, for then they change no infimum. A strict
    goal needs the infimum to be attained: g continuous, and defined at the limits too.
    """
    factor, part, rest = _chosen(goal, "infimum", position)
    low, high = part.args[:2]
    continuous, strict = is_continuous(part.args[2], {part.name}), goal.claim.strict
    if strict and not continuous:
        raise Undefined("the infimum may not be attained")
    wider = goal.widened({name: Side.covering(_UNIT, is_open=continuous and not strict)})
    value, guards = body_at(part, add([(low, 1), ((high - low) * variable(name), 1)]))
    claim = Inequality(add([(factor * value, 1), (rest, 1)]), strict, tuple(guards))
    return [Goal(Inequality(factor), goal.region, goal.assumptions), Goal(claim, wider, goal.assumptions)]


def some(goal: Goal, position: int, point: Expr) -> list[Goal]:
    """For c ≤ 0: c·inf g + rest ≥ 0 if that holds with the value of g at one point.

    Needs f defined on the box. The premises: c ≤ 0; the point is within each limit; the goal with that value.
    """
    factor, part, rest = _chosen(goal, "infimum", position)
    value, guards = body_at(part, point)
    claim = Inequality(add([(factor * value, 1), (rest, 1)]), goal.claim.strict, tuple(guards))
    sign = Goal(Inequality(-factor), goal.region, goal.assumptions)
    return [sign, *_within(goal, part, point), Goal(claim, goal.region, goal.assumptions)]


def crossing(goal: Goal, position: int) -> list[Goal]:
    """If g rises through its only root r, then r − z has the sign of −g(z), for any z between the limits.

    Needs f defined on the box, and a number for c, so that f = c·(r − z). The premises: z is within each limit; g(z)
    has the sign that the goal calls for.
    """
    factor, part, rest = _chosen(goal, "root", position)
    if factor.op != "number":
        raise Undefined("the root's factor is not a number")
    point = add([(rest, -1 / factor.weights[0])])
    value, guards = body_at(part, point)
    signed = -value if (factor.weights[0] > 0) == roots.rises(goal.region, part) else value
    claim = Inequality(signed, goal.claim.strict, tuple(guards))
    return [*_within(goal, part, point), Goal(claim, goal.region, goal.assumptions)]
