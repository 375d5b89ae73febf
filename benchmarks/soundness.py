"""Try to make the prover and the kernel accept a falsehood.

python benchmarks/soundness.py [CASES] [FIRST_SEED] [MILLISECONDS]

Each seed gives a random formula, with spikes, poles, kinks, jumps, 0/0, special functions, integrals, roots, extrema
and series among its parts, and a point near which it is least. One seed in five gives a formula in a whole number. The
claim puts a bound just above the value there, which mpmath computes to 120 digits from a closed form, so the claim is
false and yet true nearly everywhere. The kernel's enclosures on boxes round the point must hold that value too.
One seed in 250 gives an improper integral, which may diverge, and gets 25 times as long.
One in 97 gives a claim whose sides touch at a known point, as in AM-GM, with or without assumptions. Its false twin is
strict, or off by as little as 1e-30. The twin is searched for, and is replayed with the claim's own proof.
Each other claim gets 20 ms unless told otherwise, and one in a hundred gets 20 times as long.
"""

import random
import sys
import time
import traceback
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import inf

from soundness_formulas import EXPONENTS, IMPROPER, random_case, random_ranges, real, value_at
from soundness_touching import touching_claims

from verify.deadline import OutOfTime, time_limit
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.certificate import replay
from verify.kernel.enclosure.box import Effort, Side
from verify.kernel.enclosure.dominance import balanced
from verify.kernel.enclosure.identities import simplified
from verify.kernel.errors import InputError, Rejected, Undefined
from verify.prover.problem import Problem, Stuck
from verify.prover.search import find_certificate, read_problem
from verify.prover.solver import Attempts

ORACLE_ERROR = Fraction(1, 10**70)
SECONDS = 0.02
STEPS_OF_STRATEGIES = 20_000


def enclosures_hold(rng, problem, point, value):
    """Whether the sharpened and Taylor enclosures on a box round the point hold the value, and those of other forms."""
    statement = read_problem(replace(problem, show=None, minimum=problem.show.split(" >= ")[0]))
    claim = statement.objective()
    reach = [Fraction(rng.randint(0, 9), 10 ** rng.randint(0, 6)) for _ in range(2)]
    box = {name: Side.covering(Interval(x - reach[0], x + reach[1])) for name, x in point.items()}
    if rng.random() < 0.3:
        box = {name: Side.covering(Interval(x - reach[0], inf)) for name, x in point.items()}
    effort = Effort(rng.randint(1, 8), rng.choice([64, 128]), rng.choice([1, 4]), 20)
    region = replace(statement.region, box=box, effort=effort, library=rng.choice(["arb", "mpmath"]))
    here = replace(region, box={name: Side.covering(Interval(x, x)) for name, x in point.items()})
    enclosures = [
        region.sharp,
        lambda expr: region.model(expr).range(),
        lambda expr: here.enclose(simplified(region, expr)),
        lambda expr: here.enclose(balanced(region, expr)),
    ]
    with suppress(Undefined, OutOfTime), time_limit(problem.seconds):
        region.require_defined(claim.guards)
        for enclose in rng.sample(enclosures, len(enclosures)):
            with suppress(Undefined):
                values = enclose(claim.expr)
                if not (values.low <= value + ORACLE_ERROR and value - ORACLE_ERROR <= values.high):
                    return False
                if values.positive and value < -ORACLE_ERROR:
                    return False
    return True


def by_search(problem):
    """A proof counts even if the replay would reject it: the search applies the kernel's own rules."""
    try:
        return "refuted" if "witness" in find_certificate(problem)["proof"] else "proved"
    except (Stuck, InputError) as error:
        return "out of time" if "time ran out" in str(error) else "undecided"


def by_strategies(problem):
    """A counterexample ends the search before most rules get their turn. So here they come first."""
    with suppress(OutOfTime, Undefined, InputError), time_limit(problem.seconds):
        statement = read_problem(problem)
        if Attempts(statement).within(statement.goal(statement.shown()[0]), STEPS_OF_STRATEGIES):
            return "proved"
    return "not proved by a strategy"


