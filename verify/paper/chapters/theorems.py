"""The chapter on the paper's numbered statements."""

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
from verify.report.model import Block, Heading, Paragraph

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
    "Algebra and calculus are proved. A statement about all runs of an algorithm is tested in exact arithmetic, first "
    "on every instance of a small family and then by a seeded search for a negative slack. The slack is the greater "
    "side less the lesser, so a smallest slack of 0 means that some case meets the bound. A claim marked as repaired "
    "differs from the printed statement as the errata describe."
)


def blocks(entries: Entries) -> list[Block]:
    placed = {claim.id for claims in _SECTIONS.values() for claim in claims}
    sections = _SECTIONS | {_LAST_SECTION: tuple(claim for claim in CLAIMS if claim.id not in placed)}
    chapter: list[Block] = [Heading("Theorems, lemmas and examples"), _OPENING]
    for title, claims in sections.items():
        if found := section_entries(claims, entries):
            chapter += [Heading(title, 2), *found]
    return chapter
