"""GPG's trials beside a plain C loop, on the same seeds. Needs a C compiler.

    python benchmarks/simulate_speed.py [BID_TABLE QUERIES]

The C loop is handed its uniform draws; the simulator is timed with everything, from drawing to the confidence interval.
Each figure is the best of several rounds. The last column runs two C loops at once: it is what the machine allows.
"""

import ctypes
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from verify.adwords.engine.draws import Stream, uniforms
from verify.adwords.engine.trials import Experiment, estimate
from verify.adwords.readers import read_instance
from verify.adwords.readers.arrays import from_arrays

ROUNDS = 9


def compile_baseline(folder):
    library, source = Path(folder) / "gpg_loop.so", Path(__file__).with_name("gpg_loop.c")
    flags = ["-O3", "-march=native", "-shared", "-fPIC"]
    subprocess.run([os.environ.get("CC", "cc"), *flags, "-o", library, source, "-lm"], check=True)
    return ctypes.CDLL(str(library)).gpg


def distinct_arrivals(degree, advertisers=1000, arrivals=20_000):
    """Random bids in cents, and budgets of which most run out."""
    draws = np.random.default_rng(degree)
    bidders = np.array([draws.choice(advertisers, degree, replace=False) for _ in range(arrivals)])
    bids = draws.integers(1, 101, bidders.shape)
    return from_arrays(draws.integers(1, 160 * arrivals // advertisers, advertisers), bids, bidders=bidders)


def seconds(work, clock):
    start = clock()
    work()
    return clock() - start


def compare(name, instance, baseline):
    experiment, count = Experiment(instance), len(instance.advertisers)
    few = max(64, 50_000_000 // instance.total_bids // 64 * 64)
    many = 16 * few
    revenues = np.empty(few)
    seeds, bids = uniforms(0, Stream.SEEDS, range(few), count), instance.bids.astype(np.float64)
    arrays = (instance.budgets, instance.order, instance.starts, instance.bidders, bids, revenues)
    sizes = [ctypes.c_long(size) for size in (few, count, len(instance.order))]

    def in_c():
        baseline(*sizes, seeds.ctypes, ctypes.c_double(experiment.rule.beta), *(array.ctypes for array in arrays))

    def twice_in_c():
        with ThreadPoolExecutor(2) as pool:
            pool.submit(in_c), pool.submit(in_c)

    in_c()
    if not np.array_equal(revenues, experiment.run(range(few)).revenues):
        sys.exit(f"{name}: the two loops earn different revenues")
    rounds = [
        (
            seconds(in_c, time.process_time) / few,
            seconds(lambda: estimate(experiment, many, 1), time.process_time) / many,
            seconds(lambda: estimate(experiment, many, 1), time.perf_counter),
            seconds(lambda: estimate(experiment, many, 2), time.perf_counter),
            seconds(in_c, time.perf_counter),
            seconds(twice_in_c, time.perf_counter) / 2,
        )
        for _ in range(ROUNDS)
    ]
    plain, tuned, one, two, plain_on_one, plain_on_two = np.min(rounds, axis=0)
    gains = f"{plain / tuned:10.1f}{one / two:12.2f}{plain_on_one / plain_on_two:8.2f}"
    print(f"{name:22}{plain * 1e6:12.1f}{tuned * 1e6:16.1f}{gains}", flush=True)
    return plain / tuned


def main():
    with tempfile.TemporaryDirectory() as folder:
        baseline = compile_baseline(folder)
        print(f"{'instance':22}{'C, µs/trial':>12}{'ours, µs/trial':>16}{'per core':>10}{'2 cores/1':>12}{'for C':>8}")
        if sys.argv[1:]:
            compare("keyword log", read_instance(*sys.argv[1:]), baseline)
        gains = [compare(f"{degree} bids an arrival", distinct_arrivals(degree), baseline) for degree in (7, 20, 200)]
        print(f"geometric mean where all arrivals differ: {geometric_mean(gains):.1f}")


if __name__ == "__main__":
    main()
