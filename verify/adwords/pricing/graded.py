"""The graded family: the small advertisers' bids fall geometrically, which makes Lemma 5 tight. See docs/beyond.md.

At level q its limiting ratio is (q + m·U)/(q + m), with m = E[p] and U = E[(1 − q/p)⁺].
"""

from fractions import Fraction

import numpy as np

from verify.adwords.amounts import Amounts
from verify.adwords.instance import Instance, assemble, numbered
from verify.adwords.pricing.profiles import FloatLaw
from verify.adwords.rules import Floats
from verify.kernel.adwords.law import Exponential, PriceRule
from verify.kernel.arithmetic.numbers import round_up, write_number
from verify.prover.problem import Problem

_CELLS = 2000
_DECIMALS = 9


def hardest_level(rule: PriceRule) -> Fraction:
    """The level with the least limiting ratio. Between two prices the ratio is monotone, so only prices are tried."""
    law = FloatLaw.of(rule, _CELLS)
    prices = np.maximum(law.prices, 1e-100)
    mean = law.masses @ prices
    shares = np.array([law.masses @ np.maximum(0, 1 - level / prices) for level in prices])
    best = np.argmin((prices + mean * shares) / (prices + mean))
    return Fraction(round_up(Fraction(prices[best]) * law.top, _DECIMALS))


def graded_problem(rule: PriceRule, level: Fraction) -> Problem:
    """The limiting ratio at a level, for the general prover to enclose."""
    if isinstance(rule, Exponential):
        price = f"(1 - exp({write_number(rule.beta)}*(y - 1)))"
        means, shares = [f"integral({price}, y, 0, 1)"], [f"integral(1 - q/max({price}, q), y, 0, 1)"]
    else:
        means, shares = [], ["0"]
        for piece in rule.pieces:
            mass, low, high = (f"({write_number(part)})" for part in piece)
            means.append(f"{mass}*{high}" if low == high else f"{mass}*({low} + {high})/2")
            if piece.high > level and low == high:
                shares.append(f"{mass}*(1 - q/{high})")
            elif piece.high > level:
                start = low if piece.low > level else "q"
                shares.append(f"{mass}*({high} - {start} - q*log({high}/{start}))/({high} - {low})")
    define = [f"q = {write_number(level)}", f"m = {' + '.join(means)}", f"U = {' + '.join(shares)}"]
    return Problem(define=define, value="(q + m*U)/(q + m)", width="1e-8")


def graded_rounds(law: FloatLaw, n: int, cutoff: float = 0) -> tuple[Floats, Floats]:
    """n budgets that fall from 1 to 1/n, and the offers that win the rounds among prices from the cut-off up."""
    depth = np.log(n)
    offers = np.exp(np.linspace(0, -depth, 1000))
    ranks = n / depth * np.log(np.maximum(law.prices / offers[:, None], 1)) @ (law.masses * (law.prices >= cutoff))
    rounds = np.arange(1, max(1, int(ranks[-1])) + 1)
    return np.exp(-depth * (np.arange(n) + 0.5) / n), np.interp(rounds, ranks, offers)


def graded_instance(rule: PriceRule, level: Fraction, n: int, m: int = 1) -> Instance:
    """The member with n small advertisers, whose budgets fall from 1 to 1/n and last m bids each.

    In round t all of them bid, and the big advertiser bids 1/level times what the t-th best of them is expected to
    offer. Then each small advertiser gets a round to itself.
    """
    law = FloatLaw.of(rule, _CELLS)
    small, offers = graded_rounds(law, n)
    big, rounds = offers / float(level / law.top), len(offers)

    amounts, column = [round(Fraction(amount), _DECIMALS) for amount in (*small, *big)], Amounts()
    for amount in amounts:
        column.append((amount / m).as_integer_ratio())
    units, scale = column.scaled()
    shared = np.column_stack([np.tile(units[:n], (rounds, 1)), units[n:]])
    return assemble(
        dict(zip(numbered(n + 1), [*amounts[:n], sum(amounts[n:], Fraction(0))], strict=True)),
        np.append(np.repeat(np.arange(rounds), n + 1), rounds + np.arange(n)),
        np.append(np.tile(np.arange(n + 1), rounds), np.arange(n)),
        (np.append(shared, units[:n]), scale),
        rounds + n,
        np.repeat(np.arange(rounds + n), m),
    )
