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
import re
import sys
import time
import traceback
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import inf

import mpmath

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

mp = mpmath.mp.clone()
mp.dps = 120
ORACLE_ERROR = Fraction(1, 10**70)
SECONDS = 0.02
STEPS_OF_STRATEGIES = 20_000


def real(value):
    return mp.mpf(value.numerator) / value.denominator


def defined(value):
    """Refuse complex values, and sizes at which 120 digits no longer vouch for 70."""
    if not isinstance(value, mp.mpf) or not abs(value) < 1e15:
        raise ValueError
    return value


def off_a_jump(gap):
    """Refuse a point so near a jump that 120 digits cannot tell the side. Exact points are left to `with_trap`."""
    if abs(gap) < 1e-60:
        raise ValueError
    return gap


def floor(a):
    off_a_jump(a - mp.nint(a))
    return mp.floor(a)


def gamma(a):
    if not 0 < off_a_jump(a) < 100:
        raise ValueError
    return mp.gamma(a)


def cube_root(a):
    return mp.sign(a) * mp.cbrt(abs(off_a_jump(a)))


def cubic_root(a):
    """The real zero of t³ + 3t − 2a, by Cardano's formula."""
    return 2 * mp.sinh(mp.asinh(a) / 3)


def least_of_parabola(a):
    """Of t² − 2at, for t from −1 to 2."""
    return (t := min(max(a, -1), 2)) ** 2 - 2 * a * t


