"""Bounds on indeterminate forms, such as sin(x)/x near 0 and x·exp(−x) near infinity: l'Hôpital's rule on a box."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from itertools import islice, product
from math import inf, lcm

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.domain import Domain
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import Expr, add, multiply, terms
from verify.kernel.language.shape import parts

MAX_QUOTIENT_DEPTH = 6
_BRIEFLY = MAX_QUOTIENT_DEPTH - 1  # an unbounded quotient gets one step, which may bound it on one side
_MAX_ROOT = 4
_MAX_CORNERS = 8
_NEVER_SIMPLER = ("loggamma", "polygamma", "raised", "series")  # however often they are differentiated


def indeterminate(region: Domain, expr: Expr, factors: list[Interval]) -> Interval:
    """Bound a product of the form 0·∞, as a quotient 0/0 or else as a quotient ∞/∞."""
    large = [pair for pair, values in zip(expr.pairs(), factors, strict=True) if not values.bounded]
    small = [pair for pair, v in zip(expr.pairs(), factors, strict=True) if v.bounded and v.low <= 0 <= v.high]
    if not (large and small):
        return Interval(-inf, inf)
    if region.quotient_depth >= MAX_QUOTIENT_DEPTH:
        return _power_times_logarithm(region, expr)
    if region.quotient_depth and any(part.op in _NEVER_SIMPLER for part in parts(expr)):
        return Interval(-inf, inf)
    if region.work.version > 1:
        if _variables(large).isdisjoint(_variables(small)):
            return Interval(-inf, inf)
        if region.quotient_depth < _BRIEFLY and _seems_unbounded(region, expr):
            region = replace(region, quotient_depth=_BRIEFLY)
        elif (values := _without_roots(region, expr, factors)).bounded:
            return values
    quotients = [(small, large)]
    if any(base.op == "exp" or not region.enclose(base).bounded for base, _ in large + small):
        quotients += [(large, [pair]) for pair in small if small[1:]] + [(large, small)]
    known = Interval(-inf, inf)  # a quotient that is unbounded may still have a bound on one side
    for top, inverted in quotients:
        rest = region.enclose(multiply(pair for pair in expr.pairs() if pair not in top + inverted))
        bottom = multiply((base, -exponent) for base, exponent in inverted)
        for name, upper in ((name, upper) for name in sorted(bottom.variables) for upper in (False, True)):
            with suppress(Undefined):
                if (quotient := _quotient(region, multiply(top), bottom, name, upper, top is small)).bounded:
                    return rest * quotient
                known = known.meet(rest * quotient)
    return known


def _power_times_logarithm(region: Domain, expr: Expr) -> Interval:
    """For q > 0 and 0 < x ≤ 1, x^q·log x is at most 0. It falls until x = exp(−1/q), where it is −1/(e·q)."""
    powers = dict(expr.pairs())
    for log, k in powers.items():
        x = log.args[0] if log.op == "log" else None
        if x and k > 0 and k % 1 == 0 and (q := powers.get(x, 0) / k) > 0 and (top := region.enclose(x).high) <= 1:
            end = Interval.point(Fraction(top))
            is_falling = (logarithm := region.arithmetic.log(end)).high <= -1 / q
            least = (region.arithmetic.power(end, q) * logarithm).low if is_falling else -Fraction(3, 8) / q
            rest = region.enclose(multiply(pair for pair in expr.pairs() if pair[0] not in (x, log)))
            return rest * region.arithmetic.power(Interval(least, Fraction(0)), k)
    return Interval(-inf, inf)


def _variables(pairs: list[tuple[Expr, Fraction]]) -> set[str]:
    return {name for base, _ in pairs for name in base.variables}


def _seems_unbounded(region: Domain, expr: Expr) -> bool:
    """Whether it grows on the way into a corner of the box. In several variables, a vain search takes long."""

    def near(side: Side, upper: bool, closeness: int) -> Side:
        values = side.closure if upper else -side.closure
        start = Fraction(values.low) if values.low > -inf else Fraction(min(values.high, 1)) - 1
        x = values.high - (values.high - start) / closeness if values.high < inf else (abs(start) + 1) * closeness
        return Side.covering(Interval.point(Fraction(x if upper else -x)))

    names = sorted(expr.variables)
    for corner in islice(product((False, True), repeat=len(names)), _MAX_CORNERS if names[1:] else 0):
        with suppress(Undefined):
            ends = list(zip(names, corner, strict=True))
            boxes = ({name: near(region.box[name], upper, 1 << bits) for name, upper in ends} for bits in (8, 16))
            points = (replace(region, box=box, quotient_depth=MAX_QUOTIENT_DEPTH) for box in boxes)
            first, second = (abs(point.enclose(expr)) for point in points)
            if second.low > 4 * first.high:
                return True
    return False


def _without_roots(region: Domain, expr: Expr, factors: list[Interval]) -> Interval:
    """|f| is the root of |f^q|. Differentiating does not remove a root that vanishes, but this power does."""
    pairs = zip(expr.pairs(), factors, strict=True)
    q = lcm(*(power.denominator for (base, power), v in pairs if base.op != "variable" and abs(v).low == 0))
    with suppress(Undefined):
        if 1 < q <= _MAX_ROOT and all(abs(power) <= _MAX_ROOT for power in expr.weights):
            size = region.arithmetic.power(abs(region.enclose(multiply([(expr, q)]))), Fraction(1, q))
            signs = reduce(Interval.__mul__, factors)
            return size if signs.nonnegative else -size if signs.nonpositive else size.hull(-size)
    return Interval(-inf, inf)


def _quotient(region: Domain, top: Expr, bottom: Expr, name: str, upper: bool, vanishing: bool) -> Interval:
    """Cauchy's mean value theorem from an end c: N/D = q + (N(c) − q·D(c))/D, with q = N′/D′ at an inner point.

    N and D must be defined on the box and at c, and differentiable inside the range, where D′ must not vanish.
    """
    region.require_defined((top, bottom))
    (face, top_end), (_, bottom_end) = region.face(top, name, upper), region.face(bottom, name, upper)
    if vanishing and face.enclose(bottom_end) != Interval.point(0):
        raise Undefined("not of the form 0/0")
    is_pole = vanishing and region.work.version > 1 and face.enclose(top_end).excludes_zero
    depth = max(region.quotient_depth, _BRIEFLY if is_pole else 0) + 1
    inside = replace(region.interior(name), quotient_depth=depth)
    rise, run = inside.derivative(top, name), inside.derivative(bottom, name)
    if not inside.sharp(run).excludes_zero:
        raise Undefined("a divisor may be stationary")
    summands = [(rise, Fraction(1))] if vanishing else terms(rise)  # term by term, infinities cancel
    ratio = inside.enclose(add((multiply([(part, 1), (run, -1)]), weight) for part, weight in summands))
    return ratio + (face.enclose(top_end) - ratio * face.enclose(bottom_end)) / region.sharp(bottom)
