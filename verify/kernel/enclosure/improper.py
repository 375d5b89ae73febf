"""Singular points of an integrand, and changes of variable that make it bounded there.

If φ takes (0, 1) one to one onto a part of the range, with a continuous slope, then the integral of f over that part
is the integral of f(φ)·|φ′| over (0, 1), and one converges absolutely just if the other does. That holds for every φ
here. Which is taken decides only whether the cells of `integrals` find a bound, and how close it is.
"""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import lcm
from typing import NamedTuple

from verify.kernel.enclosure.cells import on_unit_range
from verify.kernel.enclosure.domain import Domain
from verify.kernel.enclosure.orders import REMAINDER, Orders
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import (
    ONE,
    Expr,
    Guards,
    add,
    factors,
    function,
    is_zero,
    multiply,
    number,
    terms,
    variable,
)
from verify.kernel.language.binding import half_line, substitute
from verify.kernel.language.shape import parts

MAX_STRETCHES = 2  # each takes off one logarithm: two reach 1/(x·log(x)·log(log(x))²)
_SHORT = Fraction(1, 8)
_MAX_ROOT = 12
_MAX_INNER_POINTS = 6


class Piece(NamedTuple):
    """An integrand on (0, 1) in a named variable, and the guards that say where it is defined."""

    name: str
    integrand: Expr
    guards: Guards
    is_tame: bool = False  # it has no indeterminate form at 0

    def changed(self, value: Expr, slope: Expr) -> "Piece":
        guards = dict.fromkeys(guard for guard in self.guards if self.name not in guard.variables)
        for guard in self.guards:
            substitute(guard, self.name, value, guards)
        return Piece(self.name, substitute(self.integrand, self.name, value, {}) * slope, guards)

    def between(self, start: Fraction, stop: Fraction) -> "Piece":
        """The part between two points, with the first at 0."""
        return self.changed(add([(ONE, start), (variable(self.name), stop - start)]), number(abs(stop - start)))

    def inversely_between(self, start: Fraction, stop: Fraction) -> "Piece":
        """The same, with 1/t for the variable that moves evenly: this undoes the map from a half line."""
        s = variable(self.name)
        distance, slope = (
            (s * number(1 / stop - 1 / start), number(abs(1 / stop - 1 / start))) if start else half_line(self.name)
        )
        inverse = add([(ONE, 1 / (start or stop)), (distance, 1)])
        return self.changed(multiply([(inverse, -1)]), multiply([(slope, 1), (inverse, -2)]))

    def exposed(self, orders: Orders) -> "Piece":
        return Piece(self.name, orders.exposed(self.integrand), orders.exposed_guards(self.guards))


def stretch(name: str) -> Expr:
    """exp(1 − 1/s), which rises from 0 to 1 with s. It turns logarithms into powers, and powers into exponentials."""
    return function("exp", (-half_line(name)[0],), {})


def pieces(region: Domain, integral: Expr) -> list[Piece]:
    """Integrands whose integrals over (0, 1) add up to the mean of this one's. Each singular point is put at 0."""
    whole, singular = Piece(integral.name, *on_unit_range(integral)), _singular_points(integral)
    if not singular:
        return [whole]
    inverse = multiply([(variable(whole.name), -1)])
    is_half_line = any(part.op == "sum" and inverse in part.args for part in parts(whole.integrand, inner=False))
    found, between = [], whole.inversely_between if is_half_line else whole.between
    for ends in pairwise(sorted({Fraction(0), Fraction(1), *singular})):
        for end in ends:
            half = between(end, (ends[0] + ends[1]) / 2)
            found += _from_a_singular_end(Orders(region, half.name), half) if end in singular else [half]
    return found if any(piece.is_tame for piece in found) else [whole]


def _from_a_singular_end(orders: Orders, piece: Piece) -> list[Piece]:
    """Taylor's remainders are costly far from their point, and may not exist there. So they get a short piece."""
    tamed = _tamed(orders, piece)
    if tamed.is_tame and not any(part.name.startswith(REMAINDER) for part in parts(tamed.integrand)):
        return [tamed]
    return [_tamed(orders, piece.between(Fraction(0), _SHORT)), piece.between(_SHORT, Fraction(1))]


def _tamed(orders: Orders, given: Piece) -> Piece:
    """The first form that is bounded close to 0, or else the piece as it is."""
    for piece in _forms(orders, given):
        if orders.is_bounded(piece.integrand):
            return piece._replace(integrand=orders.merged(piece.integrand), is_tame=True)
    return given


def _forms(orders: Orders, piece: Piece) -> Iterator[Piece]:
    """With whole powers of the distance; and then stretched, again and again."""
    yield (piece := _with_whole_powers(orders, piece.exposed(orders)))
    for _ in range(MAX_STRETCHES):
        value = stretch(piece.name)
        stretched = piece.changed(value, value * half_line(piece.name)[1])
        yield (piece := _with_whole_powers(orders, stretched.exposed(orders)))


def _with_whole_powers(orders: Orders, piece: Piece) -> Piece:
    """By d = s^q, where q is their common denominator. An exponential scale leaves no need of that."""
    s = orders.distance
    products = (part for part in parts(piece.integrand, inner=False) if part.op == "product")
    root = lcm(*(exponent.denominator for part in products for base, exponent in part.pairs() if base is s))
    if not 1 < root <= _MAX_ROOT or any(base.op == "exp" for base, _ in factors(orders.split(piece.integrand)[0])):
        return piece
    return piece.changed(multiply([(s, root)]), multiply([(number(root), 1), (s, root - 1)])).exposed(orders)


@lru_cache(maxsize=256)
def _singular_points(integral: Expr) -> list[Fraction]:
    """Points of [0, 1] at which a divisor, or the argument of a root or logarithm, is 0 on all of the box."""
    (integrand, guards), t = on_unit_range(integral), variable(integral.name)
    moving = [part for whole in (integrand, *guards) for part in parts(whole, inner=False) if t.name in part.variables]
    bases = [part.args[0] for part in moving if part.op == "log"]
    bases += [base for part in moving if part.op == "product" for base, p in part.pairs() if p < 0 or p % 1]
    inner = {Fraction(1, 2): None}
    for weights in (dict(terms(part)) for part in moving if part.op == "sum"):
        for exponent in (1, -1):  # the zeros of a + b·t, and of a + b/t
            if weights.keys() == {ONE, term := multiply([(t, exponent)])}:
                inner[(-weights[ONE] / weights[term]) ** exponent] = None

    def vanishes(base: Expr, point: Fraction) -> bool:
        with suppress(Undefined):
            return is_zero(substitute(base, t.name, number(point), {}))
        return False

    points = [Fraction(0), Fraction(1), *[point for point in inner if 0 < point < 1][:_MAX_INNER_POINTS]]
    return [point for point in points if any(vanishes(base, point) for base in dict.fromkeys(bases))]
