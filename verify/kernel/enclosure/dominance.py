"""An unbounded expression with the largest term taken out of each sum, so that ∞ − ∞ and ∞/∞ cancel.

Σ aᵢ = a·Σ aᵢ/a for any term a that is never 0 on the box. So the form is equal to the expression, whichever is chosen.
"""

from contextlib import suppress
from fractions import Fraction

from verify.kernel.enclosure.domain import Domain
from verify.kernel.enclosure.identities import logarithm, power_of
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import ONE, Expr, add, factors, function, multiply, terms

_MAX_TERMS = 12


def balanced(region: Domain, expr: Expr) -> Expr:
    """Of an expression that is defined on the box."""
    return multiply((part, 1) for part in _parts(region, expr))


def _parts(region: Domain, expr: Expr) -> tuple[Expr, Expr]:
    return region.once("balance", expr, _scale_and_rest)


def _scale_and_rest(region: Domain, expr: Expr) -> tuple[Expr, Expr]:
    """Two factors of the expression. The first is positive on the box."""
    if expr.op == "sum" and len(expr.args) <= _MAX_TERMS:
        summands = terms(add((balanced(region, term), weight) for term, weight in expr.pairs()))
        scale = _largest(region, [term for term, _ in summands])
        return scale, add((_ratio(term, scale), weight) for term, weight in summands)
    if expr.op == "product":  # (a·b)^p = a^p·b^p for a > 0
        scales, rests = zip(*(_parts(region, base) for base in expr.args), strict=True)
        powers = ((power_of(region, *pair), 1) for pair in zip(scales, expr.weights, strict=True))
        return multiply(powers), multiply(zip(rests, expr.weights, strict=True))
    if expr.op == "log" and (split := _parts(region, expr.args[0]))[0] is not ONE:
        return ONE, add([(logarithm(region, split[0]), 1), (function("log", split[1:], {}), 1)])
    return ONE, expr


def _ratio(top: Expr, bottom: Expr) -> Expr:
    return multiply([(top, 1), (bottom, -1)])


def _largest(region: Domain, candidates: list[Expr]) -> Expr:
    """A product of positive factors, beside which each term is bounded; or else 1."""
    best = ONE
    with suppress(Undefined):
        for term in candidates:
            if not region.enclose(_ratio(term, best)).bounded:
                best = multiply(pair for pair in factors(term) if _is_a_scale(region, *pair))
        if all(region.enclose(_ratio(term, best)).bounded for term in candidates):
            return best
    return ONE


def _is_a_scale(region: Domain, base: Expr, exponent: Fraction) -> bool:
    values = region.enclose(base)
    return values.positive and not region.arithmetic.power(values, exponent).bounded
