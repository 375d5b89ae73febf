from fractions import Fraction

import pytest

from verify.adwords.algorithms import Algorithm, Payment, Pricing
from verify.adwords.engine.reference import run_exactly
from verify.paper.families import market


@pytest.mark.parametrize(("budget", "winner"), [(Fraction(1, 2), 1), (1, 0)])
def test_a_whole_bid_must_fit_and_may_use_up_the_budget(budget, winner):
    (match,) = run_exactly(market((budget, 10), (1, 1)), Algorithm(Pricing.RULE, payment=Payment.WHOLE), (1, 1))
    assert (match.advertiser, match.share, match.paid) == (winner, 1, 1)
