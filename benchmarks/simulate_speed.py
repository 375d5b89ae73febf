"""GPG's trials beside a plain C loop, on the same seeds. Needs a C compiler.

    python benchmarks/simulate_speed.py [BID_TABLE QUERIES]

The C loop is handed its uniform draws; the simulator is timed with everything, from drawing to the confidence interval.
Each figure is the least CPU time of several rounds, which take turns. The gain is the C loop's time over the main
path's. The last three columns are multiples of the main path's time.
"""

import ctypes
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from verify.adwords.engine.draws import Stream, uniforms
from verify.adwords.engine.trials import Experiment, estimate
from verify.adwords.readers import read_instance
from verify.adwords.readers.arrays import from_arrays

ROUNDS = 5
OPTIONS = {"whole bids": {"whole_bids": True}, "random": {"order": "random"}, "iid": {"order": "iid"}}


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


def keyword_log(keywords=120, degree=8, advertisers=100, arrivals=24_000, skew=0):
    """Keyword k is asked with a chance proportional to k^-skew. Most budgets run out."""
    draws = np.random.default_rng(keywords)
    bidders = np.array([draws.choice(advertisers, degree, replace=False) for _ in range(keywords)])
    chances = np.arange(1.0, keywords + 1) ** -skew
    order = draws.choice(keywords, arrivals, p=chances / chances.sum())
    budgets = draws.integers(1, 120 * arrivals // advertisers, advertisers)
    return from_arrays(budgets, draws.integers(1, 101, bidders.shape), bidders=bidders, order=order)


def seconds_a_trial(work, trials):
    start = time.process_time()
    work()
    return (time.process_time() - start) / trials


def compare(name, instance, baseline):
    experiment, count = Experiment(instance), len(instance.advertisers)
    few = max(64, 50_000_000 // instance.total_bids // 64 * 64)
    revenues = np.empty(few)
    seeds, bids = uniforms(0, Stream.SEEDS, range(few), count), instance.bids.astype(np.float64)
    arrays = (instance.budgets, instance.order, instance.starts, instance.bidders, bids, revenues)
    sizes = [ctypes.c_long(size) for size in (few, count, len(instance.order))]

    def in_c():
        baseline(*sizes, seeds.ctypes, ctypes.c_double(experiment.rule.beta), *(array.ctypes for array in arrays))

    in_c()
    if not np.array_equal(revenues, experiment.run(range(few)).revenues):
        sys.exit(f"{name}: the two loops earn different revenues")
    experiments = [experiment, *(Experiment(instance, **options) for options in OPTIONS.values())]
    works = [(in_c, few)]
    for each in experiments:
        trials = few * (16 if each.order == "given" else 4)
        works.append((partial(estimate, each, trials, 1), trials))
    plain, tuned, *others = np.min([[seconds_a_trial(*work) for work in works] for _ in range(ROUNDS)], axis=0)
    multiples = "".join(f"{other / tuned:12.1f}" for other in others)
    print(f"{name:26}{plain * 1e6:12.1f}{tuned * 1e6:16.1f}{plain / tuned:8.1f}{multiples}", flush=True)
    return plain / tuned


def main():
    with tempfile.TemporaryDirectory() as folder:
        baseline = compile_baseline(folder)
        headings = "".join(f"{name:>12}" for name in OPTIONS)
        print(f"{'instance':26}{'C, µs/trial':>12}{'ours, µs/trial':>16}{'gain':>8}{headings}")
        if sys.argv[1:]:
            compare("the given log", read_instance(*sys.argv[1:]), baseline)
        compare("120 keywords, 8 bids each", keyword_log(), baseline)
        compare("2,000 keywords, Zipf's law", keyword_log(2000, 8, 300, 100_000, skew=1), baseline)
        gains = [compare(f"{degree} bids an arrival", distinct_arrivals(degree), baseline) for degree in (7, 20, 200)]
        print(f"geometric mean where all arrivals differ: {geometric_mean(gains):.1f}")


if __name__ == "__main__":
    main()
