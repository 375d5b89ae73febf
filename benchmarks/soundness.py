"""Try to make the prover and the kernel accept a falsehood: python benchmarks/soundness.py [CASES] [FIRST_SEED]

Each seed gives a random formula, with spikes, poles, kinks, 0/0 and integrals among its parts, and a point near which
it is least. The claim puts a bound just above the value there, which mpmath computes to 120 digits, so the claim is
false and yet true nearly everywhere. The kernel's enclosures on boxes round the point must hold that value too.
"""

import random
import sys
import time
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import mpmath

from verify.claims.checks import formula
from verify.claims.model import Context
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Effort, Side
from verify.kernel.errors import Undefined
from verify.prover.branching import OutOfTime
from verify.prover.problem import Problem
from verify.prover.search import read_problem

mp = mpmath.mp.clone()
mp.dps = 120
ORACLE_ERROR = Fraction(1, 10**70)


def real(value):
    return mp.mpf(value.numerator) / value.denominator


def defined(value):
    """Refuse complex values, and sizes at which 120 digits no longer vouch for 70."""
    if not isinstance(value, mp.mpf) or not abs(value) < 1e15:
        raise ValueError
    return value


UNARY = {
    "exp({})": mp.exp,
    "log({})": mp.log,
    "sqrt({})": mp.sqrt,
    "sin({})": mp.sin,
    "cos({})": mp.cos,
    "tan({})": mp.tan,
    "atan({})": mp.atan,
    "abs({})": abs,
    "(-{})": lambda a: -a,
    "({})^2": lambda a: a**2,
    "({})^3": lambda a: a**3,
    "({})^-2": lambda a: a**-2,
    "abs({})^1.5": lambda a: abs(a) ** 1.5,
    "sqrt(({})^2)": abs,
    "log(1 + ({})^2)": lambda a: mp.log(1 + a**2),
    "(sin({0})/({0}))": lambda a: mp.sin(a) / a,
    "(abs({0})*log(abs({0})))": lambda a: abs(a) * mp.log(abs(a)),
    "integral(abs(t), t, -1, {})": lambda a: (1 + a * abs(a)) / 2,
    "integral(cos(t*{}), t, 0, 2)": lambda a: 2 * mp.sinc(2 * a),
    "sum(({})^k/k, k, 1, 3)": lambda a: a + a**2 / 2 + a**3 / 3,
}
BINARY = {
    "({} + {})": lambda a, b: a + b,
    "({} - {})": lambda a, b: a - b,
    "({}*{})": lambda a, b: a * b,
    "({}/({}))": lambda a, b: a / b,
    "min({}, {})": min,
    "max({}, {})": max,
    "(1 + abs({}))^({})": lambda a, b: (1 + abs(a)) ** b,
}


def random_formula(rng, names, depth):
    """A formula's text, and a function that evaluates it at a point."""
    if depth == 0 or rng.random() < 0.1:
        if rng.random() < 0.7:
            name = rng.choice(names)
            return name, lambda point: point[name]
        constant = Fraction(rng.randint(-12, 12), rng.choice([1, 2, 3, 10]))
        return f"({constant})", lambda point: real(constant)
    table = UNARY if rng.random() < 0.5 else BINARY
    template, operation = rng.choice(list(table.items()))
    parts = [random_formula(rng, names, depth - 1) for _ in range(1 if table is UNARY else 2)]
    if template.startswith("integral") and "integral" in parts[0][0]:
        return parts[0]
    text = template.format(*(text for text, _ in parts))
    return text, lambda point: defined(operation(*(evaluate(point) for _, evaluate in parts)))


def with_trap(rng, text, evaluate, centre):
    """Add a narrow dip at x = centre, and say where to look for it."""
    width = Fraction(1, 10 ** rng.randint(2, 12))
    offset = f"(x - {centre})/({width})"
    dip, depth_at, shift = rng.choice(
        [
            (f"50*exp(-({offset})^2)", lambda u: 50 * mp.exp(-(u**2)), 0),
            (f"50/(1 + ({offset})^2)", lambda u: 50 / (1 + u**2), 0),
            (f"50*max(0, 1 - abs({offset}))", lambda u: 50 * max(0, 1 - abs(u)), 0),
            (f"1/({offset})", lambda u: 1 / u, width / 1000),
            (f"1/({offset})^2", lambda u: 1 / u**2, width / 100),
        ]
    )
    return (
        f"{text} - {dip}",
        lambda point: evaluate(point) - depth_at((point["x"] - real(centre)) / real(width)),
        centre + shift,
    )


