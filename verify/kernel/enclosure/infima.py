"""The infimum of a body f(p, t) over t in [0, 1], for every point p of a box, by branch and bound.

Cells cover [0, 1], so the infimum is at least the least of their lower bounds. It is at most f(p, t) at any one t. A
Taylor model at the best t that was seen is the *reference*, and the cell that may lie furthest below it is halved.
"""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial, reduce
from heapq import heapify, heappop, heappush
from math import inf
from typing import NamedTuple

from verify.kernel.arithmetic.interval import End, Interval
from verify.kernel.arithmetic.taylor import Model, combination
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.cells import WHOLE, on_unit_range, require_ordered, shared, side_of, under_binder
from verify.kernel.enclosure.domain import Domain
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import Expr
from verify.kernel.language.shape import is_continuous


class _Cell(NamedTuple):
    start: int
    width: int
    values: Interval | Undefined
    model: Model | None = None
    best: Model | None = None  # the model at one of its ends or at its middle, whichever seems lowest
    spread: End = inf  # how far the model moves with t, which is the most that halving can gain


_Heap = list[tuple[End, _Cell]]


class _Infimum(NamedTuple):
    values: Interval
    model: Model | None
    contenders: Side  # on the rest of [0, 1], the body is above the reference


def _found(region: Domain, expr: Expr) -> _Infimum:
    return region.once("infimum", expr, partial(shared, _infimum))


def enclose(region: Domain, expr: Expr) -> Interval:
    return _found(region, expr).values


def model(region: Domain, expr: Expr) -> Model:
    return _found(region, expr).model or region.constant(enclose(region, expr))


def contenders(region: Domain, expr: Expr) -> Side:
    """A part of [0, 1] over which the body has the same infimum, at each point of the box."""
    return _found(region, expr).contenders


def derivative(region: Domain, expr: Expr, name: str) -> Expr:
    raise Undefined("a minimum or maximum may have a kink")


def _infimum(region: Domain, expr: Expr) -> _Infimum:
    require_ordered(region, expr)
    inner, tolerance = under_binder(region), Fraction(1, 1 << region.effort.accuracy)
    heap, reference = _search(partial(_visit, inner, expr), region.effort.cells, tolerance)
    values, close = _bounds(region, heap, reference)
    if values.low == -inf:
        _require_attained(region, expr)
    kept = [cell for height, cell in heap if reference is None or height <= _error(reference)]
    start = min(cell.start for cell in kept)
    width = max(cell.start + cell.width for cell in kept) - start
    if close and _error(close) > tolerance:
        with suppress(Undefined):
            index = list(inner.box | {expr.name: None}).index(expr.name)
            bottom = _at_the_bottom(_visit(inner, expr, start, width).model, index)
            close, values = min(close, bottom, key=lambda choice: choice.error), values.meet(bottom.range())
    return _Infimum(values, close, _side(expr, start, width))


def _search(visit: Callable[[int, int], _Cell], most: int, tolerance: Fraction) -> tuple[_Heap, Model | None]:
    """Cells that cover [0, 1], each with its height over the reference, lowest first; and that reference."""
    first = visit(0, WHOLE)
    reference = first.best
    heap = [(_height(first, reference), first)]  # cells differ in their starts, so that settles ties
    while len(heap) < most and heap[0][1].width > 1:
        height, worst = heap[0]
        if reference and height > -inf and (_error(reference) - height <= tolerance or 4 * worst.spread <= -height):
            break
        heappop(heap)
        for half in [visit(start, worst.width // 2) for start in (worst.start, worst.start + worst.width // 2)]:
            if half.best and (reference is None or _ceiling(half.best) < _ceiling(reference)):
                reference = half.best
                heapify(heap := [(_height(cell, reference), cell) for _, cell in heap])
            heappush(heap, (_height(half, reference), half))
    return heap, reference


def _bounds(region: Domain, heap: _Heap, reference: Model | None) -> tuple[Interval, Model | None]:
    for _, cell in heap:
        if isinstance(cell.values, Undefined):
            raise Undefined(f"under a minimum or maximum, {cell.values}")
    least = reduce(Interval.minimum, [cell.values for _, cell in heap if isinstance(cell.values, Interval)])
    values = Interval(least.low, least.high)  # an infimum may be 0 though no value is
    close = None
    if reference and heap[0][0] > -inf:
        close = reference.like(reference.terms, 0) + region.constant(Interval(heap[0][0], _error(reference)))
        values = values.meet(close.range())
    return values, close


def _at_the_bottom(joined: Model | None, index: int) -> Model:
    """Follows a smooth minimum as it moves with p, given a model of the body on all the contenders.

    If a polynomial has M″ ≥ κ > 0, then for any T its least value lies between M(T) − M′(T)²/2κ and M(T).
    """
    if joined is None or not (bend := joined.slope(index).slope(index).range()).positive:
        raise Undefined("the body may not be convex")
    bottom = joined.slope(index).near_zero(index, sum(bend.ends(), Fraction(0)) / 2)
    miss = abs(joined.slope(index).at(index, bottom).range()).high
    return joined.at(index, bottom) + joined.constant(Interval(-miss * miss / (2 * bend.low), Fraction(0)))


def _require_attained(region: Domain, expr: Expr) -> None:
    """With no bound over the box, it is still finite at each point if the body is continuous up to both limits."""
    body, guards = on_unit_range(expr)
    with suppress(Undefined):
        region.cell(expr.name, side_of(0, WHOLE, (False, False))).require_defined([body, *guards])
        if is_continuous(expr.args[2], {expr.name}):
            return
    raise Undefined("a minimum or maximum may be infinite")


def _side(expr: Expr, start: int, width: int) -> Side:
    """Cells are closed. The two limits are left out if the body is continuous, for then they change no infimum."""
    continuous = is_continuous(expr.args[2], {expr.name})
    return side_of(start, width, (continuous and start == 0, continuous and start + width == WHOLE))


def _visit(region: Domain, expr: Expr, start: int, width: int) -> _Cell:
    (body, guards), cell = on_unit_range(expr), region.cell(expr.name, _side(expr, start, width))
    try:
        cell.require_defined(guards)
        values = cell.enclose(body)
    except Undefined as error:
        return _Cell(start, width, error)
    with suppress(Undefined):
        whole = cell.model(body)
        if values.bounded:
            whole = min(whole, cell.constant(values), key=lambda choice: choice.error)
        layers = whole.layers(list(cell.box).index(expr.name))
        samples = [combination((layer, (t**k, 1)) for k, layer in enumerate(layers)) for t in (-1, 0, 1)]
        spread = Fraction(whole.error + sum(layer.norm() for layer in layers[1:]), 1 << whole.bits)
        return _Cell(start, width, values, whole, min(samples, key=_ceiling), spread)
    return _Cell(start, width, values)


def _height(cell: _Cell, reference: Model | None) -> End:
    """A lower bound on the body less the reference's polynomial, on a cell."""
    if isinstance(cell.values, Undefined):
        return -inf
    if reference is None:
        return cell.values.low
    polynomial = reference.like(reference.terms, 0)
    crude = (cell.values - polynomial.range()).low
    return max(crude, (cell.model - polynomial).range().low) if cell.model else crude


def _ceiling(sample: Model) -> int:
    """An upper bound at the centre of the box."""
    return sample.terms.get(0, 0) + sample.error


def _error(sample: Model) -> Fraction:
    return Fraction(sample.error, 1 << sample.bits)
