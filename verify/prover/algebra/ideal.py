"""Remainders of polynomials on division by equalities, with a record of the multiples that were taken away."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from flint import fmpq_mpoly

_MAX_DIVISORS = 12
_MAX_TERMS = 200
_MAX_PASSES = 6


class _Member(NamedTuple):
    """A polynomial that is Σ cofactor·equality."""

    polynomial: fmpq_mpoly
    cofactors: list[fmpq_mpoly]


def _leading_term(polynomial: fmpq_mpoly) -> fmpq_mpoly:
    return polynomial.context().term(polynomial.coefficient(0), polynomial.monomial(0))


class Ideal:
    """A few rounds of Buchberger's algorithm. If they fall short of a Gröbner basis, some zeros are not seen."""

    def __init__(self, equalities: Sequence[fmpq_mpoly]) -> None:
        self._count = len(equalities)
        self._divisors: list[_Member] = []
        for index, equality in enumerate(equalities):
            unit = [equality.context().constant(int(other == index)) for other in range(self._count)]
            self._include(_Member(equality, unit))
        for _ in range(2):
            for first, second in combinations(list(self._divisors), 2):
                self._include_overlap(first, second)

    def _include(self, member: _Member) -> None:
        rest, taken = self.divide(member.polynomial)
        if 0 < len(rest) <= _MAX_TERMS and len(self._divisors) < self._count + _MAX_DIVISORS:
            self._divisors.append(_Member(rest, [a - b for a, b in zip(member.cofactors, taken, strict=True)]))

    def _include_overlap(self, first: _Member, second: _Member) -> None:
        left, right = _leading_term(first.polynomial), _leading_term(second.polynomial)
        if not (common := left.gcd(right)).is_constant():
            left, right = left / common, right / common
            cofactors = [a * right - b * left for a, b in zip(first.cofactors, second.cofactors, strict=True)]
            self._include(_Member(first.polynomial * right - second.polynomial * left, cofactors))

    def remainder(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """A linear map."""
        for _ in range(_MAX_PASSES):
            before = polynomial
            for divisor in self._divisors:
                polynomial %= divisor.polynomial
            if polynomial == before:
                break
        return polynomial

    def divide(self, polynomial: fmpq_mpoly) -> tuple[fmpq_mpoly, list[fmpq_mpoly]]:
        """The remainder, and the multiple of each equality that makes up the rest."""
        taken = [polynomial * 0] * self._count
        for divisor in self._divisors * _MAX_PASSES:
            quotient, polynomial = divmod(polynomial, divisor.polynomial)
            taken = [old + quotient * cofactor for old, cofactor in zip(taken, divisor.cofactors, strict=True)]
        return polynomial, taken
