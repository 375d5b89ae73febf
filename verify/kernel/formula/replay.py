"""Replay of a statement about formulas: a tree of rules for each of its goals."""

from collections.abc import Sequence
from dataclasses import replace

from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import End, Interval
from verify.kernel.conclusion import Conclusion, Step
from verify.kernel.enclosure.box import Work
from verify.kernel.errors import InputError, Undefined
from verify.kernel.fields import Field
from verify.kernel.formula import boxes
from verify.kernel.formula.goal import Goal
from verify.kernel.formula.rules import ARGUMENTS, apply
from verify.kernel.formula.statement import Statement
from verify.kernel.formula.wording import UNATTAINED, place, wording
from verify.kernel.language.algebra import number, variable

MAX_PROOF_DEPTH = 250
_CUTS = ("split", "end", "effort")  # their premises are the same claim, on parts of the box
LIMIT_NOTE = (
    "The formula may be undefined, as 0/0 is, at isolated values of a variable. There the statement is about the values"
    " nearby, which are bounded, and so about any limit."
)
CURVE_NOTE = (
    "The formula may be undefined along a whole curve, where a range has a moving end or a cut. There the statement is"
    " about the values nearby, which are bounded, and so about any limit."
)
VACUOUS_NOTE = "No point of the ranges meets the assumptions, so the statement holds vacuously."
UNSATISFIED_NOTE = (
    "The assumptions were not shown to be satisfiable: if no point of the ranges meets them, the statement holds"
    " vacuously."
)
EMPTY_NOTE = "The ranges were not shown to hold a point: if they are empty, the statement holds vacuously."
UNDEFINED_NOTE = "The assumptions were not shown to be defined on all of the ranges."


def replay(source: Field, proof: Field, arithmetic: Arithmetic, version: int = 2) -> Conclusion:
    statement = Statement(source, arithmetic.library, Work(), version)
    shown, walk = statement.shown(), _Walk(statement, version)
    if "witness" in proof or not statement.quantity:
        source.require("enclosure" not in source and "location" not in source, "this proof encloses nothing")
    if "witness" in proof:
        proof.only("witness", "part", "fails")
        walk.prove(proof["fails"], statement.refuting(proof["witness"], proof["part"].integer(0, len(shown) - 1)))
        witness = {name: value.text() for name, value in proof["witness"].entries().items()}
        return Conclusion("refuted", wording(statement, attained=False), witness=witness)

    proof.only("show", "defined", "point", "admissible", "attained", "bounded")
    steps = walk.prove(proof["show"], [statement.goal(claim) for claim in shown]) if shown else ()
    defined = _assumptions_defined(statement, proof, walk)
    enclosure, may_be_excused = _enclosure(statement, proof, walk) if statement.quantity else (None, False)
    if "admissible" in proof:
        walk.prove(proof["admissible"], statement.admitting(proof["point"]))
    if any(map(_is_vacuous, steps)):
        walk.notes[VACUOUS_NOTE] = None
    elif not (statement.quantity or "admissible" in proof or statement.plainly_inhabited):
        walk.notes[UNSATISFIED_NOTE if "assume" in source and source["assume"].items() else EMPTY_NOTE] = None
    may_jump = "antiderivative" in walk.rules  # it gives a value to an integral that need not be dominated
    attained = bool(enclosure) and defined and not (may_jump or may_be_excused) and statement.attains()
    if (loose := UNATTAINED.get(statement.quantity)) and not attained:
        walk.notes[f"The {statement.quantity} was not shown to be attained, so read it as the {loose}."] = None
    return Conclusion("proved", wording(statement, attained=attained), enclosure, notes=tuple(walk.notes), steps=steps)


def _assumptions_defined(statement: Statement, proof: Field, walk: "_Walk") -> bool:
    """Version 1 had no proof of this, so there it is only tried, and the reader is told if that fails."""
    goals = statement.defining()
    if "defined" in proof or (goals and walk.version > 1):
        walk.prove(proof["defined"], goals)
        return True
    try:
        for goal in goals:
            goal.defined_values()
    except Undefined:
        walk.notes[UNDEFINED_NOTE] = None
        return False
    return True


