"""Inequalities of other provers' benchmarks: how many of each set are proved, with no hints.

python benchmarks/public.py FOLDER [--seconds S] [--only PATTERN ...] [--twins]

FOLDER holds public.toml; a claim file may stand in its place. A time covers the search and its replay.
With --twins, each bound is moved past its extremum, and the run fails if one of these false claims is proved.
"""

import argparse
import random
import re
import sys
import time
from collections import Counter
from dataclasses import replace
from fnmatch import fnmatch
from fractions import Fraction
from math import inf
from pathlib import Path

from scipy.optimize import minimize

from verify.api.proofs import check_claims
from verify.api.prove import claim_of
from verify.claims.reader import read_claims
from verify.claims.request import Request
from verify.kernel.errors import InputError
from verify.kernel.formula.goal import Goal
from verify.kernel.language.algebra import number
from verify.prover.points import sample
from verify.prover.problem import Problem
from verify.prover.search import read_problem

STARTS = 6
REACH = 50
STEP_PAST = Fraction(1, 10**6)
TOLERANCE = 1e-11  # of an assumption, and far below the step


def set_of(claim_id: str) -> str:
    return "formal-ineqs" if claim_id.startswith("formal-ineqs") else claim_id.split("-")[0]


def least_slack(goal: Goal) -> Fraction | None:
    """The slack at the best admissible point that a local search finds. The infimum is no greater."""
    box, generator = goal.region.box, random.Random(0)

    def slack(part: Goal, values: list[float]) -> float:
        coordinates = (round(x) if side.whole else Fraction(x) for x, side in zip(values, box.values(), strict=True))
        found, _ = sample(part, dict(zip(box, map(number, coordinates), strict=True)), Fraction(1, 10**12))
        return float(found.high) if found and found.bounded and abs(found.high) < 1e100 else 1e100

    bounds = []
    for side in box.values():
        low = float(side.closure.low if side.low else min(side.closure.high, 0) - REACH)
        high = float(side.closure.high if side.high else max(low, 0) + REACH)
        bounds.append((low + (high - low) * 1e-9, high - (high - low) * 1e-9))
    assumed = [Goal(part, goal.region) for part in goal.assumptions]
    gaps = [part.claim.expr for part in assumed]
    constraints = [
        {"type": "eq" if -gap in gaps else "ineq", "fun": lambda values, part=part: slack(part, values)}
        for index, (gap, part) in enumerate(zip(gaps, assumed, strict=True))
        if -gap not in gaps[:index]
    ]
    best = inf
    for attempt in range(STARTS if box else 1):
        points = [[generator.uniform(*ends) for ends in bounds]]
        if attempt % 2:
            points = [[min(max(generator.uniform(0, 2), low), high) for low, high in bounds]]
        if box:
            settings = {"bounds": bounds, "constraints": constraints, "tol": 1e-13, "options": {"maxiter": 40}}
            points.append(list(minimize(lambda values: slack(goal, values), points[0], method="SLSQP", **settings).x))
        for point in points:
            if all((TOLERANCE if part.claim.strict else -TOLERANCE) < slack(part, point) < 1e100 for part in assumed):
                best = min(best, slack(goal, point))
    return Fraction(best) if best < 1e100 else None


def false_twin(problem: Problem) -> Problem | None:
    """The first comparison, with more slack than it has. A quantity is claimed to stay above a value that it takes."""
    if problem.show is None:
        quantity = problem.minimum or problem.value or f"-({problem.maximum})"
        problem = replace(problem, show=f"{quantity} >= 0", minimum=None, maximum=None, value=None)
    left, relation, right, *_ = re.split(r"(<=|>=|==|<|>)", problem.show)
    gap = f"({right}) - ({left})" if "<" in relation else f"({left}) - ({right})"
    statement = read_problem(replace(problem, show=f"{gap} >= 0"))
    if (least := least_slack(statement.goal(statement.shown()[0]))) is None:
        return None
    return replace(problem, show=f"{gap} >= {float(least + STEP_PAST * (1 + abs(least))):.12e}")


def verdict_of(request: Request, seconds: float) -> str:
    alone = replace(request, problem=replace(request.problem, seconds=seconds), uses=(), written=None)
    wall, cpu = time.perf_counter(), time.process_time()
    (result,) = check_claims([claim_of(alone)], request.id, None).results
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    print(f"| {request.id} | {result.verdict} | {wall:.2f} | {cpu:.2f} |", flush=True)
    return str(result.verdict)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=10, help="the limit for each claim")
    parser.add_argument("--only", nargs="+", default=["*"], help="ids, or patterns such as 'minif2f-*'")
    parser.add_argument("--twins", action="store_true", help="run each claim's false twin in its place")
    options = parser.parse_args()
    try:
        requests = read_claims(options.folder / "public.toml" if options.folder.is_dir() else options.folder).requests
    except InputError as error:
        sys.exit(str(error))
    if unknown := [only for only in options.only if not any(fnmatch(request.id, only) for request in requests)]:
        sys.exit(f"No claim is named {', '.join(unknown)}")

    verdicts = {}
    print("| Claim | Verdict | Wall, s | CPU, s |\n|---|---|---|---|")
    for request in requests:
        if any(fnmatch(request.id, only) for only in options.only):
            problem = false_twin(request.problem) if options.twins else request.problem
            verdicts[request.id] = (
                verdict_of(replace(request, problem=problem), options.seconds) if problem else "no twin"
            )

    columns = ("proved", "refuted", "undecided", *["no twin"] * options.twins)
    counts = Counter((group, verdict) for name, verdict in verdicts.items() for group in (set_of(name), "all"))
    print(f"\n| Set | Claims | {' | '.join(columns)} |\n|---|---|{'---|' * len(columns)}")
    for group in (*dict.fromkeys(map(set_of, verdicts)), "all"):
        row = [counts[group, column] for column in columns]
        print(f"| {group} | {sum(row)} | {' | '.join(map(str, row))} |")
    if wrong := [name for name, verdict in verdicts.items() if verdict == ("proved" if options.twins else "refuted")]:
        sys.exit(f"The wrong verdict for: {', '.join(wrong)}")


if __name__ == "__main__":
    main()
