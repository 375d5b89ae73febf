"""The functions that a formula may call, each defined by the operations that the kernel has."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from inspect import signature
from math import factorial

from verify.kernel.errors import Rejected
from verify.kernel.language.algebra import MAX_FACTORIAL, ONE, PI, Expr, Guards, add, function, multiply, number, power

_HALF = Fraction(1, 2)


def _primitive(op: str, guards: Guards, x: Expr) -> Expr:
    return function(op, (x,), guards)


def _sqrt(guards: Guards, x: Expr) -> Expr:
    return power(x, Fraction(1, 2), guards)


def _tan(guards: Guards, x: Expr) -> Expr:
    return function("sin", (x,), guards) * power(function("cos", (x,), guards), Fraction(-1), guards)


def _min(guards: Guards, x: Expr, y: Expr) -> Expr:
    return function("min", (x, y), guards)


def _max(guards: Guards, x: Expr, y: Expr) -> Expr:
    return -function("min", (-x, -y), guards)


def _acos(guards: Guards, x: Expr) -> Expr:
    return add([(PI, _HALF), (function("asin", (x,), guards), -1)])


def _hyperbolic(sign: int, guards: Guards, x: Expr) -> Expr:
    """cosh for the sign 1, and sinh for −1."""
    return add([(function("exp", (x,), guards), _HALF), (function("exp", (-x,), guards), sign * _HALF)])


def _tanh(guards: Guards, x: Expr) -> Expr:
    """1 − 2/(exp(2x) + 1), in which x occurs once, so that its enclosure is tight."""
    divisor = add([(function("exp", (number(2) * x,), guards), 1), (ONE, 1)])
    return ONE - number(2) * power(divisor, Fraction(-1), {})


def _logarithm(base: int, guards: Guards, x: Expr) -> Expr:
    return function("log", (x,), guards) * power(function("log", (number(base),), {}), Fraction(-1), {})


def _erf(guards: Guards, x: Expr) -> Expr:
    return ONE - function("erfc", (x,), guards)


def _ceil(guards: Guards, x: Expr) -> Expr:
    return -function("floor", (-x,), guards)


def _gamma(guards: Guards, x: Expr) -> Expr:
    """For x > 0."""
    return function("exp", (function("loggamma", (x,), guards),), guards)


def _factorial(guards: Guards, x: Expr) -> Expr:
    """Γ(x + 1), for x > −1."""
    if (n := _small_whole(x)) is not None:
        return number(factorial(n))
    return _gamma(guards, add([(x, 1), (ONE, 1)]))


def _binomial(guards: Guards, n: Expr, k: Expr) -> Expr:
    """n·(n − 1)···(n − k + 1)/k! if k is a constant whole number, for any n. Otherwise n!/(k!·(n − k)!)."""
    if (count := _small_whole(k)) is not None:
        return multiply([*((n - number(j), 1) for j in range(count)), (number(factorial(count)), -1)])
    return multiply((_factorial(guards, x), exponent) for x, exponent in ((n, 1), (k, -1), (n - k, -1)))


def _polygamma(guards: Guards, n: Expr, x: Expr) -> Expr:
    """The derivative of log Γ of order n + 1, for x > 0."""
    if _small_whole(n) is None:
        raise Rejected(f"expected a constant whole number from 0 to {MAX_FACTORIAL}")
    return function("polygamma", (n, x), guards)


def _small_whole(x: Expr) -> int | None:
    is_whole = x.op == "number" and x.weights[0].denominator == 1
    return int(x.weights[0]) if is_whole and 0 <= x.weights[0] <= MAX_FACTORIAL else None


# Each takes the guards, to which it adds what it needs to be defined, and then its arguments.
FUNCTIONS: dict[str, Callable[..., Expr]] = {
    **{op: partial(_primitive, op) for op in ("exp", "log", "abs", "sin", "cos", "atan")},
    "sqrt": _sqrt,
    "tan": _tan,
    "min": _min,
    "max": _max,
    **{op: partial(_primitive, op) for op in ("asin", "cbrt", "erfc", "lambertw", "floor")},
    "acos": _acos,
    "sinh": partial(_hyperbolic, -1),
    "cosh": partial(_hyperbolic, 1),
    "tanh": _tanh,
    "log2": partial(_logarithm, 2),
    "log10": partial(_logarithm, 10),
    "erf": _erf,
    "ceil": _ceil,
    "gamma": _gamma,
    "factorial": _factorial,
    "binomial": _binomial,
    "polygamma": _polygamma,
}
ARITY = {name: len(signature(builder).parameters) - 1 for name, builder in FUNCTIONS.items()}
