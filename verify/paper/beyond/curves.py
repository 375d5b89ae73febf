"""Bounds on the exponential rule's ratio in floats, for plots. They decide nothing."""

from math import expm1

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
_SEEDS = (np.arange(400) + 0.5) / 400


def _tails(beta: float, starts: Floats) -> tuple[Floats, Floats, Floats]:
    """The means of 1, p and 1/p over the prices from each start up."""
    top = -expm1(-beta)
    starts = np.minimum(starts, top)
    mass = 1 + np.log1p(-starts) / beta
    return mass, mass - (top - starts) / beta, mass + np.log(top / starts) / beta


def rescaled_guarantee(beta: float) -> float:
    """The largest α among the multiples of the rule's prices."""
    factors, q = np.linspace(0.55, 0.75, 101)[:, None] / -expm1(-beta), np.linspace(1e-9, 0.7, 101)
    (mass, _, inverse), (_, mean, later_inverse) = (_tails(beta, start / factors) for start in (q, np.sqrt(q)))
    return float((q + mass - factors * mean - q * (inverse - later_inverse) / factors).min(axis=1).max())


def nested_limit(beta: float) -> float:
    """The nested family's limit at the levels of `nested-0.558`, for β from 1 to 3.5."""
    root, child, cutoff = 0.075 + 0.37 * beta - 0.05 * beta**2, 0.11 - 0.02 * beta, 0.245
    k = np.maximum(1, -np.expm1(beta * (_SEEDS - 1)) / root)
    mass, mean, inverse = _tails(beta, np.append([child, cutoff], k * cutoff))
    children = root / mean[1]
    leaves = children * child / (1 + expm1(-beta) / beta)
    earned = 1 - mean[2:] / (k * mean[1]) + children * (mass[0] - child * (inverse[0] - inverse[2:]))
    return float((earned.mean() + leaves) / (1 + children + leaves))
