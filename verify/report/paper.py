"""The report on the paper: its chapters in order, each with the entries of its claims."""

from collections.abc import Sequence

import verify
from verify.claims.model import Result
from verify.report.chapters import analysis, beyond, coverage, errata, instances, summary, theorems
from verify.report.chapters.outline import chapter_entries, in_chapter
from verify.report.entries import Entries
from verify.report.model import Report

TITLE = "A machine check of “Adwords with Unknown Budgets and Beyond”"

_CHAPTERS = {"analysis": analysis, "theorems": theorems, "errata": errata, "instances": instances, "beyond": beyond}


def paper_report(results: Sequence[Result], *, thorough: bool = False) -> Report:
    """The report on all of the ledger, or on some claims together with all that they use."""
    entries = Entries({result.claim.id: result for result in results})
    blocks = summary.blocks(entries.results) + coverage.blocks(entries.results)
    for name, chapter in _CHAPTERS.items():
        if in_chapter(name, entries.results):
            blocks += [*chapter.blocks(entries.results), *chapter_entries(name, entries)]
            blocks += errata.slips() if chapter is errata else []
    subtitle = f"Written by adwords-verify {verify.__version__}{', with thorough searches' if thorough else ''}"
    return Report(TITLE, subtitle, tuple(blocks))
