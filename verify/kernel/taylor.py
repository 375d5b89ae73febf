"""Taylor models (Makino and Berz, 2003): a polynomial on [-1, 1]^n, and a bound on its distance from a function.

Coefficients and errors are integers in units of 2^-bits, and each division adds its unit of rounding to the error. A
monomial is one integer: its degree in the lowest byte, and each variable's exponent in a byte of its own. So the
product of two monomials is their sum.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import comb, factorial, prod

from verify.kernel.elementary import Arithmetic
from verify.kernel.errors import Undefined
from verify.kernel.interval import MAX_MAGNITUDE_BITS, Interval

MAX_ORDER = 40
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
        if product.norm().bit_length() > self.bits + MAX_MAGNITUDE_BITS:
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
        """A named function or a power of this: Taylor's theorem at the constant term, with Lagrange's remainder."""
        offset = self.like({key: c for key, c in self.terms.items() if key}, self.error)
        centre = Interval.point(Fraction(self.terms.get(0, 0), 1 << self.bits))
        radius, order = Fraction(offset.norm() or 1, 1 << self.bits), self.order if offset.terms else 0
        # Powers of offset/radius lie in [-1, 1], so that no coefficient is lost to the fixed point.
        unit = offset.scaled(1 / radius)
        remainder = _coefficient(function, self.range(), order + 1, arithmetic).scaled(radius ** (order + 1))
        result = self.like({}, 0)
        for k in range(order, -1, -1):
            result = result * unit + self.constant(_coefficient(function, centre, k, arithmetic).scaled(radius**k))
        return result + self.constant(remainder.hull(-remainder))

    def mean(self, index: int) -> "Model":
        """The average over the index-th coordinate: x^k averages to 1/(k + 1) for even k, and to 0 for odd k."""
        terms: dict[int, int] = {}
        for key, c in self.terms.items():
            if (k := (key >> 8 * (index + 1)) & _DEGREE) % 2 == 0:
                rest = key - (k << 8 * (index + 1)) - k
                terms[rest] = terms.get(rest, 0) + c // (k + 1)
        return self.like(terms, self.error + len(self.terms))


def _coefficient(function: str | Fraction, x: Interval, k: int, arithmetic: Arithmetic) -> Interval:
    """The k-th derivative over x, divided by k!."""
    if isinstance(function, Fraction):
        return arithmetic.power(x, function - k).scaled(
            prod(((function - j) / (j + 1) for j in range(k)), start=Fraction(1))
        )
    if function == "exp":
        return arithmetic.exp(x).scaled(Fraction(1, factorial(k)))
    if function in ("sin", "cos"):
        phase = (k + (function == "cos")) % 4
        return (arithmetic.cos if phase % 2 else arithmetic.sin)(x).scaled(
            Fraction(1 if phase < 2 else -1, factorial(k))
        )
    if function == "log":
        value = arithmetic.log(x)
        return x.power(-k, arithmetic.bits).scaled(Fraction((-1) ** (k - 1), k)) if k else value
    if not k:
        return arithmetic.atan(x)
    # For atan it is sin(k·(atan x + π/2)) / (k·(1 + x²)^(k/2)).
    angle = (arithmetic.atan(x) + arithmetic.pi().scaled(Fraction(1, 2))).scaled(Fraction(k))
    size = arithmetic.power(x.power(2, arithmetic.bits) + Interval.point(1), Fraction(-k, 2))
    return (arithmetic.sin(angle) * size).scaled(Fraction(1, k))
