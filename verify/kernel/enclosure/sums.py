"""Sums whose limits vary or are infinite: the first terms one by one, and a bound on the rest.

An infinite sum that gets a value converges at each point of the box, and uniformly if the value is bounded.
"""

from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, reduce
from math import floor, inf

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.taylor import Model
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.cells import shared
from verify.kernel.enclosure.domain import Domain
from verify.kernel.enclosure.remainders import Index, indices, remainder
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import ONE, ZERO, Expr, Guards, add, number, variable
from verify.kernel.language.binding import INFINITY, binder, body_at

_FIRST_TERMS = 8
_TERMS_PER_CELL = 8
_FARTHEST = 10**300  # a larger index could not be subtracted from inf
_NOTHING, _UNIT = Interval.point(0), Interval(Fraction(0), Fraction(1))
Split = tuple[list[Expr], Interval]  # terms that are written out, and an enclosure of all the others


def enclose(region: Domain, series: Expr) -> Interval:
    return shared(_enclose, region, series)


def _enclose(region: Domain, series: Expr) -> Interval:
    return _total(region, region.once("split", series, _split))


def model(region: Domain, series: Expr) -> Model:
    head, rest = region.once("split", series, _split)
    return reduce(Model.__add__, map(region.model, head), region.constant(rest))


def _total(region: Domain, split: Split) -> Interval:
    head, rest = split
    return reduce(lambda total, term: (total + region.enclose(term)).rounded(region.effort.bits), head, rest)


def _floors(region: Domain, end: Expr) -> tuple[Index, Index]:
    if end is INFINITY:
        return inf, inf
    ends = region.enclose(end)
    low, high = (x if isinstance(x, float) else floor(x) for x in (ends.low, ends.high))
    if any(_FARTHEST < abs(index) < inf for index in (low, high)):
        raise Undefined("a limit of a sum is past 1e300 in size")
    return low, high


def _split(region: Domain, series: Expr) -> Split:
    """The indices that the sum has on all of the box, and on each side those that it has on a part."""
    (earliest, first), (last, latest) = (_floors(region, end) for end in series.args[:2])
    try:
        if first == last == inf:  # it converges from any start, if it does from the earliest
            _run(region, series, earliest, inf)
        head, rest = _run(region, series, first, last) if first < inf and last > -inf else ([], _NOTHING)
        for start, stop in ((earliest, min(first - 1, latest)), (max(last + 1, first), latest)):
            if start <= stop and start < inf:
                rest += _any_run_within(region, series, start, stop)
        return head, rest
    except Undefined:
        if series.args[1] is INFINITY or series.args[0].op != "number" or series.args[0].weights[0] != first:
            raise
    # The terms may be defined only up to the upper limit, as 1/(n + 1 − k) is.
    low, high = series.args[:2]
    term, guards = body_at(series, add([(low, 1), ((high - low) * variable(series.name), 1)]))
    shares = region.with_side(series.name, Side.covering(_UNIT))
    shares.require_defined(guards)
    return [], _count(max(last - first + 1, 0), max(latest - first + 1, 0)) * shares.sharp(term)


def _count(least: Index, most: Index) -> Interval:
    return Interval(Fraction(least), inf if most == inf else Fraction(most))


@lru_cache(maxsize=1 << 15)
def _term(series: Expr, index: int) -> tuple[Expr, Guards]:
    return body_at(series, number(index))


def _run(region: Domain, series: Expr, first: Index, last: Index) -> Split:
    """All the terms from the first to the last. More are written out until the rest is within the accuracy."""
    if isinstance(first, float):
        raise Undefined("a sum's lower limit has no bound")
    head: list[Expr] = []
    most, wanted = _TERMS_PER_CELL * region.effort.cells, _FIRST_TERMS
    while True:
        stop = last + 1 if last - first < most else first + min(wanted, most)
        for index in range(first + len(head), int(stop)):
            region.work.spend(20)
            term, guards = _term(series, index)
            region.require_defined(guards)
            head.append(term)
        if stop > last:
            return head, _NOTHING
        try:
            rest = remainder(region, series, int(stop), last)
            if wanted >= most or (rest.bounded and (rest.high - rest.low) * 2**region.effort.accuracy <= 1):
                return head, rest
        except Undefined:
            if wanted >= most:
                raise
        wanted *= 4


def _any_run_within(region: Domain, series: Expr, first: Index, last: Index) -> Interval:
    """Holds the sum over any part of these indices. If the terms have one sign, it is at most the sum of them all."""
    strip = indices(region, series, first, last)
    each = strip.enclose(series.args[2])
    bound = _count(0, last - first + 1) * each
    if each.nonnegative or each.nonpositive:
        with suppress(Undefined):
            return bound.meet(_total(region, _run(region, series, first, last)).hull(_NOTHING))
    return bound


def derivative(region: Domain, series: Expr, name: str) -> Expr:
    """Term by term, between limits that do not move. An infinite sum of the derivatives must converge uniformly."""
    low, high, term = series.args[:3]
    if name in low.variables | high.variables:
        raise Undefined("a sum may jump with its limits")
    (first, start), (least_last, last) = _floors(region, low), _floors(region, high)
    head = ZERO
    if first == start <= least_last:  # the first term may differ in kind, as x^0 does
        head, low, first = region.derivative(_term(series, int(first))[0], name), low - -ONE, first + 1
    if first > last:
        return head
    slope = indices(region, series, first, last).derivative(term, name)
    rest = ZERO if slope is ZERO else binder("series", series.name, low, high, slope, (slope,), {})
    if not region.enclose(rest).bounded and high is INFINITY:
        raise Undefined("the sum of the derivatives may not converge uniformly")
    return add([(head, 1), (rest, 1)])
