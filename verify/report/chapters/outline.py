"""Which claims lead a chapter, which are minor steps, and the order in which they are read."""

from collections.abc import Mapping

from verify.claims.model import Claim, Result
from verify.paper.ledger import CHAPTERS
from verify.paper.theorems import NUMBERED
from verify.report.entries import Entries
from verify.report.model import Entry

HEADLINES = ("alpha-1", "alpha-1.15", "alpha-best", "h-bound", "upper-0.624", "frp-bound", "frp-0.71")


def leading(chapter: str) -> list[str]:
    """The ids of the claims that a reader comes to a chapter for."""
    claims = CHAPTERS[chapter]
    if chapter in ("analysis", "theorems"):
        return [claim.id for claim in claims if claim.id in (*HEADLINES, *NUMBERED)]
    serving = {step for claim in claims for step in _steps(claim)}
    return [claim.id for claim in claims if claim.erratum or claim.id not in serving]


def _steps(claim: Claim) -> tuple[str, ...]:
    return (*claim.uses, claim.erratum.repaired_by) if claim.erratum else claim.uses


def in_chapter(chapter: str, results: Mapping[str, Result]) -> list[Result]:
    return [results[claim.id] for claim in CHAPTERS[chapter] if claim.id in results]


def chapter_entries(chapter: str, entries: Entries) -> list[Entry]:
    """An entry for each claim of the chapter that was run: a claim first, then the minor steps that serve it."""
    claims = {result.claim.id: result.claim for result in in_chapter(chapter, entries.results)}
    leaders = leading(chapter)
    minor_steps = {
        name: [s for s in _steps(claim) if s in claims and s not in leaders] for name, claim in claims.items()
    }
    serving = {step for steps in minor_steps.values() for step in steps}
    order: dict[str, None] = {}

    def visit(name: str) -> None:
        if name not in order:
            order[name] = None
            for step in minor_steps[name]:
                visit(step)

    for name in sorted(claims, key=serving.__contains__):
        visit(name)
    return [entries.entry(name, minor=name not in leaders) for name in order]


def paper_name(claim_id: str) -> str:
    """What the paper calls a numbered statement: "Lemma 5" for lemma-5."""
    kind, _, number = claim_id.partition("-")
    return f"{kind.capitalize()} {number}"
