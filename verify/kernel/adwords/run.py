"""Counterexamples to what the paper prints about runs. The kernel recomputes each run. See docs/ledger.md.

Each rule takes a small market, and says whether the printed statement fails on it. Its subject is the last advertiser.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, permutations, product
from math import prod
from typing import NamedTuple

from verify.kernel.adwords.market import Market, Match, read_amount, run
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import round_down
from verify.kernel.conclusion import Conclusion
from verify.kernel.errors import InputError
from verify.kernel.fields import Field

MAX_ADVERTISERS, MAX_ARRIVALS, MAX_ALLOCATIONS, MAX_BITS = 5, 10, 1024, 64
_ZERO, _ONE = Fraction(0), Fraction(1)


class Finding(NamedTuple):
    printed: str
    fails: bool
    found: str


def optimum(market: Market) -> list[tuple[Fraction, list[int]]]:
    """What each advertiser pays and gets in the first best allocation. Every arrival must have a bid."""
    allocations = []
    for winners in product(*market.arrivals):
        won = [{t: bid for t, (j, bid) in enumerate(winners) if j == i} for i in range(len(market.budgets))]
        allocations.append(list(map(_until_spent, market.budgets, won)))
    return max(allocations, key=lambda allocation: sum(paid for paid, _ in allocation))


def _until_spent(budget: Fraction, bids: dict[int, Fraction]) -> tuple[Fraction, list[int]]:
    spent = list(accumulate(bids.values(), initial=_ZERO))
    return min(budget, spent[-1]), [t for t, before in zip(bids, spent, strict=False) if before < budget]


def printed_run(market: Market, prices: Sequence[Fraction]) -> list[Match]:
    """Algorithm 2 with its printed step min{1, B/b}."""
    left, matches = list(market.budgets), []
    for arrival, bids in enumerate(market.arrivals):
        matched = _ZERO
        for i, bid in sorted(bids, key=lambda entry: -entry[1] * prices[entry[0]]):
            if matched < 1 and (share := min(_ONE, left[i] / bid)):
                matches.append(Match(arrival, i, bid, share, share * bid))
                left[i], matched = left[i] - share * bid, matched + share
    return matches


def _thresholds(market: Market, prices: list[Fraction]) -> list[tuple[Fraction, Fraction]]:
    """(b dτ, λ_τ(1)/b) over the moments that OPT gives to the last advertiser. The second is 1 − g(y^c)."""
    prices = [*prices[:-1], _ZERO]
    base, moments = run(market, prices, fractional=True), []
    for arrival in optimum(market)[-1][1]:
        bid, matches = market.arrivals[arrival][-1][1], [match for match in base if match.arrival == arrival]
        moments += [(bid * match.share, match.bid * prices[match.advertiser] / bid) for match in matches]
        moments.append((bid * (1 - sum(match.share for match in matches)), _ZERO))
    return [moment for moment in moments if moment[0]]


def _own_matches(market: Market, prices: list[Fraction]) -> list[Match]:
    return [match for match in run(market, prices, fractional=True) if match.advertiser == len(prices) - 1]


def _algorithm_2(market: Market, prices: list[Fraction]) -> Finding:
    """Fails if the shares of one arrival add up to more than 1."""
    matches = printed_run(market, prices)
    most = max(sum(match.share for match in matches if match.arrival == t) for t in range(len(market.arrivals)))
    printed = "Algorithm 2 with the step min{1, B/b} matches at most all of an arrival"
    return Finding(printed, most > 1, f"it matches {most} of one arrival")


def _lemma_5(market: Market, prices: list[Fraction]) -> Finding:
    """Fails if the spend is below the bound, which in price factors is Σ b·(1 − q/p)⁺ over the thresholds q."""
    spent, price = sum(match.paid for match in _own_matches(market, prices)), prices[-1]
    bound = sum(b * (1 - q / price) for b, q in _thresholds(market, prices) if q < price)
    printed = "fGPG spends at least Σ b(v)·(g(v) − g(y))/(1 − g(y)) over all the moments of OPT's arrivals"
    return Finding(printed, spent < bound, f"the last advertiser spends {spent}, and the bound is {bound}")


def _b_of_v(market: Market, prices: list[Fraction]) -> Finding:
    """Fails if the advertiser wins nothing of OPT's arrivals, although some b(v) is positive."""
    moments, in_optimum = _thresholds(market, prices), optimum(market)[-1][1]
    won = sum(match.paid for match in _own_matches(market, prices) if match.arrival in in_optimum)
    found = f"the sum is {won}, and the b(v) add up to {sum(b for b, _ in moments)}"
    return Finding("b(v) = Σ b·δ(y) over OPT's arrivals", bool(moments) and not won, found)


