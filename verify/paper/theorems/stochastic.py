"""Theorem 7 and Lemma 15: stochastic rewards with vanishing probabilities, as Adwords with exponential budgets."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from verify.claims.checks import Cited, formula
from verify.claims.model import Claim, Verdict
from verify.kernel.adwords.law import Exponential
from verify.kernel.arithmetic.interval import Interval
from verify.paper.proofs import in_coq
from verify.paper.theorems.integral import augmented
from verify.paper.theorems.testing.checks import OnRuns, Scope
from verify.paper.theorems.testing.moments import Case, Sides, gpg
from verify.paper.theorems.testing.sampling import Sample, Simulated, mean_ratio
from verify.prover.problem import Problem


def lemma_15(case: Case) -> Iterator[Sides]:
    """Only an advertiser whom GPG exhausts can earn more under augmented fGPG, and then by at most one bid."""
    larger = augmented(case.market)
    integral, fractional = case.path(), Case(larger, case.prices).path()
    for i, budget in enumerate(case.market.budgets):
        spent = integral.spent(i)
        yield spent + (larger.budgets[i] - budget if spent == budget else 0), fractional.spent(i)


_MEMORYLESS = Problem("integral(min(B, S)*exp(-B), B, 0, inf) == integral(exp(-B), B, 0, S)", ["S in (0, inf)"])


def both_models(trials: int) -> Iterator[Sample]:
    """An upper-triangular graph with unequal probabilities. OPT has at most one success for each advertiser."""
    import numpy as np

    from verify.adwords.instance import Instance
    from verify.paper.theorems.testing.shortcuts import revenue_with_exponential_budgets

    n, beta = 6, Fraction("1.15")
    rows = [[Fraction(4 + (i + t) % 3, 400) * (i >= t) for i in range(n)] for t in range(n) for _ in range(100)]
    ratio = mean_ratio(Instance.of([1] * n, rows), n, trials, "stochastic", Exponential(beta))
    adwords = revenue_with_exponential_budgets(np.array(rows, float), float(beta), trials)
    yield Sample("against OPT", ratio, at_least=Interval.point(Fraction("0.522")))
    within = (Interval.point(Fraction(end)) for end in ("0.97", "1.03"))
    yield Sample("against Adwords", ratio.scaled(Fraction(n)) / adwords, *within)


_LEAD = OnRuns(lemma_15, Scope.RUN, algorithm=gpg, seed=2)

CLAIMS = (
    Claim(
        "lemma-15-divergence",
        "With an Exp(1) budget B, the mean of 1/B is infinite: the budgets from exp(−L) to 1 already add L/e.",
        formula(Problem("integral(exp(-exp(-s)), s, 0, L) >= L/e", ["L in [0, inf)"])),
        source="Proof of Lemma 15, Appendix I",
    ),
    Claim(
        "lemma-15-conditioning",
        "Repaired: all n budgets exceed r = √p with probability exp(−nr), and then γ ≤ r. So the mean of "
        "1/(1 + γ) is at least exp(−x)/(1 + r), with x = nr, which tends to 1 as p falls.",
        formula(Problem("exp(-x)/(1 + r) >= 1 - x - r", ["x in [0, inf)", "r in [0, 1]"])),
        source="Proof of Lemma 15, Appendix I",
    ),
    Claim(
        "lemma-15-memoryless",
        "Against a load S that does not depend on it, an Exp(1) budget B has E[min{B, S}] = P(B ≤ S). So GPG's "
        "expected revenue is the expected number of budgets that it exhausts.",
        formula(_MEMORYLESS, "Antiderivatives, which the kernel differentiates"),
        source="Lemma 15, Appendix I",
    ),
    Claim(
        "lemma-15",
        "Repaired proof: with Exp(1) budgets and bids of at most p, GPG is (0.522 − o(1))-competitive at β = 1.15 and "
        "(0.508 − o(1))-competitive at β = 1. For the ratio of the means, the loss is at most a factor 1 + p, "
        "since augmented fGPG leads GPG by at most p for each exhausted budget. The test is of that lead.",
        _LEAD,
        source="Lemma 15, Appendix I",
        uses=("corollary-1", "lemma-15-conditioning", "lemma-15-memoryless"),
        expected=Verdict.TESTED,
    ),
    Claim(
        "theorem-7-budgets",
        "The paper's own half of Theorem 7. Let the budgets be drawn from any finite law, independently of the seeds, "
        "and let no bid exceed p. Then GPG earns at least 0.522·E[OPT] − np at β = 1.15, and 0.508·E[OPT] − np at β = "
        "1, with seeds on every fine enough grid.",
        in_coq("theorem_7_budgets", cross_check=replace(_LEAD, seed=3)),
        source="Theorem 7, Appendix I",
        uses=("theorem-2",),
    ),
    Claim(
        "theorem-7",
        "With stochastic rewards and vanishing probabilities, Algorithm 3 is 0.522-competitive at β = 1.15 and "
        "0.508-competitive at β = 1.",
        Cited("The reduction to Adwords with exponential budgets, which the paper takes from other work"),
        source="Theorem 7, Section 5.2 and Appendix I",
        uses=("lemma-15", "theorem-7-budgets"),
        expected=Verdict.CITED,
    ),
    Claim(
        "theorem-7-simulated",
        "With probabilities of at most 0.015, Algorithm 3 earns within 3% of what GPG earns with exponential budgets.",
        Simulated(both_models, trials=30_000),
        source="Theorem 7",
        expected=Verdict.ESTIMATED,
    ),
)
