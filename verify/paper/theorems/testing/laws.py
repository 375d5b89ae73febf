"""Price factors to try under a law, and finite laws that make expectations exact sums."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from random import Random

from verify.adwords.pricing.ladder import ladder
from verify.kernel.adwords.law import Exponential, Piece, Piecewise, PriceRule
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import write_number

ARITHMETIC = Arithmetic(bits=160)
# A statement about single runs that holds for all price factors in (0, 1] holds for every β.
ANY_PRICES = Piecewise((Piece(Fraction(1), Fraction(0), Fraction(1)),))
BETA_1 = Exponential(Fraction(1))
_GRID = 120
_PRECISION = 1 << 96

Atoms = list[tuple[Fraction, Fraction]]  # (probability, price factor)


def describe(law: PriceRule) -> str:
    if isinstance(law, Exponential):
        return f"β = {write_number(law.beta)}"
    if law == ladder():
        return "the ladder"
    ranges = (str(high) if low == high else f"{low} to {high}" for _, low, high in law.pieces)
    return f"{{{', '.join(ranges)}}}"


@lru_cache(maxsize=64)
def price_at(law: Exponential, seed: Fraction | int | str) -> Fraction:
    """1 − g(y), rounded down."""
    return _rounded_down(1 - ARITHMETIC.exp(Interval.point(law.beta * (Fraction(seed) - 1))).ends()[1])


def _rounded_down(value: Fraction) -> Fraction:
    return Fraction(int(value * _PRECISION), _PRECISION)


@lru_cache(maxsize=64)
def _ranges(law: PriceRule) -> list[tuple[Fraction, Fraction]]:
    if isinstance(law, Piecewise):
        return [(piece.low, piece.high) for piece in law.pieces]
    top = price_at(law, 0)
    return [(Fraction(0), Fraction(int(top * 1000), 1000) or top)]


def levels(law: PriceRule) -> list[Fraction]:
    """Up to three price factors for exhaustive tests: the highest atoms, or the quartiles of a range."""
    prices = (high - (high - low) * k / 4 for low, high in _ranges(law) for k in (1, 2, 3))
    return list(dict.fromkeys(prices))[:3]


def draw(law: PriceRule, random: Random) -> Fraction:
    """A positive price factor that the law can give. Rare pieces are drawn as often as common ones."""
    return random.choice(random.choice(_grids(law)))


@lru_cache(maxsize=64)
def _grids(law: PriceRule) -> list[list[Fraction]]:
    return [[high - (high - low) * step / _GRID for step in range(_GRID)] for low, high in _ranges(law)]


def atoms(law: PriceRule, cuts: Iterable[Fraction]) -> Atoms:
    """The law with each range between cuts gathered at its mean.

    This keeps the expectation of any function that is linear between the cuts: exactly for a piecewise law, and up to
    a rounding of the probabilities to 96 bits for the exponential one.
    """
    points = sorted(set(cuts))

    def cells(low: Fraction, high: Fraction) -> Iterable[tuple[Fraction, Fraction]]:
        return pairwise([low, *(point for point in points if low < point < high), high])

    if isinstance(law, Piecewise):
        return [
            (probability * (b - a) / (high - low) if low < high else probability, (a + b) / 2)
            for probability, low, high in law.pieces
            for a, b in cells(low, high)
        ]
    ranges = [_exponential_atom(law.beta, a, b) for a, b in cells(Fraction(0), price_at(law, 0))]
    return [(1 - sum((probability for probability, _ in ranges[1:]), Fraction(0)), ranges[0][1]), *ranges[1:]]


@lru_cache(maxsize=1 << 12)
def _exponential_atom(beta: Fraction, low: Fraction, high: Fraction) -> tuple[Fraction, Fraction]:
    # The price factor has density 1/(β(1 − p)), so the mean of 1 − p on the cell is its length over this logarithm.
    logarithm = ARITHMETIC.log(Interval.point((1 - low) / (1 - high))).ends()[1]
    return _rounded_down(logarithm / beta), _rounded_down(1 - (high - low) / logarithm)