def _example_4_2(market: Market, prices: list[Fraction]) -> Finding:
    """Fails if both of the example's remarks do. Side condition: the market is that example."""
    others, least = sum(market.budgets[:-1]), min(q for _, q in _thresholds(market, prices))
    printed = "in Example 4.2, Bₙ is the sum of the other budgets, and every threshold is the others' common seed"
    found = f"the budget is {market.budgets[-1]} against {others}, and 1 − g(y^c) falls to {least}"
    return Finding(printed, market.budgets[-1] != others and least < prices[0], found)


# Side condition of each: the price factors can occur at β = 1.
_AT_PRICES = {"algorithm-2": _algorithm_2, "lemma-5": _lemma_5, "b-of-v": _b_of_v, "example-4.2": _example_4_2}


def _is_example_4_2(budgets: list[Fraction], rows: list[list[Fraction]], prices: list[Fraction]) -> bool:
    n, fall = len(budgets), rows[1][-1] if rows[1:] else _ZERO  # 1 − ε is the last advertiser's second bid
    sizes = [fall**i for i in range(n)]
    small = [[sizes[i] * (t in (i, i + 1, n + i)) for i in range(n - 1)] for t in range(2 * n - 1)]
    same_bids = rows == [[*row, last] for row, last in zip(small, sizes + [_ZERO] * (n - 1), strict=True)]
    return 0 < fall < 1 and same_bids and budgets == [*sizes[:-1], sum(sizes)] and len(set(prices[:-1])) == 1


def _over_rankings(market: Market, arithmetic: Arithmetic) -> Finding:
    """Fails if GPG/OPT is below 1 + δ ln δ. An arrival with one bid is external.

    Side condition: bids are 0 or 1 and budgets whole, so that GPG depends only on the order of the seeds.
    """
    rankings = list(permutations(Fraction(k + 1) for k in range(len(market.budgets))))
    revenue = sum((match.paid for prices in rankings for match in run(market, prices, fractional=False)), _ZERO)
    ratio = revenue / len(rankings) / sum(paid for paid, _ in optimum(market))
    external = (min(Fraction(market.arrivals.count(((i, _ONE),))), b) for i, b in enumerate(market.budgets))
    delta = sum(external, _ZERO) / sum(market.budgets)
    bound = 1 + delta * arithmetic.log(Interval.point(delta)).ends()[0]
    found = f"δ = {delta} and GPG/OPT = {ratio}, below {round_down(bound, 4)}"
    printed = "GPG/OPT ≥ max{1 − 1/e, 1 + δ ln δ} whatever the fraction δ of external traffic"
    return Finding(printed, ratio < bound, found)


def _read_row(field: Field, count: int | None = None) -> list[Fraction]:
    row = [read_amount(entry) for entry in field.items(count)[: MAX_ADVERTISERS + 1]]
    if len(row) > MAX_ADVERTISERS or any(max(x.as_integer_ratio()).bit_length() > MAX_BITS for x in row):
        raise InputError(f"{field.place}: at most {MAX_ADVERTISERS} numbers, each a ratio of {MAX_BITS}-bit integers")
    field.require(any(row), "needs a positive entry")
    return row


def replay(statement: Field, proof: Field, arithmetic: Arithmetic) -> Conclusion:
    name, budgets = statement.only("refutes")["refutes"].text(), _read_row(proof["budgets"])
    proof["budgets"].require(len(budgets) > 1 and all(budgets), "expected two or more positive budgets")
    Field(len(proof["bids"].items()), "proof.bids: the number of arrivals").integer(1, MAX_ARRIVALS)
    rows = [_read_row(row, len(budgets)) for row in proof["bids"].items()]
    market = Market(tuple(budgets), tuple(tuple((i, bid) for i, bid in enumerate(row) if bid) for row in rows))
    Field(prod(map(len, market.arrivals)), "proof.bids: the number of allocations").integer(1, MAX_ALLOCATIONS)
    witness = {"budgets": _listed(budgets), "bids": ", ".join(map(_listed, rows))}
    if name == "multichannel":
        binary = all(bid in (0, 1) for row in rows for bid in row) and all(b.denominator == 1 for b in budgets)
        proof.only("budgets", "bids").require(binary, "bids must be 0 or 1, and budgets whole")
        printed, fails, found = _over_rankings(market, arithmetic)
    else:
        statement["refutes"].require(name in _AT_PRICES, "no such statement")
        prices = _read_row(proof.only("budgets", "bids", "prices")["prices"], len(budgets))
        top = 1 - arithmetic.exp(Interval.point(-1)).ends()[1]
        proof["prices"].require(all(0 < p < top for p in prices), "price factors must lie in (0, 1 − 1/e)")
        proof.require(name != "example-4.2" or _is_example_4_2(budgets, rows, prices), "this is not the example")
        printed, fails, found = _AT_PRICES[name](market, prices)
        witness["price factors"] = _listed(prices)
    proof.require(fails, f"this is no counterexample: {found}")
    return Conclusion("refuted", printed, witness=witness | {"found": found})


def _listed(values: Sequence[Fraction]) -> str:
    return f"({', '.join(map(str, values))})"
