"""Do parts of a search side by side, in short-lived copies of this process.

A copy has the goal and all its callbacks already, and never imports the caller's script again. It only saves time: if
it fails in any way, it gives no answer, and the caller does that part itself.
"""

import gc
import os
import pickle
import signal
import socket
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from io import BytesIO
from traceback import walk_stack
from typing import Any, TypeVar

from verify import deadline
from verify.kernel.enclosure.box import Work
from verify.kernel.enclosure.region import Region
from verify.kernel.language.algebra import Expr, node

T = TypeVar("T")

_MAX_PROCESSES = 8
_POLL_SECONDS = 0.02  # a time limit cannot interrupt a wait
_LIFE_SECONDS = 10  # far more than a task takes, in case a native library waits on threads that were not copied
_CHUNK_BYTES = 1 << 20


def usable_cores() -> int:
    """1 if a fork would be unsafe, or if this process is a worker of a pool, which has the cores busy already."""
    if sys.platform != "linux" or _has_other_threads() or _has_numba_threads() or _is_in_a_pool():
        return 1
    return min(len(os.sched_getaffinity(0)), _MAX_PROCESSES)


def _has_other_threads() -> bool:
    """One may hold a lock that a copy would wait on for ever. A time limit's watchdog holds none that others use.

    A worker of `run` always has another thread, so the paper's certificates are found by one process.
    """
    others = [frame for thread, frame in sys._current_frames().items() if thread != threading.get_ident()]
    return not all(any(frame.f_globals is vars(deadline) for frame, _ in walk_stack(top)) for top in others)


def _has_numba_threads() -> bool:
    if numba := sys.modules.get("numba"):
        with suppress(ValueError):  # raised until a parallel loop has started them
            return bool(numba.threading_layer())
    return False


def _is_in_a_pool() -> bool:
    multiprocessing = sys.modules.get("multiprocessing")
    return bool(multiprocessing and multiprocessing.parent_process())


@contextmanager
def in_copies(tasks: Sequence[Callable[[], T]], work: Work) -> Iterator[Iterator[T | None]]:
    """Start a copy for each task, and give their answers in order. No copy outlives the block.

    Regions in an answer arrive with `work` as their counter of steps.
    """
    with ExitStack() as copies:
        lines = [_start(task, copies) for task in tasks]
        yield (_answer(line, work) if line else None for line in lines)


def _start(task: Callable[[], object], copies: ExitStack) -> socket.socket | None:
    parent = os.getpid()
    with suppress(OSError):  # out of processes, memory or files
        ours, theirs = socket.socketpair()
        copies.enter_context(ours)
        with theirs, warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # of the watchdog
            try:
                if child := os.fork():
                    copies.callback(_end, child)
                    return ours
                ours.close()
                _serve(task, theirs)
            finally:
                if os.getpid() != parent:  # whatever was raised, a copy never returns into the caller's code
                    os._exit(0)
    return None


def _serve(task: Callable[[], object], line: socket.socket) -> None:
    gc.freeze()  # the parent's garbage may own files, which are not for a copy to tidy up
    signal.set_wakeup_fd(-1)
    for number in signal.valid_signals():
        if callable(signal.getsignal(number)):  # nor are the parent's handlers for it to run
            signal.signal(number, signal.SIG_DFL)
    signal.alarm(_LIFE_SECONDS)
    threading.Thread(target=_end_with_parent, args=(line,), daemon=True).start()
    answer = BytesIO()
    _Packer(answer).dump(task())
    line.sendall(answer.getvalue())
    line.shutdown(socket.SHUT_WR)


def _end_with_parent(line: socket.socket) -> None:
    """The line closes even if the parent is killed outright."""
    with suppress(OSError):
        line.recv(1)
    os._exit(0)


def _end(child: int) -> None:
    with suppress(ProcessLookupError, ChildProcessError):  # the caller may have its children reaped for it
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)


def _answer(line: socket.socket, work: Work) -> Any:
    line.settimeout(_POLL_SECONDS)
    chunks: list[bytes] = []
    while not chunks or chunks[-1]:
        with suppress(TimeoutError):
            chunks.append(line.recv(_CHUNK_BYTES))
    with suppress(EOFError, pickle.UnpicklingError):
        return _Unpacker(b"".join(chunks), work).load()
    return None


class _Packer(pickle.Pickler):
    """Equal expressions must arrive as one object. A region leaves behind what it has computed."""

    def reducer_override(self, part: object) -> Any:
        if isinstance(part, Expr):
            return node, (part.op, part.args, part.weights, part.name)
        if isinstance(part, Region):
            return Region, (part.box, part.library, part.work, part.effort)
        return NotImplemented

    def persistent_id(self, part: object) -> str | None:
        return "work" if isinstance(part, Work) else None


class _Unpacker(pickle.Unpickler):
    def __init__(self, answer: bytes, work: Work) -> None:
        super().__init__(BytesIO(answer))
        self._work = work

    def persistent_load(self, name: object) -> Work:
        return self._work
