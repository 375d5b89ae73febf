"""Theorem 4: a family of instances holds GPG to 0.624, for every β ≥ 1 and however small the bids."""

from collections.abc import Iterator
from fractions import Fraction
from math import comb, expm1

from verify.claims.checks import formula
from verify.claims.model import Claim, Verdict
from verify.kernel.arithmetic.interval import Interval
from verify.paper.proofs import in_coq
from verify.paper.theorems.testing.checks import OnCases
from verify.paper.theorems.testing.laws import ARITHMETIC
from verify.paper.theorems.testing.moments import ONE, ZERO, Sides, enclosed, total
from verify.paper.theorems.testing.sampling import Sample, Simulated
from verify.prover.problem import Problem


def stay_close(n: int, distance: Fraction) -> Fraction:
    """The probability that each of n sorted uniforms is within this distance of its mean, by Steck's determinant."""
    low = [max(Fraction(k + 1, n + 1) - distance, ZERO) for k in range(n)]
    high = [min(Fraction(k + 1, n + 1) + distance, ONE) for k in range(n)]
    minors = [ONE]
    for k in range(1, n + 1):
        widths = ((j, max(high[j] - low[k - 1], ZERO)) for j in range(k))
        minors.append(-total(comb(k, j) * (-width) ** (k - j) * minors[j] for j, width in widths))
    return minors[n]


def order_statistics(thorough: bool) -> Iterator[tuple[str, list[Sides]]]:
    for n in (*range(1, 21), 50, 100, *((200, 400) if thorough else ())):
        for distance in (Fraction(1, k) for k in (2, 3, 5, 10)):
            bound = ARITHMETIC.exp(Interval.point(-2 * n * distance**2)).scaled(Fraction(2))
            yield f"n = {n}, d = {distance}", [enclosed(bound, Interval.point(1 - stay_close(n, distance)))]


_LIMITS = Problem(
    "integral(w(s, 1, 0), s, 0, 1) - 1/(e - 1) == 1 + integral(w(s, β, 0), s, 0, 1) - H"
    " == w(t, β, ε) - w(t, β, 0)*(1 + r) == 0",
    ["β in (0, inf)", "ε in [0, 1)", "t in [0, inf)"],
    [
        "w(s, β, ε) = (1 - exp(β*(s - 1)))/(1 - exp(β*(ε - 1)))",
        "H = (exp(β)*(2 - 1/β) - 1 + 1/β)/(exp(β) - 1)",
        "r = exp(-β)*(exp(ε*β) - 1)/(1 - exp(β*(ε - 1)))",
    ],
)


_LEAD = Problem(
    "p(s - ε)*p(ε) - p(s)*p(0) == (exp(β*ε) - 1)*(g(s - ε) - g(0))",
    ["β in (0, inf)", "ε in [0, inf)", "s in [0, inf)"],
    ["g(y) = exp(β*(y - 1))", "p(y) = 1 - g(y)"],
)


def hard_family(trials: int) -> Iterator[Sample]:
    from verify.adwords.generators import sampled_profile
    from verify.paper.theorems.testing.shortcuts import family_ratio

    def sample(beta: float) -> Sample:
        bids = sampled_profile(lambda s: expm1(beta * (s - 1)) / expm1(beta * (0.1336 - 1)), 2000)
        return Sample(f"β = {beta}", family_ratio(bids, beta, trials), at_most=Interval.point(Fraction("0.624")))

    return map(sample, (1, 1.15, 2))


CLAIMS = (
    Claim(
        "family-limits",
        "In the hard family the big advertiser's mean bid is H(β) − 1, which is 1/(e − 1) at β = 1, so OPT/n tends to "
        "H(β). Raising ε from 0 raises each bid by the printed factor.",
        formula(_LIMITS, "Antiderivatives, which the kernel differentiates"),
        source="Section 4.4 and Appendix F",
    ),
    Claim(
        "family-bids",
        "Repaired: the hard family's bids are positive. Take x = β(1 − ⌈t/m⌉/(n + 1)) for the numerator, and "
        "x = β(1 − ε) for the denominator.",
        formula(Problem("1 - exp(-x) > 0", ["x in (0, inf)"])),
        source="Appendix F",
    ),
    Claim(
        "family-lead",
        "Once it has won εn arrivals, the big advertiser is outbid at every time s ≥ ε. Here p = 1 − g.",
        formula(_LEAD, "Exact identity"),
        source="Appendix F",
    ),
    Claim(
        "first-spacing",
        "The least of n seeds falls in a window of width 2d, with d = n^(−4/3), with probability at most 2n^(−1/3): "
        "this bounds its density times that width. So no large n rescues the printed bound on the spacings.",
        formula(
            Problem("2*d*n*exp((n - 1)*ln(1 - x)) <= 2*n^(-1/3)", ["n in [1, inf)", "x in [0, 1)"], ["d = n^(-4/3)"])
        ),
        source="Appendix F",
    ),
    Claim(
        "order-statistics-rate",
        "At d = n^(−1/3), the bound 2·exp(−2nd²) is within the failure probability n^(−1/3) that Appendix F allows.",
        formula(Problem("2*exp(-2*r) < 1/r", ["r in [1, inf)"])),
        source="Appendix F, with r the cube root of n",
    ),
    Claim(
        "order-statistics",
        "Repaired: all n sorted seeds lie within d of their means k/(n + 1), except with probability at most "
        "2·exp(−2nd²). This follows from the Dvoretzky–Kiefer–Wolfowitz inequality with Massart's constant.",
        OnCases(order_statistics, "n from 1 to 20, 50 and 100; d in {1/2, 1/3, 1/5, 1/10}", "Exact probabilities"),
        source="Appendix F",
        uses=("order-statistics-rate",),
        expected=Verdict.TESTED,
    ),
    Claim(
        "theorem-4",
        "For every β ≥ 1 and however small the bids, some instance holds GPG to 0.624, with seeds on every fine "
        "enough grid. Coq takes the graded family and not the paper's. The cross-check simulates the paper's, "
        "repaired, at n = 2,000 and ε = 0.1336.",
        in_coq("theorem_4", cross_check=Simulated(hard_family, trials=6000)),
        source="Theorem 4, Section 4.4 and Appendix F",
        uses=("family-limits", "family-bids", "family-lead", "h-bound", "upper-0.624"),
    ),
)
