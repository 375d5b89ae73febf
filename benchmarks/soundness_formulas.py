"""Random formulas for soundness.py, with their values from closed forms in mpmath. Nothing here uses the kernel."""

import random
import re
from contextlib import suppress
from fractions import Fraction

import mpmath

mp = mpmath.mp.clone()
mp.dps = 120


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
