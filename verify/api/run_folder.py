"""The folder that `run` writes into. It may hold a user's own certificates and an earlier report: neither is lost."""

import json
import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from verify.claims.model import Result
from verify.claims.runner import write_certificate
from verify.files import json_text, read_text, write_atomically
from verify.kernel.certificate import FORMAT, MAX_BYTES
from verify.kernel.errors import InputError
from verify.paper.ledger import CLAIMS, SUITE
from verify.report.paper import paper_report
from verify.report.write import write_report


def verdicts_document(results: Sequence[Result]) -> dict[str, object]:
    """The content of verdicts.json: what a run found, less every figure that may differ between machines."""
    claims = [{key: result.to_json()[key] for key in ("id", "statement", "verdict", "uses")} for result in results]
    return {"format": "adwords-verify-verdicts", "version": 1, "complete": len(claims) == len(CLAIMS), "claims": claims}


@dataclass(frozen=True)
class Folder:
    root: Path

    @property
    def certificates(self) -> Path:
        return self.root / "certificates"

    @property
    def reports(self) -> Path:
        return self.root / "reports"

    def require_writable(self) -> None:
        """Fail before the work and not after it."""
        for folder in (self.certificates, self.reports):
            nearest = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
            if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
                raise InputError(f"{nearest}: not a folder that can be written to; choose another with --out")

    def write(self, results: Sequence[Result], *, thorough: bool) -> tuple[Path, tuple[str, ...]]:
        """Write the report and the certificates. Returns the path of the PDF, and notices."""
        complete = len(results) == len(CLAIMS)
        paths = {result.claim.id: self.certificates / f"{result.claim.id}.json" for result in results}
        fresh = {paths[r.claim.id]: r.finding.certificate for r in results if r.finding.certificate}
        for path in fresh:
            if (found := _read_object(path)).get("format") == FORMAT and found.get("suite") != SUITE:
                raise InputError(f"{path}: a certificate that is not the paper's is in the way; move it, or use --out")

        aside = not complete and self._holds_other_report()
        stem = "partial" if aside else "report"
        verdicts, text = self.reports / "verdicts.json", json_text(verdicts_document(results)) + "\n"
        if complete:
            _remove(verdicts)  # if the run is cut short, no old record may call the new report partial or current
        write_report(paper_report(results, thorough=thorough), self.reports, stem)
        for path, certificate in fresh.items():
            write_certificate(certificate, path)
        others = sorted({*(self.certificates.glob("*.json") if complete else paths.values())} - fresh.keys())
        stale = [path for path in others if _read_object(path).get("suite") == SUITE]
        for path in stale:
            _remove(path)
        if not aside:
            write_atomically(verdicts, text)

        notices = [f"removed {path}, which this run did not produce" for path in stale]
        if aside:
            notices.append(f"kept the report in {self.reports}; the one on these claims alone is {stem}.pdf")
        return self.reports / f"{stem}.pdf", tuple(notices)

    def _holds_other_report(self) -> bool:
        """Whether there is a report that is not known to be a partial one."""
        exists = any((self.reports / name).exists() for name in ("report.md", "report.pdf"))
        return exists and _read_object(self.reports / "verdicts.json").get("complete") is not False


def _read_object(path: Path) -> dict[str, Any]:
    """The JSON object in a file; an empty one if there is none."""
    with suppress(ValueError, RecursionError):
        if path.is_file() and isinstance(document := json.loads(read_text(path, MAX_BYTES)), dict):
            return document
    return {}


def _remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: is out of date but cannot be removed: {error.strerror}") from None
