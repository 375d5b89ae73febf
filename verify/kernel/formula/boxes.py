"""Rules that cut a goal's box, or reduce it to a face or a curve."""

from dataclasses import replace
from fractions import Fraction
from math import inf

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure import infinity
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.region import Region
from verify.kernel.errors import Undefined
from verify.kernel.formula import integers
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.language.algebra import Expr, add, multiply, number, variable
from verify.kernel.language.binding import substitute
from verify.kernel.language.inversion import distributed, inverted
from verify.kernel.language.shape import is_continuous


def split(goal: Goal, name: str, point: Expr) -> list[Goal]:
    """What holds for x ≤ c and for x ≥ c holds throughout. So a tree of cuts covers its box by construction.

    Needs c strictly inside the range.
    """
    region, side = goal.region, goal.region.box[name]
    if side.whole:
        return integers.split(goal, name, point)
    at = region.enclose(point)
    after = region.enclose(side.low).high if side.low else -inf
    before = region.enclose(side.high).low if side.high else inf
    if not after < at.low <= at.high < before:
        raise Undefined("the cut is not inside the box")
    below = Side(side.low, point, (side.open_ends[0], False), Interval(side.closure.low, at.high))
    above = Side(point, side.high, (False, side.open_ends[1]), Interval(at.low, side.closure.high))
    return [goal.with_side(name, below), goal.with_side(name, above)]


def end(goal: Goal, name: str, upper: bool) -> list[Goal]:
    """What holds at an end of a range, and on the range without that end, holds throughout. This isolates a jump.

    Needs a finite end of a real range that has more points. A limit along that end says nothing of the values beside
    it. So it excuses a point only if those beside it are as undefined and as admissible, and have to be bounded too.
    """
    side = goal.region.box[name]
    if (point := side.high if upper else side.low) is None or side.whole or side.is_point:
        raise Undefined("there is no such end to split off")
    rest = side._replace(open_ends=(side.open_ends[0] or not upper, side.open_ends[1] or upper))
    conditions = (*goal.claim.guards, *(assumption.expr for assumption in goal.assumptions))
    is_coupled = any(condition.variables > {name} for condition in conditions)
    face = replace(goal.at(name, point), region=goal.without(name), excusable=None if is_coupled else goal.excusable)
    return [face, goal.with_side(name, rest)]


def _real_interior(region: Region, name: str) -> Region:
    """A slope must be known between the whole numbers too."""
    inside = region.interior(name)
    return inside.with_side(name, inside.box[name]._replace(whole=False)) if inside.box[name].whole else inside


def monotone(goal: Goal, name: str, falling: bool) -> list[Goal]:
    """The mean value theorem: if ∂f/∂x ≥ 0 inside the range, f is least at the lower end; if ≤ 0, at the upper.

    Needs f defined on the box, differentiable inside the range and continuous up to that end. If the end is left out,
    a slope that is never 0 makes up for equality there.
    """
    goal.require_defined()
    inside = _real_interior(goal.region, name)
    slope = inside.derivative(goal.claim.expr, name)
    face, on_face = goal.region.face(goal.claim.expr, name, falling)
    unreached = goal.claim.strict and goal.region.box[name].open_ends[falling]
    return [
        Goal(Inequality(-slope if falling else slope, unreached), inside),
        Goal(Inequality(on_face, goal.claim.strict and not unreached), face),
    ]


def concave(goal: Goal, name: str) -> list[Goal]:
    """A function that is concave in x is least at one end of the range.

    Needs f defined on the box, twice differentiable inside the range, and continuous up to two finite ends. The
    premises: ∂²f/∂x² ≤ 0 inside the range, and the goal at each end.
    """
    goal.require_defined()
    inside = _real_interior(goal.region, name)
    inside.enclose(slope := inside.derivative(goal.claim.expr, name))
    faces = (goal.region.face(goal.claim.expr, name, upper) for upper in (False, True))
    ends = [Goal(Inequality(value, goal.claim.strict), face) for face, value in faces]
    return [Goal(Inequality(-inside.derivative(slope, name)), inside), *ends]


def approach(goal: Goal, name: str) -> list[Goal]:
    """A function that falls for ever stays at or above its limit at infinity, and above it if it falls strictly.

    Needs f defined on a range with no upper end, a limit that the kernel finds, and ∂f/∂x ≤ 0 inside the range; on
    whole numbers, f(n + 1) ≤ f(n) instead.
    """
    region, claim = goal.region, goal.claim
    if region.box[name].high is not None:
        raise Undefined(f"{name} does not reach infinity")
    goal.require_defined()
    at_infinity = Goal(Inequality(infinity.limit(region, claim.expr, name)), goal.without(name))
    if region.box[name].whole:
        following = integers.next_claim(goal, name)
        return [Goal(replace(following, expr=claim.expr - following.expr), region), at_infinity]
    inside = region.interior(name)
    return [Goal(Inequality(-inside.derivative(claim.expr, name), claim.strict), inside), at_infinity]


