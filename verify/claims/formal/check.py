"""The check of a claim that Coq proves."""

from dataclasses import dataclass, replace

from verify.claims.formal.axioms import kinds
from verify.claims.formal.development import Development
from verify.claims.model import Audit, Check, Context, Finding, Verdict

METHOD = "A proof in Coq, for all instances"


@dataclass(frozen=True)
class Formal:
    """Theorems of a development, and an independent check of the same claim.

    A cross-check that fails leaves the claim undecided, whatever Coq says: the model may not be the algorithm.
    Without Coq, the cross-check is all there is, and the claim is at best tested. It may be only an argument in prose.
    """

    development: Development
    theorems: tuple[str, ...]
    cross_check: Check

    def statements(self) -> tuple[str, ...]:
        stated = self.development.statements()
        return tuple(stated[name] for name in self.theorems if name in stated)

    def axioms(self, audit: Audit) -> tuple[str, ...] | None:
        """All that the theorems assume, or None unless Coq has accepted every one of them."""
        if not self.theorems or any(name not in audit.axioms for name in self.theorems):
            return None
        return tuple(sorted({axiom for name in self.theorems for axiom in audit.axioms[name]}))

    def __call__(self, context: Context) -> Finding:
        audit = context.audit or self.development.audit()
        crossed = self.cross_check(context)
        if crossed.verdict in (Verdict.UNDECIDED, Verdict.REFUTED):
            return replace(crossed, verdict=Verdict.UNDECIDED)
        if audit.unavailable:
            verdict = Verdict.TESTED if crossed.verdict is Verdict.PROVED else crossed.verdict
            return replace(crossed, verdict=verdict, certificate=None, without_coq=True)  # that is not of the claim
        if (axioms := self.axioms(audit)) is None:
            cause = audit.failure or f"the proofs do not state all of {', '.join(self.theorems)}"
            return Finding(Verdict.UNDECIDED, METHOD, notes=(cause,))
        facts = {"Coq": audit.version, "axioms": ", ".join(kinds(axioms)) or "none"}
        if crossed.verdict is not Verdict.CITED:
            facts["cross-check"] = crossed.method[0].lower() + crossed.method[1:]
        return Finding(Verdict.PROVED, METHOD, facts=facts | crossed.facts, axioms=axioms)
