from fractions import Fraction

import pytest

from verify.kernel.adwords.market import Market, run

HALF = Fraction(1, 2)
# Both advertisers bid 1 on one arrival, and the first has only 1/2.
MARKET = Market((HALF, Fraction(10)), (((0, Fraction(1)), (1, Fraction(1))),))


@pytest.mark.parametrize(
    ("prices", "options", "expected"),
    [
        ((1, 1), {"fractional": False}, [(0, 1, HALF)]),
        ((HALF, 1), {"fractional": False}, [(1, 1, 1)]),
        ((1, 1), {"fractional": True}, [(0, HALF, HALF), (1, HALF, HALF)]),  # as printed, the second share is 1
    ],
)
def test_who_gets_what_share_and_pays_how_much(prices, options, expected):
    assert [(match.advertiser, match.share, match.paid) for match in run(MARKET, prices, **options)] == expected


def test_a_spent_budget_wins_nothing():
    matches = run(Market(MARKET.budgets, MARKET.arrivals * 2), (1, HALF), fractional=False)
    assert [(match.arrival, match.advertiser) for match in matches] == [(0, 0), (1, 1)]