def invert(goal: Goal, name: str) -> list[Goal]:
    """For x > 0: f(x) ≥ 0 on a range if f(1/t) ≥ 0 on the reciprocal range. The new variable keeps the old name.

    Needs f defined on the box, and a range that stays above 0.
    """
    goal.require_defined()
    claim = Inequality(distributed(inverted(goal.claim.expr, name)), goal.claim.strict)
    return [Goal(claim, infinity.inverse(goal.region, name))]


def reflect(goal: Goal, name: str) -> list[Goal]:
    """The goal holds for x in a range if it holds for −t, with t in the opposite range. t keeps the old name.

    Needs nothing.
    """
    side = goal.region.box[name]
    low, high = (end and -end for end in (side.high, side.low))
    mirrored = Side(low, high, side.open_ends[::-1], -side.closure, side.whole)
    return [replace(goal.at(name, -variable(name)), excusable=None).with_side(name, mirrored)]


def stretch(goal: Goal, name: str) -> list[Goal]:
    """Each x above a is a + 1/t for t = 1/(x − a). This takes a to infinity. The new variable keeps the old name.

    Needs f defined on the box, and a real range whose lower end a is left out.
    """
    side = goal.region.box[name]
    if side.low is None or not side.open_ends[0] or side.whole:
        raise Undefined("the range has no lower end that is left out")
    goal.require_defined()
    reach = (side.closure - goal.region.enclose(side.low)).high
    far = Side.covering(Interval(Fraction(0), reach, nonzero=True).reciprocal())
    value = add([(side.low, 1), (multiply([(variable(name), -1)]), 1)])
    claim = Inequality(goal.claim.expr, goal.claim.strict).at(name, value)
    return [Goal(claim, goal.region.with_side(name, far))]


def tangent(goal: Goal, name: str, curve: Expr) -> list[Goal]:
    """A function that is convex in x is least where its slope is 0. Here that is at x = g, for a g that is free of x.

    Needs f defined on the box, and twice differentiable in x. The premises: ∂²f/∂x² ≥ 0; g lies within each finite end
    of the range; ∂f/∂x is at least and at most 0 at g; and the goal at g.
    """
    goal.require_defined()
    side, others, inside = goal.region.box[name], goal.without(name), _real_interior(goal.region, name)
    if name in curve.variables:
        raise Undefined(f"the curve must not depend on {name}")
    slope = inside.derivative(goal.claim.expr, name)
    inside.enclose(slope)
    convex = Goal(Inequality(inside.derivative(slope, name)), inside)
    within = [Inequality(curve - side.low, side.open_ends[0])] if side.low else []
    within += [Inequality(side.high - curve, side.open_ends[1])] if side.high else []
    at_curve = [Inequality(slope), Inequality(-slope), Inequality(goal.claim.expr, goal.claim.strict)]
    return [convex, *(Goal(part, others) for part in (*within, *(claim.at(name, curve) for claim in at_curve)))]


def excused(goal: Goal) -> Region:
    """The box without those ends of its real ranges at which a user's variable has one isolated value."""
    region = goal.region
    for name, value in (goal.excusable or {}).items():
        if (side := region.box.get(name)) and not side.whole:
            isolated = [end is not None and not substitute(value, name, end, {}).variables for end in side[:2]]
            open_ends = side.open_ends[0] or isolated[0], side.open_ends[1] or isolated[1]
            region = region.with_side(name, side._replace(open_ends=open_ends))
    return region


def limit(goal: Goal, margin: Fraction) -> list[Goal]:
    """If f ≥ m inside the box, then so is any limit of f on its boundary, and so is f where it is continuous.

    Needs f continuous wherever it is defined, and defined but for isolated values of a variable; both sides bounded
    inside the box; m ≥ 0, and m > 0 for a strict goal.
    """
    real = [name for name, side in goal.region.box.items() if not side.whole]
    inside = goal.region.interior(*real)
    inside.require_defined(goal.claim.guards)
    for part in (goal.claim.expr, *goal.claim.sides):
        inside.enclose(part).ends()
        if not is_continuous(part, real):
            raise Undefined("the formula may jump")
    if (allowed := excused(goal)).box != inside.box:
        allowed.require_defined(goal.claim.guards)
    if margin < 0 or (goal.claim.strict and not margin):
        raise Undefined("the margin is too small")
    return [Goal(Inequality(goal.claim.expr - number(margin)), inside)]
