"""Bounds on the sum of f(k) from an index a to an index b, which may be infinite. Each bound also shows convergence."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from math import inf

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.domain import Domain
from verify.kernel.enclosure.identities import simplified, successor
from verify.kernel.enclosure.infinity import decay, far_values
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import ONE, ZERO, Expr, add, factors, function, multiply, number, terms, variable
from verify.kernel.language.binding import integral, substitute
from verify.kernel.language.inversion import distributed, inverted, leading

Index = int | float  # the only floats are inf and -inf
_FAR = 10**9
_ONE = Interval.point(1)
_SIGNS = Interval(Fraction(-1), Fraction(1))


def indices(region: Domain, series: Expr, first: Index, last: Index) -> Domain:
    """The box with a range for a sum's index, on all of which its term is defined."""
    low, high = (end if isinstance(end, float) else Fraction(end) for end in (first, last))
    strip = region.with_side(series.name, Side.covering(Interval(low, high))._replace(whole=True))
    strip.require_defined(series.args[2:])
    return strip


def remainder(region: Domain, series: Expr, first: int, last: Index) -> Interval:
    """Only the sum's own index counts as whole: an outer sum may integrate this one between its own indices."""
    real = replace(region, box={name: side._replace(whole=False) for name, side in region.box.items()})
    strip = indices(real, series, first, last)
    run, term = _Run(strip, series.name, first, last), simplified(strip, series.args[2])
    far = Side.covering(Interval.point(abs(first) + _FAR))
    if last == inf and abs(strip.with_side(series.name, far).enclose(term)).low > _FAR**10:  # spares a long search
        raise Undefined("a sum was not shown to converge")
    if any(base.op in ("exp", "raised") for summand, _ in terms(term) for base, _ in factors(summand)):
        with suppress(Undefined):  # geometric parts need another rule than the rest
            return run.by_summands(term)
    with suppress(Undefined):
        return run.total(term)
    return strip.enclose(term).scaled(int(last) - first + 1) if last < inf else run.by_summands(term)


