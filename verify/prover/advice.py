"""What to tell a user when the search gives up on a box: where, in the user's variables, and what would help."""

from contextlib import suppress
from dataclasses import replace

from verify.kernel.enclosure.box import Effort, Side
from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal
from verify.kernel.formula.statement import Statement
from verify.kernel.formula.wording import place
from verify.prover.points import at, centre, efforts_for, is_beyond_cuts, plainest, sample, singular_curve


def unsettled(statement: Statement, goal: Goal, subject: str = "The formula") -> str:
    """The goal's box has all of the statement's variables."""
    try:
        goal.with_effort(efforts_for(goal.claim)[1]).defined_values()
    except Undefined as error:
        return _undefined(statement, goal, subject, str(error))
    if not (where := place(statement, goal.region)):
        return "The sign of the slack could not be settled. The two sides may be equal: give the bound some slack."
    return f"The sign of the slack could not be settled at {where}. {_touching(statement, goal)}"


def out_of_time(statement: Statement, goal: Goal, touching: bool) -> str:
    where = place(statement, goal.region)
    advice = "Allow more time, or give the bound some slack."
    if touching:
        advice = _touching(statement, goal) if where else "The two sides may be equal: give the bound some slack."
    elif is_beyond_cuts(goal):
        advice = "No rule was found that reaches infinity. Bound the range, or give the bound some slack."
    return f"The time ran out{' on ' * bool(where)}{where}. {advice}"


def _touching(statement: Statement, goal: Goal) -> str:
    if _is_far(goal):
        return "The two sides may meet at infinity. Bound the range, or give the bound some slack."
    if _ends_reached(statement, goal, is_open=True):
        return "The two sides may meet at the open end. Keep the range away from it, or give the bound some slack."
    if (values := sample(goal, centre(goal.region))[0]) and not values.bounded:
        return "The values there are too large to compute. Narrow the range, or compare the sides' logarithms."
    if len(goal.claim.expr.variables) > 1:
        return "The two sides may touch there. Give the bound some slack, or add a hint."
    return "The two sides may touch there. Give the bound some slack, or end the range at that point, written exactly."


def _is_far(goal: Goal) -> bool:
    return any(not side.closure.bounded or abs(side.closure).low > 10**20 for side in goal.region.box.values())


def _ends_reached(statement: Statement, goal: Goal, *, is_open: bool) -> list[str]:
    """The variables for which the box reaches an open, or else a closed, end of the statement's range."""
    return [
        name
        for name, whole in statement.region.box.items()
        for upper in (False, True)
        if whole[upper] and goal.region.box[name][upper] is whole[upper] and whole.open_ends[upper] == is_open
    ]


def _undefined(statement: Statement, goal: Goal, subject: str, cause: str) -> str:
    lead, region = f"{subject} could not be shown to be defined", goal.region
    used = {name for expr in (goal.claim.expr, *goal.claim.guards) for name in expr.variables}
    if not (where := place(statement, region)):
        return f"{lead}: {cause}."
    if curve := singular_curve(goal):
        name, end = curve
        side, how = statement.region.box[name], f"Narrow the range of {name}"
        if end in side[:2]:
            where = f"the {'upper' if end is side.high else 'lower'} end of the range of {name}"
            how = "Leave that end out, with a round bracket"
        return f"{lead} along a whole curve, at {where}: {cause}. Only single values of a variable are excused. {how}."
    point = {name: plainest(side) for name, side in region.box.items()}
    if sample(goal, centre(region))[0] is None and used:
        advice = "Narrow the range to where it is defined."
    elif len(used) > 1:
        advice = "Only single values of a variable are excused. Narrow the ranges to leave that place out."
    elif not used or sample(goal, point)[0] is None:
        with suppress(Undefined):
            exact: dict[str, Side] = at(region, {name: point[name] for name in used}, Effort()).box
            where = place(statement, replace(region, box=region.box | exact))
        at_end = [name for name in _ends_reached(statement, goal, is_open=False) if name in used or not used]
        if any(region.box[name].whole for name in used):
            return f"{lead} at {where}: {cause}. Leave that value out of the range."
        advice = (
            f"If that is a pole, leave it out: give {at_end[0]} an open end, with a round bracket."
            if at_end
            else "If that is a pole, take each side of it as a range of its own, with an open end."
        )
    elif _is_far(goal):
        advice = "Bound the range."
    elif _ends_reached(statement, goal, is_open=True):
        advice = "Keep the range away from its open end."
    else:
        advice = "Narrow the range to leave that place out."
    return f"{lead} at {where}: {cause}. {advice}"
