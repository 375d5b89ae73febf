"""An expression near a singular point, written so that its order of growth there is in view.

The variable is a distance d in (0, 1), and the point is d = 0. A *scale* is d^p·exp(a). It is positive, so it may be
taken out of any bracket, root or logarithm. Every form here equals the given one on all of the box, whichever scales
are chosen: looking close to the point only guides that choice.
"""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import count
from math import factorial

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Effort, Side
from verify.kernel.enclosure.domain import Domain
from verify.kernel.enclosure.quotients import MAX_QUOTIENT_DEPTH
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import (
    ONE,
    PI,
    ZERO,
    Expr,
    Guards,
    add,
    factors,
    function,
    is_zero,
    multiply,
    node,
    number,
    terms,
    variable,
)
from verify.kernel.language.binding import BINDERS, exchange, integral, substitute
from verify.kernel.language.inversion import distributed
from verify.kernel.language.shape import parts

OPEN_UNIT = Side.covering(Interval(Fraction(0), Fraction(1)), is_open=True)
_CLOSE = Side.covering(Interval(Fraction(0), Fraction(1, 2**48)), is_open=True)
_OPAQUE = (*BINDERS, "piecewise", "guarded", "raised")
_MAX_ZERO_ORDER = 6
REMAINDER = "#z"  # the names that Taylor's remainders bind start so
_TINY = Fraction(1, 2**32)
_GLANCE = Effort(order=3, cells=2, accuracy=8)  # so that the forms do not depend on the effort of a proof


