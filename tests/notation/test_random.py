"""Random formulas, against SymPy's printers and the kernel's parser, which share no code with the translator."""

import random
from contextlib import suppress

import pytest
import sympy

from verify.kernel.errors import InputError
from verify.kernel.fields import Field
from verify.kernel.language.syntax import Parser

SYMBOLS = sympy.symbols("x y theta")
POINT = dict(zip(SYMBOLS, map(sympy.Rational, ("3/7", "11/13", "17/10")), strict=True))
UNARY = (sympy.exp, sympy.log, sympy.sqrt, sympy.sin, sympy.cos, sympy.atan, sympy.Abs, sympy.floor, sympy.factorial)
NAMED = {"abs": sympy.Abs, "min": sympy.Min, "max": sympy.Max, "e": sympy.E} | {str(s): s for s in SYMBOLS}


def expression(rng, depth):
    if depth == 0:
        return rng.choice([*SYMBOLS, *SYMBOLS, sympy.pi, sympy.Integer(rng.randint(2, 12)), sympy.Rational(2, 3)])
    a, b = expression(rng, depth - 1), expression(rng, rng.randrange(depth))
    kind = rng.randrange(7)
    if kind == 0:
        return rng.choice(UNARY)(a + SYMBOLS[0] / 5)
    if kind == 1:
        return a ** rng.choice([2, -1, -3, sympy.Rational(1, 3), SYMBOLS[1], -SYMBOLS[2]])
    return [a + b, a - b, a * b, -a * b, a / (b + SYMBOLS[1] ** 5)][kind - 2]


def meaning(tree):
    parts = [meaning(part) for part in tree.args]
    match tree.op:
        case "number":
            return sympy.Rational(tree.text)
        case "name" | "call":
            named = NAMED[tree.text] if tree.text in NAMED else getattr(sympy, tree.text)
            return named(*parts) if parts else named
        case "neg":
            return -parts[0]
        case "/":
            return parts[0] / parts[1]
    return {"+": sympy.Add, "*": sympy.Mul, "^": sympy.Pow}[tree.op](*parts)


@pytest.mark.parametrize(
    ("spell", "share"),
    [
        (lambda expr: expr, 1),
        (lambda expr: f"{{{expr}}}".replace("Abs", "abs").replace("E", "e"), 0.95),
        (lambda expr: f"${sympy.latex(expr)}$", 0.9),
        (lambda expr: f"${sympy.latex(expr, fold_short_frac=True, fold_func_brackets=True, mul_symbol='dot')}$", 0.8),
    ],
    ids=["SymPy", "plain", "LaTeX", "folded LaTeX"],
)
@pytest.mark.slow
def test_a_printed_formula_keeps_its_value_or_is_refused(formula, spell, share):
    rng, outcomes = random.Random(5), []
    for _ in range(60):
        expr = expression(rng, 3)
        outcomes.append(False)
        with suppress(InputError):
            read = meaning(Parser(formula(spell(expr))).formula())
            wanted, got = (complex(each.evalf(20, subs=POINT)) for each in (expr, read))
            assert got == pytest.approx(wanted), spell(expr)
            outcomes[-1] = True
    assert sum(outcomes) >= share * len(outcomes)


@pytest.mark.slow
def test_any_text_is_refused_or_becomes_strict(translator):
    pieces = r"""x y n k e d dx f H 1 2 . ( ) [ ] { } \{ \} | + - * / ^ _ ! , = < \le \in \frac \sqrt \sqrt[ \ln \sin
        \log_ \min \max_{t\in[0,1]} \sum \sum_{k=1}^n \int \int_0^1 \left \right \, \\ & $ \dots \infty \mathbb{N} ² ₁
        \begin{cases} \end{cases} \text{if} \over sum( piecewise( in for integers (x) {x} x<1 [0,1] \pi"""
    rng, read = random.Random(7), 0
    for _ in range(600):
        text = "".join(rng.choice(pieces.split()) + rng.choice(["", " "]) for _ in range(rng.randint(1, 6)))
        entry = Field(text, "show")
        for method, parse in (("formula", "formula"), ("comparison", "comparison"), ("ranges", "range")):
            try:
                reading = getattr(translator(), method)(entry)
            except InputError:
                continue
            for each in reading if method == "ranges" else [reading]:
                getattr(Parser(each), parse)()
                read += 1
    assert read > 15
