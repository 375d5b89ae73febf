"""Partial moments of a price law: the means of 1/p, 1 and p over the prices above a threshold."""

from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from math import inf
from typing import Literal

from verify.kernel.adwords.law import Exponential, Piece, PriceRule
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval

Power = Literal[-1, 0, 1]
# tail(power, q, k) encloses E[p^power; p^k ≥ q], for 0 ≤ q and k = 1 or 2. With k = 2, atoms are compared exactly.
Tail = Callable[[Power, Fraction, int], Interval]

_point, _ZERO, _ONE = Interval.point, Interval.point(0), Interval.point(1)


def tail_of(rule: PriceRule, arithmetic: Arithmetic) -> Tail:
    if isinstance(rule, Exponential):
        return _exponential_tail(rule.beta, arithmetic)
    return _piecewise_tail(rule.pieces, arithmetic)


def _root(q: Fraction, k: int, arithmetic: Arithmetic) -> Interval:
    return _point(q) if k == 1 else arithmetic.power(_point(q), Fraction(1, k))


def _log_ratio(top: Interval, start: Interval, arithmetic: Arithmetic) -> Interval:
    """∫ dp/p from start to top, where 0 ≤ start ≤ top."""
    return arithmetic.log(top / start) if start.positive else Interval(Fraction(0), inf)


def _exponential_tail(beta: Fraction, arithmetic: Arithmetic) -> Tail:
    """The density is 1/(β(1 − p)) up to T = 1 − exp(−β). So for s ≤ T, by partial fractions:

    Pr[p ≥ s] = 1 + ln(1 − s)/β,   E[1/p; p ≥ s] = Pr[p ≥ s] + ln(T/s)/β,   E[p; p ≥ s] = Pr[p ≥ s] − (T − s)/β.
    """
    top, per_beta = _ONE - arithmetic.exp(_point(-beta)), 1 / beta

    @cache
    def start_and_mass(q: Fraction, k: int) -> tuple[Interval, Interval]:
        start = _root(q, k, arithmetic).minimum(top)
        return start, _ONE + arithmetic.log(_ONE - start).scaled(per_beta)

    @cache
    def tail(power: Power, q: Fraction, k: int) -> Interval:
        start, mass = start_and_mass(q, k)
        if power == -1:
            return mass + _log_ratio(top, start, arithmetic).scaled(per_beta)
        return mass - (top - start).scaled(per_beta) if power == 1 else mass

    return tail


def _piecewise_tail(pieces: tuple[Piece, ...], arithmetic: Arithmetic) -> Tail:
    """The pieces fall. So some lie wholly above the threshold, and at most the next one is cut by it."""

    @cache
    def running_sums(power: Power) -> list[Interval]:
        sums = [_ZERO]
        for piece in pieces:
            sums.append((sums[-1] + _moment(piece, power, _ZERO, arithmetic)).rounded(arithmetic.bits))
        return sums

    @cache
    def tail(power: Power, q: Fraction, k: int) -> Interval:
        whole = bisect_left(pieces, True, key=partial(_reaches_below, q, k))
        total = running_sums(power)[whole]
        if whole == len(pieces) or pieces[whole].low == pieces[whole].high:
            return total
        return (total + _moment(pieces[whole], power, _root(q, k, arithmetic), arithmetic)).rounded(arithmetic.bits)

    return tail


def _reaches_below(q: Fraction, k: int, piece: Piece) -> bool:
    """Whether low^k < q."""
    return bool(piece.low.numerator**k * q.denominator < q.numerator * piece.low.denominator**k)


def _moment(piece: Piece, power: Power, threshold: Interval, arithmetic: Arithmetic) -> Interval:
    """A piece's share of E[p^power; p ≥ threshold]. An atom counts whole."""
    probability, low, high = piece
    if low == high:
        return _point(probability * high**power)
    top = _point(high)
    start = (-(-threshold).minimum(_point(-low))).minimum(top)  # the threshold, moved into [low, high]
    if power == -1:
        integral = _log_ratio(top, start, arithmetic)
    else:
        integral = (top * top - start * start).scaled(Fraction(1, 2)) if power == 1 else top - start
    return integral.scaled(probability / (high - low))
