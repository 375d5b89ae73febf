"""Enclosures of expressions over a box. One that returns has also shown its expression to be defined on the box."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from math import inf
from typing import Any, TypeVar

from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure import calculus
from verify.kernel.enclosure.box import Effort, Side, Work
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import Expr, Guards, add, multiply, substitute, terms

T = TypeVar("T")
_MAX_QUOTIENT_DEPTH = 6
_MAX_SHARPENING = 6


@dataclass
class Region:
    box: dict[str, Side]
    library: str
    work: Work
    effort: Effort = field(default_factory=Effort)
    quotient_depth: int = 0
    _known: dict[tuple[str, Expr], Any] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        self.arithmetic = Arithmetic(self.library, self.effort.bits)

    def __str__(self) -> str:
        return ", ".join("{} in [{}, {}]".format(name, *side.closure.decimals(12)) for name, side in self.box.items())

    def with_side(self, name: str, side: Side) -> "Region":
        return replace(self, box=self.box | {name: side})

    def interior(self, *names: str) -> "Region":
        """Leave out the ends of ranges. A single point is kept: on an empty box, anything would hold."""
        wide = (name for name in names if self.box[name].closure.low < self.box[name].closure.high)
        box = self.box | {name: self.box[name]._replace(open_ends=(True, True)) for name in wide}
        return self if box == self.box else replace(self, box=box)

    def face(self, expr: Expr, name: str, upper: bool) -> tuple["Region", Expr]:
        """An expression that is defined on the box, at one end of a range. It is continuous up to that end."""
        if (end := self.box[name].high if upper else self.box[name].low) is None:
            raise Undefined(f"{name} has no finite end")
        guards: Guards = {}
        face = replace(self, box={other: side for other, side in self.box.items() if other != name})
        value = substitute(expr, name, end, guards)
        face.require_defined(guards)
        return face, value

    def require_defined(self, guards: Iterable[Expr]) -> None:
        for guard in guards:
            self.enclose(guard)

    def once(self, task: str, expr: Expr, compute: Callable[[Expr], T]) -> T:
        """Compute something about an expression on this box at most once, whether it succeeds or not."""
        if (task, expr) not in self._known:
            self.work.spend(1 + len(expr.args))
            try:
                self._known[task, expr] = compute(expr)
            except Undefined as error:
                self._known[task, expr] = str(error)
        if isinstance(known := self._known[task, expr], str):
            raise Undefined(known)
        return known  # type: ignore[no-any-return]

    def enclose(self, expr: Expr) -> Interval:
        """The natural interval extension."""
        return self.once("enclose", expr, self._enclose)

    def _enclose(self, expr: Expr) -> Interval:
        match expr.op:
            case "number":
                return Interval.point(expr.weights[0])
            case "variable":
                return self.box[expr.name].values()
            case "pi":
                return self.arithmetic.pi()
            case "sum":
                return self._fold(Interval.__add__, (self.enclose(arg).scaled(weight) for arg, weight in expr.pairs()))
            case "product":
                return self._product(expr)
            case "min":
                return self.enclose(expr.args[0]).minimum(self.enclose(expr.args[1]))
            case "abs":
                return abs(self.enclose(expr.args[0]))
            case "log":
                return self.arithmetic.log(self.sharp(expr.args[0]))
            case "integral":
                return self.enclose(expr.args[1] - expr.args[0]) * calculus.mean(self, expr).range()
        values: Interval = getattr(self.arithmetic, expr.op)(self.enclose(expr.args[0]))
        return values

    def _fold(self, operation: Callable[[Interval, Interval], Interval], values: Iterable[Interval]) -> Interval:
        return reduce(lambda a, b: operation(a, b).rounded(self.effort.bits), values).rounded(self.effort.bits)

    def _product(self, expr: Expr) -> Interval:
        with suppress(Undefined):
            factors = [self.arithmetic.power(self.enclose(base), exponent) for base, exponent in expr.pairs()]
            if (product := self._fold(Interval.__mul__, factors)).bounded:
                return product
        factors = [self.arithmetic.power(self.sharp(base), exponent) for base, exponent in expr.pairs()]
        product = self._fold(Interval.__mul__, factors)
        return product if product.bounded else product.meet(self._indeterminate(expr, factors))

    def sharp(self, expr: Expr) -> Interval:
        """An enclosure that tries harder to settle the sign: a monotone function is extreme on a face of the box."""
        if (values := self.enclose(expr)).excludes_zero or self.work.sharpening >= _MAX_SHARPENING:
            return values
        self.work.sharpening += 1
        try:
            return self.once("sharp", expr, lambda expr: self._from_below(expr).meet(-self._from_below(-expr)))
        finally:
            self.work.sharpening -= 1

    def _from_below(self, expr: Expr) -> Interval:
        values = self.enclose(expr)
        for name in sorted(expr.variables):
            if values.positive or values.high <= 0:
                break
            with suppress(Undefined):
                inside = self.interior(name)
                slope = inside.enclose(calculus.derivative(inside, expr, name))
                if (upper := slope.high <= 0) or slope.low >= 0:
                    face, on_face = self.face(expr, name, upper)
                    least = face._from_below(on_face)
                    unreached = slope.excludes_zero and self.box[name].open_ends[upper]
                    values = values.meet(Interval(least.low, inf, least.low == 0 and (least.nonzero or unreached)))
        return values

    def _indeterminate(self, expr: Expr, factors: list[Interval]) -> Interval:
        """Bound a product of the form 0·∞, as a quotient 0/0 or else as a quotient ∞/∞."""
        large = [pair for pair, values in zip(expr.pairs(), factors, strict=True) if not values.bounded]
        small = [pair for pair, v in zip(expr.pairs(), factors, strict=True) if v.bounded and v.low <= 0 <= v.high]
        if not (large and small) or self.quotient_depth >= _MAX_QUOTIENT_DEPTH:
            return Interval(-inf, inf)
        quotients = [(small, large)]
        if any(base.op == "exp" or not self.enclose(base).bounded for base, _ in large + small):
            quotients += [(large, [pair]) for pair in small if small[1:]] + [(large, small)]
        for top, inverted in quotients:
            rest = self.enclose(multiply(pair for pair in expr.pairs() if pair not in top + inverted))
            bottom = multiply((base, -exponent) for base, exponent in inverted)
            for name, upper in ((name, upper) for name in sorted(bottom.variables) for upper in (False, True)):
                with suppress(Undefined):
                    if (quotient := self._quotient(multiply(top), bottom, name, upper, top is small)).bounded:
                        return rest * quotient
        return Interval(-inf, inf)

    def _quotient(self, top: Expr, bottom: Expr, name: str, upper: bool, vanishing: bool) -> Interval:
        """Cauchy's mean value theorem from an end c: N/D = q + (N(c) − q·D(c))/D, with q = N′/D′ at an inner point."""
        self.require_defined((top, bottom))
        (face, top_end), (_, bottom_end) = self.face(top, name, upper), self.face(bottom, name, upper)
        if vanishing and face.enclose(bottom_end) != Interval.point(0):
            raise Undefined("not of the form 0/0")
        inside = replace(self.interior(name), quotient_depth=self.quotient_depth + 1)
        rise, run = calculus.derivative(inside, top, name), calculus.derivative(inside, bottom, name)
        if not inside.sharp(run).excludes_zero:
            raise Undefined("a divisor may be stationary")
        parts = [(rise, Fraction(1))] if vanishing else terms(rise)  # term by term, infinities cancel
        ratio = inside.enclose(add((multiply([(part, 1), (run, -1)]), weight) for part, weight in parts))
        return ratio + (face.enclose(top_end) - ratio * face.enclose(bottom_end)) / self.sharp(bottom)
