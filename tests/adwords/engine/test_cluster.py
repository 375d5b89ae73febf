"""A real scheduler and worker processes, all on the loopback interface."""

import os
import signal
import socket

import pytest

from verify.adwords.engine import cluster
from verify.adwords.generators import upper_bound_family
from verify.adwords.readers.arrays import from_arrays
from verify.api.simulate import simulate
from verify.kernel.errors import InputError

distributed = pytest.importorskip("distributed")
LOOPBACK = "127.0.0.1"


def local_cluster(workers):
    pages = {"dashboard_address": f"{LOOPBACK}:0", "scheduler_kwargs": {"dashboard": False}}
    return distributed.LocalCluster(n_workers=workers, threads_per_worker=1, host=LOOPBACK, silence_logs=50, **pages)


@pytest.mark.slow
def test_a_worker_lost_mid_run_changes_nothing(monkeypatch):
    monkeypatch.setattr(cluster, "_CHUNKS_TO_A_TASK", 2)
    # Dask sends large arrays in buffers of their own, and the compiled loops must take those too.
    large = from_arrays(range(1, 41), [[(t * i) % 997 for i in range(40)] for t in range(997)])
    settings = {"algorithms": ["gpg", "fgpg", "msvv"], "trials": 100_000, "opt": False}
    instance, lost = upper_bound_family(5), []
    with local_cluster(2) as running, running.get_client() as client:
        process_ids = client.run(os.getpid)

        def lose_a_worker(done, total):
            if not lost:
                busy = max(process_ids, key=lambda address: len(running.scheduler.workers[address].has_what))
                os.kill(process_ids[busy], signal.SIGKILL)
                lost.append((busy, done))

        found = simulate(instance, scheduler=running.scheduler_address, progress=lose_a_worker, **settings)
        assert lost[0][0] not in client.nthreads()
        assert lost[0][1] < 10_000
        assert found.results == simulate(instance, **settings).results
        settings["trials"] = 100
        found = simulate(large, scheduler=running.scheduler_address, **settings)
        assert found.results == simulate(large, **settings).results


def test_a_scheduler_without_workers(cli, monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 0.1)
    with local_cluster(0) as running:
        done = cli("simulate", "builtin:example-4.1", "--scheduler", running.scheduler_address)
    assert done.code == 2
    assert "has no workers" in done.err


def test_no_scheduler_at_the_address(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind((LOOPBACK, 0))
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            simulate("builtin:example-4.1", scheduler=f"tcp://{LOOPBACK}:{deaf.getsockname()[1]}")
