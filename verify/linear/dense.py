"""Dense linear systems, by FLINT. Nothing interrupts FLINT, so a long solve runs in a process that can be ended."""

import sys
from math import inf

from flint import fmpq, fmpq_mat, fmpz_mat

from verify.deadline import OutOfTime, seconds_left
from verify.linear.vectors import Vector, common_denominator
from verify.prover.problem import Stuck

_BRIEF_WORK = 10**10  # about a second
_START = "import sys; sys.path[:] = sys.argv[1:]; from verify.linear.dense import serve; serve()"


def solve_dense(rows: list[Vector], constants: list[fmpq]) -> Vector:
    """Raises `ZeroDivisionError` if the system is singular."""
    if not rows:
        return {}
    brief = seconds_left() == inf or _work(rows, constants) <= _BRIEF_WORK
    values = _solution(rows, constants) if brief else _solution_in_child(rows, constants)
    if values is None:
        raise ZeroDivisionError
    return values


def _work(rows: list[Vector], constants: list[fmpq]) -> int:
    """A rough cost of p-adic lifting: the solution's bits by Hadamard's bound, times the cost of finding one."""
    heights = [
        common_denominator(row.values()).bit_length() + max((value.height_bits() for value in row.values()), default=0)
        for row in rows
    ]
    size, bits = len(rows), sum(heights) + common_denominator(constants).bit_length()
    return int(bits * size * (size + bits // 64))


def _solution(rows: list[Vector], constants: list[fmpq]) -> Vector | None:
    columns = {unknown: j for j, unknown in enumerate({unknown for row in rows for unknown in row})}
    if len(columns) != len(rows):
        return None
    # FLINT would clear the constants' long denominators into the matrix, and slow every step.
    matrix, sides = fmpz_mat(len(rows), len(rows)), []
    for i, row in enumerate(rows):
        scale = common_denominator(row.values())
        sides.append(constants[i] * scale)
        for unknown, value in row.items():
            matrix[i, columns[unknown]] = (value * scale).p
    scale = common_denominator(sides)
    try:
        solution = fmpq_mat(matrix).solve(fmpq_mat(len(rows), 1, [side * scale for side in sides]))
    except ZeroDivisionError:
        return None
    return {unknown: solution[j, 0] / scale for unknown, j in columns.items()}


def _solution_in_child(rows: list[Vector], constants: list[fmpq]) -> Vector | None:
    import pickle
    import subprocess

    command = [sys.executable, "-P", "-c", _START, *map(str, sys.path)]
    task = pickle.dumps((rows, constants))
    try:
        done = subprocess.run(command, input=task, capture_output=True, timeout=seconds_left(), check=False)
    except subprocess.TimeoutExpired:
        raise OutOfTime from None
    if done.returncode:
        raise Stuck(f"The process that solves {len(rows):,} equations ended with code {done.returncode}.")
    values: Vector | None = pickle.loads(done.stdout)
    return values


def serve() -> None:
    import pickle

    pickle.dump(_solution(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
