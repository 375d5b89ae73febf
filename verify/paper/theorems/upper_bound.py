"""Theorem 4: a family of instances holds GPG to 0.624, for every β ≥ 1 and however small the bids."""

from collections.abc import Iterator
from fractions import Fraction
from math import comb, expm1
from typing import TYPE_CHECKING

from verify.claims.checks import Identity, formula
from verify.claims.model import Claim, Verdict
from verify.kernel.arithmetic.interval import Interval
from verify.paper.proofs import in_coq
from verify.paper.theorems.testing.checks import OnCases
from verify.paper.theorems.testing.laws import ARITHMETIC
from verify.paper.theorems.testing.moments import ONE, ZERO, Sides, enclosed, total
from verify.paper.theorems.testing.sampling import Sample, Simulated
from verify.prover.problem import Problem

if TYPE_CHECKING:
    import sympy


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


def _limits() -> "list[sympy.Expr]":
    from sympy import E, Integral, exp, symbols

    s, beta, epsilon = symbols("s beta epsilon", positive=True)
    bid = (1 - exp(beta * (s - 1))) / (1 - exp(beta * (epsilon - 1)))
    plain = bid.subs(epsilon, 0)
    printed_h = (exp(beta) * (2 - 1 / beta) - 1 + 1 / beta) / (exp(beta) - 1)
    growth = exp(-beta) * (exp(epsilon * beta) - 1) / (1 - exp(beta * (epsilon - 1)))
    return [
        Integral(plain.subs(beta, 1), (s, 0, 1)) - 1 / (E - 1),
        1 + Integral(plain, (s, 0, 1)) - printed_h,
        bid - plain - plain * growth,
    ]


def _lead() -> "list[sympy.Expr]":
    from sympy import exp, symbols

    s, beta, epsilon = symbols("s beta epsilon", positive=True)
    g_0, g_epsilon, g_s, g_behind = (exp(beta * (y - 1)) for y in (0, epsilon, s, s - epsilon))
    return [(1 - g_behind) * (1 - g_epsilon) - (1 - g_s) * (1 - g_0) - (exp(beta * epsilon) - 1) * (g_behind - g_0)]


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
        Identity(_limits),
        maths=("1 + integral((1 - exp(β*(s - 1)))/(1 - exp(-β)), s, 0, 1) == H(β)",),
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
        Identity(_lead),
        maths=("p(s - epsilon)*p(epsilon) - p(s)*p(0) == (exp(beta*epsilon) - 1)*(g(s - epsilon) - g(0))",),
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
