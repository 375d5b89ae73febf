"""The chapter of errata: a table, an entry for each, and the slips of notation."""

from collections.abc import Mapping

from verify.claims.model import Result
from verify.paper.errata import CLAIMS, SLIPS
from verify.report.entries import Entries
from verify.report.model import Badge, Block, Heading, Link, Paragraph, Table, Text

_OPENING = Paragraph(
    "Each entry opens with what is printed, in our words. It counts as refuted only if the kernel confirms a witness. "
    "Then come a repair, the claim that checks the repair, and the effect on the paper's theorems. Where a step is "
    "empty and not false, the claim is the bound that the proof needs from it. In a witness, each bracket of bids is "
    "one arrival, and a price factor is an advertiser's 1 − g(y)."
)
_SLIPS: tuple[Block, ...] = (
    Heading("Slips of notation", 2),
    Paragraph("These were found by reading, and are not machine-checked. In each the meaning is clear."),
    Table(("Where", "Printed", "Meant"), tuple((slip.place, slip.printed, slip.meant) for slip in SLIPS)),
)


def blocks(entries: Entries) -> list[Block]:
    run = [claim.id for claim in CLAIMS if claim.id in entries.results]
    chapter: list[Block] = [Heading("Errata"), _OPENING, *_overview(entries.results), *map(entries.entry, run)]
    return [*chapter, *_SLIPS] if len(run) == len(CLAIMS) else chapter


def _overview(results: Mapping[str, Result]) -> list[Table]:
    def repair(name: str) -> Text:
        return Badge(results[name].verdict) if name in results else "not run"

    rows = tuple(
        (Link(name), result.claim.source, Badge(result.verdict), Link(erratum.repaired_by), repair(erratum.repaired_by))
        for name, result in results.items()
        if (erratum := result.claim.erratum)
    )
    headings = ("Erratum", "Where", "As printed", "Repair", "Repaired")
    return [Table(headings, rows, "Printed statements and their repairs.")] if rows else []
