"""Steps for a slack that is 0 along a curve: to fix a variable by homogeneity, or to cross the curve by convexity."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice

from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.identities import logarithm
from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.language.algebra import ONE, ZERO, Expr, add, function, multiply, number, terms, variable
from verify.kernel.language.polynomials import Ring
from verify.kernel.language.shape import parts
from verify.prover.algebra.atoms import expression
from verify.prover.algebra.signs import seems_convex, some_points
from verify.prover.points import Point, at, plainest, sample, touches
from verify.prover.tactics import Step
from verify.prover.writing import text_of

_POINTS_OF_A_CURVE = 3
_MAX_INVERSIONS = 3
_MAX_TERMS = 60
_AWAY = "rising", "falling"  # from the lower end, and from the upper


def valleys(goal: Goal, *, at_ends: bool = False) -> Iterator[tuple[str, Expr]]:
    """Each x and g for which the slack seems to be 0 wherever x = g. A constant g may be an end only if `at_ends`."""
    names = [name for name in goal.region.box if name in goal.claim.expr.variables]
    if len(names) < 2 or goal.claim.strict:
        return
    points = list(islice(some_points(goal), _POINTS_OF_A_CURVE))
    for name in (name for name in names if points and not goal.region.box[name].whole):
        values = goal.region.box[name].closure
        others = [variable(other) for other in names if other != name]
        guesses = [curve for x in others for curve in (x, ONE - x, -x, multiply([(x, -1)]), x * x)]
        ends = (values.low, values.high) if at_ends else ()
        guesses += [number(c) for c in (0, 1) if values.low < c < values.high or c in ends]
        found = [curve for curve in guesses if _is_zero_along(goal, name, curve, points)]
        if not found:
            with suppress(Undefined):
                inside = goal.region.interior(*names)
                slope = inside.derivative(goal.claim.expr, name)
                stationary = dict.fromkeys(_zeros(Goal(goal.claim, inside), slope, name))
                found = [curve for curve in stationary if _is_zero_along(goal, name, curve, points)]
        yield from ((name, curve) for curve in found)


def _is_zero_along(goal: Goal, name: str, curve: Expr, points: list[Point]) -> bool:
    with suppress(Undefined):
        on_curve = Goal(goal.claim.at(name, curve), goal.region)
        if all(touches(sample(on_curve, point)[0]) for point in points):
            side = goal.region.box[name].closure
            heights = (at(goal.region, point, goal.region.effort).enclose(curve) for point in points)
            return any(side.low <= height.high and height.low <= side.high for height in heights)
    return False


def _zeros(goal: Goal, expr: Expr, name: str, depth: int = 0) -> Iterator[Expr]:
    """Formulas for a variable that may make an expression 0."""
    if depth > _MAX_INVERSIONS:
        return
    ring = Ring([expr], goal.region.work.spend)
    if len(top := ring.quotient(expr)[0]) > _MAX_TERMS:
        return
    for factor, _ in top.factor()[1]:
        listed = zip(ring.context.gens(), ring.atoms, factor.degrees(), strict=False)
        moving = [(atom, base, q, k) for atom, (base, q), k in listed if k and name in base.variables]
        if len(moving) == 1 and moving[0][3] == 1:
            atom, base, q, _ = moving[0]
            lead, rest = (expression(ring, part) for part in divmod(factor, atom))
            value = multiply([(-rest, q), (lead, -q)])
            if base.op == "variable":
                yield value
            elif inverse := {"log": "exp", "exp": "log"}.get(base.op):
                yield from _zeros(goal, base.args[0] - function(inverse, (value,), {}), name, depth + 1)
        elif len(moving) > 1 and all(base.op == "log" for _, base, _, _ in moving):
            yield from _zeros(goal, function("exp", (expression(ring, factor),), {}) - ONE, name, depth + 1)
        elif moving and len(factor) == 2:
            sizes = (add([(term, abs(weight))]) for term, weight in terms(expression(ring, factor)))
            left, right = (logarithm(goal.region, size) for size in sizes)
            yield from _zeros(goal, left - right, name, depth + 1)


def crossings(goal: Goal, *, is_cut: bool) -> Iterator[Step]:
    """Convexity across each valley, on a wider range if the valley leaves the box.

    At a constant one a cut may do: each side is then monotone, or plainly defined.
    """
    found = list(valleys(goal, at_ends=is_cut or has_powers(goal.claim.expr)))
    ends = {name: goal.region.box[name][:2] for name, _ in found}
    tangents: list[Step] = [["tangent", name, text_of(curve)] for name, curve in found if seems_convex(goal, name)]
    slopes: list[Step] = [[_AWAY[curve is ends[name][1]], name] for name, curve in found if curve in ends[name]]
    # Each derivative lengthens a power with a variable exponent, so after a cut the first is tried before the second.
    yield from slopes + tangents if is_cut and has_powers(goal.claim.expr) else tangents + slopes
    for name, curve in found:
        if not curve.variables and curve not in ends[name]:
            yield ["split", name, text_of(curve)]
    for name, curve in found:
        side = goal.region.box[name]
        with suppress(Undefined):
            heights = goal.region.enclose(curve)
            if not _is_cone(side) and (heights.low < side.closure.low or heights.high > side.closure.high):
                yield ["widen", name]
                return


def has_powers(expr: Expr) -> bool:
    return any(part.op in ("exp", "raised") and len(part.variables) > 1 for part in parts(expr))


def _is_cone(side: Side) -> bool:
    return not side.whole and {side.low, side.high} <= {None, ZERO}


def seems_zero(goal: Goal) -> bool:
    points = list(islice(some_points(goal), _POINTS_OF_A_CURVE))
    return not goal.claim.strict and bool(points) and all(touches(sample(goal, point)[0]) for point in points)


def identities(goal: Goal) -> Iterator[Step]:
    """For a slack that is 0 throughout. It is convex, and its derivatives may be free of the logarithms."""
    for name, side in goal.region.box.items():
        if name in goal.claim.expr.variables and not side.whole:
            yield ["tangent", name, text_of(plainest(side))]
            return


def scalings(goal: Goal) -> Iterator[Step]:
    """For a goal that seems homogeneous in the variables whose ranges are cones."""
    box = goal.region.box
    names = [name for name, side in box.items() if _is_cone(side)]
    names.sort(key=lambda name: not box[name].values().positive)
    if len(names) > 1 and box[names[0]].values().positive:
        with suppress(Undefined):
            yield ["scale", names, [text_of(_degree(goal, part, names)) for part in (goal.claim, *goal.assumptions)]]


def _degree(goal: Goal, part: Inequality, names: list[str]) -> Expr:
    """By Euler's identity, which the kernel checks."""
    radial = add((variable(name) * goal.region.derivative(part.expr, name), Fraction(1)) for name in names)
    ring = Ring([radial, part.expr], goal.region.work.spend)
    top, bottom = ring.product([ring.quotient(radial), ring.quotient(part.expr)[::-1]])
    if bottom.is_zero():
        return ZERO
    common = top.gcd(bottom)
    degree = multiply([(expression(ring, top / common), 1), (expression(ring, bottom / common), -1)])
    if degree.variables & set(names):
        raise Undefined("it is not homogeneous")
    return degree