def _enclosure(statement: Statement, proof: Field, walk: "_Walk") -> tuple[Interval, bool]:
    """A least value lies between a bound that holds everywhere and the value at one admissible point.

    Also says whether it may be only a limit at an excused point. Outside the location it cannot be.
    """
    source = statement.source
    low, high = (end.number() for end in source["enclosure"].items(2))
    source["enclosure"].require(low <= high, "the lower end must come first")
    floor, ceiling = map(number, (-high, -low) if statement.quantity == "maximum" else (low, high))
    walk.prove(proof["attained"], statement.attaining(proof["point"], ceiling))
    location = source["location"] if "location" in source else Field({})
    *_, located = walk.prove(proof["bounded"], statement.bounding(floor, ceiling, location))
    return Interval(low, high), _excuses_within(located, high - low)


def _excuses_within(step: Step, width: End) -> bool:
    """Whether a point may be excused on a box where the slack is not known to be above the enclosure's width."""
    if step.rule == "limit":
        return _least_slack(step.premises[0]) <= width
    return step.rule in _CUTS and any(_excuses_within(premise, width) for premise in step.premises)


def _least_slack(step: Step) -> End:
    """As the leaves show it. After any other rule than a cut, only 0 is known."""
    return min(map(_least_slack, step.premises)) if step.rule in _CUTS else step.least


def _is_vacuous(step: Step) -> bool:
    """Whether every part of the box is excluded by an assumption."""
    return step.rule == "excluded" or (step.rule in _CUTS and all(map(_is_vacuous, step.premises)))


class _Walk:
    """Checks proof trees, and collects what a reader must be told of them."""

    def __init__(self, statement: Statement, version: int) -> None:
        self.statement, self.version = statement, version
        self.notes: dict[str, None] = {}
        self.rules: set[str] = set()

    def prove(self, trees: Field, goals: Sequence[Goal]) -> tuple[Step, ...]:
        return tuple(self._check(goal, tree, 0) for goal, tree in zip(goals, trees.items(len(goals)), strict=True))

    def _check(self, goal: Goal, step: Field, depth: int) -> Step:
        if depth > MAX_PROOF_DEPTH:
            raise InputError(f"a proof is nested deeper than the limit of {MAX_PROOF_DEPTH}")
        try:
            if step.value == "bound":
                if not goal.settles(values := goal.bound()):
                    raise Undefined(f"the bound does not hold: the slack is only known to lie in {values}")
                return Step("bound", least=values.low)
            step.require(bool(step.items()) and step.items()[0].text() in ARGUMENTS, "unknown rule")
            rule, rest = step.items()[0].text(), step.items()[1:]
            arguments, trees = rest[: ARGUMENTS[rule]], rest[ARGUMENTS[rule] :]
            step.require(len(arguments) == ARGUMENTS[rule], "an argument of this rule is missing")
            premises = apply(
                self._disclosed(goal) if rule == "limit" else goal, rule, arguments, self.statement.constants
            )
        except Undefined as error:
            where = place(self.statement, goal.region)
            step.reject(f"{error} (on {where})" if where else str(error))
        step.require(len(trees) == len(premises), f"a box is missing or extra: expected {len(premises)} proofs here")
        self.rules.add(rule)
        return Step(rule, tuple([self._check(*pair, depth + 1) for pair in zip(premises, trees, strict=True)]))

    def _disclosed(self, goal: Goal) -> Goal:
        """Note the use of a limit. Version 1 excused any end of the box, which may be a curve in the user's terms."""
        if self.version == 1 and goal.excusable is not None:
            anywhere = replace(goal, excusable={name: variable(name) for name in goal.region.box})
            try:
                if (isolated := boxes.excused(goal)).box != boxes.excused(anywhere).box:
                    isolated.require_defined(goal.claim.guards)
            except Undefined:
                self.notes[CURVE_NOTE] = None
                return anywhere
        self.notes[LIMIT_NOTE] = None
        return goal
