"""Exact sums of squares, from the numerical Gram matrices of some blocks.

Where the sides of a claim touch, every solution is singular, and rounding would spoil it. So the roots are confined
to a smaller space until a solution is definite. Lattice reduction finds whole vectors that span it (Monniaux and
Corbineau, 2011).
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from math import lcm, sqrt
from operator import add

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpz_mat
from scipy import linalg

from verify.kernel.errors import Undefined
from verify.prover.algebra.atoms import Monomial
from verify.prover.algebra.blocks import Block, Shapes
from verify.prover.algebra.contacts import Values
from verify.prover.algebra.semidefinite import NO_SOLUTION, Array, deepest, entries, packed, unpacked
from verify.prover.algebra.system import Square
from verify.prover.budget import Budget, Exhausted

_MAX_ROUNDS = 8
_MAX_ROWS = 800
_BITS_OF_A_CONDITION = 40
_CUBES_PER_STEP = 200
_MAX_ENTRIES = 20_000_000
_DEFINITE = 1e-7
_WIDE = 30
_SLANTS = 30, 0.02
_NOISE = 1e-11
_SMALL = 1e-4
_RANK_TOLERANCE = 1e-10
_ROUNDING_BITS = (3, 6, 10, 16, 24, 32, 44)
_FLOPS_PER_STEP = 40_000


@dataclass(frozen=True)
class _Face:
    """A block whose roots are combinations of the columns of `basis`. The solver sees those times 2^shift."""

    block: Block
    effects: Array  # of the product of two monomials, on each coefficient of the identity
    basis: fmpz_mat
    shifts: Sequence[int]

    @property
    def scaled(self) -> Array:
        return np.asarray(np.array(self.basis.tolist(), dtype=float) * np.exp2(self.shifts))

    def roots(self) -> list[fmpq_mpoly]:
        context = self.block.fact.polynomial.context()
        columns = self.basis.transpose().tolist()
        whole = (context.from_dict(dict(zip(self.block.monomials, column, strict=True))) for column in columns)
        return [root * fmpq(2) ** shift for root, shift in zip(whole, self.shifts, strict=True)]


def squares(shapes: Shapes, blocks: Sequence[Block], contacts: Sequence[Values]) -> list[Square] | None:
    """Squares whose sum is 0 by the equalities. One of them is plainly above 0."""
    with suppress(ArithmeticError, np.linalg.LinAlgError), np.errstate(all="raise", under="ignore"):
        return _search(shapes, blocks, contacts)
    return None  # the numbers are past the reach of floats


def _search(shapes: Shapes, blocks: Sequence[Block], contacts: Sequence[Values]) -> list[Square] | None:
    budget = shapes.system.goal.region.work
    assert isinstance(budget, Budget)
    budget.reserve(sum(len(block.monomials) ** 3 for block in blocks) // _CUBES_PER_STEP if contacts else 0)
    bases = [(block, basis) for block in blocks if (basis := _vanishing(block, contacts)).ncols()]
    if not bases:
        return None
    if _cost(max(len(block.monomials) for block, _ in bases), [basis.ncols() for _, basis in bases]) > budget.left:
        raise Exhausted  # even with the fewest rows
    monomials, faces = _faces(shapes, bases)
    pending = [faces]
    for _ in range(_MAX_ROUNDS):
        if not pending:
            break
        faces = pending.pop()
        if not any(_positive_roots(shapes, face) for face in faces):
            continue
        sizes = _sizes(faces)
        system = packed([face.scaled.T @ face.effects @ face.scaled for face in faces])
        rows, norms = _independent_rows(system)
        system = system[rows] / norms[:, None]
        budget.reserve(_cost(len(rows), sizes))
        depth, matrices = deepest(system, sizes)
        if depth > _DEFINITE and (found := _rounded(shapes, faces, matrices, system, [monomials[row] for row in rows])):
            return found
        if depth > NO_SOLUTION:
            for gap in _gaps(matrices):
                loose, tight = (_narrowed(faces, matrices, *gap, slant) for slant in _SLANTS)
                pending += [tight] if _sizes(loose) == _sizes(tight) else [loose, tight]
    return None


def _sizes(faces: Sequence[_Face]) -> list[int]:
    return [face.basis.ncols() for face in faces]


def _cost(rows: int, sizes: Sequence[int]) -> int:
    """Of a solution, in the kernel's steps."""
    return 300 * len(set(sizes)) + sum(rows * size**2 * (rows + 8 * size) for size in sizes) // _FLOPS_PER_STEP


def _positive_roots(shapes: Shapes, face: _Face) -> bool:
    fact = face.block.fact
    return fact.strict and any(shapes.system.as_positive(Square(fmpq(1), fact, root)) for root in face.roots())


