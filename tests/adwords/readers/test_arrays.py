from fractions import Fraction

import numpy as np
import pytest

from verify.adwords.instance import Instance
from verify.adwords.readers.arrays import from_arrays
from verify.kernel.errors import InputError


def test_dense_sparse_and_exact_arrays_agree():
    expected = Instance.of([2, 1, 3], [[0, 0, "0.3"], [1, "0.5", 0], [0, 0, "0.3"]]).market
    assert from_arrays([2, 1, 3], np.array([[1, 0.5, 0], [0, 0, 0.1 + 0.2]]), [1, 0, 1]).market == expected
    assert from_arrays([2, 1, 3], [[0.5, 1], [0.3, 0]], [1, 0, 1], bidders=[[1, 0], [2, 2]]).market == expected
    assert from_arrays(["2", "1", "3"], [[1, Fraction(1, 2), 0], [0, 0, Fraction(3, 10)]], [1, 0, 1]).market == expected


def test_large_integers_stay_exact():
    assert from_arrays(np.array([2**63 + 1], np.uint64), [[1]]).market.budgets == (2**63 + 1,)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"bids": [[1, np.nan]]}, r"bids\[0, 1\] is nan"),
        ({"budgets": [1, -1]}, r"budgets\[1\] is -1"),
        ({"bids": [[1, 1, 1]]}, "3 columns for 2 budgets"),
        ({"bids": [[1, 1], [1]]}, "rectangular"),
        ({"bids": [1, 1]}, "2-dimensional"),
        ({"bids": [[1e-12, 0]]}, "raise `decimals`"),
        ({"order": [1]}, "integers from 0 to 0"),
        ({"bidders": [[1, 1]]}, "names an advertiser twice"),
        ({"rewards": [1]}, "1 rewards for 2 advertisers"),
    ],
)
def test_bad_arrays(arguments, message):
    with pytest.raises(InputError, match=message):
        from_arrays(**{"budgets": [1, 1], "bids": [[1, 1]]} | arguments)
