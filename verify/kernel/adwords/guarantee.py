"""The α of a price law, and a ceiling on the α of all laws. See docs/beyond.md.

α is the least value, for q in [0, 1], of

    F(q) = q + E[min(1 − p, 1 − q/p)⁺] = q + E[(1 − q/p)⁺] − E[(p − q/p)⁺].
"""

from fractions import Fraction
from itertools import pairwise

from verify.kernel.adwords.law import read_named_rule, read_rule
from verify.kernel.adwords.limits import limited
from verify.kernel.adwords.tails import Tail, tail_of
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import End, Interval
from verify.kernel.conclusion import Conclusion
from verify.kernel.fields import Field

_ZERO, _ONE = Fraction(0), Interval.point(1)


def replay(statement: Field, proof: Field, arithmetic: Arithmetic) -> Conclusion:
    rule, name = read_named_rule(limited(statement.only("rule", "alpha", "ceiling"))["rule"])
    limited(proof.only("cuts", "point", *(["dual", "dual cuts"] if "ceiling" in statement else [])))
    tail, cuts = tail_of(rule, arithmetic), _read_cuts(proof["cuts"])
    low, high = statement["alpha"].items(2)
    least, most = low.number(), high.number()
    low.require(all(under(tail, q, b).low >= least for a, b in pairwise(cuts) for q in (a, b)), "α may be lower")
    # α ≤ F(q) for any q in [0, 1]. A proof that names no such point has it among its cuts.
    points = [_read_point(proof["point"])] if "point" in proof else cuts
    high.require(any(under(tail, q, q).high <= most for q in points), "α may be higher")
    text = f"α, the least q + E[min(1 − p, 1 − q/p)⁺] for q in [0, 1], is in [{low.text()}, {high.text()}] for {name}"
    if "ceiling" in statement:
        high, dual = statement["ceiling"], tail_of(read_rule(proof["dual"]), arithmetic)
        bound = max(over(dual, a, b) for a, b in pairwise(_read_cuts(proof["dual cuts"])))
        high.require(bound <= high.number(), "the dual law does not hold every price to it")
        text += f", and is at most {high.text()} for every law of p on (0, 1]"
    return Conclusion("proved", text, Interval(least, high.number()))


def under(tail: Tail, q: Fraction, touch: Fraction) -> Interval:
    """F(q), with its first mean replaced by the tangent at `touch`. It is F(q) itself if the two are equal.

    Theorem. Both means are convex in q. So this function lies under F and is concave: between two cuts, F is at least
    the smaller of its values at those cuts. For a finite law that is cut at its prices, nothing is lost.
    """
    at_zero = tail(0, touch, 1) - tail(1, q, 2)
    if not q:  # E[1/p] may be infinite
        return at_zero
    return at_zero + (_ONE - tail(-1, touch, 1) + tail(-1, q, 2)).scaled(q)


def over(dual: Tail, a: Fraction, b: Fraction) -> End:
    """An upper bound, for a < p ≤ b, on G(p) = E[q] + (Φ(p) − Φ(p²))/p, where Φ(x) = E[(x − q)⁺].

    Theorem. Let q follow any law, the dual one. Then α ≤ E[F(q)] = E[G(p)] ≤ sup G, whatever the law of p.
    Φ is convex and rises, so tangents at c² and at c put a line under Φ(p²). Then G(p) is at most a convex function
    over p, whose largest value is at a or at b. For a = 0, take c = 0: that line is 0, and Φ(p)/p rises.
    """
    mean, c = dual(1, _ZERO, 1), (a + b) / 2 if a else a

    def tangent(x: Fraction, touch: Fraction) -> Interval:
        """The tangent of Φ at `touch`, evaluated at x: E[x − q; q < touch]."""
        return (_ONE - dual(0, touch, 1)).scaled(x) - mean + dual(1, touch, 1)

    return max((mean + (tangent(p, p) - tangent(c * (2 * p - c), c * c)).scaled(1 / p)).high for p in (a, b) if p)


def _read_cuts(field: Field) -> list[Fraction]:
    """The cuts, with 0 before them and 1 after."""
    cuts = [_ZERO, *(cut.number() for cut in field.items()), Fraction(1)]
    field.require(all(a < b for a, b in pairwise(cuts)), "the cuts must rise strictly from above 0 to below 1")
    return cuts


def _read_point(field: Field) -> Fraction:
    point = field.number()
    field.require(0 <= point <= 1, "must lie in [0, 1]")
    return point
