"""What the prover is asked, and how it says that it cannot answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from verify.kernel.errors import InputError


class Stuck(Exception):
    """The search gave up. The message says where, and what to try."""


class Unreadable(InputError):
    """A slip in the problem itself, where another `InputError` of a search is a proof that outgrew a limit."""


@dataclass(frozen=True)
class Problem:
    """A statement about formulas: an inequality to `show`, a quantity to enclose, or both. See docs/claims.md."""

    show: str | None = None
    ranges: Sequence[str] = ()  # "x in [0, 1]", "b in (0, inf)"
    define: Sequence[str] = ()  # "g(x) = exp(x - 1)", "c = 1/e"
    assume: Sequence[str] = ()  # "x + y <= 1"
    minimum: str | None = None
    maximum: str | None = None
    value: str | None = None
    width: str = "1e-9"
    locate: bool = False  # also enclose the points where the extremum is attained
    # Hints steer the search. The kernel checks whatever comes of them, so a wrong hint proves nothing.
    witness: Mapping[str, str] = field(default_factory=dict)
    multipliers: Sequence[str] = ()  # one for each assumption
    rewrite: str | None = None  # another form of (greater side − lesser side − Σ multiplier × slack)
    where: Mapping[str, str] = field(default_factory=dict)  # new variables of that form
    seconds: float = 120

    def statement(self) -> dict[str, object]:
        """The certificate's statement, short of the figures that the search finds. None marks an absent key."""
        lists = {"define": self.define, "for": self.ranges, "assume": self.assume}
        formulas = {"show": self.show, "minimum": self.minimum, "maximum": self.maximum, "value": self.value}
        return {**{key: list(value) or None for key, value in lists.items()}, **formulas}
