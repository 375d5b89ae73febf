"""A hard limit on time, for code that never looks at a clock: parsers, SymPy, the kernel.

A watchdog thread raises `OutOfTime` in the thread that is over its limit, as Ctrl-C raises `KeyboardInterrupt`. A call
into a native library is not interrupted, so give such a library `seconds_left()`.
"""

import ctypes
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from types import FrameType

_RETRY_SECONDS = 0.01
_GRACE_SECONDS = 0.5  # for a handler to say where the work stood, before it is interrupted in turn
_HOUSEKEEPING = ("contextlib", "threading", "weakref", "_weakrefset")
_end: ContextVar[float] = ContextVar("end", default=inf)


class OutOfTime(BaseException):
    """The time is up. It is no `Exception`, so that no library takes it for an error of its own and goes on."""


def seconds_left() -> float:
    """Until the nearest limit: 0 once it has passed, and inf if there is none."""
    return max(_end.get() - time.monotonic(), 0)


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise `OutOfTime` in the block once it has run so long. Limits nest: the nearest holds.

    >>> try:
    ...     with time_limit(0.01):
    ...         while seconds_left() >= 0:
    ...             time.sleep(0.001)
    ... except OutOfTime:
    ...     print("stopped")
    stopped
    """
    if seconds <= 0:
        raise OutOfTime
    if seconds >= seconds_left():
        yield
        return
    finished = threading.Event()
    token = _end.set(time.monotonic() + seconds)
    try:
        threading.Thread(target=_watch, args=(threading.get_ident(), seconds, finished), daemon=True).start()
        yield
    finally:
        finished.set()
        _end.reset(token)


def _watch(thread: int, seconds: float, finished: threading.Event) -> None:
    pause = min(seconds, threading.TIMEOUT_MAX)
    while not finished.wait(pause):
        pause = _RETRY_SECONDS
        if _interruptible(sys._current_frames().get(thread)) and not finished.is_set():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(OutOfTime))
            pause = _GRACE_SECONDS


def _interruptible(frame: FrameType | None) -> bool:
    """Not while a lock or a weak reference is being tidied, nor in an import, which would leave half a library."""
    if frame is None or frame.f_code.co_filename == __file__ or frame.f_globals.get("__name__") in _HOUSEKEEPING:
        return False
    while frame and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    return frame is None
