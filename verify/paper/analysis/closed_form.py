"""From the printed integral A(v) to a closed form, for every β > 0.

Source: the proof of Theorem 2. With s² = 1 − g(v), the integrand is min{u, 1 − s²/(1 − u)} at u = g(y). Its kink lies
at u = 1 − s, unless g(0) is already past that. So with m = min{s, 1 − g(0)}, the first term counts up to g(y) = 1 − m
and the second from there on, and A(v) = F(s, m).
"""

from verify.claims.checks import formula
from verify.claims.model import Claim
from verify.prover.problem import Problem

SOURCE = "Proof of Theorem 2"
G = "g(y) = exp(β*(y - 1))"
F = "F(s, m) = s^2 + (1 - m - g(0) + (1 - s^2)*(log(1 - s^2) - log(1 - m)) + s^2*(log(s^2) - log(m)))/β"

_SECOND_TERM = "(1 - s^2 - u)/(1 - u)"
_SQUARE = ["s in [0, 1]", "u in [0, 1)"]
_KINK_FACTOR = ["(1 - u + s)/(1 - u)"]
_PRIMITIVES = ["P(t) = g(t)/β", "Q(t, s) = (1 - s^2)*t + s^2*log(1 - g(t))/β"]
_PIECES = [G, F, "y(u) = 1 + log(u)/β", *_PRIMITIVES]


_ANTIDERIVATIVES = Problem(
    "integral(g(t), t, 0, v) - (P(v) - P(0))"
    " == integral((1 - s^2 - g(t))/(1 - g(t)), t, 0, v) - (Q(v, s) - Q(0, s)) == 0",
    ["β in (0, inf)", "s in [0, 1]", "v in [0, 1)"],
    [G, *_PRIMITIVES],
)


_REST = "E(s) = (1 - s^2)*(log(1 - s^2) - log(1 - s))/s + s*log(s) - 1"
_CORNER = Problem(
    "(1 - exp(-β))/β == integral(g(y), y, 0, 1) == F(s, s) - s^2 - s*E(s)/β",
    ["β in (0, inf)", "s in (0, 1/2]"],
    [G, F, _REST],
)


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
        formula(_ANTIDERIVATIVES, "Differentiation"),
        SOURCE,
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
        "alpha-corner-rest",
        "E is bounded near 0, so s·E(s) tends to 0.",
        formula(Problem("-1 < E(s) < 1", ["s in (0, 1/2]"], [_REST])),
        SOURCE,
    ),
    Claim(
        "alpha-corner",
        "At v = 1 the integrand is g(y), except for 0/0 at y = 1, and A(1) is the limit of F(s, s) as s falls to 0.",
        formula(_CORNER, "Exact integral and identity"),
        SOURCE,
        uses=("alpha-before-kink", "alpha-corner-rest"),
    ),
)
STEPS = ("alpha-branch-kink", "alpha-branch-small", "alpha-corner")
