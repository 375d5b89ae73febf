"""A result as an entry of a report: what was stated, how it was checked, and what came of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from textwrap import shorten

from verify.claims.formal.check import Formal
from verify.claims.model import Claim, Finding, Result, Verdict, enclosure_decimals
from verify.claims.runner import with_steps
from verify.kernel.arithmetic.numbers import round_down
from verify.report.model import Code, Entry, Link, Maths, Paragraph, Span, Text, listed, plain, spans
from verify.report.statements import Definitions, maths_lines

MAX_WITNESS_LENGTH = 160
_OUTCOME_LENGTH = 62
_OUTCOME_KEY = "found"  # in the witness of a run, what the run showed


@dataclass
class Entries:
    """Makes the entries of one report, in reading order."""

    results: Mapping[str, Result]
    _seen: Definitions = field(default_factory=dict)

    @cached_property
    def _claims(self) -> dict[str, Claim]:
        return {name: result.claim for name, result in self.results.items()}

    def entry(self, claim_id: str, *, minor: bool = False) -> Entry:
        result = self.results[claim_id]
        claim = result.claim
        details = tuple(Paragraph(text, lead) for lead, text in self._details(result) if text)
        lines = maths_lines(claim, self._seen)
        listing = "\n".join(claim.check.statements()) if isinstance(claim.check, Formal) else ""
        basis = self.basis(result)
        return Entry(claim.id, result.verdict, claim.source, claim.statement, lines, details, basis, minor, listing)

    def basis(self, result: Result) -> str:
        """Who vouches for a verdict: Coq, the kernel, or for the claim's own step alone."""
        own = result.finding
        if own.verdict is not result.verdict:
            return f"own step {own.verdict}; as a whole"
        if result.verdict not in (Verdict.PROVED, Verdict.REFUTED):
            return ""
        if own.axioms is not None:  # Coq has proved the steps under it again
            return "by Coq"
        if not any(finding.certificate for finding in self._findings_under(result)):
            return ""
        return f"{'as printed; ' if result.claim.erratum else ''}by the kernel"

    def _findings_under(self, result: Result) -> list[Finding]:
        return [self.results[claim.id].finding for claim in with_steps([result.claim.id], self._claims)]

    def _details(self, result: Result) -> Iterator[tuple[str, Text]]:
        claim, finding = result.claim, result.finding
        notes = tuple(map(_capitalised, finding.notes))
        if finding.witness is not None:  # then the notes say what the witness gives
            yield "Witness", _sentences(witness_text(finding), _capitalised(_run_showed(finding)), *notes)
        yield "Found", _sentences(*_figures(finding))
        if erratum := claim.erratum:
            yield "Repair", _sentences(erratum.repair, ("Checked in ", Link(erratum.repaired_by)))
            yield "Effect", erratum.effect
            yield "Credit", erratum.credit
        file = f"{claim.id}.json"
        certificate = ("Certificate ", Code(file, f"../certificates/{file}")) if finding.certificate else ""
        if finding.axioms is None:  # beside a proof in Coq, the verdict says so
            yield "Method", _sentences(finding.method, certificate)
        if finding.witness is None:
            yield "Note", _sentences(*notes)
        step = self.results[result.weakest_step]
        weakest = (
            ("The weakest step is ", Link(step.claim.id), f", {step.verdict}") if step.claim.id != claim.id else ""
        )
        yield "Uses", _sentences(listed(map(Link, claim.uses)), weakest)


def _figures(finding: Finding) -> Iterator[Text]:
    if finding.enclosure:
        yield f"{'Expected revenue' if _kind(finding) == 'instance' else 'Enclosure'}: {enclosure_text(finding)}"
    yield _location(finding)
    if finding.margin:
        yield "Margin: at least ", Maths(round_down(finding.margin, 3))
    for label, value in finding.facts.items():
        yield f"{_capitalised(label)}: {value}"


def _kind(finding: Finding) -> str:
    return str(finding.certificate["kind"]) if finding.certificate else ""


def outcome(result: Result) -> str:
    """The one thing about a result that a line of a terminal has room for."""
    finding = result.finding
    if result.weakest_step != result.claim.id:
        return f"own step {finding.verdict}; rests on {result.weakest_step}"
    facts = [f"{label}: {value}" for label, value in finding.facts.items()]
    witness = plain(witness_text(finding))
    candidates = (
        "" if _kind(finding) == "instance" else enclosure_text(finding).replace("−", "-"),
        "" if finding.axioms is None else f"for all instances, by Coq {finding.facts['Coq']}",
        _run_showed(finding),
        witness and f"fails at {witness}",
        f"margin at least {round_down(finding.margin, 3)}" if finding.margin and finding.certificate else "",
        "; ".join(facts[:2] if len("; ".join(facts[:2])) <= _OUTCOME_LENGTH else facts[:1]),
        finding.method[:1].lower() + finding.method[1:] if finding.method[1:2].islower() else finding.method,
    )
    return shorten(next(filter(None, candidates), ""), _OUTCOME_LENGTH, placeholder=" …")


def enclosure_text(finding: Finding) -> str:
    if not finding.enclosure:
        return ""
    low, high = (end.replace("-", "−") for end in enclosure_decimals(finding.enclosure))
    return f"exactly {low}" if low == high else f"[{low}, {high}]"


def witness_text(finding: Finding) -> Text:
    def shortened(value: str) -> str:
        return value if len(value) <= MAX_WITNESS_LENGTH else f"{value[:MAX_WITNESS_LENGTH]}… (see the certificate)"

    witness = (finding.witness or {}).items()
    if _kind(finding) == "formula":
        return listed(Maths(f"{name} = {value}") for name, value in witness)
    told_apart = _OUTCOME_KEY if _run_showed(finding) else None
    return "; ".join(f"{name} = {shortened(value)}" for name, value in witness if name != told_apart)


def _run_showed(finding: Finding) -> str:
    return (finding.witness or {}).get(_OUTCOME_KEY, "") if _kind(finding) == "run" else ""


def _location(finding: Finding) -> Text:
    """Where a certificate shows that an extremum lies."""
    statement = finding.certificate["statement"] if finding.certificate and _kind(finding) == "formula" else {}
    box = statement.get("location", {})
    ranges = listed(Maths(f"{name} in [{low or '-inf'}, {high or 'inf'}]") for name, (low, high) in box.items())
    return ranges and ("Minimiser: " if statement.get("minimum") else "Maximiser: ", *ranges)


def _sentences(*texts: Text) -> tuple[Span, ...]:
    """The texts that are not empty, each with one full stop."""

    def stopped(*parts: Span) -> tuple[Span, ...]:
        last = parts[-1]
        return (*parts[:-1], last.rstrip().removesuffix(".") if isinstance(last, str) else last, ".")

    return listed((stopped(*spans(text)) for text in texts if text), " ")


def _capitalised(text: str) -> str:
    """With a capital if it starts with a word: the capital of a variable such as β or n would be another variable."""
    first = text.partition(" ")[0]
    return text[0].upper() + text[1:] if first.isascii() and first.isalpha() and len(first) > 1 else text
