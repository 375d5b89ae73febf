"""Steps that exchange a minimum, a maximum or a root for its body."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import count
from math import inf

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.domain import Domain
from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.formula.unfolding import linear_parts
from verify.kernel.language.algebra import ONE, ZERO, Expr, add, function, multiply, node, variable
from verify.kernel.language.binding import substitute
from verify.prover.descent import descend, starting_point
from verify.prover.points import remarkable
from verify.prover.writing import text_of

_CLOSE = Fraction(1, 10**14)
_REACH = Fraction(1, 10**6)


def is_possible(goal: Goal) -> bool:
    return bool(linear_parts(goal, "infimum") or linear_parts(goal, "root"))


def steps(goal: Goal) -> Iterator[list[object]]:
    for position, (factor, part, _) in enumerate(linear_parts(goal, "infimum")):
        if not goal.region.enclose(factor).nonpositive:
            yield ["every", position, next(name for k in count(1) if (name := f"s_{k}") not in goal.region.box)]
        else:
            yield from (["some", position, text_of(point)] for point in _low_points(goal, part))
    yield from (["crossing", position] for position in range(len(linear_parts(goal, "root"))))


def _low_points(goal: Goal, infimum: Expr) -> Iterator[Expr]:
    """Where the body may be least: at a limit, where its slope is 0, or at a short number that a descent finds."""
    (low, high, body), name = infimum.args[:3], infimum.name
    yield from (low, high)
    span = goal.region.enclose(low).hull(goal.region.enclose(high))
    strip = goal.region.with_side(name, Side.covering(span, is_open=span.low < span.high))
    with suppress(Undefined):
        yield from _stationary(strip, body, name)
    if _reciprocal(name) in infimum.args[3:]:  # a half line, whose points are at the distance 1/t − 1
        with suppress(Undefined):
            shares = multiply([(add([(variable(name), 1), (ONE, 1)]), -1)])
            far = strip.with_side(name, Side.covering(Interval(Fraction(0), inf), is_open=True))
            for distance in _stationary(far, substitute(body, name, shares, {}), name):
                yield substitute(shares, name, distance, {})
    if not infimum.variables and span.low < span.high:
        alone = Goal(Inequality(body, guards=infimum.args[3:]), replace(strip, box={name: strip.box[name]}))
        best = goal.region.enclose(descend(alone, starting_point(alone), _CLOSE)[name])
        near = best + Interval(-_REACH, _REACH)
        yield from remarkable(strip.with_side(name, Side.covering(near)), name)


def _reciprocal(name: str) -> Expr:
    return node("product", (variable(name),), (Fraction(-1),))


def _stationary(strip: Domain, body: Expr, name: str) -> Iterator[Expr]:
    """The zero of a slope a·t + b or a·exp(t) + b: that of the body, or of its exponent."""
    slope = strip.derivative(body.args[0] if body.op == "exp" else body, name)
    bend = strip.derivative(slope, name)
    first, steepness = (substitute(part, name, ZERO, {}) for part in (slope, bend))
    if steepness is not ZERO:
        step = -multiply([(first, 1), (steepness, -1)])
        yield function("log", (add([(ONE, 1), (step, 1)]),), {}) if name in bend.variables else step
