"""The report on any list of claims, such as a user's own."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from verify.claims.checks import Certified
from verify.claims.model import Claim, Result, Verdict
from verify.report.entries import Entries, enclosure_text, witness_text
from verify.report.model import Badge, Block, Code, Entry, Heading, Link, Paragraph, Report, Table, Text
from verify.version import VERSION

SIGNATURE = "Checked by adwords-verify"
_ROW_LENGTH = 200  # of a statement in the summary; its entry has all of it

MEANINGS = {
    Verdict.PROVED: "The kernel or Coq accepted a proof of this very statement.",
    Verdict.TESTED: "Held on a stated set of cases, exhaustive or seeded. Not a proof.",
    Verdict.ESTIMATED: "A statistical result, with its trials, seed and a finite-sample confidence interval.",
    Verdict.CITED: "Taken from other work, or argued in prose only.",
    Verdict.UNDECIDED: "The search gave up, or a step under the claim fails. The entry says where.",
    Verdict.REFUTED: "The kernel confirmed a counterexample.",
}

TRUST = Paragraph(
    (
        "Floating-point numbers and solvers only search. What they find is written as a certificate, which a small "
        "kernel replays in exact and outward-rounded arithmetic, with bounds that hold if Arb or mpmath is right; ",
        Code("adwords-verify check certificates"),
        " does so again. Steps marked Coq rest on that program instead. No claim is stronger than the weakest "
        "step that it uses, and enclosures are rounded outward. No machine checks that a formula says what was meant: "
        "compare it with its source.",
    ),
    lead="What has to be trusted.",
)


def claims_report(results: Sequence[Result], title: str) -> Report:
    """A summary, then an entry for each result. It has no figure, so writing it does not load Matplotlib."""
    entries = Entries({result.claim.id: result for result in results})
    table = [overview(results, _as_checked)] if len(results) > 1 else []
    blocks: list[Block] = [Heading("Summary"), *table, verdict_table(results), TRUST, Heading("Claims")]
    blocks += [_own_entry(entries.entry(result.claim.id), result.claim) for result in results]
    return Report(title, f"{SIGNATURE} {VERSION}", tuple(blocks))


def _own_entry(entry: Entry, claim: Claim) -> Entry:
    reading = (Paragraph(Code(claim.reading), "Read as"),) if claim.reading else ()
    return replace(entry, statement=_as_code(claim, claim.statement), details=(*reading, *entry.details))


def _as_checked(claim: Claim) -> Text:
    text = claim.reading or claim.statement
    return _as_code(claim, f"{text[:_ROW_LENGTH]}…" if len(text) > _ROW_LENGTH else text)


def _as_code(claim: Claim, text: str) -> Text:
    """A user's claim for the kernel is stated in the syntax of formulas, and not in prose."""
    return Code(text) if isinstance(claim.check, Certified) else text


def verdict_table(results: Iterable[Result]) -> Table:
    """How many claims got each verdict, and what it means."""
    counts = Counter(result.verdict for result in results)
    rows = ((Badge(verdict), str(counts[verdict]), MEANINGS[verdict]) for verdict in Verdict if counts[verdict])
    return Table(("Verdict", "Claims", "Meaning"), tuple(rows))


def overview(results: Sequence[Result], worded: Callable[[Claim], Text] = lambda claim: claim.statement) -> Table:
    rows = (
        (Link(r.claim.id), worded(r.claim), Badge(r.verdict), enclosure_text(r.finding) or witness_text(r.finding))
        for r in results
    )
    found = "Enclosure or witness" if any(result.finding.witness for result in results) else "Enclosure"
    return Table(("Claim", "Statement", "Verdict", found), tuple(rows))
