"""Square linear systems in rational numbers: sparse elimination while that is cheap, then FLINT on the dense rest."""

from collections import defaultdict
from heapq import heapify, heappop, heappush

from flint import fmpq

from verify.linear.dense import solve_dense
from verify.linear.vectors import Vector

_CHEAP_FILL = 40
_MAX_DENSE = 1200
_SPARSE_STEP_COST = 100  # of updating one entry, against one entry of a dense matrix


def solve(equations: list[tuple[Vector, fmpq]]) -> Vector:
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
            if not _is_cheap(rows[index], len(holders[unknown]), len(rows)):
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
    values = solve_dense(list(rows.values()), [constants[index] for index in rows])
    for unknown, index, pivot in reversed(pivots):
        if not pivot.keys() - {unknown} <= values.keys():
            raise ZeroDivisionError
        known = sum(value * values[each] for each, value in pivot.items() if each != unknown)
        values[unknown] = (constants[index] - known) / pivot[unknown]
    return values


def _is_cheap(pivot: Vector, holders: int, size: int) -> bool:
    """Whether a sparse step costs less than one more row of the dense rest would. Long numbers make it dear."""
    fill = (len(pivot) - 1) * (holders - 1)
    if fill <= _CHEAP_FILL or size > _MAX_DENSE:
        return True
    words = 1 + max(value.height_bits() for value in pivot.values()) // 32
    return fill * words**2 * _SPARSE_STEP_COST <= size**2


def _subtract(row: Vector, index: int, pivot: Vector, factor: fmpq, holders: dict[int, set[int]]) -> None:
    for unknown, value in pivot.items():
        if rest := row.pop(unknown, 0) - factor * value:
            row[unknown] = rest
            holders[unknown].add(index)
        else:
            holders[unknown].discard(index)
