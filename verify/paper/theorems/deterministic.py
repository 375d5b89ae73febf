"""Theorem 1: no deterministic budget-oblivious algorithm beats 1/2."""

from collections.abc import Iterator
from fractions import Fraction

from verify.claims.checks import formula
from verify.claims.model import Claim
from verify.paper.proofs import in_coq
from verify.paper.theorems.adversary import Game, Policy, View, play
from verify.paper.theorems.testing.checks import OnCases
from verify.paper.theorems.testing.moments import Sides, equal
from verify.paper.theorems.testing.traffic import best_matching
from verify.prover.problem import Problem

POLICIES: dict[str, Policy] = {
    "greedy": lambda view: min(view.available, default=None),
    "balance": lambda view: min(view.available, key=view.matched.__getitem__, default=None),
    "round robin": lambda view: view.available[view.arrival % len(view.available)] if view.available else None,
}


def every_game(advertisers: int, budget: int) -> Iterator[Game]:
    """A deterministic policy makes one sequence of choices against the adversary, so these games cover all policies."""
    scripts: list[tuple[int | None, ...]] = [()]

    def follow(view: View) -> int | None:
        if view.arrival < len(script):
            return script[view.arrival]
        scripts.extend((*script, *[None] * (view.arrival - len(script)), i) for i in view.available)
        return None

    while scripts:
        script = scripts.pop()
        yield play(follow, advertisers, budget)


def held_to_half(game: Game) -> Iterator[Sides]:
    n = len(game.market.budgets)
    yield Fraction(n, 2 * n - 1), game.ratio
    yield from equal(Fraction(game.optimum), Fraction(len(best_matching(game.market))))
    for i, budget in enumerate(game.market.budgets):
        yield budget, Fraction(game.choices.count(i))


def theorem_1(thorough: bool) -> Iterator[tuple[str, Iterator[Sides]]]:
    for size in [(2, 1), (2, 2), (2, 3), (3, 1), (4, 1), *([(2, 4), (3, 2), (5, 1)] if thorough else [])]:
        for game in every_game(*size):
            yield f"(n, B) = {size}, choices {game.choices}", held_to_half(game)
    for name, policy in POLICIES.items():
        yield name, held_to_half(play(policy, 20, 5))


_RATIO = Problem(
    "1 - (n - 1)*B/(n*B + (n - 1)*B) == n/(2*n - 1) == 1/2 + 1/(4*n - 2)", ["n in [1, inf)", "B in (0, inf)"]
)


_GAMES = OnCases(theorem_1, "every policy at small n and B; three at n = 20, B = 5", "Games against the adversary")

CLAIMS = (
    Claim(
        "theorem-1-ratio",
        "Leaving (n − 1)·B of OPT = (2n − 1)·B unspent gives the ratio n/(2n − 1), which tends to 1/2.",
        formula(_RATIO, "Exact identities"),
        source="Proof of Theorem 1",
    ),
    Claim(
        "theorem-1",
        "No deterministic budget-oblivious algorithm is better than 1/2-competitive against the fractional optimum, "
        "even with binary bids and large whole budgets.",
        in_coq("theorem_1", cross_check=_GAMES),
        source="Theorem 1, Section 3",
        uses=("theorem-1-ratio",),
    ),
)
