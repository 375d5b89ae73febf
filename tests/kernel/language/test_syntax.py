from fractions import Fraction

import pytest

from tests.kernel.support import expression, goal, interval
from verify.kernel.arithmetic.numbers import read_number, write_number
from verify.kernel.enclosure.box import Work
from verify.kernel.errors import InputError
from verify.kernel.fields import Field
from verify.kernel.formula.statement import Statement


def read(show, *define, ranges=("x in [1, 2]",)):
    return Statement(Field({"show": show, "define": list(define), "for": list(ranges)}), "arb", Work()).shown()


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("1 + 2*3", 7),
        ("2 - 3 - 4", -5),
        ("8/4/2", 1),
        ("1/2*3", "3/2"),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-2", "1/4"),
        ("2^-1*4", 2),
        ("- -3", 3),
        ("+3", 3),
        ("0.1 + .2 + 1. + 1e-1", "1.4"),
        ("1.5E+2", 150),
        ("|1 - 4|", 3),
        ("2⁻² + 3²", "37/4"),
        ("2¹⁰", 1024),
        ("6 ÷ 2 × 3 − 1", 8),
        ("min(3, 1, 2) + 10*max(3, 5, 2)", 51),
        ("sum(k^2, k, 1, 4)", 30),
        ("sum(sum(j*k, j, 1, k), k, 1, 2)", 7),
        ("sum(k, k, 3, 2)", 0),
        ("factorial(5)", 120),
        ("sqrt(9/4)", "3/2"),
        ("0^0", 1),
    ],
)
def test_what_a_formula_means(formula, value):
    values = goal(formula).defined_values()
    assert (values.low, values.high) == (Fraction(value),) * 2


@pytest.mark.parametrize(
    ("pasted", "typed"),
    [
        ("x − 1", "x - 1"),
        ("2×x·y", "2*x*y"),
        ("x²", "x^2"),
        ("ln(x)", "log(x)"),
        ("π", "pi"),
        ("\ufeffx\r\n", "x"),
        ("x\u00a0+\u2009y", "x + y"),
        ("arctan(x)", "atan(x)"),
    ],
)
def test_pasted_text(pasted, typed):
    assert expression(pasted) is expression(typed)


@pytest.mark.parametrize(
    ("show", "parts"),
    [
        ("x ≥ 1", [("x - 1", False)]),
        ("x > 1", [("x - 1", True)]),
        ("0 < x ≤ 2", [("x", True), ("2 - x", False)]),
        ("x == 1", [("x - 1", False), ("1 - x", False)]),
    ],
)
def test_comparisons(show, parts):
    assert [(part.expr, part.strict) for part in read(show)] == [(expression(text), strict) for text, strict in parts]


def test_greek_names_and_pasted_ranges():
    assert goal("β + δ_1", "β ∈ [1, ∞)", "δ_1 in (−1, 0]").defined_values() == interval(0, float("inf"))


def test_definitions_bind_lexically():
    (part,) = read("f(x) + sum(c, k, 1, 2) + sum(g(x), x, 1, 2) >= 0", "c = x", "f(x) = x*c", "g(x) = x")
    assert part.expr is expression("x^2 + 2*x + 3")


@pytest.mark.parametrize("formula", ["integral(c, x, 0, 1)", "sum(d, x, 1, 2)", "f(3)", "integral(d, c, 0, 1)"])
def test_a_name_with_two_possible_meanings_is_refused(formula):
    with pytest.raises(InputError, match="has another meaning"):
        read(f"{formula} >= 0", "c = x", "d = c", "f(x) = x*c")


def test_an_inner_integral_does_not_capture_the_outer_variable():
    (part,) = read("integral(f(y), y, 0, 1) >= 0", "f(a) = integral(a, y, 0, 1)")
    assert part.expr is expression("integral(integral(s, t, 0, 1), s, 0, 1)")
    assert part.expr is not expression("integral(integral(t, t, 0, 1), s, 0, 1)")


