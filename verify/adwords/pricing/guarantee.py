"""Search for certificates of kind "guarantee": the α of a price law, and the ceiling on the α of all laws."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from heapq import heapify, heappop, heappush
from itertools import pairwise
from math import ceil, sqrt

from verify.adwords.pricing.ladder import RUNGS, ladder
from verify.adwords.rules import rule_json
from verify.kernel.adwords.guarantee import over, under
from verify.kernel.adwords.law import Exponential, Piece, Piecewise, PriceRule
from verify.kernel.adwords.tails import tail_of
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import round_down, write_number
from verify.kernel.certificate import Certificate, envelope

_DIGITS = 12
_MAX_SPLITS = 1500
# Room for the other library, whose roundings differ.
_SLACK = Interval(Fraction(-1, 10**18), Fraction(1, 10**18))


def _refine(
    cuts: Iterable[Fraction], bound: Callable[[Fraction, Fraction], Fraction], enough: Callable[[Fraction], bool]
) -> tuple[list[str], Fraction]:
    """Halve the cell with the least bound until that is enough. Returns the inner cuts and the least bound."""
    cells = [(bound(a, b), a, b) for a, b in pairwise(sorted({Fraction(0), *cuts, Fraction(1)}))]
    heapify(cells)
    for _ in range(_MAX_SPLITS):
        if enough(cells[0][0]):
            break
        _, a, b = heappop(cells)
        short = Fraction(round_down((a + b) / 2, 9))
        middle = short if a < short else (a + b) / 2
        heappush(cells, (bound(a, middle), a, middle))
        heappush(cells, (bound(middle, b), middle, b))
    return [write_number(cut) for cut in sorted(a for _, a, _ in cells)[1:]], cells[0][0]


def guarantee_certificate(rule: PriceRule, width: Fraction = Fraction(1, 10**10)) -> Certificate:
    """Enclose α: exactly at the breakpoints for a finite law, and otherwise to about this width.

    >>> guarantee_certificate(ladder())["statement"]["alpha"]
    ['0.566123783875', '0.566123783876']
    """
    tail, least_value, point = tail_of(rule, Arithmetic()), Fraction(1), Fraction(1)  # F(1) = 1

    def bound(a: Fraction, b: Fraction) -> Fraction:
        nonlocal least_value, point
        least_value, point = min((least_value, point), (under(tail, a, a).ends()[1], a))
        return min(under(tail, q, b).ends()[0] for q in (a, b))

    prices = () if isinstance(rule, Exponential) else (end for piece in rule.pieces for end in piece[1:])
    cuts, low = _refine(prices, bound, lambda least: least_value - least <= width)
    alpha = Interval(low, least_value)
    ends = (alpha if low == least_value else alpha + _SLACK).decimals(_DIGITS)
    proof = {"cuts": cuts, "point": write_number(point)}
    return envelope("guarantee", {"rule": rule_json(rule), "alpha": list(ends)}, proof)


def dual_law(pieces: int) -> Piecewise:
    """The law of q that holds every price law to the ladder's α, with its distribution function made piecewise linear.

    That function is S′(q)/S′(a) up to the top rung a, where S(x) = x + x² + x⁴ + ... Its atom at 0 is a thin piece.
    """
    top = ladder().pieces[0].high

    def slope(x: Fraction) -> Fraction:
        return sum((2**k * x ** (2**k - 1) for k in range(RUNGS)), Fraction(0))

    knots = [Fraction(1, 10**9), *(round(top * k / pieces, 9) for k in range(1, pieces + 1))]
    graph = [(Fraction(0), Fraction(0)), *((knot, round(slope(knot) / slope(top), 9)) for knot in knots)]
    return Piecewise(tuple(Piece(b[1] - a[1], a[0], b[0]) for a, b in pairwise(graph))[::-1])


def with_ceiling(certificate: Certificate, ceiling: Fraction) -> Certificate:
    """Add that no price law has an α above the ceiling. The kernel rejects one that the dual law does not reach."""
    room = max(ceiling - ladder().pieces[0].high, Fraction(1, 10**6))
    dual = dual_law(ceil(0.21 / sqrt(room)))  # the chords cost about 0.02/pieces²
    tail = tail_of(dual, Arithmetic())
    cuts, _ = _refine((), lambda a, b: -Fraction(over(tail, a, b)), lambda least: -least <= ceiling)
    return envelope(
        "guarantee",
        certificate["statement"] | {"ceiling": write_number(ceiling)},
        certificate["proof"] | {"dual": rule_json(dual), "dual cuts": cuts},
    )
