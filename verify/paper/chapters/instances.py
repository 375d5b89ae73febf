"""The opening of the chapter on certificates of single instances."""

from collections.abc import Mapping

from verify.claims.model import Result
from verify.paper.instances import CLAIMS, FLOOR
from verify.report.model import Badge, Block, Code, Heading, Link, Paragraph, Table, Text

_FACTS = ("guarantee", "ALG/OPT", "classical α")


def blocks(results: Mapping[str, Result]) -> list[Block]:
    rows = tuple(_row(results[claim.id]) for claim in CLAIMS if claim.id in results)
    if not rows:
        return []
    return [
        Heading("Certificates of single instances"),
        Paragraph(
            (
                "The search computes the paper's candidate λ and θ, and rounds them to rationals. Whatever their "
                "origin, the kernel confirms that "
                "Σλ + Σθ ≤ (1 + ε)·ALG, and that θ + Σλx ≥ α·Σbx for every advertiser and every bundle x within its "
                "budget. So ALG is at least α/(1 + ε) times any offline allocation: the guarantee. The kernel encloses "
                "the expected revenue ALG from the algorithm's definition, so these claims use none of the paper's "
                "lemmas. ",
                Code("adwords-verify certify"),
                " does the same for any instance.",
            )
        ),
        Table(
            ("Instance", "Verdict", "Guarantee", "ALG/OPT", "Classical α"),
            rows,
            f"Each guarantee must reach Theorem 2's {FLOOR}, and none can pass ALG/OPT. The classical α is what the "
            "same λ and θ reach in the primal-dual system of Appendix B, before any division by 1 + ε. It is "
            "computed exactly, but outside the kernel. Its fall below 1/2 is that appendix's obstacle.",
        ),
    ]


def _row(result: Result) -> tuple[Text, ...]:
    return Link(result.claim.id), Badge(result.verdict), *(result.finding.facts.get(name, "") for name in _FACTS)
