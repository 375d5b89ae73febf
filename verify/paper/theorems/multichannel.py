"""Theorem 6 and Lemmas 7 and 12 to 14: online matching with internal and external traffic, at β = 1."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product

from verify.claims.checks import formula
from verify.claims.model import Claim, Verdict
from verify.kernel.adwords.market import Market
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import write_number
from verify.paper.families import Shape
from verify.paper.proofs import in_coq
from verify.paper.theorems.testing.checks import OnCases, OnRuns, Scope, Statement
from verify.paper.theorems.testing.laws import ARITHMETIC
from verify.paper.theorems.testing.moments import ONE, ZERO, Case, Sides, enclosed, equal, gpg, total
from verify.paper.theorems.testing.sampling import Sample, Simulated, mean_ratio
from verify.paper.theorems.testing.traffic import (
    best_matching,
    big_g,
    candidate_of,
    external_fraction,
    g,
    rankings,
    simplified,
)
from verify.prover.problem import Problem

G = "G(x) = exp(x - 1) - 1/e"


def guarantee(delta: Fraction) -> Interval:
    """1 − 1/e up to δ = 1/e, and 1 + δ ln δ from there."""
    if delta < g(ZERO).low:
        return big_g(ONE)
    return Interval.point(1) + ARITHMETIC.log(Interval.point(delta)).scaled(delta)


def lemma_7(case: Case, simplify: Callable[[Market], Market] = simplified) -> Iterator[Sides]:
    if (simpler := simplify(case.market)) == case.market:
        return
    yield from equal(Fraction(len(best_matching(case.market))), Fraction(len(simpler.arrivals)))
    yield from equal(external_fraction(case.market), external_fraction(simpler))
    for before, after in zip(rankings(case), rankings(replace(case, market=simpler)), strict=True):
        yield before.revenue(), after.revenue()


def lemma_12(case: Case) -> Iterator[Sides]:
    candidate = candidate_of(case)
    for _, split in candidate.paths:
        for i, offered in enumerate(candidate.best.external):
            yield candidate.excess(split, i), offered - split.external[i]


def lemma_13(thorough: bool) -> Iterator[tuple[str, list[Sides]]]:
    """Both sides scale with H₀, so it is 1."""
    count = 9 if thorough else 6
    areas = [high - low for low, high in pairwise(big_g(Fraction(k, count)) for k in range(count + 1))]
    for heights in product((ZERO, ONE / 2, ONE), repeat=count):
        integral = sum(map(Interval.scaled, areas, heights), Interval.point(0))
        bound = big_g(ONE) - big_g(1 - total(heights) / count)
        yield f"steps of heights {', '.join(map(str, heights))}", [enclosed(bound, integral)]


_INTEGRATED_STEP = Problem(
    "(1 - c)*g(c) + integral(g(u) - g(c), u, c, 1) == integral(g(u), u, c, 1) == G(1) - G(c)",
    ["c in (-inf, inf)"],
    ["g(x) = exp(x - 1)", G],
)


def lemma_14(case: Case) -> Iterator[Sides]:
    candidate = candidate_of(case)
    excess = candidate.weighted_excess()
    yield enclosed(Interval.point(candidate.revenue()), candidate.covered() + excess)
    yield enclosed(excess, candidate.excess_bound())


def theorem_6(case: Case) -> Iterator[Sides]:
    """The candidate meets the program's five constraints, with ζ = GPG/OPT."""
    candidate = candidate_of(case)
    best, capacity, delta = candidate.best, total(case.market.budgets), external_fraction(case.market)
    zeta = candidate.revenue() / (total(best.internal) + total(best.external))
    for i, budget in enumerate(case.market.budgets):
        yield budget, best.internal[i] + best.external[i]
        yield best.external[i], candidate.external(i)
    yield from equal(total(best.external), delta * capacity)
    yield candidate.all_external(), (zeta - 1 + delta) * capacity
    yield enclosed(Interval.point(candidate.revenue()), candidate.covered() + candidate.excess_bound())


def ratio_bound(case: Case) -> Iterator[Sides]:
    paths = rankings(case)
    ratio = total(path.revenue() for path in paths) / len(paths) / len(best_matching(case.market))
    yield enclosed(Interval.point(ratio), guarantee(external_fraction(case.market)))


def near_the_bound(trials: int) -> Iterator[Sample]:
    """Internal arrival t has edges to advertisers t to n; then each of the last δn gets an external arrival."""
    from verify.adwords.instance import Instance

    n = 40
    for external in (20, 25, 32):
        rows = [[int(i >= t if t < n - external else i == t) for i in range(n)] for t in range(n)]
        instance = Instance.of([1] * n, rows)
        delta = external_fraction(instance.market)
        yield Sample(f"δ = {write_number(delta)}", mean_ratio(instance, n, trials), at_least=guarantee(delta))


