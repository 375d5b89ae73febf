"""Where a floor, a branch or a strict assumption changes over. No cut settles a box that ends there."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor

from verify.kernel.enclosure.identities import simplified
from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal
from verify.kernel.language.algebra import ZERO, Expr, is_zero, multiply, number
from verify.kernel.language.binding import substitute
from verify.kernel.language.shape import parts


@lru_cache(maxsize=256)
def _switches(expr: Expr) -> tuple[Expr, ...]:
    return tuple(part for part in parts(expr) if part.op in ("floor", "piecewise") and part.variables)


def _gaps(goal: Goal, name: str) -> Iterator[Expr]:
    """Formulas in this variable alone, at whose zeros something may jump."""
    yield from (part.expr for part in goal.assumptions if part.strict and part.expr.variables == {name})
    for switch in {switch: None for expr in (goal.claim.expr, *goal.claim.guards) for switch in _switches(expr)}:
        if (argument := switch.args[0]).variables != {name}:
            continue
        if switch.op == "piecewise":
            with suppress(Undefined):
                yield simplified(goal.region, argument)
            continue
        with suppress(Undefined):
            low, high = goal.region.enclose(argument).ends()
            levels = floor((low + high) / 2 + Fraction(1, 2)), ceil(low), floor(high), round(low), round(high)
            yield from (argument - number(level) for level in dict.fromkeys(levels))


def points(goal: Goal, name: str) -> Iterator[Expr]:
    """The zeros of those gaps that are linear."""
    for gap in _gaps(goal, name):
        with suppress(Undefined):
            if not (slope := goal.region.derivative(gap, name)).variables and slope is not ZERO:
                yield -multiply([(substitute(gap, name, ZERO, {}), 1), (slope, -1)])


def at_an_end(goal: Goal) -> tuple[str, bool] | None:
    """A variable and a closed end of its range at which a gap is 0."""
    for name, side in goal.region.box.items():
        for gap in () if side.whole else _gaps(goal, name):
            for upper, end in ((False, side.low), (True, side.high)):
                with suppress(Undefined):
                    if end and not side.open_ends[upper] and is_zero(substitute(gap, name, end, {})):
                        return name, upper
    return None


def are_decided(goal: Goal) -> bool:
    """Whether simplifying would take a branch, or give a floor its value."""
    with suppress(Undefined):
        if switches := _switches(goal.claim.expr):
            goal.require_defined()
            return not set(switches) <= set(_switches(simplified(goal.region, goal.claim.expr)))
    return False
