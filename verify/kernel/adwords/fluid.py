"""The ratio (1 + E∫w dL)/(1 + ∫w) of a falling step profile w in Section 4.4's family. See docs/beyond.md.

L(t) is the largest (r − Pr[price > p·w(r)])⁺ over r ≤ t, and ∫w dL sums L over the drops of w. It rises with p and
falls with the rivals' prices, so the ends of price cells bound it, however ties are broken.
"""

from bisect import bisect_left
from fractions import Fraction
from itertools import accumulate, pairwise
from math import ceil

from verify.kernel.adwords.guarantee import limited, read_law
from verify.kernel.adwords.law import Exponential, PriceRule
from verify.kernel.adwords.market import read_amount
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.conclusion import Conclusion
from verify.kernel.fields import Field

MAX_STEPS, MAX_CELLS, _BITS = 600, 10_000, 60
Cell = tuple[Fraction, Fraction, Fraction]  # a probability, and the least and the greatest price


def price_cells(rule: PriceRule, count: int, arithmetic: Arithmetic) -> list[Cell]:
    """Cut the law into cells of probability at most 1/count. An atom stays whole."""
    if isinstance(rule, Exponential):
        seeds = [arithmetic.exp(Interval.point(-rule.beta * k / count)).ends() for k in range(count + 1)]
        return [(Fraction(1, count), max(1 - a[1], Fraction(0)), 1 - b[0]) for a, b in pairwise(seeds)]
    split = [(m, low, high - low, 1 if low == high else ceil(m * count)) for m, low, high in rule.pieces]
    return [(m / n, low + span * k / n, low + span * (k + 1) / n) for m, low, span, n in split for k in range(n)]


def ratio_bound(cells: list[Cell], steps: list[tuple[Fraction, Fraction]], side: int) -> Fraction:
    """A lower bound for side −1 and an upper bound for side 1, in integers of 2^-60 that are rounded to that side."""

    def units(x: Fraction, way: int) -> int:
        return -way * ((-way * x.numerator << _BITS) // x.denominator)

    # Prices are negated, so that the strongest rival comes first; a tie goes to the side of the bound.
    (weak, strong), top = (1, 2)[::side], max(cell[2] for cell in cells)  # only ratios of prices matter
    rivals = sorted((side - (units(cell[weak] / top, -side) << _BITS), units(cell[0], -side)) for cell in cells)
    keys, ahead = [key for key, _ in rivals], list(accumulate((mass for _, mass in rivals), initial=0))
    ends, bids = list(accumulate(units(length, side) for length, _ in steps)), [-units(bid, side) for _, bid in steps]
    drops = [units(a - b, side) for a, b in pairwise([*(bid for _, bid in steps), Fraction(0)])]
    total = 0
    for cell in cells:
        price, lead, revenue = units(cell[strong] / top, side), 0, 0
        for end, bid, drop in zip(ends, bids, drops, strict=True):
            if (behind := end - ahead[bisect_left(keys, price * bid)]) > lead:
                lead = behind
            revenue += drop * lead
        total += units(cell[0], side) * revenue
    return (1 + Fraction(total, 1 << 3 * _BITS)) / (1 + sum(length * bid for length, bid in steps))


def replay(statement: Field, proof: Field, arithmetic: Arithmetic) -> Conclusion:
    rule, name = read_law(limited(statement.only("rule", "profile", "ratio"))["rule"])
    profile, (low, high) = statement["profile"], statement["ratio"].items(2)
    Field(len(profile.items()), "the number of steps").integer(1, MAX_STEPS)
    steps = [(read_amount(step.items(2)[0]), read_amount(step.items(2)[1])) for step in profile.items()]
    profile.require(sum(length for length, _ in steps) == 1, "the lengths must sum to 1")
    profile.require(all(a[1] >= b[1] for a, b in pairwise(steps)), "the bids must not rise")
    cells = price_cells(rule, proof.only("cells")["cells"].integer(1, MAX_CELLS), arithmetic)
    low.require(low.number() <= ratio_bound(cells, steps, -1), "the ratio may be lower")
    high.require(ratio_bound(cells, steps, 1) <= high.number(), "the ratio may be higher")
    subject = f"the step profile w with the digest {profile.digest()[:32]}, and {name}"
    text = f"(1 + E∫w dL)/(1 + ∫w) is in [{low.text()}, {high.text()}] for {subject}"
    return Conclusion("proved", text, Interval(low.number(), high.number()))
