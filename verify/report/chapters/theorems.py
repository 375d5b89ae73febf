"""The opening of the chapter on the paper's numbered statements."""

from collections.abc import Mapping

from verify.claims.model import Result
from verify.report.model import Block, Heading, Paragraph


def blocks(results: Mapping[str, Result]) -> list[Block]:
    return [
        Heading("Theorems, lemmas and examples"),
        Paragraph(
            "Algebra and calculus are proved. A statement about all runs of an algorithm is tested in exact "
            "arithmetic, first on every instance of a small family and then by a seeded search for a negative slack, "
            "the slack being the greater side less the lesser. A claim marked as repaired differs from the printed "
            "statement as the errata describe."
        ),
    ]
