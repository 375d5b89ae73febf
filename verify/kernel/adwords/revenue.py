"""Three rules that bound expected revenue. They use the algorithms' definition, and no lemma about them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, permutations, product
from math import factorial, prod
from typing import Any

from verify.kernel.adwords.cones import cone_of
from verify.kernel.adwords.law import Exponential, Piecewise, PriceRule
from verify.kernel.adwords.limits import (
    MANY,
    MAX_CONE_WORK,
    MAX_ENUMERATION_WORK,
    common_denominator,
    cone_work,
    run_work,
)
from verify.kernel.adwords.market import Market, Match, read_amount, run
from verify.kernel.adwords.measure import Measure, measure_of
from verify.kernel.adwords.minorant import read_minorant
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.errors import InputError, Rejected
from verify.kernel.fields import Field

Outcome = tuple[list[Match], Fraction]  # a run, and the mass of its cone
_SUM_BITS = 2048


def paid(matches: Sequence[Match]) -> Fraction:
    return sum((match.paid for match in matches), Fraction(0))


def by_enumeration(market: Market, rule: PriceRule, fractional: bool) -> Fraction:
    """Theorem. Expected revenue is the sum, over a complete list of scenarios, of probability times revenue."""
    draws: Any = scenarios(market, rule, MAX_ENUMERATION_WORK)
    if draws is None:
        raise InputError("proof.method: these runs cannot be enumerated within the limit; see docs/certify.md")
    scaled, scale = with_integer_bids(market)
    return Fraction(sum(chance * paid(run(scaled, prices, fractional=fractional)) for chance, prices in draws), scale)


def scenarios(market: Market, rule: PriceRule, work: int) -> Iterator[tuple[Fraction, Sequence[int]]] | None:
    """Probabilities, each with whole numbers that act as the prices do. None unless one of two lists is affordable.

    If the law has only atoms: every choice of an atom for each advertiser, since only ratios of prices matter.
    If it has none, and no arrival has two different bids: every order of the prices. Only the order matters then,
    ties have probability 0, and all orders are equally likely.
    """
    n, pieces = len(market.budgets), () if isinstance(rule, Exponential) else rule.pieces
    atoms = [piece for piece in pieces if piece.low == piece.high]
    most = work // run_work(market, chain(*pieces))
    if atoms and len(atoms) == len(pieces) and len(atoms) ** min(n, MANY) <= most:
        scale = common_denominator(atom.low for atom in atoms)
        draws = product([(atom.probability, int(atom.low * scale)) for atom in atoms], repeat=n)
        return ((prod((p for p, _ in draw), start=Fraction(1)), [price for _, price in draw]) for draw in draws)
    has_equal_bids = all(len({bid for _, bid in bids}) < 2 for bids in market.arrivals)
    if not atoms and has_equal_bids and factorial(min(n, MANY)) <= most:
        chance = Fraction(1, factorial(n))
        return ((chance, ranks) for ranks in permutations(range(1, n + 1)))
    return None


def with_integer_bids(market: Market) -> tuple[Market, int]:
    """The market with all money multiplied by a scale. Its bids are Python's integers, which run faster."""
    scale = common_denominator(market.all_bids())
    arrivals: Any = tuple(tuple((i, int(bid * scale)) for i, bid in bids) for bids in market.arrivals)
    return Market(tuple(budget * scale for budget in market.budgets), arrivals), scale


def by_cones(proof: Field, market: Market, rule: PriceRule, fractional: bool, arithmetic: Arithmetic) -> Interval:
    """The proof names prices in each cone, and under the exponential rule a minorant of the density."""
    law = rule if isinstance(rule, Piecewise) else read_minorant(proof, rule.beta, arithmetic)
    witnesses = [tuple(map(read_amount, cone.items(len(market.budgets)))) for cone in proof["cones"].items()]
    proof["cones"].require(bool(witnesses), "a cone is left out, since there is none")
    if len(witnesses) * cone_work(market, law, chain(*witnesses)) > MAX_CONE_WORK:
        raise InputError("proof.cones: integrating over these would pass the limit on work; see docs/certify.md")
    return enclosure(outcomes(market, measure_of(law), witnesses, fractional))


def outcomes(
    market: Market, measure: Measure, witnesses: Sequence[Sequence[Fraction]], fractional: bool
) -> list[Outcome]:
    """The run at each witness, with its cone's mass under the law of the prices, or under a minorant of it.

    Theorem. If the runs differ, and the masses add up to that of all price space, then no run of positive probability
    is missing. For different runs have disjoint cones, and a minorant is positive near 0, where every cone reaches.
    """
    found: dict[tuple[tuple[int, int], ...], Outcome] = {}
    advertisers = len(market.budgets)
    for position, prices in enumerate(witnesses):
        matches = run(market, prices, fractional=fractional)
        winners = tuple((match.arrival, match.advertiser) for match in matches)  # these determine the amounts
        if winners in found:
            raise Rejected(f"proof.cones[{position}]: this cone is counted twice")
        found[winners] = matches, measure.mass(cone_of(market, matches), advertisers)
    if sum(mass for _, mass in found.values()) != measure.mass({}, advertisers):
        raise Rejected("proof.cones: a cone is left out, since these do not fill price space")
    return list(found.values())


def enclosure(complete: Sequence[Outcome]) -> Interval:
    """Theorem. If no run is missing, and each has at least its mass as its probability, then

    least + Σ mass·(revenue − least)  ≤  expected revenue  ≤  most − Σ mass·(most − revenue).
    """
    revenues = [paid(matches) for matches, _ in complete]
    least, most = min(revenues), max(revenues)
    spread, shares = most - least or 1, Interval(Fraction(0), Fraction(1))
    for revenue, (_, mass) in zip(revenues, complete, strict=True):
        share = (revenue - least) / spread
        # Long sums would grow without bound. Short ones stay exact.
        shares = Interval(shares.low + mass * share, shares.high - mass * (1 - share)).rounded(_SUM_BITS)
    return Interval.point(least) + shares.scaled(most - least)


def by_sample(sample: Field, market: Market, arithmetic: Arithmetic) -> Interval:
    """Theorem (Maurer and Pontil, COLT 2009, Theorem 4, on each side). With probability 1 − δ, expected revenue is

    within d·√(2 ln(4/δ)/N) + 7·M·ln(4/δ)/(3(N − 1)) of the mean of N independent trials with standard deviation d.

    Side conditions. N ≥ 2, 0 < δ < 1, and every run earns from 0 to M. The sample itself is a premise.
    """
    sample.only("seed", "trials", "confidence", "mean", "deviation", "digest")
    sample["seed"].integer(0, 2**64)
    trials, risk = sample["trials"].integer(2, 2**53), 1 - read_amount(sample["confidence"])
    sample["confidence"].require(0 < risk < 1, "must lie between 0 and 1")
    demand = sum(max(bid for _, bid in bids) for bids in market.arrivals if bids)
    most, mean = min(sum(market.budgets), demand), read_amount(sample["mean"])
    sample["mean"].require(mean <= most, "is more than any run can earn")
    log = arithmetic.log(Interval.point(4 / risk)).ends()[1]
    root = arithmetic.power(Interval.point(2 * log / trials), Fraction(1, 2)).ends()[1]
    radius = read_amount(sample["deviation"]) * root + 7 * most * log / (3 * (trials - 1))
    return Interval(max(mean - radius, Fraction(0)), min(mean + radius, Fraction(most)))
