"""Derivatives, Taylor models and integrals of expressions over a box."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, reduce
from heapq import heappop, heappush
from math import inf, isqrt
from typing import TYPE_CHECKING

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.taylor import Model
from verify.kernel.enclosure.box import Side
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import (
    ONE,
    ZERO,
    Expr,
    Guards,
    add,
    function,
    integral,
    multiply,
    node,
    number,
    substitute,
    terms,
)

if TYPE_CHECKING:
    from verify.kernel.enclosure.region import Region

_STEEPEST = Fraction(7, 8)  # an integrand may grow like distance^(−7/8)
_FINEST_CELL = Fraction(1, 2**56)  # its ends and its middle are exact in the fixed point of any Taylor model


def derivative(region: "Region", expr: Expr, name: str) -> Expr:
    """The derivative on the box, of an expression that is defined there. A possible kink or root of 0 is refused."""
    if name not in expr.variables:
        return ZERO
    return region.once(f"d/d{name}", expr, lambda expr: _derivative(region, expr, name))


def _derivative(region: "Region", expr: Expr, name: str) -> Expr:
    def slope(part: Expr) -> Expr:
        return derivative(region, part, name)

    if expr.op == "variable":
        return ONE
    x = expr.args[0]
    match expr.op:
        case "sum":
            return add((slope(arg), weight) for arg, weight in expr.pairs())
        case "product":
            moving = [(base, exponent) for base, exponent in expr.pairs() if name in base.variables]
            if any(exponent.denominator > 1 and not region.sharp(base).positive for base, exponent in moving):
                raise Undefined("a root has no derivative at zero")
            return add((multiply([(expr, 1), (base, -1)]) * slope(base), exponent) for base, exponent in moving)
        case "min":
            return slope(x if _is_negative(region, x - expr.args[1]) else expr.args[1])
        case "abs":
            return slope(-x if _is_negative(region, x) else x)
        case "integral":
            return _leibniz(region, expr, name)
        case "sin" | "cos":
            return slope(x) * (function("cos", (x,), {}) if expr.op == "sin" else -function("sin", (x,), {}))
        case "log" | "atan":
            return multiply([(slope(x), 1), (x if expr.op == "log" else add([(ONE, 1), (x * x, 1)]), -1)])
    return slope(x) * expr  # exp


def _is_negative(region: "Region", expr: Expr) -> bool:
    """True if it is at most 0 on the box, and False if it is at least 0."""
    values = region.sharp(expr)
    if values.low < 0 < values.high:
        raise Undefined("there may be a kink")
    return values.high <= 0


def _leibniz(region: "Region", expr: Expr, name: str) -> Expr:
    """Leibniz's rule, which needs the integrand and its derivative to be continuous between the limits."""
    low, high, integrand = expr.args[:3]
    strip = region.with_side(expr.name, Side.covering(region.enclose(low).hull(region.enclose(high))))
    strip.enclose(integrand)
    strip.enclose(inner := derivative(strip, integrand, name))
    ends = [(substitute(integrand, expr.name, end, {}) * derivative(region, end, name)) for end in (low, high)]
    return add([(ends[1], 1), (ends[0], -1), (integral(expr.name, low, high, inner, (), {}), inner is not ZERO)])


