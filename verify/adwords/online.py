"""GPG one query at a time, as an ad server would use it."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from verify.adwords.amounts import Number, exact
from verify.adwords.engine.draws import Stream, uniforms
from verify.adwords.rules import Prices, resolve_rule
from verify.files import StrPath
from verify.kernel.adwords.law import PriceRule
from verify.kernel.errors import InputError


class OnlineGPG:
    """Algorithm 1. It is never told a budget, only that one has run out. Its prices are those of the seed's trial 0.

    >>> gpg = OnlineGPG(["a", "b"], seed=1)
    >>> gpg.choose({"a": 50, "b": 1})
    'a'
    >>> gpg.exhausted("a")
    >>> gpg.choose({"a": 50, "b": 1}), gpg.choose({"a": 50})
    ('b', None)
    """

    def __init__(
        self,
        advertisers: Iterable[str],
        *,
        beta: Number | None = None,
        rule: PriceRule | StrPath | None = None,
        seed: int = 0,
    ) -> None:
        self._positions = {name: position for position, name in enumerate(dict.fromkeys(advertisers))}
        law = Prices(resolve_rule(beta, rule))
        self._prices = law.exact(law.scaled(uniforms(seed, Stream.SEEDS, range(1), len(self._positions))[0]))

    def choose(self, bids: Mapping[str, Number]) -> str | None:
        """The advertiser with the highest bid × price factor, the first listed on a tie; None if none can take it."""
        scores = {
            name: exact(bids[name], f"the bid of {name!r}") * self._prices[self._position(name)]
            for name in sorted(bids, key=self._position)
        }
        return max((name for name in scores if scores[name]), key=scores.__getitem__, default=None)

    def exhausted(self, advertiser: str) -> None:
        """Report that this advertiser's budget has run out."""
        self._prices[self._position(advertiser)] = Fraction(0)

    def _position(self, advertiser: str) -> int:
        if advertiser not in self._positions:
            raise InputError(f"there is no advertiser {advertiser!r}; list all advertisers at the start")
        return self._positions[advertiser]
