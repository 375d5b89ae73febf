"""Points at which a system's facts all hold, or would if none were strict. Every square of a proof is 0 there."""

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, product

from flint import fmpq, fmpq_mpoly

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Side
from verify.kernel.errors import Undefined
from verify.prover.algebra.atoms import rational
from verify.prover.algebra.signs import scattered
from verify.prover.algebra.system import System

Values = list[fmpq]  # of the atoms

_PLAIN = [Fraction(n, d) for n, d in ((1, 1), (0, 1), (-1, 1), (2, 1), (1, 2), (1, 3), (3, 1), (-2, 1), (4, 1), (1, 4))]
_PLAIN += [Fraction(n, d) for n, d in ((2, 3), (3, 2), (-1, 2), (4, 3), (-3, 1), (5, 1), (1, 5), (6, 1), (-1, 3))]
_GRID_POINTS = 1400
_RANDOM_POINTS = 150
_BITS_OF_A_CONTACT = 8
_ROOT_BITS = 100
_CLEAR = fmpq(1, 10**12)  # well above the error of a root


def contacts(system: System) -> list[Values]:
    """Those on a grid of plain numbers. Raises `Undefined` if a point meets every fact, so that there is no proof."""
    found, facts = [], [system.denial, *system.facts]
    zeros = [first.polynomial for first, _ in system.equalities]
    for values in _candidates(system):
        system.goal.region.work.spend(1)
        is_exact = _complete(system, values)
        if is_exact is None or any(zero(*values) for zero in zeros):
            continue
        if any(fact.polynomial(*values) < 0 for fact in facts):
            continue
        if all(fact.polynomial(*values) > _CLEAR for fact in facts if fact.strict or not is_exact):
            raise Undefined("the claim fails, or holds only by ties between its parts that algebra does not see")
        if is_exact and all(value.height_bits() <= _BITS_OF_A_CONTACT for value in values):
            found.append(values)
    return found


def _candidates(system: System) -> Iterator[Values]:
    tied = {index for index, _, _ in system.ring.relations}
    free = [index for index in range(len(system.atoms)) if index not in tied]
    sides, generator = [_side(system, system.atoms[index]) for index in free], random.Random(0)
    count = max(int(_GRID_POINTS ** (1 / max(len(free), 1))), 1)
    axes = [plain_numbers(side)[:count] for side in sides]
    randoms = ([scattered(side, generator) for side in sides] for _ in range(_RANDOM_POINTS))
    diagonal = ([value] * len(free) for value in _PLAIN)
    for point in chain(randoms, diagonal, product(*axes)):
        values = [fmpq()] * len(system.atoms)
        for index, value in zip(free, point, strict=True):
            values[index] = fmpq(value.numerator, value.denominator)
        yield values


def _side(system: System, atom: fmpq_mpoly) -> Side:
    """The range that the linear facts give an atom."""
    low: list[Fraction] = []
    high: list[Fraction] = []
    for fact in system.facts:
        slope, offset = divmod(fact.polynomial, atom)
        if slope.is_constant() and offset.is_constant():
            end = rational(-offset.leading_coefficient() / slope.leading_coefficient())
            (low if slope.leading_coefficient() > 0 else high).append(end)
    least = max(low, default=-float("inf"))
    return Side.covering(Interval(least, max(least, min(high, default=float("inf")))))


def plain_numbers(side: Side) -> Sequence[Fraction]:
    low, high = side.closure.low, side.closure.high
    ends = [end for end in (low, high) if isinstance(end, Fraction)]
    return list(dict.fromkeys([*ends, *(value for value in _PLAIN if low < value < high)]))


def _complete(system: System, values: Values) -> bool | None:
    """Fill in the atoms that are roots. Returns whether they are exact, or None if one does not exist."""
    is_exact = True
    for index, k, (top, bottom) in reversed(system.ring.relations):
        if not (divisor := bottom(*values)):
            return None
        radicand = top(*values) / divisor
        if radicand < 0 and k % 2 == 0:
            return None
        scale = radicand.q << _ROOT_BITS
        root = fmpq((abs(radicand) * scale**k).floor().root(k), scale)
        values[index] = root if radicand >= 0 else -root
        is_exact &= values[index] ** k == radicand
    return is_exact
