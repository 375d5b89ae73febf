from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from verify.kernel.adwords.run import optimum
from verify.kernel.errors import InputError
from verify.paper.theorems.adversary import play
from verify.paper.theorems.deterministic import POLICIES, every_game, held_to_half


def arbitrary(seed):
    random = Random(seed)
    return lambda view: random.choice([*view.available, None])


@pytest.mark.parametrize("name", POLICIES)
def test_a_policy_that_always_matches_gets_exactly_the_bound(name):
    assert play(POLICIES[name], 30, 7).ratio == Fraction(30, 59)


@pytest.mark.parametrize("seed", range(20))
def test_what_the_policy_was_told_is_true_of_the_final_instance(seed):
    views, policy = [], arbitrary(seed)
    game = play(lambda view: views.append(view) or policy(view), 4, 3)
    assert [view.bidders for view in views] == [tuple(i for i, _ in bids) for bids in game.market.arrivals]
    for view in views:
        assert view.matched == tuple(game.choices[: view.arrival].count(i) for i in range(4))
        assert view.available == tuple(i for i in view.bidders if view.matched[i] < game.market.budgets[i])
    assert game.ratio <= Fraction(4, 7)


def test_the_optimum_is_the_true_one():
    game = play(POLICIES["balance"], 3, 1)
    assert game.optimum == sum(paid for paid, _ in optimum(game.market)) == 5


def test_every_game_is_listed_once():
    # In phase one: pass twice, match once (4 ways) or match both (2). Only the first leaves a choice in phase two.
    games = [game.choices for game in every_game(2, 1)]
    assert len(games) == len(set(games)) == 2 + 4 + 2


def test_a_policy_that_knew_the_budgets_would_fail_the_test():
    game = play(POLICIES["greedy"], 3, 1)
    assert any(greater < lesser for greater, lesser in held_to_half(replace(game, choices=(2, 2, 2, 0, 1))))


@pytest.mark.parametrize("choice", [0, -1, 99, "1", 1.0, True, [1]])
def test_a_choice_that_is_not_available_is_refused(choice):
    with pytest.raises(InputError, match=r"arrival \d: the policy chose .* view.available"):
        play(lambda view: choice, 3, 1)


@pytest.mark.parametrize("size", [(1, 1), (2, 0), (2.5, 1), (2, "3"), (10_000, 1)])
def test_sizes_out_of_range_are_refused(size):
    with pytest.raises(InputError):
        play(POLICIES["greedy"], *size)
