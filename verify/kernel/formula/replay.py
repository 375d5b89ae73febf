"""Replay of a statement about formulas: a tree of rules for each of its goals."""

from fractions import Fraction
from math import inf

from verify.kernel.arithmetic.elementary import MAX_BITS, Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.taylor import MAX_ORDER
from verify.kernel.conclusion import Conclusion
from verify.kernel.enclosure.box import Effort, Work
from verify.kernel.errors import InputError, Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.goal import Goal
from verify.kernel.formula.statement import Statement
from verify.kernel.language.algebra import number

MAX_PROOF_DEPTH = 250
MAX_CELLS = 4096
LIMIT_NOTE = (
    "The formula may be undefined, as 0/0 is, at isolated values of a variable. There the statement is about the values"
    " nearby, which are bounded, and so about any limit."
)
VACUOUS_NOTE = "No point of the ranges meets the assumptions, so the statement holds vacuously."
_ARGUMENTS = {
    "split": 2,
    "rising": 1,
    "falling": 1,
    "limit": 1,
    "times": 1,
    "logs": 0,
    "rewrite": 2,
    "assume": 1,
    "excluded": 1,
    "effort": 4,
}


def replay(source: Field, proof: Field, arithmetic: Arithmetic) -> Conclusion:
    statement = Statement(source, arithmetic.library, Work())
    shown, rules = statement.shown(), set[str]()

    def prove(key: str, goals: list[Goal]) -> list[Fraction | float]:
        trees = proof[key].items(len(goals))
        return [_walk(statement, goal, tree, rules) for goal, tree in zip(goals, trees, strict=True)]

    if "witness" in proof or not statement.quantity:
        source.require("enclosure" not in source and "location" not in source, "this proof encloses nothing")
    if "witness" in proof:
        proof.only("witness", "part", "fails")
        prove("fails", statement.refuting(proof["witness"], proof["part"].integer(0, len(shown) - 1)))
        witness = {name: value.text() for name, value in proof["witness"].entries().items()}
        return Conclusion("refuted", _wording(statement), witness=witness)

    proof.only("show", "point", "attained", "bounded")
    slacks = prove("show", [statement.goal(claim) for claim in shown]) if shown else []
    enclosure = None
    if statement.quantity:
        low, high = (end.number() for end in source["enclosure"].items(2))
        source["enclosure"].require(low <= high, "the lower end must come first")
        enclosure = Interval(low, high)
        floor, ceiling = map(number, (-enclosure if statement.quantity == "maximum" else enclosure).ends())
        prove("attained", statement.attaining(proof["point"], ceiling))
        prove("bounded", statement.bounding(floor, ceiling, source["location"] if "location" in source else Field({})))
        # Where `show` compares this very quantity with a number, the enclosure gives the better margin.
        offsets = [claim.expr - (statement.objective().expr - floor) for claim in shown]
        slacks = [max(s, o.weights[0]) if o.op == "number" else s for s, o in zip(slacks, offsets, strict=True)]
    margin = min(slacks, default=inf)
    notes = (LIMIT_NOTE,) * ("limit" in rules) + (VACUOUS_NOTE,) * (inf in slacks)
    return Conclusion(
        "proved", _wording(statement), enclosure, None if margin == inf else Fraction(margin), notes=notes
    )


def _walk(statement: Statement, goal: Goal, step: Field, rules: set[str], depth: int = 0) -> Fraction | float:
    """Check a proof tree, note the rules that it uses, and return a lower bound on the goal's slack."""
    if depth > MAX_PROOF_DEPTH:
        raise InputError(f"a proof is nested deeper than the limit of {MAX_PROOF_DEPTH}")
    try:
        if step.value == "bound":
            if not goal.settles(values := goal.bound()):
                raise Undefined(f"the bound does not hold: the slack is only known to lie in {values}")
            return values.low
        step.require(bool(step.items()) and step.items()[0].text() in _ARGUMENTS, "unknown rule")
        rule, *rest = step.items()
        arguments, trees = rest[: _ARGUMENTS[rule.text()]], rest[_ARGUMENTS[rule.text()] :]
        step.require(bool(trees), "a box is missing: this rule has no proof under it")
        premises = apply(statement, goal, rule.text(), arguments)
    except Undefined as error:
        step.reject(f"{error} (on {goal.region})" if goal.region.box else str(error))
    step.require(len(trees) == len(premises), f"a box is missing or extra: expected {len(premises)} proofs here")
    rules.add(rule.text())
    slacks = [_walk(statement, *pair, rules, depth + 1) for pair in zip(premises, trees, strict=True)]
    return {"split": min(slacks), "excluded": inf, "times": 0, "logs": 0}.get(rule.text(), slacks[-1])


def apply(statement: Statement, goal: Goal, rule: str, arguments: list[Field]) -> list[Goal]:
    """The premises of one step of a proof."""
    if rule == "logs":
        return goal.logs()
    first = arguments[0]
    if rule in ("split", "rising", "falling"):
        first.require(first.text() in goal.region.box, "not a variable of this box")
    match rule:
        case "split":
            return goal.split(first.text(), statement.constant(arguments[1]))
        case "rising" | "falling":
            return goal.monotone(first.text(), rule == "falling")
        case "limit":
            return goal.limit(first.number())
        case "times":
            return goal.times(first, statement.constants)
        case "rewrite":
            return goal.rewrite(first, arguments[1].entries(), statement.constants)
        case "assume":
            return goal.assume(first.items(len(goal.assumptions)), statement.constants)
        case "excluded":
            return goal.excluded(first.integer(0, len(goal.assumptions) - 1))
    limits = (0, MAX_ORDER), (64, MAX_BITS), (1, MAX_CELLS), (0, MAX_BITS)
    return [goal.with_effort(Effort(*(value.integer(*limit) for value, limit in zip(arguments, limits, strict=True))))]


def _wording(statement: Statement) -> str:
    source, loose = statement.source, {} if statement.compact else {"minimum": "infimum", "maximum": "supremum"}

    def listed(key: str, lead: str) -> str:
        return f"{lead} {', '.join(entry.text() for entry in source[key].items())}" if key in source else ""

    parts = [source["show"].text()] if "show" in source else []
    if "enclosure" in source:
        quantity, (low, high) = statement.quantity, (end.text() for end in source["enclosure"].items())
        parts.append(f"the {loose.get(quantity, quantity)} of {source[quantity].text()} lies in [{low}, {high}]")
    for name, ends in source["location"].entries().items() if "location" in source else ():
        first, last = (end.value for end in ends.items())
        parts.append(f"it is not attained outside {name} in [{first or '-inf'}, {last or 'inf'}]")
    context = listed("for", ", for") + listed("assume", ", with") + listed("define", ", where")
    return " ".join(("; ".join(parts) + context).split())