class _Run:
    """The indices from a to b, as the range of one variable of a box."""

    def __init__(self, strip: Domain, name: str, first: int, last: Index) -> None:
        self.strip, self.name, self.first, self.last = strip, name, first, last

    def total(self, term: Expr) -> Interval:
        rules: tuple[Callable[[Expr], Interval], ...]
        rules = self._by_ratios, self._by_boole, self._by_euler_maclaurin, self._by_comparison
        for rule in rules:
            with suppress(Undefined):
                return rule(term)
        raise Undefined("a sum was not shown to converge")

    def by_summands(self, term: Expr) -> Interval:
        if self.last < inf or len(summands := terms(distributed(term))) == 1:
            raise Undefined("a sum was not shown to converge")
        return reduce(Interval.__add__, (self.total(summand).scaled(weight) for summand, weight in summands))

    def _at(self, expr: Expr, index: Index) -> Interval:
        return self.strip.enclose(substitute(expr, self.name, number(int(index)), {}))

    def _by_ratios(self, term: Expr) -> Interval:
        """The ratio test. If f(k + 1) = r(k)·f(k) with |r| ≤ q < 1, the terms after f(a) add up to at most
        |f(a)|·q/(1 − q). Bounded factors are taken apart: a sine, and log(u)/(u − 1), which is 1/ξ for a ξ from 1 to u.
        """
        (product, weight), *others = terms(term)
        steady, apart = [(ONE if others else number(weight), Fraction(1))], []
        for base, exponent in [(term, Fraction(1))] if others else factors(product):
            if base.op in ("sin", "cos") and (wave := self.strip.enclose(multiply([(base, exponent)]))).bounded:
                apart.append(wave)
            elif base.op == "log" and exponent == 1 and (u := self.strip.enclose(base.args[0])).bounded and u.low > 0:
                apart.append(u.hull(_ONE).reciprocal())
                steady.append((base.args[0] - ONE, exponent))
            else:
                steady.append((base, exponent))
        ratios = (self.strip.arithmetic.power(self._ratio(base), exponent) for base, exponent in steady)
        ratio, start = reduce(Interval.__mul__, ratios, _ONE), self._at(multiply(steady), self.first)
        if not (most := abs(ratio).high) < 1 or not self.last > self.first:
            raise Undefined("the ratio of two terms may reach 1")
        # A ratio that only just stays below 1 on a finite range gives a poor bound.
        if self.last < inf and most > Fraction(9, 10):
            raise Undefined("the terms shrink slowly")
        others_at_most = Fraction(most) / (1 - Fraction(most))
        if apart:
            return reduce(Interval.__mul__, apart, start * _SIGNS.scaled(1 + others_at_most))
        if ratio.nonnegative and self.last == inf:
            return start / (_ONE - ratio)
        return start * (_ONE + _SIGNS.scaled(others_at_most))

    def _ratio(self, base: Expr) -> Interval:
        """Encloses r with base(k + 1) = r·base(k)."""
        if self.name not in base.variables:
            return _ONE
        if base.op == "exp":
            step = distributed(successor(self.strip, base.args[0], self.name, {}) - base.args[0])
            return far_values(self.strip, function("exp", (step,), {}), self.name)
        step = distributed(successor(self.strip, base, self.name, {}) - base)
        growth = add((multiply([(part, 1), (base, -1)]), weight) for part, weight in terms(step))
        return _ONE + far_values(self.strip, growth, self.name)

    def _derivatives(self, term: Expr) -> tuple[Expr, Expr, Interval]:
        """f′, f‴, and an interval that holds plus and minus the integral of |f⁗| over the range."""
        slopes = [term]
        for _ in range(4):
            slopes.append(self.strip.derivative(slopes[-1], self.name))
        if slopes[4] is ZERO:
            return slopes[1], slopes[3], Interval.point(0)
        try:
            rate, scale = decay(self.strip, slopes[4], self.name, Fraction(1))
            variation = scale * self._power_integral(rate)
        except Undefined:
            if self.last == inf:
                raise
            variation = self.strip.enclose(slopes[4]).scaled(int(self.last) - self.first)
        return slopes[1], slopes[3], variation * _SIGNS

    def _power_integral(self, rate: Fraction) -> Interval:
        """The integral of x^(−rate) from a to infinity, for a rate above 1."""
        return self.strip.arithmetic.power(Interval.point(self.first), 1 - rate).scaled(1 / (rate - 1))

    def _by_boole(self, term: Expr) -> Interval:
        """Boole's formula for an alternating series: if g tends to 0, then Σ (−1)^(k − a)·g(k) from a on is
        g(a)/2 − g′(a)/4 + g‴(a)/48, to within 1/48 of the integral of |g⁗|.
        """
        product = terms(term)[0][0] if len(terms(term)) == 1 else ONE
        signs = [base for base, power in factors(product) if base.op == "raised" and base.args[0] is -ONE and power % 2]
        if self.last < inf or len(signs) != 1 or successor(self.strip, signs[0], self.name, {}) is not -signs[0]:
            raise Undefined("not an alternating series")
        size = multiply([(term, 1), (signs[0], -1)])
        decay(self.strip, size, self.name, Fraction(0))
        first, third, variation = self._derivatives(size)
        start = add([(size, Fraction(1, 2)), (first, Fraction(-1, 4)), (third, Fraction(1, 48))])
        return self._at(signs[0], self.first) * (self._at(start, self.first) + variation.scaled(Fraction(1, 48)))

    def _by_euler_maclaurin(self, term: Expr) -> Interval:
        """Σ f = ∫ f + (f(a) + f(b))/2 + (f′(b) − f′(a))/12 − (f‴(b) − f‴(a))/720, to within 1/720 of ∫ |f⁗|.

        If b is infinite, then f and f⁗ are absolutely integrable, so f and the derivatives between them tend to 0.
        """
        first, third, variation = self._derivatives(term)
        slopes = add([(first, Fraction(1, 12)), (third, Fraction(-1, 720))])
        total = self._integral(term) + variation.scaled(Fraction(1, 720))
        for end, sign in ((self.first, -1), (self.last, 1)):
            if end < inf:
                total += self._at(add([(term, Fraction(1, 2)), (slopes, sign)]), end)
        return total

    def _integral(self, term: Expr) -> Interval:
        """From a > 0 to b, in a variable u that makes powers of x smooth: x = exp(u), or up to infinity x = a/u^m."""
        name, u = self.name, variable(self.name)
        if self.first <= 0:
            raise Undefined("the indices are not positive")
        if self.last < inf:
            x = function("exp", (u,), {})
            low, high = (function("log", (number(int(end)),), {}) for end in (self.first, self.last))
            return self.strip.enclose(integral(name, low, high, substitute(term, name, x, {}) * x, (), {}))
        rate, _ = decay(self.strip, term, name, Fraction(1))
        order, rest = leading(inverted(term, name), name)
        m = min(rate.denominator, 8)
        t = multiply([(u, m), (number(self.first), -1)])
        integrand = multiply([(substitute(rest, name, t, {}), 1), (u, m * (order - 1) - 1)])
        scale = self.strip.arithmetic.power(Interval.point(self.first), 1 - order).scaled(m)
        return scale * self.strip.enclose(integral(name, ZERO, ONE, integrand, (), {}))

    def _by_comparison(self, term: Expr) -> Interval:
        """If f(k) = g(k)·k^(−r) with g bounded and r > 1: Σ k^(−r) from a on exceeds its integral by at most a^(−r)."""
        rate, scale = decay(self.strip, term, self.name, Fraction(1))
        least = self._power_integral(rate)
        most = least + self.strip.arithmetic.power(Interval.point(self.first), -rate)
        return scale * most.hull(least if self.last == inf else Interval.point(0))