# In a template, t and k are bound. Each use gets names of its own.
UNARY = {
    "exp({})": mp.exp,
    "log({})": mp.log,
    "sqrt({})": mp.sqrt,
    "sin({})": mp.sin,
    "cos({})": mp.cos,
    "tan({})": mp.tan,
    "sin(7*pi/6 - {})": lambda a: mp.sin(7 * mp.pi / 6 - a),
    "(cos({} + 3*pi/2)*cos(5*pi/4))": lambda a: -mp.sin(a) / mp.sqrt(2),
    "(sin(2*{0})*cos(3*{0}))": lambda a: mp.sin(2 * a) * mp.cos(3 * a),
    "(log(1 + exp({0})) - {0})": lambda a: mp.log(1 + mp.exp(-a)),
    "(sqrt(1 + ({0})^2)/(exp({0}) + ({0})^2))": lambda a: mp.sqrt(1 + a**2) / (mp.exp(a) + a**2),
    "(sqrt(1 - cos({0}))/({0}))": lambda a: mp.sqrt(2) * abs(mp.sin(a / 2)) / a,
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
    "asin(sin({})/2)": lambda a: mp.asin(mp.sin(a) / 2),
    "acos({})": mp.acos,
    "sinh({})": mp.sinh,
    "cosh({})": mp.cosh,
    "tanh({})": mp.tanh,
    "log2({})": lambda a: mp.log(a, 2),
    "log10(1 + ({})^2)": lambda a: mp.log10(1 + a**2),
    "cbrt({})": cube_root,
    "erf({})": mp.erf,
    "erfc({})": mp.erfc,
    "lambertw({})": mp.lambertw,
    "gamma({})": gamma,
    "factorial(abs({}))": lambda a: gamma(abs(a) + 1),
    "binomial({}, 3)": lambda a: mp.binomial(a, 3),
    "binomial(5, {})": lambda a: 120 / gamma(a + 1) / gamma(6 - a),
    "floor({})": floor,
    "ceil({})": lambda a: -floor(-a),
    "integral(floor(t), t, 0, {})": lambda a: (n := mp.floor(a)) * (n - 1) / 2 + n * (a - n),
    "integral(exp(-t^2), t, {}, inf)": lambda a: mp.sqrt(mp.pi) / 2 * mp.erfc(a),
    "root(t^3 + 3*t - 2*({}), t, -9, 9)": lambda a: cubic_root(a) if abs(a) <= 378 else defined(None),
    "root(cos(t) - cos({})/2, t, 0, 3)": lambda a: mp.acos(mp.cos(a) / 2),
    "minimum(t^2 - 2*t*({}), t, -1, 2)": least_of_parabola,
    "maximum(min(t, {} - t), t, -1, 1)": lambda a: min(t := min(max(a / 2, -1), 1), a - t),
    "maximum(t*exp(-t), t, 0, abs({}))": lambda a: (t := min(abs(a), 1)) * mp.exp(-t),
    "minimum(maximum(k*t + {}, k, 0, 1), t, -1, 1)": lambda a: a,
    "sum(({})^k/factorial(k), k, 0, inf)": mp.exp,
    "sum((sin({})/2)^k, k, 1, inf)": lambda a: 1 / (1 - mp.sin(a) / 2) - 1,
    "sum(1/(k + abs({}))^2, k, 1, inf)": lambda a: mp.psi(1, 1 + abs(a)),
    "sum(k, k, 1, floor({}))": lambda a: (n := max(floor(a), 0)) * (n + 1) / 2,
    "product(1 + ({})^2/k^2, k, 1, inf)": lambda a: mp.sinh(mp.pi * a) / (mp.pi * a),
}
# Formulas in a whole number n ≥ 1.
WHOLE = {
    "n": lambda n: n,
    "(1/n)": lambda n: 1 / n,
    "(-1)^n": lambda n: mp.cospi(n),
    "(1 - 1/(n + 1))^n": lambda n: (1 - 1 / (n + 1)) ** n,
    "(n - 3*floor(n/3))": lambda n: n % 3,
    "(floor(n/e)/n)": lambda n: mp.floor(n / mp.e) / n,
    "(factorial(n)*exp(n)/n^(n + 1/2))": lambda n: mp.factorial(n) * mp.exp(n) / n ** (n + 0.5),
    "(binomial(2*n, n)/4^n)": lambda n: mp.binomial(2 * n, n) / 4**n,
    "sum(1/k, k, 1, n)": mp.harmonic,
    "(sum(1/k, k, 1, n) - log(n))": lambda n: mp.harmonic(n) - mp.log(n),
    "sum(1/k^2, k, n, inf)": lambda n: mp.psi(1, n),
    "sum(1/k, k, n, 2*n)": lambda n: mp.harmonic(2 * n) - mp.harmonic(n - 1),
    "sum((-1)^k, k, 1, n)": lambda n: -(n % 2),
    "sum(k/2^k, k, 1, n)": lambda n: 2 - (n + 2) / 2**n,
    "sum(1/k, k, 5, n)": lambda n: mp.harmonic(max(n, 4)) - mp.harmonic(4),
    "product(1 - 1/k^2, k, 2, n)": lambda n: (n + 1) / (2 * n),
}
# An integrand in x with its limits; for which a and b it converges; and its value then.
IMPROPER = {
    ("{x}^{a}*(1 - {x})^{b}", "0", "1"): (lambda a, b: min(a, b) > -1, lambda a, b: mp.beta(a + 1, b + 1)),
    ("{x}^{a}*(-log({x}))^{b}", "0", "1"): (
        lambda a, b: min(a, b) > -1,
        lambda a, b: mp.gamma(b + 1) / (a + 1) ** (b + 1),
    ),
    ("{x}^{a}*exp(-{b}*{x})", "0", "inf"): (lambda a, b: a > -1 and b > 0, lambda a, b: mp.gamma(a + 1) / b ** (a + 1)),
    ("{x}^{a}*(1 + {x})^({b} - {a})", "0", "inf"): (lambda a, b: a > -1 > b, lambda a, b: mp.beta(a + 1, -1 - b)),
    ("sin({x})^{a}*cos({x})^{b}", "0", "pi/2"): (
        lambda a, b: min(a, b) > -1,
        lambda a, b: mp.beta((a + 1) / 2, (b + 1) / 2) / 2,
    ),
    ("log({x})^{b}/{x}", "e", "inf"): (lambda a, b: b < -1, lambda a, b: -1 / (b + 1)),
    ("{x}^({a} + 1)/(exp({x}) - 1)", "0", "inf"): (lambda a, b: a > -1, lambda a, b: mp.gamma(a + 2) * mp.zeta(a + 2)),
    ("{x}^{a}*erfc({x})", "0", "inf"): (
        lambda a, b: a > -1,
        lambda a, b: mp.gamma(a / 2 + 1) / (a + 1) / mp.sqrt(mp.pi),
    ),
    ("{x}^({a} - 1)*atan({x})", "0", "inf"): (lambda a, b: -1 < a < 0, lambda a, b: -mp.pi / 2 / a / mp.cospi(a / 2)),
}
EXPONENTS = ["-2", "-3/2", "-1.01", "-1", "-0.99", "-2/3", "-1/2", "-1/7", "0", "1/2", "1", "2"]
BINARY = {
    "({} + {})": lambda a, b: a + b,
    "({} - {})": lambda a, b: a - b,
    "({}*{})": lambda a, b: a * b,
    "({}/({}))": lambda a, b: a / b,
    "min({}, {})": min,
    "max({}, {})": max,
    "(1 + abs({}))^({})": lambda a, b: (1 + abs(a)) ** b,
    "piecewise({0} < {1}, 1 + {0}, {1})": lambda a, b: 1 + a if off_a_jump(a - b) < 0 else b,
    "piecewise({0} > 0, log({0}), {1})": lambda a, b: mp.log(a) if off_a_jump(a) > 0 else b,
}


