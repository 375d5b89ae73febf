import math
from fractions import Fraction
from itertools import accumulate
from random import Random

import pytest

from verify.adwords.pricing.profiles import profile_certificate
from verify.kernel.adwords.fluid import price_cells, ratio_bound
from verify.kernel.adwords.law import Exponential, Piece, Piecewise
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.certificate import replay
from verify.kernel.errors import InputError, Rejected
from verify.paper.beyond.guarantees import random_law

ONE = Fraction(1)


def exact_ratio(law, profile, beats):
    """The limit for a finite law, where a rival is ahead if `beats(its price, the big advertiser's bid price)`."""
    revenue = 0
    for mass, price, _ in law.pieces:
        won = 0
        for time, (_, bid) in zip(accumulate(length for length, _ in profile), profile, strict=True):
            ahead = sum(share for share, rival, _ in law.pieces if beats(rival, price * bid))
            revenue += mass * bid * max(time - ahead - won, 0)
            won = max(won, time - ahead)
    return (1 + revenue) / (1 + sum(length * bid for length, bid in profile))


@pytest.mark.parametrize("seed", range(30))
def test_the_ends_are_the_two_ways_to_break_ties(seed):
    law, random = random_law(seed), Random(seed)
    profile = [(ONE / 6, Fraction(k, 4)) for k in sorted(random.choices(range(9), k=6), reverse=True)]
    ratio = replay(profile_certificate(law, profile, 1)).enclosure
    assert 0 <= exact_ratio(law, profile, Fraction.__ge__) - ratio.low < 2e-8
    assert 0 <= ratio.high - exact_ratio(law, profile, Fraction.__gt__) < 2e-8


@pytest.mark.parametrize("cells", [1, 7, 500])
@pytest.mark.parametrize("law", [Exponential(ONE), Piecewise((Piece(ONE, 0 * ONE, ONE),))])
def test_equal_bids_win_half_under_any_continuous_law(law, cells):
    ratio = replay(profile_certificate(law, [(ONE, ONE)], cells)).enclosure
    assert ratio.low < Fraction(3, 4) < ratio.high <= ratio.low + 2 * ONE / cells


def test_the_scale_of_the_prices_costs_no_accuracy():
    laws = (Piecewise((Piece(ONE, 0 * ONE, top),)) for top in (ONE, ONE / 10**90))
    large, small = (replay(profile_certificate(law, [(ONE, ONE)], 50)).enclosure for law in laws)
    assert large == small


def test_fine_steps_approach_the_closed_form_of_the_monte_carlo_profile():
    steps = 400
    bids = (math.expm1((k + 1) / steps - 1.2) / math.expm1(-1) for k in range(steps))
    profile = [(ONE / steps, round(Fraction(bid), 6)) for bid in bids]
    ratio = replay(profile_certificate(Exponential(ONE), profile, 1000), "arb").enclosure
    assert float(ratio.low) == pytest.approx(0.60737, abs=8e-4) == float(ratio.high)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ratio": ["0.7501", "1"]}, "may be lower"),
        ({"ratio": ["0", "0.7499"]}, "may be higher"),
        ({"profile": [["0.5", "1"]]}, "sum to 1"),
        ({"profile": [["0.5", "1"], ["0.5", "2"]]}, "must not rise"),
        ({"profile": [["2", "1"], ["-1", "1"]]}, "negative"),
        ({"profile": [["1", "-1"]]}, "negative"),
        ({"family": "any"}, "unknown key"),
    ],
)
def test_a_changed_certificate_is_rejected(change, message):
    certificate = profile_certificate(Exponential(ONE), [(ONE, ONE)], 50)
    with pytest.raises(Rejected, match=message):
        replay(certificate | {"statement": certificate["statement"] | change})


def test_sizes_are_limited():
    certificate = profile_certificate(Exponential(ONE), [(ONE, ONE)], 5)
    with pytest.raises(InputError, match="cells"):
        replay(certificate | {"proof": {"cells": 10**9}})
    with pytest.raises(InputError, match="number of steps"):
        replay(certificate | {"statement": certificate["statement"] | {"profile": [["0.001", "1"]] * 1000}})


@pytest.mark.parametrize("seed", range(30))
def test_the_bounds_are_rounded_outward(seed):
    law, random = random_law(seed), Random(seed)
    profile = [(ONE / 4, Fraction(k, 4)) for k in sorted(random.choices(range(9), k=4), reverse=True)]
    cells = price_cells(law, 1, Arithmetic())
    assert ratio_bound(cells, profile, -1) <= exact_ratio(law, profile, Fraction.__ge__)
    assert ratio_bound(cells, profile, 1) >= exact_ratio(law, profile, Fraction.__gt__)


def test_binary_fractions_lose_nothing():
    law = Piecewise((Piece(ONE / 2, ONE, ONE), Piece(ONE / 2, ONE / 4, ONE / 4)))
    profile, cells = [(ONE, ONE / 2)], price_cells(law, 1, Arithmetic())
    assert (
        ratio_bound(cells, profile, -1) == ratio_bound(cells, profile, 1) == exact_ratio(law, profile, Fraction.__gt__)
    )


def test_a_near_tie_goes_to_the_side_of_the_bound():
    for nudge in (-ONE / 10**30, ONE / 10**30):
        law = Piecewise((Piece(ONE / 2, ONE, ONE), Piece(ONE / 2, ONE / 2 + nudge, ONE / 2 + nudge)))
        profile, cells = [(ONE, ONE / 2)], price_cells(law, 1, Arithmetic())
        assert (
            ratio_bound(cells, profile, -1)
            <= exact_ratio(law, profile, Fraction.__gt__)
            <= ratio_bound(cells, profile, 1)
        )


def test_cells_cover_their_prices(blunt):
    law = Piecewise((Piece(ONE, ONE / 2, ONE),))
    assert price_cells(law, 2, blunt) == [(0.5, 0.5, 0.75), (0.5, 0.75, 1)]
    _, (_, low, high) = price_cells(Exponential(ONE), 2, blunt)
    assert low < 1 - math.exp(-0.5) < 1 - math.exp(-1) < high


def test_coarse_cells_hold_what_fine_ones_give():
    law, profile = Piecewise((Piece(ONE, ONE / 2, ONE),)), [(ONE, Fraction("0.9"))]
    coarse, fine = (replay(profile_certificate(law, profile, cells)) for cells in (1, 50))
    assert coarse.enclosure.low < fine.enclosure.low < fine.enclosure.high < coarse.enclosure.high
    assert "is in [{}, {}]".format(*fine.enclosure.decimals()) in fine.statement
