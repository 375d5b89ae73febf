"""How far each numbered statement has been checked, and what it rests on."""

import re
from collections.abc import Mapping

from verify.claims.model import Claim, Result, Verdict
from verify.claims.runner import with_steps
from verify.paper.chapters.outline import LEADERS
from verify.paper.ledger import BY_ID, CLAIMS
from verify.paper.theorems import NUMBERED
from verify.report.claims import verdict_table
from verify.report.graph import dependency_figure
from verify.report.model import Badge, Block, Code, Heading, Link, Paragraph, Table, Text, listed

_GUIDE = (
    Paragraph(
        "It is the paper's. Advertiser i has the budget B_i and draws a seed y_i, uniform on [0, 1]. With "
        "g(y) = e^(β(y − 1)), an arrival t goes to the highest bid price b·(1 − g(y_i)). Of what is paid, the share "
        "g(y_i) is counted in θ_i and the rest in λ_t. ALG is the expected revenue, OPT the offline optimum, and γ the "
        "largest ratio of a bid to its budget.",
        "Notation.",
    ),
    Paragraph(
        (
            "Each claim has one, and the minor steps that serve it follow in smaller type. Where a claim is about "
            "formulas and has a certificate, the formulas shown are those that the kernel checked. A margin is a "
            "proved lower bound on the gap between the two sides. ",
            Code("adwords-verify run ID"),
            " checks one claim again, with all that it uses.",
        ),
        "Entries.",
    ),
    Paragraph(
        (
            "Coq proves a statement for all markets, against every fractional allocation, and for finite laws of "
            "prices. The paper's seeds are uniform on the midpoints of N equal parts of [0, 1], for every large enough "
            "N, with one threshold for all markets. A market's revenue is bounded, and constant between finitely many "
            "ties, so these means tend to the paper's expectation: that last step is prose. The definitions are in ",
            Code("verify/paper/coq/Model.v"),
            ".",
        ),
        "The model in Coq.",
    ),
    Paragraph(
        "A claim's own step is what its check shows if the claims that it uses are granted. Its verdict is the weakest "
        "among that step and all those under it, so a proved step on a tested lemma counts as tested. The weakest step "
        "is given as the claim's own, unless one under it is weaker still.",
        "Verdicts.",
    ),
)
_CAPTION = (
    "The paper's numbered statements, with the errata in each or in its own proof. What Coq proves holds for finite "
    "laws of prices, and for seeds on every fine enough grid."
)
_HEADINGS = ("Statement", "Verdict", "Weakest step", "Own step", "Steps under it", "Errata")


def blocks(results: Mapping[str, Result]) -> list[Block]:
    chapter: list[Block] = [Heading("Coverage and dependencies"), *_GUIDE, verdict_table(results.values())]
    if rows := tuple(_row(results[name], results) for name in NUMBERED if name in results):
        chapter.append(Table(_HEADINGS, rows, _CAPTION))
    if len(LEADERS & results.keys()) > 1:
        chapter.append(dependency_figure(results, LEADERS))
    return chapter


def _row(result: Result, results: Mapping[str, Result]) -> tuple[Text, ...]:
    claim = result.claim
    under = [results[step.id].finding.verdict for step in with_steps(claim.uses, BY_ID)]
    own = str(result.finding.verdict)
    if result.finding.axioms is not None:
        own += " by Coq"
    elif cases := result.finding.facts.get("cases"):
        own += f", {cases.split()[0].rstrip(',;')} cases"
    weakest: Text = Link(result.weakest_step) if result.weakest_step != claim.id else "its own"
    return (
        Link(claim.id),
        Badge(result.verdict),
        "" if result.verdict is Verdict.PROVED else weakest,
        own,
        ", ".join(f"{under.count(verdict)} {verdict}" for verdict in Verdict if verdict in under),
        listed((Link(each.id) for each in CLAIMS if _concerns(each, claim)), " "),
    )


def _concerns(other: Claim, claim: Claim) -> bool:
    """Whether the other is an erratum in this statement or in its proof, going by the place that it names."""
    name = re.escape(claim.id.replace("-", " "))
    return bool(other.erratum and re.search(rf"\b{name}\b(?!\.\d)", other.source, re.IGNORECASE))
