"""CPU time of the toolkit's commands, beside those of an earlier commit, in one run.

Usage: python benchmarks/baseline.py [--commit COMMIT] [--repeat N] [ROW...]

Both trees work on the earlier commit's certificates and claim files. They take turns, so that a drift in the machine's
speed falls on both, and each figure is the least of its runs. Times are those of whole processes with their workers,
except for `replay`, which is `check` without its start-up. A row's first run is not timed: it compiles the modules.
"""

import argparse
import io
import os
import resource
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ANALYTIC = """
import sys
from verify.cli.app import main
from verify.paper.ledger import CHAPTERS
sys.exit(main(["run", *(claim.id for claim in CHAPTERS["analysis"]), "--out", sys.argv[1]]))
"""
REPLAY = """
import sys, time, flint, mpmath
from verify.api.check import check
start = time.process_time()
assert check(sys.argv[1]).accepted
print("CPU", time.process_time() - start)
"""


def commands(earlier: Path, out: Path) -> dict[str, list[str]]:
    verify = ["-m", "verify"]
    return {
        "check": [*verify, "check", str(earlier / "certificates")],
        "replay": ["-c", REPLAY, str(earlier / "certificates")],
        "prove": [*verify, "prove", str(earlier / "examples" / "hard.claims.toml")],
        "analytic": ["-c", ANALYTIC, str(out)],
        "run": [*verify, "run", "--out", str(out)],
    }


def check_out(commit: str, folder: Path) -> None:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if archive.returncode:
        sys.exit(f"cannot read the commit {commit}: {archive.stderr.decode().strip()}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")


def cpu_seconds(arguments: list[str], tree: Path, scratch: Path) -> float:
    # Python may keep its compiled modules, as it does in any installation, but not in the source tree.
    settings = {"PYTHONPATH": str(tree), "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(scratch / "pyc")}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(
        [sys.executable, *arguments], cwd=scratch, env=os.environ | settings, capture_output=True, text=True
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\nThat failed in {tree}.")
    if done.stdout.startswith("CPU "):
        return float(done.stdout.split()[1])
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    rows = list(commands(ROOT, ROOT))
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rows", nargs="*", metavar="ROW", default=rows, help=f"any of {', '.join(rows)}")
    parser.add_argument("--commit", default="a1c363c")
    parser.add_argument("--repeat", type=int, default=3)
    arguments = parser.parse_args()
    if unknown := set(arguments.rows) - set(rows):
        parser.error(f"no such row: {', '.join(sorted(unknown))}")
    if arguments.repeat < 1:
        parser.error("--repeat must be at least 1")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        check_out(arguments.commit, earlier := scratch / "earlier")
        trees = {earlier: commands(earlier, scratch / "then"), ROOT: commands(earlier, scratch / "now")}
        print(f"| Work | {arguments.commit}, CPU s | Now, CPU s | Times as fast |\n|---|---|---|---|")
        for row in arguments.rows:
            runs = [
                [cpu_seconds(trees[tree][row], tree, scratch) for tree in trees] for _ in range(arguments.repeat + 1)
            ]
            then, now = map(min, zip(*runs[1:], strict=True))
            print(f"| {row} | {then:.2f} | {now:.2f} | {then / now:.1f} |", flush=True)


if __name__ == "__main__":
    main()
