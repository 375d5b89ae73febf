import random
from fractions import Fraction
from itertools import pairwise, permutations, product
from math import factorial, prod

import mpmath
import numpy as np
import pytest

from benchmarks.certify_oracle import random_table
from verify.kernel.adwords.cones import cone_of
from verify.kernel.adwords.law import Piece, Piecewise
from verify.kernel.adwords.market import run
from verify.kernel.adwords.measure import measure_of
from verify.kernel.adwords.minorant import Minorant
from verify.paper.families import market

UNIFORM = Piecewise((Piece(Fraction(1), Fraction(0), Fraction(1)),))
LEVELS = {Fraction(1): Fraction(1, 2), Fraction(1, 2): Fraction(1, 3), Fraction(1, 4): Fraction(1, 6)}
FINITE = Piecewise(tuple(Piece(chance, price, price) for price, chance in LEVELS.items()))
# Atoms at both ends of a uniform piece, and one of them listed twice.
MIXED = Piecewise(
    tuple(
        Piece(Fraction(1, 5), Fraction(low), Fraction(high))
        for low, high in ((1, 1), (0.5, 1), (0.5, 0.5), (0.5, 0.5), (0, 0.25))
    )
)


def mass(law, cone, advertisers):
    return measure_of(law).mass({pair: ratio.as_integer_ratio() for pair, ratio in cone.items()}, advertisers)


def inside(cone, prices):
    """Ties go to the first advertiser."""
    return all((prices[i], -i) > (ratio * prices[j], -j) for (i, j), ratio in cone.items())


def random_cone(seed, advertisers):
    draw = random.Random(seed)
    pairs = [pair for pair in permutations(range(advertisers), 2) if draw.random() < 0.4]
    return {pair: Fraction(draw.choice((0.25, 0.5, 0.5, 1, 1, 2))) for pair in pairs}


@pytest.mark.parametrize("fractional", [False, True])
def test_a_cone_holds_just_the_prices_that_repeat_its_run(fractional):
    for table in map(random_table, range(25)):
        instance = market(table.budgets, *table.rows)
        grid = product(LEVELS, repeat=len(table.budgets))
        runs = {prices: tuple(run(instance, prices, fractional=fractional)) for prices in grid}
        for matches in set(runs.values()):
            cone = {pair: Fraction(*ratio) for pair, ratio in cone_of(instance, matches).items()}
            assert all(inside(cone, prices) == (other == matches) for prices, other in runs.items())


@pytest.mark.parametrize("advertisers", [2, 3, 4])
def test_the_mass_under_atoms_is_the_sum_over_the_points_inside(advertisers):
    for cone in (random_cone(seed, advertisers) for seed in range(60)):
        points = (prices for prices in product(LEVELS, repeat=advertisers) if inside(cone, prices))
        assert mass(FINITE, cone, advertisers) == sum(prod(map(LEVELS.get, prices)) for prices in points)


def test_masses_under_the_uniform_law_are_volumes():
    assert mass(UNIFORM, {(0, 1): Fraction(3)}, 2) == Fraction(1, 6)
    assert mass(UNIFORM, {(0, 1): Fraction(1, 3), (1, 0): Fraction(1, 2)}, 2) == 1 - Fraction(1, 6) - Fraction(1, 4)
    assert mass(UNIFORM, {(1, 0): Fraction(2), (1, 2): Fraction(5)}, 3) == Fraction(1, 30)
    for order in permutations(range(4)):
        assert mass(UNIFORM, dict.fromkeys(pairwise(order), Fraction(1)), 4) == Fraction(1, factorial(4))


@pytest.mark.parametrize("law", [UNIFORM, FINITE, MIXED])
def test_a_cycle_of_ties_is_empty(law):
    assert mass(law, {(0, 0): Fraction(1)}, 1) == 0
    assert mass(law, {(0, 1): Fraction(2), (1, 0): Fraction(1, 2)}, 2) == 0
    assert mass(law, {(0, 1): Fraction(1), (1, 2): Fraction(2), (2, 0): Fraction(1, 2)}, 3) == 0


def test_masses_under_atoms_and_densities_agree_with_a_sample():
    generator, count = np.random.default_rng(0), 400_000
    _, low, high = np.array(MIXED.pieces, float)[generator.integers(5, size=(count, 3))].T
    prices = low + (high - low) * generator.random((3, count))
    for cone in (random_cone(seed, 3) for seed in range(40)):
        hits = np.ones(count, bool)
        for (i, j), ratio in cone.items():
            hits &= (np.greater_equal if i < j else np.greater)(prices[i], float(ratio) * prices[j])
        assert float(mass(MIXED, cone, 3)) == pytest.approx(hits.mean(), abs=0.003)


@pytest.mark.parametrize("order", [1, 2, 7])
def test_a_minorant_is_positive_and_never_above_the_exponential_density(order):
    beta, cuts = Fraction(2), (Fraction(1, 2), Fraction(4, 5))
    density = measure_of(Minorant(beta, cuts, order)).density
    assert [cut for cut, _ in density] == list(cuts)
    for low, (high, part) in zip((0, *cuts), density, strict=False):
        for price in (low + (high - low) * Fraction(k, 40) for k in range(41)):
            assert 0 < part(price) <= 1 / (beta * (1 - price))


def test_a_minorant_gives_a_close_lower_bound_on_a_probability():
    def below(price):
        return min(-mpmath.log(1 - price), 1) if price < 1 else 1

    top = 1 - mpmath.exp(-1)
    truth = mpmath.quad(lambda p: below(p / 3) * below(2 * p) / (1 - p), [0, top / 2, top])
    found = mass(
        Minorant(Fraction(1), (Fraction("0.63212055882"),), 10), {(1, 0): Fraction(3), (1, 2): Fraction(1, 2)}, 3
    )
    assert 0 < truth - float(found) < 1e-10
