"""One algorithm on one instance: the draws of each trial, and the choice of the loop that runs it."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from math import expm1, isnan
from typing import NamedTuple, get_args

import numpy as np

from verify.adwords.algorithms import Algorithm, Payment, Pricing, algorithm_named
from verify.adwords.amounts import NARROW, Money
from verify.adwords.engine import leaping, scalar, scanning, vector, wide
from verify.adwords.engine.draws import Order, Stream, arrival_orders, check_seed, uniforms
from verify.adwords.engine.groups import Groups, groups_of
from verify.adwords.engine.reference import run_exactly
from verify.adwords.engine.simd import LANES
from verify.adwords.instance import Instance
from verify.adwords.rules import Floats, Prices, resolve_rule
from verify.kernel.adwords.law import PriceRule
from verify.kernel.adwords.market import Market, Match
from verify.kernel.errors import InputError

# A chunk takes some milliseconds, and its tables hold at most about this many numbers.
_CHUNK_STEPS = 2**23
_CHUNK_CELLS = 2**22
# Two scores, each at most three roundings from the truth, with room to spare.
_ROUNDING_SLACK = 2.0**-49
_MOST_OVERDRAFT = 100


class Duals(NamedTuple):
    """The paper's candidate solution, in money, summed over trials in floating point.

    lambdas[t] = Σ bid·share·p and thetas[i] = Σ spent·(1 − p). overshoot[t] is the part of lambdas[t] that GPG's
    winner could not pay, so Σ lambdas − Σ overshoot + Σ thetas is the revenue.
    """

    lambdas: Floats
    overshoot: Floats
    thetas: Floats


class Chunk(NamedTuple):
    """Consecutive trials. Revenues count units of 1/scale: binary64 if the instance is narrow, else Python's own."""

    revenues: Money
    duals: Duals | None = None


