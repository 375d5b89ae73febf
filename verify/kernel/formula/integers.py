"""Rules for a variable that takes whole values. Its range is closed, and its finite ends are whole numbers.

Every other rule holds for all real values in that range, and so for the whole ones.
"""

from dataclasses import replace
from fractions import Fraction
from math import ceil, floor

from verify.kernel.arithmetic.interval import End, Interval
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.identities import successor
from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.language.algebra import Expr, add, number, terms, variable


def whole_side(low: End, high: End) -> Side:
    return Side.covering(Interval(low, high))._replace(whole=True)


def _within(goal: Goal, name: str, low: End, high: End) -> Goal:
    """The goal on a part of the range. A single value is put in, so that sums and factorials can be worked out."""
    part = goal.with_side(name, whole_side(low, high))
    return part.at(name, number(Fraction(low))) if low == high else part


def split(goal: Goal, name: str, point: Expr) -> list[Goal]:
    """No whole number lies between c and c + 1: the goal for n ≤ c, and for n ≥ c + 1.

    Needs a whole c with low ≤ c < high.
    """
    values = goal.region.box[name].closure
    if point.op != "number" or (cut := point.weights[0]).denominator > 1 or not values.low <= cut < values.high:
        raise Undefined("the cut is not a whole number of the range, below its upper end")
    return [_within(goal, name, values.low, cut), _within(goal, name, cut + 1, values.high)]


def residues(goal: Goal, name: str, modulus: int) -> list[Goal]:
    """Each whole n is m·q + r for a whole q and an r from 0 to m − 1. The new variable q keeps the old name.

    Needs a range of whole numbers. There is a premise for each r that the range holds.
    """
    if not (side := goal.region.box[name]).whole:
        raise Undefined(f"{name} may not be whole")
    premises = []
    for rest in range(modulus):
        low, high = side.closure.low, side.closure.high
        low = low if isinstance(low, float) else Fraction(ceil((low - rest) / modulus))
        high = high if isinstance(high, float) else Fraction(floor((high - rest) / modulus))
        if low <= high:
            part = goal.at(name, add([(variable(name), modulus), (number(rest), 1)]))
            premises.append(_within(replace(part, excusable=None), name, low, high))
    return premises


def next_claim(goal: Goal, name: str) -> Inequality:
    """The claim at n + 1, for an n at which the claim is defined."""
    claim = goal.claim
    guards = dict.fromkeys(guard for guard in claim.guards if name not in guard.variables)
    expr, *_ = [successor(goal.region, part, name, guards) for part in (claim.expr, *claim.guards)]
    return Inequality(expr, claim.strict, tuple(guards))


def induction(goal: Goal, name: str, factor: Expr) -> list[Goal]:
    """If f ≥ 0 at the lowest n, and f(n + 1) ≥ q(n)·f(n) with q ≥ 0, then f ≥ 0 throughout; and f > 0 if f and q are.

    Needs f defined on the box, and a range of several whole numbers with a lowest one. The premises: the goal at the
    lowest n; the sign of q; and f(n + 1) − q·f(n) ≥ 0 below the highest n.
    """
    side, claim = goal.region.box[name], goal.claim
    if not side.whole or side.low is None or side.is_point:
        raise Undefined("induction needs several whole numbers, with a lowest one")
    goal.require_defined()
    plain = Goal(Inequality(claim.expr, claim.strict), goal.region)
    (low, high), earlier = (side.closure.low, side.closure.high), side.closure.high - 1
    following = next_claim(plain.with_side(name, whole_side(low, earlier)), name)
    scaled = add((term * factor, weight) for term, weight in terms(claim.expr))
    step = Inequality(following.expr - scaled, False, following.guards)
    claims = (plain.claim, low), (Inequality(factor, claim.strict), high), (step, earlier)
    return [_within(replace(plain, claim=part), name, low, last) for part, last in claims]
