"""What a replay establishes."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from verify.kernel.arithmetic.interval import End, Interval


@dataclass(frozen=True)
class Step:
    """A step of a proof that was checked. A leaf holds the lower bound that the kernel found on its slack."""

    rule: str
    premises: tuple["Step", ...] = ()
    least: End = Fraction(0)


@dataclass(frozen=True)
class Conclusion:
    """The kernel's verdict, with the statement worded from the very data that it checked."""

    verdict: Literal["proved", "refuted", "estimated"]
    statement: str
    enclosure: Interval | None = None
    margin: Fraction | None = None
    witness: dict[str, str] | None = None
    notes: tuple[str, ...] = ()
    steps: tuple[Step, ...] = field(default=(), repr=False, compare=False)  # one tree for each comparison shown
