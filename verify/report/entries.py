"""A result as an entry of a report: what was stated, how it was checked, and what came of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from textwrap import shorten

from verify.claims.model import Finding, Result, Verdict, enclosure_decimals
from verify.claims.runner import with_steps
from verify.kernel.numbers import round_down
from verify.report.model import Code, Entry, Link, Maths, Paragraph, Span, Text, listed, plain, spans
from verify.report.statements import Definitions, maths_lines

MAX_WITNESS_LENGTH = 160
_OUTCOME_LENGTH = 70


@dataclass
class Entries:
    """Makes the entries of one report, in reading order."""

    results: Mapping[str, Result]
    _seen: Definitions = field(default_factory=dict)

    def entry(self, claim_id: str, *, minor: bool = False) -> Entry:
        result = self.results[claim_id]
        claim = result.claim
        details = tuple(Paragraph(_sentence(text), lead) for lead, text in self._details(result) if text)
        lines = maths_lines(claim, self._seen)
        return Entry(claim.id, result.verdict, claim.source, claim.statement, lines, details, self.basis(result), minor)

    def basis(self, result: Result) -> str:
        """Who vouches for a verdict: the kernel, SymPy, or for the claim's own step alone."""
        own = result.finding
        if own.verdict is not result.verdict:
            return f"own step {own.verdict}{' by SymPy' if by_sympy(own) else ''}; as a whole"
        if result.verdict not in (Verdict.PROVED, Verdict.REFUTED):
            return ""
        findings = self._findings_under(result)
        found = {"the kernel": any(f.certificate for f in findings), "SymPy": any(map(by_sympy, findings))}
        return "by " + " and ".join(name for name, used in found.items() if used) if any(found.values()) else ""

    def _findings_under(self, result: Result) -> list[Finding]:
        claims = {name: each.claim for name, each in self.results.items()}
        return [self.results[claim.id].finding for claim in with_steps([result.claim.id], claims)]

    def _details(self, result: Result) -> Iterator[tuple[str, Text]]:
        claim, finding = result.claim, result.finding
        yield "Method:", finding.method
        if finding.enclosure:
            yield "Enclosure", enclosure_text(finding)
        yield "Attained only within", _location(finding)
        if finding.margin is not None:
            yield "Margin", margin_text(finding.margin)
        if finding.witness:
            yield "Witness", witness_text(finding)
        for label, value in finding.facts.items():
            yield f"{_capitalised(label)}:", value
        for note in finding.notes:
            yield "", _capitalised(note)
        yield "Uses", listed(map(Link, claim.uses))
        if result.weakest_step != claim.id:
            yield "Weakest step", (Link(result.weakest_step), f", {self.results[result.weakest_step].verdict}")
        if finding.certificate:
            yield "Certificate", Code(f"{claim.id}.json")
        if claim.erratum:
            yield "Repair:", (_without_stop(claim.erratum.repair), " (", Link(claim.erratum.repaired_by), ")")
            yield "Effect:", claim.erratum.effect
            yield "Credit:", claim.erratum.credit


def by_sympy(finding: Finding) -> bool:
    return finding.verdict is Verdict.PROVED and finding.certificate is None and "SymPy" in finding.method


def outcome(result: Result) -> str:
    """The one thing about a result that a line of a terminal has room for."""
    finding = result.finding
    if result.weakest_step != result.claim.id:
        return f"own step {finding.verdict}, but rests on {result.weakest_step}"
    figures = (
        enclosure_text(finding).replace("−", "-"),
        plain(witness_text(finding)),
        plain(("margin ", *spans(margin_text(finding.margin)))) if finding.margin and finding.certificate else "",
        "; ".join(f"{label}: {value}" for label, value in list(finding.facts.items())[:2]),
        "SymPy identity" if by_sympy(finding) else "",
    )
    return shorten(next(filter(None, figures), ""), _OUTCOME_LENGTH, placeholder=" …")


def enclosure_text(finding: Finding) -> str:
    if not finding.enclosure:
        return ""
    low, high = (end.replace("-", "−") for end in enclosure_decimals(finding.enclosure))
    return f"exactly {low}" if low == high else f"[{low}, {high}]"


def margin_text(margin: Fraction) -> Text:
    return ("at least ", Maths(round_down(margin, 3))) if margin else "0"


def witness_text(finding: Finding) -> Text:
    def shortened(value: str) -> str:
        return value if len(value) <= MAX_WITNESS_LENGTH else f"{value[:MAX_WITNESS_LENGTH]}… (see the certificate)"

    witness = (finding.witness or {}).items()
    if finding.certificate and finding.certificate["kind"] == "formula":
        return listed(Maths(f"{name} = {value}") for name, value in witness)
    return "; ".join(f"{name} = {shortened(value)}" for name, value in witness)


def _location(finding: Finding) -> Text:
    """Where a certificate shows that an extremum lies."""
    if not finding.certificate or finding.certificate["kind"] != "formula":
        return ""
    box = finding.certificate["statement"].get("location", {})
    return listed(Maths(f"{name} in [{low or '-inf'}, {high or 'inf'}]") for name, (low, high) in box.items())


def _sentence(text: Text) -> tuple[Span, ...]:
    *start, end = spans(text)
    return (*start, _without_stop(end) if isinstance(end, str) else end, ".")


def _without_stop(text: str) -> str:
    return text.rstrip().removesuffix(".")


def _capitalised(text: str) -> str:
    """With a capital if it starts with a word: the capital of a variable such as β or n would be another variable."""
    first = text.partition(" ")[0]
    return text[0].upper() + text[1:] if first.isascii() and first.isalpha() and len(first) > 1 else text
