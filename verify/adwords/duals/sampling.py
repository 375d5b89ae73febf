"""The candidate of a large instance, from simulated trials, with a confidence interval for expected revenue."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from math import gcd, isqrt

import numpy as np

from verify.adwords.amounts import packed
from verify.adwords.duals.candidate import Candidate
from verify.adwords.engine.confidence import Moments
from verify.adwords.engine.trials import Experiment, run_chunks
from verify.adwords.instance import Instance
from verify.kernel.adwords.law import PriceRule
from verify.kernel.adwords.revenue import by_sample
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.numbers import round_down, round_up, write_number
from verify.kernel.errors import InputError
from verify.kernel.fields import Field

MAX_DEFAULT_TRIALS = 100_000
_MAX_UNITS = 10**250  # sums of money over all trials must stay finite in binary64
_GRID = 2**62  # revenues are added up as whole multiples of ceiling/_GRID


def sampled_candidate(
    instance: Instance,
    rule: PriceRule,
    *,
    fractional: bool,
    trials: int | None,
    seed: int,
    confidence: Fraction,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Candidate:
    """By default there are as many trials as take a few seconds, which depends on the instance's size alone."""
    whole, unit = _in_lowest_terms(instance)
    count = _default_trials(whole) if trials is None else trials
    experiment = Experiment(whole, "fgpg" if fractional else "gpg", rule, seed, duals=True)
    lambdas, thetas, overshoot = np.zeros(len(whole.order)), np.zeros(len(whole.advertisers)), 0.0
    moments, ceiling = Moments(), experiment.ceiling or 1
    for revenues, duals in run_chunks(experiment, count):
        assert duals is not None
        lambdas, thetas, overshoot = lambdas + duals.lambdas, thetas + duals.thetas, overshoot + duals.overshoot.sum()
        on_grid = [min(int(earned * _GRID / ceiling), _GRID) for earned in revenues.tolist()]
        moments = moments.including(np.array(on_grid, np.int64))
        progress(moments.count, count)

    step = unit * ceiling / _GRID
    deviation = isqrt(int(moments.variance * count / (count - 1))) + 1
    sample = {
        "seed": seed,
        "trials": count,
        "confidence": write_number(confidence),
        "mean": round_down(moments.mean * step, 12),
        "deviation": round_up(deviation * step, 6),
    }
    # The kernel's own interval, since it is the one that `check` works out again from these figures.
    bounds = by_sample(Field(sample, "sample"), instance.market, Arithmetic())

    def averages(sums: list[float]) -> list[Fraction]:
        return [Fraction(max(total, 0.0)) * unit / count for total in sums]

    estimates = averages(lambdas.tolist()), averages(thetas.tolist()), averages([overshoot])[0]
    return Candidate(*estimates, bounds, {"method": "sample"}, sample, digits=7)


def _in_lowest_terms(instance: Instance) -> tuple[Instance, Fraction]:
    """The instance in the largest unit of money that keeps it whole, so that the user's unit changes no float."""
    budgets, bids = instance.budgets.tolist(), instance.bids.tolist()
    divisor = gcd(*budgets, *bids) or 1
    largest = max([sum(budgets), *bids]) // divisor
    if largest > _MAX_UNITS:
        raise InputError("the amounts span over 250 digits, which is too many to simulate; round them")
    columns = [budget // divisor for budget in budgets], [1] * len(budgets), [bid // divisor for bid in bids]
    whole_budgets, rewards, whole_bids = (packed(column, largest) for column in columns)
    return replace(instance, scale=1, budgets=whole_budgets, rewards=rewards, bids=whole_bids), instance.amount(divisor)


def _default_trials(instance: Instance) -> int:
    size = instance.total_bids + len(instance.order) + len(instance.advertisers)
    return min(max((3 * 10**9 if instance.narrow else 5 * 10**5) // size, 100), MAX_DEFAULT_TRIALS)
