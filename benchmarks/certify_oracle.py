"""Random small instances, and their ALG/OPT by methods that share no code with the package. The tests use it too."""

import random
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import prod, sqrt

import numpy as np

POINTS = 2**15
STANDARD_ERRORS = 5


@dataclass(frozen=True)
class Table:
    """Budgets, and for each arrival a row with every advertiser's bid."""

    budgets: list[Fraction]
    rows: list[list[Fraction]]

    @property
    def traits(self) -> dict[str, bool]:
        bids = [(bid, budget) for row in self.rows for bid, budget in zip(row, self.budgets, strict=True)]
        return {
            "an overshooting bid": any(bid > budget > 0 for bid, budget in bids),
            "tied bids": any(len(set(row) - {0}) < len(row) - row.count(0) for row in self.rows),
            "a zero bid": any(not bid for bid, _ in bids),
            "a zero budget": 0 in self.budgets,
            "one advertiser": len(self.budgets) == 1,
        }


def random_table(seed: int) -> Table:
    """One to four advertisers and one to six arrivals, over amounts that are coarse, fine or far apart."""
    draw = random.Random(seed)
    advertisers = draw.choice((1, 2, 2, 2, 3, 3, 3, 4))
    pools = range(1, 4), (Fraction(k, 100) for k in range(1, 300)), (Fraction(5) ** k for k in range(-3, 4))
    amounts = [*map(Fraction, draw.choice(pools))]

    def amount(zero_chance: float) -> Fraction:
        return Fraction(0) if draw.random() < zero_chance else draw.choice(amounts)

    budgets = [amount(0.1) * draw.choice((1, 1, 2, 3)) for _ in range(advertisers)]
    return Table(budgets, [[amount(0.2) for _ in budgets] for _ in range(draw.randint(1, 6))])


def offline_optimum(table: Table) -> Fraction:
    """Try every allocation of whole arrivals, keeping the distinct vectors of spending."""
    spendings = {(Fraction(0),) * len(table.budgets)}
    for row in table.rows:
        spendings = {
            (*spent[:i], min(spent[i] + bid, table.budgets[i]), *spent[i + 1 :])
            for spent in spendings
            for i, bid in enumerate(row)
        }
    return max(map(sum, spendings))


def revenues(table: Table, prices: np.ndarray, fractional: bool) -> np.ndarray:
    """The revenue for each row of price factors: exact if they are Fractions. argmax gives ties to the first."""
    budgets, everyone = np.array(table.budgets, prices.dtype), np.arange(len(prices))
    left = np.tile(budgets, (len(prices), 1))
    for row in np.array(table.rows, prices.dtype):
        unsold = np.ones(len(prices), prices.dtype)
        for _ in range(len(row) if fractional else 1):
            winner = np.argmax(row * prices * (left > 0), axis=1)
            pay = np.minimum(row[winner] * unsold, left[everyone, winner])
            left[everyone, winner] -= pay
            unsold = np.maximum(unsold - pay / np.where(row[winner] > 0, row[winner], 1), 0)
    return (budgets - left).sum(axis=1)


def exact_revenue(table: Table, levels: dict[Fraction, Fraction], fractional: bool) -> Fraction:
    """Expected revenue under a finite rule, given as {price factor: probability}."""
    draws = list(product(levels, repeat=len(table.budgets)))
    earned = revenues(table, np.array(draws, object), fractional)
    return sum(prod(map(levels.get, draw)) * each for draw, each in zip(draws, earned, strict=True))


def sampled_revenue(table: Table, beta: float, fractional: bool) -> tuple[float, float]:
    """Expected revenue under the exponential rule, and an allowance for sampling error and for rare runs."""
    seeds = np.random.default_rng(0).random((POINTS, len(table.budgets)))
    earned = revenues(table, 1 - np.exp(beta * (seeds - 1)), fractional)
    return earned.mean(), STANDARD_ERRORS * earned.std() / sqrt(POINTS) + 20 * float(offline_optimum(table)) / POINTS
