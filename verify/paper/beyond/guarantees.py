"""Lower bounds: Lemmas 4 to 6 and Theorem 3 hold for every price law, and give the most for the ladder."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from random import Random

from verify.adwords.pricing.ladder import ladder
from verify.claims.checks import Certified, formula
from verify.claims.model import Claim, Context, Finding
from verify.kernel.adwords.law import Exponential, Piece, Piecewise, PriceRule, read_rule
from verify.kernel.certificate import Certificate, replay
from verify.kernel.fields import Field
from verify.paper.proofs import in_coq
from verify.paper.theorems.fractional import conditional_bound, lemma_4, lemma_5, lemma_6
from verify.paper.theorems.integral import theorem_3
from verify.paper.theorems.testing.checks import OnRuns, Scope, Together
from verify.paper.theorems.testing.moments import gpg
from verify.prover.problem import Problem

SOURCE = "This project"
RANDOM_LAWS = 4


def about(rule: PriceRule, key: str, low: str, high: str) -> Callable[[Certificate], bool]:
    """Whether a certificate is about this rule, and puts its enclosure under `key` between these ends."""

    def suffices(certificate: Certificate) -> bool:
        statement = Field(certificate["statement"])
        first, last = (end.number() for end in statement[key].items(2))
        return read_rule(statement["rule"]) == rule and Fraction(low) <= first and last <= Fraction(high)

    return suffices


def _guarantee(rule: PriceRule, low: str, high: str, method: str, ceiling: str | None = None) -> Certified:
    def search(context: Context) -> Certificate:
        from verify.adwords.pricing.guarantee import guarantee_certificate, with_ceiling

        certificate = guarantee_certificate(rule, width=Fraction(1, 10**7))
        return with_ceiling(certificate, Fraction(ceiling)) if ceiling else certificate

    return Certified("guarantee", lambda: {"ceiling": ceiling}, search, method, about(rule, "alpha", low, high))


def random_law(seed: int) -> Piecewise:
    """Two to four atoms at multiples of 1/12, so that different bids often give equal bid prices."""
    random = Random(seed)
    prices = sorted(random.sample(range(1, 13), random.randint(2, 4)), reverse=True)
    shares = pairwise([0, *sorted(random.sample(range(1, 10), len(prices) - 1)), 10])
    atoms = zip((Fraction(b - a, 10) for a, b in shares), (Fraction(price, 12) for price in prices), strict=True)
    return Piecewise(tuple(Piece(probability, price, price) for probability, price in atoms))


def lemma_tests(law: PriceRule, steps: int, seed: int = 1) -> tuple[OnRuns, ...]:
    """Lemmas 4 to 6 and Theorem 3 on runs with this law's prices."""
    return (
        *(OnRuns(lemma, law=law, steps=steps, seed=seed, exhaustive=False) for lemma in (lemma_4, lemma_5, lemma_6)),
        OnRuns(theorem_3, Scope.RUN, law=law, algorithm=gpg, steps=steps, seed=seed, exhaustive=False),
    )


def alpha_test(law: PriceRule, steps: int, seed: int = 1, raised_by: Fraction = Fraction(0)) -> OnRuns:
    """Lemma 3's hypothesis at the lower end of the law's certified α."""
    from verify.adwords.pricing.guarantee import guarantee_certificate

    certificate = guarantee_certificate(law)
    replay(certificate)
    alpha = Fraction(certificate["statement"]["alpha"][0]) + raised_by
    return OnRuns(conditional_bound(alpha), Scope.OTHER_SEEDS, law=law, steps=steps, seed=seed, exhaustive=False)


def _under_ties(context: Context) -> Finding:
    """Exact runs: a search against each lemma and against the certified α, under each law."""
    laws = [ladder(), *map(random_law, range(RANDOM_LAWS))]
    return Together(tuple(test for law in laws for test in (*lemma_tests(law, 150), alpha_test(law, 150))))(context)


def _under_the_ladder(context: Context) -> Finding:
    """Exact runs: a search for a case below the ladder's certified α."""
    return alpha_test(ladder(), 1000, seed=2)(context)


