"""Confidence intervals for the mean of bounded revenue that hold at every sample size. docs/simulate.md has the proof.

The test is by betting (Waudby-Smith and Ramdas, 2024), with the wealth bounded through Σx and Σx² alone, so that
memory does not grow with the number of trials.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import log, log1p, sqrt

import numpy as np

from verify.adwords.amounts import Money

STAKES = (0.99, 0.9, 0.7, *(2.0**-k for k in range(1, 14)))
# Far above the error of a logarithm in binary64, even after the cancellation in ψ.
_MARGIN = 1 + Fraction(1, 10**9)


@dataclass(frozen=True)
class Moments:
    """The count, sum and sum of squares of a sample."""

    count: int = 0
    total: int = 0
    squares: int = 0

    def including(self, values: Money) -> "Moments":
        """Add up to 2^20 values, none negative. Cut into three 21-bit limbs, an int64 squares without overflow."""
        shifts = (0,) if values.dtype == object else (0, 21, 42)
        limbs = np.array([values] if values.dtype == object else [values >> shift & (2**21 - 1) for shift in shifts])
        weights = np.array([1 << shift for shift in shifts], object)
        total, squares = weights @ limbs.sum(axis=1), weights @ (limbs @ limbs.T) @ weights
        return Moments(self.count + len(values), self.total + total, self.squares + squares)

    @property
    def mean(self) -> Fraction:
        return Fraction(self.total, self.count)

    @property
    def variance(self) -> Fraction:
        return Fraction(self.squares, self.count) - self.mean**2


def confidence_interval(sample: Moments, ceiling: int, confidence: Fraction) -> tuple[Fraction, Fraction]:
    """Bounds on the mean of independent draws from [0, ceiling], which both hold with at least this probability."""
    odds = 2 * len(STAKES) / (1 - confidence)
    evidence = Fraction(log(odds.numerator) - log(odds.denominator)) * _MARGIN / sample.count
    return (
        _lower_bound(sample.mean, sample.variance, evidence),
        ceiling - _lower_bound(ceiling - sample.mean, sample.variance, evidence),
    )


def _lower_bound(mean: Fraction, variance: Fraction, evidence: Fraction) -> Fraction:
    """The highest m against which some stake λ has won: λ·E[x] − ψ(λ)·E[x²] ≥ evidence, where x = X/m − 1."""
    best = Fraction(0)
    if not mean:
        return best
    spread = variance / mean**2
    for stake in STAKES:
        psi = Fraction(-log1p(-stake) - stake) * _MARGIN
        # With mean/m = 1 + d, that is a quadratic in d. Floats find its lower root, and rationals confirm it.
        a, b, c = (float(term) for term in (psi * (1 + spread), stake - 2 * psi * spread, psi * spread + evidence))
        if b > 0 and b * b > 4 * a * c:
            d = Fraction(2 * c / (b + sqrt(b * b - 4 * a * c))) * _MARGIN
            if Fraction(stake) * d - psi * (d * d + spread * (1 + d) ** 2) >= evidence:
                best = max(best, mean / (1 + d))
    return best
