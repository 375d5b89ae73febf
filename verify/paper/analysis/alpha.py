"""The constants 0.508 and 0.522, and the best that any β gives.

Source: the last step of the proof of Theorem 2, which the paper does numerically. α(β) is the minimum over v in
[0, 1] of A(v) = 1 − g(v) + ∫₀ᵛ min{g(y), (g(v) − g(y))/(1 − g(y))} dy.

>>> from verify.claims.model import Context
>>> finding = formula(exceeds("1.15", "0.522"))(Context())
>>> finding.verdict.value, finding.enclosure.decimals(11)
('proved', ('0.5223837961', '0.52238379611'))
"""

from dataclasses import replace
from fractions import Fraction

from verify.claims.checks import formula
from verify.claims.model import Claim
from verify.kernel.certificate import Certificate
from verify.paper.analysis.closed_form import SOURCE, STEPS, F, G
from verify.prover.problem import Problem

_PRINTED = "1 - g(v) + integral(min(g(y), (g(v) - g(y))/(1 - g(y))), y, 0, v)"
_CLOSED = [G, F, "s(v) = sqrt(1 - g(v))", "A(v) = F(s(v), min(s(v), 1 - g(0)))"]
_UNIT = ["v in [0, 1]"]


def printed_exceeds(beta: str, bound: str) -> Problem:
    """α(β) > bound, from the integral as it is printed."""
    return Problem(f"{_PRINTED} > {bound}", _UNIT, [f"β = {beta}", G])


def exceeds(beta: str, bound: str) -> Problem:
    """α(β) > bound, with an enclosure of α(β) and of its minimiser, from the closed form."""
    return Problem(f"A(v) > {bound}", _UNIT, [f"β = {beta}", *_CLOSED], minimum="A(v)", width="1e-12", locate=True)


def _constant(beta: str, bound: str) -> tuple[Claim, Claim]:
    enclosed = Claim(
        f"alpha-{beta}",
        f"α({beta}) > {bound}, where α(β) is the minimum of A(v) over v in [0, 1].",
        formula(exceeds(beta, bound), "Branch and bound on the closed form"),
        SOURCE,
        uses=(*STEPS, f"alpha-{beta}-direct"),
    )
    direct = Claim(
        f"alpha-{beta}-direct",
        f"α({beta}) > {bound} again, from the printed integral and with no closed form.",
        formula(printed_exceeds(beta, bound), "Branch and bound with Taylor models under the integral"),
        SOURCE,
    )
    return enclosed, direct


# One β bounds the largest α from below. From above, α is at most A(0) if β is small, and otherwise at most the least
# A(v) with s(v) in a short range. Any range would be sound; this one holds the minimiser at the best β.
_REACHED, _SMALL_BETA, _SMALL_ALPHA = "0.5224206", "0.7", "0.51"
_LEAST_S, _GREATEST_S = "0.45", "0.46"
_ENVELOPE = formula(
    Problem(
        f"{_GREATEST_S} <= 1 - g(0)",
        [f"β in [{_SMALL_BETA}, inf)"],
        [G, F],
        maximum=f"minimum(F(s, s), s, {_LEAST_S}, {_GREATEST_S})",
        width="1e-6",
        locate=True,
    ),
    "Branch and bound on an upper envelope of α, up to infinity",
)


def _encloses_largest_alpha(certificate: Certificate) -> bool:
    """The envelope's enclosure is one of the largest α too, if the other two steps fall inside or under it."""
    ends = certificate["statement"].get("enclosure")
    return (
        _ENVELOPE.suffices(certificate)
        and bool(ends)
        and Fraction(_SMALL_ALPHA) < Fraction(ends[0]) <= Fraction(_REACHED)
    )


CLAIMS = (
    *_constant("1", "0.508"),
    *_constant("1.15", "0.522"),
    Claim(
        "alpha-best",
        "The largest α(β) over all β > 0 lies in the enclosure, which is at most 1e-6 wide.",
        replace(_ENVELOPE, suffices=_encloses_largest_alpha),
        "Not in the paper",
        uses=("alpha-branch-kink", "alpha-best-reached", "alpha-best-small"),
    ),
    Claim(
        "alpha-best-reached",
        f"α(1.159545) > {_REACHED}.",
        formula(Problem(f"minimum(A(v), v, 0, 1) > {_REACHED}", define=["β = 1.159545", *_CLOSED])),
        "Not in the paper",
        uses=STEPS,
    ),
    Claim(
        "alpha-best-small",
        f"For β ≤ {_SMALL_BETA}, α(β) ≤ A(0) < {_SMALL_ALPHA}.",
        formula(Problem(f"1 - g(0) < {_SMALL_ALPHA}", [f"β in (0, {_SMALL_BETA}]"], [G])),
        "Not in the paper",
    ),
)
