"""`prove` beside CoqInterval, on the same goals in one run.

Usage: python benchmarks/coq.py [--repeat N] [GOAL...]

CoqInterval gets the benefit of tuning: an untimed pass tries several settings of its tactics on each goal, and the
fastest is then timed. `prove` gets no options. "Process" is a whole `coqc` or `adwords-verify prove`, with compiled
libraries on both sides. "Proving" is the tactic and `Qed`, or the search and its replay under both libraries.
"""

import argparse
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from verify.claims.coq import coq_goal


@dataclass(frozen=True)
class Goal:
    show: str
    ranges: tuple[str, ...] = ()
    define: tuple[str, ...] = ()
    in_coq: str = ""  # where CoqInterval needs a form of its own


UNIT, G = ("x in [0, 1]",), ("g(x) = exp(1.15*(x - 1))",)
GOALS = {
    "constant": Goal("abs(exp(pi*sqrt(163)) - 262537412640768744) <= 1e-12"),
    "parabola": Goal("x*(1 - x) <= 0.2500001", UNIT),
    "trade-off": Goal("1 - exp(x - 1) + x*exp(x - 1)/2 >= 0.4999", UNIT),
    "x-log-x-inside": Goal("x*log(x) >= -0.36788", ("x in [0.001, 1]",)),
    "oscillating": Goal("sin(x) + sin(10*x/3) >= -1.8996", ("x in [2.7, 7.5]",)),
    "arctangent": Goal("abs(atan(x) - x/(1 + 0.28*x^2)) <= 0.005", ("x in [-1, 1]",)),
    "tangent": Goal("tan(x) - x - x^3/3 >= 1e-6", ("x in [0.1, 1.5]",)),
    "square-root": Goal("abs(sqrt(1 + x) - (1 + x/2 - x^2/8)) <= 0.0065", ("x in [0, 0.5]",)),
    "kinks": Goal("max(1 - x, exp(x - 1)) >= 0.567", UNIT),
    "spike": Goal("1 - 0.999*exp(-1e8*(x - 0.3)^2) > 0", UNIT),
    "cancel-exp": Goal("abs(exp(x) - sum(x^k/factorial(k), k, 0, 14)) <= 1e-12", UNIT),
    "cancel-cos": Goal("abs(cos(x) - sum((-1)^k*x^(2*k)/factorial(2*k), k, 0, 5)) <= 1e-12", ("x in [-0.5, 0.5]",)),
    "half-line": Goal("exp(-x) + 1/(1 + x) <= 0.87", ("x in [1, inf)",)),
    "two-variables": Goal("x*exp(-y) + y*exp(-x) - x*y <= 1.001", (*UNIT, "y in [0, 1]")),
    "camel": Goal("4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4 >= -1.04", ("x in [-2, 2]", "y in [-1, 1]")),
    "three-variables": Goal("x*y + y*z - z*exp(x) >= -2.72", (*UNIT, "y in [0, 1]", "z in [0, 1]")),
    "integral-gauss": Goal("abs(integral(exp(-x^2), x, 0, 1) - 0.746824132812427) <= 1e-12"),
    "integral-pi": Goal("abs(integral(4/(1 + x^2), x, 0, 1) - pi) <= 1e-12"),
    "integral-root": Goal("abs(integral(sqrt(1 - x^2), x, 0, 1) - pi/4) <= 1e-6"),
    "integral-kink": Goal("abs(integral(abs(exp(x) - 2), x, 0, 1) - 0.49087055) <= 1e-6"),
    "integral-wave": Goal("abs(integral(x*sin(x)/(1 + cos(x)^2), x, 0, pi) - pi^2/4) <= 1e-9"),
    "integral-tail": Goal(
        "0.9999 <= integral(log(x)/x^2, x, 1, inf) <= 1.0001",
        in_coq="0.9999 <= RInt_gen (fun x => 1 * (powerRZ x (-2) * ln x ^ 1)) (at_point 1) (Rbar_locally p_infty)"
        " <= 1.0001",
    ),
    "touching-exp": Goal("exp(x) - 1 - x >= 0", UNIT),
    "touching-sin": Goal("sin(x) >= x - x^3/6", UNIT),
    "x-log-x": Goal("x*log(x) >= -0.36788", UNIT),
    "variable-limit": Goal("1 - g(x) + integral(g(y), y, 0, x) >= 0.594", UNIT, G),
    "nested": Goal("abs(integral(integral(exp(x*y), y, 0, 1), x, 0, 1) - 1.3179) <= 1e-4"),
    "alpha": Goal("1 - g(v) + integral(min(g(y), (g(v) - g(y))/(1 - g(y))), y, 0, v) > 0.522", ("v in [0, 1]",), G),
}

HEADER = """Set Warnings "-ambiguous-paths".
From Coq Require Import Reals.
From Coquelicot Require Import Coquelicot.
From Interval Require Import Tactic.
Open Scope R_scope.
"""
# CoqInterval wants a constant on one side.
PREPARE = "intros; repeat apply conj; first [apply Rminus_lt | apply Rminus_le | apply Rminus_gt | apply Rminus_ge]"
TUNING_SECONDS = 10
PROVING = """
import sys, time, flint, mpmath, verify.kernel.formula.replay
from verify.api.prove import prove
show, ranges, define = sys.argv[1], *(list(filter(None, text.split(";"))) for text in sys.argv[2:])
start = time.process_time()
assert prove(show, ranges=ranges, define=define)
print(time.process_time() - start)
"""


@dataclass(frozen=True)
class Timing:
    wall: float
    cpu: float
    proving: float


