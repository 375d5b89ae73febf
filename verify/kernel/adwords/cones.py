"""The cone of prices that lead to one run, and the faces along which it is integrated.

Ties go to the first advertiser. That is as if advertiser i's price were lower by an infinitesimal that grows with i.
Then two advertisers' offers are never equal, and every constraint is strict.
"""

from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

from verify.kernel.adwords.market import Market, Match

Ratio = tuple[int, int]  # a positive numerator and denominator in lowest terms; many times faster than a Fraction
Cone = dict[tuple[int, int], Ratio]  # {(i, j): r} says that pᵢ > r·pⱼ


def times(a: Ratio, b: Ratio) -> Ratio:
    top, bottom = a[0] * b[0], a[1] * b[1]
    common = gcd(top, bottom)
    return top // common, bottom // common


def inverse(a: Ratio) -> Ratio:
    return a[1], a[0]


def less(a: Ratio, b: Ratio) -> bool:
    return a[0] * b[1] < b[0] * a[1]


def _require(cone: Cone, i: int, j: int, ratio: Ratio) -> None:
    """Add pᵢ > ratio·pⱼ. Prices are positive, so of two such constraints the larger ratio implies the other."""
    if (i, j) not in cone or less(cone[i, j], ratio):
        cone[i, j] = ratio


def cone_of(market: Market, matches: Sequence[Match]) -> Cone:
    """The prices that repeat a run.

    Theorem. By induction over its matches, a run repeats exactly if, at each of them, the winner outbids everyone
    else who has budget left.
    """
    cone: Cone = {}
    left = list(market.budgets)
    for match in matches:
        per_winning_bid = inverse(match.bid.as_integer_ratio())
        for rival, bid in market.arrivals[match.arrival]:
            if rival != match.advertiser and left[rival]:
                _require(cone, match.advertiser, rival, times(bid.as_integer_ratio(), per_winning_bid))
        left[match.advertiser] -= match.paid
    return cone


def is_plainly_empty(cone: Cone) -> bool:
    """Whether it has pᵢ > r·pⱼ and pⱼ > s·pᵢ with r·s ≥ 1. With i = j, that is pᵢ > r·pᵢ with r ≥ 1."""
    return any((j, i) in cone and not less(ratio, inverse(cone[j, i])) for (i, j), ratio in cone.items())


class Wall(NamedTuple):
    """A price's floor or ceiling slope·p_other, and the cone of the other prices at which it is the tightest one."""

    is_floor: bool
    other: int
    slope: Ratio
    face: Cone


def walls(cone: Cone, advertiser: int) -> Iterator[Wall]:
    """A wall is the highest floor, or the lowest ceiling, and leaves room, just where it meets the other constraints.

    So its face is the cone less that wall, with slope·p_other in place of the advertiser's price.
    """
    own = {pair: ratio for pair, ratio in cone.items() if pair.count(advertiser) == 1}
    others = without(cone, advertiser)
    for wall, bound in own.items():
        is_floor = wall[0] == advertiser
        other, slope = (wall[1], bound) if is_floor else (wall[0], inverse(bound))
        face = dict(others)
        for (i, j), ratio in own.items():
            if (i, j) == wall:
                continue
            if i == advertiser:
                _require(face, other, j, times(ratio, inverse(slope)))
            else:
                _require(face, i, other, times(ratio, slope))
        yield Wall(is_floor, other, slope, face)


def without(cone: Cone, advertiser: int) -> Cone:
    return {pair: ratio for pair, ratio in cone.items() if advertiser not in pair}