@pytest.mark.parametrize(
    ("show", "column", "cause"),
    [
        ("x + * 2 > 0", 5, "expected a number, a name or"),
        ("2x > 0", 2, r"write \* for a product"),
        ("x(1 + x) > 0", 1, r"write \* for a product"),
        ("exp(x > 0", 7, "a comma or"),
        ("(x + 1)) > 0", 8, "expected an operator"),
        ("x + 1", 6, "one of < <="),
        ("x = 1", 3, "one of < <="),
        ("x > 1 2", 7, "an operator or the end"),
        ("x + z > 0", 5, "z is not known"),
        ("x\u3164 > 0", 2, "expected an operator"),
        ("x > $", 5, "expected a number"),
        ("exp(x, x) > 0", 1, "exp takes 1"),
        ("min(x) > 0", 1, "min takes 2"),
        ("integral(x, 0, 1) > 0", 1, "integral takes 4"),
        ("integral(x, 0, 1, 2) > 0", 13, "name of a variable"),
        ("integral(e, e, 0, 1) > 0", 13, "e is taken"),
        ("integral(1, t, inf, 0) > 0", 16, "inf is not known"),
        ("sum(k, k, 1, x) > 0", 14, "constant whole number"),
        ("sum(k, k, 1, 2.5) > 0", 14, "constant whole number"),
        ("polygamma(x, 1) > 0", 11, "constant whole number"),
        ("__import__('os') > 0", 12, "expected a number"),
    ],
)
def test_an_error_points_at_its_column(show, column, cause):
    with pytest.raises(InputError, match=f"show, column {column}: .*{cause}") as error:
        read(show)
    assert str(error.value).splitlines()[-1] == " " * (3 + column) + "^"


@pytest.mark.parametrize(
    ("define", "cause"),
    [
        (["f(a, a) = a"], "two parameters"),
        (["f = 1", "f = 2"], "f is taken"),
        (["pi = 3"], "pi is taken"),
        (["f = f"], "f is not known"),
        (["f(a) = a"], "f takes 1"),
        (["f = 1", "x = 1"], "x is taken"),
    ],
)
def test_bad_definitions(define, cause):
    with pytest.raises(InputError, match=cause):
        read("f > 0", *define)


@pytest.mark.parametrize(
    ("ranges", "cause"),
    [
        (["x in [1, 0]"], "empty"),
        (["x in (1, 1]"], "empty"),
        (["x in [pi, pi - 1e-60]"], "empty"),
        (["x in [pi, 3.14159265358979323846264338327950288419716939937510]"], "empty"),
        (["x in [1, 2]", "y in [x, 0]"], "empty"),
        (["x in [0, 1]", "x in [0, 1]"], "x is taken"),
        (["x in [0, 1/0]"], "an end is not defined"),
        (["x in [0, 1 + 0*log(0)]"], "an end is not defined"),
        (["x in [0, x]"], "x is not known"),
        (["x in [inf, 0]"], "inf is not known"),
        (["x = [0, 1]"], "expected 'in'"),
        ([f"x{k} in [0, 1]" for k in range(25)], "limit of 24"),
    ],
)
def test_bad_ranges(ranges, cause):
    with pytest.raises(InputError, match=cause):
        read("1 > 0", ranges=ranges)


DOUBLING = ["f0(a) = a + 1", *(f"f{k + 1}(a) = f{k}(f{k}(a))" for k in range(40))]


@pytest.mark.parametrize(
    ("show", "define"),
    [
        ("9^9^9^9 > 0", []),
        ("1e1001 > 0", []),
        ("1e-1001 > 0", []),
        ("x^-1e8 > 0", []),
        ("f7(f7(x)) > 0", ["f0(a) = atan(a + 1)", *DOUBLING[1:8]]),
        ("1" * 5000 + " > 0", []),
        ("(" * 5000 + "1" + ")" * 5000 + " > 0", []),
        ("-" * 5000 + "1 > 0", []),
        ("1 + " * 30_000 + "1 > 0", []),
        ("sum(sum(sum(1, i, 1, 9999), j, 1, 9999), k, 1, 9999) > 0", []),
        ("integral(" * 5 + "1" + ", t, 0, 1)" * 5 + " > 0", []),
        ("sum(1/k^2000, k, 1, 9000) > 0", []),
        ("1 > 0", [f"a{k} = 1" for k in range(20_000)]),
        ("f40(1) > 0", DOUBLING),
        ("f9(x) > 0", ["f0(a) = sin(a)", *DOUBLING[1:10]]),
    ],
    ids=lambda value: value[:16] if isinstance(value, str) else "",
)
@pytest.mark.slow
def test_input_past_a_limit_is_refused(show, define):
    with pytest.raises(InputError, match=r"limit|at most"):
        read(show, *define)


@pytest.mark.slow
def test_a_sum_past_the_limit_is_refused_with_its_place():
    with pytest.raises(InputError, match=r"^show, column 5: a sum is past the limit"):
        read("1 < sum(1/k^2000, k, 1, 9000)")


@pytest.mark.parametrize("text", ["", "1/0", "1_000", "nan", "inf", "٣", "1/2/3", " 1", "0x10"])
def test_what_is_not_a_number(text):
    with pytest.raises(InputError, match="not a number"):
        read_number(text)


@pytest.mark.parametrize("text", ["0", "-0.125", "1/3", "1e-30", "123456789", f"1/{2**200}"])
def test_numbers_are_written_exactly(text):
    assert write_number(read_number(text)) == text