def timed(command: list[str], folder: Path) -> tuple[subprocess.CompletedProcess[str], float, float]:
    # Python may keep its compiled modules, as it does in any installation, but not in the source tree.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "compiled")}
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=600)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    return done, wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def time_prove(goal: Goal, folder: Path, repeat: int) -> Timing | None:
    options = [
        word for flag, texts in (("--for", goal.ranges), ("--define", goal.define)) for t in texts for word in (flag, t)
    ]
    runs = [timed([sys.executable, "-m", "verify", "prove", goal.show, *options], folder) for _ in range(repeat)]
    if (done := runs[0][0]).returncode:
        print(done.stdout, done.stderr, file=sys.stderr)
        return None
    inside = [sys.executable, "-c", PROVING, goal.show, ";".join(goal.ranges), ";".join(goal.define)]
    proving = min(float(timed(inside, folder)[0].stdout) for _ in range(repeat))
    return Timing(min(run[1] for run in runs), min(run[2] for run in runs), proving)


def settings(goal: Goal) -> tuple[str, list[str]]:
    """The goal in Coq, and the tactics to try on it."""
    precisions = ("i_degree 10", "i_degree 16, i_prec 70")
    integrals = [f"integral with (i_fuel 1000, {each})" for each in precisions]
    if goal.in_coq:
        return goal.in_coq, integrals
    stated = coq_goal({"show": goal.show, "for": goal.ranges, "define": goal.define}, {})
    if stated.integral:
        return stated.proposition, [f"{PREPARE}; {each}" for each in integrals]
    options = ["i_depth 1", "i_prec 140"]
    if stated.variables:
        split, x = "".join(f"i_bisect {name}, " for name in stated.variables), stated.variables[0]
        methods = [f"i_autodiff {x}", *(f"i_taylor {x}, {each}" for each in precisions)]
        options += [f"{split}i_depth 40", *(f"{split}i_depth 40, {method}" for method in methods)]
    return stated.proposition, [f"{PREPARE}; interval with ({each})" for each in options]


def coqc(text: str, folder: Path) -> tuple[str, float, float]:
    (folder / "goal.v").write_text(HEADER + text)
    done, wall, cpu = timed(["coqc", "-noglob", "goal.v"], folder)
    if done.returncode:
        raise SystemExit(f"coqc failed on\n{text}\n{done.stderr}")
    return done.stdout, wall, cpu


def cpu_seconds(output: str) -> list[float]:
    return [float(user) + float(system) for user, system in re.findall(r"\(([\d.]+)u,([\d.]+)s\)", output)]


def time_coq(goal: Goal, folder: Path, repeat: int) -> Timing | None:
    proposition, tactics = settings(goal)
    trials = "".join(
        f'Time tryif assert_succeeds (timeout {TUNING_SECONDS} (solve [{tactic}])) then idtac "yes" else idtac "no".\n'
        for tactic in tactics
    )
    output = coqc(f"Goal {proposition}.\n{trials}Abort.\n", folder)[0]
    outcomes = zip(re.findall("^(yes|no)$", output, re.MULTILINE), cpu_seconds(output), tactics, strict=True)
    if not (working := [(seconds, tactic) for outcome, seconds, tactic in outcomes if outcome == "yes"]):
        return None
    runs = [coqc(f"Goal {proposition}.\nTime ({min(working)[1]}).\nTime Qed.\n", folder) for _ in range(repeat)]
    proving = min(sum(cpu_seconds(run[0])) for run in runs)
    return Timing(min(run[1] for run in runs), min(run[2] for run in runs), proving)


def cells(timing: Timing | None) -> str:
    return f"{timing.wall:.2f} | {timing.cpu:.2f} | {timing.proving:.3f}" if timing else "fails | | "


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("goals", nargs="*", metavar="GOAL", default=list(GOALS))
    parser.add_argument("--repeat", type=int, default=3, help="take the least time of so many runs")
    arguments = parser.parse_args()
    if not shutil.which("coqc"):
        raise SystemExit("This benchmark needs coqc and CoqInterval (Debian: coq, libcoq-interval).")
    print(
        "| Goal | prove: process, s | its CPU | proving | coqc: process, s | its CPU | proving |\n" + "|---" * 7 + "|"
    )
    rows = {}
    with tempfile.TemporaryDirectory() as scratch:
        time_prove(GOALS["touching-sin"], Path(scratch), 1)  # compiles the modules
        for name in arguments.goals:
            rows[name] = [measure(GOALS[name], Path(scratch), arguments.repeat) for measure in (time_prove, time_coq)]
            print(f"| {name} | {cells(rows[name][0])} | {cells(rows[name][1])} |", flush=True)
    ours, theirs = (sum(bool(row[side]) for row in rows.values()) for side in (0, 1))
    print(f"\nOf {len(rows)} goals, prove solves {ours} and CoqInterval {theirs}.")
    print("Only CoqInterval solves:", ", ".join(name for name, (a, b) in rows.items() if b and not a) or "none")
    both = {name: (a, b) for name, (a, b) in rows.items() if a and b}
    for label, key in (("Whole process", "wall"), ("Whole process, CPU", "cpu"), ("Proving alone", "proving")) * bool(
        both
    ):
        ratios = {name: getattr(b, key) / getattr(a, key) for name, (a, b) in both.items()}
        lost = ", ".join(f"{name} ({ratio:.2f})" for name, ratio in ratios.items() if ratio < 1) or "none"
        print(f"{label}: Coq's time over ours is {geometric_mean(ratios.values()):.2f} (geometric mean). Lost: {lost}")


if __name__ == "__main__":
    main()
