"""Whole-process times of `run` and `check`, beside a baseline, and whether all full runs write the same bytes.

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


def timed(arguments: list[str]) -> tuple[float, float]:
    """The wall and CPU seconds of one command, its workers included."""
    start, before = time.perf_counter(), os.times()
    subprocess.run([sys.executable, "-m", "verify", *arguments], check=True, capture_output=True)
    after = os.times()
    return time.perf_counter() - start, sum(after[2:4]) - sum(before[2:4])


def contents(folder: Path) -> dict[Path, bytes]:
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    analytic = [claim.id for claim in CHAPTERS["analysis"]]

    with tempfile.TemporaryDirectory() as scratch:
        first, part, full, serial = (Path(scratch, name) for name in ("first", "part", "full", "serial"))
        timed(["run", "--out", str(first)])  # fills the caches of Numba and Matplotlib
        commands = {
            "run, analytic claims": ["run", *analytic, "--out", str(part)],
            "run, analytic claims, --jobs 1": ["run", *analytic, "--out", str(part), "--jobs", "1"],
            "run": ["run", "--out", str(full)],
            "run --jobs 1": ["run", "--out", str(serial), "--jobs", "1"],
            "check, analytic certificates": ["check", str(part / "certificates")],
            "check certificates": ["check", str(full / "certificates")],
            "check certificates --arithmetic arb": ["check", str(full / "certificates"), "--arithmetic", "arb"],
            "--version": ["--version"],
        }
        print(f"| Command (median of {repeats}) | Wall, s | CPU, s |\n|---|---|---|")
        for name, arguments in commands.items():
            wall, cpu = map(median, zip(*(timed(arguments) for _ in range(repeats)), strict=True))
            print(f"| {name} | {wall:.1f} | {cpu:.1f} |", flush=True)
        expected = contents(first)
        differing = {path for other in (full, serial) for path, _ in expected.items() ^ contents(other).items()}

    if differing:
        sys.exit(f"Full runs differ in: {', '.join(map(str, sorted(differing)))}")
    print(f"\nFull runs wrote the same bytes in all {len(expected)} files.")


if __name__ == "__main__":
    main()
