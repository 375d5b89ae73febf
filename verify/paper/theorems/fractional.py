"""Theorem 2 and Lemmas 1 to 6: the LP-free analysis of fGPG.

With p = 1 − g(y) and a moment's threshold q = 1 − g(v), the paper's (g(v) − g(y))/(1 − g(y)) is 1 − q/p.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import prod
from typing import TYPE_CHECKING

from verify.claims.checks import Identity
from verify.claims.model import Claim, Verdict
from verify.kernel.adwords.law import Exponential, Piece, Piecewise
from verify.kernel.adwords.run import optimum
from verify.paper.theorems.testing.checks import OnRuns, Scope, Statement, Together
from verify.paper.theorems.testing.laws import atoms
from verify.paper.theorems.testing.moments import ONE, ZERO, Case, Item, Moment, Sides, equal, total, worst_bundles

if TYPE_CHECKING:
    import sympy

TWO_PRICES = Piecewise((Piece(Fraction(2, 3), ONE / 2, ONE / 2), Piece(Fraction(1, 3), ONE / 4, ONE / 4)))


def algorithm_2(case: Case) -> Iterator[Sides]:
    path = case.path()
    left = list(case.market.budgets)
    for arrival, bids in enumerate(case.market.arrivals):
        matched = ZERO
        for match in (match for match in path.matches if match.arrival == arrival):
            yield left[match.advertiser], match.share * match.bid
            left[match.advertiser] -= match.share * match.bid
            matched += match.share
        yield ONE, matched
        yield matched, ONE if any(left[i] for i, _ in bids) else ZERO


def lemma_1(case: Case) -> Iterator[Sides]:
    """The largest α that the run's λ and θ satisfy bounds revenue/OPT."""
    path, best = case.path(), optimum(case.market)
    alpha = min(
        (path.theta(i) + total(map(path.lambda_, bundle))) / value for i, (value, bundle) in enumerate(best) if value
    )
    yield path.revenue(), alpha * total(value for value, _ in best)


def lemma_2(case: Case) -> Iterator[Sides]:
    path = case.path()
    yield from equal(path.dual_value(), path.revenue())


def lemma_3(case: Case) -> Iterator[Sides]:
    """Under a finite law: (2), summed over all seeds, holds with the least α that its conditional form has."""
    law, i = atoms(case.law, ()), case.advertiser
    value, bundle = optimum(case.market)[i]
    whole, conditional = ZERO, dict[tuple[Fraction, ...], Fraction]()
    for seeds in product(law, repeat=len(case.prices)) if value else ():
        probabilities, prices = zip(*seeds, strict=True)
        path, others = replace(case, prices=prices).path(), prices[:i] + prices[i + 1 :]
        covered = path.theta(i) + total(map(path.lambda_, bundle))
        whole += prod(probabilities) * covered
        conditional[others] = conditional.get(others, ZERO) + probabilities[i] * covered
    yield whole, min(conditional.values(), default=ZERO)


def lemma_4(case: Case) -> Iterator[Sides]:
    for moment in case.moments(case.path(), range(len(case.market.arrivals))):
        yield moment.value, moment.base
        yield moment.base, moment.bid and moment.bid * moment.threshold


def _share_won(moment: Moment, price: Fraction) -> Fraction:
    """1(y ≤ v)·(g(v) − g(y))/(1 − g(y))."""
    return max(1 - moment.threshold / price, ZERO)


def lemma_5(case: Case, cut: bool = True) -> Iterator[Sides]:
    """Without `cut`, the lemma as printed: all the moments of OPT's arrivals count, even past the budget."""
    path = case.path()
    moments = case.moments(path, None if cut else optimum(case.market)[case.advertiser][1])
    items = [Item(moment.money, ZERO, _share_won(moment, case.price)) for moment in moments]
    room = case.budget if cut else total(item.money for item in items)
    yield from worst_bundles(path.spent(case.advertiser), items, room)


def lemma_6(case: Case) -> Iterator[Sides]:
    path, price = case.path(), case.price
    items = (
        Item(moment.money, moment.value / moment.bid, moment.threshold + min(1 - price, _share_won(moment, price)))
        for moment in case.moments(path)
    )
    yield from worst_bundles(path.theta(case.advertiser), items, case.budget)


def conditional_bound(alpha: Fraction) -> Statement:
    """Lemma 3's hypothesis: E[θ_i + Σλ_t] ≥ α·OPT_i over the advertiser's own seed, whatever bundle OPT gives it."""

    def statement(case: Case) -> Iterator[Sides]:
        paths = case.over_own_seed()
        theta = total(probability * path.theta(case.advertiser) for probability, path in paths)
        items = (
            Item(bid, total(probability * path.lambda_(arrival) for probability, path in paths) / bid, alpha)
            for arrival, bid in case.bids().items()
        )
        return worst_bundles(theta, items, case.budget)

    return statement