@dataclass(frozen=True, eq=False)
class Experiment:
    """All that decides the outcome of trial number k, for every k. Algorithms with one seed share their draws."""

    instance: Instance
    algorithm: str = "gpg"
    rule: PriceRule = field(default_factory=resolve_rule)
    seed: int = 0
    order: Order = "given"
    whole_bids: bool = False
    duals: bool = False

    def __post_init__(self) -> None:
        if self.order not in get_args(Order):
            raise InputError(f"there is no order {self.order!r}; choose from {', '.join(get_args(Order))}")
        check_seed(self.seed)
        if self.duals and (self.algorithm not in ("gpg", "fgpg") or self.order != "given"):
            raise InputError("the candidate dual solution is defined for gpg and fgpg, in the given order")
        if self.method.payment == Payment.STOCHASTIC:
            _require_probabilities(self.instance)

    @cached_property
    def method(self) -> Algorithm:
        method = algorithm_named(self.algorithm)
        if self.whole_bids and method.payment != Payment.CAPPED:
            raise InputError(f"{self.algorithm} has its own payment rule; run it without --whole-bids")
        return replace(method, payment=Payment.WHOLE) if self.whole_bids else method

    @property
    def deterministic(self) -> bool:
        return self.order == "given" and not self.method.randomized

    @cached_property
    def in_rationals(self) -> bool:
        """Whether no compiled loop can hold the amounts, so that every trial takes the slow reference run."""
        if self.instance.narrow:
            return False
        plain = self.method.pricing <= Pricing.FLAT and self.method.payment != Payment.STOCHASTIC and not self.duals
        return not (plain and self._ledger)

    @cached_property
    def ceiling(self) -> int:
        """No trial earns more than this many units."""
        instance, arrivals = self.instance, len(self.instance.order)
        if self.method.payment == Payment.STOCHASTIC:
            demand = arrivals * int(instance.rewards.max())
        elif self.order == "iid":
            demand = arrivals * int(instance.bids.max(initial=0))
        else:
            demand = instance.demand
        return min(demand, int(instance.budgets[instance.largest_bids > 0].sum()))

    @cached_property
    def chunk_size(self) -> int:
        """Trials to a chunk. It must not depend on the machine, or sums of floats would."""
        instance = self.instance
        if self.in_rationals:
            return max(1, 2**14 // (instance.total_bids + len(instance.advertisers)))
        own_draws = self.order != "given" or self.method.payment == Payment.STOCHASTIC
        cells = len(instance.advertisers) + 4 * own_draws * len(instance.order)
        visits = len(instance.order) // 8 if self.suits_leaps else len(instance.order)
        steps = 16 * len(instance.advertisers) + visits + len(instance.bids) // 8
        passes = min(max(_CHUNK_STEPS // (steps * LANES), 1), 64)
        return max(1, min(passes * LANES, _CHUNK_CELLS // cells))

    def prices(self, trial: int) -> list[Fraction]:
        """The exact price factors of a trial."""
        row = self._draw_prices(range(trial, trial + 1))[0]
        return self._law.exact(row) if self.method.pricing == Pricing.RULE else list(map(Fraction, row.tolist()))

    def orders(self, trials: range) -> scalar.Indices:
        return arrival_orders(self.instance.order.view(np.uint32), self.order, self.seed, trials)

    def matches(self, trial: int) -> list[Match]:
        """A trial in exact arithmetic, match by match."""
        instance, trials = self.instance, range(trial, trial + 1)
        market = Market(instance.market.budgets, tuple(instance.kinds[k] for k in self.orders(trials)[0].tolist()))
        if self.method.payment != Payment.STOCHASTIC:
            return run_exactly(market, self.method, self.prices(trial))
        rewards = [instance.amount(reward) for reward in instance.rewards.tolist()]
        return run_exactly(market, self.method, self.prices(trial), rewards, self._coins(trials)[0].tolist())

    def run(self, trials: range) -> Chunk:
        """These trials, with the outcome that `matches` gives each."""
        if self.in_rationals:
            return self._run_exactly(trials)
        prices = self._draw_prices(trials)
        if not self.instance.narrow:
            return self._run_wide(trials, prices)
        gains = 1 - prices / self._law.scale if self.duals else None
        tally = scalar.Tally(*np.zeros((2, len(self.instance.order) if self.duals else 0)))
        spent = self._spend(trials, prices, tally)
        revenues = spent.sum(axis=1)
        undecided = np.flatnonzero(np.isnan(revenues)).tolist()
        if gains is None:
            for row in undecided:
                revenues[row] = self._run_exactly(trials[row : row + 1]).revenues[0]
            return Chunk(revenues)
        if undecided:
            exact = self._run_exactly(trials)
            return Chunk(exact.revenues.astype(np.float64), exact.duals)
        unit = 1 / self.instance.scale
        lambdas, overshoot = (sums * (unit / self._law.scale) for sums in tally)
        return Chunk(revenues, Duals(lambdas, overshoot, (spent * gains).sum(axis=0) * unit))

    def _run_wide(self, trials: range, prices: Floats) -> Chunk:
        revenues: list[Fraction | None] | list[int | None]
        if self.method.payment == Payment.FRACTIONAL:
            totals = self._spend(trials, prices, scalar.Tally(*np.zeros((2, 0)))).sum(axis=1).tolist()
            revenues = [None if isnan(total) else Fraction(total) * self.instance.scale for total in totals]
        else:
            assert self._ledger
            prices[:, self._budgets == 0] = 0
            revenues = wide.revenues(self._book, self._ledger, self.orders(trials), self.whole_bids, prices)
        settled = np.array(revenues, object)
        for row, revenue in enumerate(revenues):
            if revenue is None:
                settled[row] = self._run_exactly(trials[row : row + 1]).revenues[0]
        return Chunk(settled)

    def _run_exactly(self, trials: range) -> Chunk:
        instance, revenues = self.instance, []
        sizes = len(instance.order), len(instance.order), len(instance.advertisers)
        duals = Duals(*map(np.zeros, sizes)) if self.duals else None
        for trial in trials:
            matches = self.matches(trial)
            revenues.append(sum(match.paid for match in matches) * instance.scale)
            if duals:
                prices = self.prices(trial)
                for t, i, bid, share, paid in matches:
                    duals.lambdas[t] += float(bid * share * prices[i])
                    duals.overshoot[t] += float((bid * share - paid) * prices[i])
                    duals.thetas[i] += float(paid * (1 - prices[i]))
        return Chunk(np.array(revenues, object), duals)

    def _spend(self, trials: range, prices: Floats, tally: scalar.Tally) -> Floats:
        """What each advertiser spends in each trial; NaN in a trial that floats could not decide."""
        book, budgets, orders = self._book, self._budgets, self.orders(trials)
        pricing, payment = int(self.method.pricing), int(self.method.payment)
        left, no_ceilings = np.tile(budgets, (len(trials), 1)), np.full(len(budgets), np.inf)
        in_singles = prices.min() >= vector.SMALLEST_PRICE
        in_vectors = self.suits_vectors and in_singles and (self.order != "given" or len(trials) >= LANES // 8)
        prices[:, budgets == 0] = 0
        if payment == Payment.STOCHASTIC:
            rewards = self.instance.rewards.astype(np.float64)
            scalar.run_stochastic(book, orders, self._coins(trials), prices, left, no_ceilings, rewards)
        elif pricing > Pricing.FLAT:
            scalar.run_adaptive(book, orders, payment, pricing, prices, left, no_ceilings, budgets)
        elif self.suits_leaps and in_singles:
            state = leaping.state_for(len(self.instance.counts), len(budgets))
            leaping.run_leaping(book, self._groups, self._pages, payment, prices, left, no_ceilings, state)
        elif in_vectors and self.order == "given":
            lanes = vector.lanes_for(len(budgets), self.whole_bids)
            vector.run_lanes(book, self._single_weights, orders[0], payment, prices, left, no_ceilings, lanes)
        elif in_vectors:
            purses = scanning.purses_for(len(budgets), self.whole_bids)
            scanning.run_scanning(book, self._groups, orders, payment, prices, left, no_ceilings, purses)
        else:
            memory = scalar.memory_for(self.instance.counts, len(budgets))
            scalar.run_oblivious(book, orders, payment, prices, left, no_ceilings, memory, tally)
        return np.subtract(budgets, left, out=left)

    @cached_property
    def can_leap(self) -> bool:
        """Leaps add up a page of bids past a budget's end. The sums must be exact, and must not blur fGPG's shares."""
        instance = self.instance
        if self.order != "given" or self.whole_bids or self.duals or not instance.narrow or self._book.slack:
            return False
        overdraft = min(leaping.PAGE * int(instance.bids.max(initial=0)), instance.demand)
        blurs = self.method.payment == Payment.FRACTIONAL and overdraft > _MOST_OVERDRAFT * self.ceiling
        return overdraft < NARROW and not blurs

    @cached_property
    def suits_leaps(self) -> bool:
        sizes = len(self.instance.order), len(self.instance.counts), len(self.instance.advertisers)
        return self.method.randomized and leaping.is_worthwhile(*sizes) and self.can_leap

    @cached_property
    def suits_vectors(self) -> bool:
        """Whether scanning every arrival in vectors beats scanning anew only when a kind has lost its winner."""
        instance = self.instance
        scans = min(len(instance.order), len(instance.counts) + len(instance.advertisers))
        # Greedy's equal prices would make every pair of equal bids a close call.
        fits = self.chunk_size >= LANES // 2 if self.order == "given" else self.method.randomized
        return fits and instance.narrow and not self.duals and 10 * scans > len(instance.order)

    def _draw_prices(self, trials: range) -> Floats:
        pricing, count = self.method.pricing, len(self.instance.advertisers)
        if self.method.randomized:
            seeds = uniforms(self.seed, Stream.SEEDS, trials, count)
            return self._law.scaled(seeds) if pricing == Pricing.RULE else 1 - seeds
        if pricing == Pricing.MONEY_LEFT and self.instance.narrow:
            return np.tile(self._budgets, (len(trials), 1))
        return np.full((len(trials), count), -expm1(-1) if pricing == Pricing.SHARE_LEFT else 1.0)

    def _coins(self, trials: range) -> Floats:
        return uniforms(self.seed, Stream.COINS, trials, len(self.instance.order))

    @cached_property
    def _law(self) -> Prices:
        return Prices(self.rule)

    @cached_property
    def _ledger(self) -> wide.Ledger | None:
        return wide.ledger_for(self.instance)

    def _in_floats(self, units: Money) -> Floats:
        return units.astype(np.float64) if self.instance.narrow else wide.rounded_amounts(self.instance, units)

    @cached_property
    def _budgets(self) -> Floats:
        budgets = self._in_floats(self.instance.budgets)
        if self.method.payment != Payment.FRACTIONAL:
            return budgets
        # A budget that can never bind would only cost the fractions their precision.
        return np.minimum(budgets, self._in_floats(self.instance.largest_bids) * (len(self.instance.order) + 1))

    @cached_property
    def _book(self) -> scalar.Book:
        instance, bids = self.instance, self._in_floats(self.instance.bids)
        rounded = self.method.pricing == Pricing.RULE and self._law.rounded
        return scalar.Book(
            instance.starts.astype(np.uint32),
            instance.bidders.view(np.uint32),
            bids,
            bids if self.method.weighs_bids else np.ones_like(bids),
            _ROUNDING_SLACK if rounded or (self.method.weighs_bids and not instance.narrow) else 0.0,
        )

    @cached_property
    def _pages(self) -> leaping.Pages:
        return leaping.pages_of(self.instance.order.view(np.uint32), len(self.instance.counts))

    @cached_property
    def _groups(self) -> Groups:
        return groups_of(self._book, len(self._budgets), self.whole_bids)

    @cached_property
    def _single_weights(self) -> vector.Singles:
        return self._book.weights.astype(np.float32)


def _require_probabilities(instance: Instance) -> None:
    checks = (
        (instance.largest_bids > instance.rewards, "bids more than 1", "bids are probabilities of success"),
        (instance.budgets % instance.rewards != 0, "has a fractional budget", "a budget is a number of successes"),
    )
    for faults, fault, meaning in checks:
        if faults.any():
            name = instance.advertisers[int(faults.argmax())]
            raise InputError(f"advertiser {name[:60]!r} {fault}, but with stochastic rewards {meaning}")
