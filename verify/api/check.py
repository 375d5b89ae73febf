"""Replay certificates with the kernel, and hold those of the paper to the claims that they are named after."""

import json
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Literal

from verify.claims.checks import Certified
from verify.claims.margins import with_margin
from verify.claims.model import Verdict, enclosure_decimals
from verify.claims.request import require_seconds
from verify.deadline import OutOfTime, time_limit
from verify.files import StrPath, read_text
from verify.kernel.arithmetic.elementary import BOTH, LIBRARIES
from verify.kernel.certificate import MAX_BYTES, Certificate, parse, replay
from verify.kernel.conclusion import Conclusion
from verify.kernel.errors import InputError, Rejected
from verify.paper import ledger, released

DEFAULT_SECONDS = 120
_FILES_WORTH_A_PROCESS = 40


@dataclass(frozen=True)
class CheckedFile:
    """One file's fate: the kernel's conclusion if it was accepted, and otherwise the error."""

    path: Path
    conclusion: Conclusion | None = None
    error: InputError | None = None
    paper_claim: str | None = None  # the id of the paper's claim that it was found to state

    @property
    def verdict(self) -> str:
        return self.conclusion.verdict if self.conclusion else "rejected"

    def to_json(self) -> dict[str, object]:
        entry: dict[str, object] = {"path": str(self.path), "verdict": self.verdict}
        if (conclusion := self.conclusion) is None:
            return entry | {"error": str(self.error)}
        entry |= {"statement": conclusion.statement, "notes": list(conclusion.notes)}
        enclosure = conclusion.enclosure and list(enclosure_decimals(conclusion.enclosure))
        optional = {"enclosure": enclosure, "witness": conclusion.witness, "paper_claim": self.paper_claim}
        return entry | {key: value for key, value in optional.items() if value is not None}


@dataclass(frozen=True)
class CheckedFiles:
    files: tuple[CheckedFile, ...]
    libraries: tuple[str, ...]

    @property
    def accepted(self) -> bool:
        """Whether every certificate holds. One that gives a counterexample holds if the counterexample does."""
        return all(file.conclusion for file in self.files)

    def to_json(self) -> dict[str, object]:
        certificates = [file.to_json() for file in self.files]
        return {"certificates": certificates, "accepted": self.accepted, "arithmetic": list(self.libraries)}


def check(
    paths: StrPath | Iterable[StrPath],
    *,
    arithmetic: Literal["arb", "mpmath", "both"] = "both",
    paper: bool = False,
    jobs: int = 1,
    seconds: float = DEFAULT_SECONDS,
) -> CheckedFiles:
    """Replay certificate files, and the JSON files in folders. With `paper`, none of the paper's may be missing.

    A certificate that takes more than `seconds` to replay is refused. With more than one job,
    a script that calls this needs the usual `if __name__ == "__main__"` guard.
    """
    if arithmetic not in (*LIBRARIES, BOTH):
        raise InputError(f"the arithmetic must be arb, mpmath or both, not {arithmetic!r}")
    require_seconds(seconds)
    given = [Path(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
    if not (files := list(dict.fromkeys(file for path in given for file in _files_in(path)))):
        raise InputError("no certificate was given")
    outcomes = _replay_all(files, arithmetic, seconds, min(jobs, len(files) // _FILES_WORTH_A_PROCESS))
    paper_folders = {file.path.parent for file, document in outcomes if document.get("suite") == ledger.SUITE}
    checked = [
        _held_to_ledger(file, document, paper or file.path.parent in paper_folders) for file, document in outcomes
    ]
    if paper:
        present = {file.path.stem for file in checked} | {file.paper_claim for file in checked}
        needed = {claim.id for claim in ledger.CLAIMS if isinstance(claim.check, Certified)}
        if all(document.get("version") == 1 for _, document in outcomes):
            needed = set(released.CERTIFIED)
        missing = Rejected("this certificate is missing")
        checked += [CheckedFile(Path(f"{name}.json"), error=missing) for name in sorted(needed - present)]
    return CheckedFiles(tuple(checked), tuple(LIBRARIES) if arithmetic == BOTH else (arithmetic,))


def _files_in(path: Path) -> list[Path]:
    if not os.path.isdir(path):
        if not os.path.exists(path):
            raise InputError(f"{path}: no such file or folder")
        return [path]
    visible = (file for file in path.rglob("*") if not any(part[0] == "." for part in file.relative_to(path).parts))
    if not (files := [file for file in visible if file.suffix.lower() == ".json" and not _is_other_file(file)]):
        raise InputError(f"{path}: this folder holds no certificates (*.json)")
    return sorted(files)


def _is_other_file(path: Path) -> bool:
    """Whether it is plainly an instance, a rule file or a list of verdicts. Anything doubtful is left to the kernel."""
    with suppress(ValueError, RecursionError):
        if '"proof"' not in (text := read_text(path, MAX_BYTES)) and isinstance(document := json.loads(text), dict):
            return "statement" not in document and bool(document.keys() & {"budgets", "pieces", "beta", "claims"})
    return False


def _replay_all(files: list[Path], library: str, seconds: float, jobs: int) -> list[tuple[CheckedFile, Certificate]]:
    one = partial(_replay_file, library=library, seconds=seconds)
    if jobs <= 1:
        return list(map(one, files))
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    with ProcessPoolExecutor(jobs, get_context("spawn")) as pool:
        return list(pool.map(one, files))


def _replay_file(path: Path, library: str, seconds: float) -> tuple[CheckedFile, Certificate]:
    try:
        with time_limit(seconds):
            document = parse(read_text(path, MAX_BYTES))
            return CheckedFile(path, with_margin(replay(document, library), document)), document
    except OutOfTime:
        cause = f"the time ran out: its replay is past the limit of {seconds:g} seconds. Allow more time"
        return CheckedFile(path, error=InputError(cause)), {}
    except InputError as error:
        return CheckedFile(path, error=type(error)(str(error).removeprefix(f"{path}: "))), {}


def _held_to_ledger(file: CheckedFile, document: Certificate, among_the_papers: bool) -> CheckedFile:
    """A valid certificate of a weaker statement must not pass for a claim, whether by its stamp or by its file name."""
    if (conclusion := file.conclusion) is None:
        return file
    stamp = document.get("id") if document.get("suite") == ledger.SUITE else None
    for claim in (ledger.BY_ID[name] for name in (str(stamp), file.path.stem) if name in ledger.BY_ID):
        forms = claim.check, released.RESTATED.get(claim.id) if document["version"] == 1 else None
        if not any(isinstance(form, Certified) and form.states_claim(document) for form in forms):
            cause = f"statement: valid, but not that of the paper's claim {claim.id}: {conclusion.statement}"
        elif (conclusion.verdict == "refuted") != (claim.expected == Verdict.REFUTED):
            cause = f"proof: the paper's claim {claim.id} comes out {conclusion.verdict}, not {claim.expected}"
        else:
            file, cause = replace(file, paper_claim=claim.id), ""
        if cause and among_the_papers:
            return CheckedFile(file.path, error=Rejected(cause))
    return file