def _vanishing(block: Block, contacts: Sequence[Values]) -> fmpz_mat:
    """Short whole columns that span the roots which are 0 at each contact where the block's fact is not.

    A condition with long numbers is left to the solver, since no time limit can stop a lattice reduction.
    """
    size, context = len(block.monomials), block.fact.polynomial.context()
    terms = [context.term(exp_vec=monomial) for monomial in block.monomials]
    points = [point for point in contacts if block.fact.polynomial(*point)]
    points = points[:: 1 + len(points) // (4 * size)]
    echelon, rank = fmpq_mat(len(points), size, [term(*point) for point in points for term in terms]).rref()
    conditions = []
    for row in echelon.tolist()[:rank]:
        scale = lcm(*(int(entry.q) for entry in row))
        if max(map(abs, whole := [int((entry * scale).p) for entry in row])) < 2**_BITS_OF_A_CONDITION:
            conditions.append([entry << _BITS_OF_A_CONDITION for entry in whole])
    lattice = [[*(int(i == j) for j in range(size)), *(row[i] for row in conditions)] for i in range(size)]
    kept = [row[:size] for row in fmpz_mat(lattice).lll().tolist() if not any(row[size:])]
    return fmpz_mat(len(kept), size, [entry for row in kept for entry in row]).transpose()


def _faces(shapes: Shapes, bases: Sequence[tuple[Block, fmpz_mat]]) -> tuple[list[Monomial], list[_Face]]:
    """The monomials of the identity, and the faces."""
    rows: dict[Monomial, int] = {}
    tables = []
    for block, _ in bases:
        totals: dict[Monomial, int] = {}
        listed = block.monomials
        places = [[totals.setdefault(tuple(map(add, a, b)), len(totals)) for b in listed] for a in listed]
        cells = [
            (rows.setdefault(monomial, len(rows)), column, float(coefficient))
            for total, column in totals.items()
            for monomial, coefficient in shapes.remainder(block.fact, total).terms()
        ]
        tables.append((places, len(totals), cells))
    count = len(rows) * sum(len(block.monomials) ** 2 for block, _ in bases)
    if len(rows) > _MAX_ROWS or count > _MAX_ENTRIES:
        raise Undefined("the program is too large")
    shapes.system.goal.region.work.spend(count // _FLOPS_PER_STEP * 20)
    faces = []
    for (block, basis), (places, count, cells) in zip(bases, tables, strict=True):
        table = np.zeros((len(rows), count))
        for row, column, value in cells:
            table[row, column] = value
        lengths = np.linalg.norm(np.array(basis.tolist(), dtype=float), axis=0)
        shifts = -np.rint(np.log2(lengths * np.sqrt(np.abs(table).max())))
        faces.append(_Face(block, table[:, places], basis, shifts.astype(int).tolist()))
    return list(rows), faces


def _independent_rows(system: Array) -> tuple[list[int], Array]:
    """And their lengths."""
    norms = np.linalg.norm(system, axis=1)
    rows = np.flatnonzero(norms > norms.max() * 1e-15)
    triangle, order = linalg.qr((system[rows] / norms[rows, None]).T, mode="r", pivoting=True)
    rows = rows[order[: np.count_nonzero(np.abs(np.diagonal(triangle)) > _RANK_TOLERANCE)]]
    return rows.tolist(), norms[rows]


def _gaps(matrices: Sequence[Array]) -> list[tuple[float, float]]:
    """The widest gaps that may part the eigenvalues which should be 0 from the others, from the lowest up."""
    values = np.sort(np.maximum(np.concatenate([np.linalg.eigvalsh(matrix) for matrix in matrices]), _NOISE))
    gaps = [(low, high) for low, high in pairwise(values.tolist()) if low < _SMALL and high > _WIDE * low]
    return sorted(sorted(gaps, key=lambda gap: gap[0] / gap[1])[:2])


def _narrowed(faces: Sequence[_Face], matrices: Sequence[Array], low: float, high: float, slant: float) -> list[_Face]:
    """Keep short whole roots that lie nearly in the span of the eigenvectors above a gap.

    The lattice has some at an angle of about √(low/high) to any span. One that truly lies in it tends to be far closer.
    """
    narrowed, angle = [], sqrt(low / high)
    for face, matrix in zip(faces, matrices, strict=True):
        values, vectors = np.linalg.eigh(matrix)
        scales, size = np.exp2(face.shifts), len(matrix)
        kernel = np.linalg.qr(vectors[:, values < sqrt(low * high)] / scales[:, None])[0]
        lattice = np.hstack([np.eye(size), kernel / angle]) * 2**20
        change = fmpz_mat(np.rint(lattice).astype(int).tolist()).lll(True)[1].tolist()
        roots = np.array(change, dtype=float)
        misses, lengths = np.linalg.norm(roots @ kernel, axis=1), np.linalg.norm(roots, axis=1)
        closest = np.argsort(misses)[: size - kernel.shape[1]]
        if kept := [index for index in sorted(closest) if misses[index] < slant * angle * lengths[index]]:
            # A root is scaled by the greatest multiple of its square that the matrix holds.
            weights = 1 / ((roots[kept] / scales @ vectors) ** 2 / np.maximum(values, high)).sum(axis=1)
            basis = face.basis * fmpz_mat([change[index] for index in kept]).transpose()
            narrowed.append(replace(face, basis=basis, shifts=np.rint(np.log2(weights) / 2).astype(int).tolist()))
    return narrowed


def _rounded(
    shapes: Shapes, faces: Sequence[_Face], grams: Sequence[Array], system: Array, monomials: Sequence[Monomial]
) -> list[Square] | None:
    """Write each matrix as L·Lᵀ + δ·I + E, with a short L. A few entries of E, solved for exactly, close the identity.

    If δ outweighs them, δ·I + E is a sum of squares of single roots and of pairs. So no number grows long.
    """
    sizes = [len(gram) for gram in grams]
    pivots = linalg.qr(system, mode="r", pivoting=True)[1][: len(system)]
    margins = [2.0 ** np.floor(np.log2(np.linalg.eigvalsh(gram)[0] / 1.5)) for gram in grams]
    factors = [np.linalg.cholesky(gram - d * np.eye(len(gram))) for gram, d in zip(grams, margins, strict=True)]
    for bits in _ROUNDING_BITS:
        short = [np.rint(factor * 2**bits) / 2**bits for factor in factors]
        near = packed([low @ low.T + d * np.eye(len(low)) for low, d in zip(short, margins, strict=True)])
        mend = np.zeros_like(near)
        mend[pivots] = np.linalg.solve(system[:, pivots], -system @ near)
        if all(np.abs(e).sum(axis=1).max() < 0.9 * d for e, d in zip(unpacked(mend, sizes), margins, strict=True)):
            cells = [zip(*entries(size)[:2], strict=True) for size in sizes]
            places = [(index, int(i), int(j)) for index, own in enumerate(cells) for i, j in own]
            return _exact(shapes, faces, short, margins, [places[pivot] for pivot in pivots], monomials)
    return None


def _exact(
    shapes: Shapes,
    faces: Sequence[_Face],
    factors: Sequence[Array],
    margins: Sequence[float],
    pivots: Sequence[tuple[int, int, int]],
    monomials: Sequence[Monomial],
) -> list[Square] | None:
    system, roots, facts = shapes.system, [face.roots() for face in faces], [face.block.fact for face in faces]
    zero = system.ring.one * 0
    found = [
        Square(fmpq(1), fact, sum((root * _rational(entry) for root, entry in zip(own, column, strict=True)), zero))
        for fact, own, factor in zip(facts, roots, factors, strict=True)
        for column in factor.T
    ]
    diagonals = [[_rational(margin)] * len(own) for margin, own in zip(margins, roots, strict=True)]

    def singles() -> Iterator[Square]:
        for fact, weights, own in zip(facts, diagonals, roots, strict=True):
            yield from (Square(weight, fact, root) for weight, root in zip(weights, own, strict=True))

    def total(listed: Sequence[Square]) -> fmpq_mpoly:
        return system.ideal.remainder(sum((square.polynomial for square in listed), zero))

    products = (facts[index].polynomial * roots[index][i] * roots[index][j] for index, i, j in pivots)
    columns = [system.ideal.remainder(product).to_dict() for product in products]
    excess = total([*found, *singles()]).to_dict()
    matrix = fmpq_mat([[column.get(monomial, 0) for column in columns] for monomial in monomials])
    try:
        amounts = matrix.solve(fmpq_mat(len(monomials), 1, [-excess.get(monomial, 0) for monomial in monomials]))
    except ZeroDivisionError:
        return None
    for (index, i, j), amount in zip(pivots, amounts.entries(), strict=True):
        if i == j:
            diagonals[index][i] += amount
        else:
            pair = roots[index][i] + roots[index][j] * (1 if amount > 0 else -1)
            found.append(Square(abs(amount) / 2, facts[index], pair))
            diagonals[index][i] -= abs(amount) / 2
            diagonals[index][j] -= abs(amount) / 2
    found += (system.as_positive(square) or square for square in singles())
    return found if all(square.weight > 0 for square in singles()) and total(found).is_zero() else None


def _rational(value: float) -> fmpq:
    return fmpq(*float(value).as_integer_ratio())
