"""Whole-process times of `run` and `check`, beside one worker, and whether all full runs write the same bytes.

python benchmarks/suite.py [--repeats N]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from verify.paper.ledger import CHAPTERS


def measured(arguments: list[str]) -> tuple[float, float, float]:
    """One command's wall seconds, its CPU seconds with its workers', and the megabytes of its largest process."""
    start = time.perf_counter()
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen([sys.executable, "-m", "verify", *arguments], stdout=log, stderr=log)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        if process.returncode:
            log.seek(0)
            sys.exit(f"{log.read().decode()}\n`{arguments[0]}` failed")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes


def contents(folder: Path) -> dict[Path, bytes]:
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=1, help="take the median of this many")
    repeats = parser.parse_args().repeats
    analytic = [claim.id for claim in CHAPTERS["analysis"]]

    with tempfile.TemporaryDirectory() as scratch:
        first, part, full, serial = (Path(scratch, name) for name in ("first", "part", "full", "serial"))
        measured(["run", "--out", str(first)])  # fills the caches of Numba and Matplotlib
        commands = (
            ("`run`", "60", ["run", "--out", str(full)]),
            ("`run --jobs 1`", "", ["run", "--out", str(serial), "--jobs", "1"]),
            ("`run`, the analytic claims", "20", ["run", *analytic, "--out", str(part)]),
            ("`check certificates`", "3", ["check", str(full / "certificates")]),
            ("`check`, the analytic certificates", "3", ["check", str(part / "certificates")]),
        )
        print("| Command | Wall, s | Target, s | CPU, s | Largest process, MB |\n|---|---|---|---|---|")
        for name, target, arguments in commands:
            wall, cpu, memory = map(median, zip(*(measured(arguments) for _ in range(repeats)), strict=True))
            print(f"| {name} | {wall:.1f} | {target} | {cpu:.1f} | {memory:.0f} |", flush=True)
        expected = contents(first)
        differing = {path for other in (full, serial) for path, _ in expected.items() ^ contents(other).items()}

    if differing:
        sys.exit(f"Full runs differ in: {', '.join(map(str, sorted(differing)))}")
    print(f"\nFull runs wrote the same bytes in all {len(expected)} files.")


if __name__ == "__main__":
    main()
