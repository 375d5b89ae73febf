"""Other forms of an expression, in which its sign may be plain. SymPy proposes them; the kernel checks each."""

from collections.abc import Iterator

import sympy

from verify.kernel.language.algebra import Expr
from verify.prover.writing import text_of

_MAX_SIZE = 60
_MAX_DEGREE = 24


def other_forms(expr: Expr) -> Iterator[str]:
    """The expression factored, and with its squares completed."""
    rational = _as_rational_function(expr)
    if sympy.count_ops(rational) > _MAX_SIZE or _degree(expr) > _MAX_DEGREE:
        return
    yield str(sympy.factor(rational))
    top, bottom = sympy.fraction(sympy.cancel(rational))
    if (squares := _completed(sympy.expand(top))) is not None:
        yield f"({squares})/({sympy.factor(bottom)})"


def _degree(expr: Expr) -> int:
    if expr.op == "product":
        return sum(_degree(base) * abs(exponent.numerator) for base, exponent in expr.pairs())
    return max(map(_degree, expr.args)) if expr.op == "sum" else 1


def _as_rational_function(expr: Expr) -> sympy.Expr:
    """Whatever is not rational arithmetic becomes a symbol whose name is its text, so `str` gives a formula back."""
    if expr.op == "number":
        return sympy.Rational(expr.weights[0])
    if expr.op == "sum":
        return sympy.Add(*(sympy.Rational(weight) * _as_rational_function(term) for term, weight in expr.pairs()))
    if expr.op == "product":
        roots = (
            (
                _as_rational_function(base)
                if e.denominator == 1
                else sympy.Symbol(f"(({text_of(base)})^(1/{e.denominator}))"),
                e,
            )
            for base, e in expr.pairs()
        )
        return sympy.Mul(*(root**exponent.numerator for root, exponent in roots))
    return sympy.Symbol(text_of(expr))


def _completed(polynomial: sympy.Expr) -> str | None:
    """Complete the square in one symbol after another, as far as each has a positive constant before its square."""
    squares = []
    for symbol in sorted(polynomial.free_symbols, key=str):
        coefficients = sympy.Poly(polynomial, symbol).all_coeffs()
        if len(coefficients) == 3 and coefficients[0].is_Rational and coefficients[0] > 0:
            a, b, c = coefficients
            squares.append(f"{a}*({symbol + b / (2 * a)})^2")
            polynomial = sympy.expand(c - b**2 / (4 * a))
    return " + ".join([*squares, f"({sympy.factor(polynomial)})"]) if squares else None
