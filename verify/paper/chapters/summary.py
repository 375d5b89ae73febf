"""The first page. Every finding on it is read off the results."""

from collections.abc import Iterable, Iterator, Mapping

from verify.claims.model import Result, Verdict
from verify.paper.chapters import bounds
from verify.paper.chapters.outline import HEADLINES
from verify.paper.errata import SLIPS
from verify.paper.ledger import CHAPTERS, CLAIMS
from verify.paper.theorems import NUMBERED
from verify.report.claims import TRUST, overview
from verify.report.entries import enclosure_text
from verify.report.model import Badge, Block, Contents, Heading, Link, Paragraph, Text, listed

_IN_COQ = "Coq proves Theorems 1 to 6 for all markets, with finite laws of prices and seeds on fine enough grids."
_WITHOUT_COQ = "This run had no Coq, so the arguments about runs of the algorithms are tested here, and not proved."


def blocks(results: Mapping[str, Result]) -> list[Block]:
    return [
        Heading("Summary"),
        _scope(results),
        *_conclusion(results),
        *bounds.figure(results),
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
        "GPG is its randomized algorithm, with a parameter β, and fGPG the fractional form. The claims restate the "
        "paper in our own words."
    )
    if len(results) == len(CLAIMS):
        return Paragraph(f"This report checks {len(CLAIMS)} claims about {paper}")
    return Paragraph(f"It checks {len(results)} of the {len(CLAIMS)} claims about {paper}", "This is a partial report.")


def _conclusion(results: Mapping[str, Result]) -> Iterator[Block]:
    """What a full run with no surprise comes to, or else the claims that are to blame for the surprises."""
    if missed := [result for result in results.values() if not result.as_expected]:
        causes = [r for r in missed if r.weakest_step == r.claim.id or results[r.weakest_step].as_expected]
        texts = ((Link(r.claim.id), f" is {r.verdict}, not {r.expected}") for r in causes)
        more = f" Claims that this weakens in turn: {len(missed) - len(causes)}." if missed != causes else ""
        yield Paragraph((*listed(texts, "; "), ".", more), "Unexpected verdicts.")
    elif len(results) == len(CLAIMS):
        refuted = sum(result.verdict is Verdict.REFUTED for result in results.values())
        text = (
            "The numerical steps under the paper's constants are proved, and no check contradicts any of its theorems. "
            f"Elsewhere in the text, {refuted} statements fail as printed, and each has a repair that passes its "
            f"check. {_IN_COQ if results['corollary-1'].verdict is Verdict.PROVED else _WITHOUT_COQ}"
        )
        yield Paragraph(text, "Conclusion.")


def _counted(results: Iterable[Result]) -> str:
    verdicts = [result.verdict for result in results]
    if len(verdicts) > 1 and len(set(verdicts)) == 1:
        return f"all {len(verdicts)} are {verdicts[0]}"
    counts = ((verdicts.count(verdict), verdict) for verdict in Verdict if verdict in verdicts)
    *first, last = (f"{count} {'is' if count == 1 else 'are'} {verdict}" for count, verdict in counts)
    return f"{', '.join(first)} and {last}" if first else last


def _headlines(results: Mapping[str, Result]) -> Iterator[Block]:
    if headlines := [results[name] for name in HEADLINES if name in results]:
        text = (
            "α(β) is the ratio that Theorem 2 guarantees, and the FRP is the factor-revealing program of Theorem 6. "
            f"Of these claims, {_counted(headlines)}."
        )
        yield Paragraph(text, "The numerical steps.")
        yield overview(headlines)


def _numbered(results: Mapping[str, Result]) -> Iterator[Block]:
    numbered = [results[name] for name in NUMBERED if name in results]
    theorems = [result for result in numbered if result.claim.id.startswith(("theorem", "corollary"))]
    if numbered:
        groups = ((verdict, [Link(r.claim.id) for r in theorems if r.verdict is verdict]) for verdict in Verdict)
        lists: list[Text] = [
            (*listed(links), " is " if len(links) == 1 else " are ", Badge(verdict))
            for verdict, links in groups
            if links
        ]
        count = f"Of the paper's {len(NUMBERED)} theorems, lemmas and examples, {_counted(numbered)}."
        main = (" Among them, ", *listed(lists, "; "), ".") if lists else ()
        yield Paragraph((count, *main), "The numbered statements.")


def _errata(results: Mapping[str, Result]) -> Iterator[Block]:
    errata = {r.claim.id: r.claim.erratum for r in results.values() if r.claim.erratum and r.verdict is Verdict.REFUTED}
    repairs = [results[name] for name in (erratum.repaired_by for erratum in errata.values()) if name in results]
    if errata:
        checked = f" Of their repairs, {_counted(repairs)}." if repairs else ""
        text = ("As printed, these fail at a confirmed witness: ", *listed(map(Link, errata)), ".", checked)
        estimates = (r for r in results.values() if r.claim.erratum and r.verdict is Verdict.ESTIMATED)
        again = (
            (" Simulated again, ", Link(r.claim.id), f" is estimated at {enclosure_text(r.finding)}.")
            for r in estimates
        )
        slips = f" The chapter also lists {len(SLIPS)} slips of notation." if len(results) == len(CLAIMS) else ""
        yield Paragraph((*text, *listed(again, ""), slips), "Errata.")


def _additions(results: Mapping[str, Result]) -> Iterator[Block]:
    if additions := [results[claim.id] for claim in CHAPTERS["beyond"] if claim.id in results]:
        text = f"The last chapter's results are our own, and not peer reviewed: {_counted(additions)}."
        yield Paragraph(text, "Beyond the paper.")
