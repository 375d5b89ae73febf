"""The opening of the chapter of errata, and the slips of notation that close it."""

from collections.abc import Mapping

from verify.claims.model import Result
from verify.paper.errata import SLIPS
from verify.report.model import Badge, Block, Heading, Link, Paragraph, Table, Text


def blocks(results: Mapping[str, Result]) -> list[Block]:
    def repair(name: str) -> Text:
        return Badge(results[name].verdict) if name in results else "not run"

    rows = tuple(
        (Link(name), result.claim.source, Badge(result.verdict), Link(erratum.repaired_by), repair(erratum.repaired_by))
        for name, result in results.items()
        if (erratum := result.claim.erratum)
    )
    introduction = Paragraph(
        "Each erratum states what is printed, and is refuted only by a witness that the kernel confirms. Its entry "
        "gives that witness, a repair, the claim that checks the repair, and the effect on the paper's theorems. Where "
        "a step is empty and not false, the claim is the bound that the proof needs from it."
    )
    table = Table(("Erratum", "Where", "As printed", "Repair", "Repaired"), rows, "Printed statements and repairs.")
    return [Heading("Errata"), introduction, *([table] if rows else [])]


def slips() -> list[Block]:
    return [
        Heading("Slips of notation", 2),
        Paragraph("These were found by reading, and are not machine-checked. In each the meaning is clear."),
        Table(("Where", "Printed", "Meant"), tuple((slip.place, slip.printed, slip.meant) for slip in SLIPS)),
    ]
