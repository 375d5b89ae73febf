"""Rules that reduce a goal to a simpler one: with a known sign, a function less, a plainer range or fewer variables."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import inf

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.region import Region
from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.language.algebra import ONE, ZERO, Expr, Guards, add, function, multiply, terms, variable
from verify.kernel.language.binding import exchange
from verify.kernel.language.polynomials import is_identity
from verify.kernel.language.shape import is_continuous, parts

MAX_CONVEX = 5
RISING = ("exp", "log", "atan", "asin")


def cases(goal: Goal, gap: Expr) -> list[Goal]:
    """What holds where h ≥ 0, and where h < 0, holds throughout. That becomes the last assumption, and settles each
    |±h|, and each min(a, b) with a − b = ±h.

    Needs h defined on the box.
    """

    def settled(inequality: Inequality, nonnegative: Expr) -> Inequality:
        values = {}
        for part in parts(inequality.expr, inner=False):
            if part.op == "abs" and part.args[0] in (gap, -gap):
                values[part] = nonnegative
            elif part.op == "min" and (excess := part.args[0] - part.args[1]) in (gap, -gap):
                values[part] = part.args[excess is nonnegative]
        guards = dict.fromkeys(inequality.guards)
        return Inequality(exchange(inequality.expr, values, guards), inequality.strict, tuple(guards))

    premises = []
    for case in (Inequality(gap), Inequality(-gap, True)):
        claim, *assumptions = (settled(part, case.expr) for part in (goal.claim, *goal.assumptions))
        premises.append(Goal(claim, goal.region, (*assumptions, case)))
    return premises


def solve(goal: Goal, index: int, name: str, k: int, factor: Expr, value: Expr) -> list[Goal]:
    """Where a·(x^k − g) = 0 and a ≠ 0, x is g or its root. So put that for x, and assume that it lies in x's range.

    Needs both h ≥ 0 and −h ≥ 0 assumed, for an h that is identical to a·(x^k − g); h, a and g defined on the box; g
    free of x; a never 0; and a real x. Unless k is 1, x must keep one sign, or else g must and k be odd.
    """
    region, side, equality = goal.region, goal.region.box[name], goal.assumptions[index]
    pair = [next((part for part in goal.assumptions if part.expr is h), None) for h in (equality.expr, -equality.expr)]
    if None in pair:
        raise Undefined("the assumption is not an equality")
    region.require_defined(guard for part in pair if part for guard in (part.expr, *part.guards))
    if name in value.variables or side.whole:
        raise Undefined(f"{name} must be real, and its value free of it")
    if not region.sharp(factor).excludes_zero:
        raise Undefined("the factor may be 0")
    if not is_identity(equality.expr - factor * (multiply([(variable(name), k)]) - value), region.work.spend):
        raise Undefined("the equality does not have this form")

    others, implied = goal.without(name), []
    if k > 1:
        values = side.closure
        if k % 2 and not (values.nonnegative or values.nonpositive):
            values = region.sharp(value)
        if not (values.nonnegative or values.nonpositive):
            raise Undefined(f"{name} may have either sign")
        sign = ONE if values.nonnegative else -ONE
        implied = _unsettled(others, [Inequality(radicand := multiply([(sign, k), (value, 1)]))])
        # Off the assumptions the radicand may be negative. Its size keeps the root defined there.
        value = sign * multiply([(function("abs", (radicand,), {}) if implied else radicand, Fraction(1, k))])
    kept = replace(goal, assumptions=tuple(part for part in goal.assumptions if part not in pair)).at(name, value)
    return [Goal(kept.claim, others, (*kept.assumptions, *implied, *_unsettled(others, _within(side, value))))]


def _within(side: Side, value: Expr) -> list[Inequality]:
    """That a value lies within each finite end of a range."""
    gaps = (side.low and value - side.low, side.high and side.high - value)
    return [Inequality(gap, is_open) for gap, is_open in zip(gaps, side.open_ends, strict=True) if gap]


def _unsettled(region: Region, facts: Sequence[Inequality]) -> list[Inequality]:
    """To leave out an assumption is always sound. Those that the box implies would only be in the way."""

    def is_implied(fact: Inequality) -> bool:
        with suppress(Undefined):
            return Goal(fact, region).settles(region.sharp(fact.expr))
        return False

    return [fact for fact in facts if not is_implied(fact)]


def argument(goal: Goal, position: int, level: Expr) -> list[Goal]:
    """If φ rises and w·(g − c) ≥ 0, then w·φ(g) ≥ w·φ(c). So c may stand for g in a term w·φ(g) of f.

    Needs c and the other terms defined on the box. The first premise also says that f is defined.
    """
    summands = terms(goal.claim.expr)
    if position >= len(summands) or summands[position][0].op not in RISING:
        raise Undefined("that term is no rising function")
    term, weight = summands.pop(position)
    goal.region.enclose(rest := add(summands))
    guards, own = dict.fromkeys(goal.claim.guards), Guards()
    function(term.op, term.args, guards)
    beyond = Inequality(add([(term.args[0] - level, 1 if weight > 0 else -1)]), False, tuple(guards))
    at_level = add([(rest, 1), (function(term.op, (level,), own), weight)])
    claims = beyond, Inequality(at_level, goal.claim.strict, tuple(own))
    return [Goal(claim, goal.region, goal.assumptions) for claim in claims]


def widen(goal: Goal, name: str) -> list[Goal]:
    """What holds on a wider range holds on this one. It becomes the half line of the variable's sign, or the line.

    Needs a real variable.
    """
    if (side := goal.region.box[name]).whole:
        raise Undefined(f"{name} must be real")
    values = side.values()
    low, high = (Fraction(0) if values.nonnegative else -inf), (Fraction(0) if values.nonpositive else inf)
    wider = Side.covering(Interval(low, high, values.excludes_zero))
    return [Goal(goal.claim, goal.region.with_side(name, wider), goal.assumptions)]


def scale(goal: Goal, names: Sequence[str], degrees: Sequence[Expr]) -> list[Goal]:
    """Euler: if Σ x·∂f/∂x = d·f, then f(s·x) = s^d·f(x) for s > 0, which has the same sign. So the first x may be 1.

    Needs distinct real variables, whose ranges end only at 0, with the first above 0; the claim and each assumption
    differentiable on the box; and for each of them that identity, with a degree d that is free of these variables.
    """
    region = goal.region
    sides = [region.box[name] for name in names]
    if not names or len(set(names)) < len(names) or sides[0].high or not sides[0].values().positive:
        raise Undefined("expected distinct variables, of which the first is above 0")
    if any(side.whole or {side.low, side.high} - {None, ZERO} for side in sides):
        raise Undefined("a multiple of a point may leave the box")
    for part, degree in zip((goal.claim, *goal.assumptions), degrees, strict=True):
        region.require_defined((*part.guards, part.expr))
        radial = add((variable(name) * _slope(region, part.expr, name), 1) for name in names)
        if degree.variables & set(names) or not is_identity(radial - degree * part.expr, region.work.spend):
            raise Undefined("the formula is not homogeneous of this degree")
    fixed = goal.at(names[0], ONE)
    return [Goal(fixed.claim, goal.without(names[0]), fixed.assumptions)]


def _slope(region: Region, expr: Expr, name: str) -> Expr:
    """A derivative that is defined and continuous on all of the box."""
    slope = region.derivative(expr, name)
    region.enclose(slope)
    if not (is_continuous(expr, {name}) and is_continuous(slope, region.box)):
        raise Undefined("the formula or its slope may jump")
    return slope


def convex(goal: Goal, point: Mapping[str, Expr]) -> list[Goal]:
    """A function that is convex in some variables is least where its slopes in them are 0. By Sylvester's criterion it
    is convex if the leading minors of its Hessian are above 0, and the last at least 0.

    Needs real variables, values for them that are free of them all, and f twice differentiable on the box. The
    premises: each minor; each value within each finite end of its range; each slope at least and at most 0 there; and
    the goal there.
    """
    region, names = goal.region, list(point)
    if not 0 < len(names) <= MAX_CONVEX or any(region.box[name].whole for name in names):
        raise Undefined(f"expected from 1 to {MAX_CONVEX} real variables")
    if any(value.variables & point.keys() for value in point.values()):
        raise Undefined("the point must not depend on its own variables")
    goal.require_defined()
    slopes = [_slope(region, goal.claim.expr, name) for name in names]
    hessian = [[_slope(region, slope, name) for name in names] for slope in slopes]

    @cache
    def minor(columns: tuple[int, ...]) -> Expr:
        """Of the first rows, by expansion along the last of them."""
        row = len(columns) - 1
        cofactors = (hessian[row][j] * minor(columns[:i] + columns[i + 1 :]) for i, j in enumerate(columns))
        return add((term, (-1) ** (row + i)) for i, term in enumerate(cofactors)) if columns else ONE

    minors = [Inequality(minor(tuple(range(size))), size < len(names)) for size in range(1, len(names) + 1)]
    there = [*(Inequality(part) for slope in slopes for part in (slope, -slope)), goal.restated(goal.claim.expr).claim]
    for name, value in point.items():
        there = [claim.at(name, value) for claim in there]
    within = [fact for name, value in point.items() for fact in _within(region.box[name], value)]
    others = replace(region, box={name: side for name, side in region.box.items() if name not in point})
    return [*(Goal(claim, region) for claim in minors), *(Goal(claim, others) for claim in (*within, *there))]
