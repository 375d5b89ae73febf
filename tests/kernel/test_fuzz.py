"""Whatever the kernel is given, it answers or raises `InputError`."""

import copy
import json
import random
from collections import Counter

import pytest

from tests.kernel.test_certificate import SAMPLES
from verify.kernel.certificate import envelope, parse, replay
from verify.kernel.errors import InputError

ATOMS = ["x", "0", "1", "9", "0.5", "1e999", "1e-999", "pi", "e", "inf", "9^9", "f(x)", "t"]
FORMS = [
    *("{} + {}", "{} - {}", "{}*{}", "{}/{}", "{}^{}", "({})^({})", "-{}", "({})²", "|{}|", "f({})"),
    *(f"{name}({{}})" for name in ("exp", "log", "sqrt", "sin", "cos", "tan", "atan", "factorial")),
    *("min({}, {})", "max({}, {})", "sum({}, t, {}, {})", "integral({}, t, {}, {})"),
]
NOISE = "()[],^*-.e|<=≥²∞ \0\ud800x9"
VALUES = [
    None,
    True,
    0,
    -1,
    10**30,
    "",
    "0",
    "-1",
    "1/0",
    "1e999",
    "1e-999",
    "x",
    "\ud800",
    "bound",
    [],
    {},
    [[]],
    ["0", "0"],
]


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice(ATOMS)
    return rng.choice(FORMS).format(*(random_formula(rng, rng.randrange(depth)) for _ in range(3)))


def garbled(rng, text):
    cut = rng.randrange(len(text))
    return text[:cut] + rng.choice(NOISE) * rng.choice([0, 1, 1, 200]) + text[cut + rng.randrange(3) :]


def fate(text):
    try:
        return replay(parse(text), "arb").verdict
    except InputError:
        return "refused"


@pytest.mark.slow
def test_formulas():
    rng, fates = random.Random(0), Counter()
    for _ in range(1500):
        show = f"{random_formula(rng, 4)} >= 0"
        ranges = [f"x in [{rng.choice(['0', '1', '-inf', random_formula(rng, 2)])}, {rng.choice(['2', 'inf'])}]"]
        statement = {
            "define": ["f(a) = a^a"],
            "for": ranges,
            "show": garbled(rng, show) if rng.random() < 0.3 else show,
        }
        tree = rng.choice(
            ["bound", ["effort", 4, 64, 4, 9, "bound"], ["rising", "x", "bound", "bound"], ["limit", "0", "bound"]]
        )
        fates[fate(json.dumps(envelope("formula", statement, {"show": [tree]})))] += 1
    assert fates["proved"] > 50 < fates["refused"]


def slots(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from slots(value[key])


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
@pytest.mark.slow
def test_certificates(path):
    rng, original, fates = random.Random(path.name), json.loads(path.read_text(encoding="utf-8")), Counter()
    for _ in range(40):
        document = copy.deepcopy(original)
        holder, key = rng.choice([slot for part in ("statement", "proof") for slot in slots(document[part])])
        if rng.random() < 0.2:
            del holder[key]
        else:
            holder[key] = rng.choice(VALUES)
        fates[fate(json.dumps(document))] += 1
        fates[fate(garbled(rng, json.dumps(original)))] += 1
    assert fates["refused"] > 30
