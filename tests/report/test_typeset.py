import math
import random
import re

import pytest

from verify import prove
from verify.report.latex import to_latex
from verify.report.typeset import typeset


def latex(formula):
    return re.sub(r"\\left|\\right| ", "", to_latex(typeset(formula))).replace(r"\thinspace", " ")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a - (b - c)", "a-(b-c)"),
        ("a - -b", "a-(-b)"),
        ("-a*b + c*(-d)", "-a b+c (-d)"),
        ("-x^2 + (-x)^2", "-x^{2}+(-x)^{2}"),
        ("(a^b)^c - a^b^c", "(a^{b})^{c}-a^{b^{c}}"),
        ("(1/2)^x", r"(\frac{1}{2})^{x}"),
        ("2*3*(1/2)", r"2\cdot3\cdot\frac{1}{2}"),
        ("x^(1/(2*n))", "x^{1/(2 n)}"),
        ("x^(1/2*n)", "x^{(1/2) n}"),
        ("exp(beta*(x - 1))", r"e^{\beta (x-1)}"),
        ("lambda_t^2 + x1 + theta_max", r"\lambda_{t}^{2}+x_{1}+\theta_{\mathrm{max}}"),
        ("varepsilon + φ + ell", r"\varepsilon+\varphi+\ell"),
        ("rate*time", r"\mathrm{rate}\cdot\mathrm{time}"),
        ("2.5e-3^2 < 1e-9", r"(2.5\times10^{-3})^{2}\lt10^{-9}"),
        ("0 <= |x| == ln(y)", r"0\le\vertx\vert=\ln(y)"),
        ("integral(y + 1, y, 0, v)", r"\int_{0}^{v}(y+1) \mathrm{d}y"),
        ("sum(k, k, 1, 3)*x", r"(\sum_{k=1}^{3}k) x"),
        ("g(x, y) = min(x, y)", r"g(x,y)=\min\lbracex,y\rbrace"),
        ("n in integers [1, inf)", r"n\in\mathbb{Z}\cap\lbrack1,\infty)"),
        ("factorial(2*n)/factorial(n)^2", r"\frac{(2 n)!}{(n!)^{2}}"),
        ("binomial(n, k)*floor(x) + ceil(cbrt(x))", r"\binom{n}{k} \lfloorx\rfloor+\lceil\sqrt[3]{x}\rceil"),
        ("log2(x) + gamma(x) + lambertw(x) + asin(x)", r"\log_{2}(x)+\Gamma(x)+W_{0}(x)+\arcsin(x)"),
        ("product(k + 1, k, 1, inf)*2", r"(\prod_{k=1}^{\infty}(k+1))\cdot2"),
        ("maximum(minimum(x, y, 0, 1), x, 0, 1)", r"\sup_{x\in\lbrack0,1\rbrack} \inf_{y\in\lbrack0,1\rbrack} x"),
        ("minimum(x, x, 0, inf)", r"\inf_{x\in\lbrack0,\infty)} x"),
        ("root(x - 1, x, 0, 2)", r"\mathrm{root}_{x\in\lbrack0,2\rbrack}(x-1=0)"),
        (
            "piecewise(0 < x <= 1, x, ln(0))",
            r"\begin{cases}x\quad\mathrm{if}  0\ltx\le1\cr\mathrm{undefined}\quad\mathrm{otherwise}\end{cases}",
        ),
        ("δ in [1/e, inf]", r"\delta\in\lbrack1/e,\infty)"),
    ],
)
def test_layout(formula, expected):
    assert latex(formula) == expected


@pytest.mark.parametrize(
    "text", ["", "two words", "x > $y$", "#panic()", "x+" * 2000 + "x", "sqrt(1+" * 25 + "x" + ")" * 25]
)
def test_what_cannot_be_typeset_is_left_as_text(text):
    assert typeset(text) is None


def test_a_users_own_function_is_not_shown_as_the_built_in(tmp_path):
    definitions = ["gamma(x) = x", "floor(x) = gamma(x)"]
    assert prove("floor(1/2) + gamma(1) > 1", define=definitions, out=tmp_path)
    report = (tmp_path / "reports/report.md").read_text(encoding="utf-8")
    assert r"\mathrm{floor}" in report
    assert r"\lfloor" not in report
    assert r"\Gamma" not in report


def as_python(box):
    """What a reader takes a layout to mean, given only the brackets that are shown."""
    parts = [as_python(part) for part in box.parts]
    if box.kind == "script":
        return f"{parts[0]}**({parts[2]})"
    templates = {"fraction": "(({})/({}))", "root": "sqrt({})", "fence": "({})", "space": "*"}
    if box.kind in templates:
        return templates[box.kind].format(*parts)
    return "".join(parts) or {"−": "-", "⋅": "*"}.get(box.text, box.text)


def random_formula(rng, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice(["x", "y", "2", "0.5"])
    shapes = ["({}+{})", "({}-{})", "({}*{})", "({}/{})", "({}^{})", "(-{})", "exp({})", "sqrt({})"]
    return rng.choice(shapes).format(random_formula(rng, depth - 1), random_formula(rng, depth - 1))


def test_the_brackets_that_are_dropped_never_change_the_value():
    rng, compared = random.Random(1), 0
    names = {"x": 1.3, "y": 0.7, "e": math.e, "exp": math.exp, "sqrt": math.sqrt}
    for _ in range(1500):
        formula = random_formula(rng, 4)
        try:
            expected = float(eval(formula.replace("^", "**"), names))
        except (ArithmeticError, ValueError, TypeError):
            continue
        assert eval(as_python(typeset(formula)), names) == pytest.approx(expected, rel=1e-6, abs=1e-9), formula
        compared += 1
    assert compared > 1000
