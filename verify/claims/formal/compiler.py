"""Find and run `coqc`."""

import hashlib
import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from subprocess import DEVNULL, PIPE
from tempfile import TemporaryDirectory

SUPPORTED = "8.16"
INSTALL = "apt-get install coq libcoq-coquelicot libcoq-interval"
MAX_SECONDS = 900  # for one file

_LIBRARIES = ("Coquelicot.Coquelicot", "Interval.Tactic")
_TRIAL = """
From Coq Require Import Reals.
From Coquelicot Require Import Coquelicot.
From Interval Require Import Tactic.
Goal forall x, (0 <= x <= 1 -> 0.9 <= exp x - Rabs x)%R.
Proof. intros x range. interval with (i_bisect x, i_autodiff x, i_depth 20). Qed.
Goal is_derive exp 0%R (exp 0). Proof. auto_derive; [easy | ring]. Qed.
"""


class Unavailable(Exception):
    """No Coq that fits is installed. That says nothing against the proofs."""


class Failed(Exception):
    """Coq did not accept the proofs, or did not finish."""


class Refused(Failed):
    """Coq ran to its end, and reported an error."""


@dataclass(frozen=True)
class Compiler:
    path: str
    version: str
    fingerprint: str  # changes with the build of Coq, and with that of any library that the proofs load

    def compile(self, file: Path, options: Sequence[str] = ()) -> None:
        self.compile_together([file], options)

    def compile_together(self, files: Sequence[Path], options: Sequence[str] = ()) -> None:
        """Compile files that do not need each other, each in a process of its own."""
        with ExitStack() as running:
            started = [running.enter_context(_started([self.path, "-q", *options, f.name], f.parent)) for f in files]
            for file, process in zip(files, started, strict=True):
                _output(process, file.name)

    def require_fitting_libraries(self) -> None:
        """Tell libraries that lack what the proofs need from a proof that is wrong."""
        try:
            _run_text(self.path, _TRIAL)
        except Refused:
            raise Unavailable("the installed Coquelicot or Interval does not fit") from None


def find_compiler() -> Compiler:
    if (path := shutil.which("coqc")) is None:
        raise Unavailable("coqc was not found")
    path = str(Path(path).absolute())
    try:
        banner = _run([path, "--version"], None, "its start")
    except Refused:
        raise Unavailable("coqc does not start") from None
    version = found[1] if (found := re.search(r"version (\S+)", banner)) else "of an unknown version"
    if not re.match(rf"{re.escape(SUPPORTED)}\b", version):
        raise Unavailable(f"Coq {version} is installed, and the proofs are for {SUPPORTED}")
    try:
        located = _run_text(path, "".join(f"Locate Library {name}.\n" for name in _LIBRARIES))
        # A compiled library holds the digests of all that it loads.
        compiled = [Path(file).read_bytes() for file in re.findall(r"bound to file\s+(.+\.vo)", located)]
    except (Refused, OSError):
        compiled = []
    if len(compiled) != len(_LIBRARIES):
        raise Unavailable("Coq does not find the libraries Coquelicot and Interval")
    return Compiler(path, version, hashlib.sha256(b"".join([banner.encode(), *compiled])).hexdigest())


def _run_text(path: str, text: str) -> str:
    with TemporaryDirectory() as folder:
        Path(folder, "Trial.v").write_text(text)
        return _run([path, "-q", "Trial.v"], Path(folder), "a trial of its libraries")


def _run(command: Sequence[str], folder: Path | None, subject: str) -> str:
    with _started(command, folder) as process:
        return _output(process, subject)


@contextmanager
def _started(command: Sequence[str], folder: Path | None) -> Iterator["subprocess.Popen[bytes]"]:
    """A process that does not outlive an error or an interrupt."""
    try:
        process = subprocess.Popen(command, cwd=folder, stdin=DEVNULL, stdout=PIPE, stderr=PIPE)
    except OSError as error:
        raise Refused(f"coqc cannot be run: {error.strerror}") from None
    with process:
        try:
            yield process
        finally:
            process.kill()


def _output(process: "subprocess.Popen[bytes]", subject: str) -> str:
    try:
        output, errors = (stream.decode(errors="replace") for stream in process.communicate(timeout=MAX_SECONDS))
    except subprocess.TimeoutExpired:
        raise Failed(f"coqc did not finish {subject} in {MAX_SECONDS} s") from None
    if process.returncode < 0 or process.returncode > 128:  # a shell reports a signal as 128 + its number
        raise Failed(f"coqc was killed by signal {abs(process.returncode) % 128} during {subject}")
    if process.returncode:
        raise Refused(f"Coq does not accept {subject}: {' '.join(errors.split())[-400:]}")
    return output
