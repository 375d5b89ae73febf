"""Sparse vectors of FLINT's rationals, whose entries may have thousands of digits."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from numbers import Rational
from typing import TypeVar, cast

from flint import fmpq, fmpz

Key = TypeVar("Key")
Vector = dict[int, fmpq]


class _LowestTerms:
    """`Fraction` copies a `Rational` as it is. Given two integers it seeks their gcd, which is slow for long ones."""

    def __init__(self, numerator: int, denominator: int) -> None:
        self.numerator, self.denominator = numerator, denominator


Rational.register(_LowestTerms)


def in_lowest_terms(numerator: fmpz, denominator: fmpz) -> Fraction:
    return Fraction(cast(Rational, _LowestTerms(int(numerator), int(denominator))))


def to_fraction(value: fmpq) -> Fraction:
    return in_lowest_terms(value.p, value.q)


def to_fmpq(value: Fraction) -> fmpq:
    return fmpq(*value.as_integer_ratio())


def common_denominator(values: Iterable[fmpq]) -> fmpz:
    scale = fmpz(1)
    for value in values:
        if scale % value.q:
            scale = scale.lcm(value.q)
    return scale


def dot_with(values: Mapping[Key, fmpq]) -> Callable[[Mapping[Key, fmpq]], fmpq]:
    """The product with a vector. Over one denominator, a sum needs one long gcd in all and not one for each term."""
    nonzero = {key: value for key, value in values.items() if value}
    scale = common_denominator(nonzero.values())
    numerators = {key: value.p * (scale // value.q) for key, value in nonzero.items()}
    zero = fmpq(0)

    def dot(terms: Mapping[Key, fmpq]) -> fmpq:
        return sum([value * numerators[key] for key, value in terms.items() if key in numerators], zero) / scale

    return dot
