"""From polynomials in the atoms of a ring back to expressions."""

from fractions import Fraction

from flint import fmpq, fmpq_mpoly

from verify.kernel.language.algebra import Expr, add, multiply
from verify.kernel.language.polynomials import Ring

Monomial = tuple[int, ...]


def rational(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def expression(ring: Ring, polynomial: fmpq_mpoly) -> Expr:
    def term(monomial: Monomial) -> Expr:
        powers = zip(ring.atoms, monomial, strict=False)
        return multiply((base, Fraction(int(count), q)) for (base, q), count in powers if count)

    return add((term(monomial), rational(weight)) for monomial, weight in polynomial.terms())
