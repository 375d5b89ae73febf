"""Hard bid profiles for Section 4.4's family: a search in floats, and certificates of kind "fluid"."""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple, Self

import numpy as np

from verify.adwords.generators import profile_family
from verify.adwords.instance import Instance
from verify.adwords.rules import Floats, rule_json
from verify.kernel.adwords.fluid import price_cells, ratio_bound
from verify.kernel.adwords.law import Exponential, PriceRule
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import write_number
from verify.kernel.certificate import Certificate, envelope

# Steps as (length, bid): the big advertiser's bid falls from step to step, and the lengths sum to 1.
Profile = list[tuple[Fraction, Fraction]]

_UNIT = 10**7
_HAT_SIZES = 6
_MAX_ATOMS = 100
_MAX_WORK = 5 * 10**8  # pairs of a step and a price that the search may visit, so that a rugged law cannot stall it
_TIE = 1 + 1e-9  # the search expects to lose every tie


@dataclass(frozen=True)
class FloatLaw:
    """A price law as cells from the lowest price up, scaled so that the top price is 1: a run sees only ratios."""

    masses: Floats
    ends: Floats  # the least and the greatest price of each cell
    top: Fraction

    @classmethod
    def of(cls, rule: PriceRule, count: int) -> Self:
        cells = sorted(price_cells(rule, count, Arithmetic()), key=lambda cell: cell[1:])
        top = cells[-1][2]
        table = np.array([(mass, low / top, high / top) for mass, low, high in cells], np.float64)
        return cls(table[:, 0], table[:, 1:], top)

    @property
    def prices(self) -> Floats:
        middles: Floats = self.ends.mean(axis=1)
        return middles

    def graph(self) -> tuple[Floats, Floats]:
        """Rising prices, and the probability of a price above each."""
        above = 1 - np.append(0, np.cumsum(self.masses))
        return np.maximum.accumulate(self.ends.ravel()), np.repeat(above, 2)[1:-1]


class _Point(NamedTuple):
    """Bids and their ratio. By step and price: what the rivals leave of that time, and the lead L before it."""

    ratio: float
    bids: Floats
    unserved: Floats
    leads: Floats


class _Landscape:
    """The limiting ratio as a function of the bids on fixed steps."""

    def __init__(self, law: FloatLaw, times: list[Fraction]) -> None:
        self.masses, self.prices, self.graph = law.masses, law.prices * _TIE, law.graph()
        self.times = np.array(times, np.float64)
        self.lengths = np.diff(self.times, prepend=0)

    def at(self, bids: Floats, near: _Point | None = None) -> _Point:
        """The ratio at these bids. Only the steps at which they differ from `near` are worked out again."""
        first, stop = 0, len(bids)
        if near is None:
            unserved, leads = np.empty((stop, len(self.prices))), np.zeros((stop + 1, len(self.prices)))
        elif len(changed := np.flatnonzero(bids != near.bids)):
            first, stop, unserved, leads = changed[0], changed[-1] + 1, near.unserved.copy(), near.leads.copy()
        else:
            return near
        ahead = np.interp(bids[first:stop, None] * self.prices, *self.graph)
        unserved[first:stop] = self.times[first:stop, None] - ahead
        leads[first + 1 :] = unserved[first:]
        np.maximum.accumulate(leads[first:], out=leads[first:])
        won = leads @ self.masses
        return _Point(float((1 + bids @ (won[1:] - won[:-1])) / (1 + bids @ self.lengths)), bids, unserved, leads)

    def starts(self) -> list[Floats]:
        """Bids that follow the small advertisers' prices, so that the big one wins only if it is above some level."""
        prices, above = self.graph
        rivals = np.interp(self.times - self.lengths / 2, above[::-1], prices[::-1])
        levels = np.unique(np.interp(np.linspace(0, 0.95, 40), above[::-1], prices[::-1]))
        return [_falling(rivals / (level * _TIE**2)) for level in levels if level > 1e-6]

    def descend(self, bids: Floats, finest: float) -> Floats:
        """Pattern search: raise or lower the bids under hats of several widths, by a stride that halves."""
        steps = np.arange(len(bids))
        widths = [2**k for k in range(len(bids).bit_length())][::-1][:_HAT_SIZES]
        hats = [np.maximum(0, 1 - abs(steps - at) / wide) for wide in widths for at in range(0, len(bids) + 1, wide)]
        best, stride, tries = self.at(bids), 0.08, iter(range(1, _MAX_WORK // (len(bids) * len(self.prices))))
        while stride >= finest:
            before = best.ratio
            for move in (sign * stride * hat for hat in hats for sign in (1, -1)):
                while next(tries, 0) and (trial := self.at(_falling(best.bids + move), best)).ratio < best.ratio - 1e-9:
                    best = trial
            if before - best.ratio < stride * 1e-3:
                stride /= 2
        return best.bids


def _falling(bids: Floats) -> Floats:
    return np.minimum.accumulate(np.maximum(np.floor(bids * _UNIT + 1e-6), 0) / _UNIT)


def _step_ends(rule: PriceRule, steps: int) -> list[Fraction]:
    """Equal steps, cut again where the likeliest atoms begin and end."""
    pieces = () if isinstance(rule, Exponential) else rule.pieces
    spans = pairwise(accumulate((piece.probability for piece in pieces), initial=Fraction(0)))
    atoms = sorted((a - b, a, b) for (a, b), piece in zip(spans, pieces, strict=True) if piece.low == piece.high)
    ends = {round(end, 12) for _, *span in atoms[:_MAX_ATOMS] for end in span}
    return sorted((ends | {Fraction(k + 1, steps) for k in range(steps)}) - {Fraction(0)})


def hardest_profile(rule: PriceRule, steps: int, *, cells: int = 200, finest: float = 3e-4) -> Profile:
    """A step profile at which the limiting ratio is locally least, or the best that a bounded search finds."""
    times = _step_ends(rule, steps)
    landscape = _Landscape(FloatLaw.of(rule, cells), times)
    bids = landscape.descend(min(landscape.starts(), key=lambda start: landscape.at(start).ratio), finest)
    lengths = (b - a for a, b in pairwise([Fraction(0), *times]))
    runs = groupby(zip(lengths, bids.tolist(), strict=True), key=lambda step: step[1])
    return [(sum((length for length, _ in run), Fraction(0)), Fraction(round(bid * _UNIT), _UNIT)) for bid, run in runs]


def profile_certificate(rule: PriceRule, profile: Profile, cells: int) -> Certificate:
    """Enclose a profile's limiting ratio, to a width of at most about 2/cells; far closer for a finite law."""
    table = price_cells(rule, cells, Arithmetic())
    slack = Fraction(1, 10**12)  # room for the other library, whose roundings differ
    ratio = Interval(ratio_bound(table, profile, -1) - slack, ratio_bound(table, profile, 1) + slack)
    steps = [[write_number(length), write_number(bid)] for length, bid in profile]
    statement = {"rule": rule_json(rule), "profile": steps, "ratio": list(ratio.decimals(8))}
    return envelope("fluid", statement, {"cells": cells})


def profile_instance(profile: Profile, n: int, m: int = 1) -> Instance:
    """The member of the family with n small advertisers, whose budgets last m bids each."""
    ends = list(accumulate(length for length, _ in profile))
    return profile_family([profile[bisect_left(ends, Fraction(t, n))][1] for t in range(1, n + 1)], m)
