"""The nested family: a root against graded children, each of whom is then the big advertiser of a graded family.

Here are the search for its levels, certificates of kind "nested", and finite members. See docs/beyond.md.
"""

from fractions import Fraction
from itertools import product
from math import isqrt

import numpy as np

from verify.adwords.amounts import packed
from verify.adwords.instance import Instance, assemble, numbered
from verify.adwords.pricing.graded import graded_rounds
from verify.adwords.pricing.profiles import FloatLaw
from verify.adwords.rules import Floats, rule_json
from verify.kernel.adwords.law import PriceRule
from verify.kernel.adwords.nested import Levels, enclose_ratio, has_tie
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import write_number
from verify.kernel.certificate import Certificate, envelope

_CELLS = 1000
_STARTS = 3
_CLEAR = 1e-5  # how far, relatively, a cut-off starts from a price
_UNIT = 10**6
# Room for the other library, whose roundings differ.
_SLACK = Interval(Fraction(-1, 10**12), Fraction(1, 10**12))


class _Landscape:
    """The limiting ratio in floats, as a function of (q₀, q₁, s) in units of the top price."""

    def __init__(self, law: FloatLaw) -> None:
        self.masses, self.prices = law.masses, np.maximum(law.prices, 1e-100)
        self.ends, _ = law.graph()
        moments = (np.append(np.cumsum((self.masses * self.prices**power)[::-1])[::-1], 0) for power in (0, 1, -1))
        self.mass, self.mean, self.inverse = (np.repeat(moment, 2)[1:-1] for moment in moments)

    def __call__(self, levels: Floats) -> float:
        root, child, cutoff = levels
        if (served := np.interp(cutoff, self.ends, self.mean)) <= 0:
            return 1.0
        k = np.maximum(1, self.prices / root)
        lost = self.masses @ (np.interp(k * cutoff, self.ends, self.mean) / k)
        starts = np.append(child, np.maximum(k * cutoff, child))
        own = np.interp(starts, self.ends, self.mass) - child * np.interp(starts, self.ends, self.inverse)
        earned = self.masses @ (np.interp(k * cutoff, self.ends, self.mass) + own[0] - own[1:])
        children = root / served
        leaves = children * child / self.mean[0]
        return float((1 - lost / served + children * earned + leaves) / (1 + children + leaves))

    def starts(self) -> list[Floats]:
        """Levels at the law's quantiles. A tiny q₁ and s give the graded family."""
        ranks = np.searchsorted(np.cumsum(self.masses), np.linspace(0.01, 0.99, 16))
        prices = np.unique(np.append(self.prices[ranks], self.prices[-1]))
        tiny = prices[0] * _CLEAR
        cutoffs = [tiny, *prices * (1 - _CLEAR), *prices * (1 + _CLEAR)]
        return [np.array(levels) for levels in product(prices, [tiny, *prices], cutoffs) if max(levels) == levels[0]]

    def descend(self, levels: Floats) -> Floats:
        """Pattern search, by factors that shrink."""
        moves, least = np.array(list(product((-1, 0, 1), repeat=3))), self(levels)
        for stride in 0.5 ** np.arange(1, 12):
            while self(trial := min(levels * np.exp(stride * moves), key=self)) < least - 1e-9:
                levels, least = trial, self(trial)
        return levels

    def centred(self, levels: Floats) -> Floats:
        """Between atoms the cut-off does not move the limit. Close to one, only huge members are near that limit."""
        root, child, cutoff = levels
        ties = (self.prices[:, None] / np.maximum(1, self.prices / root)).ravel()
        above = ties[ties >= cutoff].min(initial=1)
        moved = np.array([root, child, np.sqrt(above * ties[ties < cutoff].max(initial=above / 100))])
        return moved if self(moved) <= self(levels) + 1e-9 else levels


def hardest_levels(rule: PriceRule) -> Levels:
    """Levels at which the limiting ratio is locally least."""
    law = FloatLaw.of(rule, _CELLS)
    landscape = _Landscape(law)

    def merit(levels: Floats) -> tuple[float, float]:
        """Among equals, the members with the smallest leaves near the limit soonest."""
        return round(landscape(levels), 6), levels[1]

    best = landscape.centred(min(map(landscape.descend, sorted(landscape.starts(), key=merit)[:_STARTS]), key=merit))
    levels = Levels(*(Fraction(f"{level * float(law.top):.8e}") for level in best))
    while has_tie(rule, levels):
        levels = levels._replace(cutoff=Fraction(f"{float(levels.cutoff) * (1 - 1e-10):.11e}"))
    return levels


def nested_certificate(rule: PriceRule, levels: Levels, cells: int) -> Certificate:
    """Enclose the limiting ratio, to a width of under 1/cells; far closer for a finite law."""
    ratio = enclose_ratio(rule, levels, cells, Arithmetic("arb")) + _SLACK
    statement = {"rule": rule_json(rule), "levels": list(map(write_number, levels)), "ratio": list(ratio.decimals(8))}
    return envelope("nested", statement, {"cells": cells})


def nested_instance(rule: PriceRule, levels: Levels, n: int, m: int = 1) -> Instance:
    """The member with n children, who have about √n leaves each. The budgets of both last m bids.

    The advertisers are the children, then the root, then the leaves child by child.
    """
    law, per_child = FloatLaw.of(rule, _CELLS), max(2, isqrt(n) - 1)
    root_level, child_level, cutoff = (float(level / law.top) for level in levels)
    sizes, offers = graded_rounds(law, n, cutoff)
    leaf_sizes, leaf_offers = graded_rounds(law, per_child)
    own_total = leaf_offers.sum() / child_level

    # A child's budget is `children` times `whole`, and the amounts of its family are multiples of the same number.
    children, own, leaves = _units(sizes), _units(leaf_offers / leaf_offers.sum()), _units(leaf_sizes / own_total)
    whole, root = sum(own), _units(offers / root_level)
    budgets = [amount * whole for amount in (*children, sum(root))] + [c * leaf for c in children for leaf in leaves]

    arrivals = [
        [*((j, budgets[j]) for j in np.flatnonzero(offer >= cutoff * sizes).tolist()), (n, bid * whole)]
        for offer, bid in zip(offers, root, strict=True)
    ]
    for j, size in enumerate(children):
        first = n + 1 + j * per_child
        rivals = [(leaf, budgets[leaf]) for leaf in range(first, first + per_child)]
        arrivals += [[(j, size * bid), *rivals] for bid in own]
    arrivals += [[(leaf, budgets[leaf])] for leaf in range(n + 1, len(budgets))]

    bidders, bids = zip(*(bid for arrival in arrivals for bid in arrival), strict=True)
    rows = np.arange(len(arrivals))
    return assemble(
        {name: Fraction(budget, _UNIT**2) for name, budget in zip(numbered(len(budgets)), budgets, strict=True)},
        np.repeat(rows, list(map(len, arrivals))),
        bidders,
        (packed(bids, max(bids)), m * _UNIT**2),
        len(arrivals),
        np.repeat(rows, m),
    )


def _units(amounts: Floats) -> list[int]:
    return [max(1, round(amount * _UNIT)) for amount in amounts.tolist()]
