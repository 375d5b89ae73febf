"""The ratio (1 + E∫w dL)/(1 + ∫w) of a falling step profile w in Section 4.4's family. See docs/beyond.md.

At the big advertiser's price p, its lead L(t) is the largest (r − Pr[a rival's price > p·w(r)])⁺ over r ≤ t.

Theorem. If w does not rise, ∫w dL is a sum of L over the drops of w, so it rises with L. And L rises with p and with
w, and falls with the rivals' prices. So cutting the law into cells, and moving each price to one end of its cell,
bounds the ratio, however ties are broken.
"""

from bisect import bisect_right
from fractions import Fraction
from itertools import accumulate, pairwise
from math import ceil
from typing import Literal, NamedTuple

from verify.kernel.adwords.law import Exponential, PriceRule, read_named_rule
from verify.kernel.adwords.limits import limited
from verify.kernel.adwords.market import read_amount
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.conclusion import Conclusion
from verify.kernel.fields import Field

MAX_STEPS, MAX_CELLS = 600, 10_000
_BITS, _GUARD_BITS = 60, 32
Step = tuple[Fraction, Fraction]  # its length, and the big advertiser's bid on it


class Cell(NamedTuple):
    probability: Fraction
    least: Fraction
    greatest: Fraction


def replay(statement: Field, proof: Field, arithmetic: Arithmetic) -> Conclusion:
    rule, name = read_named_rule(limited(statement.only("rule", "profile", "ratio"))["rule"])
    profile, (low, high) = statement["profile"], statement["ratio"].items(2)
    Field(len(profile.items()), "the number of steps").integer(1, MAX_STEPS)
    steps = [(read_amount(length), read_amount(bid)) for length, bid in (step.items(2) for step in profile.items())]
    profile.require(sum(length for length, _ in steps) == 1, "the lengths must sum to 1")
    profile.require(all(a >= b for (_, a), (_, b) in pairwise(steps)), "the bids must not rise")
    cells = price_cells(rule, proof.only("cells")["cells"].integer(1, MAX_CELLS), arithmetic)
    low.require(low.number() <= ratio_bound(cells, steps, -1), "the ratio may be lower")
    high.require(ratio_bound(cells, steps, 1) <= high.number(), "the ratio may be higher")
    subject = f"the step profile w with the digest {profile.digest()[:32]}, and {name}"
    text = f"(1 + E∫w dL)/(1 + ∫w) is in [{low.text()}, {high.text()}] for {subject}"
    return Conclusion("proved", text, Interval(low.number(), high.number()))


def price_cells(rule: PriceRule, count: int, arithmetic: Arithmetic) -> list[Cell]:
    """Cut the law into cells of probability at most 1/count. An atom stays whole."""
    if isinstance(rule, Exponential):  # the k-th cut is at 1 − exp(−β/count)^k
        fine = Arithmetic(arithmetic.library, arithmetic.bits + _GUARD_BITS)
        factor = fine.exp(Interval.point(-rule.beta / count))
        powers = accumulate([factor] * count, lambda a, b: (a * b).rounded(fine.bits), initial=Interval.point(1))
        cuts = [(Interval.point(1) - power).ends() for power in powers]
        probability, zero = Fraction(1, count), Fraction(0)
        return [Cell(probability, max(least, zero), greatest) for (least, _), (_, greatest) in pairwise(cuts)]
    cells = []
    for probability, low, high in rule.pieces:
        parts = 1 if low == high else ceil(probability * count)
        ends = (low + (high - low) * k / parts for k in range(parts + 1))
        cells += [Cell(probability / parts, least, greatest) for least, greatest in pairwise(ends)]
    return cells


def ratio_bound(cells: list[Cell], steps: list[Step], side: Literal[-1, 1]) -> Fraction:
    """A lower bound for side −1, and an upper bound for side 1.

    Sums are in whole units of 2^-60. What helps the big advertiser is rounded to that side, and what helps its rivals
    to the other. Prices are divided by the top price, since only their ratios matter.
    """
    top = max(cell.greatest for cell in cells)
    own, rivals = [], []
    for probability, least, greatest in cells:
        own_price, rival_price = (greatest, least) if side > 0 else (least, greatest)
        own.append((_units(own_price, side, top), _units(probability, side)))
        # A rival is ahead of every offer below its bar. For the lower bound, it wins a tie too.
        bar = (_units(rival_price, -side, top) << _BITS) + (side < 0)
        rivals.append((bar, _units(probability, -side)))
    rivals.sort()
    bars = [bar for bar, _ in rivals]
    ahead = [*accumulate((mass for _, mass in reversed(rivals)), initial=0)][::-1]  # the mass of rivals[k:]
    times = accumulate(_units(length, side) for length, _ in steps)
    profile = [(time, _units(bid, side)) for time, (_, bid) in zip(times, steps, strict=True)]

    total = 0
    for price, mass in own:
        lead = revenue = rivals_ahead = 0
        for time, bid in profile:
            if time - rivals_ahead > lead:  # as the bids fall, the rivals ahead only grow in number
                rivals_ahead = ahead[bisect_right(bars, price * bid)]
                if (gain := time - rivals_ahead - lead) > 0:
                    lead, revenue = lead + gain, revenue + bid * gain
        total += mass * revenue
    return (1 + Fraction(total, 1 << 3 * _BITS)) / (1 + sum(length * bid for length, bid in steps))


def _units(x: Fraction, side: int, scale: Fraction = Fraction(1)) -> int:
    """x/scale in units of 2^-60: rounded down for side −1, and up for side 1."""
    top, bottom = x.numerator * scale.denominator << _BITS, x.denominator * scale.numerator
    return top // bottom if side < 0 else -(-top // bottom)
