"""An Adwords instance in arrays: exact money as integers over one scale, and identical arrivals stored once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from verify.adwords.amounts import Amounts, Money, Number, common_scale, dot, exact, lowest_terms, packed
from verify.adwords.rows import group_rows, row_maxima, row_starts
from verify.kernel.adwords.market import Bids, Market
from verify.kernel.arithmetic.numbers import write_number
from verify.kernel.errors import InputError

VERSION = 1


@dataclass(frozen=True, eq=False)
class Instance:
    """Advertisers with budgets, and the arrivals that they bid on. Make one with `Instance.of` or `from_arrays`.

    Arrival t is of kind k = order[t]. Its positive bids are bids[starts[k]:starts[k + 1]], by the advertisers in the
    same slice of `bidders`, which rises. Amounts count units of 1/scale, with per-unit rewards already multiplied in.

    >>> instance = Instance.of({"a": 2, "b": "1/2"}, [{"a": 1, "b": 0.1}, {"a": 2}, {"a": 1, "b": 0.1}])
    >>> instance.scale, instance.bids.tolist(), instance.order.tolist()
    (10, [10, 1, 20], [0, 1, 0])
    """

    advertisers: tuple[str, ...] = field(repr=False)
    scale: int
    budgets: Money
    rewards: Money
    starts: NDArray[np.int64]
    bidders: NDArray[np.int32]
    bids: Money
    order: NDArray[np.int32]
    external: tuple[int, ...] = field(default=(), repr=False)
    notices: tuple[str, ...] = ()

    @staticmethod
    def of(
        budgets: Mapping[str, Number] | Sequence[Number],
        arrivals: Iterable[Mapping[str, Number] | Sequence[Number]],
        *,
        rewards: Mapping[str, Number] | Sequence[Number] | None = None,
        external: Iterable[int] = (),
    ) -> "Instance":
        """Build from amounts by advertiser's name, or in lists, whose advertisers are then named 1, 2, ...

        `external` lists the positions, from 0, of the arrivals that are external traffic.
        """
        limits = _by_name(budgets, None, "budgets")
        index = {name: position for position, name in enumerate(limits)}
        bidders: list[int] = []
        sizes, bids = [], Amounts()
        for position, arrival in enumerate(arrivals):
            entries = _by_name(arrival, index, f"arrivals[{position}]")
            sizes.append(len(entries))
            bidders += (index[name] for name in entries)
            for bid in entries.values():
                bids.append(bid.as_integer_ratio())
        per_unit = {} if rewards is None else _by_name(rewards, index, "rewards")
        return assemble(
            limits, np.repeat(np.arange(len(sizes)), sizes), bidders, bids.scaled(), len(sizes), rewards=per_unit
        ).with_external(external)

    @staticmethod
    def from_market(market: Market, advertisers: Sequence[str] | None = None) -> "Instance":
        names = numbered(len(market.budgets)) if advertisers is None else advertisers
        arrivals = ({names[advertiser]: bid for advertiser, bid in bids} for bids in market.arrivals)
        return Instance.of(dict(zip(names, market.budgets, strict=True)), arrivals)

    @cached_property
    def kinds(self) -> tuple[Bids, ...]:
        """The bids on each kind of arrival, as the kernel reads them."""
        entries = list(zip(self.bidders.tolist(), map(self.amount, self.bids.tolist()), strict=True))
        return tuple(tuple(entries[start:stop]) for start, stop in pairwise(self.starts.tolist()))

    @cached_property
    def market(self) -> Market:
        """The same instance as the kernel reads it. Identical arrivals share one tuple."""
        return Market(tuple(map(self.amount, self.budgets.tolist())), tuple(self.kinds[k] for k in self.order.tolist()))

    def to_json(self) -> dict[str, Any]:
        """The JSON form, with every number exact and in a string."""
        names, rewards = self.advertisers, [self.amount(reward) for reward in self.rewards.tolist()]

        def unrewarded(amounts: Iterable[tuple[int, Fraction]]) -> dict[str, str]:
            return {names[i]: write_number(amount / rewards[i]) for i, amount in amounts}

        document: dict[str, Any] = {"version": VERSION, "budgets": unrewarded(enumerate(self.market.budgets))}
        if set(rewards) != {1}:
            document["rewards"] = dict(zip(names, map(write_number, rewards), strict=True))
        document["arrivals"] = [unrewarded(bids) for bids in self.market.arrivals]
        return document | ({"external": list(self.external)} if self.external else {})

    def amount(self, units: int) -> Fraction:
        return Fraction(int(units), self.scale)

    def with_external(self, positions: Iterable[int]) -> "Instance":
        """Mark arrivals as external traffic: each comes straight to one advertiser."""
        external = tuple(sorted(set(positions)))
        degrees = np.diff(self.starts)
        for position in external:
            if not 0 <= position < len(self.order):
                raise InputError(f"external: there is no arrival {position}; count from 0 to {len(self.order) - 1}")
            if degrees[self.order[position]] != 1:
                raise InputError(f"external: arrival {position} must have a bid from exactly one advertiser")
        return replace(self, external=external)

    @property
    def narrow(self) -> bool:
        """Whether every amount, and the sum of the budgets, is an integer that binary64 holds exactly."""
        return self.bids.dtype != object

    @cached_property
    def counts(self) -> NDArray[np.int64]:
        """How many arrivals there are of each kind."""
        return np.bincount(self.order, minlength=len(self.starts) - 1)

    @property
    def total_bids(self) -> int:
        return int(self.counts @ np.diff(self.starts))

    @cached_property
    def largest_bids(self) -> Money:
        """Each advertiser's largest bid."""
        largest = np.zeros_like(self.budgets)
        np.maximum.at(largest, self.bidders, self.bids)
        return largest

    @cached_property
    def demand(self) -> int:
        """The sum over arrivals of the highest bid."""
        return dot(self.counts, row_maxima(self.starts, self.bids))

    @property
    def bid_to_budget(self) -> Fraction:
        """The paper's γ: the largest ratio of a bid to its advertiser's budget, among budgets that are not zero."""
        pairs = zip(self.largest_bids.tolist(), self.budgets.tolist(), strict=True)
        return max((Fraction(bid, budget) for bid, budget in pairs if budget), default=Fraction(0))

    @property
    def external_fraction(self) -> Fraction:
        """The paper's δ: the share of all capacity that external arrivals could fill."""
        demand = [0] * len(self.advertisers)
        for slot in self.starts[self.order[list(self.external)]]:
            demand[self.bidders[slot]] += int(self.bids[slot])
        budgets, rewards = self.budgets.tolist(), self.rewards.tolist()
        capacity = sum(map(Fraction, budgets, rewards), Fraction(0))
        return sum(map(Fraction, map(min, demand, budgets), rewards)) / (capacity or Fraction(1))

    def rounded(self, decimals: int) -> "Instance":
        """Round all amounts to so many decimal places, halves upward."""
        if not 0 <= decimals <= 18:
            raise InputError("amounts can be rounded to between 0 and 18 decimal places")
        if np.any(self.rewards != self.scale):
            raise InputError("an instance with per-unit rewards cannot be rounded; round its amounts in the input")
        scale = 10**decimals

        def nearest(amounts: Money) -> Money:
            return np.asarray((2 * scale * amounts.astype(object) + self.scale) // (2 * self.scale))

        names, kinds = self.advertisers, len(self.starts) - 1
        instance = assemble(
            {name: Fraction(units, scale) for name, units in zip(names, nearest(self.budgets), strict=True)},
            np.repeat(np.arange(kinds), np.diff(self.starts)),
            self.bidders,
            lowest_terms(nearest(self.bids), scale),
            kinds,
            self.order,
        )
        return replace(instance, notices=self.notices).with_external(self.external)


def numbered(count: int) -> list[str]:
    return [str(position + 1) for position in range(count)]


def _by_name(
    amounts: Mapping[str, Number] | Sequence[Number], known: Mapping[str, int] | None, place: str
) -> dict[str, Fraction]:
    if not isinstance(amounts, Mapping):
        if known is not None and len(amounts) != len(known):
            raise InputError(f"{place}: expected {len(known)} amounts, one for each advertiser, found {len(amounts)}")
        amounts = dict(zip(known or numbered(len(amounts)), amounts, strict=True))
    for name in amounts:
        if known is not None and str(name) not in known:
            raise InputError(f"{place}: advertiser {name!r} has no budget; give it one")
    return {str(name): exact(amount, f"{place}[{name!r}]") for name, amount in amounts.items()}


def assemble(
    budgets: Mapping[str, Fraction],
    rows: ArrayLike,
    bidders: ArrayLike,
    bids: tuple[Money, int],
    row_count: int,
    order: ArrayLike | None = None,
    *,
    rewards: Mapping[str, Fraction] | None = None,
) -> Instance:
    """Build from (row, bidder, bid) triples in any order, with no (row, bidder) twice. `bids` is (units, scale).

    The rows arrive as `order` lists them, or once each. Zero bids and rows that never arrive are dropped.
    """
    if not budgets:
        raise InputError("there is no advertiser; give at least one a budget")
    per_unit = [(rewards or {}).get(name, Fraction(1)) for name in budgets]
    if not all(per_unit):
        raise InputError("rewards: a per-unit reward must be positive; leave out an advertiser who earns nothing")
    rows, bidders = np.asarray(rows, np.int32), np.asarray(bidders, np.int32)
    arriving = np.arange(row_count, dtype=np.int32) if order is None else np.asarray(order, np.int32)
    units, bid_scale = bids

    keep = (units != 0) & (np.bincount(arriving, minlength=row_count) > 0)[rows]
    if not keep.all():
        rows, bidders, units = rows[keep], bidders[keep], units[keep]
    keys = rows.astype(np.int64) * len(budgets) + bidders
    if np.any(keys[1:] < keys[:-1]):
        sorting = np.argsort(keys, kind="stable")
        bidders, units = bidders[sorting], units[sorting]
        del sorting
    del keys
    starts, bidders, units, arriving = group_rows(row_starts(rows, row_count), bidders, units, arriving)

    amounts = [budget * reward for budget, reward in zip(budgets.values(), per_unit, strict=True)]
    factors = [reward / bid_scale for reward in per_unit]
    scale = common_scale({amount.denominator for amount in (*amounts, *factors)})
    budget_units, reward_units, multipliers = (
        [amount.numerator * (scale // amount.denominator) for amount in column]
        for column in (amounts, per_unit, factors)
    )
    largest = max(sum(budget_units), max(reward_units), max(multipliers) * int(units.max(initial=0)))
    units = packed(units, largest) * packed(multipliers, largest)[bidders]
    return Instance(
        tuple(budgets),
        scale,
        packed(budget_units, largest),
        packed(reward_units, largest),
        starts,
        bidders,
        units,
        arriving,
    )
