"""The first page. Every finding on it is read off the results."""

from collections.abc import Iterable, Iterator, Mapping

from verify.claims.model import Result, Verdict
from verify.paper.ledger import CLAIMS
from verify.paper.theorems import NUMBERED
from verify.report.chapters.outline import HEADLINES, in_chapter
from verify.report.claims import TRUST, overview, verdict_table
from verify.report.model import Badge, Block, Contents, Heading, Link, Paragraph, Text, listed


def blocks(results: Mapping[str, Result]) -> list[Block]:
    return [
        Heading("Summary"),
        _scope(results),
        verdict_table(results.values()),
        *_surprises(results),
        *_headlines(results),
        *_numbered(results),
        *_errata(results),
        *_additions(results),
        TRUST,
        Contents(),
    ]


def _scope(results: Mapping[str, Result]) -> Paragraph:
    paper = (
        "R. Udwani, “Adwords with Unknown Budgets and Beyond” (Management Science 71(2), 2025; arXiv 2110.00504). "
        "GPG is its randomized algorithm, and fGPG the fractional one. Claims restate the paper in our own words."
    )
    if len(results) == len(CLAIMS):
        return Paragraph(f"This report checks {len(CLAIMS)} claims about {paper}")
    return Paragraph(f"It checks {len(results)} of the {len(CLAIMS)} claims about {paper}", "This is a partial report.")


def _surprises(results: Mapping[str, Result]) -> Iterator[Block]:
    """The claims whose own step is why they miss their expected verdict."""
    missed = [result for result in results.values() if not result.as_expected]
    causes = [r for r in missed if r.weakest_step == r.claim.id or results[r.weakest_step].as_expected]
    if missed:
        texts = ((Link(r.claim.id), f" is {r.verdict}, not {r.claim.expected}") for r in causes)
        more = f" Claims that this weakens in turn: {len(missed) - len(causes)}." if missed != causes else ""
        yield Paragraph((*listed(texts, "; "), ".", more), "Unexpected verdicts.")


def _counted(results: Iterable[Result]) -> str:
    verdicts = [result.verdict for result in results]
    if len(verdicts) > 1 and len(set(verdicts)) == 1:
        return f"All {len(verdicts)} are {verdicts[0]}"
    counts = ((verdicts.count(verdict), verdict) for verdict in Verdict if verdict in verdicts)
    return ", ".join(f"{count} {'is' if count == 1 else 'are'} {verdict}" for count, verdict in counts)


def _headlines(results: Mapping[str, Result]) -> Iterator[Block]:
    if headlines := [results[name] for name in HEADLINES if name in results]:
        yield Paragraph(f"{_counted(headlines)}.", "The numerical steps.")
        yield overview(headlines)


def _numbered(results: Mapping[str, Result]) -> Iterator[Block]:
    numbered = [results[name] for name in NUMBERED if name in results]
    theorems = [result for result in numbered if result.claim.id.startswith(("theorem", "corollary"))]
    if numbered:
        groups = ((verdict, [Link(r.claim.id) for r in theorems if r.verdict is verdict]) for verdict in Verdict)
        lists: list[Text] = [(Badge(verdict), " ", *listed(links), ".") for verdict, links in groups if links]
        count = f"Of the paper's {len(NUMBERED)} theorems, lemmas and examples, {_counted(numbered).lower()}. "
        yield Paragraph((count, *listed(lists, " ")), "The numbered statements.")


def _errata(results: Mapping[str, Result]) -> Iterator[Block]:
    errata = {r.claim.id: r.claim.erratum for r in results.values() if r.claim.erratum and r.verdict is Verdict.REFUTED}
    repairs = [results[name] for name in (erratum.repaired_by for erratum in errata.values()) if name in results]
    if errata:
        checked = f" Of their repairs, {_counted(repairs).lower()}." if repairs else ""
        text = ("As printed, these fail at a confirmed witness: ", *listed(map(Link, errata)), ".", checked)
        yield Paragraph(text, "Errata.")


def _additions(results: Mapping[str, Result]) -> Iterator[Block]:
    if additions := in_chapter("beyond", results):
        text = f"The last chapter holds results of our own, which have not been peer reviewed. {_counted(additions)}."
        yield Paragraph(text, "Beyond the paper.")
