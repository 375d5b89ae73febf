"""Run online algorithms on an instance, beside the offline optimum."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from fractions import Fraction

from verify.adwords.algorithms import DEFAULT_ALGORITHMS, Payment
from verify.adwords.amounts import Number, signed
from verify.adwords.engine.cluster import cluster
from verify.adwords.engine.draws import Order
from verify.adwords.engine.experiment import Experiment
from verify.adwords.engine.trials import Estimate, check_sampling, estimate, threads
from verify.adwords.instance import Instance
from verify.adwords.offline.matching import BestMatchings, is_matching
from verify.adwords.optimum import DEFAULT_TIME_LIMIT, optimum
from verify.adwords.readers import read_instance
from verify.adwords.rules import resolve_rule
from verify.adwords.simulation import Outcome, Simulation
from verify.files import StrPath
from verify.kernel.adwords.law import PriceRule
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.errors import InputError

_SLOW = (
    "the amounts have so many digits that {} will run in exact rationals, thousands of times more slowly; "
    "to round the amounts instead, give --round 6 or call Instance.rounded(6)"
)


def simulate(
    instance: Instance | StrPath,
    queries: StrPath | None = None,
    *,
    algorithms: Sequence[str] | str | None = None,
    beta: Number | None = None,
    rule: PriceRule | StrPath | None = None,
    trials: int = 1000,
    seed: int = 0,
    jobs: int | None = None,
    order: Order = "given",
    whole_bids: bool = False,
    opt: bool = True,
    time_limit: float = DEFAULT_TIME_LIMIT,
    confidence: Number = "0.99",
    scheduler: str | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
    notify: Callable[[str], None] = lambda notice: None,
) -> Simulation:
    """Simulate each algorithm; by default all but "stochastic". The result does not depend on `jobs` or `scheduler`.

    `progress` hears (trials done, trials in all), and `notify` hears each of the result's notices as it arises.

    >>> found = simulate("builtin:example-4.1", algorithms=["greedy", "fgpg"])
    >>> print(found.opt, found["greedy"].revenue, found["fgpg"].mean)
    [3, 3] [2, 2] 3
    """
    law, level = resolve_rule(beta, rule), signed(confidence, "confidence")
    check_sampling(trials, level)
    if not isinstance(instance, Instance):
        instance = read_instance(instance, queries)
    elif queries is not None:
        raise InputError("queries order the keywords of a bid table's file; this instance already has its order")
    names = [algorithms] if isinstance(algorithms, str) else algorithms
    names = names or [name for name in DEFAULT_ALGORITHMS if not (whole_bids and name == "fgpg")]
    shown = {name: Experiment(instance, name, law, seed, order, whole_bids) for name in map(str.lower, names)}
    runs = dict(shown)
    if opt and order == "iid":
        # The optimum now differs between trials. Any algorithm's revenue is below it, and MSVV's is usually close.
        kind, name = (BestMatchings, "opt") if is_matching(instance) else (Experiment, "msvv")
        runs.setdefault(name, kind(instance, "msvv", law, seed, order, whole_bids))
    slow = [name for name, run in runs.items() if run.in_rationals and not run.deterministic]
    notices = [*instance.notices, *([_SLOW.format(", ".join(slow))] if slow else [])]
    for notice in notices:
        notify(notice)

    done, total = 0, sum(1 if run.deterministic else trials for run in runs.values())

    def advance(count: int) -> None:
        nonlocal done
        progress(done := done + count, total)

    with nullcontext(threads(jobs)) if scheduler is None else cluster(scheduler) as pool:
        best = optimum(instance, whole_bids=whole_bids, time_limit=time_limit) if opt else None
        # A ratio of two estimates can fail through either, so each gets half of the risk.
        each = (1 + level) / 2 if order == "iid" else level
        # A copy runs, so that the tables of one algorithm are freed before the next builds its own.
        found = {name: estimate(replace(run), trials, pool, each, advance) for name, run in runs.items()}

    integral = fractional = None
    if best:
        integral, fractional = best.integral, best.fractional
        for notice in best.notices:
            notices.append(notice)
            notify(notice)
        if order == "iid":
            # The LP optimum is concave in the numbers of arrivals, so its mean is at most its value at their means.
            sampled = found.get("opt") or found["msvv"]
            high = min(fractional.high, sampled.high) if "opt" in found else fractional.high
            integral = fractional = Interval(min(sampled.low, high), high)
    results = tuple(_outcome(run, found[name], integral, fractional) for name, run in shown.items())
    opt_mean = found["opt"].mean if "opt" in found else None
    return Simulation(
        instance, results, integral, fractional, opt_mean, law, order, whole_bids, seed, level, tuple(notices)
    )


def _outcome(run: Experiment, found: Estimate, integral: Interval | None, fractional: Interval | None) -> Outcome:
    """Stochastic rewards are measured against the LP, as in the paper. Only fGPG can beat its benchmark."""
    benchmark, ratio = fractional if run.method.payment == Payment.STOCHASTIC else integral, None
    if benchmark and not benchmark.high:
        ratio = Interval.point(1)
    elif benchmark:
        low, high = benchmark.ends()
        top = found.high / low if low else float("inf")
        top = top if run.method.payment == Payment.FRACTIONAL else min(top, Fraction(1))
        ratio = Interval(min(found.low / high, top), top)
    revenue = Interval(found.low, found.high)
    return Outcome(run.algorithm, found.mean, revenue, ratio, found.trials, found.deviation, run.deterministic)
