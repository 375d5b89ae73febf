"""Check claims side by side, in fresh interpreters that import them by name.

`multiprocessing` would either fork, which kills a child after Numba has started threads, or import the caller's main
module again, which repeats a script that has no main guard. These workers do neither.
"""

import os
import pickle
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from graphlib import TopologicalSorter
from importlib import import_module
from queue import SimpleQueue
from typing import BinaryIO

from verify.claims.model import Audit, Claim, Context, Finding, Result, Verdict, conclude
from verify.claims.runner import Progress, dependency_order
from verify.kernel.errors import InputError

MAX_JOBS = 1024

# One thread a worker, since there is a worker a core; and sets in one order, so that searches repeat exactly.
_SETTINGS = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}

# A claim's check does not pickle, so a result travels without its claim.
_Task = tuple[str, dict[str, tuple[Finding, Verdict, str]], bool, Audit | None]

# Ctrl-C reaches every process of the terminal. The parent answers it, and ends its workers.
_START = """
import signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.path[:] = sys.argv[2:]
from verify.claims.workers import serve
serve(sys.argv[1])
"""


def job_count(jobs: int | None, default_at_most: int = MAX_JOBS) -> int:
    """As many as asked for, or else one for each core that this process may use."""
    if jobs is None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        return min(cores, default_at_most)
    if not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"jobs must be from 1 to {MAX_JOBS}")
    return jobs


def run_in_workers(
    claims: Sequence[Claim],
    module: str,
    *,
    jobs: int,
    cost: Callable[[Claim], float] = lambda claim: 1,
    thorough: bool = False,
    audit: Audit | None = None,
    progress: Progress | None = None,
) -> list[Result]:
    """Like `run_claims`, for claims that are among the `CLAIMS` of `module`. The longest chain of work starts first.

    A check that raises, or that takes its worker down, leaves its claim undecided and the others unharmed.
    """
    chain = _chain_costs(dependency_order(claims), cost)
    by_id = {claim.id: claim for claim in claims}
    schedule = TopologicalSorter({claim.id: claim.uses for claim in claims})
    schedule.prepare()
    results: dict[str, Result] = {}
    ready: list[str] = []
    running: dict[Future[Result], _Worker] = {}
    # The workers end before the threads are awaited, which is what frees a thread that is waiting for an answer.
    with ThreadPoolExecutor(jobs) as threads, ExitStack() as workers:
        idle: list[_Worker] = []
        while schedule.is_active():
            if progress:
                progress(len(results), len(claims))
            ready = sorted([*ready, *schedule.get_ready()], key=chain.__getitem__)
            while ready and len(running) < jobs:
                claim = by_id[ready.pop()]
                worker = idle.pop() if idle else workers.enter_context(_Worker(module))
                context = Context({name: results[name] for name in claim.uses}, thorough, audit)
                running[threads.submit(worker.check, claim, context)] = worker
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                result, worker = future.result(), running.pop(future)
                results[result.claim.id] = result
                schedule.done(result.claim.id)
                if worker.alive:
                    idle.append(worker)
    if progress:
        progress(len(results), len(claims))
    return [results[claim.id] for claim in claims]


def _chain_costs(ordered: Sequence[Claim], cost: Callable[[Claim], float]) -> dict[str, float]:
    """For each claim, its own cost and that of the dearest chain of claims that wait for it."""
    chain = dict.fromkeys((claim.id for claim in ordered), 0.0)
    for claim in reversed(ordered):
        chain[claim.id] += cost(claim)
        for used in claim.uses:
            chain[used] = max(chain[used], chain[claim.id])
    return chain


class _Worker:
    def __init__(self, module: str) -> None:
        command = [sys.executable, "-P", "-c", _START, module, *map(str, sys.path)]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=_SETTINGS | os.environ
        )

    def __enter__(self) -> "_Worker":
        return self

    def __exit__(self, *error: object) -> None:
        self._process.kill()
        with suppress(OSError):  # closing flushes, which fails if a task was cut short
            self._process.__exit__(None, None, None)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def check(self, claim: Claim, context: Context) -> Result:
        tasks, answers = self._process.stdin, self._process.stdout
        assert tasks
        assert answers
        used = {name: (result.finding, result.verdict, result.weakest_step) for name, result in context.used.items()}
        try:
            pickle.dump((claim.id, used, context.thorough, context.audit), tasks)
            tasks.flush()
            finding = pickle.load(answers)
        except (OSError, EOFError, pickle.UnpicklingError):
            self._process.kill()
            finding = _failed(f"its process ended with code {self._process.wait()}; if memory ran out, try fewer jobs")
        return conclude(claim, finding, context.used)


def _failed(cause: str) -> Finding:
    return Finding(Verdict.UNDECIDED, "The check did not finish", notes=(cause,))


def serve(module: str) -> None:
    """A worker's life: answer each task on stdin with a finding on stdout."""
    # The pipes move out of the way of whatever a check or a solver reads and prints.
    questions, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    tasks: SimpleQueue[_Task] = SimpleQueue()
    threading.Thread(target=_listen, args=(questions, tasks), daemon=True).start()
    claims: Mapping[str, Claim] = {claim.id: claim for claim in import_module(module).CLAIMS}
    while True:
        name, used, thorough, audit = tasks.get()
        context = Context({step: Result(claims[step], *outcome) for step, outcome in used.items()}, thorough, audit)
        try:
            answer = pickle.dumps(claims[name].check(context))
        except Exception as error:
            traceback.print_exc()
            answer = pickle.dumps(_failed(f"{type(error).__name__}: {error}"))
        answers.write(answer)
        answers.flush()


def _listen(pipe: BinaryIO, tasks: SimpleQueue[_Task]) -> None:
    """Pass tasks on. The pipe closes when the parent is gone, and then the worker stops even in mid-check."""
    try:
        while True:
            tasks.put(pickle.load(pipe))
    finally:
        os._exit(1)
