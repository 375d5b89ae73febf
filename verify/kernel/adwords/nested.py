"""The limiting ratio of the nested family, with the levels q₀ and q₁ and the cut-off s. See docs/beyond.md.

Let m(z) = E[p; p ≥ z], W₁ = q₀/m(s), W₂ = W₁·q₁/m(0), and k = max(1, p₀/q₀) for the root's price p₀. The ratio is

    (E[1 − m(ks)/(k·m(s))] + W₁·E[C(ks)] + W₂) / (1 + W₁ + W₂),  with  C(z) = E[1 if p ≥ z, else (1 − q₁/p)⁺].

Theorem. m(ks)/k and C(ks) both fall as p₀ rises. So on a cell of the law, each lies between its values at the ends.
"""

from fractions import Fraction
from typing import NamedTuple

from verify.kernel.adwords.fluid import MAX_CELLS, price_cells
from verify.kernel.adwords.law import Exponential, PriceRule, read_named_rule
from verify.kernel.adwords.limits import limited
from verify.kernel.adwords.tails import tail_of
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.conclusion import Conclusion
from verify.kernel.errors import Rejected
from verify.kernel.fields import Field

_ZERO, _ONE = Interval.point(0), Interval.point(1)


class Levels(NamedTuple):
    root: Fraction  # q₀
    child: Fraction  # q₁
    cutoff: Fraction  # s


def replay(statement: Field, proof: Field, arithmetic: Arithmetic) -> Conclusion:
    rule, name = read_named_rule(limited(statement.only("rule", "levels", "ratio"))["rule"])
    written, (low, high) = statement["levels"].items(3), statement["ratio"].items(2)
    levels = Levels(*(level.number() for level in written))
    statement["levels"].require(all(level > 0 for level in levels), "must be positive")
    statement["levels"].require(not has_tie(rule, levels), "a price with an atom is exactly at a cut-off")
    ratio = enclose_ratio(rule, levels, proof.only("cells")["cells"].integer(1, MAX_CELLS), arithmetic)
    low.require(low.number() <= ratio.low, "the ratio may be lower")
    high.require(ratio.high <= high.number(), "the ratio may be higher")
    subject = "q₀ = {}, q₁ = {}, s = {}".format(*(level.text() for level in written))
    text = f"the nested family's formula is in [{low.text()}, {high.text()}] for {subject}, and {name}"
    return Conclusion("proved", text, Interval(low.number(), high.number()))


def has_tie(rule: PriceRule, levels: Levels) -> bool:
    """Whether ks is an atom with a positive probability. The formula need not be the limit then."""
    atoms = set() if isinstance(rule, Exponential) else {low for _, low, high in rule.pieces if low == high}
    return any(max(Fraction(1), price / levels.root) * levels.cutoff in atoms for price in (levels.root, *atoms))


def enclose_ratio(rule: PriceRule, levels: Levels, cells: int, arithmetic: Arithmetic) -> Interval:
    tail = tail_of(rule, arithmetic)
    served, mean = tail(1, levels.cutoff, 1), tail(1, Fraction(0), 1)
    if not (served.positive and mean.positive):
        raise Rejected("statement.levels: the cut-off must leave some prices above it")

    def own_rounds(start: Fraction) -> Interval:
        """E[(1 − q₁/p)⁺; p ≥ start]."""
        start = max(start, levels.child)
        return tail(0, start, 1) - tail(-1, start, 1).scaled(levels.child)

    def at(price: Fraction) -> tuple[Interval, Interval]:
        """m(ks)/k and C(ks)."""
        k = max(Fraction(1), price / levels.root)
        start = k * levels.cutoff
        return tail(1, start, 1).scaled(1 / k), tail(0, start, 1) + own_rounds(levels.child) - own_rounds(start)

    lost, child = _ZERO, _ZERO
    for probability, least, greatest in price_cells(rule, cells, arithmetic):
        (most_lost, most_child), (least_lost, least_child) = at(least), at(greatest)
        lost = (lost + Interval(least_lost.low, most_lost.high).scaled(probability)).rounded(arithmetic.bits)
        child = (child + Interval(least_child.low, most_child.high).scaled(probability)).rounded(arithmetic.bits)
    children = Interval.point(levels.root) / served
    leaves = children.scaled(levels.child) / mean
    return (_ONE - lost / served + children * child + leaves) / (_ONE + children + leaves)
