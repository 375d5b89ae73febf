"""Other forms of an expression, in which its sign may be plain. SymPy proposes them; the kernel checks each."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache, partial
from itertools import accumulate

import sympy
from sympy.concrete.gosper import gosper_term

from verify.deadline import OutOfTime, seconds_left, time_limit
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import Expr, add, function, terms, variable
from verify.kernel.language.binding import BINDERS, exchange
from verify.kernel.language.shape import parts
from verify.prover.writing import text_of

_MAX_SIZE = 60
_MAX_DEGREE = 24
_SECONDS_FOR_CALCULUS = 3
_SECONDS_FOR_AN_INTEGRAL = 15


def other_forms(expr: Expr) -> Iterator[str]:
    """The expression factored, and with its squares completed."""
    rational = _as_rational_function(expr)
    if sympy.count_ops(rational) > _MAX_SIZE or _degree(expr) > _MAX_DEGREE:
        return
    yield str(sympy.factor(rational))
    top, bottom = sympy.fraction(sympy.cancel(rational))
    if (squares := _completed(sympy.expand(top))) is not None:
        yield f"({squares})/({sympy.factor(bottom)})"


@lru_cache(maxsize=64)
def primitives(term: Expr, name: str) -> tuple[str, ...]:
    """Formulas F whose differences F(k + 1) − F(k) may bound a term f(k): an exact one, or shifts of its integral."""
    found: list[sympy.Expr] = []
    k = sympy.Symbol(name, positive=True)
    try:
        with time_limit(_SECONDS_FOR_CALCULUS):
            f = _as_function(term)
            if f.is_hypergeometric(k) and (ratio := gosper_term(f, k)) is not None:
                found.append(sympy.powsimp(sympy.factor(ratio) * f))
            elif not (area := sympy.integrate(f, k, meijerg=False, heurisch=False)).has(sympy.Integral):
                found += [area, area.subs(k, k - 1), area.subs(k, k - sympy.S.Half)]
                # Euler and Maclaurin's corrections, which mostly err to each side in turn.
                found += accumulate([area - f / 2, f.diff(k) / 12, -f.diff(k, 3) / 720])
    except (Undefined, NotImplementedError, sympy.PolynomialError):
        pass
    except OutOfTime:
        if not seconds_left():
            raise
    return tuple(re.sub(r"\bE\b", "e", str(form)) for form in found)


@lru_cache(maxsize=64)
def antiderivatives(integrand: Expr, name: str) -> tuple[str, ...]:
    """One if SymPy finds it."""
    fixed = (part for part in parts(integrand, inner=False) if part.op == "sum" and name not in part.variables)
    symbols = {part: variable(f"({text_of(part)})") for part in fixed if len(part.args) > 1}  # so `str` gives them back
    try:
        with time_limit(min(seconds_left() / 3, _SECONDS_FOR_AN_INTEGRAL)):
            x, f = sympy.Symbol(name, positive=True), _as_function(exchange(integrand, symbols, {}))
            area = sympy.integrate(f, x, conds="none").replace(lambda part: part.is_Piecewise, _real_branch)
            area = area.rewrite([sympy.asinh, sympy.acosh, sympy.atanh], sympy.log)
            area = area.replace(sympy.log, partial(_logarithm, f, x))
    except (Undefined, NotImplementedError, sympy.PolynomialError):
        return ()
    except OutOfTime:
        if not seconds_left():
            raise
        return ()
    return () if area.has(sympy.Integral) else (re.sub(r"\bE\b", "e", str(area)).replace("Abs(", "abs("),)


def _logarithm(integrand: sympy.Expr, x: sympy.Symbol, inside: sympy.Expr) -> sympy.Expr:
    """log |u|. If u is a constant times a divisor of the integrand, a claim is likelier to have that divisor."""
    if inside.has(x) and not integrand.has(sympy.log(inside)):
        divisors = sympy.ordered(part.base for part in integrand.atoms(sympy.Pow) if part.exp == -1 and part.has(x))
        inside = next((base for base in divisors if not sympy.simplify(inside / base).has(x)), inside)
    return sympy.log(sympy.Function("abs")(inside))


def _real_branch(cases: sympy.Piecewise) -> sympy.Expr:
    return next((case.expr for case in cases.args if not case.expr.has(sympy.I)), cases.args[0].expr)


def _as_function(expr: Expr) -> sympy.Expr:
    """SymPy may take the variables to be positive: it only proposes."""
    if expr.op == "integral":
        low, high, body = map(_as_function, expr.args[:3])
        return sympy.integrate(body, (sympy.Symbol(expr.name, positive=True), low, high), conds="none")
    args = [_as_function(arg) for arg in expr.args] if expr.op not in BINDERS else []
    weights = list(map(sympy.Rational, expr.weights))
    match expr.op:
        case "number":
            return weights[0]
        case "variable":
            return sympy.Symbol(expr.name, positive=True)
        case "pi":
            return sympy.pi
        case "sum":
            return sympy.Add(*map(sympy.Mul, args, weights))
        case "product":
            return sympy.Mul(*map(sympy.Pow, args, weights))
        case "raised":
            return sympy.Pow(*args)
        case "loggamma":
            return sympy.log(sympy.gamma(*args))
        case "exp":
            return sympy.Mul(*map(_exponential, sympy.Add.make_args(sympy.expand_mul(args[0]))))
        case "log" | "sin" | "cos" | "atan" | "asin" | "erfc" | "cbrt":
            return getattr(sympy, expr.op)(*args)
    raise Undefined(f"SymPy is not asked about {expr.op}")


def _exponential(growth: sympy.Expr) -> sympy.Expr:
    """exp(k·log b) as b^k, the form in which SymPy knows its ratio."""
    logs = [factor for factor in sympy.Mul.make_args(growth) if isinstance(factor, sympy.log)]
    return logs[0].args[0] ** (growth / logs[0]) if logs else sympy.exp(growth)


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
    if expr.op == "exp":  # so that exp(2·x) is the square of exp(x)
        powers = (
            (function("exp", (add([(term, Fraction(1, w.denominator))]),), {}), w) for term, w in terms(expr.args[0])
        )
        return sympy.Mul(*(sympy.Symbol(text_of(base)) ** weight.numerator for base, weight in powers))
    return sympy.Symbol(f"({text_of(expr)})" if expr.op == "raised" else text_of(expr))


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