def value_at(evaluate, point):
    with suppress(ValueError, ZeroDivisionError, OverflowError):
        value = defined(mp.mpf(evaluate({name: real(x) for name, x in point.items()})))
        return Fraction(int(mp.nint(value * 10**90)), 10**90)
    return None


def random_case(seed):
    """A formula, its box, a low point of the box and the value there; or None if no sampled point has a value."""
    rng = random.Random(seed)
    names = ["x", "y"] if rng.random() < 0.2 else ["x"]
    box = {name: (low := Fraction(rng.randint(-6, 4), 2), low + Fraction(rng.randint(1, 8), 2)) for name in names}
    text, evaluate = random_formula(rng, names, rng.randint(1, 4))

    def inside(name):
        return box[name][0] + (box[name][1] - box[name][0]) * Fraction(rng.randint(1, 10**6 - 1), 10**6)

    points = [{name: rng.choice([*box[name], *[inside(name)] * 6]) for name in names} for _ in range(24)]
    if rng.random() < 0.4:
        text, evaluate, spot = with_trap(rng, text, evaluate, inside("x"))
        points = [point | {"x": spot} for point in points[:4] if spot < box["x"][1]]
    values = [(value, index) for index, point in enumerate(points) if (value := value_at(evaluate, point)) is not None]
    return (rng, text, box, points[min(values)[1]], min(values)[0]) if values else None


def enclosures_hold(rng, problem, point, value):
    """Whether the natural, sharpened and Taylor enclosures on boxes round the point hold the value."""
    statement = read_problem(replace(problem, show=None, minimum=problem.show.split(" >= ")[0]))
    claim = statement.objective()
    for _ in range(4):
        reach = [Fraction(rng.randint(0, 9), 10 ** rng.randint(0, 6)) for _ in range(2)]
        box = {name: Side.covering(Interval(x - reach[0], x + reach[1])) for name, x in point.items()}
        effort = Effort(rng.randint(1, 8), rng.choice([64, 128]), rng.choice([1, 4]), 20)
        region = replace(statement.region, box=box, effort=effort, library=rng.choice(["arb", "mpmath"]))
        with suppress(Undefined, OutOfTime):
            region.require_defined(claim.guards)
            for enclose in (region.sharp, lambda expr, region=region: region.model(expr).range()):
                values = enclose(claim.expr)
                if not (values.low <= value + ORACLE_ERROR and value - ORACLE_ERROR <= values.high):
                    return False
                if values.positive and value < -ORACLE_ERROR:
                    return False
    return True


def outcome(seed, seconds=0.5):
    """The verdict on the seed's false claim, "bad enclosure", or None if the seed gives no claim."""
    if (case := random_case(seed)) is None:
        return None
    rng, text, box, point, value = case
    bound = Fraction(int(value * 10**40), 10**40) + Fraction(1, 10 ** rng.choice([3, 9, 15, 30]))
    ranges = [f"{name} in [{low}, {high}]" for name, (low, high) in box.items()]
    problem = Problem(f"{text} >= {bound}", ranges, seconds=seconds)
    if not enclosures_hold(rng, problem, point, value):
        return "bad enclosure"
    return formula(problem)(Context()).verdict.value


def main(cases=10_000, seed=0):
    tally, started = Counter(), time.process_time()
    while tally.total() < cases:
        if verdict := outcome(seed):
            tally[verdict] += 1
        if verdict in ("proved", "bad enclosure"):
            print(f"seed {seed}: {verdict}", flush=True)
        seed += 1
    print(f"{dict(tally)} in {time.process_time() - started:.0f} s of CPU")
    return tally["proved"] + tally["bad enclosure"]


if __name__ == "__main__":
    sys.exit(bool(main(*map(int, sys.argv[1:]))))
