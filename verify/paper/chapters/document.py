"""The report on the paper: its chapters in order, each with the entries of its claims."""

from collections.abc import Sequence

from verify.claims.model import Result
from verify.paper.chapters import analysis, beyond, coverage, errata, instances, summary, theorems
from verify.paper.ledger import CHAPTERS
from verify.report.entries import Entries
from verify.report.model import Block, Report
from verify.version import VERSION

TITLE = "A machine check of “Adwords with Unknown Budgets and Beyond”"


def paper_report(results: Sequence[Result], *, thorough: bool = False) -> Report:
    """The report on all of the ledger, or on some claims together with all that they use."""
    by_id = {result.claim.id: result for result in results}
    entries = Entries(by_id)
    run = {name: [claim.id for claim in claims if claim.id in by_id] for name, claims in CHAPTERS.items()}
    blocks: list[Block] = [*summary.blocks(by_id), *coverage.blocks(by_id)]
    if run["analysis"]:
        blocks += analysis.blocks(entries)
    if run["theorems"]:
        blocks += theorems.blocks(entries)
    if run["errata"]:
        blocks += errata.blocks(entries)
    if run["instances"]:
        blocks += [*instances.blocks(by_id), *(entries.entry(name, minor=True) for name in run["instances"])]
    if run["beyond"]:
        blocks += [*beyond.blocks(by_id), *(entries.entry(name, minor=True) for name in run["beyond"])]
    subtitle = f"Written by adwords-verify {VERSION}{', with thorough searches' if thorough else ''}"
    return Report(TITLE, subtitle, tuple(blocks), own_prose=True)
