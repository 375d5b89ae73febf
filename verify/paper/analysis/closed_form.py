"""From the printed integral A(v) to a closed form, for every β > 0.

Source: the proof of Theorem 2. With s² = 1 − g(v), the integrand is min{u, 1 − s²/(1 − u)} at u = g(y). Its kink lies
at u = 1 − s, unless g(0) is already past that. So with m = min{s, 1 − g(0)}, the first term counts up to g(y) = 1 − m
and the second from there on, and A(v) = F(s, m).
"""

from typing import TYPE_CHECKING

from verify.claims.checks import Identity, formula
from verify.claims.model import Claim
from verify.prover.problem import Problem

if TYPE_CHECKING:
    import sympy

SOURCE = "Proof of Theorem 2"
G = "g(y) = exp(β*(y - 1))"
F = "F(s, m) = s^2 + (1 - m - g(0) + (1 - s^2)*(log(1 - s^2) - log(1 - m)) + s^2*(log(s^2) - log(m)))/β"

_SECOND_TERM = "(1 - s^2 - u)/(1 - u)"
_SQUARE = ["s in [0, 1]", "u in [0, 1)"]
_KINK_FACTOR = ["(1 - u + s)/(1 - u)"]
_PIECES = [
    G,
    F,
    "y(u) = 1 + log(u)/β",
    "P(t) = g(t)/β",
    "Q(t, s) = (1 - s^2)*t + s^2*log(1 - g(t))/β",
]


def _antiderivatives() -> "list[sympy.Expr]":
    from sympy import exp, log, symbols

    beta, s, y = symbols("beta s y", positive=True)
    g = exp(beta * (y - 1))
    first, second = g / beta, (1 - s**2) * y + s**2 * log(1 - g) / beta
    return [first.diff(y) - g, second.diff(y) - (1 - s**2 - g) / (1 - g)]


def _corner() -> "list[sympy.Expr]":
    from sympy import exp, integrate, log, symbols

    beta, s, y = symbols("beta s y", positive=True)
    closed = (
        s**2 + (1 - s - exp(-beta) + (1 - s**2) * (log(1 - s**2) - log(1 - s)) + s**2 * (log(s**2) - log(s))) / beta
    )
    return [integrate(exp(beta * (y - 1)), (y, 0, 1)) - closed.limit(s, 0, "+")]


CLAIMS = (
    Claim(
        "alpha-before-kink",
        "Let s² = 1 − g(v) and u = g(y). Up to u = 1 − s, the first term of the integrand is the smaller.",
        formula(
            Problem(f"u <= {_SECOND_TERM}", _SQUARE, assume=["u <= 1 - s"], multipliers=_KINK_FACTOR),
            "Multiplier on the assumption",
        ),
        SOURCE,
    ),
    Claim(
        "alpha-after-kink",
        "From u = 1 − s on, the second term is the smaller.",
        formula(
            Problem(f"u >= {_SECOND_TERM}", _SQUARE, assume=["u >= 1 - s"], multipliers=_KINK_FACTOR),
            "Multiplier on the assumption",
        ),
        SOURCE,
    ),
    Claim(
        "alpha-antiderivatives",
        "P and Q are antiderivatives in t of the integrand's first and second term.",
        Identity(_antiderivatives, "Differentiation"),
        SOURCE,
        maths=("P(t) == g(t)/β", "Q(t, s) == (1 - s^2)*t + s^2*log(1 - g(t))/β"),
    ),
    Claim(
        "alpha-branch-kink",
        "If the kink lies in [0, v], the two pieces of A(v) add up to F(s, s).",
        formula(
            Problem(
                "s^2 + P(y(1 - s)) - P(0) + Q(y(1 - s^2), s) - Q(y(1 - s), s) == F(s, s)",
                ["β in (0, inf)", "s in (0, 1)"],
                _PIECES,
            ),
            "Exact identity",
        ),
        SOURCE,
        uses=("alpha-before-kink", "alpha-after-kink", "alpha-antiderivatives"),
    ),
    Claim(
        "alpha-branch-small",
        "If v is so small that g(0) > 1 − s, only the second term counts, and A(v) is F(s, 1 − g(0)).",
        formula(
            Problem("s^2 + Q(y(1 - s^2), s) - Q(0, s) == F(s, 1 - g(0))", ["β in (0, inf)", "s in (0, 1)"], _PIECES),
            "Exact identity",
        ),
        SOURCE,
        uses=("alpha-after-kink", "alpha-antiderivatives"),
    ),
    Claim(
        "alpha-corner",
        "At v = 1 the integrand is g(y), except for 0/0 at y = 1, and A(1) is the limit of F(s, s) as s falls to 0.",
        Identity(_corner, "Integral and limit"),
        SOURCE,
        uses=("alpha-before-kink",),
        maths=("A(1) == integral(g(y), y, 0, 1) == (1 - exp(-β))/β",),
    ),
)
STEPS = ("alpha-branch-kink", "alpha-branch-small", "alpha-corner")
