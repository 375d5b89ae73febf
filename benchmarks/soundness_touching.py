"""Random claims for soundness.py whose sides touch at a known point, each with a false twin."""

import re
from fractions import Fraction

from verify.prover.problem import Problem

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
