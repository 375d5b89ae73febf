"""Expressions as text that the kernel's parser reads back."""

from fractions import Fraction

from verify.kernel.arithmetic.numbers import write_number
from verify.kernel.language.algebra import ONE, Expr
from verify.kernel.language.binding import BINDERS

_CALLS = {"tail": "integral", "series": "sum", "infimum": "minimum"}


def text_of(expr: Expr) -> str:
    match expr.op:
        case "number":
            return write_number(expr.weights[0])
        case "variable":
            return expr.name.replace("#", "t_")
        case "pi":
            return "pi"
        case "sum":
            return " + ".join(_term(arg, weight) for arg, weight in expr.pairs()).replace("+ -", "- ")
        case "product":
            return "*".join(_factor(base, exponent) for base, exponent in expr.pairs())
        case "infinity":
            return "inf"
        case "raised":
            return "({})^({})".format(*map(text_of, expr.args))
        case "loggamma":
            return f"log(gamma({text_of(expr.args[0])}))"
        case "guarded":
            return text_of(expr.args[0])
        case "piecewise":
            return "piecewise({} > 0, {}, {})".format(*map(text_of, expr.args))
        case op if op in BINDERS:
            low, high, body = map(text_of, expr.args[:3])
            return f"{_CALLS.get(op, op)}({body}, {expr.name.replace('#', 't_')}, {low}, {high})"
    return f"{expr.op}({', '.join(map(text_of, expr.args))})"


def _term(term: Expr, weight: Fraction) -> str:
    if term is ONE:
        return write_number(weight)
    # Without brackets, the weight would be read into a sum that is the first factor, which gives another normal form.
    leads_with_a_sum = weight != 1 and term.op == "product" and term.args[0].op == "sum" and term.weights[0] == 1
    text = f"({text_of(term)})" if leads_with_a_sum else text_of(term)
    return ("" if weight == 1 else "-" if weight == -1 else f"{write_number(weight)}*") + text


def _factor(base: Expr, exponent: Fraction) -> str:
    text = f"({text_of(base)})" if base.op in ("sum", "product", "number") else text_of(base)
    return text if exponent == 1 else f"{text}^({exponent})"
