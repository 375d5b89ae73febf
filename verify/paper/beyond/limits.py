"""Upper bounds: the limiting ratios of two families of instances, and what follows for competitive ratios."""

from fractions import Fraction

from verify.adwords.pricing.ladder import ladder
from verify.claims.checks import Certified, Cited, formula
from verify.claims.model import Claim, Context, Verdict
from verify.kernel.certificate import Certificate
from verify.kernel.law import Exponential, PriceRule
from verify.paper.beyond.guarantees import SOURCE, about
from verify.prover.problem import Problem


def _profile(rule: PriceRule, high: str, steps: int, method: str) -> Certified:
    def search(context: Context) -> Certificate:
        from verify.adwords.pricing.profiles import hardest_profile, profile_certificate

        return profile_certificate(rule, hardest_profile(rule, steps, finest=1e-3), cells=400)

    return Certified("fluid", dict, search, method, about(rule, "ratio", "0", high))


# The graded family's limit under the exponential rule, at a level q below the top price T: m is E[p], and U(q) is
# E[(1 − q/p)⁺], from the density 1/(b·(1 − p)).
GRADED = (
    "T = 1 - exp(-b)",
    "m = 1 - T/b",
    "U(q) = (1 - q)*(1 + log(1 - q)/b) - q*log(T/q)/b",
    "R(q) = (q + m*U(q))/(q + m)",
)

# The big advertiser's price is k·T, with the density T/(1 − T·k). Times T, its revenue is A − (A + B)/k up to k = K,
# and a/e − (1/e + B)/k from there on. The dilogarithm D takes the part that is 0/0 at k = 0.
MONTE_CARLO = Problem(
    define=[
        "T = 1 - 1/e",
        "a = exp(-0.2)",
        "K = T/(1 - a/e)",
        "A(k) = log(1 - a*k) - log(1 - k)",
        "B(k) = log(1 - (1 - a)*k)",
        "D(x) = pi^2/12 - log(2)^2/2 - integral(log(1 - k)/k, k, 1/2, x)",
        "G = D(a*K) + D((1 - a)*K) - D(K) + integral((A(k)/e - T*B(k))/(1 - T*k), k, 0, K)",
        "H = integral((a/e - (1/e + B(k))/k)/(1 - T*k), k, K, 1)",
    ],
    value="(1 + G + H)/(1 + 1/T - a)",
    width="1e-6",
)

_LIMIT = Cited("The limit lemma, and the numerical claims that it is applied to")

CLAIMS = (
    Claim(
        "fluid-limit",
        "As n grows, GPG's ratio tends to (1 + E∫w dL)/(1 + ∫w) on Section 4.4's family with a falling profile w, and "
        "to R(q) on the graded family at level q, however small the bids are made.",
        Cited("Proved in prose, by the Glivenko–Cantelli theorem"),
        source=SOURCE,
        expected=Verdict.CITED,
    ),
    Claim(
        "fluid-0.607",
        "At β = 1, the paper's Monte Carlo profile ŵ, with ε = 0.2, has its limiting ratio in the enclosure.",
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
        "upper-0.6",
        "For every β from 1 to 2, and so at 1 and 1.15, the graded family has a limiting ratio under 0.572. The "
        "enclosure is of the largest of these ratios.",
        formula(
            Problem(
                define=(*GRADED, "q = 0.35 + 0.24*(b - 1)"),
                ranges=["b in [1, 2]"],
                show="R(q) < 0.572",
                maximum="R(q)",
                width="1e-6",
            )
        ),
        source=SOURCE,
    ),
    Claim(
        "upper-steep",
        "For every β ≥ 2, the graded family has a limiting ratio under 0.566.",
        formula(Problem(define=GRADED, ranges=["b in [2, inf)"], show="R(1 - 0.84/b) < 0.566")),
        source=SOURCE,
    ),
    Claim(
        "gpg-at-most-0.572",
        "For every β ≥ 1, GPG's competitive ratio is at most 0.572, even with small bids. For β ≥ 2 it is below 0.566, "
        "which the ladder exceeds.",
        _LIMIT,
        source=SOURCE,
        uses=("fluid-limit", "upper-0.6", "upper-steep"),
        expected=Verdict.CITED,
    ),
    Claim(
        "ladder-ratio",
        "With small bids, GPG's competitive ratio under the ladder lies between 0.5661 and 0.5662.",
        _LIMIT,
        source=SOURCE,
        uses=("ladder-competitive", "fluid-limit", "ladder-tight"),
        expected=Verdict.CITED,
    ),
    Claim(
        "any-law-at-most-0.619",
        "Under no price law is GPG's competitive ratio above (√5 − 1)/2 = 0.618..., even with small bids.",
        Cited("Proved in prose, by integrating R(q) ≥ ρ over q"),
        source=SOURCE,
        uses=("fluid-limit",),
        expected=Verdict.CITED,
    ),
)
