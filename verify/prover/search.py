"""From a problem to a certificate: a proof, an enclosure or a counterexample."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain, islice, product

from verify.deadline import OutOfTime, seconds_left, time_limit
from verify.kernel.certificate import Certificate, envelope
from verify.kernel.errors import InputError, Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.formula.rules import apply
from verify.kernel.formula.statement import Statement
from verify.kernel.language.algebra import ONE, number
from verify.prover import tactics
from verify.prover.algebra.contacts import plain_numbers
from verify.prover.algebra.elimination import Elimination
from verify.prover.branching import BranchAndBound
from verify.prover.budget import Budget, Exhausted
from verify.prover.extrema import enclose
from verify.prover.points import Point, admissible, middle, named, plainest, sample
from verify.prover.problem import Problem, Stuck, Unreadable
from verify.prover.solver import prove
from verify.prover.tactics import Tree

_CORNERS_TRIED = 100
_PLAIN_POINTS = 300
_BOXES_FOR_A_POINT = 400
_STEPS_FOR_A_POINT = 40_000
_SECONDS_FOR_THE_SIDES = 1


class _Found(Exception):
    """Carries a proof out of the search that met it."""

    def __init__(self, proof: dict[str, object]) -> None:
        self.proof = proof


def read_problem(problem: Problem, library: str = "arb") -> Statement:
    """Parse all of a problem's formulas. Raises `InputError`, with the column, if one cannot be read."""
    return _read(problem, library)[0]


def _read(problem: Problem, library: str) -> tuple[Statement, list[Inequality]]:
    source = {key: value for key, value in problem.statement().items() if value is not None}
    try:
        statement = Statement(Field(source), library, Budget())
        shown = statement.shown()
        if statement.quantity:
            statement.objective()
    except InputError as error:
        raise Unreadable(str(error)) from None
    width = Field(problem.width, "width")
    width.require(width.number() >= Fraction(1, 10**100), "must be at least 1e-100")
    return statement, shown


def find_certificate(problem: Problem, library: str = "arb") -> Certificate:
    """Search for a certificate, which the kernel has yet to replay. Raises `Stuck` if none is found."""
    try:
        with time_limit(problem.seconds):
            return _certificate(problem, *_read(problem, library))
    except OutOfTime:
        raise Stuck(
            "The time ran out. Allow more time" + ", or ask for a wider enclosure" * (not problem.show) + "."
        ) from None
    except RecursionError:
        raise Stuck("The formula's derivatives are nested too deeply. Split the claim into simpler ones.") from None


def _certificate(problem: Problem, statement: Statement, shown: list[Inequality]) -> Certificate:
    source = {key: field.value for key, field in statement.source.entries().items()}
    proof: dict[str, object] = {}
    try:
        if shown:
            proof["show"] = _show(problem, statement, shown)
    except _Found as refutation:
        return envelope("formula", source, refutation.proof)
    if goals := statement.defining():
        proof["defined"] = [prove(statement, goal, lambda point: None, subject="An assumption") for goal in goals]
    if statement.quantity:
        figures, steps = enclose(problem, statement)
        source, proof = source | figures, proof | steps
    elif not statement.plainly_inhabited:
        proof |= _admissible_point(statement)
    return envelope("formula", source, proof)


def _admissible_point(statement: Statement) -> dict[str, object]:
    """A point that meets the assumptions is a counterexample to a claim that is false everywhere."""
    solved = Elimination(statement.goal(Inequality(-ONE)))
    goal, box, budget = solved.goal, solved.goal.region.box, statement.region.work
    assert isinstance(budget, Budget)

    def try_point(point: Point) -> None:
        with suppress(Undefined):
            texts = named(statement, solved.point(point))
            if (trees := tactics.by_evaluations(statement.admitting(Field(texts)))) is not None:
                raise _Found({"point": texts, "admissible": trees})

    axes = [dict.fromkeys([number(middle(side)), plainest(side), *filter(None, side[:2])]) for side in box.values()]
    plain = [map(number, plain_numbers(side)[: max(int(_PLAIN_POINTS ** (1 / len(box))), 1)]) for side in box.values()]
    try:
        with suppress(Exhausted), budget.share(_STEPS_FOR_A_POINT):
            for values in chain(islice(product(*axes), _CORNERS_TRIED), product(*plain)):
                if admissible(goal, point := dict(zip(box, values, strict=True))):
                    try_point(point)
            BranchAndBound(goal, try_point).run(_BOXES_FOR_A_POINT)
    except _Found as found:
        return found.proof
    return {}


def sides_at_witness(problem: Problem, certificate: Certificate) -> tuple[str, ...]:
    """A note with the values of the two sides where a refuted comparison fails, if they are quickly found."""
    proof = certificate["proof"]
    lead = "There the" if proof["witness"] else "The"
    with suppress(OutOfTime), time_limit(_SECONDS_FOR_THE_SIDES):
        failing = read_problem(problem).refuting(Field(proof["witness"]), proof["part"])[-1]
        if tactics.by_identity(failing):
            return (f"{lead} two sides are equal.",)
        sides = [replace(failing, claim=Inequality(side)) for side in failing.claim.sides]
        for digits in (12, 24, 48, 96):
            values = [sample(side, {}, Fraction(1, 10 ** (digits - 4)))[0] for side in sides]
            left, right = (each.decimals(digits) if each else ("-inf", "inf") for each in values)
            if not set(left) & set(right):
                break
        texts = [low if low == high else f"in [{low}, {high}]" for low, high in (left, right)]
        return (f"{lead} left side is {texts[0]}, and the right side is {texts[1]}.",)
    return ()


def _show(problem: Problem, statement: Statement, shown: list[Inequality]) -> list[Tree]:
    def try_witness(witness: Mapping[str, str], part: int) -> None:
        with suppress(Undefined):
            if trees := tactics.by_evaluations(statement.refuting(Field(dict(witness), "witness"), part)):
                raise _Found({"witness": dict(witness), "part": part, "fails": trees})

    def try_point(part: int, point: Point) -> None:
        try_witness(named(statement, point), part)

    goals, trees, stuck = [statement.goal(claim) for claim in shown], [], []
    for part in range(len(goals) if problem.witness else 0):
        try_witness(problem.witness, part)
    for part, goal in enumerate(goals):
        try:
            hinted = _by_hints(problem, statement, goal)
            trees.append(hinted or prove(statement, goal, partial(try_point, part)))
        except Stuck as error:  # a later comparison of the chain may still be refuted
            stuck.append(error)
            if not seconds_left():
                break
    if stuck:
        raise stuck[0]
    return trees


def _by_hints(problem: Problem, statement: Statement, goal: Goal) -> Tree | None:
    """Follow the problem's hints. If they lead nowhere, the plain search may still prove or refute the claim."""
    steps: list[list[object]] = [["assume", list(problem.multipliers)]] if problem.multipliers else []
    steps += [["rewrite", problem.rewrite, dict(problem.where)]] if problem.rewrite is not None else []

    def follow(goal: Goal, steps: list[list[object]]) -> Tree:
        if not steps:
            return prove(statement, goal, _give_up)
        rule, *arguments = steps[0]
        places = ("multipliers",) if rule == "assume" else ("rewrite", "where")
        *signs, rest = apply(goal, str(rule), list(map(Field, arguments, places)), statement.constants)
        return [*steps[0], *(follow(sign, []) for sign in signs), follow(rest, steps[1:])]

    try:
        return follow(goal, steps) if steps else None
    except (Undefined, Stuck):
        if not seconds_left():
            raise
    return None


def _give_up(point: Point) -> None:
    raise Stuck("a step that the hints call for is false")
