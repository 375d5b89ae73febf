"""Expressions as quotients of polynomials with rational coefficients, for identities that are too long for `is_zero`.

The polynomials' variables are *atoms*: the parts that are not rational arithmetic. All powers of one base are whole
powers of one atom, and so are all exponentials of multiples of one term. Wherever an expression is defined, it equals
its quotient, whose denominator is not 0 there.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import comb, lcm, prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import ONE, Expr, add, function, node, terms

MAX_ATOMS = 48
MAX_DEGREE = 200
MAX_PRODUCT = 2_000_000  # pairs of terms in one multiplication
MAX_BITS = 20_000  # of a coefficient
_MAX_FACTOR_TERMS = 200_000
_PAIRS_PER_STEP = 100
_HALF = Fraction(1, 2)
Quotient = tuple[fmpq_mpoly, fmpq_mpoly]


def _powers(expr: Expr) -> list[tuple[Expr, Fraction]]:
    """As a product of powers, where exp(Σ w·t) is Π exp(t)^w."""
    if expr.op == "exp":
        return [(node("exp", (term,)), weight) for term, weight in terms(expr.args[0])]
    if expr.op != "product":
        return [(expr, Fraction(1))]
    return [pair for base, exponent in expr.pairs() for pair in _raised(base, exponent)]


def _raised(base: Expr, exponent: Fraction) -> list[tuple[Expr, Fraction]]:
    return [(part, weight * exponent) for part, weight in _powers(base)] if base.op == "exp" else [(base, exponent)]


def _is_arithmetic(expr: Expr) -> bool:
    return expr.op in ("number", "sum", "product")


def _known_power(atom: Expr) -> tuple[int, Expr] | None:
    """A k, and what the k-th power of a function equals."""
    if atom.op == "cos":
        return 2, ONE - (sine := function("sin", atom.args, {})) * sine
    if atom.op == "abs":
        return 2, atom.args[0] * atom.args[0]
    if atom.op == "min":
        a, b = atom.args
        return 1, add([(a, _HALF), (b, _HALF), (function("abs", (a - b,), {}), -_HALF)])
    return (3, atom.args[0]) if atom.op == "cbrt" else None


def _bits(polynomial: fmpq_mpoly) -> int:
    return max(map(fmpq.height_bits, polynomial.coeffs()), default=0)


def _room(polynomial: fmpq_mpoly) -> int:
    """The most terms that a factor can have. That may be far more than it has itself, as (xⁿ − 1)/(x − 1) shows."""
    degrees = [int(degree) for degree in (polynomial / polynomial.term_content()).degrees() if degree]
    return min(
        prod(degree + 1 for degree in degrees), comb(int(polynomial.total_degree()) + len(degrees), len(degrees))
    )


def _common_factor(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    """The greatest, unless dividing by it could take very long. Then it is a single term."""
    if left == right or max(_room(left), _room(right)) <= _MAX_FACTOR_TERMS:
        return left.gcd(right)
    return left.term_content().gcd(right.term_content())


class Ring:
    """The polynomials in the atoms of some expressions. Atom i is base^(1/q) for the i-th entry of `atoms`."""

    def __init__(self, exprs: Iterable[Expr], spend: Callable[[int], None]) -> None:
        self._spend = spend
        self._roots: dict[Expr, int] = {}  # inner bases come first
        self._seen: set[Expr] = set()
        for expr in exprs:
            self._collect(expr)
        # Outer atoms come first, so that in the lexicographic order each relation is led by its own atom.
        self.atoms = [(base, q) for base, q in reversed(self._roots.items()) if q > 1 or not _is_arithmetic(base)]
        if len(self.atoms) > MAX_ATOMS:
            raise Undefined(f"an identity has more than {MAX_ATOMS} unknowns")
        self.context = fmpq_mpoly_ctx.get(("x", max(len(self.atoms), 1)), "lex")
        self.one = self.context.constant(1)
        self._generators = {base: (self.context.gen(index), q) for index, (base, q) in enumerate(self.atoms)}
        self._known: dict[Expr, Quotient] = {}
        self.relations = list(filter(None, map(self._relation, range(len(self.atoms)))))

    def _collect(self, expr: Expr) -> None:
        if expr in self._seen:
            return
        self._seen.add(expr)
        if expr.op in ("number", "sum"):
            for arg in expr.args:
                self._collect(arg)
            return
        for base, exponent in _powers(expr):
            if _is_arithmetic(base):
                self._collect(base)
            elif known := _known_power(base):
                self._collect(known[1])
            self._roots[base] = lcm(self._roots.get(base, 1), exponent.denominator)

    def _relation(self, index: int) -> tuple[int, int, Quotient] | None:
        """The index of an atom, a k, and the quotient that equals its k-th power."""
        base, q = self.atoms[index]
        k, value = (1, base) if _is_arithmetic(base) else _known_power(base) or (0, base)
        return (index, k * q, self.quotient(value)) if k else None

    def times(self, left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
        if len(left) * len(right) > MAX_PRODUCT or left.total_degree() + right.total_degree() > MAX_DEGREE:
            raise Undefined(f"multiplying out passes degree {MAX_DEGREE}, or {MAX_PRODUCT:,} pairs of terms")
        if (bits := _bits(left) + _bits(right)) > MAX_BITS:
            raise Undefined(f"multiplying out passes {MAX_BITS:,} bits a number")
        self._spend(1 + len(left) * len(right) * (1 + bits // 500) // _PAIRS_PER_STEP)
        return left * right

    def power(self, base: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
        if exponent > MAX_DEGREE:
            raise Undefined(f"multiplying out passes degree {MAX_DEGREE}")
        result = self.one
        for _ in range(exponent):
            result = self.times(result, base)
        return result

    def quotient(self, expr: Expr) -> Quotient:
        """Of one of the ring's expressions, or of a part of one."""
        if expr not in self._known:
            if expr.op == "number":
                self._known[expr] = self.one * fmpq(*expr.ratios[0]), self.one
            elif expr.op == "sum":
                self._known[expr] = self.total(zip(map(self.quotient, expr.args), expr.weights, strict=True))
            else:
                self._known[expr] = self.product(self._factor(*pair) for pair in _powers(expr))
        return self._known[expr]

    def _factor(self, base: Expr, exponent: Fraction) -> Quotient:
        if exponent.denominator == 1 and _is_arithmetic(base):
            parts, count = self.quotient(base), int(exponent)
        elif base not in self._generators or self._generators[base][1] % exponent.denominator:
            raise Undefined("a root or a function is none of the unknowns")
        else:
            atom, q = self._generators[base]
            parts, count = (atom, self.one), int(exponent * q)
        top, bottom = parts if count > 0 else parts[::-1]
        if bottom.is_zero():
            raise Undefined("a divisor is zero")
        return self.power(top, abs(count)), self.power(bottom, abs(count))

    def product(self, quotients: Iterable[Quotient]) -> Quotient:
        top = bottom = self.one
        for upper, lower in quotients:
            top, bottom = self.times(top, upper), self.times(bottom, lower)
        return top, bottom

    def total(self, summands: Iterable[tuple[Quotient, Fraction]]) -> Quotient:
        """Σ weight·summand, over a common denominator."""
        top, bottom = self.one * 0, self.one
        for (upper, lower), weight in summands:
            common = _common_factor(bottom, lower)
            widening, share = lower / common, self.times(upper, bottom / common) * fmpq(*weight.as_integer_ratio())
            top, bottom = self.times(top, widening) + share, self.times(bottom, widening)
        return top, bottom

    def vanishes(self, polynomial: fmpq_mpoly) -> bool:
        """Whether the atoms' relations reduce it to 0. Each step multiplies by a denominator, which is not 0."""
        for index, k, (top, bottom) in self.relations:
            if (count := int(polynomial.degrees()[index]) // k) > 0:
                self.times(polynomial, self.power(top, count))  # the remainder is about as large, so this limits it
                if len(bottom) > 1:
                    self.power(top + bottom, count)  # and this its products of powers of both
                relation = self.times(self.power(self.context.gen(index), k), bottom) - top
                polynomial = self.times(polynomial, self.power(bottom, count)) % relation
        return polynomial.is_zero()


def is_identity(expr: Expr, spend: Callable[[int], None]) -> bool:
    """Whether it is shown to be 0 wherever it is defined."""
    ring = Ring([expr], spend)
    return ring.vanishes(ring.quotient(expr)[0])
