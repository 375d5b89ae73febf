"""The checks that claims are built from. Only these, and that of `formal`, give `proved` or `refuted`."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from math import inf

from verify.claims.margins import with_margin
from verify.claims.model import Context, Finding, Verdict
from verify.deadline import OutOfTime, time_limit
from verify.kernel.arithmetic.elementary import BOTH
from verify.kernel.certificate import Certificate, replay
from verify.kernel.conclusion import Conclusion
from verify.kernel.errors import Rejected
from verify.prover.problem import Problem, Stuck

_PLACE_IN_PROOF = re.compile(r"^proof\S*: ")  # it means nothing to one who has not seen the certificate


@dataclass(frozen=True)
class Certified:
    """Search for a certificate, make sure that it states this claim, and let the kernel decide.

    `statement` holds the keys of the certificate's statement that the claim fixes. A search may add figures that it
    finds, such as the ends of an enclosure; `suffices` then says whether they are good enough for the claim.
    `explain` adds notes to those of the kernel. `seconds` limits the search and the replay together.
    `search_again` gets a turn if the kernel rejects the first certificate.
    """

    kind: str
    statement: Callable[[], Mapping[str, object]]
    search: Callable[[Context], Certificate]
    method: str
    suffices: Callable[[Certificate], bool] = lambda certificate: True
    explain: Callable[[Certificate], tuple[str, ...]] = field(default=lambda certificate: (), kw_only=True)
    seconds: float = field(default=inf, kw_only=True)
    search_again: Callable[[Context], Certificate] | None = field(default=None, kw_only=True)

    def states_claim(self, certificate: Certificate) -> bool:
        """Whether a certificate that the kernel has accepted is one of this claim, and not of a weaker one."""
        fixed = all(certificate["statement"].get(key) == value for key, value in self.statement().items())
        return certificate["kind"] == self.kind and fixed and self.suffices(certificate)

    def __call__(self, context: Context) -> Finding:
        try:
            with time_limit(self.seconds):
                certificate, conclusion = self._replayed(context)
        except OutOfTime:
            return Finding(
                Verdict.UNDECIDED, self.method, notes=("The time ran out before a proof was found. Allow more time.",)
            )
        except Stuck as error:
            return Finding(Verdict.UNDECIDED, self.method, notes=(str(error),))
        if not self.states_claim(certificate):
            return Finding(Verdict.UNDECIDED, self.method, notes=("the certificate states something else",))
        figures = conclusion.enclosure, conclusion.margin, conclusion.witness
        notes = conclusion.notes + self.explain(certificate)
        return Finding(Verdict(conclusion.verdict), self.method, *figures, certificate, notes=notes)

    def _replayed(self, context: Context) -> tuple[Certificate, Conclusion]:
        for search in filter(None, (self.search, self.search_again)):
            try:
                certificate = search(context)
            except Rejected as error:
                raise Stuck(str(error)) from None
            try:
                return certificate, with_margin(replay(certificate), certificate)
            except OutOfTime:
                raise Stuck("The time ran out while the kernel replayed the proof. Allow more time.") from None
            except Rejected as error:
                cause = _PLACE_IN_PROOF.sub("", str(error))
        raise Stuck(f"The kernel did not confirm what the search found: {cause}")


def formula(problem: Problem, method: str = "Interval branch and bound") -> Certified:
    """Prove or refute a statement about formulas with the general prover."""

    def search(context: Context, library: str = "arb") -> Certificate:
        from verify.prover.search import find_certificate

        return find_certificate(problem, library)

    def as_asked(certificate: Certificate) -> bool:
        if (ends := certificate["statement"].get("enclosure")) is None:
            return True
        located = bool(certificate["statement"].get("location")) or not (problem.locate and problem.ranges)
        return located and Fraction(ends[1]) - Fraction(ends[0]) <= Fraction(problem.width)

    def explain(certificate: Certificate) -> tuple[str, ...]:
        from verify.prover.search import sides_at_witness

        return sides_at_witness(problem, certificate) if "witness" in certificate["proof"] else ()

    # One library is quicker. The replay uses both, so its bounds may be too wide for a proof that only just holds.
    again = partial(search, library=BOTH)
    return Certified(
        "formula",
        problem.statement,
        search,
        method,
        as_asked,
        explain=explain,
        seconds=problem.seconds,
        search_again=again,
    )


@dataclass(frozen=True)
class Cited:
    """Taken from other work, or argued in prose only."""

    argument: str

    def __call__(self, context: Context) -> Finding:
        return Finding(Verdict.CITED, self.argument)
