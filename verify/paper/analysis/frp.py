"""The value of the factor-revealing program: 1 + δ ln δ from δ = 1/e on, and 1 − 1/e below.

Source: Theorem 6 and Appendix H.2. The program sees the advertisers only through sums. Divide by the total budget,
and let o be OPT's internal share and u the part of the external traffic that the algorithm serves. The printed
program leaves the signs of its variables unstated; they are taken to be non-negative.
"""

from dataclasses import replace
from math import e

from verify.claims.checks import formula
from verify.claims.model import Claim, Context, Finding, Verdict
from verify.paper.analysis import curves
from verify.prover.problem import Problem

_SOURCE = "Theorem 6"
_G = "G(x) = exp(x - 1) - 1/e"
_RANGES = ["o in [0, 1]", "u in [0, 1]", "ζ in (-inf, inf)"]
_CONSTRAINTS = ["o <= 1 - δ", "δ*u >= ζ - 1 + δ", "ζ*(o + δ) >= G(1)*o + δ*u + δ*G(1 - u)"]
# The last two constraints, as slacks at o = 1 − δ.
_SLACKS = [_G, "S(δ, u, ζ) = δ*u - (ζ - 1 + δ)", "T(δ, u, ζ) = ζ - G(1)*(1 - δ) - δ*u - δ*G(1 - u)"]
_SOLVED_AT = (0.1, 0.3, 0.36, 0.38, 0.5, 1 - 1 / e, 0.9)
_SOLVER_TOLERANCE = 1e-5


def at_least(bound: str) -> Problem:
    """Less these multiples of the constraints, the slack is δ·(exp(−z) − 1 + z), which touches zero at z = 0."""
    return Problem(
        f"ζ >= {bound}",
        ["δ in [1/e, 1]", *_RANGES],
        [_G],
        _CONSTRAINTS,
        multipliers=["e*δ^2*(exp(-u) - 1 + u)/(o + δ)", "e*δ - 1", "e*δ/(o + δ)"],
        rewrite="δ*(exp(-z) - 1 + z)",
        where={"z": "u - 1 - log(δ)"},
    )


# The slacks of the constraints that are summed. Capitals are the totals of some advertisers; small letters, one more.
_SUMS = Problem(
    "P(B + b, O + o, W + w) - P(B, O, W) - P(b, o, w) == Q(W + w, X + x) - Q(W, X) - Q(w, x)"
    " == R(O + o, W + w, X + x) - R(O, W, X) - R(o, w, x) == 0",
    [f"{name} in (-inf, inf)" for name in "BOWXbowxuζ"],
    [_G, "P(b, o, w) = b - o - w", "Q(w, x) = w - x", "R(o, w, x) = ζ*(o + w) - G(1)*o - x - w*G(1 - u)"],
)


def _agrees_with_solver(context: Context) -> Finding:
    """Bisection over linear programs, by Pyomo and HiGHS, against the proved values."""
    from verify.paper.analysis.frp_program import solve_frp

    solved = {delta: solve_frp([1, 2, 4], delta) for delta in _SOLVED_AT}
    agrees = all(abs(zeta - curves.frp(delta)) < _SOLVER_TOLERANCE for delta, zeta in solved.items())
    return Finding(
        Verdict.TESTED if agrees else Verdict.UNDECIDED,
        "Bisection over linear programs, by Pyomo and HiGHS, with budgets 1, 2 and 4",
        facts={f"δ = {delta:.3g}": f"{zeta:.4f}" for delta, zeta in solved.items()},
    )


CLAIMS = (
    Claim(
        "frp-bound",
        "For any number of advertisers and every δ in [1/e, 1], the FRP's value is at least 1 + δ ln δ.",
        formula(at_least("1 + δ*log(δ)"), "Multipliers on the constraints, an exact identity, then monotonicity"),
        _SOURCE,
        uses=("frp-sums", "frp-attained"),
    ),
    Claim(
        "frp-sums",
        "For any number of advertisers, summing the constraints leaves a program in the totals o, u and ζ alone: "
        "each slack is additive, so the sum of the advertisers' slacks is the slack of their totals.",
        formula(_SUMS, "Exact identities"),
        _SOURCE,
    ),
    Claim(
        "frp-attained",
        "The bound is attained: give each advertiser the shares o = 1 − δ and u = 1 + ln δ of its budget and traffic.",
        formula(
            Problem(
                "S(δ, u, ζ) == T(δ, u, ζ) == 0 <= u <= 1",
                ["δ in [1/e, 1]"],
                [*_SLACKS, "u = 1 + log(δ)", "ζ = 1 + δ*log(δ)"],
            ),
            "Exact identities",
        ),
        _SOURCE,
    ),
    Claim(
        "frp-0.71",
        "At δ = 1 − 1/e the bound 1 + δ ln δ exceeds 0.71.",
        formula(
            Problem("1 + δ*log(δ) > 0.71", define=["δ = 1 - 1/e"], value="1 + δ*log(δ)", width="1e-12"),
            "Interval evaluation",
        ),
        "Section 5.1",
    ),
    Claim(
        "frp-small",
        "For every δ in (0, 1/e], the FRP's value is 1 − 1/e: never less, and attained at o = 1 − δ and u = 0.",
        formula(
            replace(
                at_least("1 - 1/e"),
                ranges=["δ in (0, 1/e]", *_RANGES],
                multipliers=["0", "0", "1/(o + δ)"],
                rewrite="δ*(exp(-u) - 1 + u)/(o + δ)",
                where={},
            ),
            "Multiplier on a constraint, then monotonicity",
        ),
        "Not in the paper",
        uses=("frp-sums", "frp-small-attained"),
    ),
    Claim(
        "frp-small-attained",
        "For δ ≤ 1/e, the point o = 1 − δ, u = 0, ζ = 1 − 1/e is feasible.",
        formula(Problem("S(δ, 0, 1 - 1/e) >= T(δ, 0, 1 - 1/e) == 0", ["δ in (0, 1/e]"], _SLACKS), "Exact identities"),
        "Not in the paper",
    ),
    Claim(
        "frp-solver",
        "Solved as printed, advertiser by advertiser, the FRP has these values to 1e-5 on both sides of δ = 1/e.",
        _agrees_with_solver,
        _SOURCE,
        uses=("frp-bound", "frp-small"),
        expected=Verdict.TESTED,
    ),
)
