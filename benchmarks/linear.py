"""CPU time of `lp`, beside that of an earlier commit and of QSopt_ex's `esolver` (Debian's qsopt-ex), in one run.

Usage: python benchmarks/linear.py FOLDER [--commit COMMIT] [--seconds S] [NAME...]

FOLDER holds MPS files, packed by gzip or not, such as the Netlib set. Each solver gets the unpacked file and the same
time limit. Times are those of whole processes, start-up included, and the least of several runs if they are short.
A dash marks a program that was not solved. Where the folder's optima.tsv gives an optimum, ours must agree with it.
"""

import argparse
import gzip
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from functools import partial
from pathlib import Path

from baseline import ROOT, check_out

ROUNDS = 3
SHORT_SECONDS = 1
Solver = Callable[[Path], bool]


def ours(tree: Path, seconds: float, optima: dict[str, str], file: Path) -> bool:
    # Python may keep its compiled modules, as it does in any installation, but not in the source tree.
    settings = {"PYTHONPATH": str(tree), "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(file.parent / "pyc")}
    command = [sys.executable, "-m", "verify", "lp", str(file), "--seconds", str(seconds), "--json"]
    done = subprocess.run(command, cwd=file.parent, env=os.environ | settings, capture_output=True)
    if done.returncode == 0 and (known := optima.get(file.stem)):
        found = Decimal(json.loads(done.stdout)["enclosure"][0])
        if abs(found - Decimal(known)) > abs(found) * Decimal("1e-13"):
            sys.exit(f"{file.stem}: found {found}, but the optimum is {known}")
    return done.returncode == 0


def esolver(seconds: float, file: Path) -> bool:
    with suppress(subprocess.TimeoutExpired):
        done = subprocess.run(["esolver", str(file)], cwd=file.parent, capture_output=True, timeout=seconds)
        return b"Solved Exactly" in done.stdout + done.stderr
    return False


def cpu_seconds(solver: Solver, file: Path) -> float | None:
    times = []
    for _ in range(ROUNDS):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        if not solver(file):
            return None
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
        if min(times) > SHORT_SECONDS:
            break
    return min(times)


def unpacked(folder: Path, names: list[str], scratch: Path) -> list[Path]:
    """The programs, smallest first."""
    files = []
    for source in (*folder.glob("*.mps"), *folder.glob("*.mps.gz")):
        file = scratch / source.name.removesuffix(".gz")
        if not names or file.stem in names:
            file.write_bytes(gzip.decompress(source.read_bytes()) if source.suffix == ".gz" else source.read_bytes())
            files.append(file)
    return sorted(files, key=lambda file: file.stat().st_size)


def print_totals(table: list[dict[str, float | None]], rival: str) -> None:
    pairs = [(row["now"], row[rival]) for row in table if row["now"] is not None and row[rival] is not None]
    if pairs:
        now, other = map(sum, zip(*pairs, strict=True))
        print(f"On the {len(pairs)} that both solve: now {now:.1f} s, {rival} {other:.1f} s, ratio {now / other:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--commit", default="a1c363c")
    parser.add_argument("--seconds", type=float, default=120)
    options = parser.parse_intermixed_args()
    if not shutil.which("esolver"):
        sys.exit("esolver is not installed: it comes with Debian's qsopt-ex")
    listing = options.folder / "optima.tsv"
    optima = dict(line.split("\t") for line in listing.read_text().splitlines()) if listing.exists() else {}
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        check_out(options.commit, scratch / "earlier")
        solvers: dict[str, Solver] = {
            "now": partial(ours, ROOT, options.seconds, optima),
            options.commit: partial(ours, scratch / "earlier", options.seconds, optima),
            "esolver": partial(esolver, options.seconds),
        }
        files = unpacked(options.folder, options.names, scratch) or sys.exit(f"{options.folder}: no such MPS files")
        for solver in solvers.values():  # compiles the modules
            solver(files[0])
        print(f"{'program':12}" + "".join(f"{name:>10}" for name in solvers))
        table = []
        for file in files:
            table.append({name: cpu_seconds(solver, file) for name, solver in solvers.items()})
            cells = ("-" if time is None else f"{time:.2f}" for time in table[-1].values())
            print(f"{file.stem:12}" + "".join(f"{cell:>10}" for cell in cells), flush=True)
    print_totals(table, "esolver")
    print_totals(table, options.commit)


if __name__ == "__main__":
    main()
