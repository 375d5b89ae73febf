"""The folder that `prove` and `lp` write into. It may hold the paper's files or a user's own: none of those is lost."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from verify.api.folder import Folder, commit, json_bytes, read_object
from verify.claims.model import Claim, Result
from verify.files import read_text
from verify.kernel.certificate import FORMAT, MAX_BYTES
from verify.kernel.errors import InputError
from verify.report.claims import SIGNATURE, claims_report


class OwnFolder(Folder):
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
        files = self.report_files(claims_report(results, title), stem)
        for result in results:
            path = self.certificate(result.claim)
            if found := result.finding.certificate:
                head = {"format": found["format"], "version": found["version"], "id": result.claim.id}
                files[path] = json_bytes(head | found)
            elif path.exists():
                notices.append(f"{path} is from an earlier run, and may state something else: this run found no proof")
        commit(files)
        return self.reports / f"{stem}.pdf", tuple(notices)

    def _stem(self) -> str:
        """The report is "report", or "claims" where that name is taken by the paper's or by the user's own."""
        for stem in ("claims",) if self.verdicts.exists() else ("report", "claims"):
            text, pdf = self.reports / f"{stem}.md", self.reports / f"{stem}.pdf"
            with suppress(InputError):
                if not (text.exists() or pdf.exists()) or SIGNATURE in read_text(text, MAX_BYTES):
                    return stem
        raise InputError(f"{self.reports}: other files have the names that the report needs; choose another --out")


def _is_own_certificate(path: Path) -> bool:
    document = read_object(path)
    return document.get("format") == FORMAT and "suite" not in document and document.get("kind") in ("formula", "lp")
