"""Local search for a low point. It only proposes: branch and bound then shows that nothing is much lower."""

from fractions import Fraction
from itertools import islice, product
from math import ceil, floor, inf

from verify.kernel.arithmetic.interval import End, Interval
from verify.kernel.enclosure.box import Side
from verify.kernel.formula import boxes
from verify.kernel.formula.goal import Goal
from verify.kernel.language.algebra import Expr, number
from verify.prover.points import Point, admissible, middle, sample, simplest_between

_MAX_SAMPLES = 3000
_FARTHEST = 10**40


def _height(goal: Goal, point: Point, tolerance: Fraction) -> End:
    values, _ = sample(goal, point, tolerance)
    return values.high if values and admissible(goal, point) else inf


def starting_point(goal: Goal) -> Point:
    """The lowest point of a coarse grid."""
    if not goal.region.box:
        return {}
    axes = []
    for side in goal.region.box.values():
        halves = goal.region.with_side("", side)
        parts = boxes.split(Goal(goal.claim, halves), "", number(middle(side)))
        inner = [number(middle(part)) for part in (side, *(half.region.box[""] for half in parts))]
        axes.append(inner + [end for end, is_open in zip(side[:2], side.open_ends, strict=True) if end and not is_open])
    points = (dict(zip(goal.region.box, values, strict=True)) for values in islice(product(*axes), 150))
    return min(points, key=lambda point: _height(goal, point, Fraction(1, 1000)))


def descend(goal: Goal, start: Point, tolerance: Fraction) -> Point:
    """Pattern search (Hooke and Jeeves), until no neighbour differs by more than the tolerance."""
    box, best, samples = goal.region.box, start, 0
    steps = {name: _first_step(side) for name, side in box.items()}
    accuracy = max(tolerance, Fraction(1, 10**4))  # integrals are costly, so it tightens as the search closes in
    lowest = _height(goal, best, accuracy / 4)

    def position(point: Point, name: str) -> Fraction:
        return Fraction(goal.region.enclose(point[name]).low)

    def moved(point: Point, shifts: dict[str, Fraction]) -> Point:
        return point | {
            name: _clamped(box[name], position(point, name), shift) or point[name] for name, shift in shifts.items()
        }

    while samples < _MAX_SAMPLES:
        before = best
        spread: End = Fraction(0)
        for name in box:
            for trial in (moved(best, {name: sign * steps[name]}) for sign in (1, -1)):
                samples += 1
                if trial != best and (height := _height(goal, trial, accuracy / 4)) < lowest:
                    spread = max(spread, min(lowest - height, Fraction(1)) if lowest < inf else Fraction(1))
                    best, lowest, steps[name] = trial, height, min(steps[name] * 2, Fraction(_FARTHEST))
                    break
                if trial != best:
                    spread = max(spread, Fraction(height - lowest) if height < inf else steps[name])
            else:
                steps[name] /= 4
        if len(box) > 1 and best != before:
            leap = moved(best, {name: position(best, name) - position(before, name) for name in box})
            if (height := _height(goal, leap, accuracy / 4)) < lowest:
                best, lowest = leap, height
        if spread <= accuracy:
            if accuracy == tolerance:
                break
            accuracy = max(tolerance, accuracy / 1000)
            lowest = _height(goal, best, accuracy / 4)
    return best


def _first_step(side: Side) -> Fraction:
    return (
        simplest_between(0, Fraction(side.closure.high - side.closure.low) / 6) if side.closure.bounded else Fraction(1)
    )


def _clamped(side: Side, position: Fraction, shift: Fraction) -> Expr | None:
    """A short number about one shift away; the end of the range if that is past it, or None if that end is open."""
    target, upper = position + shift, shift > 0
    if not shift or abs(target) > _FARTHEST:
        return None
    if side.whole:
        whole = Fraction(ceil(target) if upper else floor(target))
        return number(Fraction(min(max(whole, side.closure.low), side.closure.high))) if abs(shift) >= 0.25 else None
    if not side.closure.low < target - abs(shift) / 8 < target + abs(shift) / 8 < side.closure.high:
        return None if side.open_ends[upper] else side.high if upper else side.low
    return number(middle(Side.covering(Interval(target - abs(shift) / 8, target + abs(shift) / 8))))