def model(region: "Region", expr: Expr) -> Model:
    """A Taylor model on the box. Where the expression has none, its interval enclosure serves as a constant one."""

    def compute(expr: Expr) -> Model:
        blank = _blank(region)
        if expr.variables:
            with suppress(Undefined):
                result = _model(region, expr, blank)
                region.work.spend(len(result.terms) * (1 + len(result.terms) // 16))
                return result
        return blank.constant(region.enclose(expr))

    return region.once("model", expr, compute)


def _blank(region: "Region") -> Model:
    return Model(region.effort.order or 3, region.effort.bits, {})


def _model(region: "Region", expr: Expr, blank: Model) -> Model:
    if expr.op == "variable":
        return blank.variable(list(region.box).index(expr.name), region.box[expr.name].closure)
    if expr.op == "integral":
        return model(region, expr.args[1] - expr.args[0]) * mean(region, expr)
    parts = [model(region, arg) for arg in expr.args]
    match expr.op:
        case "sum":
            return reduce(Model.__add__, map(Model.scaled, parts, expr.weights))
        case "product":
            return reduce(
                Model.__mul__, (p.power(w, region.arithmetic) for p, w in zip(parts, expr.weights, strict=True))
            )
        case "min" | "abs":
            # min(a, b) = a + min(0, b − a), and |a| = a − 2·min(0, a).
            gap = parts[0] if expr.op == "abs" else parts[1] + parts[0].scaled(Fraction(-1))
            values = gap.range()
            if expr.op == "min" and values.high <= 0:
                return parts[1]
            return parts[0] + gap.negative_part().scaled(Fraction(-2 if expr.op == "abs" else 1))
    return parts[0].compose(expr.op, region.arithmetic)


def mean(region: "Region", expr: Expr) -> Model:
    """The mean of an integrand between its limits. It must be defined inside each cell, ends excepted."""

    def compute(expr: Expr) -> Model:
        try:
            return _mean(region, expr) if expr.variables else _constant_mean(region, expr)
        except Undefined:
            # Where the limits meet at an undefined point, the integrand's values strictly between them still serve.
            between = region.enclose(expr.args[0]).hull(region.enclose(expr.args[1]))
            strip = region.with_side(expr.name, Side.covering(between, is_open=between.low < between.high))
            strip.require_defined(expr.args[3:])
            return _blank(region).constant(strip.enclose(expr.args[2]))

    return region.once("mean", expr, compute)


def _constant_mean(region: "Region", expr: Expr) -> Model:
    """An integral without free variables is the same on every box, so it is computed once for each effort."""
    key = expr, region.effort
    if key not in region.work.constants:
        region.work.constants[key] = _mean(replace(region, box={}), expr)
    return region.work.constants[key]


@lru_cache(maxsize=256)
def _on_unit_range(expr: Expr) -> tuple[Expr, Guards]:
    low, high, integrand, *inner = expr.args
    point = add([(low, 1), ((high - low) * node("variable", name=expr.name), 1)])
    guards = dict.fromkeys(guard for guard in inner if expr.name not in guard.variables)
    moved, *_ = [substitute(part, expr.name, point, guards) for part in (integrand, *inner)]
    return moved, guards


def _mean(region: "Region", expr: Expr) -> Model:
    integrand, guards = _on_unit_range(expr)
    tolerance = 1 << max(region.effort.bits - region.effort.accuracy, 0)
    cells: list[tuple[float, Fraction, Fraction, Model | Undefined]] = []  # a heap, with the worst cell first
    inner = replace(region, effort=region.effort._replace(cells=2 + isqrt(4 * region.effort.cells)))  # for nested ones

    def visit(start: Fraction, width: Fraction) -> None:
        cell = inner.with_side(expr.name, Side.covering(Interval(start, start + width), is_open=True))
        try:
            cell.require_defined(guards)
            piece = _cell_mean(cell, integrand, expr.name, tolerance).scaled(width)
            heappush(cells, (-piece.error, width, start, piece))
        except Undefined as error:
            heappush(cells, (-inf, width, start, error))

    visit(Fraction(0), Fraction(1))
    while len(cells) < region.effort.cells and cells[0][1] > _FINEST_CELL:
        if cells[0][0] > -inf and -sum(cell[0] for cell in cells) <= tolerance:
            break
        _, width, start, _ = heappop(cells)
        visit(start, width / 2)
        visit(start + width / 2, width / 2)
    pieces = [piece for *_, piece in cells if isinstance(piece, Model)]
    if len(pieces) < len(cells):
        raise Undefined(f"under an integral, {cells[0][3]}")
    return reduce(Model.__add__, pieces)


def _cell_mean(cell: "Region", integrand: Expr, name: str, tolerance: int) -> Model:
    with suppress(Undefined):
        piece = model(cell, integrand)
        if piece.error > tolerance:
            with suppress(Undefined):
                piece = min(piece, piece.constant(cell.enclose(integrand)), key=lambda choice: choice.error)
        return piece.mean(list(cell.box).index(name))
    # At a distance d from an end, f = (f·d^(7/8))·d^(−7/8), and the last factor has the mean 8·width^(−7/8).
    cell.enclose(integrand)
    (start, stop), variable = cell.box[name].closure.ends(), node("variable", name=name)
    scale = cell.arithmetic.power(Interval.point(stop - start), -_STEEPEST).scaled(1 / (1 - _STEEPEST))
    cell = replace(cell, quotient_depth=3)  # a full search for quotients, in each cell, would take minutes to fail
    for distance in (variable - number(start), number(stop) - variable):
        tamed = add((multiply([(term, 1), (distance, _STEEPEST)]), weight) for term, weight in terms(integrand))
        with suppress(Undefined):
            return _blank(cell).constant(cell.enclose(tamed) * scale)
    raise Undefined("the integrand may grow too fast")