def improper_outcome(rng, seconds):
    """A shifted or mirrored improper integral, near the border of convergence on either side of it."""
    (body, start, stop), (converges, closed_form) = rng.choice(list(IMPROPER.items()))
    a, b = (Fraction(rng.choice(EXPONENTS)) for _ in range(2))
    shift, sign = Fraction(rng.choice([0, 0, 1, -7, 800]), rng.choice([1, 3])), rng.choice([1, -1])
    ends = ["-" * (sign < 0) + end if end == "inf" else f"{shift} + ({sign})*{end}" for end in (start, stop)][::sign]
    text = f"integral({body.format(x=f'({sign}*(t - ({shift})))', a=f'({a})', b=f'({b})')}, t, {', '.join(ends)})"
    value = value_at(lambda point: closed_form(real(a), real(b)), {}) if converges(a, b) else None
    if converges(a, b) and value is None:
        return None
    statement = read_problem(Problem(f"{text} >= {-(10**9) if value is None else value + Fraction(1, 10**30)}"))
    goal = statement.goal(statement.shown()[0])
    effort = Effort(rng.randint(2, 9), rng.choice([64, 128]), rng.choice([4, 16, 40]), 30)
    with suppress(Undefined, OutOfTime), time_limit(seconds):
        slack = goal.with_effort(effort).defined_values()
        if value is None or not slack.low - ORACLE_ERROR <= -Fraction(1, 10**30) <= slack.high + ORACLE_ERROR:
            return "bad enclosure"
    with suppress(OutOfTime), time_limit(seconds):
        if Attempts(statement).by_closed_forms(goal):
            return "proved"
    return "divergent integral, not enclosed" if value is None else "improper integral, not proved"


def touching_outcome(rng, seconds):
    claim, twin = touching_claims(rng, seconds)
    with suppress(OutOfTime), time_limit(seconds):
        statement = read_problem(twin)
        if Attempts(statement).by_algebra(statement.goal(statement.shown()[0]), STEPS_OF_STRATEGIES):
            return "proved"
    with suppress(Stuck):
        if "show" in (certificate := find_certificate(claim))["proof"]:
            replay(certificate)
            with suppress(Rejected):
                replay(certificate | {"statement": certificate["statement"] | {"show": twin.show}})
                return "proved"
            return "not proved by its neighbour's proof"
    return "not proved by a strategy"


def outcome(seed, seconds=SECONDS):
    """What comes of the seed's false claim, "bad enclosure", or None if the seed gives no claim."""
    if seed % 250 == 99:
        return improper_outcome(random.Random(seed), seconds * 25)
    if seed % 97 == 22:
        return touching_outcome(random.Random(seed), seconds * 10)
    if (case := random_case(seed)) is None:
        return None
    rng, text, box, point, value = case
    bound = Fraction(int(value * 10**40), 10**40) + Fraction(1, 10 ** rng.choice([3, 9, 15, 30]))
    seconds *= 20 if seed % 101 == 0 else 1
    problem = Problem(f"{text} >= {bound}", random_ranges(rng, box, point), seconds=seconds)
    try:
        if rng.random() < 0.25 and not enclosures_hold(rng, problem, point, value):
            return "bad enclosure"
    except InputError:  # past a limit on nesting or size
        return None
    return by_strategies(problem) if rng.random() < 0.2 else by_search(problem)


def main(cases=10_000, seed=0, milliseconds=SECONDS * 1000):
    tally, started = Counter(), time.process_time()
    while tally.total() < cases:
        try:
            verdict = outcome(seed, milliseconds / 1000)
        except Exception:
            verdict = "crashed"
            traceback.print_exc(limit=-3)
        if verdict:
            tally[verdict] += 1
        if verdict in ("proved", "bad enclosure", "crashed"):
            print(f"seed {seed}: {verdict}", flush=True)
        seed += 1
    print(f"{dict(tally)} in {time.process_time() - started:.0f} s of CPU")
    return tally["proved"] + tally["bad enclosure"] + tally["crashed"]


if __name__ == "__main__":
    sys.exit(bool(main(*map(int, sys.argv[1:]))))
