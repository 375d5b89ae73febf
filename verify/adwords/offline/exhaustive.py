"""The best allocation of whole arrivals on a small instance, by exhaustive search in integers."""

from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np

from verify.adwords.instance import Instance
from verify.adwords.offline.bounds import GRID, Counts

MAX_ARRIVALS = 200
# Each step copies one entry of a state.
MAX_STEPS = 6_000_000

# The slots chosen so far, as nested pairs.
_Trail = tuple[int, "_Trail"] | None


def improvements(instance: Instance, worths: Counts, known: Fraction, whole_bids: bool) -> list[Counts] | None:
    """The best allocation if it earns more than `known`, an empty list if none does, or None if that takes too long.

    A state is what each advertiser has left. It is dropped when the dual bound at `worths` shows that it cannot win.
    """
    if len(instance.order) > MAX_ARRIVALS:
        return None
    alphas, budgets, steps = worths.tolist(), tuple(instance.budgets.tolist()), 0
    bidders, bids = instance.bidders.tolist(), instance.bids.tolist()
    kinds = [range(start, stop) for start, stop in pairwise(instance.starts.tolist())]
    arrivals = [kinds[kind] for kind in np.sort(instance.order).tolist() if kinds[kind]]
    arrivals.sort(key=lambda slots: -max(bids[slot] for slot in slots))
    margins = [max(bids[slot] * (GRID - alphas[bidders[slot]]) for slot in slots) for slots in arrivals]
    to_come = list(accumulate(reversed(margins), initial=0))[-2::-1]
    target = (int(known * instance.scale) + 1) * GRID

    # A state's merit is its revenue, plus the worth of the budgets that it has left.
    merit = sum(alpha * budget for alpha, budget in zip(alphas, budgets, strict=True))
    states: dict[tuple[int, ...], tuple[int, _Trail]] = {budgets: (merit, None)}
    for slots, outlook in zip(arrivals, to_come, strict=True):
        if (steps := steps + len(states) * len(slots) * (len(budgets) + 8)) > MAX_STEPS:
            return None
        following = {left: entry for left, entry in states.items() if entry[0] + outlook >= target}
        for left, (merit, trail) in states.items():
            for slot in slots:
                i, bid = bidders[slot], bids[slot]
                paid = 0 if whole_bids and bid > left[i] else min(bid, left[i])
                if paid and (raised := merit + paid * (GRID - alphas[i])) + outlook >= target:
                    following.setdefault((*left[:i], left[i] - paid, *left[i + 1 :]), (raised, (slot, trail)))
        states = following
    best = min(states, key=sum, default=budgets)
    if (sum(budgets) - sum(best)) * GRID < target:
        return []
    wins, trail = np.zeros(len(bids), np.int64), states[best][1]
    while trail:
        slot, trail = trail
        wins[slot] += 1
    return [wins]
