"""Chunks of trials on a Dask cluster. Dask runs a lost worker's chunks again, and they come out the same."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from verify.adwords.engine.experiment import Experiment
from verify.adwords.engine.trials import Pool, Workers, run_batch
from verify.kernel.errors import InputError
from verify.version import VERSION

CONNECT_SECONDS = 10
WORKER_SECONDS = 60
# A chunk takes about as long as Dask takes to schedule a task, so a task runs many.
_CHUNKS_TO_A_TASK = 64


def _share(experiment: Experiment, version: str) -> Experiment:
    """As a task's result, the instance goes once to each worker, and can be made again if all of them are lost."""
    if version != VERSION:
        raise InputError(f"a worker has adwords-verify {VERSION}; install {version} on every worker")
    return experiment


@contextmanager
def _without_logged_tracebacks() -> Iterator[None]:
    """Dask logs one when it loses its scheduler, on top of the error that it raises."""

    def plain(record: logging.LogRecord) -> bool:
        return not record.exc_info

    logger = logging.getLogger("distributed.client")
    logger.addFilter(plain)
    try:
        yield
    finally:
        logger.removeFilter(plain)


@contextmanager
def cluster(address: str) -> Iterator[Pool]:
    """Connect to a running scheduler, whose workers must have this version of adwords-verify."""
    try:
        from distributed import Client, KilledWorker
        from distributed.client import ClosedClientError
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'adwords-verify[dask]'") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address!r} ({error}); start one: dask scheduler") from None

    @contextmanager
    def pool(experiment: Experiment) -> Iterator[Workers]:
        shared: Any = client.submit(_share, experiment, VERSION, pure=False)
        width = max(sum(client.nthreads().values()), 1)
        yield Workers(lambda trials: client.submit(run_batch, shared, trials, pure=False), width, _CHUNKS_TO_A_TASK)

    with _without_logged_tracebacks(), client:
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"the scheduler at {address} has no workers; start one: dask worker {address}") from None
        try:
            yield pool
        except (KilledWorker, ModuleNotFoundError, CancelledError, ClosedClientError, OSError) as error:
            raise InputError(f"the cluster at {address} could not finish the trials: {error}") from None
