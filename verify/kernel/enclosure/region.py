"""Enclosures of expressions over a box. One that returns has also shown its expression to be defined on the box.

By the fundamental theorem of interval arithmetic, applying each operation to enclosures of its arguments encloses its
values. Each operation raises `Undefined` unless it is defined on the whole of those enclosures.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial

from verify.kernel.arithmetic.interval import Interval, between
from verify.kernel.arithmetic.ratios import INFINITY, MINUS_INFINITY
from verify.kernel.arithmetic.taylor import Model
from verify.kernel.enclosure import derivatives, dominance, integrals, models, quotients
from verify.kernel.enclosure.domain import Domain
from verify.kernel.enclosure.rules import RULES
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import ZERO, Expr, factors, terms

_MAX_SHARPENING = 6
_MAX_BALANCING = 2
_MAX_BALANCED = 3  # variables
_FAR = 32  # from here on, exp(x²) may pass the largest magnitude


class Region(Domain):
    """A domain that answers each question once, by the rule for it."""

    def derivative(self, expr: Expr, name: str) -> Expr:
        if name not in expr.variables:
            return ZERO
        return self.once(f"d/d{name}", expr, partial(derivatives.derivative, name=name))

    def model(self, expr: Expr) -> Model:
        return self.once("model", expr, models.model)

    def mean(self, integral: Expr) -> Model:
        return self.once("mean", integral, integrals.mean)

    def enclose(self, expr: Expr) -> Interval:
        """The natural interval extension."""
        return self.once("enclose", expr, Region._enclose)

    def _enclose(self, expr: Expr) -> Interval:
        match expr.op:
            case "number":
                return between(expr.ratios[0], expr.ratios[0])
            case "variable":
                return self.box[expr.name].values()
            case "pi":
                return self.arithmetic.pi()
            case "sum":
                return self._sum(expr)
            case "product":
                return self._product(expr)
            case "min":
                return self.enclose(expr.args[0]).minimum(self.enclose(expr.args[1]))
            case "abs":
                return abs(self.enclose(expr.args[0]))
            case "log":
                return self.arithmetic.log(self.sharp(expr.args[0]))
            case "integral":
                return self.enclose(expr.args[1] - expr.args[0]) * self.mean(expr).range()
        if expr.op in RULES:
            return RULES[expr.op].enclose(self, expr)
        if not hasattr(self.arithmetic, expr.op):
            raise Undefined(f"no enclosure of {expr.op} is known")
        values: Interval = getattr(self.arithmetic, expr.op)(self.enclose(expr.args[0]))
        return values

    def _fold(self, operation: Callable[[Interval, Interval], Interval], operands: Iterable[Interval]) -> Interval:
        result, *rest = operands
        for operand in rest:
            result = operation(result, operand).rounded(self.effort.bits)
        return result if rest else result.rounded(self.effort.bits)

    def _sum(self, expr: Expr) -> Interval:
        total = self._fold(Interval.__add__, map(Interval.scaled, map(self.enclose, expr.args), expr.weights))
        is_blank = total.upper == INFINITY and total.lower == MINUS_INFINITY
        return (self._balanced(expr) if is_blank and expr.args[1:] else None) or total

    def _balanced(self, expr: Expr) -> Interval | None:
        """The enclosure of another form, for an expression that is defined, and seems unbounded on a range far out."""
        sizes = [abs(self.box[name].closure).high for name in expr.variables]
        is_far = len(sizes) <= _MAX_BALANCED and max(sizes, default=0) > _FAR
        if is_far and self.work.version > 1 and self.balancing < _MAX_BALANCING and not self.quotient_depth:
            with suppress(Undefined):
                if (form := dominance.balanced(self._deeper, expr)) is not expr:
                    return self._deeper.enclose(form)
        return None

    @cached_property
    def _deeper(self) -> "Region":
        return replace(self, balancing=self.balancing + 1)

    def _product(self, expr: Expr) -> Interval:
        """The product of the factors' enclosures; if that is undefined or unbounded, of sharper ones."""
        with suppress(Undefined):
            factors = list(map(self.arithmetic.power, map(self.enclose, expr.args), expr.weights))
            if (product := self._fold(Interval.__mul__, factors)).bounded:
                return product
        factors = list(map(self.arithmetic.power, map(self.sharp, expr.args), expr.weights))
        product = self._fold(Interval.__mul__, factors)
        if product.bounded:
            return product
        return product.meet(self._balanced(expr) or quotients.indeterminate(self, expr, factors))

    def sharp(self, expr: Expr) -> Interval:
        """An enclosure that tries harder to settle the sign: a monotone function is extreme on a face of the box."""
        if (values := self.enclose(expr)).excludes_zero or self.work.sharpening >= _MAX_SHARPENING:
            return values
        self.work.sharpening += 1
        try:
            return self.once("sharp", expr, Region._from_both_sides)
        finally:
            self.work.sharpening -= 1

    def _from_both_sides(self, expr: Expr) -> Interval:
        return self._from_below(expr).meet(-self._from_below(-expr))

    def _has_no_zero(self, expr: Expr) -> bool:
        """Whether it is a product of factors that are not 0, where those that are linear may come close."""
        (term, weight), *others = terms(expr)
        bases = [expr] if others else [base for base, _ in factors(term)]
        linear = [base for base in bases if all(part.op in ("number", "variable") for part, _ in terms(base))]
        return bool(weight) and all(
            (self.sharp if base in linear else self.enclose)(base).excludes_zero for base in bases
        )

    def _from_below(self, expr: Expr) -> Interval:
        """If the slope in a variable keeps its sign inside the range, the least value lies on one face of the box.

        If the slope is never zero and that face is left out, the values stay strictly above it.
        """
        values = self.enclose(expr)
        for name in sorted(expr.variables):
            if values.positive or values.nonpositive:
                break
            with suppress(Undefined):
                inside = self.interior(name)
                slope = inside.enclose(inside.derivative(expr, name))
                if (upper := slope.nonpositive) or slope.nonnegative:
                    face, on_face = self.face(expr, name, upper)
                    least = face._from_below(on_face)
                    above_zero = not least.lower[0] and least.nonzero
                    if not least.lower[0] and not above_zero and self.box[name].open_ends[upper]:
                        above_zero = slope.excludes_zero or inside._has_no_zero(inside.derivative(expr, name))
                    values = values.meet(between(least.lower, INFINITY, above_zero))
        return values
