"""Theorem 3 and Corollary 1, from fGPG to GPG; and Lemmas 8 to 10, which the paper states for GPG without proof."""

from collections.abc import Iterator
from fractions import Fraction

from verify.claims.checks import formula
from verify.claims.model import Claim
from verify.kernel.adwords.market import Market
from verify.paper.families import bid_rows
from verify.paper.proofs import in_coq
from verify.paper.theorems.fractional import lemma_4
from verify.paper.theorems.testing.checks import OnRuns, Scope
from verify.paper.theorems.testing.moments import Case, Sides, gpg, total
from verify.prover.problem import Problem


def largest_bids(market: Market) -> list[Fraction]:
    return [max(column) for column in zip(*bid_rows(market), strict=True)]


def augmented(market: Market) -> Market:
    """Each budget raised by the advertiser's largest bid."""
    budgets = (budget + bid for budget, bid in zip(market.budgets, largest_bids(market), strict=True))
    return Market(tuple(budgets), market.arrivals)


def theorem_3(case: Case, augment: bool = True) -> Iterator[Sides]:
    """The proof's inequality for each advertiser, and its stronger form for one whom GPG leaves some budget."""
    larger = augmented(case.market) if augment else case.market
    integral, fractional = case.path(), Case(larger, case.prices).path()
    for i, budget in enumerate(case.market.budgets):
        yield integral.spent(i) * larger.budgets[i] / budget, fractional.spent(i)
        if integral.spent(i) < budget:
            yield integral.spent(i), fractional.spent(i)


def lemma_8(case: Case) -> Iterator[Sides]:
    """B_i·θ_i gains b·g(y_i) with each match, even one that overshoots the budget."""
    path, market = case.path(), case.market
    gamma = max(bid / budget for bid, budget in zip(largest_bids(market), market.budgets, strict=True))
    thetas = total(match.bid * (1 - case.prices[match.advertiser]) for match in path.matches)
    yield (1 + gamma) * path.revenue(), thetas + total(map(path.lambda_, range(len(market.arrivals))))


def lemma_9(case: Case) -> Iterator[Sides]:
    path, budgets = case.path(), case.market.budgets
    bound = total((1 + bid / budgets[i]) * path.spent(i) for i, bid in enumerate(largest_bids(case.market)))
    yield bound, path.dual_value()


_COMBINATION = Problem(
    "GPG - η*OPT/(1 + γ) == (GPG - fGPG/(1 + γ)) + (fGPG - η*OPT)/(1 + γ)",
    [f"{name} in [0, inf)" for name in ("GPG", "fGPG", "OPT", "η", "γ")],
)


CLAIMS = (
    Claim(
        "theorem-3",
        "Under any finite law of prices, if fGPG is η-competitive then GPG is η/(1 + γ)-competitive.",
        in_coq("theorem_3", cross_check=OnRuns(theorem_3, Scope.RUN, algorithm=gpg, steps=4000)),
        source="Theorem 3, Section 4.3",
        uses=("algorithm-2",),
    ),
    Claim(
        "corollary-1",
        "GPG is 0.522/(1 + γ)-competitive at β = 1.15, and 0.508/(1 + γ)-competitive at β = 1, with seeds on every "
        "fine enough grid.",
        in_coq(
            "corollary_1",
            "hypotheses_are_met",
            cross_check=formula(_COMBINATION, "Its slack is a sum of the two theorems' slacks"),
        ),
        source="Corollary 1, Section 4",
        uses=("theorem-2", "theorem-3"),
    ),
    Claim(
        "lemma-8",
        "On every run of GPG, the classic primal-dual candidate has Σλ + ΣBθ ≤ (1 + γ)·revenue.",
        in_coq("lemma_8", cross_check=OnRuns(lemma_8, Scope.RUN, algorithm=gpg, steps=1500)),
        source="Lemma 8, Appendix B, stated without proof",
    ),
    Claim(
        "lemma-9",
        "On every run of GPG, Σλ + Σθ ≤ Σ(1 + γ_i)·GPG_i, where γ_i is advertiser i's bid-to-budget ratio.",
        in_coq("lemma_9", cross_check=OnRuns(lemma_9, Scope.RUN, algorithm=gpg, steps=1500)),
        source="Lemma 9, Appendix E, stated without proof",
    ),
    Claim(
        "lemma-10",
        "Lemma 4 holds for GPG too, arrival by arrival.",
        in_coq("lemma_10", cross_check=OnRuns(lemma_4, algorithm=gpg)),
        source="Lemma 10, Appendix E, stated without proof",
    ),
)
