import doctest

import pytest
import sympy
from sympy import Eq, Function, Integral, Interval, Piecewise, Product, Rational, Sum, Symbol, oo

from verify import InputError, prove
from verify.claims.reading import read
from verify.kernel.fields import Field
from verify.notation.from_sympy import sympy_text
from verify.prover.problem import Problem

x, y = sympy.symbols("x y")
k, n = sympy.symbols("k n", integer=True)


@pytest.mark.parametrize(
    ("value", "role", "text"),
    [
        (-Rational(2, 3) * x / y**2, "formula", "-2*x/3/y^2"),
        ((-2) ** x, "formula", "(-2)^x"),
        (0.1 * x, "formula", "0.1*x"),
        (1 / sympy.sqrt(x), "formula", "1/sqrt(x)"),
        (sympy.ceiling(Symbol(r"\theta_{1}")), "formula", "ceil(theta_1)"),
        (Sum(x**k, (k, 0, oo)), "formula", "sum(x^k, k, 0, inf)"),
        (Product(k, (k, 1, n)), "formula", "product(k, k, 1, n)"),
        (Integral(x, (x, 0, y), (y, 0, 1)), "formula", "integral(integral(x, x, 0, y), y, 0, 1)"),
        (Piecewise((0, x < 1), (x, True)), "formula", "piecewise(x < 1, 0, x)"),
        (Piecewise((1, (x > 0) & (x <= 1))), "formula", "piecewise(0 < x <= 1, 1, ln(0))"),
        (Eq(Function("g")(x), x**2), "definition", "g(x) = x^2"),
        (Eq(x, y), "formula", "x == y"),
        ((x, 0, oo), "range", "x in [0, inf)"),
        ((k, 1, 5), "range", "k in integers [1, 5]"),
        (sympy.Contains(x, Interval.Lopen(0, 1), evaluate=False), "range", "x in (0, 1]"),
        (k >= 1, "range", "integers k >= 1"),
    ],
    ids=str,
)
def test_an_expression_is_written(value, role, text):
    assert sympy_text(Field(value, "show"), role) == text


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (sympy.pi > 3, "already True"),
        (Symbol("e") > 2, "cannot be the name"),
        (Symbol("x+1") > 0, "cannot be the name"),
        (Symbol("xy") > 0, "xy is not known"),
        (x + Symbol("x", positive=True) > 0, "two different symbols"),
        (sympy.zeta(x) > 0, "unknown function or constant zeta"),
        (sympy.LambertW(x, -1) > 0, "unknown function"),
        (sympy.Ne(x, 1), "expected a comparison"),
        ((x > 0) & (y > 1), "form no chain"),
        (Integral(x, x) > 0, "needs both limits"),
        (Sum(k * x, (k, 5, 1)) > 0, "runs backwards"),
        (object(), "expected a string or a SymPy expression"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_would_change_its_meaning_is_refused(value, cause):
    with pytest.raises(InputError, match=cause):
        prove(value, ranges=["x in [0, 1]", "y in [0, 1]"])


def test_prove_takes_expressions_for_every_formula():
    g = Function("g")
    proofs = prove(g(x) >= x * y, ranges=[(x, 0, 1), (y > 0) & (y < 2)], define=Eq(g(x), sympy.exp(x)), assume=y <= 1)
    assert proofs
    reading = "g(x) >= x*y, for x in [0, 1], y in (0, 2), with y <= 1, where g(x) = exp(x)"
    assert proofs.to_json()["claims"][0]["reading"] == reading
    assert not prove(x**2 > x, ranges=x > 0)
    assert Rational(1, 4) <= prove(maximum=x - x**2, ranges=(x, 0, 1)).results[0].finding.enclosure.high < 0.2501


def test_the_example_in_the_manual_runs(root):
    result = doctest.testfile(str(root / "docs/notation.md"), module_relative=False, encoding="utf-8")
    assert (result.failed, bool(result.attempted)) == (0, True)


def test_constants_inverses_and_sets_of_integers_are_read():
    m = sympy.Symbol("m")
    show = sympy.Gt(sympy.harmonic(m) + sympy.asinh(m), sympy.EulerGamma, evaluate=False)
    _, problem = read(Problem(show, [sympy.Contains(m, sympy.Naturals)]))
    assert problem.ranges == ("m in integers [1, inf)",)
    assert problem.show == "ln(m + sqrt(m^2 + 1)) + sum(1/k_0, k_0, 1, m) > -polygamma(0, 1)"


@pytest.mark.parametrize("function", [sympy.cot, sympy.asinh])
def test_functions_that_repeat_their_argument_are_limited(function):
    nested = sympy.Symbol("t")
    for _ in range(30):
        nested = function(nested, evaluate=False)
    with pytest.raises(InputError, match="past the limit"):
        read(Problem(value=nested))
