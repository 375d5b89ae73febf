"""Claims, what checking one finds, and the verdict that it ends with."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.certificate import Certificate


class Verdict(StrEnum):
    """How far a statement has been checked, from the strongest support to the weakest."""

    PROVED = "proved"
    TESTED = "tested"
    ESTIMATED = "estimated"
    CITED = "cited"
    UNDECIDED = "undecided"
    REFUTED = "refuted"

    @property
    def weakness(self) -> int:
        return list(Verdict).index(self)


@dataclass(frozen=True)
class Finding:
    """What a check found about a claim's own step. It holds no times or paths, so reports are reproducible."""

    verdict: Verdict
    method: str
    enclosure: Interval | None = None
    margin: Fraction | None = None
    witness: dict[str, str] | None = None
    certificate: Certificate | None = None
    facts: dict[str, str] = field(default_factory=dict)  # short labelled figures, such as {"cases": "4,096"}
    notes: tuple[str, ...] = ()
    axioms: tuple[str, ...] | None = None  # all that Coq assumed, if Coq proved it
    without_coq: bool = False  # Coq would prove it, and is not installed


@dataclass(frozen=True)
class Audit:
    """What came of giving a development to Coq: each accepted theorem with its axioms, or why there is none."""

    version: str = ""
    axioms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    unavailable: str = ""
    failure: str = ""


@dataclass(frozen=True)
class Context:
    """What a check is told: the results of the claims that it uses, whether to search at length, and Coq's word."""

    used: Mapping[str, "Result"] = field(default_factory=dict)
    thorough: bool = False
    audit: Audit | None = None


Check = Callable[[Context], Finding]


@dataclass(frozen=True)
class Erratum:
    """What goes with a printed statement that fails: its repair, the id of the claim that checks it, its effect."""

    repair: str
    repaired_by: str
    effect: str
    credit: str = ""


@dataclass(frozen=True)
class Claim:
    """A statement in plain text, and how to check it.

    `maths` holds formulas in the prover's syntax for the report to typeset. A claim with a certificate
    needs none: the report typesets the statement that was checked.
    """

    id: str
    statement: str
    check: Check
    source: str = ""
    uses: tuple[str, ...] = ()
    expected: Verdict = Verdict.PROVED
    maths: tuple[str, ...] = ()
    erratum: Erratum | None = None
    reading: str = ""  # the statement in the kernel's language, if it was written in another notation


@dataclass(frozen=True)
class Result:
    """A claim's verdict. It is that of its own finding, unless a step that it rests on is weaker."""

    claim: Claim
    finding: Finding
    verdict: Verdict
    weakest_step: str

    @property
    def expected(self) -> Verdict:
        """The verdict that the claim should get on this machine."""
        return self.finding.verdict if self.finding.without_coq else self.claim.expected

    @property
    def as_expected(self) -> bool:
        return self.verdict == self.expected

    def to_json(self) -> dict[str, object]:
        entry: dict[str, object] = {
            "id": self.claim.id,
            "statement": self.claim.statement,
            "verdict": self.verdict.value,
            "uses": list(self.claim.uses),
        }
        if self.claim.reading:
            entry["reading"] = self.claim.reading
        if self.finding.enclosure:
            entry["enclosure"] = list(enclosure_decimals(self.finding.enclosure))
        if self.finding.witness is not None:
            entry["witness"] = self.finding.witness
        if self.finding.axioms is not None:
            entry["axioms"] = list(self.finding.axioms)
        return entry | {"method": self.finding.method, "facts": self.finding.facts, "notes": list(self.finding.notes)}


def enclosure_decimals(enclosure: Interval) -> tuple[str, str]:
    """Decimals rounded outward, with the digits on which the ends agree and three more."""
    if not enclosure.bounded or enclosure.low == enclosure.high:
        return enclosure.decimals()
    low, high = enclosure.ends()
    agreeing = len(str(min(int(max(-low, high) / (high - low)), 10**200)))
    return enclosure.decimals(max(6, agreeing + 3))


def conclude(claim: Claim, finding: Finding, used: Mapping[str, Result]) -> Result:
    """Weaken a finding to the weakest step under it. What rests on a refuted step is undecided, not refuted."""
    weakest = max(used.values(), key=lambda result: result.verdict.weakness, default=None)
    if weakest is None or weakest.verdict.weakness <= finding.verdict.weakness:
        return Result(claim, finding, finding.verdict, claim.id)
    verdict = Verdict.UNDECIDED if weakest.verdict is Verdict.REFUTED else weakest.verdict
    return Result(claim, finding, verdict, weakest.weakest_step)