def random_formula(rng, names, depth):
    """A formula's text, and a function that evaluates it at a point."""
    if depth == 0 or rng.random() < 0.1:
        if rng.random() < 0.7:
            if (name := rng.choice(names)) == "n":
                text, sequence = rng.choice(list(WHOLE.items()))
                return text, lambda point: sequence(point["n"])
            return name, lambda point: point[name]
        constant = Fraction(rng.randint(-12, 12), rng.choice([1, 2, 3, 10]))
        return f"({constant})", lambda point: real(constant)
    table = UNARY if rng.random() < 0.5 else BINARY
    template, operation = rng.choice(list(table.items()))
    parts = [random_formula(rng, names, depth - 1) for _ in range(1 if table is UNARY else 2)]
    if re.search(", [tk],", template) and re.search(r", [tk]\d,", parts[0][0]) and rng.random() < 0.8:
        return parts[0]
    text = re.sub(r"\b[tk]\b", rf"\g<0>{depth}", template).format(*(text for text, _ in parts))
    return text, lambda point: defined(operation(*(evaluate(point) for _, evaluate in parts)))


def with_trap(rng, text, evaluate, name, centre):
    """Add a narrow dip at the centre, or one at that point alone, and say where to look for it."""
    width = Fraction(1, 10 ** rng.randint(2, 12))
    offset = f"({name} - {centre})/({width})"
    dip, depth_at, shift = rng.choice(
        [
            (f"50*exp(-({offset})^2)", lambda u: 50 * mp.exp(-(u**2)), 0),
            (f"50/(1 + ({offset})^2)", lambda u: 50 / (1 + u**2), 0),
            (f"50*max(0, 1 - abs({offset}))", lambda u: 50 * max(0, 1 - abs(u)), 0),
            (f"piecewise({name} == {centre}, 50, 0)", lambda u: 50 * (u == 0), 0),
            (f"50*floor(1/(1 + abs({offset})))", lambda u: 50 * (u == 0), 0),
            (f"50*(1 + floor({offset}) - ceil({offset}))", lambda u: 50 * mp.isint(u), 0),
            (f"maximum(piecewise(t == {offset}, 50, 0), t, 0, 1)", lambda u: 50 * (0 <= u <= 1), 0),
            (f"1/({offset})", lambda u: 1 / u, width / 1000),
            (f"1/({offset})^2", lambda u: 1 / u**2, width / 100),
        ][: -2 if name == "n" else None]
    )
    return (
        f"{text} - {dip}",
        lambda point: evaluate(point) - depth_at((point[name] - real(centre)) / real(width)),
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
    names = rng.choice([["x", "y"], ["n"], ["x"], ["x"], ["x"]])
    box = {name: (low := Fraction(rng.randint(-6, 4), 2), low + Fraction(rng.randint(1, 8), 2)) for name in names}
    if names == ["n"]:
        box = {"n": (low := Fraction(rng.randint(1, 3)), low + rng.choice([3, 40, 3000]))}
    text, evaluate = random_formula(rng, names, rng.randint(0, 2) if names == ["n"] else rng.choice([1, 1, 2, 2, 3, 4]))

    def inside(name):
        if name == "n":
            return Fraction(rng.randint(*map(int, box[name])))
        return box[name][0] + (box[name][1] - box[name][0]) * Fraction(rng.randint(1, 10**6 - 1), 10**6)

    points = [{name: rng.choice([*box[name], *[inside(name)] * 6]) for name in names} for _ in range(24)]
    if rng.random() < 0.4:
        text, evaluate, spot = with_trap(rng, text, evaluate, names[0], inside(names[0]))
        points = [point | {names[0]: spot} for point in points[:4] if spot < box[names[0]][1]]
    values = [(value, index) for index, point in enumerate(points) if (value := value_at(evaluate, point)) is not None]
    return (rng, text, box, points[min(values)[1]], min(values)[0]) if values else None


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


def random_ranges(rng, box, point):
    """Ranges that hold the point. An end may be left out, or moved to infinity."""
    if "n" in box:
        return [f"n in integers [{box['n'][0]}, " + rng.choice(["inf)", f"{box['n'][1]}]"])]
    ranges = []
    for name, (low, high) in box.items():
        start = rng.choice([f"[{low}"] * 6 + ["(-inf"] + [f"({low}"] * 2 * (low != point[name]))
        stop = rng.choice([f"{high}]"] * 6 + ["inf)"] * 2 + [f"{high})"] * 2 * (high != point[name]))
        ranges.append(f"{name} in {start}, {stop}")
    return ranges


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


# Each is above 0 where x, y and z are.
POSITIVE = ["x", "y", "z", "x", "y", "x*y", "x^2", "x + z", "1/x", "y/z", "sqrt(x)", "sqrt(x*y)", "y^(1/3)", "exp(x)"]
POSITIVE += ["sqrt(y^2 + z^2)", "abs(y)", "1 + abs(x - z)", "min(x, y)", "log(1 + y)", "atan(z)", "2 + cos(x)"]
# The greater side, the lesser side and the assumptions. The sides are equal, and the assumptions hold, where a = b = c.
TOUCHING = [
    ("{a}^2 + {b}^2 + {c}^2", "{a}*{b} + {b}*{c} + {c}*{a}"),
    ("{a}^3 + {b}^3", "{a}*{b}*({a} + {b})"),
    ("{a}/{b} + {b}/{a}", "2"),
    ("{a} + {b}", "2*sqrt({a}*{b})"),
    ("sqrt(2*{a}^2 + 2*{b}^2)", "{a} + {b}"),
    ("abs({a}) + abs({b})", "abs({a} + {b})"),
    ("{a} + {b}", "2*min({a}, {b})"),
    ("exp({a})", "exp({b})*(1 + {a} - {b})"),
    ("{a}*log({a}/{b})", "{a} - {b}"),
    ("atan({a}^2 + {b}^2 - 2*{a}*{b})", "0"),
    ("cosh({a} - 1) + cosh({a} - {b})", "2"),
    ("{a}^3", "{b}^3", "{a} >= {b}"),
    ("{c}^2", "{a}*{b}", "{a} + {b} == 2*{c}"),
    ("{a} + {b}", "2*{c}", "{a}*{b} == {c}^2"),
    ("2*{c}", "{a} + {b}", "{a}^2 + {b}^2 == 2*{c}^2"),
    ("exp({a})", "exp({b})", "{a}^3 == {b}^3"),
]


def touching_claims(rng, seconds):
    """A claim whose sides are equal at a point of its ranges that meets its assumptions, and its false twin."""
    point = {name: Fraction(rng.choice([1, 1, 1, 2, 3]), rng.choice([1, 1, 2])) for name in "xyz"}
    texts = rng.sample(POSITIVE, 3) if rng.random() < 0.7 else list("xyz")
    at_point = [re.sub(r"\b[xyz]\b", lambda name: f"({point[name[0]]})", text) for text in texts]
    parts = {name: f"(({text})/({value}))" for name, text, value in zip("abc", texts, at_point, strict=True)}
    greater, lesser, *assume = (text.format(**parts) for text in rng.choice(TOUCHING))
    sides = ["(0, inf)", "(0, inf)", "[0, inf)", "(-inf, inf)", "[1/4, 4]", "[-1, 3]"]
    shared = rng.choice(sides)
    ranges = [f"{name} in {rng.choice([shared, shared, shared, *sides[:2]])}" for name in "xyz"]
    twin = rng.choice([f"> {lesser}", *(f">= {lesser} + 1e-{digits}" for digits in (3, 12, 30))])
    return [Problem(f"{greater} {rest}", ranges, assume=assume, seconds=seconds) for rest in (f">= {lesser}", twin)]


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