class Orders:
    """Forms of expressions on a box, to which the distance is added under a name."""

    def __init__(self, region: Domain, name: str) -> None:
        self.name, self.distance = name, variable(name)
        region = replace(region, effort=_GLANCE, quotient_depth=MAX_QUOTIENT_DEPTH)
        self.region, self.close = region.with_side(name, OPEN_UNIT), region.with_side(name, _CLOSE)

    def exposed(self, expr: Expr) -> Expr:
        """With the scales taken out of its brackets, roots and logarithms, and out of the whole."""
        scale, rest = self.split(expr)
        return scale * rest

    def exposed_guards(self, guards: Guards) -> Guards:
        """Guards that imply these. A base or an argument has the sign of what is left of it without its scale."""
        result: Guards = {}
        for guard in guards:
            if guard.op == "product" and len(guard.args) == 1:
                result[node("product", (self.merged(self.split(guard.args[0])[1]),), guard.weights)] = None
            elif guard.op == "log":
                result[node("log", (self.merged(self.split(guard.args[0])[1]),))] = None
            else:
                result[guard] = None
        return result

    def merged(self, expr: Expr) -> Expr:
        """With d^p·exp(a) as exp(a + p·log d), in which no 0·∞ is left for an enclosure to resolve."""
        return self.region.once("merged", expr, lambda _, part: self._merged(part))

    def is_bounded(self, expr: Expr) -> bool:
        """Whether it is seen to be bounded close to the point."""
        with suppress(Undefined):
            return self.close.enclose(self.merged(expr)).bounded
        return False

    def split(self, expr: Expr) -> tuple[Expr, Expr]:
        """A scale and a rest whose product is the expression."""
        if self.name not in expr.variables:
            return ONE, expr
        return self.region.once("scale", expr, lambda _, part: self._split_anew(part))

    def _split_anew(self, expr: Expr) -> tuple[Expr, Expr]:
        scale, rest = self._by_largest_term(self._rebuilt(expr))
        if not self._may_vanish(rest):
            return scale, rest
        # Terms that cancel are best seen before each has been given a remainder of its own.
        for outer, whole, way in (
            (scale, rest, self._by_clearing),
            (ONE, expr, self._by_taylor),
            (scale, rest, self._by_taylor),
        ):
            with suppress(Undefined):
                zero, remainder = way(whole)
                return outer * zero, remainder
        return scale, rest

    def _may_vanish(self, rest: Expr) -> bool:
        """Whether it looks like 0 at the point. The factors of a product have had their turn."""
        if self.name not in rest.variables or [term.op for term, _ in terms(rest)] == ["product"]:
            return False
        with suppress(Undefined):
            low, high = self.close.enclose(self.merged(rest)).ends()
            return low <= _TINY and high >= -_TINY
        return False

    def _by_clearing(self, expr: Expr) -> tuple[Expr, Expr]:
        """Over a common denominator, the terms of a rational function cancel exactly."""
        divisors: dict[Expr, Fraction] = {}
        for base, exponent in (pair for term, _ in terms(expr) for pair in factors(term) if pair[1] < 0):
            divisors[base] = max(-exponent, divisors.get(base, -exponent))
        divisor = multiply(divisors.items())
        zero, top = self._by_largest_term(distributed(add((term * divisor, weight) for term, weight in terms(expr))))
        if self._may_vanish(top) or zero is ONE:
            raise Undefined("the terms do not cancel")
        return zero, multiply([(top, 1), (divisor, -1)])

    def _rebuilt(self, expr: Expr) -> Expr:
        if self.name not in expr.variables or expr.op in (*_OPAQUE, "variable"):
            return expr
        if expr.op == "sum":
            return add((self._rebuilt(term), weight) for term, weight in expr.pairs())
        if expr.op == "product":
            split = [(*self.split(base), exponent) for base, exponent in expr.pairs()]
            scales = [(base, p * exponent) for scale, _, exponent in split for base, p in factors(scale)]
            return multiply([*scales, *((rest, exponent) for _, rest, exponent in split)])
        if expr.op == "exp":
            return function("exp", (distributed(self._rebuilt(expr.args[0])),), {})
        if expr.op == "erfc" and not self.is_bounded(v := self.exposed(expr.args[0])) and self._is_nonnegative(v):
            growth = function("exp", (v * v,), {})  # 0 < erfc v ≤ exp(−v²), for v ≥ 0
            return multiply([(function("min", (function("erfc", (v,), {}) * growth, ONE), {}), 1), (growth, -1)])
        if expr.op in ("log", "abs", "atan", "cbrt"):
            scale, rest = self.split(expr.args[0])
            if expr.op == "log":
                return add([(self._logarithm(scale), 1), (function("log", (rest,), {}), 1)])
            if expr.op != "atan":
                return multiply(
                    [(scale, 1 if expr.op == "abs" else Fraction(1, 3)), (function(expr.op, (rest,), {}), 1)]
                )
            with suppress(Undefined):  # atan v = ±π/2 − atan(1/v), with the sign of v
                if not self.is_bounded(scale) and (sign := self.region.sharp(rest)).excludes_zero:
                    inverse = function("atan", (multiply([(scale, -1), (rest, -1)]),), {})
                    return add([(PI, Fraction(1 if sign.positive else -1, 2)), (inverse, -1)])
        return function(expr.op, tuple(map(self._rebuilt, expr.args)), {})

    def _is_nonnegative(self, expr: Expr) -> bool:
        with suppress(Undefined):
            return self.region.sharp(expr).nonnegative
        return False

    def _scale(self, term: Expr) -> Expr:
        def counts(base: Expr) -> bool:
            grows = base.op == "exp" and self.name in base.variables and not self.is_bounded(base.args[0])
            return grows or base is self.distance

        return multiply(pair for pair in factors(term) if counts(pair[0]))

    def _logarithm(self, scale: Expr) -> Expr:
        return add((function("log", (base,), {}), exponent) for base, exponent in factors(scale))

    def _by_largest_term(self, expr: Expr) -> tuple[Expr, Expr]:
        largest, *others = dict.fromkeys(self._scale(term) for term, _ in terms(expr))
        for other in others:
            if not self.is_bounded(multiply([(other, 1), (largest, -1)])):
                largest = other
        return largest, add((multiply([(term, 1), (largest, -1)]), weight) for term, weight in terms(expr))

    def _merged(self, expr: Expr) -> Expr:
        if self.name not in expr.variables or expr.op in (*_OPAQUE, "variable"):
            return expr
        if expr.op == "sum":
            return add((self.merged(term), weight) for term, weight in expr.pairs())
        if expr.op not in ("product", "exp"):
            return function(expr.op, tuple(map(self.merged, expr.args)), {})
        scale = self._scale(expr)
        if all(base.op != "exp" for base, _ in factors(scale)):
            return multiply((base if base.op == "exp" else self.merged(base), p) for base, p in factors(expr))
        others = multiply([(expr, 1), (scale, -1)])
        if not self.is_bounded(others):  # a logarithm, which one factor d holds down
            scale, others = multiply([(scale, 1), (self.distance, -1)]), distributed(others * self.distance)
        size, rest = self._by_largest_term(self._logarithm(scale))
        return function("exp", (self.merged(size) * self.merged(rest),), {}) * self.merged(others)

    def _by_taylor(self, expr: Expr) -> tuple[Expr, Expr]:
        """Take out a zero in the distance, or in an exponential that vanishes with it."""
        exponentials = [part for part in parts(expr, inner=False) if part.op == "exp" and self._scale(part) is part]
        for small in filter(self.is_bounded, exponentials or [self.distance]):
            with suppress(Undefined):
                return self._remainder(expr, small)
        raise Undefined("no zero was found")

    def _remainder(self, expr: Expr, small: Expr) -> tuple[Expr, Expr]:
        """Taylor's theorem: if f and its first n − 1 derivatives are 0 at 0, then

            f(z) = zⁿ · ∫ f⁽ⁿ⁾(z·u)·(1 − u)ⁿ⁻¹/(n − 1)! du, over u from 0 to 1.

        Needs f and n derivatives defined from 0 to z, ends included.
        """
        taken = {part.name for part in parts(expr)} | self.region.box.keys()
        name = next(name for index in count() if (name := f"{REMAINDER}{index}") not in taken)
        z, order = variable(name), 0
        slope = exchange(expr, {small: z}, {})
        strip = self.region.with_side(name, Side.covering(self.region.enclose(small).hull(Interval.point(0))))
        while order < _MAX_ZERO_ORDER and is_zero(substitute(slope, name, ZERO, {})):
            strip.enclose(slope).ends()
            slope, order = strip.derivative(slope, name), order + 1
        if not order:
            raise Undefined("it does not vanish")
        strip.enclose(slope).ends()
        weight = multiply([(ONE - z, order - 1), (number(factorial(order - 1)), -1)])
        body = substitute(slope, name, small * z, {}) * weight
        return multiply([(small, order)]), integral(name, ZERO, ONE, body, (), {})
