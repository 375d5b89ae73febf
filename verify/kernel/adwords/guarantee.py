"""α of a price law: the least F(q) = q + E[(1 − q/p)⁺] − E[(p − q/p)⁺] over q in [0, 1]. See docs/beyond.md.

Both means are convex in q. Between two cuts, a tangent of the first less the second is concave and lies under F, so
the two cuts decide. For a finite law that is cut at its prices, nothing is lost.
"""

import re
from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import accumulate, chain, pairwise
from math import inf

from verify.kernel.adwords.law import Exponential, Piece, PriceRule, read_rule
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import End, Interval
from verify.kernel.conclusion import Conclusion
from verify.kernel.fields import Field

MAX_CHARACTERS, MAX_WORD = 150_000, 250
Tail = Callable[[Fraction, int], list[Interval]]
_point, _ZERO, _ONE = Interval.point, Interval.point(0), Interval.point(1)


def tail_of(rule: PriceRule, arithmetic: Arithmetic) -> Tail:
    """The map from (q, k) to the integrals of 1/p, 1 and p over the prices with p^k ≥ q."""

    def log_ratio(top: Interval, start: Interval) -> Interval:
        return arithmetic.log(top / start) if start.positive else Interval(Fraction(0), inf)

    def plus(sums: list[Interval], piece: Piece, start: Interval = _ZERO) -> list[Interval]:
        mass, low, top = map(_point, piece)
        start = (-(-start).minimum(-low)).minimum(top)
        above = [log_ratio(top, start), top - start, (top * top - start * start).scaled(Fraction(1, 2))]
        parts = [_ONE / top, _ONE, top] if low == top else [part / (top - low) for part in above]
        return [(total + mass * part).rounded(arithmetic.bits) for total, part in zip(sums, parts, strict=True)]

    pieces = () if isinstance(rule, Exponential) else rule.pieces
    whole = list(accumulate(pieces, plus, initial=[_ZERO] * 3))

    @cache
    def tail(q: Fraction, k: int) -> list[Interval]:
        root = arithmetic.power(_point(q), Fraction(1, k))
        if isinstance(rule, Exponential):  # the density is 1/(β(1 − p)), from 0 to `top`
            top, beta = _ONE - arithmetic.exp(_point(-rule.beta)), _point(rule.beta)
            start = root.minimum(top)
            mass = _ONE + arithmetic.log(_ONE - start) / beta
            return [mass + log_ratio(top, start) / beta, mass, mass - (top - start) / beta]
        n = bisect_left(pieces, True, key=lambda piece: piece.low**k < q)
        return plus(whole[n], pieces[n], root) if n < len(pieces) and pieces[n].low < pieces[n].high else whole[n]

    return tail


def under(tail: Tail, q: Fraction, touch: Fraction) -> Interval:
    """F(q), with its first mean replaced by the tangent at `touch`. It is F(q) itself if the two are equal."""
    (inverse, mass, _), (high_inverse, _, high_mean) = tail(touch, 1), tail(q, 2)
    return (_ONE - inverse + high_inverse).scaled(q) + mass - high_mean if q else mass - high_mean


def over(dual: Tail, a: Fraction, b: Fraction) -> End:
    """Bound E[q] + (Φ(p) − Φ(p²))/p for a < p ≤ b, where Φ(x) = E[(x − q)⁺] and q follows the dual law.

    The mean of this over p is the mean of F over q, which is at least α. Tangents at c² and c lie under Φ(p²).
    """
    mean, c = dual(Fraction(0), 1)[2], (a + b) / 2 if a else a  # c = 0 makes the bound hold as p tends to 0

    def phi(x: Fraction, touch: Fraction) -> Interval:
        return (_ONE - dual(touch, 1)[1]).scaled(x) - mean + dual(touch, 1)[2]

    return max((mean + (phi(p, p) - phi(2 * c * p - c * c, c * c)).scaled(1 / p)).high for p in (a, b) if p)


def limited(field: Field) -> Field:
    """Refuse a part of a certificate whose numbers are too many or too long to replay in seconds."""
    text = str(field.value)[: MAX_CHARACTERS + 1]
    text = re.sub(r"[eE][-+]?0*(\d{1,4})", lambda exponent: "0" * min(int(exponent[1]), MAX_WORD), text)  # written out
    Field(len(text), f"the number of characters in {field.place}").integer(0, MAX_CHARACTERS)
    Field(max(map(len, text.split())), f"the length of a number in {field.place}").integer(0, MAX_WORD)
    return field


def read_law(field: Field) -> tuple[PriceRule, str]:
    """A price law, and its name in a statement."""
    text = str(field.value).replace("'", "")
    return read_rule(field), f"the price law {text if len(text) <= 250 else 'with the digest ' + field.digest()[:32]}"


def _cells(field: Field) -> list[tuple[Fraction, Fraction]]:
    cells = list(pairwise([Fraction(0), *(cut.number() for cut in field.items()), Fraction(1)]))
    field.require(all(a < b for a, b in cells), "the cuts must rise strictly from above 0 to below 1")
    return cells


def replay(statement: Field, proof: Field, arithmetic: Arithmetic) -> Conclusion:
    rule, name = read_law(limited(statement.only("rule", "alpha", "ceiling"))["rule"])
    cells = _cells(limited(proof.only("cuts", *("dual", "dual cuts") * ("ceiling" in statement)))["cuts"])
    tail, (low, high) = tail_of(rule, arithmetic), statement["alpha"].items(2)
    low.require(min(under(tail, q, b).low for a, b in cells for q in (a, b)) >= low.number(), "α may be lower")
    high.require(min(under(tail, q, q).high for q in {*chain(*cells)}) <= high.number(), "α may be higher")
    text = f"α, the least q + E[min(1 − p, 1 − q/p)⁺] for q in [0, 1], is in [{low.text()}, {high.text()}] for {name}"
    if "ceiling" in statement:
        high, dual = statement["ceiling"], tail_of(read_rule(proof["dual"]), arithmetic)
        most = max(over(dual, *cell) for cell in _cells(proof["dual cuts"]))
        high.require(most <= high.number(), "the dual law does not hold every price to it")
        text += f", and is at most {high.text()} for every law of p on (0, 1]"
    return Conclusion("proved", text, Interval(low.number(), high.number()))
