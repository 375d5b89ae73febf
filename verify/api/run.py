"""Verify the paper: check its claims, and write their certificates and the report."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from verify.api.run_folder import RunFolder
from verify.claims.formal.check import Formal
from verify.claims.formal.compiler import INSTALL
from verify.claims.model import Result
from verify.claims.runner import Progress, with_steps
from verify.claims.workers import job_count, run_in_workers
from verify.files import StrPath
from verify.paper import ledger
from verify.paper.proofs import PROOFS

_USEFUL_JOBS = 8  # each worker loads SymPy and Numba for itself, which past this costs more than it gains


@dataclass(frozen=True)
class PaperRun:
    """The results in the ledger's order, the report that was written if any, and what the user should be told."""

    results: tuple[Result, ...]
    report: Path | None = None
    notices: tuple[str, ...] = ()

    @property
    def as_expected(self) -> bool:
        """Whether every claim got the verdict that the ledger expects. For an erratum, that is `refuted`."""
        return all(result.as_expected for result in self.results)

    def to_json(self) -> dict[str, object]:
        claims = [
            result.to_json()
            | {
                "expected": result.expected.value,
                "own_verdict": result.finding.verdict.value,
                "weakest_step": result.weakest_step,
            }
            for result in self.results
        ]
        return {"claims": claims, "as_expected": self.as_expected}


def run(
    ids: str | Iterable[str] = (),
    *,
    out: StrPath | None = None,
    jobs: int | None = None,
    thorough: bool = False,
    progress: Progress | None = None,
    coq_progress: Progress | None = None,
) -> PaperRun:
    """Check the named claims with all that they use, or else the whole paper, in `jobs` worker processes.

    With `out`, write `out/certificates` and `out/reports` once every claim is checked. With `thorough`, the searches
    for counterexamples run much longer. `progress` counts claims, and `coq_progress` the steps of Coq's first build.
    """
    named = [ledger.find(name).id for name in ([ids] if isinstance(ids, str) else ids)]
    claims = with_steps(named or ledger.BY_ID, ledger.BY_ID)
    workers = job_count(jobs, default_at_most=_USEFUL_JOBS)
    folder = None if out is None else RunFolder(Path(out))
    if folder:
        folder.require_free(claims)
    audit = PROOFS.audit(coq_progress) if any(isinstance(claim.check, Formal) for claim in claims) else None
    results = run_in_workers(
        claims, ledger.__name__, jobs=workers, cost=ledger.cost, thorough=thorough, audit=audit, progress=progress
    )
    stamped = tuple(map(_stamped, results))
    report, notices = folder.write(stamped, thorough=thorough) if folder else (None, ())
    if audit and audit.unavailable:
        notices += (f"{audit.unavailable}, so no theorem is proved, only cross-checked. On Debian 12: sudo {INSTALL}",)
    return PaperRun(stamped, report, notices)


def _stamped(result: Result) -> Result:
    """Name the claim in its certificate, so that `check` can hold the certificate to that claim's statement."""
    if (certificate := result.finding.certificate) is None:
        return result
    stamp = {"id": result.claim.id, "suite": ledger.SUITE}
    head = {key: certificate[key] for key in ("format", "version")}
    return replace(result, finding=replace(result.finding, certificate=head | stamp | certificate | stamp))
