"""Taylor models (Makino and Berz, 2003): a polynomial on [-1, 1]^n, and a bound on its distance from a function.

Coefficients and errors are integers in units of 2^-bits, and each division adds its unit of rounding to the error. A
monomial is one integer: its degree in the lowest byte, and each variable's exponent in a byte of its own. So the
product of two monomials is their sum.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, reduce
from itertools import accumulate
from math import comb
from operator import floordiv, mul, sub

from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval, between
from verify.kernel.arithmetic.ratios import MAX_MAGNITUDE_BITS, ONE, Ratio
from verify.kernel.arithmetic.series import Function, fixed, series
from verify.kernel.errors import Undefined

MAX_ORDER = 40
MAX_MONOMIALS = 2000
_DEGREE = 0xFF
_MAX_COORDINATES = 63
_ODD = int.from_bytes(b"\x01" * (1 + _MAX_COORDINATES), "little")
_Cut = tuple[list[tuple[int, int]], int]


@dataclass(slots=True)
class Model:
    """Never changed."""

    order: int
    bits: int
    terms: dict[int, int]
    error: int = 0
    _cuts: list[_Cut] | None = field(default=None, compare=False, repr=False)

    def like(self, terms: dict[int, int], error: int) -> "Model":
        return Model(self.order, self.bits, terms, error)

    def constant(self, values: Interval) -> "Model":
        middle, radius = fixed(values, self.bits)
        return self.like({0: middle}, radius)

    def variable(self, index: int, values: Interval) -> "Model":
        """The affine map of the index-th coordinate onto a range that covers the values."""
        if index >= _MAX_COORDINATES:
            raise Undefined("a Taylor model has too many variables")
        middle, radius = fixed(values, self.bits)
        return self.like({0: middle, (1 << 8 * (index + 1)) + 1: radius}, 0)

    def norm(self) -> int:
        """At least the size of the function, since no monomial is larger than 1."""
        return sum(map(abs, self.terms.values())) + self.error

    def range(self) -> Interval:
        low, high = self._span()
        return between((low, 1 << self.bits), (high, 1 << self.bits))

    def _span(self) -> tuple[int, int]:
        """A monomial lies in [0, 1] if all its exponents are even, and otherwise in [-1, 1]."""
        if len(self.terms) > 2:
            first = min([key for key in self.terms if key & _DEGREE == 1], default=0)
            if all(key == first * (key & _DEGREE) for key in self.terms):
                return self._bernstein_span(first)
        low = high = self.terms.get(0, 0)
        for key, c in self.terms.items():
            if key & _ODD:
                low, high = low - abs(c), high + abs(c)
            elif key:
                low, high = (low + c, high) if c < 0 else (low, high + c)
        return low - self.error, high + self.error

    def _bernstein_span(self, variable: int) -> tuple[int, int]:
        """In one variable, each value is a weighted mean of the Bernstein coefficients."""
        n = max(self.terms) & _DEGREE
        coefficients = [self.terms.get(variable * k, 0) for k in range(n + 1)]
        rows, binomials = _bernstein_basis(n)
        means = list(map(floordiv, [sum(map(mul, row, coefficients)) for row in rows], binomials))
        return min(means) - self.error, max(means) + 1 + self.error

    def __add__(self, other: "Model") -> "Model":
        return combination([(self, ONE), (other, ONE)])

    def __sub__(self, other: "Model") -> "Model":
        return combination([(self, ONE), (other, (-1, 1))])

    def scaled(self, factor: Fraction) -> "Model":
        return combination([(self, factor.as_integer_ratio())])

    def __mul__(self, other: "Model") -> "Model":
        return self._times(other, 0) if len(other.terms) <= len(self.terms) else other._times(self, 0)

    def _times(self, other: "Model", shift: int) -> "Model":
        """self·other + shift. With f = P ± d and g = Q ± e, f·g is within |f|·e + |Q|·d of P·Q.

        The terms of P·Q that are past the order go into the error too.
        """
        cuts, order, bits = other._cuts or other._cut_at_each_degree(), self.order, self.bits
        terms = {0: shift << bits} if shift else {}
        size = beyond = 0
        for key, a in self.terms.items():
            kept, left_out = cuts[order - (key & _DEGREE)]
            for other_key, b in kept:
                product = key + other_key
                terms[product] = terms[product] + a * b if product in terms else a * b
            size += abs(a)
            beyond += abs(a) * left_out
        other_size = cuts[-1][1]
        error = (size + self.error) * other.error + other_size * self.error + beyond
        if len(terms) > MAX_MONOMIALS or (size * other_size + error).bit_length() > 2 * bits + MAX_MAGNITUDE_BITS:
            raise Undefined("a Taylor model overflows")
        return Model(order, bits, {key: c >> bits for key, c in terms.items()}, (error >> bits) + len(terms) + 1)

    def _cut_at_each_degree(self) -> list[_Cut]:
        """For each degree, the terms up to it and the total size of the others. The last entry is for degree −1."""
        layers: list[list[tuple[int, int]]] = [[] for _ in range(self.order + 1)]
        sizes = [0] * (self.order + 1)
        for key, c in self.terms.items():
            layers[key & _DEGREE].append((key, c))
            sizes[key & _DEGREE] += abs(c)
        left_out = list(accumulate(sizes, sub, initial=sum(sizes)))
        self._cuts = [*zip(accumulate(layers), left_out[1:], strict=True), ([], left_out[0])]
        return self._cuts

    def power(self, exponent: Ratio, arithmetic: Arithmetic) -> "Model":
        top, bottom = exponent
        if top < 1 or bottom > 1:
            return self.compose(exponent, arithmetic)
        if top == 1:
            return self
        half = self.power((top // 2, 1), arithmetic)
        return half * half * self if top % 2 else half * half

    def negative_part(self) -> "Model":
        """min(0, f) lies between its chord over the range of f, and the parallel to that chord through 0."""
        low, high = self._span()
        if low >= 0 or high <= 0:
            return self if high <= 0 else self.like({}, 0)
        half_gap = -(low * high // (2 * (high - low)))  # rounded up
        return combination([(self, (-low, high - low)), (self.like({0: -half_gap}, half_gap), ONE)])

    def centred(self) -> tuple[Ratio, Ratio, "Model"]:
        """Write the model as centre + radius·u, with u in [-1, 1]. Short numbers keep a series cheap."""
        constant, unit = self.terms.get(0, 0), 1 << self.bits
        spread = self.norm() - abs(constant)
        grain = 1 << max(spread.bit_length() - 12, 0)
        offset = constant % grain
        radius = ((spread + offset) // grain + 1) * grain
        u = combination([(self.like(self.terms | {0: offset}, self.error), (unit, radius))])
        return (constant - offset, unit), (radius, unit), u

    def compose(self, function: Function, arithmetic: Arithmetic) -> "Model":
        """A function of this model."""
        centre, radius, u = self.centred()
        return u.polynomial(*series(function, centre, radius, self.order, self.bits, arithmetic))

    def polynomial(self, coefficients: tuple[int, ...], error: int) -> "Model":
        """Σ coefficients[k]·self^k ± error, by Horner's rule."""
        result = self.like({0: coefficients[-1]}, 0)
        for coefficient in coefficients[-2::-1]:
            result = result._times(self, coefficient)
        return self.like(result.terms, result.error + error)

    def layers(self, index: int) -> list["Model"]:
        """The coefficient of each power of the index-th coordinate. The first takes the error."""
        place = 8 * (index + 1)
        layers: list[dict[int, int]] = [{} for _ in range(self.order + 1)]
        for key, c in self.terms.items():
            k = (key >> place) & _DEGREE
            layers[k][key - (k << place) - k] = c
        return [self.like(terms, 0 if k else self.error) for k, terms in enumerate(layers)]

    def at(self, index: int, value: "Model") -> "Model":
        """Where the index-th coordinate is a function of the others, which must stay in [-1, 1]."""
        return reduce(lambda result, layer: result * value + layer, reversed(self.layers(index)))

    def slope(self, index: int) -> "Model":
        """The derivative of the polynomial alone in the index-th coordinate."""
        place = 8 * (index + 1)
        powers = ((key, c, (key >> place) & _DEGREE) for key, c in self.terms.items())
        return self.like({key - (1 << place) - 1: c * k for key, c, k in powers if k}, 0)

    def near_zero(self, index: int, slope: Fraction) -> "Model":
        """A guess at the index-th coordinate where the polynomial is 0, by chord steps. It stays in [-1, 1]."""
        guess = self.like({}, 0)
        for _ in range(self.order + 1):
            guess = self.like((guess - self.at(index, guess).scaled(1 / slope)).terms, 0)
            if max(map(abs, guess._span())) >= 1 << self.bits:
                raise Undefined("a zero may lie outside the box")
        return guess

    def mean(self, index: int) -> "Model":
        """The average over the index-th coordinate: x^k averages to 1/(k + 1) for even k, and to 0 for odd k."""
        terms: dict[int, int] = {}
        place = 8 * (index + 1)
        for key, c in self.terms.items():
            if (k := (key >> place) & _DEGREE) % 2 == 0:
                rest = key - (k << place) - k
                terms[rest] = terms.get(rest, 0) + c // (k + 1)
        return self.like(terms, self.error + len(self.terms))


def combination(summands: Iterable[tuple[Model, Ratio]]) -> Model:
    """Σ weight·model, of at least one."""
    terms: dict[int, int] = {}
    error = 0
    for model, (top, bottom) in summands:
        for key, c in model.terms.items():
            terms[key] = terms.get(key, 0) + c * top // bottom
        error += model.error * abs(top) // bottom + (len(model.terms) + 1 if bottom > 1 else 0)
    return Model(model.order, model.bits, terms, error)


@cache
def _bernstein_basis(n: int) -> tuple[list[list[int]], list[int]]:
    """With x = v − u and u + v = 1, x^k is (v − u)^k·(v + u)^(n − k). Row j has its coefficients of v^j·u^(n − j)."""
    rows = [
        [sum((-1) ** (k - i) * comb(k, i) * comb(n - k, j - i) for i in range(min(j, k) + 1)) for k in range(n + 1)]
        for j in range(n + 1)
    ]
    return rows, [comb(n, j) for j in range(n + 1)]
