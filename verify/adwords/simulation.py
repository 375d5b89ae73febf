"""What a simulation found."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from verify.adwords.instance import Instance
from verify.adwords.rules import describe_rule, rule_json
from verify.kernel.adwords.law import PriceRule
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import round_down, write_number


@dataclass(frozen=True)
class Outcome:
    """One algorithm's mean revenue over its trials, with intervals for its expected revenue and for that over OPT.

    The intervals are certain if `exact`, when nothing was random; otherwise they are confidence intervals.
    """

    algorithm: str
    mean: Fraction
    revenue: Interval
    ratio: Interval | None
    trials: int
    deviation: Fraction
    exact: bool

    def to_json(self) -> dict[str, Any]:
        return {
            "algorithm": self.algorithm,
            "mean": round_down(self.mean),
            "revenue": _enclosure(self.revenue),
            "ratio": _enclosure(self.ratio),
            "trials": self.trials,
            "deviation": round_down(self.deviation, 6),
            "exact": self.exact,
        }


@dataclass(frozen=True)
class Simulation:
    """Online algorithms beside the offline optimum `opt` and its relaxation `lp`, which are None if not asked for.

    With i.i.d. arrivals both stand for expected values, and are confidence intervals; `opt_mean` is then the mean of
    the trials' own optima, where those were found.
    """

    instance: Instance = field(repr=False)
    results: tuple[Outcome, ...]
    opt: Interval | None
    lp: Interval | None
    opt_mean: Fraction | None
    rule: PriceRule
    order: str
    whole_bids: bool
    seed: int
    confidence: Fraction
    notices: tuple[str, ...]

    def __getitem__(self, algorithm: str) -> Outcome:
        return {outcome.algorithm: outcome for outcome in self.results}[algorithm]

    @property
    def caption(self) -> str:
        """The settings, in words."""
        payment = "whole bids must fit" if self.whole_bids else "pay min(bid, remaining)"
        return (
            f"Price rule: {describe_rule(self.rule)}. Order: {self.order}. Payment: {payment}.\n"
            f"Each interval from trials holds with probability {write_number(self.confidence)}. Seed {self.seed}."
        )

    def to_json(self) -> dict[str, Any]:
        instance = self.instance
        return {
            "opt": _enclosure(self.opt),
            "lp": _enclosure(self.lp),
            **({} if self.opt_mean is None else {"opt_mean": round_down(self.opt_mean)}),
            "results": [outcome.to_json() for outcome in self.results],
            "instance": {
                "advertisers": len(instance.advertisers),
                "arrivals": len(instance.order),
                "bids": instance.total_bids,
                "bid_to_budget": write_number(instance.bid_to_budget),
                "external_fraction": write_number(instance.external_fraction),
            },
            "rule": rule_json(self.rule),
            "order": self.order,
            "whole_bids": self.whole_bids,
            "seed": self.seed,
            "confidence": write_number(self.confidence),
            "notices": list(self.notices),
        }


def _enclosure(interval: Interval | None) -> list[str] | None:
    return None if interval is None else list(interval.decimals())
