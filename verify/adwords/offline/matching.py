"""Maximum matchings, for instances in which every bid is the same and uses up a budget."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from verify.adwords.engine.compiler import compiled
from verify.adwords.engine.experiment import Chunk, Experiment
from verify.adwords.instance import Instance
from verify.adwords.offline.bounds import Counts
from verify.adwords.rules import Floats

_FREE = -1
_FOR_GOOD = 2**62


def is_matching(instance: Instance) -> bool:
    size = instance.budgets[0]
    return instance.narrow and bool(size and np.all(instance.budgets == size) and np.all(instance.bids == size))


def maximum_matching(instance: Instance, order: NDArray[np.integer]) -> tuple[Counts, Floats]:
    """The slots of a maximum matching of these arrivals, and its dual: 1 for the advertisers in König's cover."""
    matched, seen, *scratch = np.full((6, len(instance.advertisers)), _FREE)
    _augment(instance.starts, instance.bidders, order.astype(np.int64), matched, seen, *scratch)
    return matched[matched != _FREE], (seen == _FOR_GOOD).astype(np.float64)


@compiled
def _augment(
    starts: Counts,
    bidders: NDArray[np.int32],
    order: Counts,
    matched: Counts,
    seen: Counts,
    kind_held: Counts,
    queue: Counts,
    reached_from: Counts,
    reached_by: Counts,
) -> None:
    """Search breadth first from each arrival for a free advertiser. What a failed search reaches is never freed."""
    for t in range(len(order)):
        head, tail, kind, source, found = 0, 0, order[t], _FREE, _FREE
        while True:
            for slot in range(starts[kind], starts[kind + 1]):
                i = bidders[slot]
                if seen[i] < t:
                    seen[i], reached_from[i], reached_by[i], queue[tail] = t, source, slot, i
                    tail += 1
                    if matched[i] == _FREE:
                        found = i
                        break
            if found != _FREE or head == tail:
                break
            source = queue[head]
            kind = kind_held[source]
            head += 1
        if found == _FREE:
            for i in queue[:tail]:
                seen[i] = _FOR_GOOD
        while found != _FREE:
            source = reached_from[found]
            matched[found], kind_held[found] = reached_by[found], order[t] if source == _FREE else kind_held[source]
            found = source


@dataclass(frozen=True, eq=False)
class BestMatchings(Experiment):
    """The offline optimum of each trial's arrivals, run as one more algorithm on the same draws."""

    def run(self, trials: range) -> Chunk:
        sizes = [len(maximum_matching(self.instance, order)[0]) for order in self.orders(trials)]
        return Chunk(np.resize(sizes, len(trials)) * float(self.instance.budgets[0]))
