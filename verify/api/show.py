"""Explain one claim of the paper, without running it."""

from dataclasses import asdict, dataclass

from verify.claims.formal.check import Formal
from verify.claims.model import Audit, Claim, Erratum, Verdict
from verify.claims.runner import with_steps
from verify.paper import ledger
from verify.report.model import plain
from verify.report.statements import maths_lines, planned_method


@dataclass(frozen=True)
class Explanation:
    """What a claim states and how it is checked. `expected` is the verdict that `run` must reach, not one reached."""

    id: str
    statement: str
    source: str
    expected: Verdict
    maths: tuple[str, ...]
    method: str
    uses: tuple[str, ...]
    rests_on: tuple[str, ...]  # all that it uses, directly or not
    used_by: tuple[str, ...]
    erratum: Erratum | None
    formal: tuple[str, ...] = ()  # the statements in Coq
    coq: str = ""  # the version that is installed, if it fits
    axioms: tuple[str, ...] | None = None  # None until that Coq has accepted the proofs here

    def to_json(self) -> dict[str, object]:
        entries = asdict(self) | {"expected": self.expected.value}
        return {key: list(value) if isinstance(value, tuple) else value for key, value in entries.items()}


def show(claim_id: str) -> Explanation:
    """Look a claim up by its id, such as "lemma-5"."""
    claim = ledger.find(claim_id)
    return explained(claim, claim.check.development.audit(build=False) if isinstance(claim.check, Formal) else Audit())


def explained(claim: Claim, audit: Audit) -> Explanation:
    formal = claim.check if isinstance(claim.check, Formal) else None
    return Explanation(
        id=claim.id,
        statement=claim.statement,
        source=claim.source,
        expected=claim.expected,
        maths=tuple(map(plain, maths_lines(claim))),
        method=planned_method(claim),
        uses=claim.uses,
        rests_on=tuple(step.id for step in with_steps(claim.uses, ledger.BY_ID)),
        used_by=tuple(other.id for other in ledger.CLAIMS if claim.id in other.uses),
        erratum=claim.erratum,
        formal=formal.statements() if formal else (),
        coq=audit.version if formal else "",
        axioms=formal.axioms(audit) if formal else None,
    )
