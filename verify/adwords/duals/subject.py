"""The part of a certificate's statement that says what is certified. The ledger imports this, so it stays light."""

from collections.abc import Sequence

from verify.kernel.adwords.market import Bids, Market
from verify.kernel.arithmetic.numbers import write_number


def market_json(names: Sequence[str], market: Market) -> dict[str, object]:
    """Budgets and arrivals as the kernel reads them. A repeated arrival is the position of its first.

    >>> from fractions import Fraction
    >>> market_json(["a"], Market((Fraction(2),), (((0, Fraction(1, 3)),),) * 2))
    {'budgets': {'a': '2'}, 'arrivals': [{'a': '1/3'}, 0]}
    """
    firsts: dict[Bids, int] = {}
    arrivals = [
        first if (first := firsts.setdefault(bids, t)) < t else {names[i]: write_number(bid) for i, bid in bids}
        for t, bids in enumerate(market.arrivals)
    ]
    return {"budgets": dict(zip(names, map(write_number, market.budgets), strict=True)), "arrivals": arrivals}
