"""Many trials, in chunks, on threads or on a Dask cluster. Neither changes the result."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from fractions import Fraction
from math import isqrt
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from verify.adwords.engine.confidence import Moments, confidence_interval
from verify.adwords.engine.experiment import Chunk, Duals, Experiment
from verify.kernel.errors import InputError

__all__ = ["Chunk", "Duals", "Estimate", "Experiment", "estimate", "run_chunks"]

DEFAULT_CONFIDENCE = Fraction(99, 100)
MAX_TRIALS = 10**12
MAX_JOBS = 1024


class Workers(NamedTuple):
    """`start` sets `run_batch` going and returns its future. `width` batches run at once, of up to `batch` chunks."""

    start: Callable[[range], Any]
    width: int
    batch: int = 1


Pool = Callable[[Experiment], AbstractContextManager[Workers]]


@dataclass(frozen=True)
class Estimate:
    """Mean revenue, a confidence interval for the expected revenue, and the standard deviation of one trial."""

    mean: Fraction
    low: Fraction
    high: Fraction
    trials: int
    deviation: Fraction


def run_batch(experiment: Experiment, trials: range) -> list[Chunk]:
    size = experiment.chunk_size
    return [experiment.run(trials[first : first + size]) for first in range(0, len(trials), size)]


def threads(jobs: int | None) -> Pool:
    """So many threads; by default, one for each core that this process may use."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count = cores if jobs is None else jobs
    if not (isinstance(count, Integral) and 1 <= count <= MAX_JOBS):
        raise InputError(f"jobs must be a whole number from 1 to {MAX_JOBS}")

    @contextmanager
    def pool(experiment: Experiment) -> Iterator[Workers]:
        executor = ThreadPoolExecutor(count)
        try:
            yield Workers(lambda trials: executor.submit(run_batch, experiment, trials), count)
        finally:
            executor.shutdown(cancel_futures=True)

    return pool


def check_sampling(trials: int, confidence: Fraction = DEFAULT_CONFIDENCE) -> None:
    if not (isinstance(trials, Integral) and 1 <= trials <= MAX_TRIALS):
        raise InputError(f"trials must be a whole number from 1 to {MAX_TRIALS:,}")
    if not Fraction(1, 2) <= confidence < 1:
        raise InputError("the confidence must be at least 0.5 and below 1, such as 0.99")


def run_chunks(experiment: Experiment, trials: int, jobs: int | Pool | None = None) -> Iterator[Chunk]:
    """Trials 0 to trials − 1, in order. Only a few chunks are ever under way, so memory does not grow with trials."""
    check_sampling(trials)
    with (jobs if callable(jobs) else threads(jobs))(experiment) as workers:
        depth, size = 4 * workers.width, experiment.chunk_size
        size *= min(max(trials // (size * depth), 1), workers.batch)
        under_way: deque[Any] = deque()
        for first in range(0, trials, size):
            under_way.append(workers.start(range(first, min(first + size, trials))))
            while len(under_way) > depth:
                yield from under_way.popleft().result()
        while under_way:
            yield from under_way.popleft().result()


def estimate(
    experiment: Experiment,
    trials: int,
    jobs: int | Pool | None = None,
    confidence: Fraction = DEFAULT_CONFIDENCE,
    on_trials: Callable[[int], None] = lambda count: None,
) -> Estimate:
    """Run the trials, or just one if nothing is random. `on_trials` hears how many each chunk has added."""
    check_sampling(trials, confidence)
    # Whole units stay exact on this finer grid, and fGPG's fractions of a unit move by under 2^-61 of the ceiling.
    fineness = 1 << max(62 - experiment.ceiling.bit_length(), 0)
    ceiling, sample = experiment.ceiling * fineness, Moments()
    for chunk in run_chunks(experiment, 1 if experiment.deterministic else trials, jobs):
        fine = np.minimum(chunk.revenues, experiment.ceiling) * fineness
        sample = sample.including(fine // 1 if fine.dtype == object else fine.astype(np.int64))
        on_trials(len(fine))
    low, high = (sample.mean,) * 2 if experiment.deterministic else confidence_interval(sample, ceiling, confidence)
    unit = Fraction(1, experiment.instance.scale * fineness)
    return Estimate(sample.mean * unit, low * unit, high * unit, sample.count, isqrt(int(sample.variance)) * unit)
