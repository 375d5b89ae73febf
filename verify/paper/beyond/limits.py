"""Upper bounds: the limiting ratios of two families of instances, and what follows for competitive ratios."""

from fractions import Fraction

from verify.adwords.pricing.ladder import ladder
from verify.claims.checks import Certified, Cited, formula
from verify.claims.model import Claim, Context
from verify.kernel.adwords.law import Exponential, PriceRule
from verify.kernel.certificate import Certificate
from verify.paper.beyond.guarantees import SOURCE, about
from verify.paper.proofs import in_coq
from verify.prover.problem import Problem


def _profile(rule: PriceRule, high: str, steps: int, method: str) -> Certified:
    def search(context: Context) -> Certificate:
        from verify.adwords.pricing.profiles import hardest_profile, profile_certificate

        return profile_certificate(rule, hardest_profile(rule, steps, finest=1e-3), cells=400)

    return Certified("fluid", dict, search, method, about(rule, "ratio", "0", high))


# The graded family's limit under the exponential rule, at a level q below the top price T: m is E[p], and U(q) is
# E[(1 − q/p)⁺], from the density 1/(β·(1 − p)).
GRADED = (
    "T = 1 - exp(-β)",
    "m = 1 - T/β",
    "U(q) = (1 - q)*(1 + log(1 - q)/β) - q*log(T/q)/β",
    "R(q) = (q + m*U(q))/(q + m)",
)
_MILD, _STEEP = "0.35 + 0.24*(β - 1)", "1 - 0.84/β"
LEVEL = f"q = piecewise(β < 2, {_MILD}, {_STEEP})"


# The price p(y) falls through the levels from T to 0 as the seed y runs from 0 to 1.
_GRADED_MEANS = Problem(
    "m - integral(p(y), y, 0, 1) == U(p(v)) - integral(1 - p(v)/p(y), y, 0, v) == 0",
    ["β in (0, inf)", "v in [0, 1)"],
    (*GRADED[:3], "p(y) = 1 - exp(β*(y - 1))"),
)


# The big advertiser's price is k·T, with the density T/(1 − T·k). At time t, with z = exp(t − 1.2), it bids (1 − z)/T.
# Up to k = K it starts to win at z = Z(k). Past K it wins every round up to z = 1 − T/k. W is T times what follows.
MONTE_CARLO = Problem(
    define=[
        "T = 1 - 1/e",
        "c = exp(-0.2)",
        "K = T/(1 - c/e)",
        "Z(k) = c*(1 - k)/(1 - c*k)",
        "W(k, a) = integral((1 - z)*(1 - k)/(z*(k*z + 1 - k)), z, a, c)",
        "G = integral(W(k, Z(k))/(1 - T*k), k, 0, K)",
        "H = integral((integral((1 - z)/z, z, c/e, 1 - T/k) + W(k, 1 - T/k))/(1 - T*k), k, K, 1)",
    ],
    value="(1 + G + H)/(1 + integral((1 - exp(t - 1.2))/T, t, 0, 1))",
    width="1e-6",
)

_LIMIT = Cited("The limit lemma, and the numerical claims that it is applied to")

CLAIMS = (
    Claim(
        "fluid-limit",
        "In discrete form, for a falling step profile w and finitely many classes of small advertisers: as n grows, "
        "GPG's ratio tends to (Σc + E∫w dL)/(Σc + ∫w), under every finite law and however small the bids. Section "
        "4.4's family has one class. The graded family at level q so holds GPG to every ratio above R(q).",
        in_coq(
            "family_limit", "graded_ceiling", cross_check=Cited("Argued in prose, by the Glivenko–Cantelli theorem")
        ),
        source=SOURCE,
    ),
    Claim(
        "fluid-0.607",
        "At β = 1, the paper's Monte Carlo profile ŵ, with ε = 0.2, has its limiting ratio in the enclosure.",
        formula(MONTE_CARLO, "The revenue, integrated over time and over the price"),
        source=SOURCE,
    ),
    Claim(
        "profile-0.6",
        "At β = 1, a step profile in Section 4.4's own family has a limiting ratio of at most 0.600.",
        _profile(Exponential(Fraction(1)), "0.600", 100, "One-sided sums over cells of prices"),
        source=SOURCE,
    ),
    Claim(
        "ladder-tight",
        "Under the ladder, a profile in Section 4.4's family has a limiting ratio of at most 0.5662.",
        _profile(ladder(), "0.5662", 8, "A finite sum over the rungs"),
        source=SOURCE,
    ),
    Claim(
        "graded-levels",
        "The levels q of upper-0.6 and upper-steep are below the top price, 1 − exp(−β).",
        formula(Problem("0 < q < 1 - exp(-β)", ["β in [1, inf)"], [LEVEL])),
        source=SOURCE,
    ),
    Claim(
        "graded-means",
        "At those levels, the exponential rule's m = E[p] and U(q) = E[(1 − q/p)⁺] have the closed forms used below.",
        formula(_GRADED_MEANS, "Antiderivatives, which the kernel differentiates"),
        source=SOURCE,
        uses=("graded-levels",),
    ),
    Claim(
        "upper-0.6",
        "For every β from 1 to 2, and so at 1 and 1.15, the graded family has a limiting ratio under 0.572. The "
        "enclosure is of the largest of these ratios.",
        formula(Problem("R(q) < 0.572", ["β in [1, 2]"], (*GRADED, LEVEL), maximum="R(q)", width="1e-6")),
        source=SOURCE,
        uses=("graded-means",),
    ),
    Claim(
        "upper-steep",
        "For every β ≥ 2, the graded family has a limiting ratio under 0.566.",
        formula(Problem("R(q) < 0.566", ["β in [2, inf)"], (*GRADED, f"q = {_STEEP}"))),
        source=SOURCE,
        uses=("graded-means",),
    ),
    Claim(
        "gpg-at-most-0.572",
        "For every β ≥ 1, GPG's competitive ratio is at most 0.572, even with small bids. For β ≥ 2 it is below "
        "0.566, which the ladder exceeds.",
        in_coq("exponential_ceiling", "steep_ceiling", "ladder_five_rungs", cross_check=_LIMIT),
        source=SOURCE,
        uses=("fluid-limit", "upper-0.6", "upper-steep", "ladder-competitive"),
    ),
    Claim(
        "ladder-ratio",
        "With small bids, GPG's competitive ratio under the ladder lies between 0.5661 and 0.5662.",
        in_coq("ladder_five_rungs", "ladder_ceiling", cross_check=_LIMIT),
        source=SOURCE,
        uses=("ladder-competitive", "fluid-limit", "ladder-tight"),
    ),
    Claim(
        "any-law-at-most-0.619",
        "Under no finite law of prices is GPG's competitive ratio above (√5 − 1)/2 = 0.618..., even with small bids.",
        in_coq("every_law_ceiling", cross_check=Cited("Argued in prose, from U(q) ≤ m/(4q)")),
        source=SOURCE,
        uses=("fluid-limit",),
    ),
)
