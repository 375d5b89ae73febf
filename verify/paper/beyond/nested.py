"""Upper bounds from the nested family. They put every exponential rule below the ladder, and every law below 0.595."""

from verify.claims.checks import Cited, formula
from verify.claims.model import Claim, Verdict
from verify.paper.beyond.guarantees import MEANS, SOURCE
from verify.prover.problem import Problem

# A(k, z) is what a root earns, and C(z, q) a child who is filled at prices from z up, and otherwise gets (1 − q/p)⁺.
EARNINGS = (
    *MEANS,
    "A(k, z) = 1 - m(k*z)/(k*m(z))",
    "C(z, q) = P(q) - q*(I(q) - I(z))",
)
TWO_LAYERS = (
    "W1 = q0/m(s)",
    "W2 = W1*q1/m(0)",
    "F(k) = A(k, s) + W1*C(k*s, q1)",
    "N = ((1 - P(q0))*F(1) + integral(F(p/q0)/(β*(1 - p)), p, q0, T) + W2)/(1 + W1 + W2)",
)
# A child whose price p is at least s0 is left unfilled with the probability P(p·q0/s0). Only then is it a root.
THREE_LAYERS = (
    "W1 = q0/m(s0)",
    "W2 = W1*q1/m(s1)",
    "W3 = W2*q2/m(0)",
    "F(k) = W1*A(k, s1) + W2*(C(k*s1, q2) - C(s1, q2))",
    "G(k) = A(k, s0) + W1*P(k*s0)",
    "first = (1 - P(q0))*G(1) + integral(G(p/q0)/(β*(1 - p)), p, q0, T)",
    "never = integral(F(p/q1)/(β*(1 - p)), p, q1, s0)",
    "maybe = integral(P(p*q0/s0)*F(p/q1)/(β*(1 - p)), p, s0, T*s0/q0)",
    "N = (first + never + maybe + W2*C(s1, q2) + W3)/(1 + W1 + W2 + W3)",
)

LEVELS = ("q0 = 0.075 + 0.37*β - 0.05*β^2", "q1 = 0.11 - 0.02*β", "s = 0.245")
# As q1 and s go to 0, the nested family's limit goes to the graded family's, R.
STEEP = ("level = 1 - 0.84/β", "R = (level + m(0)*(P(level) - level*I(level)))/(level + m(0))")

# With E[p] = 1, the graded limit is under ρ if E[G(q)] < 0, and the nested limit is if E[N(q0, q1, s)] < 0.
MIXTURE = Problem(
    define=[
        "ρ = 0.595",
        "G(q) = max(0, 1 - q/p) + q - ρ*(1 + q)",
        "N(q0, q1, s) = piecewise(p > q0, 1, 0) + piecewise(p >= s, q0 - ρ*p, q0*max(0, 1 - q1/p))"
        " + q0*q1 - ρ*q0*(1 + q1)",
    ],
    ranges=["p in (0, inf)"],
    show="0.827*G(1) + 0.084*N(2, 0.2, 0.8) + 0.049*N(2.2, 0.35, 1) + 0.04*N(2.4, 0.35, 0.8) < 0.331*(p - 1)",
)


def _limit(name: str, layers: tuple[str, ...], levels: tuple[str, ...], low: str, high: str) -> Claim:
    family = "The nested family" if layers is TWO_LAYERS else "With three layers, the nested family"
    return Claim(
        name,
        f"{family} at {', '.join(levels)} has a limiting ratio between {low} and {high}.",
        formula(Problem(f"{low} < N < {high}", define=(*levels, *EARNINGS, *layers), value="N", width="1e-8")),
        source=SOURCE,
        uses=("exponential-means",),
    )


CLAIMS = (
    _limit("nested-1", TWO_LAYERS, ("β = 1", "q0 = 0.394", "q1 = 0.088", "s = 0.216"), "0.5521586", "0.5521587"),
    _limit("nested-1.15", TWO_LAYERS, ("β = 1.15", "q0 = 0.434", "q1 = 0.091", "s = 0.231"), "0.5534323", "0.5534324"),
    _limit(
        "three-layers-1",
        THREE_LAYERS,
        ("β = 1", "q0 = 0.41", "s0 = 0.251", "q1 = 0.117", "s1 = 0.098", "q2 = 0.036"),
        "0.5501",
        "0.5502",
    ),
    _limit(
        "three-layers-1.15",
        THREE_LAYERS,
        ("β = 1.15", "q0 = 0.448", "s0 = 0.261", "q1 = 0.116", "s1 = 0.095", "q2 = 0.033"),
        "0.5519",
        "0.55191",
    ),
    Claim(
        "nested-levels",
        "Up to β = 3.5, the levels of nested-0.558 are in the order that its closed forms need.",
        formula(Problem("0 < q1 < s < q0 < 1 - exp(-β)", ["β in [1, 3.5]"], LEVELS)),
        source=SOURCE,
    ),
    Claim(
        "nested-0.558",
        "For every β ≥ 1, some levels give the nested family a limiting ratio under 0.558. Past β = 3.5, q1 and s "
        "go to 0, which leaves the graded family.",
        formula(
            Problem("piecewise(β <= 3.5, N, R) < 0.558", ["β in [1, inf)"], (*LEVELS, *EARNINGS, *TWO_LAYERS, *STEEP))
        ),
        source=SOURCE,
        uses=("exponential-means", "nested-levels", "graded-levels"),
    ),
    Claim(
        "nested-limit",
        "As the nested family grows, with two layers or three, GPG's ratio on it tends to the formula that the "
        "claims above enclose, however small the bids.",
        Cited("Argued in prose, in docs/beyond.md"),
        expected=Verdict.CITED,
        source=SOURCE,
    ),
    Claim(
        "best-exponential",
        "With small bids, the best exponential rule with β ≥ 1 has a competitive ratio between 0.554 and 0.558. So "
        "the ladder beats every one.",
        Cited("The nested family's limit, and the guarantee after rescaling"),
        expected=Verdict.CITED,
        source=SOURCE,
        uses=("nested-limit", "nested-0.558", "any-law", "rescaled-2.6", "ladder-competitive"),
    ),
    Claim(
        "nested-mixture",
        "A mixture of one graded and three nested tests is under 0.331·(p − 1) at every price p. So under any law "
        "with E[p] = 1, one of the four has a limiting ratio under 0.595.",
        formula(MIXTURE),
        source=SOURCE,
    ),
    Claim(
        "any-law-at-most-0.595",
        "Under no law of prices is GPG's competitive ratio above 0.595, even with small bids.",
        Cited("The nested family's limit, and the mixture"),
        expected=Verdict.CITED,
        source=SOURCE,
        uses=("nested-limit", "fluid-limit", "nested-mixture"),
    ),
)
