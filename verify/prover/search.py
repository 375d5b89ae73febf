"""From a problem to a certificate: a proof, an enclosure or a counterexample."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import ceil, inf

from verify.kernel.arithmetic.numbers import write_number
from verify.kernel.certificate import Certificate, envelope
from verify.kernel.errors import Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.formula.statement import Statement
from verify.kernel.language.algebra import number
from verify.kernel.language.binding import substitute
from verify.prover import tactics
from verify.prover.branching import BranchAndBound, Budget, OutOfTime
from verify.prover.descent import descend, starting_point
from verify.prover.points import Point, has_integral, sample
from verify.prover.problem import Problem, Stuck
from verify.prover.tactics import Tree
from verify.prover.writing import text_of

_BOXES_BEFORE_REWRITING = 120
_MAX_BOXES = 200_000
_MAX_RESTARTS = 40
Landmarks = Mapping[str, Sequence[Fraction]]


class _Refuted(Exception):
    def __init__(self, proof: dict[str, object]) -> None:
        self.proof = proof


class _Lower(Exception):
    def __init__(self, point: Point) -> None:
        self.point = point


def read_problem(problem: Problem) -> Statement:
    """Parse all of a problem's formulas. Raises `InputError`, with the column, if one cannot be read."""
    source = {key: value for key, value in problem.statement().items() if value is not None}
    statement = Statement(Field(source), "arb", Budget(problem.seconds))
    statement.shown()
    if statement.quantity:
        statement.objective()
    width = Field(problem.width, "width")
    width.require(width.number() >= Fraction(1, 10**100), "must be at least 1e-100")
    return statement


def find_certificate(problem: Problem) -> Certificate:
    """Search for a certificate, which the kernel has yet to replay. Raises `Stuck` if none is found."""
    try:
        statement = read_problem(problem)
        source = {key: field.value for key, field in statement.source.entries().items()}
        try:
            proof: dict[str, object] = {"show": _show(problem, statement)} if problem.show else {}
        except _Refuted as refutation:
            return envelope("formula", source, refutation.proof)
        if statement.quantity:
            figures, steps = _enclose(problem, statement)
            source, proof = source | figures, proof | steps
        return envelope("formula", source, proof)
    except OutOfTime:
        raise Stuck("The time ran out. Allow more time, or ask for less accuracy.") from None
    except RecursionError:
        raise Stuck("The formula's derivatives are nested too deeply. Split the claim into simpler ones.") from None


def sides_at_witness(problem: Problem, certificate: Certificate) -> str:
    """The values of the two sides where a refuted comparison fails."""
    statement, proof = read_problem(replace(problem, seconds=inf)), certificate["proof"]
    failing = statement.refuting(Field(proof["witness"]), proof["part"])[-1]
    if tactics.by_identity(failing):
        return "There the two sides are equal."
    texts = []
    for side in failing.claim.sides:
        values = None
        with suppress(OutOfTime):
            values, _ = sample(replace(failing, claim=Inequality(side)), {}, Fraction(1, 10**8))
        low, high = values.decimals(12) if values else ("-inf", "inf")
        texts.append(low if low == high else f"in [{low}, {high}]")
    return "There the left side is {}, and the right side is {}.".format(*texts)


def _show(problem: Problem, statement: Statement) -> list[Tree]:
    def try_witness(witness: Mapping[str, str], part: int) -> None:
        with suppress(Undefined):
            if trees := _constant_proofs(statement.refuting(Field(dict(witness), "witness"), part)):
                raise _Refuted({"witness": dict(witness), "part": part, "fails": trees})

    def try_point(part: int, point: Point) -> None:
        try_witness(_named(statement, point), part)

    goals, trees, stuck = [statement.goal(claim) for claim in statement.shown()], [], []
    for part in range(len(goals) if problem.witness else 0):
        try_witness(problem.witness, part)
    for part, goal in enumerate(goals):
        try:
            hinted = _by_hints(problem, statement, goal)
            trees.append(hinted or _prove(statement, goal, partial(try_point, part)))
        except Stuck as error:  # a later comparison of the chain may still be refuted
            stuck.append(error)
    if stuck:
        raise stuck[0]
    return trees


def _named(statement: Statement, point: Point) -> dict[str, str]:
    """A point of the box in the user's variables, which differ from the box's where a range has moving ends."""
    texts = {}
    for variable, value in statement.scope.variables.items():
        for name, coordinate in point.items():
            value = substitute(value, name, coordinate, {})
        texts[variable] = text_of(value)
    return texts


def _constant_proofs(goals: list[Goal]) -> list[Tree] | None:
    trees = []
    for goal in goals:
        if not (tree := tactics.by_evaluation(goal)):
            return None
        trees.append(tree)
    return trees


