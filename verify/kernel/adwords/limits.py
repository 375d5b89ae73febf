"""Limits on the size of numbers and on the work of a replay. They only ever refuse: no proof rests on them."""

import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import chain
from math import ceil, factorial, lcm

from verify.kernel.adwords.law import Piecewise
from verify.kernel.adwords.market import Market
from verify.kernel.adwords.minorant import Minorant
from verify.kernel.errors import InputError
from verify.kernel.fields import Field

MAX_BIDS = 1_000_000
MAX_SCALE_BITS = 4096
# Work is counted in bids looked at by the reference run: about a second for each million.
MAX_ENUMERATION_WORK, MAX_CONE_WORK = 20_000_000, 10_000_000
MAX_CHARACTERS, MAX_WORD = 150_000, 250
MANY = 64  # with so many advertisers, n! and 2^n are past every limit


def common_denominator(numbers: Iterable[Fraction]) -> int:
    common = 1
    for denominator in {number.denominator for number in numbers}:
        if (common := lcm(common, denominator)).bit_length() > MAX_SCALE_BITS:
            raise InputError(f"the numbers need a common denominator of over {MAX_SCALE_BITS} bits; round them")
    return common


def run_work(market: Market, others: Iterable[Fraction] = ()) -> int:
    """A forecast of one run's cost. Long numbers cost more, and each budget that runs out can lengthen fGPG's."""
    numbers, advertisers = [*market.budgets, *market.all_bids(), *others], len(market.budgets)
    bits = (common_denominator(numbers) * max(map(ceil, numbers), default=0)).bit_length()
    steps = sum(len(bids) + 6 for bids in market.arrivals) + advertisers + 1
    return steps * (1 + (advertisers * bits // 2048) ** 2)


def cone_work(market: Market, law: Piecewise | Minorant, prices: Iterable[Fraction] = ()) -> int:
    """A forecast of one cone's cost: a few runs, and an integral for each piece and each order of the advertisers."""
    pieces, order = (law.pieces, 1) if isinstance(law, Piecewise) else ([(law.beta, c) for c in law.cuts], law.order)
    bids, n = market.all_bids(), min(len(market.budgets), MANY)
    ratios = (bid / bids[0] for bid in set(bids))
    bits = max(max(x.as_integer_ratio()).bit_length() for x in chain(*pieces, ratios))
    integrals = factorial(n) * max(n - 4, 1) * len(pieces) * (60 + (n * order * (bits + 32) // 100) ** 2)
    return 5 * run_work(market, chain(prices, *pieces)) + integrals


def limited(field: Field) -> Field:
    """Refuse a part of a certificate whose numbers are too many or too long to replay in seconds."""
    text = str(field.value)[: MAX_CHARACTERS + 1]
    text = re.sub(r"[eE][-+]?0*(\d{1,4})", lambda exponent: "0" * min(int(exponent[1]), MAX_WORD), text)  # written out
    Field(len(text), f"the number of characters in {field.place}").integer(0, MAX_CHARACTERS)
    Field(max(map(len, text.split())), f"the length of a number in {field.place}").integer(0, MAX_WORD)
    return field
