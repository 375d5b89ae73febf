"""A seeded local search for the case on which a statement has the least slack."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from operator import mul
from random import Random

from verify.kernel.adwords.law import PriceRule
from verify.kernel.adwords.market import Market
from verify.paper.families import Shape
from verify.paper.theorems.testing import laws
from verify.paper.theorems.testing.moments import ONE, ZERO, total, with_entry

Row = tuple[Fraction, ...]
_STARTS = 10
_SETTLED = Fraction(1, 10_000)  # a climb that gets this close to 0 is creeping up on an equality
_DIGITS = 10_000  # amounts are kept to multiples of 1/10,000, so that exact arithmetic stays quick


@dataclass(frozen=True)
class Draft:
    """A case in a form that keeps its shape under change: a bid is its entry in `rows` × the advertiser's scale."""

    budgets: Row
    scales: Row
    rows: tuple[Row, ...]
    prices: Row
    advertiser: int

    def market(self) -> Market:
        rows = (
            self.rows if all(scale is ONE for scale in self.scales) else (map(mul, r, self.scales) for r in self.rows)
        )
        return Market(self.budgets, tuple(tuple((i, bid) for i, bid in enumerate(row) if bid) for row in rows))


@dataclass(frozen=True)
class Search:
    """Climbs from random cases, taking each change that does not raise the score."""

    shape: Shape
    law: PriceRule
    advertisers: int
    arrivals: int
    random: Random

    def minimise(self, score: Callable[[Draft], Fraction | None], steps: int, patience: int) -> None:
        """Score so many drafts, or stop at a negative score. None is the worst score.

        A climb starts from the best of a few fresh drafts, and ends after `patience` changes that gain nothing.
        """
        current, lowest, fresh, idle = self._start(), None, _STARTS, 0
        for _ in range(steps):
            if idle > patience or (lowest is not None and lowest < _SETTLED):
                lowest, fresh, idle = None, _STARTS, 0
            draft = self._start() if fresh > 0 or lowest is None else self._neighbour(current)
            value, fresh, idle = score(draft), fresh - 1, idle + 1
            if value is not None and value < 0:
                return
            if value is not None and (lowest is None or value <= lowest):
                current, lowest, idle = draft, value, idle if value == lowest else 0

    def _start(self) -> Draft:
        if self.shape is Shape.GENERAL and self.random.random() < 0.25:
            return self._staircase()
        advertisers = range(self.random.randint(2, self.advertisers))
        return Draft(
            budgets=tuple(self._budget() for _ in advertisers),
            scales=tuple(self._amount() if self.shape is Shape.DECOMPOSABLE else ONE for _ in advertisers),
            rows=tuple(self._row(len(advertisers)) for _ in range(self.random.randint(2, self.arrivals))),
            prices=tuple(laws.draw(self.law, self.random) for _ in advertisers),
            advertiser=self.random.choice(advertisers),
        )

    def _staircase(self) -> Draft:
        """As in Example 4.2: each rival can pay for one arrival, and the last advertiser's bids fall in step."""
        count, fall = min(self.advertisers, self.arrivals) - 1, Fraction(self.random.randint(4, 9), 10)
        prices = tuple(laws.draw(self.law, self.random) for _ in range(count + 1))
        own, threshold = [fall**step for step in range(count)], laws.draw(self.law, self.random)
        rivals = tuple(_short(bid * threshold / price) for bid, price in zip(own, prices, strict=False))
        rows = tuple((*rivals, bid) for bid in own)
        return Draft((*rivals, total(own)), (ONE,) * (count + 1), rows, prices, count)

    def _budget(self) -> Fraction:
        return Fraction(self.random.randint(1, 3)) if self.shape is Shape.BINARY else self._amount()

    def _amount(self) -> Fraction:
        if self.shape is Shape.BINARY:
            return ONE
        return Fraction(self.random.randint(1, 6) * self.random.choice((1, 8, 8, 8, 64)), 16)

    def _row(self, width: int) -> Row:
        weight = self._amount()
        entries = (self._amount() if self.shape is Shape.GENERAL else weight for _ in range(width))
        row = tuple(entry if self.random.random() < 0.6 else ZERO for entry in entries)
        return row if any(row) else self._row(width)

    def _factor(self) -> Fraction:
        steps = 2 ** self.random.randrange(6)
        return Fraction(*self.random.choice(((steps, steps + 1), (steps + 1, steps))))

    def _neighbour(self, draft: Draft) -> Draft:
        changes = [self._change_budget, self._change_edge, self._change_arrivals]
        if self.shape is not Shape.BINARY:
            changes += [self._change_price, self._change_bid, self._change_bid, self._make_tie]
        for change in self.random.choices(changes, k=self.random.choice((1, 1, 2, 3))):
            draft = change(draft, self.random.randrange(len(draft.rows)), self.random.randrange(len(draft.budgets)))
        return draft

    def _change_price(self, draft: Draft, arrival: int, i: int) -> Draft:
        return replace(draft, prices=with_entry(draft.prices, i, laws.draw(self.law, self.random)))

    def _change_budget(self, draft: Draft, arrival: int, i: int) -> Draft:
        """Nudge a budget, or make some of the advertiser's bids use it up exactly."""
        exact = total(row[i] * draft.scales[i] for row in draft.rows if self.random.random() < 0.5)
        nudged = self._budget() if self.shape is Shape.BINARY else _short(draft.budgets[i] * self._factor())
        return replace(draft, budgets=with_entry(draft.budgets, i, self.random.choice((exact or nudged, nudged))))

    def _change_edge(self, draft: Draft, arrival: int, i: int) -> Draft:
        row = draft.rows[arrival]
        changed = with_entry(row, i, ZERO if row[i] else max(row))
        return _with_rows(draft, arrival, changed) if any(changed) else draft

    def _change_arrivals(self, draft: Draft, arrival: int, i: int) -> Draft:
        """Drop an arrival, add one, or do both: a move or a replacement."""
        rows, count = list(draft.rows), len(draft.rows)
        row = rows.pop(arrival) if count == self.arrivals or self.random.random() < 0.5 else rows[arrival]
        if not rows or len(rows) == count or self.random.random() < 0.5:
            rows.insert(self.random.randint(0, len(rows)), self.random.choice((row, self._row(len(row)))))
        return replace(draft, rows=tuple(rows))

    def _change_bid(self, draft: Draft, arrival: int, i: int) -> Draft:
        row, factor = draft.rows[arrival], self._factor()
        if self.shape is Shape.GENERAL and row[i]:
            return _with_rows(draft, arrival, with_entry(row, i, _short(row[i] * factor)))
        return _with_rows(draft, arrival, tuple(entry and _short(entry * factor) for entry in row))

    def _make_tie(self, draft: Draft, arrival: int, i: int) -> Draft:
        """Put an advertiser's bid price level with a rival's, where runs change and proofs tend to slip."""
        row, rival = draft.rows[arrival], self.random.randrange(len(draft.budgets))
        ratio = draft.prices[rival] / draft.prices[i]
        if self.shape is Shape.DECOMPOSABLE:
            return replace(draft, scales=with_entry(draft.scales, i, draft.scales[rival] * ratio))
        return _with_rows(draft, arrival, with_entry(row, i, row[rival] * ratio or row[i]))


def _short(amount: Fraction) -> Fraction:
    return Fraction(max(round(amount * _DIGITS), 1), _DIGITS)


def _with_rows(draft: Draft, arrival: int, row: Row) -> Draft:
    return replace(draft, rows=(*draft.rows[:arrival], row, *draft.rows[arrival + 1 :]))