def _prove(
    statement: Statement, goal: Goal, violated: Callable[[Point], None], landmarks: Landmarks | None = None
) -> Tree:
    """Branch and bound. If that drags on or sticks, other forms of the formula get a turn."""
    search, stuck = BranchAndBound(goal, violated, landmarks), None
    try:
        if tree := search.run(_BOXES_BEFORE_REWRITING):
            return tree
    except Stuck as error:
        stuck = error
    if (stuck or search.touching) and goal.region.box and not has_integral(goal.claim.expr):
        from verify.prover.forms import other_forms

        for form in other_forms(goal.claim.expr):
            with suppress(Undefined, Stuck, OutOfTime):
                (rewritten,) = goal.rewrite(Field(form), {}, statement.constants)
                if tree := BranchAndBound(rewritten, lambda point: None).run(_BOXES_BEFORE_REWRITING):
                    return ["rewrite", form, {}, tree]
    if not stuck and (tree := search.run(_MAX_BOXES)):
        return tree
    raise stuck or Stuck(f"{_MAX_BOXES:,} boxes did not settle it. Give the bound some slack, or use fewer variables.")


def _by_hints(problem: Problem, statement: Statement, goal: Goal) -> Tree | None:
    """Follow the problem's hints. If they lead nowhere, the plain search may still prove or refute the claim."""

    def prove(premise: Goal) -> Tree:
        return _prove(statement, premise, _give_up)

    def rewritten(premise: Goal) -> Tree:
        if problem.rewrite is None:
            return prove(premise)
        where = Field(dict(problem.where), "where").entries()
        (inner,) = premise.rewrite(Field(problem.rewrite, "rewrite"), where, statement.constants)
        return ["rewrite", problem.rewrite, dict(problem.where), prove(inner)]

    with suppress(Undefined, Stuck):
        if problem.multipliers:
            multipliers = Field(list(problem.multipliers), "multipliers").items(len(goal.assumptions))
            *signs, rest = goal.assume(multipliers, statement.constants)
            return ["assume", list(problem.multipliers), *map(prove, signs), rewritten(rest)]
        return rewritten(goal) if problem.rewrite else None
    return None


def _give_up(point: Point) -> None:
    raise Stuck("a step that the hints call for is false")


def _enclose(problem: Problem, statement: Statement) -> tuple[dict[str, object], dict[str, object]]:
    """Descend to a low point, and prove that nothing is lower by half the width; if something is, go on from there."""
    goal, width = statement.goal(statement.objective()), Fraction(problem.width)
    grid, point = _power_of_ten_below(width / 10), starting_point(goal)
    for _ in range(_MAX_RESTARTS):
        point = descend(goal, point, grid / 2) if point else point
        if any(abs(goal.region.enclose(x)).low > 10**30 for x in point.values()):
            break
        values, _effort = sample(goal, point, grid / 2 if point else grid * 3)
        if values is None or not values.bounded or values.high - values.low > grid * 3:
            raise Stuck(_no_value(goal, values is None))
        ceiling = ceil(values.high / grid + Fraction(1, 2)) * grid
        floor = ceiling - ceil(width / 2 / grid) * grid
        try:
            location, bounded = _bound_below(problem, statement, point, floor, ceiling)
        except _Lower as lower:
            point = lower.point
            continue
        named = _named(statement, point)
        if not (attained := _constant_proofs(statement.attaining(Field(named), number(ceiling)))):
            raise Stuck(
                "The best point found could not be shown to meet the ranges and assumptions. Loosen them a little."
            )
        ends = (-ceiling, -floor) if statement.quantity == "maximum" else (floor, ceiling)
        figures = {"enclosure": [write_number(end) for end in ends]} | ({"location": location} if location else {})
        return dict(figures), {"point": named, "attained": attained, "bounded": bounded}
    raise Stuck(f"The {statement.quantity} keeps moving, and may be infinite. Narrow the range.")


def _no_value(goal: Goal, undefined: bool) -> str:
    if not undefined:
        return "The value could not be computed to that width. Ask for a wider enclosure."
    try:
        goal.defined_values()
    except Undefined as error:
        return f"The formula could not be shown to be defined: {error}. Narrow the range."
    return "No point was found where the formula is defined. Narrow the range."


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
    return location, [_prove(statement, part, violated, cuts) for part in goals]


def _neighbours(goal: Goal, point: Point, name: str, rise: Fraction) -> list[Fraction | None]:
    """Round numbers on each side of a low point at which the slack has risen by so much; None past the range."""
    side, here = goal.region.box[name].closure, Fraction(goal.region.enclose(point[name]).low)
    ends: list[Fraction | None] = []
    for sign in (-1, 1):
        step = _power_of_ten_below(rise)
        while side.low < (end := (round(here / step) + 2 * sign) * step) < side.high and step < 10**20:
            values, _ = sample(goal, point | {name: number(end)}, rise / 4)
            if values and values.low > rise * len(point) ** 4:
                break
            step *= 10
        ends.append(end if side.low < end < side.high else None)
    return ends


def _power_of_ten_below(value: Fraction) -> Fraction:
    power = Fraction(10) ** (len(str(value.numerator)) - len(str(value.denominator)))
    return power if power <= value else power / 10
