"""Positive semidefinite matrices that solve a linear system, by a primal-dual interior-point method.

A step solves one equation for each row of the system (Helmberg, Rendl, Vanderbei and Wolkowicz, 1996, with Mehrotra's
corrector). General conic solvers solve one for each entry of the matrices, which is far slower on sums of squares.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from math import inf, sqrt

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Stacks = list[Array]  # for each size, the matrices of that size

NO_SOLUTION = -1e-6  # a depth below this is no rounding error
_GAP = 1e-9
_CENTRING_STEPS = 3
_MAX_ITERATIONS = 50
_SHORT_OF_THE_EDGE = 0.95


@cache
def entries(size: int) -> tuple[NDArray[np.intp], NDArray[np.intp], Array]:
    """The row, the column and the scale of each entry on or above the diagonal. The scales keep inner products."""
    rows, columns = np.triu_indices(size)
    return rows, columns, np.where(rows == columns, 1, sqrt(2))


def packed(matrices: Sequence[Array]) -> Array:
    """The entries of symmetric matrices in one vector; or of stacks of them, in one row each."""
    listed = ((matrix, *entries(matrix.shape[-1])) for matrix in matrices)
    return np.concatenate([matrix[..., rows, columns] * scale for matrix, rows, columns, scale in listed], axis=-1)


def unpacked(vector: Array, sizes: Sequence[int]) -> list[Array]:
    matrices, start = [], 0
    for size in sizes:
        rows, columns, scale = entries(size)
        matrices.append(matrix := np.zeros((*vector.shape[:-1], size, size)))
        own = vector[..., start : (start := start + len(scale))] / scale
        matrix[..., rows, columns] = matrix[..., columns, rows] = own
    return matrices


def deepest(system: Array, sizes: Sequence[int]) -> tuple[float, list[Array]]:
    """A solution of system·packed(G) = 0 with the mean eigenvalue 1, and its depth, which is its least eigenvalue.

    The rows must be independent. The depth is at least half the greatest. If that is 0, G has the greatest rank.
    """
    identity, order = packed([np.eye(size) for size in sizes]), sum(sizes)
    rows = np.linalg.qr(system.T)[0].T
    start = identity - (rows @ identity) @ rows
    if start @ identity < _GAP * order:
        return -inf, []
    # With G = X + t·I and X ⪰ 0, the greatest t has the least trace of X.
    grams = unpacked(start * order / (start @ identity), sizes)
    shift = 1 - min(np.linalg.eigvalsh(gram)[0] for gram in grams)
    groups = [[index for index, size in enumerate(sizes) if size == own] for own in set(sizes)]
    constraints = unpacked(rows - np.outer(rows @ identity, identity) / order, sizes)
    path = _Path(
        [np.stack([constraints[index] for index in group], axis=1) for group in groups],
        [np.stack([grams[index] + shift * np.eye(sizes[index]) for index in group]) for group in groups],
    )
    with suppress(np.linalg.LinAlgError):  # rounding ends the path
        for _ in range(_MAX_ITERATIONS):
            if path.gap < max(_GAP, path.depth) or path.depth + path.gap < NO_SOLUTION:
                break
            path.advance()
        # On the central path, eigenvectors are off by about the gap. Elsewhere they are off by its square root.
        for _ in range(_CENTRING_STEPS if abs(path.depth) < -NO_SOLUTION else 0):
            path.advance(only_centre=True)
    for group, stack in zip(groups, path.primal, strict=True):
        for index, matrix in zip(group, stack, strict=True):
            grams[index] = matrix + max(path.depth, 0) * np.eye(len(matrix))
    return path.depth if path.depth > 0 else min(path.depth + path.gap, 0), grams


class _Path:
    """Lowers the trace of X ⪰ 0 and keeps each ⟨B, X⟩ as it is. The dual is S = I − Σ y·B ⪰ 0."""

    def __init__(self, constraints: Stacks, primal: Stacks) -> None:
        self._constraints, self.primal = constraints, primal
        self._flat = [stack.reshape(len(stack), -1) for stack in constraints]
        self._dual = [np.broadcast_to(np.eye(stack.shape[-1]), stack.shape) for stack in primal]
        self._order = sum(stack.shape[0] * stack.shape[1] for stack in primal)
        self._targets = self._measured(primal)

    @property
    def depth(self) -> float:
        return float(1 - sum(np.einsum("kii->", stack) for stack in self.primal) / self._order)

    @property
    def gap(self) -> float:
        """How much greater the depth may get."""
        return self._mean_product(self.primal, self._dual)

    def _mean_product(self, primal: Stacks, dual: Stacks) -> float:
        return float(sum(map(np.vdot, primal, dual)) / self._order)

    def _measured(self, stacks: Stacks) -> Array:
        return np.asarray(sum(flat @ stack.ravel() for flat, stack in zip(self._flat, stacks, strict=True)))

    def advance(self, *, only_centre: bool = False) -> None:
        factors = [np.linalg.cholesky(stack) for stack in self.primal]
        primal_roots = [np.linalg.inv(factor) for factor in factors]
        dual_roots = [np.linalg.inv(np.linalg.cholesky(stack)) for stack in self._dual]
        inverses = [root.mT @ root for root in dual_roots]
        scaled = (root @ b @ factor for root, b, factor in zip(dual_roots, self._constraints, factors, strict=True))
        normal = sum(rows @ rows.T for rows in (stack.reshape(len(stack), -1) for stack in scaled))

        def direction(aims: Stacks) -> tuple[Stacks, Stacks]:
            """Newton's step towards X·S = aim·S."""
            weights = np.linalg.solve(normal, self._targets - self._measured(aims))
            duals = [-(weights @ flat).reshape(aim.shape) for flat, aim in zip(self._flat, aims, strict=True)]
            listed = zip(aims, self.primal, duals, inverses, strict=True)
            steps = (aim - x - x @ change @ inverse for aim, x, change, inverse in listed)
            return [(step + step.mT) / 2 for step in steps], duals

        def ends(primals: Stacks, duals: Stacks) -> tuple[Stacks, Stacks]:
            return _moved(self.primal, primal_roots, primals), _moved(self._dual, dual_roots, duals)

        aims = [self.gap * inverse for inverse in inverses]
        if not only_centre:
            primals, duals = direction([0 * aim for aim in aims])
            share = max(self._mean_product(*ends(primals, duals)) / self.gap, 0.2) ** 2
            aims = [share * aim - dx @ ds @ s for aim, dx, ds, s in zip(aims, primals, duals, inverses, strict=True)]
        self.primal, self._dual = ends(*direction(aims))


def _moved(stacks: Stacks, inverse_roots: Stacks, changes: Stacks) -> Stacks:
    """As much of a step as keeps the matrices definite."""
    listed = zip(inverse_roots, changes, strict=True)
    least = min(np.linalg.eigvalsh(root @ change @ root.mT).min() for root, change in listed)
    length = _SHORT_OF_THE_EDGE / max(-least, _SHORT_OF_THE_EDGE)
    return [stack + length * change for stack, change in zip(stacks, changes, strict=True)]
