"""The folder that `run` writes into. A user's certificate is never replaced, nor a full report by a partial one."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from verify.api.folder import Folder, commit, json_bytes, read_object
from verify.claims.checks import Certified
from verify.claims.model import Claim, Result
from verify.kernel.certificate import FORMAT
from verify.kernel.errors import InputError
from verify.paper.chapters.document import paper_report
from verify.paper.ledger import CLAIMS, SUITE
from verify.report.figures import is_own_drawing


def verdicts_document(results: Sequence[Result]) -> dict[str, object]:
    """The content of verdicts.json: what a run found, less every figure that may differ between machines."""
    claims = [{key: result.to_json()[key] for key in ("id", "statement", "verdict", "uses")} for result in results]
    return {"format": "adwords-verify-verdicts", "version": 1, "complete": len(claims) == len(CLAIMS), "claims": claims}


class RunFolder(Folder):
    def require_free(self, claims: Iterable[Claim]) -> None:
        """Fail before the work if its output could not be written, or would replace a user's certificate."""
        self.require_writable()
        for path in (self.certificate(claim) for claim in claims if isinstance(claim.check, Certified)):
            if (found := read_object(path)).get("format") == FORMAT and found.get("suite") != SUITE:
                raise InputError(f"{path}: a certificate that is not the paper's is in the way; move it, or use --out")

    def write(self, results: Sequence[Result], *, thorough: bool) -> tuple[Path, tuple[str, ...]]:
        """Write the report and the certificates. Returns the path of the PDF, and notices."""
        complete = len(results) == len(CLAIMS)
        aside = not complete and self._holds_other_report()
        stem = "partial" if aside else "report"
        files = self.report_files(paper_report(results, thorough=thorough), stem)
        files |= {self.certificate(r.claim): json_bytes(found) for r in results if (found := r.finding.certificate)}
        if not aside:
            files[self.verdicts] = json_bytes(verdicts_document(results))

        covered = self.certificates.glob("*.json") if complete else (self.certificate(r.claim) for r in results)
        stale = [path for path in sorted({*covered} - files.keys()) if _written_by_run(path)]
        unused = filter(is_own_drawing, {*self.reports.glob(f"{stem}-figures/*.svg")} - files.keys())
        commit(files, remove=[*stale, *unused])

        notices = [f"removed {path}, which this run did not produce" for path in stale]
        if aside:
            notices.append(f"kept the report in {self.reports}; the one on these claims alone is {stem}.pdf")
        return self.reports / f"{stem}.pdf", tuple(notices)

    def _holds_other_report(self) -> bool:
        """Whether there is a report that is not known to be a partial one."""
        exists = any((self.reports / name).exists() for name in ("report.md", "report.pdf"))
        return exists and read_object(self.verdicts).get("complete") is not False


def _written_by_run(path: Path) -> bool:
    """A copy of a certificate under another name is the user's."""
    found = read_object(path)
    return (found.get("suite"), found.get("id")) == (SUITE, path.stem)
