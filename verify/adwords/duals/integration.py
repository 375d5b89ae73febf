"""The candidate of a small instance, by integration over the cones of price space."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from math import ceil, exp, factorial, floor, log, log10, tanh

from verify.adwords.duals.candidate import Candidate, split_rewards
from verify.adwords.duals.witnesses import find_witnesses
from verify.kernel.adwords import revenue
from verify.kernel.adwords.cones import cone_of
from verify.kernel.adwords.law import Exponential, PriceRule
from verify.kernel.adwords.limits import cone_work
from verify.kernel.adwords.market import Market, Match
from verify.kernel.adwords.measure import Factors, Measure, Tail, measure_of
from verify.kernel.adwords.minorant import MAX_ORDER, Minorant
from verify.kernel.adwords.polynomial import Polynomial
from verify.kernel.arithmetic.elementary import BOTH, Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import write_number

# Limits on the kernel's work in one replay. The search costs about as much again for each advertiser.
WORK, COMFORTABLE_WORK = 6_000_000, 1_000_000
# The relative width of the revenue's enclosure, by number of advertisers: aimed at, and worth uncomfortable work.
WIDTHS = {2: (1e-12, 1e-9), 3: (1e-9, 1e-4), 4: (1e-6, 2e-2)}
_WIDTHS_BEYOND = 1e-4, 1e-1
# The mass that a minorant may lose, as digits. Past the most, the kernel's exp(−β) is not accurate enough.
_LEAST_DIGITS, _MOST_DIGITS = 2.0, 21.0
_LEAST_BETA, _MOST_BETA = Fraction(1, 10**9), 30
_PRICE: Tail = (1, ())  # no advertiser has this rank: it is entered by hand, as the function p ↦ p


def integrated_candidate(
    market: Market, rule: PriceRule, *, fractional: bool, width: float | None = None
) -> Candidate | None:
    """None if the cones are too many. `width` is the relative width to aim at, if not the usual one."""
    if factorial(min(len(market.budgets), 64)) > WORK:  # one cone would be too much, whatever the bids
        return None
    if isinstance(rule, Exponential) and not _LEAST_BETA <= rule.beta <= _MOST_BETA:
        return None
    law = _minorant(market, rule.beta, _LEAST_DIGITS) if isinstance(rule, Exponential) else rule
    most = WORK // cone_work(market, law)
    if not most or not (witnesses := find_witnesses(market, fractional=fractional, most=most)):
        return None

    proof: dict[str, object] = {"method": "cones"}
    if isinstance(law, Minorant):
        law = _affordable_minorant(market, law, [*map(revenue.paid, witnesses)], width)
        proof |= {"cuts": [*map(write_number, law.cuts)], "order": law.order}
    measure = measure_of(law)
    outcomes = revenue.outcomes(market, measure, [*witnesses.values()], fractional)
    proof["cones"] = [[*map(write_number, witnesses[tuple(matches)])] for matches, mass in outcomes if mass]
    outcomes = [(matches, mass) for matches, mass in outcomes if mass]
    return Candidate(*split_rewards(market, _priced(market, measure, outcomes)), revenue.enclosure(outcomes), proof)


def _priced(
    market: Market, measure: Measure, outcomes: list[revenue.Outcome]
) -> Iterator[tuple[Match, Fraction, Fraction]]:
    """Each cone's matches, with its mass and the integral over it of the winner's price factor."""
    measure.splines[_PRICE] = [((Fraction(1), 1), Polynomial([0, 1]))]

    def price_of(winner: int) -> list[Factors]:
        return [(((1, 1), _PRICE),) if i == winner else () for i in range(len(market.budgets))]

    for matches, mass in outcomes:
        cone, winners = cone_of(market, matches), {match.advertiser for match in matches}
        means = {i: measure.integral(cone, price_of(i)) / mass for i in winners}
        # Exact sums would grow very long. A mean price rounded down stays below 1, so θ stays positive.
        short = _shortened(mass)
        yield from ((match, short, short * _shortened(means[match.advertiser])) for match in matches)


def _shortened(value: Fraction) -> Fraction:
    shift = 64 + value.denominator.bit_length() - value.numerator.bit_length()
    return Fraction((value.numerator << shift) // value.denominator, 1 << shift)


def _affordable_minorant(market: Market, coarsest: Minorant, revenues: list[Fraction], width: float | None) -> Minorant:
    """Aim high while that is cheap, then settle for the needed width, and at last for what the limit allows."""
    advertisers, least = len(market.budgets), min(revenues)
    # If each price loses the mass δ, the relative width is at most δ·advertisers·(most − least)/least.
    spread = float(min(max(advertisers * (max(revenues) - least) / (least or 1), Fraction(1)), Fraction(10**30)))
    aimed, needed = (log10(spread / w) for w in WIDTHS.get(advertisers, _WIDTHS_BEYOND))
    digits = min(log10(spread / width) if width else aimed, _MOST_DIGITS)
    while digits > _LEAST_DIGITS:
        minorant = _minorant(market, coarsest.beta, digits)
        if cone_work(market, minorant) * len(revenues) <= (COMFORTABLE_WORK if digits > needed else WORK):
            return minorant
        digits = max(digits - 0.5, needed) if digits > needed else digits - 0.5
    return coarsest


def _minorant(market: Market, beta: Fraction, digits: float) -> Minorant:
    """A cheap minorant that loses under 10^−digits of a price's mass: half above the last cut, and half below."""
    rate = float(beta)
    top = 1 - Arithmetic(BOTH).exp(Interval.point(-beta)).ends()[1]
    last = _cut(top, digits + log10(2 * exp(rate) / rate))

    def by_stretches() -> Iterator[Minorant]:
        for stretches in range(1, 100):
            # On a stretch that holds the share 1/k of the seeds, Chebyshev's s² is at most 4·tanh(β/4k)^(2·order).
            order = ceil(log(8 * 10**digits) / (-2 * log(tanh(rate / stretches / 4))))
            if order <= MAX_ORDER:
                depths = (rate * k / stretches for k in range(1, stretches))
                cuts = (_cut(1 - Fraction(exp(-depth)), 2 + log10(exp(depth) / min(depth, 1))) for depth in depths)
                yield Minorant(beta, (*cuts, last), order)

    return min(islice(by_stretches(), 3), key=lambda minorant: cone_work(market, minorant))


def _cut(price: Fraction, decimals: float) -> Fraction:
    scale = 10 ** ceil(decimals)
    return Fraction(floor(price * scale), scale)
