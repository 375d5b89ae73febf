from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from verify.adwords import rows
from verify.adwords.instance import Instance
from verify.kernel.errors import InputError

amounts = st.sampled_from([0, 1, Fraction(1, 3), Fraction(1, 10), 2**70])


@given(st.lists(st.tuples(amounts, amounts), max_size=8), st.booleans())
def test_grouping_keeps_every_arrival_even_if_fingerprints_collide(arrivals, collide):
    with pytest.MonkeyPatch.context() as patch:
        if collide:
            patch.setattr(rows, "_fingerprints", lambda starts, *_: np.zeros(len(starts) - 1, np.uint64))
        instance = Instance.of([1, 2], arrivals)
    assert instance.market.arrivals == tuple(tuple((i, b) for i, b in enumerate(bids) if b) for bids in arrivals)
    assert collide or len(instance.counts) == len(set(arrivals))


def test_the_papers_parameters():
    instance = Instance.of([2, 6, 0], [[1, 0, 0]] * 3 + [[0, 1, 0], [0, 4, 1]], external=range(4))
    assert instance.bid_to_budget == Fraction(2, 3)
    assert instance.external_fraction == Fraction(2 + 1, 8)


def test_rounding():
    rounded = Instance.of(["2/3"], [["0.125"], ["0.001"], ["0.13"]]).rounded(2)
    assert rounded.to_json() == {"version": 1, "budgets": {"1": "0.67"}, "arrivals": [{"1": "0.13"}, {}, {"1": "0.13"}]}
    assert len(rounded.counts) == 2


@pytest.mark.parametrize(
    ("arrival", "message"),
    [({"c": 1}, "'c' has no budget"), ([1], "expected 2 amounts"), ([1, -1], r"arrivals\[0\]\['b'\]: -1 is negative")],
)
def test_bad_arrivals(arrival, message):
    with pytest.raises(InputError, match=message):
        Instance.of({"a": 1, "b": 1}, [arrival])
