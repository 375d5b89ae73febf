"""Theorem 6 and Lemmas 7 and 12 to 14: online matching with internal and external traffic, at β = 1."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product
from typing import TYPE_CHECKING

from verify.claims.checks import Identity, formula
from verify.claims.model import Claim, Verdict
from verify.kernel.adwords.market import Market
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import write_number
from verify.paper.families import Shape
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

if TYPE_CHECKING:
    import sympy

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


def _integrated_step() -> "list[sympy.Expr]":
    import sympy

    u, c = sympy.symbols("u c")
    density, level = sympy.exp(u - 1), sympy.exp(c - 1)
    return [(1 - c) * level + sympy.Integral(density - level, (u, c, 1)) - sympy.Integral(density, (u, c, 1))]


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


CLAIMS = (
    Claim(
        "lemma-7",
        "Repaired: let OPT match all the external traffic that it can. Then dropping the arrivals that it leaves "
        "unmatched, and moving external traffic last, changes neither OPT nor δ, and raises GPG's revenue on no run.",
        _on_binary_bids(lemma_7),
        source="Lemma 7, Section 5.1.1 and Appendix H.3",
        expected=Verdict.TESTED,
    ),
    Claim(
        "lemma-12",
        "On every run, an advertiser's excess internal matches are at least the external arrivals that it misses.",
        _on_binary_bids(lemma_12),
        source="Lemma 12, Appendix H.1",
        expected=Verdict.TESTED,
    ),
    Claim(
        "lemma-13-step",
        "The bound h·(g(u) − g(c)) ≤ max{g(u) − g(c), 0}, for h in [0, 1] with mean 1 − c, integrates to Lemma 13.",
        Identity(_integrated_step),
        maths=("(1 - c)*g(c) + integral(g(u) - g(c), u, c, 1) == G(1) - G(c)",),
        source="Lemma 13, Appendix H.1",
    ),
    Claim(
        "lemma-13",
        "For h between 0 and H with mean m, the integral of h·g is greatest when all of h lies to the right.",
        OnCases(lemma_13, "all functions with equal steps of heights 0, H/2 and H", "Interval arithmetic"),
        source="Lemma 13, Appendix H.1",
        maths=("integral(h(u)*g(u), u, 0, 1) <= H*(G(1) - G(1 - m/H))",),
        uses=("lemma-13-step",),
        expected=Verdict.TESTED,
    ),
    Claim(
        "jensen-step",
        "G lies above its tangents, which gives Jensen's inequality over advertisers, and over the other seeds.",
        formula(Problem("G(c + d) >= G(c) + exp(c - 1)*d", ["c in [0, 1]", "d in [-1, 1]"], [G])),
        source="Proof of Lemma 14, Appendix H.1",
    ),
    Claim(
        "lemma-14",
        "The candidate has GPG ≥ G(1)·Σo^In + Σx^Ex + ΣE[xs·g(y)], and ΣE[xs·g(y)] ≥ Σo^Ex·G(1 − Σx^Ex/Σo^Ex).",
        _on_binary_bids(lemma_14),
        source="Lemma 14, Appendix H.1",
        uses=("lemma-11", "lemma-12", "lemma-13", "jensen-step"),
        expected=Verdict.TESTED,
    ),
    Claim(
        "monotone-step",
        "J(u) = u + G(1 − u) rises for u ≥ 0.",
        formula(Problem("J(u + d) >= J(u)", ["u in [0, inf)", "d in [0, inf)"], [G, "J(u) = u + G(1 - u)"])),
        source="Proof of Theorem 6, Appendix H.2",
    ),
    Claim(
        "theorem-6",
        "Every instance gives a feasible point of the factor-revealing program whose value is GPG/OPT. For δ ≥ 1/e, "
        "the program's value is at least 1 + δ ln δ.",
        _on_binary_bids(theorem_6),
        source="Theorem 6, Appendix H.2",
        uses=("lemma-7", "lemma-14", "monotone-step", "frp-bound"),
        expected=Verdict.TESTED,
    ),
    Claim(
        "multichannel-ratio",
        "Repaired: with a fraction δ of external traffic, GPG's ratio is at least 1 − 1/e up to δ = 1/e, and at least "
        "1 + δ ln δ from there: over 0.71 at δ = 1 − 1/e.",
        _on_binary_bids(ratio_bound),
        source="Section 5.1",
        uses=("theorem-5", "theorem-6", "frp-0.71"),
        expected=Verdict.TESTED,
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
