"""The offline optimum, enclosed: an allocation below it and an LP dual above it, both evaluated exactly."""

from dataclasses import dataclass, field
from fractions import Fraction
from time import monotonic
from typing import TYPE_CHECKING

import numpy as np

from verify.adwords.instance import Instance
from verify.adwords.offline import exhaustive, heuristics
from verify.adwords.offline.bounds import GRID, Counts, dual_bound, on_grid, split_revenue, whole_revenue
from verify.adwords.offline.matching import is_matching, maximum_matching
from verify.adwords.rules import Floats
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.errors import InputError

if TYPE_CHECKING:
    from verify.adwords.offline.program import Offline

DEFAULT_TIME_LIMIT = 30.0
# Building a Pyomo model takes about 2 kB and 30 µs a bid, and no time limit can stop it.
MAX_LP_BIDS = 200_000
MAX_MIP_BIDS = 300


@dataclass(frozen=True, eq=False)
class Optimum:
    """Enclosures of the best revenue from whole arrivals (the paper's OPT), and from split ones (the LP optimum).

    `wins` says how many arrivals each of the instance's bids gets in an allocation that earns `integral.low`.
    """

    integral: Interval
    fractional: Interval
    instance: Instance = field(repr=False)
    wins: Counts = field(repr=False)
    notices: tuple[str, ...] = ()

    def allocation(self) -> list[int | None]:
        """The advertiser, by position, who gets each arrival in that allocation."""
        instance, wins = self.instance, self.wins.tolist()
        slots, stops = instance.starts[:-1].tolist(), instance.starts[1:].tolist()
        winners: list[int | None] = []
        for kind in instance.order.tolist():
            while slots[kind] < stops[kind] and not wins[slots[kind]]:
                slots[kind] += 1
            if slots[kind] < stops[kind]:
                wins[slots[kind]] -= 1
            winners.append(int(instance.bidders[slots[kind]]) if slots[kind] < stops[kind] else None)
        return winners


class _Search:
    """The best hints so far, and the exact bounds that they give."""

    def __init__(self, instance: Instance, whole_bids: bool, time_limit: float) -> None:
        self.instance, self.whole_bids, self.deadline = instance, whole_bids, monotonic() + time_limit
        self.book, self.budgets = heuristics.in_floats(instance)
        self.wins, self.low, self.split_low = np.zeros(len(instance.bids), np.int64), Fraction(0), Fraction(0)
        self.worths, self.high = np.zeros(len(self.budgets), np.int64), instance.amount(instance.demand)
        # With every budget worth 1, the dual bound is just their sum.
        self.high = min(self.high, instance.amount(instance.budgets[instance.largest_bids > 0].sum()))
        self.funded = np.flatnonzero((self.budgets > 0)[instance.bidders] & (self.book.bids > 0))

    @property
    def time_left(self) -> float:
        return self.deadline - monotonic()

    @property
    def closed(self) -> bool:
        """Whole arrivals earn whole units, so a gap of less than one unit is no gap."""
        return (self.high - self.low) * self.instance.scale < 1

    def try_wins(self, wins: Counts) -> None:
        if (revenue := whole_revenue(self.instance, wins, self.whole_bids)) > self.low:
            self.wins, self.low = wins, revenue

    def try_worths(self, hint: Floats) -> None:
        worths = on_grid(np.where(self.budgets > 0, hint, 1))
        if (bound := dual_bound(self.instance, worths)) <= self.high:
            self.worths, self.high = worths, bound

    def round_out(self, shares: Floats) -> None:
        for prices in (np.ones(len(self.budgets)), 1.001 - self.worths / GRID):
            counts = self.instance.counts
            self.try_wins(heuristics.rounded_out(self.book, self.budgets, counts, shares, prices, self.whole_bids))

    def match(self) -> None:
        slots, cover = maximum_matching(self.instance, self.instance.order)
        self.try_wins(np.bincount(slots, minlength=len(self.wins)))
        self.try_worths(cover)

    def descend(self) -> None:
        for worths in heuristics.descend(self.book, self.budgets, self.instance.counts):  # noqa: B007
            if self.time_left <= 0:
                break
        self.try_worths(worths)
        self.round_out(np.zeros(len(self.wins)))

    def relax(self) -> bool:
        """Try the LP's solution, and say whether HiGHS finished."""
        from verify.adwords.offline.program import relax

        solution = relax(self._problem(), self.time_left)
        shares = self._by_slot(solution.shares)
        self.split_low = split_revenue(self.instance, shares)
        self.try_worths(solution.worths)
        self.round_out(shares)
        return solution.optimal

    def branch(self) -> None:
        from verify.adwords.offline.program import allocate

        self.round_out(self._by_slot(allocate(self._problem(), self.whole_bids, self.time_left)))

    def exhaust(self) -> bool:
        """Try every allocation that could do better, and say whether that was possible."""
        better = exhaustive.improvements(self.instance, self.worths, self.low, self.whole_bids)
        for wins in better or ():
            self.try_wins(wins)
        return better is not None

    def _problem(self) -> "Offline":
        from verify.adwords.offline.program import Offline

        instance, funded = self.instance, self.funded
        kinds = np.searchsorted(instance.starts, funded, side="right") - 1
        return Offline(self.budgets, instance.counts, kinds, instance.bidders[funded], self.book.bids[funded])

    def _by_slot(self, values: Floats) -> Floats:
        shares = np.zeros(len(self.wins))
        shares[self.funded] = values
        return shares


def optimum(instance: Instance, *, whole_bids: bool = False, time_limit: float = DEFAULT_TIME_LIMIT) -> Optimum:
    """Enclose the offline optimum. A time limit, in seconds, can widen the enclosures but never falsify them.

    >>> best = optimum(Instance.of([3, 3], [[2, 2]] * 3))
    >>> print(best.integral, best.fractional)
    [5, 5] [6, 6]
    """
    if not time_limit >= 0:
        raise InputError("the time limit must be 0 or more seconds")
    search, notices = _Search(instance, whole_bids, time_limit), []
    if not len(search.funded):
        search.try_worths(np.zeros(len(search.budgets)))
    elif is_matching(instance):
        search.match()
    elif len(search.funded) > MAX_LP_BIDS:
        search.descend()
        notices.append(f"past {MAX_LP_BIDS:,} distinct bids the optimum is enclosed without an LP solver, more widely")
    elif not (time_limit and search.relax()):
        search.descend()
        notices.append(
            "the LP solver did not finish, so the optimum is enclosed more widely; try a longer --time-limit"
        )
    settled = search.closed or (search.time_left > 0 and search.exhaust())
    if not settled and 0 < len(search.funded) <= MAX_MIP_BIDS and search.time_left > 0:
        search.branch()
        settled = search.closed or search.exhaust()
    integral = Interval(search.low, search.low if settled else search.high)
    fractional = Interval(max(search.low, search.split_low), search.high)
    return Optimum(integral, fractional, instance, search.wins, tuple(notices))
