"""A piecewise polynomial density that lies under the exponential rule's, so that masses under it are rational.

Theorem. The price factor p = 1 − exp(β(y − 1)) has the density 1/(β(1 − p)) on [0, 1 − exp(−β)]. On a stretch [a, b]
with b < 1, let s be the stretch's Chebyshev polynomial, divided by its value at 1. Then |s| < 1 on the stretch and
s(1) = 1. So (1 − s²)/(β(1 − p)) is a polynomial, and on the stretch it is positive and at most the density.

Side condition. The cuts between stretches rise from above 0 to at most 1 − exp(−β).
"""

from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from verify.kernel.adwords.polynomial import Polynomial
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.fields import Field

MAX_ORDER = 16


class Minorant(NamedTuple):
    beta: Fraction
    cuts: tuple[Fraction, ...]
    order: int

    def density(self) -> list[tuple[Fraction, Polynomial]]:
        """Each cut, with the polynomial that holds up to it."""
        return [(high, self._between(low, high)) for low, high in pairwise([Fraction(0), *self.cuts])]

    def _between(self, low: Fraction, high: Fraction) -> Polynomial:
        x = Polynomial([0, 2]).stretched(1 / (high - low)) - Polynomial.constant((high + low) / (high - low))
        before, chebyshev = Polynomial([1]), x
        for _ in range(self.order - 1):
            before, chebyshev = chebyshev, Polynomial([2]) * x * chebyshev - before
        s = Polynomial(chebyshev.numerators, sum(chebyshev.numerators))
        top = (Polynomial([1]) - s * s) * Polynomial.constant(1 / self.beta)
        # Dividing by 1 − p turns coefficients into their partial sums. The last is top(1) = 0.
        return Polynomial([*accumulate(top.numerators[:-1])], top.denominator).reduced()


def read_minorant(proof: Field, beta: Fraction, arithmetic: Arithmetic) -> Minorant:
    cuts = [cut.number() for cut in proof["cuts"].items()]
    top = 1 - arithmetic.exp(Interval.point(-beta)).ends()[1]
    rising = bool(cuts) and all(a < b for a, b in pairwise([Fraction(0), *cuts])) and cuts[-1] <= top
    proof["cuts"].require(rising, "must rise from above 0 to below the top price factor, 1 − exp(−β)")
    return Minorant(beta, tuple(cuts), proof["order"].integer(1, MAX_ORDER))
