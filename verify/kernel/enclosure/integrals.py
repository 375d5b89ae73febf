"""Integrals over a box, as (b − a) times the mean of the integrand between the limits a and b.

The integrand must be defined inside each cell of the range, so everywhere but at finitely many points, and bounded
there by an integrable function. So an integral that gets a value converges absolutely.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.ratios import ONE
from verify.kernel.arithmetic.taylor import Model, combination
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.cells import WHOLE, on_unit_range, shared, side_of, tolerance, under_binder
from verify.kernel.enclosure.domain import Domain
from verify.kernel.enclosure.improper import Piece, pieces
from verify.kernel.enclosure.orders import REMAINDER
from verify.kernel.enclosure.quotients import MAX_QUOTIENT_DEPTH
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import Expr, add, multiply, node, number, terms

_STEEPEST = Fraction(7, 8)  # an integrand may grow like distance^(−7/8)


def mean(region: Domain, expr: Expr) -> Model:
    """By cells. If that fails, as where the limits meet at an undefined point, by the values between the limits."""
    try:
        return shared(_mean, region, expr)
    except Undefined:
        span = region.enclose(expr.args[0]).hull(region.enclose(expr.args[1]))
        strip = region.with_side(expr.name, Side.covering(span, is_open=span.low < span.high))
        strip.require_defined(expr.args[3:])
        if not (values := strip.enclose(expr.args[2])).bounded:
            raise Undefined("no finite bound was found for an integral, which may diverge") from None
        return region.constant(values)


class _Cell(NamedTuple):
    """A part of [0, 1] in one piece, and its share of the mean. The worst sorts first."""

    accuracy: float  # minus the error
    width: int
    start: int
    piece: int
    share: Model | Undefined


def _mean(region: Domain, expr: Expr) -> Model:
    """In pieces that tame the singular points, or else as it is written."""
    with suppress(Undefined):
        if region.work.version > 1 and len(tamed := pieces(region, expr)) > 1:
            return _by_cells(region, tamed)
    return _by_cells(region, [Piece(expr.name, *on_unit_range(expr))])


def _by_cells(region: Domain, summands: Sequence[Piece]) -> Model:
    """An integral over [0, 1] is Σ width·(the mean over a cell), for any cells that tile it. The worst is halved."""
    inner, enough = under_binder(region), tolerance(region)
    plain = replace(inner, quotient_depth=MAX_QUOTIENT_DEPTH)  # spares a search that is slow to fail on wide cells

    def visit(piece: int, start: int, width: int, *, is_defined: bool = False) -> _Cell:
        name, integrand, guards, is_tame = summands[piece]
        cell = (plain if is_tame else inner).cell(name, side_of(start, width, (True, True)))
        try:
            cell.require_defined(() if is_defined else guards)
            share = combination([(_cell_mean(cell, integrand, name, enough), (1, WHOLE // width))])
        except Undefined as error:
            return _Cell(-inf, width, start, piece, error)
        return _Cell(-share.error, width, start, piece, share)

    is_smooth = summands[0].name.startswith(REMAINDER)
    left, patience = _patience(region, is_smooth=is_smooth)
    cells, in_vain = sorted(visit(piece, 0, WHOLE) for piece in range(len(summands))), 0
    while len(cells) < region.effort.cells and cells[0].width > 1 and in_vain < patience:
        is_defined = isinstance(cells[0].share, Model)  # what is defined on a cell is so on its halves
        if _error(cells) <= enough or (is_smooth and not is_defined):
            break
        worst = heappop(cells)
        starts = worst.start, worst.start + worst.width // 2
        halves = [visit(worst.piece, start, worst.width // 2, is_defined=is_defined) for start in starts]
        for half in halves:
            heappush(cells, half)
        in_vain = in_vain + 1 if is_defined and _error(halves) > -worst.accuracy * left else 0
    shares = [(cell.share, ONE) for cell in cells if isinstance(cell.share, Model)]
    if len(shares) < len(cells):
        raise Undefined(f"under an integral, {cells[0].share}")
    return combination(shares)


def _error(cells: Sequence[_Cell]) -> float:
    """A whole number, or else infinity, which cannot be added to one that is past the range of floats."""
    accuracies = [cell.accuracy for cell in cells]
    return inf if -inf in accuracies else -sum(accuracies)


def _patience(region: Domain, *, is_smooth: bool) -> tuple[Fraction, float]:
    """Cutting stops after so many halvings in a row that leave over this share of the error: the box is too wide."""
    if is_smooth:
        return Fraction(1, 8), 1
    return Fraction(2, 3), (2 + region.effort.cells // 16 if region.box and region.work.version > 1 else inf)


def _cell_mean(cell: Domain, integrand: Expr, name: str, enough: int) -> Model:
    """The mean of the integrand's Taylor model, or of its enclosure if that is closer."""
    with suppress(Undefined):
        piece = cell.model(integrand)
        # An enclosure cannot be closer if the polynomial moves by over four errors from the middle to a corner.
        if piece.error > enough and abs(sum(piece.terms.values()) - piece.terms.get(0, 0)) <= 4 * piece.error:
            with suppress(Undefined):
                piece = min(piece, cell.constant(cell.enclose(integrand)), key=lambda choice: choice.error)
        return piece.mean(list(cell.box).index(name))
    return _singular_mean(cell, integrand, name)


def _singular_mean(cell: Domain, integrand: Expr, name: str) -> Model:
    """The mean value theorem for integrals, for an integrand f that is defined inside the cell but unbounded.

    At a distance d from an end, f = (f·d^(7/8))·d^(−7/8). The first factor must be bounded. The second is positive,
    and has the mean 8·width^(−7/8).
    """
    cell.enclose(integrand)
    if cell.quotient_depth == MAX_QUOTIENT_DEPTH:
        raise Undefined("the integrand may grow too fast")
    (start, stop), variable = cell.box[name].closure.ends(), node("variable", name=name)
    scale = cell.arithmetic.power(Interval.point(stop - start), -_STEEPEST).scaled(1 / (1 - _STEEPEST))
    cell = replace(cell, quotient_depth=3)  # a full search for quotients, in each cell, would take minutes to fail
    for distance in (variable - number(start), number(stop) - variable):
        tamed = add((multiply([(term, 1), (distance, _STEEPEST)]), weight) for term, weight in terms(integrand))
        with suppress(Undefined):
            return cell.constant(cell.enclose(tamed) * scale)
    raise Undefined("the integrand may grow too fast")
