"""Enclosures of a minimum, a maximum or a value: a low point, and a proof that nothing is much lower."""

from contextlib import suppress
from fractions import Fraction
from math import ceil

from verify.kernel.arithmetic.numbers import write_number
from verify.kernel.errors import Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.formula.statement import Statement
from verify.kernel.language.algebra import ZERO, number
from verify.prover.descent import descend, starting_point
from verify.prover.points import Point, named, sample
from verify.prover.problem import Problem, Stuck
from verify.prover.solver import prove
from verify.prover.tactics import Tree, by_evaluations

_MAX_RESTARTS = 40


class _Lower(Exception):
    def __init__(self, point: Point) -> None:
        self.point = point


def enclose(problem: Problem, statement: Statement) -> tuple[dict[str, object], dict[str, object]]:
    """Descend to a low point, and prove that nothing is lower by half the width; if something is, go on from there."""
    goal, width = statement.goal(statement.objective()), Fraction(problem.width)
    if moving := [name for name in statement.moving_ends if problem.locate]:
        raise Stuck(f"Only fixed ranges can be located. Give {moving[0]} fixed ends, and assume its moving ones.")
    _require_no_pole(statement, goal)
    grid, point = _power_of_ten_below(width / 10), starting_point(goal)
    for _ in range(_MAX_RESTARTS):
        point = descend(goal, point, grid / 2) if point else point
        if any(abs(goal.region.enclose(x)).low > 10**30 for x in point.values()):
            break
        values, _effort = sample(goal, point, grid / 2 if point else grid * 3)
        if values and values.high < -(10**30) and point:
            break
        if values is None or not values.bounded or values.high - values.low > grid * 3:
            raise Stuck(_no_value(goal, values is None))
        ceiling = ceil(values.high / grid + Fraction(1, 2)) * grid
        floor = ceiling - ceil(width / 2 / grid) * grid
        try:
            location, bounded = _bound_below(problem, statement, point, floor, ceiling)
        except _Lower as lower:
            point = lower.point
            continue
        coordinates = named(statement, point)
        if not (attained := by_evaluations(statement.attaining(Field(coordinates), number(ceiling)))):
            raise Stuck(
                "The best point found could not be shown to meet the ranges and assumptions. Loosen them a little."
            )
        ends = (-ceiling, -floor) if statement.quantity == "maximum" else (floor, ceiling)
        figures = {"enclosure": [write_number(end) for end in ends]} | ({"location": location} if location else {})
        return dict(figures), {"point": coordinates, "attained": attained, "bounded": bounded}
    raise Stuck(f"The {statement.quantity} keeps moving, and may be infinite. Narrow the range.")


def _require_no_pole(statement: Statement, goal: Goal) -> None:
    """Raises `Stuck` with the place of a pole, down which the descent would go for ever."""
    with suppress(Undefined):
        goal.region.require_defined(goal.claim.guards if goal.region.box else ())
        return
    prove(statement, statement.goal(Inequality(ZERO, False, goal.claim.guards, (goal.claim.expr,))), lambda point: None)


def _no_value(goal: Goal, undefined: bool) -> str:
    if not undefined:
        return "The value could not be computed to that width. Ask for a wider enclosure."
    try:
        goal.defined_values()
    except Undefined as error:
        return f"The formula could not be shown to be defined: {error}." + " Narrow the range." * bool(goal.region.box)
    if goal.assumptions:
        return "No point was found that meets the assumptions. Check that they can hold together."
    return "The formula could not be computed at any point that was tried. Narrow the range."


def _bound_below(
    problem: Problem, statement: Statement, point: Point, floor: Fraction, ceiling: Fraction
) -> tuple[dict[str, list[str | None]], list[Tree]]:
    objective = statement.objective()
    goal = statement.goal(Inequality(objective.expr - number(floor), False, objective.guards))

    def violated(other: Point) -> None:
        if (values := sample(goal, other)[0]) and values.high < (ceiling - floor) / 2:
            raise _Lower(other)
        if problem.locate:
            raise Stuck(
                f"The {statement.quantity} is attained, or nearly so, at several points. Do not ask to locate it."
            )

    landmarks = {name: _neighbours(goal, point, name, 4 * (ceiling - floor)) for name in point}
    location = {name: [None if end is None else write_number(end) for end in ends] for name, ends in landmarks.items()}
    location = location if problem.locate else {}
    goals = statement.bounding(number(floor), number(ceiling), Field(location, "location"))
    cuts = {name: [end for end in ends if end is not None] for name, ends in landmarks.items()}
    return location, [prove(statement, part, violated, cuts) for part in goals]


def _neighbours(goal: Goal, point: Point, name: str, rise: Fraction) -> list[Fraction | None]:
    """Round numbers on each side of a low point past which the slack has risen by so much; None past the range."""
    side, here = goal.region.box[name].closure, Fraction(goal.region.enclose(point[name]).low)
    whole, ends = goal.region.box[name].whole, list[Fraction | None]()
    for sign in (-1, 1):
        step = Fraction(1) if whole else _power_of_ten_below(rise)
        while side.low < (end := (round(here / step) + (2 - whole) * sign) * step) < side.high and step < 10**20:
            values, _ = sample(goal, point | {name: number(end)}, rise / 4)
            if values and values.low > rise * len(point) ** 4:
                break
            step *= 10
        ends.append(end - whole * sign if side.low < end < side.high else None)
    return ends


def _power_of_ten_below(value: Fraction) -> Fraction:
    power = Fraction(10) ** (len(str(value.numerator)) - len(str(value.denominator)))
    return power if power <= value else power / 10
