"""The folder that `prove` and `lp` write into. It may hold the paper's files or a user's own: none of those is lost."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from verify.api.run_folder import Folder
from verify.claims.model import Claim, Result
from verify.claims.runner import write_certificate
from verify.files import read_text
from verify.kernel.certificate import FORMAT, MAX_BYTES, parse
from verify.kernel.errors import InputError
from verify.report.claims import claims_report
from verify.report.write import write_report

_SIGNATURE = "Checked by adwords-verify"


class OwnFolder(Folder):
    def certificate(self, claim: Claim) -> Path:
        return self.certificates / f"{claim.id}.json"

    def require_free(self, claims: Sequence[Claim]) -> None:
        """Fail before the work if it would replace anything but an earlier output of its own."""
        self.require_writable()
        for path in map(self.certificate, claims):
            if path.exists() and not _is_own_certificate(path):
                raise InputError(f"{path}: is in the way, and is not from an earlier proof; rename it or the claim")
        self._stem()

    def write_own(self, results: Sequence[Result], title: str) -> tuple[Path, tuple[str, ...]]:
        """Write the certificates and the report. Returns the path of the PDF, and notices."""
        notices, stem = [], self._stem()
        for result in results:
            path = self.certificate(result.claim)
            if found := result.finding.certificate:
                head = {"format": found["format"], "version": found["version"], "id": result.claim.id}
                write_certificate(head | found, path)
            elif path.exists():
                notices.append(f"{path} is from an earlier run, and may state something else: this run found no proof")
        write_report(claims_report(results, title), self.reports, stem)
        return self.reports / f"{stem}.pdf", tuple(notices)

    def _stem(self) -> str:
        """The report is "report", or "claims" where that name is taken by the paper's or by the user's own."""
        for stem in ("claims",) if (self.reports / "verdicts.json").exists() else ("report", "claims"):
            text, pdf = self.reports / f"{stem}.md", self.reports / f"{stem}.pdf"
            with suppress(InputError):
                if not (text.exists() or pdf.exists()) or _SIGNATURE in read_text(text, MAX_BYTES):
                    return stem
        raise InputError(f"{self.reports}: other files have the names that the report needs; choose another --out")


def _is_own_certificate(path: Path) -> bool:
    try:
        document = parse(read_text(path, MAX_BYTES))
    except InputError:
        return False
    return document.get("format") == FORMAT and "suite" not in document and document.get("kind") in ("formula", "lp")