def _on_binary_bids(statement: Statement) -> OnRuns:
    return OnRuns(statement, Scope.MARKET, Shape.BINARY, algorithm=gpg, steps=300, size=(4, 7))


_STEP_FUNCTIONS = OnCases(lemma_13, "all functions with equal steps of heights 0, H/2 and H", "Interval arithmetic")

CLAIMS = (
    Claim(
        "lemma-7",
        "Repaired, and for shares of arrivals: dropping internal traffic, such as all that OPT leaves unmatched, and "
        "moving external traffic last, raises no advertiser's spending on any run.",
        in_coq("lemma_7", "binary_runs", cross_check=_on_binary_bids(lemma_7)),
        source="Lemma 7, Section 5.1.1 and Appendix H.3",
    ),
    Claim(
        "lemma-12",
        "On every run with the external traffic last, an advertiser's excess internal matches are at least the "
        "external arrivals that it misses.",
        in_coq("lemma_12", cross_check=_on_binary_bids(lemma_12)),
        source="Lemma 12, Appendix H.1",
    ),
    Claim(
        "lemma-13-step",
        "The bound h·(g(u) − g(c)) ≤ max{g(u) − g(c), 0}, for h in [0, 1] with mean 1 − c, integrates to Lemma 13.",
        formula(_INTEGRATED_STEP, "Antiderivatives, which the kernel differentiates"),
        source="Lemma 13, Appendix H.1",
    ),
    Claim(
        "lemma-13",
        "For h between 0 and H with mean m, the integral of h·g is greatest when all of h lies to the right. In "
        "discrete form: on a grid of N seeds, this holds up to H/N.",
        in_coq("lemma_13", cross_check=_STEP_FUNCTIONS),
        source="Lemma 13, Appendix H.1",
        maths=("integral(h(u)*g(u), u, 0, 1) <= H*(G(1) - G(1 - m/H))",),
        uses=("lemma-13-step",),
    ),
    Claim(
        "jensen-step",
        "G lies above its tangents, which gives Jensen's inequality over advertisers, and over the other seeds.",
        formula(Problem("G(c + d) >= G(c) + exp(c - 1)*d", ["c in [0, 1]", "d in [-1, 1]"], [G])),
        source="Proof of Lemma 14, Appendix H.1",
    ),
    Claim(
        "lemma-14",
        "The candidate has GPG ≥ G(1)·Σo^In + Σx^Ex + ΣE[xs·g(y)], and ΣE[xs·g(y)] ≥ Σo^Ex·G(1 − Σx^Ex/Σo^Ex). In "
        "discrete form: on a grid of N seeds, each G gives up at most 2/N.",
        in_coq("lemma_14", cross_check=_on_binary_bids(lemma_14)),
        source="Lemma 14, Appendix H.1",
        uses=("lemma-11", "lemma-12", "lemma-13", "jensen-step"),
    ),
    Claim(
        "monotone-step",
        "J(u) = u + G(1 − u) rises for u ≥ 0.",
        formula(Problem("J(u + d) >= J(u)", ["u in [0, inf)", "d in [0, inf)"], [G, "J(u) = u + G(1 - u)"])),
        source="Proof of Theorem 6, Appendix H.2",
    ),
    Claim(
        "theorem-6",
        "With a fraction δ ≥ 1/e of external traffic, GPG's ratio is at least the factor-revealing program's bound, 1 "
        "+ δ ln δ: it reaches every lower ratio, with seeds on every fine enough grid. The cross-check is that each "
        "instance gives a feasible point of the program.",
        in_coq("theorem_6", "external_example", cross_check=_on_binary_bids(theorem_6)),
        source="Theorem 6, Appendix H.2",
        uses=("lemma-7", "lemma-14", "monotone-step", "frp-bound"),
    ),
    Claim(
        "multichannel-ratio",
        "Repaired: with a fraction δ of external traffic, GPG's ratio on fine grids is at least 1 − 1/e up to δ = "
        "1/e, and at least 1 + δ ln δ from there: over 0.71 at δ = 1 − 1/e.",
        in_coq("theorem_5", "theorem_6", cross_check=_on_binary_bids(ratio_bound)),
        source="Section 5.1",
        uses=("theorem-5", "theorem-6", "frp-0.71"),
    ),
    Claim(
        "multichannel-floor",
        "1 + δ ln δ is never below the simple bound max{δ, 1 − 1/e}.",
        formula(Problem("1 - 1/e - f(δ) <= 0 <= f(δ) - δ", ["δ in (0, 1]"], ["f(δ) = 1 + δ*ln(δ)"])),
        source="Section 5.1",
    ),
    Claim(
        "theorem-6-simulated",
        "When external traffic ends an upper-triangular graph, GPG comes close to 1 + δ ln δ.",
        Simulated(near_the_bound, trials=40_000),
        source="Theorem 6",
        expected=Verdict.ESTIMATED,
    ),
)
