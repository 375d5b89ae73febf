"""The range of one variable, and the settings of an evaluation."""

from fractions import Fraction
from typing import Any, NamedTuple

from verify.kernel.arithmetic.interval import Interval, between
from verify.kernel.errors import InputError
from verify.kernel.language.algebra import ZERO, Expr, number

MAX_VARIABLES = 24
MAX_STEPS = 10_000_000


class Side(NamedTuple):
    """A variable's range: its exact ends (None if infinite), whether each is left out, and an enclosure of it."""

    low: Expr | None
    high: Expr | None
    open_ends: tuple[bool, bool]
    closure: Interval
    whole: bool = False  # only its whole numbers count. Enclosures ignore this, and hold for all real ones.

    @staticmethod
    def covering(values: Interval, *, is_open: bool = False) -> "Side":
        low, high = [number(Fraction(*end)) if end[1] else None for end in (values.lower, values.upper)]
        below, above = [is_open or (end is ZERO and values.nonzero) for end in (low, high)]
        return Side(low, high, (below, above), values)

    @property
    def is_point(self) -> bool:
        """The ends say so, and the closure does not: that of π has a width."""
        return self.low is not None and self.low is self.high

    def values(self) -> Interval:
        open_at_zero = (self.low is ZERO and self.open_ends[0]) or (self.high is ZERO and self.open_ends[1])
        return between(self.closure.lower, self.closure.upper, open_at_zero)


class Effort(NamedTuple):
    """How hard to work; any choice is sound. An integral is cut into `cells`, or fewer once within 2^-accuracy."""

    order: int = 0
    bits: int = 64
    cells: int = 8
    accuracy: int = 20


class Work:
    """What all boxes of a replay share: a count of steps, so that no input runs for ever, and constant binders."""

    def __init__(self) -> None:
        self.version = (
            2  # of the certificate. Version 1 keeps the enclosures that its cuts and efforts were chosen for.
        )
        self.steps = 0
        self.sharpening = 0  # how deep calls of Region.sharp are nested: each may ask for a further derivative
        self.constants: dict[tuple[Expr, Effort], Any] = {}

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise InputError(f"the replay is past the limit of {MAX_STEPS:,} steps")
