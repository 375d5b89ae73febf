"""Bounds on the exponential rule's ratio in floats, for plots. They decide nothing."""

from math import expm1

import numpy as np

_SEEDS = (np.arange(400) + 0.5) / 400


def rescaled_guarantee(beta: float) -> float:
    """The largest α among the multiples of the rule's prices."""
    prices, levels = np.expm1(beta * (_SEEDS - 1)) / expm1(-beta), np.linspace(0, 0.7, 141)[:, None]

    def alpha(top: float) -> float:
        gains = np.clip(np.minimum(1 - top * prices, 1 - levels / (top * prices)), 0, None)
        return float(np.min(levels[:, 0] + gains.mean(axis=1)))

    return max(map(alpha, np.linspace(0.6, 0.7, 21)))


def nested_limit(beta: float) -> float:
    """The nested family's limit at the levels of `nested-0.558`, for β from 1 to 3.5."""
    root, child, cutoff = 0.075 + 0.37 * beta - 0.05 * beta**2, 0.11 - 0.02 * beta, 0.245
    top, k = -expm1(-beta), np.maximum(1, -np.expm1(beta * (_SEEDS - 1)) / root)
    starts = np.append([child, cutoff], k * cutoff)
    mass = 1 + np.log1p(-starts) / beta
    mean, inverse = mass - (top - starts) / beta, mass + np.log(top / starts) / beta
    children = root / mean[1]
    leaves = children * child / (1 - top / beta)
    earned = 1 - mean[2:] / (k * mean[1]) + children * (mass[0] - child * (inverse[0] - inverse[2:]))
    return float((earned.mean() + leaves) / (1 + children + leaves))
