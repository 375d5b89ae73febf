"""An expression in x > 0 written in t = 1/x, which brings infinity to 0 and its order of decay into view."""

from collections.abc import Collection
from fractions import Fraction

from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import Expr, add, factors, function, multiply, terms, variable
from verify.kernel.language.binding import BINDERS, substitute

_MAX_TERMS = 400


def distributed(expr: Expr, exponents: Collection[int] = (1,)) -> Expr:
    """Multiply out the brackets that have one of these positive exponents."""
    pending, flat = terms(expr), []
    while pending:
        term, weight = pending.pop()
        if bracket := next(
            (base for base, exponent in factors(term) if base.op == "sum" and exponent in exponents), None
        ):
            rest = multiply((base, exponent - (base is bracket)) for base, exponent in factors(term))
            pending += terms(add((rest * part, weight * share) for part, share in bracket.pairs()))
        else:
            flat.append((term, weight))
        if len(pending) + len(flat) > len(expr.args) + _MAX_TERMS:
            raise Undefined(f"multiplying out gives more than {_MAX_TERMS} terms")
    return add(flat)


def leading(expr: Expr, name: str) -> tuple[Fraction, Expr]:
    """For a variable t > 0: the least power p of t among the terms, and g such that the expression is t^p·g."""
    t = variable(name)
    order = min(dict(factors(term)).get(t, Fraction(0)) for term, _ in terms(expr))
    return order, add((multiply([(term, 1), (t, -order)]), weight) for term, weight in terms(expr))


def inverted(expr: Expr, name: str) -> Expr:
    """The expression at 1/t, where t > 0 keeps the variable's name. Powers of t are taken out of brackets and logs."""
    t, done = variable(name), dict[Expr, Expr]()

    def visit(part: Expr) -> Expr:
        if name in part.variables and part not in done:
            done[part] = rebuild(part)
        return done.get(part, part)

    def rebuild(part: Expr) -> Expr:
        if part.op == "sum":
            return add((visit(arg), weight) for arg, weight in part.pairs())
        if part.op == "product":
            split = [(*leading(visit(base), name), exponent) for base, exponent in part.pairs()]
            return multiply(pair for order, rest, power in split for pair in ((t, order * power), (rest, power)))
        if part.op == "log":
            order, rest = leading(visit(part.args[0]), name)
            return add([(function("log", (t,), {}), order), (function("log", (rest,), {}), 1)])
        if part.op == "exp":
            return function("exp", (distributed(visit(part.args[0])),), {})
        if part.op in (*BINDERS, "variable", "piecewise", "raised"):
            return substitute(part, name, multiply([(t, -1)]), {})
        return function(part.op, tuple(map(visit, part.args)), {})

    return visit(expr)
