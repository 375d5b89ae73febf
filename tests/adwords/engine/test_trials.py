import tracemalloc

import pytest

from verify.adwords.engine import compiler
from verify.adwords.engine.trials import Experiment, estimate
from verify.adwords.generators import example_4_1, upper_bound_family


@pytest.mark.parametrize(("algorithm", "order"), [("gpg", "given"), ("fgpg", "given"), ("msvv", "random")])
def test_the_result_depends_on_the_seed_and_not_on_the_jobs(algorithm, order):
    experiment, other = (Experiment(upper_bound_family(5), algorithm, seed=seed, order=order) for seed in (0, 1))
    trials = 3 * experiment.chunk_size + 5
    found = estimate(experiment, trials, 1)
    assert found == estimate(experiment, trials, 3)
    assert found.trials == trials
    assert found.mean != estimate(other, trials, 1).mean


def test_memory_does_not_grow_with_trials():
    def peak(trials):
        tracemalloc.start()
        try:
            estimate(Experiment(example_4_1()), trials, 1)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(50_000) > 0  # compiles
    assert peak(1_000_000) < 2 * peak(50_000)


def test_compiling_without_a_cache_folder():
    """Numba finds no place to cache a function that has no file, as when no folder is writable."""
    namespace = {}
    exec("def double(x): return 2 * x", namespace)
    assert compiler.compiled(namespace["double"])(2) == 4
