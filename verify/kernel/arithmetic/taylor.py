"""Taylor models (Makino and Berz, 2003): a polynomial on [-1, 1]^n, and a bound on its distance from a function.

Coefficients and errors are integers in units of 2^-bits, and each division adds its unit of rounding to the error. A
monomial is one integer: its degree in the lowest byte, and each variable's exponent in a byte of its own. So the
product of two monomials is their sum.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from math import comb
from operator import mul

from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import MAX_MAGNITUDE_BITS, Interval
from verify.kernel.errors import Undefined

MAX_ORDER = 40
MAX_MONOMIALS = 2000
_DEGREE = 0xFF
_ODD = int.from_bytes(b"\x01" * 64, "little")


@dataclass(slots=True)
class Model:
    order: int
    bits: int
    terms: dict[int, int]
    error: int = 0

    def like(self, terms: dict[int, int], error: int) -> "Model":
        return Model(self.order, self.bits, terms, error)

    def _span(self, values: Interval) -> tuple[int, int]:
        (a, b), (c, d) = (end.as_integer_ratio() for end in values.ends())
        low, high = (a << self.bits) // b, -((-c << self.bits) // d)
        return (low + high) // 2, high - (low + high) // 2

    def constant(self, values: Interval) -> "Model":
        middle, radius = self._span(values)
        return self.like({0: middle}, radius)

    def variable(self, index: int, values: Interval) -> "Model":
        """The affine map of the index-th coordinate onto a range that covers the values."""
        middle, radius = self._span(values)
        return self.like({0: middle, (1 << 8 * (index + 1)) + 1: radius}, 0)

    def norm(self) -> int:
        return sum(map(abs, self.terms.values())) + self.error

    def range(self) -> Interval:
        """A monomial lies in [0, 1] if all its exponents are even, and otherwise in [-1, 1]."""
        first = min((key for key in self.terms if key & _DEGREE == 1), default=0)
        if len(self.terms) > 2 and all(key == first * (key & _DEGREE) for key in self.terms):
            return self._bernstein_range()
        middle, terms = self.terms.get(0, 0), [(key & _ODD, c) for key, c in self.terms.items() if key]
        low = middle - self.error - sum(abs(c) for odd, c in terms if odd or c < 0)
        high = middle + self.error + sum(abs(c) for odd, c in terms if odd or c > 0)
        return Interval(Fraction(low, 1 << self.bits), Fraction(high, 1 << self.bits))

    def _bernstein_range(self) -> Interval:
        """In one variable x = v − u with u + v = 1, the value is a weighted mean of the Bernstein coefficients."""
        by_degree = {key & _DEGREE: c for key, c in self.terms.items()}
        n = max(by_degree)
        form = [by_degree[n]]  # Horner's rule; form[j] is the coefficient of v^j·u^(m − j) after m steps
        for m in range(1, n + 1):
            c = by_degree.get(n - m, 0)
            form = [a - b + c * comb(m, j) for j, (a, b) in enumerate(zip([0, *form], [*form, 0], strict=True))]
        means = [c // comb(n, j) for j, c in enumerate(form)]
        unit = 1 << self.bits
        return Interval(Fraction(min(means) - self.error, unit), Fraction(max(means) + 1 + self.error, unit))

    def __add__(self, other: "Model") -> "Model":
        terms = dict(self.terms)
        for key, c in other.terms.items():
            terms[key] = terms.get(key, 0) + c
        return self.like(terms, self.error + other.error)

    def scaled(self, factor: Fraction) -> "Model":
        top, bottom = factor.as_integer_ratio()
        rounding = len(self.terms) + 1 if bottom > 1 else 0
        return self.like(
            {k: c * top // bottom for k, c in self.terms.items()}, self.error * abs(top) // bottom + rounding
        )

    def __mul__(self, other: "Model") -> "Model":
        terms: dict[int, int] = {}
        error = self.norm() * other.error + (other.norm() - other.error) * self.error
        rising = sorted((key & _DEGREE, key, c) for key, c in other.terms.items())
        for key, a in self.terms.items():
            room, beyond = self.order - (key & _DEGREE), 0
            for degree, other_key, b in rising:
                if degree <= room:
                    terms[key + other_key] = terms.get(key + other_key, 0) + a * b
                else:
                    beyond += abs(b)
            error += abs(a) * beyond
        product = self.like({key: c >> self.bits for key, c in terms.items()}, (error >> self.bits) + len(terms) + 1)
        if len(terms) > MAX_MONOMIALS or product.norm().bit_length() > self.bits + MAX_MAGNITUDE_BITS:
            raise Undefined("a Taylor model overflows")
        return product

    def power(self, exponent: Fraction, arithmetic: Arithmetic) -> "Model":
        if exponent < 1 or exponent.denominator > 1:
            return self.compose(exponent, arithmetic)
        if exponent == 1:
            return self
        half = self.power(Fraction(exponent // 2), arithmetic)
        return half * half * self if exponent % 2 else half * half

    def negative_part(self) -> "Model":
        """min(0, f) lies between its chord over the range of f, and the parallel to that chord through 0."""
        low, high = self.range().ends()
        if low >= 0 or high <= 0:
            return self if high <= 0 else self.like({}, 0)
        slope = low / (low - high)
        return self.scaled(slope) + self.constant(Interval(-slope * high, Fraction(0)))

    def compose(self, function: str | Fraction, arithmetic: Arithmetic) -> "Model":
        """A named function or a power of this model, written as centre + radius·u with u in [-1, 1]."""
        constant = self.terms.get(0, 0)
        grain = 1 << max((self.norm() - abs(constant)).bit_length() - 12, 0)  # short numbers keep the series cheap
        offset = self.like(self.terms | {0: constant % grain}, self.error)
        centre = Fraction(constant - constant % grain, 1 << self.bits)
        radius = Fraction((offset.norm() // grain + 1) * grain, 1 << self.bits)
        coefficients, remainder = _series(function, centre, radius, self.order, arithmetic)
        unit, result = offset.scaled(1 / radius), self.like({}, 0)
        for value, weight in reversed(coefficients):
            result = result * unit + self.constant(value).scaled(weight)
        return result + self.constant(remainder.hull(-remainder))

    def mean(self, index: int) -> "Model":
        """The average over the index-th coordinate: x^k averages to 1/(k + 1) for even k, and to 0 for odd k."""
        terms: dict[int, int] = {}
        for key, c in self.terms.items():
            if (k := (key >> 8 * (index + 1)) & _DEGREE) % 2 == 0:
                rest = key - (k << 8 * (index + 1)) - k
                terms[rest] = terms.get(rest, 0) + c // (k + 1)
        return self.like(terms, self.error + len(self.terms))


def _series(
    function: str | Fraction, c: Fraction, r: Fraction, order: int, arithmetic: Arithmetic
) -> tuple[list[tuple[Interval, Fraction]], Interval]:
    """The coefficients of f(c + r·u) in powers of u, each as value × weight, and a bound on the rest for |u| ≤ 1."""
    x, one, n = Interval.point(c), Interval.point(1), order + 1
    if function in ("exp", "sin", "cos"):
        weights = list(accumulate((r / k for k in range(1, n + 1)), mul, initial=Fraction(1)))
        if function == "exp":
            value = arithmetic.exp(x)
            return [(value, w) for w in weights[:n]], _geometric(value.scaled(weights[n]), r / (n + 1))
        cycle = [sin := arithmetic.sin(x), cos := arithmetic.cos(x), -sin, -cos]
        return [(cycle[(k + (function == "cos")) % 4], weights[k]) for k in range(n)], one.scaled(weights[n])
    if function == "atan":
        # The k-th coefficient is −Im(z^k)/k, for z = −r·(c + i)/(1 + c²), and |z| = r/√(1 + c²).
        step, real, imaginary, coefficients = (
            -r / (1 + c * c),
            Fraction(1),
            Fraction(0),
            [(arithmetic.atan(x), Fraction(1))],
        )
        for k in range(1, n):
            real, imaginary = (real * c - imaginary) * step, (real + imaginary * c) * step
            coefficients.append((one, -imaginary / k))
        size = r * arithmetic.power(Interval.point(1 + c * c), Fraction(-1, 2)).ends()[1]
        return coefficients, _geometric(one.scaled(size**n / n), size)
    if r >= abs(c):
        raise Undefined("a logarithm or a power may reach zero")
    if isinstance(function, str):
        coefficients = [(arithmetic.log(x), Fraction(1)), *((one, -((-r / c) ** k) / k) for k in range(1, n))]
        return coefficients, _geometric(one.scaled((r / c) ** n / n), r / c)
    # The binomial series. From the n-th term on, |p − k|/(k + 1) is at most the larger of 1 and its first value.
    value, p = arithmetic.power(x, function), function
    weights = list(accumulate(((p - k) / (k + 1) * (r / c) for k in range(n)), mul, initial=Fraction(1)))
    ratio = max(abs(p - n) / (n + 1), Fraction(1)) * r / abs(c)
    return [(value, w) for w in weights[:n]], _geometric(value.scaled(weights[n]), ratio)


def _geometric(first: Interval, ratio: Fraction) -> Interval:
    """Bounds the size of a sum whose terms, from the first on, shrink at least by the ratio."""
    if ratio >= 1:
        raise Undefined("a series may diverge")
    return first.scaled(1 / (1 - ratio))
