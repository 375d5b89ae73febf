"""Expected revenue as a weighted sum of reference runs. It uses the algorithms' definition, and no lemma about them."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, permutations, product
from math import ceil, factorial, lcm, prod
from typing import Any

from verify.kernel.adwords.cones import Measure, Minorant, cone_of, measure_of
from verify.kernel.adwords.law import Exponential, Piecewise, PriceRule
from verify.kernel.adwords.market import Market, Match, run
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.errors import InputError, Rejected

MAX_WORK = 20_000_000  # in bids looked at by the reference run: about a second for each million
MAX_SCALE_BITS = 4096
Masses = dict[tuple[Match, ...], Fraction]


def common_denominator(numbers: Sequence[Fraction]) -> int:
    common = 1
    for denominator in {number.denominator for number in numbers}:
        if (common := lcm(common, denominator)).bit_length() > MAX_SCALE_BITS:
            raise InputError(f"the numbers need a common denominator of over {MAX_SCALE_BITS} bits; round them")
    return common


def run_work(market: Market, others: Iterable[Fraction] = ()) -> int:
    """A forecast of one run's cost. Long numbers cost more, and each budget that runs out can lengthen fGPG's."""
    numbers, n = [*market.budgets, *(bid for bids in market.arrivals for _, bid in bids), *others], len(market.budgets)
    bits = (common_denominator(numbers) * max(map(ceil, numbers), default=0)).bit_length()
    return (sum(len(bids) + 6 for bids in market.arrivals) + n + 1) * (1 + (n * bits // 2048) ** 2)


def scenarios(market: Market, rule: PriceRule, work: int) -> Iterator[tuple[Fraction, Sequence[int]]] | None:
    """Probabilities with whole numbers that act as the prices do, if a list of them is complete and affordable."""
    n, pieces = len(market.budgets), () if isinstance(rule, Exponential) else rule.pieces
    atoms, most = [piece for piece in pieces if piece.low == piece.high], work // run_work(market, chain(*pieces))
    if atoms and len(atoms) == len(pieces) and len(atoms) ** min(n, 64) <= most:
        scale = common_denominator([atom.low for atom in atoms])
        draws = product([(atom.probability, int(atom.low * scale)) for atom in atoms], repeat=n)
        return ((prod((p for p, _ in draw), start=Fraction(1)), [price for _, price in draw]) for draw in draws)
    if not atoms and factorial(min(n, 64)) <= most and all(len({b for _, b in bids}) < 2 for bids in market.arrivals):
        # No arrival has two different bids, so only the order of the prices matters, and all orders are equally likely.
        return ((Fraction(1, factorial(n)), ranks) for ranks in permutations(range(1, n + 1)))
    return None


def in_whole_bids(market: Market) -> tuple[Market, int]:
    """The market with all money multiplied so that bids are Python integers, which run four times as fast."""
    scale = common_denominator([bid for bids in market.arrivals for _, bid in bids])
    arrivals: Any = tuple(tuple((i, int(bid * scale)) for i, bid in bids) for bids in market.arrivals)
    return Market(tuple(budget * scale for budget in market.budgets), arrivals), scale


def paid(matches: Sequence[Match]) -> Fraction:
    return sum((match.paid for match in matches), Fraction(0))


def by_enumeration(market: Market, rule: PriceRule, fractional: bool) -> Fraction:
    draws: Any = scenarios(market, rule, MAX_WORK)
    if draws is None:
        raise InputError("proof.method: these runs cannot be enumerated within the limit; see docs/certify.md")
    whole, scale = in_whole_bids(market)
    return Fraction(sum(chance * paid(run(whole, prices, fractional=fractional)) for chance, prices in draws), scale)


def cone_masses(market: Market, measure: Measure, witnesses: Sequence[Sequence[Fraction]], fractional: bool) -> Masses:
    """The mass of each run's cone, given prices in each. The measure is the law of the prices, or a minorant of it.

    Different runs have disjoint cones. A minorant is positive near zero, where every cone reaches. So if the masses add
    up to that of the whole space, no run that can happen is missing.
    """
    masses: Masses = {}
    plain = dict.fromkeys(range(len(market.budgets)), ())
    for position, prices in enumerate(witnesses):
        if (matches := tuple(run(market, prices, fractional=fractional))) in masses:
            raise Rejected(f"proof.cones[{position}]: this cone is counted twice")
        masses[matches] = measure.mass(cone_of(market, matches), plain)
    if sum(masses.values()) != measure.mass({}, plain):
        raise Rejected("proof.cones: a cone is left out, since these do not fill price space")
    return masses


def by_cones(
    market: Market, law: Piecewise | Minorant, witnesses: tuple[tuple[Fraction, ...], ...], fractional: bool
) -> Interval:
    return enclosure(cone_masses(market, measure_of(law), witnesses, fractional))


def enclosure(masses: Masses) -> Interval:
    """Probability that the masses leave out earns between the least and the most of these runs."""
    least, most = min(map(paid, masses)), max(map(paid, masses))
    spread, shares = most - least or 1, Interval(Fraction(0), Fraction(1))
    for matches, mass in masses.items():
        share = (paid(matches) - least) / spread
        # Long sums would grow without bound. Short ones stay exact.
        shares = Interval(shares.low + mass * share, shares.high - mass * (1 - share)).rounded(2048)
    return Interval.point(least) + shares.scaled(most - least)
