"""Theorem 5 and Lemma 11: with decomposable bids, dominance holds and gives 1 − 1/e."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from verify.claims.checks import formula
from verify.claims.model import Claim, Verdict
from verify.paper.families import Shape
from verify.paper.proofs import in_coq
from verify.paper.theorems.fractional import conditional_bound
from verify.paper.theorems.testing.checks import OnRuns, Scope, Together
from verify.paper.theorems.testing.laws import BETA_1, price_at
from verify.paper.theorems.testing.moments import ONE, ZERO, Case, Item, Sides, equal, fgpg, gpg, total, worst_bundles
from verify.paper.theorems.testing.sampling import Sample, Simulated, mean_ratio
from verify.paper.theorems.testing.traffic import big_g, rankings
from verify.prover.problem import Problem


def dominance(case: Case) -> Iterator[Sides]:
    """fGPG_i(y) ≥ B(y), where B(y) leaves out the moments on which the advertiser only ties with the base scenario."""
    path = case.path()
    items = (Item(moment.money, ZERO, Fraction(moment.threshold < case.price)) for moment in case.moments(path))
    return worst_bundles(path.spent(case.advertiser), items, case.budget)


def lemma_11(case: Case) -> Iterator[Sides]:
    """For each set of arrivals that OPT might give to the advertiser, cut at the budget."""
    paths, bids, i = case.over_own_seed(), case.bids(), case.advertiser
    outcomes = [(chance * (1 - path.prices[i]), path.prices[i], path.spent(i)) for chance, path in paths]
    lambdas = {arrival: total(chance * path.lambda_(arrival) for chance, path in paths) for arrival in bids}
    bounds = dict.fromkeys(bids, ZERO)
    for moment in case.moments(paths[0][1]):
        integral = total(weight for weight, price, _ in outcomes if price > moment.threshold)
        bounds[moment.arrival] += moment.money * (moment.threshold + integral)
    for bundle in (bundle for size in range(len(bids)) for bundle in combinations(bids, size + 1)):
        if (room := case.budget - total(bids[arrival] for arrival in bundle[:-1])) > 0:
            shares = dict.fromkeys(bundle, ONE) | {bundle[-1]: min(room / bids[bundle[-1]], ONE)}
            value, covered, bound = (total(shares[t] * each[t] for t in bundle) for each in (bids, lambdas, bounds))
            yield total(weight * min(spent, value) for weight, _, spent in outcomes) + covered, bound


def theorem_5(case: Case) -> Iterator[Sides]:
    # The bound is attained, so 1 − 1/e gives up the digits that the exponential law's probabilities do not have.
    yield from conditional_bound(price_at(BETA_1, 0) - Fraction(1, 10**24))(case)


def same_runs(case: Case) -> Iterator[Sides]:
    for path in rankings(replace(case, algorithm=gpg)):
        fractional = fgpg(case.market, path.prices)
        yield from equal(
            Fraction(len(set(fractional) & set(path.matches))), Fraction(len({*fractional, *path.matches}))
        )


def near_the_bound(trials: int) -> Iterator[Sample]:
    """Upper-triangular graphs, on which OPT spends every budget. γ is 1 for binary bids, and 1/80 for the others."""
    from verify.adwords.generators import upper_triangular
    from verify.adwords.instance import Instance

    n, repeats, weights = 20, 40, (1, 2, 3)
    bound, scales = big_g(ONE), [100 + i for i in range(n)]
    yield Sample("binary", mean_ratio(upper_triangular(n), n, trials), at_least=bound)
    rows = [[0] * t + [scale * weight for scale in scales[t:]] for t in range(n) for weight in weights * repeats]
    budgets = [scale * sum(weights) * repeats for scale in scales]
    instance = Instance.of(budgets, rows)
    ratio = mean_ratio(instance, sum(budgets), trials)
    yield Sample("decomposable", ratio, at_least=bound.scaled(1 / (1 + instance.bid_to_budget)))


_LEMMA_11 = (
    OnRuns(dominance, shape=Shape.DECOMPOSABLE),
    OnRuns(lemma_11, Scope.OTHER_SEEDS, Shape.DECOMPOSABLE, BETA_1, steps=300, size=(4, 5)),
)
_THEOREM_5 = (
    OnRuns(theorem_5, Scope.OTHER_SEEDS, Shape.DECOMPOSABLE, BETA_1, steps=400),
    OnRuns(same_runs, Scope.MARKET, Shape.BINARY, steps=100),
)

CLAIMS = (
    Claim(
        "lemma-11",
        "Repaired as Lemma 5 is, and in discrete form, for whole arrivals and a finite law: with decomposable bids, "
        "fGPG spends at least B(y), and so E[min{θ_i, g(y)·OPT_i} + Σλ_t] ≥ Σ b(v)·(1 − g(v) + G(v)), where G(v) is "
        "the mean of g(y) over all seeds, counted as 0 where i is outbid.",
        in_coq("dominance", "lemma_11", cross_check=Together(_LEMMA_11)),
        source="Lemma 11, Appendix G",
        uses=("lemma-4",),
    ),
    Claim(
        "theorem-5-integral",
        "At β = 1, Lemma 11's bound is 1 − 1/e whatever the threshold.",
        formula(
            Problem("1 - g(v) + integral(g(x), x, 0, v) == 1 - 1/e", ["v in [0, 1]"], ["g(x) = exp(x - 1)"]),
            "Exact identity",
        ),
        source="Proof of Theorem 5, Appendix G",
    ),
    Claim(
        "theorem-5",
        "At β = 1 and for every η < 1 − 1/e, with seeds on every fine enough grid, GPG is η/(1 + γ)-competitive for "
        "decomposable bids, and η-competitive for binary bids with whole budgets.",
        in_coq("theorem_5", cross_check=Together(_THEOREM_5)),
        source="Theorem 5, Appendix G",
        uses=("lemma-1", "lemma-2", "lemma-3", "lemma-11", "theorem-5-integral", "theorem-3"),
    ),
    Claim(
        "theorem-5-simulated",
        "On upper-triangular graphs with binary and with decomposable bids, GPG comes close to Theorem 5's bounds.",
        Simulated(near_the_bound, trials=20_000),
        source="Theorem 5",
        expected=Verdict.ESTIMATED,
    ),
)
