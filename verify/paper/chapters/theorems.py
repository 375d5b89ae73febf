"""The chapter on the paper's numbered statements."""

from collections.abc import Iterator

from verify.claims.formal.axioms import abridged
from verify.paper.chapters.outline import section_entries
from verify.paper.theorems import (
    CLAIMS,
    decomposable,
    deterministic,
    fractional,
    integral,
    multichannel,
    stochastic,
    upper_bound,
)
from verify.report.entries import Entries
from verify.report.model import Block, Code, Heading, Paragraph, listed

_SECTIONS = {
    "Deterministic algorithms": deterministic.CLAIMS,
    "The fractional algorithm": fractional.CLAIMS,
    "From fGPG to GPG": integral.CLAIMS,
    "The upper bound": upper_bound.CLAIMS,
    "Decomposable bids": decomposable.CLAIMS,
    "Multi-channel traffic": multichannel.CLAIMS,
    "Stochastic rewards": stochastic.CLAIMS,
}
_LAST_SECTION = "Examples, and figures in the running text"

_OPENING = Paragraph(
    "Where Coq has a proof, the entry gives the formal statement under the paper's. Proved or not, a statement about "
    "all runs of an algorithm is also tested in exact arithmetic, first on every instance of a small family "
    "and then by a seeded search for a negative slack. The slack is the greater "
    "side less the lesser, so a smallest slack of 0 means that some case meets the bound. A claim marked as repaired "
    "differs from the printed statement as the errata describe."
)


def _axioms(entries: Entries) -> Iterator[Block]:
    findings = [result.finding for result in entries.results.values() if result.finding.axioms is not None]
    if axioms := sorted({axiom for finding in findings for axiom in finding.axioms or ()}):
        opening = f"Coq {findings[0].facts['Coq']} accepted the proofs. Between them they assume these, all of which "
        yield Paragraph(
            (opening, "its standard library declares: ", *listed(map(Code, abridged(axioms))), "."), "Axioms."
        )


def blocks(entries: Entries) -> list[Block]:
    placed = {claim.id for claims in _SECTIONS.values() for claim in claims}
    sections = _SECTIONS | {_LAST_SECTION: tuple(claim for claim in CLAIMS if claim.id not in placed)}
    chapter: list[Block] = [Heading("Theorems, lemmas and examples"), _OPENING, *_axioms(entries)]
    for title, claims in sections.items():
        if found := section_entries(claims, entries):
            chapter += [Heading(title, 2), *found]
    return chapter
