"""Square linear systems in rational numbers: sparse elimination while that is cheap, then FLINT on the dense rest."""

from collections import defaultdict
from collections.abc import Callable
from heapq import heapify, heappop, heappush

from flint import fmpq, fmpq_mat

Vector = dict[int, fmpq]

_CHEAP_FILL = 40
_MAX_DENSE = 1200


def solve(equations: list[tuple[Vector, fmpq]], tick: Callable[[], None]) -> Vector:
    """Solve Σ coefficient · unknown = constant. The equations are used up. Raises `ZeroDivisionError` if singular."""
    rows = {index: terms for index, (terms, _) in enumerate(equations)}
    constants = [constant for _, constant in equations]
    holders: dict[int, set[int]] = defaultdict(set)
    for index, terms in rows.items():
        for unknown in terms:
            holders[unknown].add(index)
    shortest = [(len(terms), index) for index, terms in rows.items()]
    heapify(shortest)
    lonely = [unknown for unknown in holders if len(holders[unknown]) == 1]
    pivots: list[tuple[int, int, Vector]] = []
    while rows:
        tick()
        if lonely:
            if len(holders[unknown := lonely.pop()]) != 1:
                continue
            (index,) = holders[unknown]
        else:
            length, index = heappop(shortest)
            if index not in rows or length != len(rows[index]):
                continue
            if not length:
                raise ZeroDivisionError
            unknown = min(rows[index], key=lambda each: len(holders[each]))
            if (length - 1) * (len(holders[unknown]) - 1) > _CHEAP_FILL and len(rows) <= _MAX_DENSE:
                break
        pivot = rows.pop(index)
        pivots.append((unknown, index, pivot))
        for each in pivot:
            holders[each].discard(index)
        for other in list(holders[unknown]):
            factor = rows[other][unknown] / pivot[unknown]
            constants[other] -= factor * constants[index]
            _subtract(rows[other], other, pivot, factor, holders)
            heappush(shortest, (len(rows[other]), other))
        lonely += [each for each in pivot if len(holders[each]) == 1]
    values = _dense(list(rows.values()), [constants[index] for index in rows])
    for unknown, index, pivot in reversed(pivots):
        if not pivot.keys() - {unknown} <= values.keys():
            raise ZeroDivisionError
        known = sum(value * values[each] for each, value in pivot.items() if each != unknown)
        values[unknown] = (constants[index] - known) / pivot[unknown]
    return values


def _subtract(row: Vector, index: int, pivot: Vector, factor: fmpq, holders: dict[int, set[int]]) -> None:
    for unknown, value in pivot.items():
        if rest := row.pop(unknown, 0) - factor * value:
            row[unknown] = rest
            holders[unknown].add(index)
        else:
            holders[unknown].discard(index)


def _dense(rows: list[Vector], constants: list[fmpq]) -> Vector:
    if not rows:
        return {}
    unknowns = list({unknown for row in rows for unknown in row})
    if len(unknowns) != len(rows):
        raise ZeroDivisionError
    matrix = fmpq_mat([[row.get(unknown, 0) for unknown in unknowns] for row in rows])
    return dict(zip(unknowns, matrix.solve(fmpq_mat(len(rows), 1, constants)).entries(), strict=True))
