"""What to tell a user about a result, in a terminal or in a failed test."""

from collections.abc import Iterator

from verify.claims.model import Result, Verdict, enclosure_decimals
from verify.kernel.enclosure.box import Work
from verify.kernel.fields import Field


def location(result: Result) -> dict[str, list[str]]:
    """The box outside which the certificate shows that an extremum is not attained."""
    certificate = result.finding.certificate
    if not (certificate and certificate["statement"].get("location")):
        return {}
    from verify.kernel.formula import statement, wording

    return wording.location(statement.Statement(Field(certificate["statement"]), "arb", Work()))


def details(result: Result) -> Iterator[str]:
    """The lines that follow a claim's verdict and statement."""
    finding = result.finding
    if result.claim.reading:
        yield f"read as: {result.claim.reading}"
    if finding.enclosure:
        low, high = enclosure_decimals(finding.enclosure)
        if low not in finding.facts.values():
            yield f"enclosure: [{low}, {high}]"
    if box := location(result):
        yield "attained only within: " + ", ".join(f"{name} in [{low}, {high}]" for name, (low, high) in box.items())
    if finding.witness:
        values = ", ".join(f"{name} = {value}" for name, value in finding.witness.items())
        yield f"counterexample, confirmed by the kernel: {values}"
    for label, value in finding.facts.items():
        yield f"{label}: {value}"
    yield from finding.notes
    if result.weakest_step != result.claim.id:
        yield f"Its own step is {finding.verdict}, but it rests on {result.weakest_step}, which is not proved."
    if result.claim.expected is not Verdict.PROVED:
        yield f"Expected to be {result.claim.expected}{'.' if result.as_expected else ', but it is not.'}"


def summary(result: Result) -> str:
    return "\n    ".join([f"{result.verdict} {result.claim.id}: {result.claim.statement}", *details(result)])
