"""Exact money past 53 bits, as a program makes it when it prints floats to 17 digits.

Scores use the amounts rounded to binary64, with slack for that rounding. Budgets are kept exactly, in limbs.
"""

from math import nextafter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from verify.adwords.amounts import Money
from verify.adwords.engine.compiler import compiled, inlined
from verify.adwords.engine.scalar import TOO_CLOSE, Book, Indices, choose
from verify.adwords.instance import Instance
from verify.adwords.rules import Floats

Limbs = NDArray[np.int64]

# Narrow enough that the limbs of all budgets add up within an int64.
_LIMB_BITS = 32
_LIMB_MASK = 2**_LIMB_BITS - 1
# Up to here, no product of an amount and a price leaves the range of binary64.
_MAX_BITS = 256


class Ledger(NamedTuple):
    """The bids and the budgets, each as a row of limbs from the lowest up."""

    bids: Limbs
    budgets: Limbs


def rounded_amounts(instance: Instance, units: Money) -> Floats:
    """The nearest floats to the amounts themselves, so that an amount printed from a float is that float again."""
    return np.asarray(units / instance.scale, np.float64)


def ledger_for(instance: Instance) -> Ledger | None:
    """None if the amounts are too long, or if rounding would make two different bids look the same."""
    bits = int(max(instance.bids.max(initial=1), instance.budgets.max())).bit_length()
    if max(bits, instance.scale.bit_length()) > _MAX_BITS:
        return None
    if len(np.unique(rounded_amounts(instance, instance.bids))) < len(set(instance.bids)):
        return None

    def limbs(units: Money) -> Limbs:
        return np.stack([(units >> shift & _LIMB_MASK).astype(np.int64) for shift in range(0, bits, _LIMB_BITS)], 1)

    return Ledger(limbs(instance.bids), limbs(instance.budgets))


def revenues(book: Book, ledger: Ledger, orders: Indices, whole_bids: bool, prices: Floats) -> list[int | None]:
    """The units earned under each row of fixed prices; None where floats cannot order two scores."""
    earned: list[int | None] = []
    for trial, price in enumerate(prices):
        left, ceilings = ledger.budgets.copy(), np.full(len(price), np.inf)
        decided = _run(book, ledger.bids, orders[trial % len(orders)], whole_bids, price, ceilings, left)
        spent = (ledger.budgets - left).sum(axis=0).tolist()
        earned.append(sum(limb << _LIMB_BITS * place for place, limb in enumerate(spent)) if decided else None)
    return earned


@compiled
def _run(
    book: Book, bids: Limbs, order: Indices, whole_bids: bool, prices: Floats, ceilings: Floats, left: Limbs
) -> bool:
    for kind in order:
        slot = choose(book, kind, prices, ceilings)
        while whole_bids and slot >= 0 and _compare(left[book.bidders[slot]], bids[slot]) < 0:
            ceilings[book.bidders[slot]] = nextafter(book.bids[slot], 0.0)
            slot = choose(book, kind, prices, ceilings)
        if slot == TOO_CLOSE:
            return False
        if slot >= 0:
            i = book.bidders[slot]
            if _compare(left[i], bids[slot]) > 0:
                _subtract(left[i], bids[slot])
            else:
                left[i, :] = prices[i] = 0
    return True


@inlined
def _compare(a: Limbs, b: Limbs) -> int:
    """The sign of a − b."""
    for place in range(len(a) - 1, -1, -1):
        if a[place] != b[place]:
            return 1 if a[place] > b[place] else -1
    return 0


@inlined
def _subtract(total: Limbs, part: Limbs) -> None:
    carry = 0
    for place in range(len(total)):
        carry += total[place] - part[place]
        total[place] = carry & _LIMB_MASK
        carry >>= _LIMB_BITS
