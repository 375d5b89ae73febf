"""An output folder, with its certificates/ and reports/, and how a set of files is put into it."""

import json
import os
import signal
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from verify.claims.model import Claim
from verify.files import json_text, read_text, write_atomically
from verify.kernel.certificate import MAX_BYTES, Certificate
from verify.kernel.errors import InputError
from verify.report.model import Report
from verify.report.write import render_report


@dataclass(frozen=True)
class Folder:
    root: Path

    @property
    def certificates(self) -> Path:
        return self.root / "certificates"

    @property
    def reports(self) -> Path:
        return self.root / "reports"

    @property
    def verdicts(self) -> Path:
        return self.reports / "verdicts.json"

    def certificate(self, claim: Claim) -> Path:
        return self.certificates / f"{claim.id}.json"

    def require_writable(self) -> None:
        """Fail before the work and not after it."""
        for folder in (self.certificates, self.reports):
            nearest = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
            if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
                raise InputError(f"{nearest}: not a folder that can be written to; choose another with --out")

    def report_files(self, report: Report, stem: str) -> dict[Path, bytes]:
        return {self.reports / name: content for name, content in render_report(report, stem).items()}


def json_bytes(document: Certificate) -> bytes:
    return (json_text(document) + "\n").encode()


def read_object(path: Path) -> dict[str, Any]:
    """The JSON object in a file; an empty one if there is none."""
    with suppress(ValueError, RecursionError):
        if path.is_file() and isinstance(document := json.loads(read_text(path, MAX_BYTES)), dict):
            return document
    return {}


def commit(files: Mapping[Path, bytes], remove: Iterable[Path] = ()) -> None:
    """Write each file whole. Ctrl-C waits until all are written, so that a report never parts from its certificates."""
    if folder := next((path for path in files if path.is_dir()), None):
        raise InputError(f"{folder}: a folder is in the way of this file; move it, or use --out")
    with _signals_deferred():
        for path, content in files.items():
            write_atomically(path, content)
        for path in remove:
            try:
                path.unlink(missing_ok=True)
            except OSError as error:
                raise InputError(f"{path}: is out of date but cannot be removed: {error.strerror}") from None


@contextmanager
def _signals_deferred() -> Iterator[None]:
    # A signal mask would not do: a library's thread takes the signal, and Python's handler runs all the same.
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    handlers = {number: handler for number in numbers if (handler := signal.getsignal(number)) is not None}
    received: list[int] = []
    for number in handlers:
        signal.signal(number, lambda number, frame: received.append(number))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if received:
            signal.raise_signal(received[0])
