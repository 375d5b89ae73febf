"""The cone of prices that lead to one run, and its exact mass when prices are independent. See docs/certify.md.

Ties go to the first advertiser. That is as if advertiser i's price were lower by an infinitesimal that grows with i,
so a place on the price axis is a pair (price, −i), and two advertisers' offers are never equal.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate, pairwise
from math import prod
from typing import NamedTuple

from verify.kernel.adwords.law import Piecewise
from verify.kernel.adwords.market import Market, Match
from verify.kernel.adwords.polynomial import Polynomial

Cone = dict[tuple[int, int], Fraction]  # {(i, j): r} says that pᵢ > r·pⱼ
Place = tuple[Fraction, int]
Spline = list[tuple[Place, Polynomial]]  # each polynomial holds up to its place; past the last, the function is zero
Factors = tuple[tuple[Fraction, "Tail"], ...]  # the product, over its pairs (r, tail), of the functions p ↦ tail(r·p)
Tail = tuple[int, Factors]  # the function x ↦ ∫ factors(p) over those prices p of one advertiser that exceed x


def cone_of(market: Market, matches: Sequence[Match]) -> Cone:
    """The prices that repeat a run: at each match, the winner outbids everyone else who has budget left."""
    cone: Cone = {}
    left = list(market.budgets)
    for match in matches:
        for rival, bid in market.arrivals[match.arrival]:
            if rival != match.advertiser and left[rival]:
                _require(cone, match.advertiser, rival, bid / match.bid)
        left[match.advertiser] -= match.paid
    return cone


def _require(cone: Cone, i: int, j: int, ratio: Fraction) -> None:
    cone[i, j] = max(ratio, cone.get((i, j), ratio))


@dataclass(frozen=True)
class Measure:
    """Each price has these atoms and this density, whose polynomials hold up to the price beside them."""

    density: list[tuple[Fraction, Polynomial]] = field(default_factory=list)
    atoms: dict[Fraction, Fraction] = field(default_factory=dict)
    tails: dict[Tail, Spline] = field(default_factory=dict)  # cones that meet share most of their integrals

    def mass(self, cone: Cone, factors: Mapping[int, Factors]) -> Fraction:
        """The integral over the cone of the product of each advertiser's factors.

        The last price p lies between its highest floor L and its lowest ceiling U, which gives tail(L) − tail(U).
        Each wall p = r·pⱼ is L or U just where it meets the other constraints: a cone in one price fewer.
        """
        if any(i == j and ratio >= 1 for (i, j), ratio in cone.items()):
            return Fraction(0)
        if not factors:
            return Fraction(1)
        last = max(factors)
        tail, others = (last, factors[last]), {i: part for i, part in factors.items() if i != last}
        walls = [(j, ratio, 1) for (i, j), ratio in cone.items() if i == last != j]
        total = Fraction(0)
        if not walls:  # no floor but zero
            rest = {pair: ratio for pair, ratio in cone.items() if last not in pair}
            total = self._spline(tail)[0][1](Fraction(0)) * self.mass(rest, others)
        for other, slope, sign in walls + [(i, 1 / ratio, -1) for (i, j), ratio in cone.items() if j == last != i]:
            face: Cone = {}
            for (i, j), ratio in cone.items():
                if last not in (i, j):
                    _require(face, i, j, ratio)
                elif i != j and (i, j) != ((last, other) if sign > 0 else (other, last)):
                    _require(face, *((other, j, ratio / slope) if i == last else (i, other, ratio * slope)))
            total += sign * self.mass(face, {**others, other: (*others[other], (slope, tail))})
        return total

    def _spline(self, tail: Tail) -> Spline:
        """Integrate from the top price down, over the stretches on which the density and all factors are smooth."""
        if tail not in self.tails:
            own = -tail[0]
            splines = [[((cut, own), part) for cut, part in self.density]]
            for r, inner in tail[1]:
                splines.append([((cut / r, tag), part.stretched(r)) for (cut, tag), part in self._spline(inner)])
            top = min(spline[-1][0] for spline in splines)
            places = sorted({place for spline in splines for place, _ in spline if place <= top}, reverse=True)
            above, pieces = Fraction(0), []
            for high, low in pairwise([*places, (Fraction(0), own)]):
                density, *parts = (s[bisect_left(s, high, key=lambda piece: piece[0])][1] for s in splines)
                if high[1] == own and high[0] in self.atoms:
                    above += self.atoms[high[0]] * prod(part(high[0]) for part in parts)
                integral = prod(parts, start=density).antiderivative()
                pieces.append((high, Polynomial.constant(above + integral(high[0])) - integral))
                above = pieces[-1][1](low[0])
            self.tails[tail] = pieces[::-1]
        return self.tails[tail]


class Minorant(NamedTuple):
    """A density that is positive from 0 to the last cut, and never above the exponential rule's, 1/(β(1 − p)).

    Between two cuts it is (1 − s²)/(β(1 − p)), where s is that stretch's Chebyshev polynomial of the given order,
    scaled so that s(1) = 1. So |s| < 1 there, and 1 − p divides 1 − s².
    """

    beta: Fraction
    cuts: tuple[Fraction, ...]
    order: int


def measure_of(law: Piecewise | Minorant) -> Measure:
    measure = Measure()
    if isinstance(law, Piecewise):
        for probability, low, high in reversed(law.pieces):
            measure.density.append((low, Polynomial([0])))
            if low == high:
                measure.atoms[low] = measure.atoms.get(low, 0) + probability
            else:
                measure.density.append((high, Polynomial.constant(probability / (high - low))))
        return measure
    for low, high in pairwise([Fraction(0), *law.cuts]):
        x = Polynomial([0, 2]).stretched(1 / (high - low)) - Polynomial.constant((high + low) / (high - low))
        before, s = Polynomial([1]), x
        for _ in range(law.order - 1):
            before, s = s, Polynomial([2]) * x * s - before
        s = Polynomial(s.numerators, sum(s.numerators))
        top = (Polynomial([1]) - s * s) * Polynomial.constant(1 / law.beta)
        # Dividing by 1 − p turns coefficients into their partial sums. The last is top(1) = 0.
        measure.density.append((high, Polynomial([*accumulate(top.numerators[:-1])], top.denominator)))
    return measure
