"""The constant 0.624, for every β ≥ 1.

Source: Appendix F. On the hard family, OPT/n tends to H(β) at ε = 0, and ALG/OPT is at most R(β) at ε = 0.1336.
"""

from verify.claims.checks import formula
from verify.claims.model import Claim
from verify.prover.problem import Problem

_SOURCE = "Appendix F"
_H = "H(β) = 2 - 1/β + 1/(exp(β) - 1)"
_RATIO = [
    "ε = 0.1336",
    _H,
    "D(β) = 1 - exp(β*(ε - 1))",
    "R(β) = (1 + ε*integral(1 - exp(β*(u - 1)), u, 0, ε)/D(β))/(H(β) + (H(β) - 1)*exp(-β)*(exp(ε*β) - 1)/D(β))",
]


def ratio_below(bound: str) -> Problem:
    return Problem(f"R(β) < {bound}", ["β in [1, inf)"], _RATIO, maximum="R(β)", width="1e-12")


CLAIMS = (
    Claim(
        "h-bound",
        "H(β) ≥ e/(e − 1) for every β ≥ 1, with equality only at β = 1.",
        formula(Problem("H(β) >= H(1) == e/(e - 1)", ["β in [1, inf)"], [_H]), "Monotonicity, and an exact identity"),
        _SOURCE,
        uses=("h-form", "h-strict"),
    ),
    Claim(
        "h-form",
        "The printed H(β) has a shorter form.",
        formula(
            Problem("(exp(β)*(2 - 1/β) - 1 + 1/β)/(exp(β) - 1) == H(β)", ["β in [1, inf)"], [_H]), "Exact identity"
        ),
        _SOURCE,
    ),
    Claim(
        "h-strict",
        "H(β) > e/(e − 1) for every β > 1.",
        formula(Problem("H(β) > e/(e - 1)", ["β in (1, inf)"], [_H]), "Monotonicity"),
        _SOURCE,
    ),
    Claim(
        "upper-0.624",
        "Appendix F's bound on ALG/OPT, at ε = 0.1336, is below 0.624 for every β ≥ 1.",
        formula(ratio_below("0.624"), "Branch and bound up to infinity"),
        _SOURCE,
        uses=("h-form",),
    ),
)
