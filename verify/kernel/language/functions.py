"""The functions that a formula may call, each defined by the operations that the kernel has."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from inspect import signature
from math import factorial

from verify.kernel.errors import Rejected
from verify.kernel.language.algebra import Expr, Guards, function, number, power

MAX_FACTORIAL = 1000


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


def _factorial(guards: Guards, n: Expr) -> Expr:
    if n.op != "number" or n.weights[0].denominator > 1 or not 0 <= n.weights[0] <= MAX_FACTORIAL:
        raise Rejected(f"expected a constant whole number from 0 to {MAX_FACTORIAL}")
    return number(factorial(int(n.weights[0])))


# Each takes the guards, to which it adds what it needs to be defined, and then its arguments.
FUNCTIONS: dict[str, Callable[..., Expr]] = {
    **{op: partial(_primitive, op) for op in ("exp", "log", "abs", "sin", "cos", "atan")},
    "sqrt": _sqrt,
    "tan": _tan,
    "min": _min,
    "max": _max,
    "factorial": _factorial,
}
ARITY = {name: len(signature(builder).parameters) - 1 for name, builder in FUNCTIONS.items()}