def spending_rises(case: Case) -> Iterator[Sides]:
    paths = sorted((path for _, path in case.over_own_seed()), key=lambda path: path.prices[case.advertiser])
    spent = [path.spent(case.advertiser) for path in paths]
    yield from zip(spent[1:], spent, strict=False)


def _case_sums() -> "list[sympy.Expr]":
    import sympy

    u, w = sympy.symbols("u w")  # g(y) and g(v)
    share = (w - u) / (1 - u)
    return [(1 - w) + (w - u) - (1 - u), (w - u) + share * u - share]


CLAIMS = (
    Claim(
        "algorithm-2",
        "Repaired: with the step min{1 − δ, B/b}, Algorithm 2 keeps to the budgets, matches at most the whole of an "
        "arrival, and matches less only when all its bidders are spent.",
        OnRuns(algorithm_2, Scope.RUN, steps=300),
        source="Algorithm 2, Section 4",
        expected=Verdict.TESTED,
    ),
    Claim(
        "lemma-1",
        "Let λ, θ ≥ 0 sum to at most (1 + ε) times the revenue, and let each θ_i, with the λ_t of the arrivals that "
        "OPT gives to i, cover α·OPT_i. Then the algorithm is α/(1 + ε)-competitive.",
        OnRuns(lemma_1, Scope.RUN, steps=300, size=(3, 4)),
        source="Lemma 1, Section 4.1",
        expected=Verdict.TESTED,
    ),
    Claim(
        "lemma-2",
        "On every run of fGPG, with the step of Algorithm 2 repaired, Σλ + Σθ equals the revenue.",
        OnRuns(lemma_2, Scope.RUN, steps=500),
        source="Lemma 2, Section 4.2",
        uses=("algorithm-2",),
        expected=Verdict.TESTED,
    ),
    Claim(
        "lemma-3",
        "If θ_i + Σλ_t covers α·OPT_i in expectation over i's own seed, whatever the other seeds, then it does so in "
        "expectation over all seeds.",
        OnRuns(lemma_3, Scope.OTHER_SEEDS, law=TWO_PRICES, steps=200, size=(3, 4)),
        source="Lemma 3, Section 4.2",
        expected=Verdict.TESTED,
    ),
    Claim(
        "lemma-4",
        "At every moment of fGPG, λ_τ(y) ≥ λ_τ(1) ≥ b·(1 − g(v)), where v is the moment's critical threshold.",
        OnRuns(lemma_4),
        source="Lemma 4, Section 4.2.2 and Appendix D",
        expected=Verdict.TESTED,
    ),
    Claim(
        "lemma-5",
        "Repaired: with OPT's moments cut at the budget, fGPG spends at least Σ b(v)·(g(v) − g(y))/(1 − g(y)) of an "
        "advertiser with seed y, summed over the thresholds v ≥ y. This holds for every bundle within the budget.",
        OnRuns(lemma_5, steps=3000),
        source="Lemma 5, Section 4.2.2",
        uses=("lemma-4",),
        expected=Verdict.TESTED,
    ),
    Claim(
        "lemma-6-sums",
        "The terms of Lemma 6's second case add up. Here u = g(y) and w = g(v).",
        Identity(_case_sums),
        maths=("w - u + u*(w - u)/(1 - u) == (w - u)/(1 - u)",),
        source="Proof of Lemma 6",
    ),
    Claim(
        "lemma-6",
        "Repaired as Lemma 5 is: θ_i + Σλ_t over OPT's bundle is at least the sum over v of b(v) times this:",
        OnRuns(lemma_6, steps=3000),
        maths=("1 - g(v) + min(g(y), max(g(v) - g(y), 0)/(1 - g(y)))",),
        source="Lemma 6, Section 4.2.2",
        uses=("lemma-4", "lemma-5", "lemma-6-sums"),
        expected=Verdict.TESTED,
    ),
    Claim(
        "theorem-2",
        "With Algorithm 2 and Lemma 5 repaired, fGPG is 0.522-competitive at β = 1.15 and 0.508-competitive at β = 1. "
        "The test is of Lemma 3's hypothesis.",
        Together(
            tuple(
                OnRuns(
                    conditional_bound(Fraction(alpha)),
                    Scope.OTHER_SEEDS,
                    law=Exponential(Fraction(beta)),
                    steps=300,
                    size=(5, 5),
                )
                for beta, alpha in (("1.15", "0.522"), ("1", "0.508"))
            )
        ),
        source="Theorem 2, Section 4.2",
        uses=("lemma-1", "lemma-2", "lemma-3", "lemma-6", "alpha-1.15", "alpha-1"),
        expected=Verdict.TESTED,
    ),
    Claim(
        "spending-rises",
        "Under fGPG, an advertiser's spending never falls as its seed falls.",
        OnRuns(spending_rises, Scope.OTHER_SEEDS, steps=1000),
        source="Section 4.1.1, stated without proof",
        expected=Verdict.TESTED,
    ),
)
