"""Upper bounds: the limiting ratios of two families of instances, and what follows for competitive ratios."""

from fractions import Fraction
from typing import TYPE_CHECKING

from verify.adwords.pricing.ladder import ladder
from verify.claims.checks import Certified, Cited, Identity, formula
from verify.claims.model import Claim, Context
from verify.kernel.adwords.law import Exponential, PriceRule
from verify.kernel.certificate import Certificate
from verify.paper.beyond.guarantees import SOURCE, about
from verify.paper.proofs import in_coq
from verify.prover.problem import Problem

if TYPE_CHECKING:
    import sympy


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


def _graded_means() -> "list[sympy.Expr]":
    """U is fixed by U″ = density/q, and by U = U′ = 0 at the top price."""
    from sympy import Integral, exp, expand_log, log, symbols

    beta, q, y = symbols("beta q y", positive=True)
    top = 1 - exp(-beta)
    share = (1 - q) * (1 + log(1 - q) / beta) - q * log(top / q) / beta
    return [
        1 - top / beta - Integral(1 - exp(beta * (y - 1)), (y, 0, 1)),
        share.diff(q, 2) - 1 / (beta * q * (1 - q)),
        *(expand_log(each.subs(q, top)) for each in (share, share.diff(q))),
    ]


# The big advertiser's price is k·T, with the density T/(1 − T·k). Times T, its revenue is A − (A + B)/k up to k = K,
# and c/e − (1/e + B)/k from there on. The dilogarithm D takes the part that is 0/0 at k = 0.
MONTE_CARLO = Problem(
    define=[
        "T = 1 - 1/e",
        "c = exp(-0.2)",
        "K = T/(1 - c/e)",
        "A(k) = log(1 - c*k) - log(1 - k)",
        "B(k) = log(1 - (1 - c)*k)",
        "D(x) = sum(x^j/j^2, j, 1, inf)",
        "G = D(c*K) + D((1 - c)*K) - D(K) + integral((A(k)/e - T*B(k))/(1 - T*k), k, 0, K)",
        "H = integral((c/e - (1/e + B(k))/k)/(1 - T*k), k, K, 1)",
    ],
    value="(1 + G + H)/(1 + 1/T - c)",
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
        "At β = 1, the paper's Monte Carlo profile ŵ, with ε = 0.2, has its limiting ratio in the enclosure. The "
        "integral over time is done in closed form, in docs/beyond.md; the kernel encloses the one over the price.",
        formula(MONTE_CARLO, "The revenue in closed form, integrated over the price"),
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
        Identity(_graded_means),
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
