"""What a replay establishes."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from verify.kernel.arithmetic.interval import Interval


@dataclass(frozen=True)
class Conclusion:
    """The kernel's verdict, with the statement worded from the very data that it checked."""

    verdict: Literal["proved", "refuted", "estimated"]
    statement: str
    enclosure: Interval | None = None
    margin: Fraction | None = None
    witness: dict[str, str] | None = None
    notes: tuple[str, ...] = ()
