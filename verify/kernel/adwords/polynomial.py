"""Polynomials with exact rational coefficients, kept as integers over one denominator because that is much faster."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from math import gcd, lcm


@dataclass(frozen=True, slots=True)
class Polynomial:
    """The sum of numerators[k]·x^k, over the denominator."""

    numerators: list[int]
    denominator: int = 1

    @staticmethod
    def constant(value: Fraction) -> "Polynomial":
        return Polynomial([value.numerator], value.denominator)

    def reduced(self) -> "Polynomial":
        common = gcd(self.denominator, *self.numerators)
        return Polynomial([a // common for a in self.numerators], self.denominator // common)

    def __sub__(self, other: "Polynomial") -> "Polynomial":
        common = lcm(self.denominator, other.denominator)
        left, right = common // self.denominator, common // other.denominator
        pairs = zip_longest(self.numerators, other.numerators, fillvalue=0)
        return Polynomial([a * left - b * right for a, b in pairs], common)

    def __mul__(self, other: "Polynomial") -> "Polynomial":
        product = [0] * (len(self.numerators) + len(other.numerators) - 1)
        for j, a in enumerate(self.numerators):
            for k, b in enumerate(other.numerators, j):
                product[k] += a * b
        return Polynomial(product, self.denominator * other.denominator)

    def __call__(self, x: Fraction) -> Fraction:
        (top, bottom), total, power = x.as_integer_ratio(), 0, 1
        for a in reversed(self.numerators):  # Horner's rule
            power *= bottom
            total = total * top + a * power
        return Fraction(total, self.denominator * power)

    def stretched(self, ratio: Fraction) -> "Polynomial":
        """The polynomial x ↦ self(ratio·x)."""
        (top, bottom), degree = ratio.as_integer_ratio(), len(self.numerators) - 1
        numerators = [a * (top**k * bottom ** (degree - k)) for k, a in enumerate(self.numerators)]
        return Polynomial(numerators, self.denominator * bottom**degree)

    def antiderivative(self) -> "Polynomial":
        common = lcm(*range(1, len(self.numerators) + 1))
        return Polynomial(
            [0, *(a * (common // k) for k, a in enumerate(self.numerators, 1))], self.denominator * common
        )
