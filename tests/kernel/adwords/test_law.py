import pytest

from verify.kernel.adwords.law import read_rule
from verify.kernel.errors import InputError
from verify.kernel.fields import Field


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ({"beta": "0"}, "must be positive"),
        ([["0", "1", "1"], ["1", "0.5", "0.5"]], "probability must be positive"),
        ([["2", "1", "1"], ["-1", "0.5", "0.5"]], "probability must be positive"),
        ([["1", "0", "0"]], "must lie in"),
        ([["1", "-0.1", "0.5"]], "must lie in"),
        ([["1", "0.5", "1.1"]], "must lie in"),
        ([["1", "0.6", "0.5"]], "must lie in"),
        ([["0.5", "0.4", "0.8"], ["0.5", "0.3", "0.5"]], "highest price down"),
        ([["0.5", "1", "1"], ["0.25", "0.3", "0.3"], ["0.25", "0.5", "0.5"]], "highest price down"),
        ([["0.5", "1", "1"]], "sum to 1"),
        ([[f"1/{10**3000 + k}", "1", "1"] for k in range(250)], "common denominator"),
    ],
)
def test_what_is_no_law(rule, cause):
    with pytest.raises(InputError, match=cause):
        read_rule(Field(rule if isinstance(rule, dict) else {"pieces": rule}))
