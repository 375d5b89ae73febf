"""Whole-process times of `run` and `check`, and what Coq adds to them.

python benchmarks/suite.py [coq|run|thorough] ...

`run` also fails unless its full runs, with one worker and with several, write the same bytes.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def measured(arguments: list[str], **settings: str) -> tuple[float, float, float]:
    """One command's wall seconds, its CPU seconds with its workers', and the megabytes of its largest process."""
    start = time.perf_counter()
    with tempfile.TemporaryFile() as log:
        command = [sys.executable, "-m", "verify", *arguments]
        process = subprocess.Popen(command, stdout=log, stderr=log, env=os.environ | settings)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        if process.returncode:
            log.seek(0)
            sys.exit(f"{log.read().decode()}\n`{arguments[0]}` failed")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes


def contents(folder: Path) -> dict[Path, bytes]:
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def row(name: str, arguments: list[str], **settings: str) -> None:
    print("| {} | {:.1f} | {:.1f} | {:.0f} |".format(name, *measured(arguments, **settings)), flush=True)


def coq(scratch: Path) -> None:
    one_lemma = ["run", "lemma-3", "--out", str(scratch / "lemma")]
    row("`run lemma-3`, building all the proofs", one_lemma, XDG_CACHE_HOME=str(scratch / "cache"))
    row("The same, once they are cached", one_lemma, XDG_CACHE_HOME=str(scratch / "cache"))
    row("The same, without Coq", one_lemma, XDG_CACHE_HOME=str(scratch / "cache"), PATH="")


def run(scratch: Path) -> None:
    full, serial = scratch / "full", scratch / "serial"
    measured(["run", "--out", str(serial), "--jobs", "1"])  # also fills the caches of Coq, Numba and Matplotlib
    row("`run`", ["run", "--out", str(full)])
    row("`check certificates`", ["check", str(full / "certificates")])
    if differing := {path for path, _ in contents(full).items() ^ contents(serial).items()}:
        sys.exit(f"Full runs differ in: {', '.join(map(str, sorted(differing)))}")


def thorough(scratch: Path) -> None:
    row("`run --thorough`", ["run", "--thorough", "--out", str(scratch / "thorough")])


def main() -> None:
    parts = {"coq": coq, "run": run, "thorough": thorough}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=list(parts))
    chosen = parser.parse_args().parts
    if unknown := set(chosen) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    print("| Command | Wall, s | CPU, s | Largest process, MB |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for part in chosen:
            parts[part](Path(scratch))


if __name__ == "__main__":
    main()
