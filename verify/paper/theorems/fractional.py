"""Theorem 2 and Lemmas 1 to 6: the LP-free analysis of fGPG.

With p = 1 − g(y) and a moment's threshold q = 1 − g(v), the paper's (g(v) − g(y))/(1 − g(y)) is 1 − q/p.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import prod

from verify.claims.checks import formula
from verify.claims.model import Claim, Verdict
from verify.kernel.adwords.law import Exponential, Piece, Piecewise
from verify.kernel.adwords.run import optimum
from verify.paper.proofs import in_coq
from verify.paper.theorems.testing.checks import OnRuns, Scope, Statement, Together
from verify.paper.theorems.testing.laws import atoms
from verify.paper.theorems.testing.moments import ONE, ZERO, Case, Item, Moment, Sides, total, worst_bundles
from verify.prover.problem import Problem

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


def covers_give_a_ratio(case: Case) -> Iterator[Sides]:
    """Lemmas 1 to 3 together: the expected revenue reaches the least α that any conditional cover has."""
    best, revenue = optimum(case.market), ZERO
    covers = defaultdict[tuple[int, tuple[Fraction, ...]], Fraction](Fraction)
    for seeds in product(atoms(case.law, ()), repeat=len(best)):
        chances, prices = zip(*seeds, strict=True)
        path = replace(case, prices=prices).path()
        revenue += prod(chances) * path.revenue()
        for i, (value, bundle) in enumerate(best):
            if value:
                covered = path.theta(i) + total(map(path.lambda_, bundle))
                covers[i, prices[:i] + prices[i + 1 :]] += chances[i] * covered / value
    yield revenue, min(covers.values()) * total(value for value, _ in best)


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


def _at_beta(beta: str, alpha: str) -> OnRuns:
    law = Exponential(Fraction(beta))
    return OnRuns(conditional_bound(Fraction(alpha)), Scope.OTHER_SEEDS, law=law, steps=300, size=(5, 5))


_CASE_SUMS = Problem(
    "(1 - w) + (w - u) - (1 - u) == w - u + u*(w - u)/(1 - u) - (w - u)/(1 - u) == 0",
    ["u in (-inf, 1)", "w in (-inf, inf)"],
)


_LEMMAS_1_TO_3 = OnRuns(covers_give_a_ratio, Scope.MARKET, law=TWO_PRICES, steps=60, size=(3, 4))

CLAIMS = (
    Claim(
        "algorithm-2",
        "Repaired: with the step min{1 − δ, B/b}, Algorithm 2 keeps to the budgets, matches at most the whole of an "
        "arrival, and passes a bidder over only when that bidder is spent.",
        in_coq("algorithm_2", cross_check=OnRuns(algorithm_2, Scope.RUN, steps=300)),
        source="Algorithm 2, Section 4",
    ),
    Claim(
        "lemma-1",
        "Let λ ≥ 0 and θ sum to at most (1 + ε) times the revenue, and let each θ_i, with the λ_t of the shares that "
        "OPT gives to i, cover α·OPT_i. Then the algorithm is α/(1 + ε)-competitive.",
        in_coq("lemma_1", cross_check=_LEMMAS_1_TO_3),
        source="Lemma 1, Section 4.1",
    ),
    Claim(
        "lemma-2",
        "In discrete form, with λ_t summed over an arrival's winners: on every run of fGPG, with the step of "
        "Algorithm 2 repaired, Σλ + Σθ equals the revenue.",
        in_coq("lemma_2", cross_check=_LEMMAS_1_TO_3),
        source="Lemma 2, Section 4.2",
        uses=("algorithm-2",),
    ),
    Claim(
        "lemma-3",
        "In discrete form, for a finite law: if θ_i + Σλ_t covers α·OPT_i in expectation over i's own seed, whatever "
        "the other seeds, then it does so in expectation over all seeds.",
        in_coq("lemma_3", cross_check=_LEMMAS_1_TO_3),
        source="Lemma 3, Section 4.2",
    ),
    Claim(
        "lemma-4",
        "In discrete form, for whole arrivals and not their moments: under fGPG, λ_t(y) ≥ λ_t(1) ≥ b·(1 − g(v)), "
        "where the threshold 1 − g(v) is the mean of those of the arrival's moments.",
        in_coq("lemma_4", cross_check=OnRuns(lemma_4)),
        source="Lemma 4, Section 4.2.2 and Appendix D",
    ),
    Claim(
        "lemma-5",
        "Repaired, and in discrete form with one threshold v for each arrival: of an advertiser with seed y, fGPG "
        "spends at least Σ b(v)·(g(v) − g(y))/(1 − g(y)) over the thresholds v ≥ y, for every bundle of shares that "
        "is cut at the budget.",
        in_coq("lemma_5", cross_check=OnRuns(lemma_5, steps=3000)),
        source="Lemma 5, Section 4.2.2",
        uses=("lemma-4",),
    ),
    Claim(
        "lemma-6-sums",
        "The terms of Lemma 6's second case add up. Here u = g(y) and w = g(v).",
        formula(_CASE_SUMS, "Exact identities"),
        source="Proof of Lemma 6",
    ),
    Claim(
        "lemma-6",
        "Repaired and in discrete form, as Lemma 5 is: θ_i + Σλ_t over OPT's bundle is at least the sum over v of "
        "b(v) times this:",
        in_coq("lemma_6", cross_check=OnRuns(lemma_6, steps=3000)),
        maths=("1 - g(v) + min(g(y), max(g(v) - g(y), 0)/(1 - g(y)))",),
        source="Lemma 6, Section 4.2.2",
        uses=("lemma-4", "lemma-5", "lemma-6-sums"),
    ),
    Claim(
        "theorem-2",
        "With Algorithm 2 repaired, fGPG is 0.522-competitive at β = 1.15 and 0.508-competitive at β = 1, against the "
        "fractional optimum, with seeds on every fine enough grid.",
        in_coq(
            "theorem_2", "exponential_is_law", cross_check=Together((_at_beta("1.15", "0.522"), _at_beta("1", "0.508")))
        ),
        source="Theorem 2, Section 4.2",
        uses=("lemma-1", "lemma-2", "lemma-3", "lemma-6", "alpha-1.15", "alpha-1"),
    ),
    Claim(
        "spending-rises",
        "Under fGPG, an advertiser's spending never falls as its seed falls.",
        OnRuns(spending_rises, Scope.OTHER_SEEDS, steps=1000),
        source="Section 4.1.1, stated without proof",
        expected=Verdict.TESTED,
    ),
)
