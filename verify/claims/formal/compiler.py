"""Find and run `coqc`."""

import hashlib
import re
import shutil
import subprocess
from collections.abc import Collection, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from graphlib import TopologicalSorter
from pathlib import Path
from subprocess import DEVNULL
from tempfile import TemporaryDirectory

SUPPORTED = "8.16"
INSTALL = "apt-get install coq libcoq-coquelicot libcoq-interval"
MAX_SECONDS = 900  # for one file
PROCESSES = 2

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
        _run([self.path, "-q", *options, file.name], file.parent, file.name)

    def compile_all(self, needs: Mapping[Path, Collection[Path]], options: Sequence[str]) -> Iterator[Path]:
        """Compile each file after those that it needs, several at a time, and yield it once it is done."""
        order, running = TopologicalSorter(needs), dict[Future[None], Path]()
        order.prepare()
        pool = ThreadPoolExecutor(PROCESSES)
        try:
            while order.is_active():
                running |= {pool.submit(self.compile, file, options): file for file in order.get_ready()}
                for finished in wait(running, return_when=FIRST_COMPLETED).done:
                    finished.result()
                    order.done(file := running.pop(finished))
                    yield file
        finally:
            pool.shutdown(cancel_futures=True)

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
    try:
        done = subprocess.run(command, cwd=folder, stdin=DEVNULL, capture_output=True, timeout=MAX_SECONDS, check=False)
    except OSError as error:
        raise Refused(f"coqc cannot be run: {error.strerror}") from None
    except subprocess.TimeoutExpired:
        raise Failed(f"coqc did not finish {subject} in {MAX_SECONDS} s") from None
    if done.returncode < 0 or done.returncode > 128:  # a shell reports a signal as 128 + its number
        raise Failed(f"coqc was killed by signal {abs(done.returncode) % 128} during {subject}")
    if done.returncode:
        errors = done.stderr.decode(errors="replace")
        raise Refused(f"Coq does not accept {subject}: {' '.join(errors.split())[-400:]}")
    return done.stdout.decode(errors="replace")
