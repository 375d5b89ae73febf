"""The checks that end in `estimated`: simulations beside the bounds that they cross-check."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from verify.claims.model import Context, Finding, Verdict
from verify.kernel.adwords.law import PriceRule
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import round_down, round_up, write_number
from verify.paper.theorems.testing.laws import BETA_1

if TYPE_CHECKING:
    from verify.adwords.instance import Instance

SEED = 1
CONFIDENCE = Fraction(999, 1000)  # of each interval
THOROUGH_TRIALS = 20  # times as many


class Sample(NamedTuple):
    """A confidence interval, and what it has to clear."""

    name: str
    interval: Interval
    at_least: Interval | None = None
    at_most: Interval | None = None

    def holds(self) -> bool:
        above = self.at_least is None or self.interval.low >= self.at_least.high
        return above and (self.at_most is None or self.interval.high <= self.at_most.low)

    def __str__(self) -> str:
        bounds = [f"at least {round_up(self.at_least.ends()[1], 4)}"] if self.at_least else []
        bounds += [f"at most {round_down(self.at_most.ends()[0], 4)}"] if self.at_most else []
        return "ratio in [{}, {}], claimed {}".format(*self.interval.decimals(4), " and ".join(bounds))


@dataclass(frozen=True)
class Simulated:
    """`samples` runs so many trials of each experiment. Every interval must lie wholly on the claimed side."""

    samples: Callable[[int], Iterable[Sample]]
    trials: int
    method: str = "Simulation"

    def __call__(self, context: Context) -> Finding:
        trials = self.trials * (THOROUGH_TRIALS if context.thorough else 1)
        samples = list(self.samples(trials))
        facts = {sample.name: str(sample) for sample in samples} | sampling_facts(trials)
        missed = tuple(
            f"{sample.name}: the interval does not clear its bound" for sample in samples if not sample.holds()
        )
        verdict = Verdict.UNDECIDED if missed or not samples else Verdict.ESTIMATED
        return Finding(verdict, self.method, facts=facts, notes=missed)


def sampling_facts(trials: int) -> dict[str, str]:
    return {"trials": f"{trials:,}", "confidence": f"{write_number(100 * CONFIDENCE)}%", "seed": str(SEED)}


def mean_ratio(
    instance: "Instance", benchmark: int, trials: int, algorithm: str = "gpg", rule: PriceRule = BETA_1
) -> Interval:
    """A confidence interval for expected revenue over the benchmark, from the simulator."""
    from verify.adwords.engine.trials import Experiment, estimate

    found = estimate(Experiment(instance, algorithm, rule, SEED), trials, jobs=1, confidence=CONFIDENCE)
    return Interval(found.low / benchmark, found.high / benchmark)