RESCALED = Problem(
    define=["p(y) = 0.69*(1 - exp(2.4*(y - 1)))"],
    ranges=["q in [0, 1]"],
    show="q + integral(max(0, min(1 - p(y), 1 - q/p(y))), y, 0, 1) > 0.55",
)

# The exponential rule has the density 1/(β·(1 − p)) up to T. So for z ≤ T, the means of 1, p and 1/p over p ≥ z are:
MEANS = (
    "T = 1 - exp(-β)",
    "P(z) = 1 + log(1 - z)/β",
    "m(z) = P(z) - (T - z)/β",
    "I(z) = P(z) + log(T/z)/β",
)


def _rescaled(beta: str, factor: str, low: str) -> Claim:
    """With prices c·p, the mean of min{1 − cp, 1 − q/(cp)}⁺ is that of (1 − q/(cp))⁺, less that of (cp − q/(cp))⁺."""
    gain = ("U(z) = P(z) - q*I(z)/c", "V(z) = c*m(z) - q*I(z)/c", "gain = U(min(q/c, T)) - V(min(sqrt(q)/c, T))")
    define = (f"β = {beta}", f"c = {factor}", *MEANS, *gain)
    return Claim(
        f"rescaled-{beta}",
        f"The exponential rule at β = {beta}, with every price factor multiplied by {factor}, has α ≥ {low}. "
        "The enclosure is of α.",
        formula(Problem(f"q + gain > {low}", ["q in (0, 1]"], define, minimum="q + gain", width="1e-6")),
        source=SOURCE,
        uses=("exponential-means",),
    )


CLAIMS = (
    Claim(
        "any-law",
        "Under every finite law of prices, with ties broken by a fixed order, fGPG is α-competitive and GPG α/(1 + "
        "γ)-competitive, where α is the least q + E[min{1 − p, 1 − q/p}⁺].",
        in_coq("any_law", "theorem_3", cross_check=_under_ties),
        source=SOURCE,
        uses=("lemma-1", "lemma-2", "lemma-3", "lemma-6", "theorem-3"),
    ),
    Claim(
        "any-law-1.15",
        "For the exponential rule at β = 1.15, the general law's α lies in [0.522383, 0.522384], as the paper's does.",
        _guarantee(Exponential(Fraction("1.15")), "0.522383", "0.522384", "Tangents and chords of two convex means"),
        source=SOURCE,
    ),
    Claim(
        "ladder-bound",
        "The ladder with five rational rungs has α ≥ 0.5661, where α is the least q + E[min{1 − p, 1 − q/p}⁺].",
        _guarantee(ladder(), "0.5661", "1", "Exact rationals at every breakpoint"),
        source=SOURCE,
    ),
    Claim(
        "method-ceiling",
        "No price law has α above 0.5662, so none reaches 0.567 by these lemmas. The enclosure is of the best α.",
        _guarantee(ladder(), "0.5661", "1", "A dual law, checked for every price in (0, 1]", ceiling="0.5662"),
        source=SOURCE,
    ),
    Claim(
        "ladder-competitive",
        "Under the ladder with five rational rungs, GPG is 0.5661/(1 + γ)-competitive.",
        in_coq("ladder", "ladder_five_rungs", cross_check=_under_the_ladder),
        source=SOURCE,
        uses=("any-law", "ladder-bound"),
    ),
    Claim(
        "rescaled-bound",
        "The exponential rule at β = 2.4, with every price factor multiplied by 0.69, has α ≥ 0.55. That factor "
        "changes no run of GPG.",
        formula(RESCALED),
        source=SOURCE,
    ),
    Claim(
        "exponential-means",
        "Under the exponential rule, the means of 1, p and 1/p over the prices from z up are P(z), m(z) and I(z).",
        formula(
            Problem(
                "P(z) - v == m(z) - integral(p(y), y, 0, v) == I(z) - integral(1/p(y), y, 0, v) == 0",
                ["β in (0, inf)", "v in [0, 1)"],
                (*MEANS, "p(y) = 1 - exp(β*(y - 1))", "z = p(v)"),
            ),
            "Antiderivatives, which the kernel differentiates",
        ),
        source=SOURCE,
    ),
    _rescaled("1", "1.069", "0.5171"),
    _rescaled("1.15", "0.974", "0.5227"),
    _rescaled("2.6", "0.67", "0.5545"),
)
