"""How far each numbered statement has been checked, and what it rests on."""

from collections.abc import Mapping

from verify.claims.model import Result, Verdict
from verify.claims.runner import with_steps
from verify.paper.ledger import BY_ID
from verify.paper.theorems import NUMBERED
from verify.report.chapters.outline import HEADLINES
from verify.report.entries import by_sympy
from verify.report.graph import dependency_figure
from verify.report.model import Badge, Block, Heading, Link, Paragraph, Table, Text


def blocks(results: Mapping[str, Result]) -> list[Block]:
    rows = tuple(_row(results[name], results) for name in NUMBERED if name in results)
    if not rows:
        return []
    return [
        Heading("Coverage and dependencies"),
        Paragraph(
            "A claim's own step is what its check shows if the claims that it uses are granted. Its verdict is the "
            "weakest among that step and all those under it, so a proved step on a tested lemma counts as tested."
        ),
        Table(
            ("Statement", "Where", "Verdict", "Own step", "Weakest step", "Steps under it"),
            rows,
            "The paper's numbered statements.",
        ),
        dependency_figure(results, {*HEADLINES, *NUMBERED}),
    ]


def _row(result: Result, results: Mapping[str, Result]) -> tuple[Text, ...]:
    claim = result.claim
    under = [results[step.id].finding.verdict for step in with_steps(claim.uses, BY_ID)]
    own = f"{result.finding.verdict}{' (SymPy)' if by_sympy(result.finding) else ''}"
    weakest: Text = Link(result.weakest_step) if result.weakest_step != claim.id else "its own"
    return (
        Link(claim.id),
        claim.source.partition(", ")[2] or claim.source,
        Badge(result.verdict),
        own,
        "" if result.verdict is Verdict.PROVED else weakest,
        ", ".join(f"{under.count(verdict)} {verdict}" for verdict in Verdict if verdict in under),
    )
