from fractions import Fraction
from math import comb, sqrt

import numpy as np
import pytest

from verify.adwords.engine.confidence import Moments, confidence_interval


@pytest.mark.parametrize("count", [1, 7, 60])
def test_coverage_is_exact_enough_for_every_coin(count):
    """Coins are the bounded laws of the largest variance, and their chance of a miss is a finite sum."""
    level = Fraction(4, 5)
    intervals = [confidence_interval(Moments(count, heads, heads), 1, level) for heads in range(count + 1)]
    for p in (Fraction(k, 101) for k in range(102)):
        missed = (heads for heads, (low, high) in enumerate(intervals) if not low <= p <= high)
        assert sum(comb(count, heads) * p**heads * (1 - p) ** (count - heads) for heads in missed) <= 1 - level


def test_a_constant_sample_leaves_room_for_a_rare_loss():
    low, high = confidence_interval(Moments(1000, 1000, 1000), 1, Fraction(99, 100))
    assert 0.99 < low < 0.01 ** (1 / 1000)
    assert high == 1


def test_large_samples_are_within_twice_the_normal_interval():
    count = 10**6
    low, high = confidence_interval(Moments(count, count // 2, count // 2), 1, Fraction(99, 100))
    assert 1 < (high - low) / (2 * 2.576 * 0.5 / sqrt(count)) < 2


@pytest.mark.parametrize("dtype", [np.int64, object])
def test_moments_do_not_overflow(dtype):
    values = [2**62, 2**62 - 1, 3] * 1000
    assert Moments().including(np.array(values, dtype)) == Moments(3000, sum(values), sum(x * x for x in values))
