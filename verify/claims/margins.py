"""The margin of a proof: a lower bound on its slack, from the bounds that the kernel found at the leaves."""

from dataclasses import replace
from fractions import Fraction
from math import inf

from verify.kernel.arithmetic.interval import End
from verify.kernel.certificate import Certificate
from verify.kernel.conclusion import Conclusion, Step
from verify.kernel.enclosure.box import Work
from verify.kernel.fields import Field

_RESCALING = ("times", "logs", "induction", "crossing", "squares", "scale")


def with_margin(conclusion: Conclusion, certificate: Certificate) -> Conclusion:
    """The conclusion of a certificate, with its margin in place of its steps."""
    slacks = list(map(_slack, conclusion.steps))
    if slacks and certificate["kind"] == "formula" and conclusion.enclosure:
        slacks = list(map(max, slacks, _slacks_of_enclosure(conclusion, certificate)))
    margin = min(slacks, default=inf)
    return replace(conclusion, margin=None if margin == inf else Fraction(margin), steps=())


def _slack(step: Step) -> End:
    """Most rules end with a premise whose slack is at most the goal's. After one that rescales, only 0 is known."""
    if step.rule in ("split", "cases", "end", "residues"):
        return min(map(_slack, step.premises))
    if step.rule == "concave":
        return min(map(_slack, step.premises[1:]))
    if step.rule == "excluded":
        return inf
    if step.rule in _RESCALING:
        return Fraction(0)
    return _slack(step.premises[-1]) if step.premises else step.least


def _slacks_of_enclosure(conclusion: Conclusion, certificate: Certificate) -> list[Fraction]:
    """Where `show` compares the enclosed quantity with a number, the enclosure gives the better margin."""
    from verify.kernel.formula.statement import Statement

    assert conclusion.enclosure
    statement = Statement(Field(certificate["statement"]), "arb", Work())
    floor, _ = (-conclusion.enclosure if statement.quantity == "maximum" else conclusion.enclosure).ends()
    offsets = (claim.expr - statement.objective().expr for claim in statement.shown())
    return [offset.weights[0] + floor if offset.op == "number" else Fraction(0) for offset in offsets]
