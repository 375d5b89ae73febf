import numpy as np
import pytest

from verify.prover.algebra.semidefinite import NO_SOLUTION, deepest, packed, unpacked


def solved(off_diagonal):
    """The matrices [[1, c], [c, 1]] and [1], up to a factor."""
    rows = [
        [np.array([[1, 0], [0, -1]]), np.zeros((1, 1))],
        [np.array([[1, 0], [0, 0]]), -np.ones((1, 1))],
        [np.array([[0, 0.5], [0.5, 0]]), -off_diagonal * np.ones((1, 1))],
    ]
    return deepest(np.array([packed(row) for row in rows]), [2, 1])


def test_a_definite_solution_is_found():
    depth, (gram, single) = solved(0.5)
    assert 0.25 <= depth <= 0.5
    assert gram == pytest.approx(np.array([[1, 0.5], [0.5, 1]]))
    assert single == pytest.approx(np.ones((1, 1)))


def test_a_singular_solution_has_no_depth():
    depth, (gram, _) = solved(1)
    assert depth == pytest.approx(0, abs=1e-8)
    assert gram == pytest.approx(np.ones((2, 2)), abs=1e-7)


def test_a_system_without_a_solution_is_told():
    assert solved(1.01)[0] < NO_SOLUTION


def test_packing_keeps_inner_products():
    vector = np.random.default_rng(0).normal(size=7)
    matrices = unpacked(vector, [3, 1])
    assert packed(matrices) == pytest.approx(vector)
    assert sum(np.vdot(matrix, matrix) for matrix in matrices) == pytest.approx(vector @ vector)
