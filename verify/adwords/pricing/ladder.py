"""The ladder: price factor a^(2^k) with probability a^(2^k), where a + a² + a⁴ + ... = 1. See docs/beyond.md."""

from bisect import bisect_right
from fractions import Fraction
from functools import cache

from verify.kernel.adwords.law import Piece, Piecewise

RUNGS = 5  # a sixth would have probability 1e-8, and add as much to the guarantee
_UNIT = 10**9


def _rungs(top: int) -> list[int]:
    """Each rung is the square of the one above it, in units of 1e-9 and rounded down."""
    rungs = [top]
    while len(rungs) < RUNGS:
        rungs.append(rungs[-1] ** 2 // _UNIT)
    return rungs


@cache
def ladder() -> Piecewise:
    """The ladder cut off at five rational rungs. The top rung takes the probability that rounding leaves over.

    >>> [float(piece.high) for piece in ladder().pieces[:3]]
    [0.566123797, 0.320496153, 0.102717784]
    """
    prices = _rungs(bisect_right(range(_UNIT), _UNIT, key=lambda top: sum(_rungs(top))) - 1)
    weights = [_UNIT - sum(prices[1:]), *prices[1:]]
    return Piecewise(
        tuple(
            Piece(Fraction(weight, _UNIT), Fraction(price, _UNIT), Fraction(price, _UNIT))
            for weight, price in zip(weights, prices, strict=True)
        )
    )
