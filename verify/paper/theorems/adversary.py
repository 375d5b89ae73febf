"""Theorem 1's adversary, which fixes the budgets only after it has seen what a deterministic policy does.

>>> game = play(lambda view: min(view.available, key=view.matched.__getitem__, default=None), advertisers=50, budget=4)
>>> game.revenue, game.optimum
(200, 396)
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral

from verify.kernel.adwords.market import Market
from verify.kernel.errors import InputError

MAX_BIDS = 10_000_000


@dataclass(frozen=True)
class View:
    """All that a budget-oblivious policy knows at an arrival. Advertisers count from 0, and every bid is 1."""

    arrival: int
    bidders: tuple[int, ...]
    available: tuple[int, ...]  # the bidders whose budget has not run out
    matched: tuple[int, ...]  # how many arrivals each advertiser has had


Policy = Callable[[View], int | None]  # an available advertiser, or None to leave the arrival unmatched


@dataclass(frozen=True)
class Game:
    """The instance that the adversary settled on, and the policy's choice at each arrival."""

    market: Market
    choices: tuple[int | None, ...]

    @property
    def revenue(self) -> int:
        return sum(choice is not None for choice in self.choices)

    @property
    def optimum(self) -> int:
        """Phase one fills the large budget and phase two the others, so OPT matches every arrival."""
        return len(self.market.arrivals)

    @property
    def ratio(self) -> Fraction:
        return Fraction(self.revenue, self.optimum)


def play(policy: Policy, advertisers: int = 10, budget: int = 10) -> Game:
    """Hold a policy to at most n/(2n − 1) of OPT, with n advertisers whose budgets are all at least `budget`."""
    if not (isinstance(advertisers, Integral) and isinstance(budget, Integral) and advertisers >= 2 and budget >= 1):
        raise InputError("the adversary needs 2 or more advertisers and a whole budget of 1 or more")
    if 2 * advertisers**2 * budget > MAX_BIDS:
        raise InputError(f"the game would pass the limit of {MAX_BIDS:,} bids; take fewer advertisers or less budget")
    everyone = tuple(range(advertisers))
    matched, alive, choices = [0] * advertisers, set(everyone), list[int | None]()

    def offer(bidders: tuple[int, ...], arrivals: int) -> None:
        for _ in range(arrivals):
            view = View(len(choices), bidders, tuple(i for i in bidders if i in alive), tuple(matched))
            choices.append(choice := _checked(policy(view), view))
            if choice is not None:
                matched[choice] += 1
                if matched[choice] == budget and len(alive) > 1:
                    alive.remove(choice)

    offer(everyone, advertisers * budget)
    large = min(alive, key=lambda i: (matched[i], i))
    others = tuple(i for i in everyone if i != large)
    offer(others, (advertisers - 1) * budget)
    budgets = tuple(Fraction(advertisers * budget if i == large else budget) for i in everyone)
    first, second = (tuple((i, Fraction(1)) for i in bidders) for bidders in (everyone, others))
    arrivals = (first,) * (advertisers * budget) + (second,) * ((advertisers - 1) * budget)
    return Game(Market(budgets, arrivals), tuple(choices))


def _checked(choice: object, view: View) -> int | None:
    if choice is None:
        return None
    if isinstance(choice, bool) or not isinstance(choice, Integral) or choice not in view.available:
        raise InputError(
            f"arrival {view.arrival}: the policy chose {choice!r:.40}; return one of view.available, or None"
        )
    return int(choice)
