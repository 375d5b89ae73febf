"""The exact mass of a cone, when the prices are independent and each has atoms and a piecewise polynomial density."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from math import prod

from verify.kernel.adwords.cones import Cone, Ratio, is_plainly_empty, walls, without
from verify.kernel.adwords.law import Piecewise
from verify.kernel.adwords.minorant import Minorant
from verify.kernel.adwords.polynomial import Polynomial

# A price and a rank, which is −i for advertiser i: of two equal offers, the first advertiser's is the higher.
Place = tuple[Fraction, int]
Spline = list[tuple[Place, Polynomial]]  # each polynomial holds up to its place; past the last, the function is zero
Factors = tuple[tuple[Ratio, "Tail"], ...]  # the product, over its pairs (r, tail), of the functions p ↦ tail(r·p)
Tail = tuple[int, Factors]  # the function x ↦ ∫ factors(p) over the prices p > x of an advertiser of this rank

_ZERO, _ONE = Fraction(0), Fraction(1)


@dataclass(frozen=True)
class Measure:
    """Each price has these atoms and this density, whose polynomials hold up to the price beside them."""

    density: list[tuple[Fraction, Polynomial]]
    atoms: dict[Fraction, Fraction]
    splines: dict[Tail, Spline] = field(default_factory=dict)  # cones that meet share most of their integrals

    def mass(self, cone: Cone, advertisers: int) -> Fraction:
        return self.integral(cone, [()] * advertisers)

    def integral(self, cone: Cone, factors: Sequence[Factors]) -> Fraction:
        """The integral over the cone of the product of each advertiser's factors.

        Theorem (Fubini). Given the others, the last price lies between its highest floor L and its lowest ceiling U,
        and integrates to tail(L) − tail(U). With no floor, L = 0; with no ceiling, tail(U) = 0. Each wall is L or U
        on its face, which is a cone in one price fewer.
        """
        if is_plainly_empty(cone):
            return _ZERO
        if not factors:
            return _ONE
        *others, own = factors
        last = len(others)
        # Only atoms can tie. Without them, all advertisers share one rank, and so their integrals.
        tail = -last if self.atoms else 0, tuple(sorted(own))
        terms, has_floor = [], False
        for is_floor, other, slope, face in walls(cone, last):
            has_floor |= is_floor
            on_face = [*others]
            on_face[other] += ((slope, tail),)
            if term := self.integral(face, on_face):
                terms.append(term if is_floor else -term)
        if not has_floor and (rest := self.integral(without(cone, last), others)):
            from_zero = self._spline(tail)[0][1](_ZERO)
            terms.append(from_zero * rest if others else from_zero)
        return sum(terms[1:], terms[0]) if terms else _ZERO

    def _spline(self, tail: Tail) -> Spline:
        if tail not in self.splines:
            self.splines[tail] = self._integrate(*tail)
        return self.splines[tail]

    def _integrate(self, rank: int, factors: Factors) -> Spline:
        """From the top price down, over the stretches on which the density and all factors are polynomials."""
        splines = [[((cut, rank), part) for cut, part in self.density]]
        for ratio, inner in factors:
            r = Fraction(*ratio)
            splines.append([((cut / r, its_rank), part.stretched(r)) for (cut, its_rank), part in self._spline(inner)])
        top = min(spline[-1][0] for spline in splines)
        places = sorted({place for spline in splines for place, _ in spline if place <= top}, reverse=True)
        above, pieces = _ZERO, []
        for high, low in pairwise([*places, (_ZERO, rank)]):
            density, *parts = (s[bisect_left(s, high, key=lambda piece: piece[0])][1] for s in splines)
            price, whose = high
            if whose == rank and price in self.atoms:
                above += self.atoms[price] * prod(part(price) for part in parts)
            antiderivative = prod(parts, start=density).antiderivative()
            piece = Polynomial.constant(above + antiderivative(price)) - antiderivative
            pieces.append((high, piece))
            above = piece(low[0])
        return pieces[::-1]


def measure_of(law: Piecewise | Minorant) -> Measure:
    if isinstance(law, Minorant):
        return Measure(law.density(), {})
    measure = Measure([], {})
    for probability, low, high in reversed(law.pieces):
        measure.density.append((low, Polynomial([0])))
        if low == high:
            measure.atoms[low] = measure.atoms.get(low, 0) + probability
        else:
            measure.density.append((high, Polynomial.constant(probability / (high - low))))
    return measure
