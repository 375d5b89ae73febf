"""The small markets on which statements about runs are tested: exhaustive families, and two examples."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from itertools import combinations_with_replacement, product

from verify.kernel.adwords.market import Market

Amount = Fraction | int | str


def market(budgets: Iterable[Amount], *arrivals: Iterable[Amount]) -> Market:
    """A market from its budgets and, for each arrival, a row with every advertiser's bid."""
    rows = (tuple((i, Fraction(bid)) for i, bid in enumerate(row) if Fraction(bid)) for row in arrivals)
    return Market(tuple(Fraction(budget) for budget in budgets), tuple(rows))


def bid_rows(instance: Market) -> list[list[Fraction]]:
    advertisers = range(len(instance.budgets))
    return [[bids.get(i, Fraction(0)) for i in advertisers] for bids in map(dict, instance.arrivals)]


class Shape(Enum):
    GENERAL = "general"
    DECOMPOSABLE = "decomposable"  # a bid is 0, or the advertiser's factor times the arrival's
    BINARY = "binary"  # bids of 0 or 1, and whole budgets


@dataclass(frozen=True)
class Family:
    """Every market of this shape with so many advertisers and up to so many arrivals, over a few amounts."""

    shape: Shape
    advertisers: int
    arrivals: int
    amounts: tuple[int, ...] = (1, 2)

    def __str__(self) -> str:
        amounts = {Shape.GENERAL: "bids and budgets", Shape.DECOMPOSABLE: "bid factors and budgets"}
        return (
            f"{self.advertisers} advertisers × up to {self.arrivals} arrivals, "
            f"{amounts.get(self.shape, 'binary bids, budgets')} in {{{', '.join(map(str, self.amounts))}}}"
        )

    def markets(self) -> list[Market]:
        budgets: Iterable[Sequence[int]] = product(self.amounts, repeat=self.advertisers)
        if self.shape is Shape.BINARY:  # these are run under every ranking, so the advertisers' order is immaterial
            budgets = combinations_with_replacement(self.amounts, self.advertisers)
        arrivals = [market((), *table).arrivals for table in sorted(self._tables())]
        return [Market(tuple(map(Fraction, each)), bids) for each in budgets for bids in arrivals]

    def _tables(self) -> set[tuple[tuple[int, ...], ...]]:
        entries = (0, *self.amounts) if self.shape is Shape.GENERAL else (0, 1)
        factors = self.amounts if self.shape is Shape.DECOMPOSABLE else (1,)
        tables: set[tuple[tuple[int, ...], ...]] = set()
        for scales in product(factors, repeat=self.advertisers):
            rows = {
                tuple(entry * scale * weight for entry, scale in zip(row, scales, strict=True))
                for row in product(entries, repeat=self.advertisers)
                for weight in factors
                if any(row)
            }
            for length in range(1, self.arrivals + 1):
                tables.update(product(rows, repeat=length))
        return tables


def example_c_1(m: int, large: Fraction, medium: Fraction) -> Market:
    """The snippet in which m advertisers have one unit left. The paper's bids are m^0.99 and m^0.98."""
    one, two = Fraction(1), Fraction(2)
    arrivals = [((j, own), (m, other)) for own, other in ((one, two), (large, medium)) for j in range(m)]
    return Market((*[one] * m, m * medium), tuple(arrivals))


def example_c_2(n: int) -> Market:
    return market((n, n, Fraction(3 * n, 2)), *[(1, 1, 1)] * n, *[(1, 1, "1/2")] * n)
