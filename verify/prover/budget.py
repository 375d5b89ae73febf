"""Shares of work for attempts that may lead nowhere. They count steps, not time, so a search is reproducible."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

from verify.kernel.enclosure.box import Work


class Exhausted(Exception):
    """An attempt has used up its share."""


class Budget(Work):
    """The kernel's step counter, with a limit that attempts may lower."""

    def __init__(self) -> None:
        super().__init__()
        self.limit = inf

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > self.limit:
            raise Exhausted

    def reserve(self, steps: int) -> None:
        """Pay for work before it is done. What is out of reach is not begun, and costs nothing."""
        if steps > self.left:
            raise Exhausted
        self.steps += steps

    @property
    def left(self) -> float:
        return self.limit - self.steps

    @contextmanager
    def share(self, steps: float) -> Iterator[None]:
        """Raise `Exhausted` in the block once it has taken so many steps."""
        outer, self.limit = self.limit, min(self.limit, self.steps + steps)
        try:
            yield
        finally:
            self.limit = outer
