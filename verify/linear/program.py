"""A linear program with rational coefficients."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from verify.kernel.arithmetic.numbers import write_number
from verify.kernel.errors import InputError

MAX_COEFFICIENTS = 1_000_000
Limit = Fraction | None  # None: there is none on that side


class TooManyCoefficients(InputError):
    def __init__(self) -> None:
        super().__init__(f"more than the limit of {MAX_COEFFICIENTS:,} coefficients")


@dataclass(slots=True)
class Variable:
    low: Limit = Fraction(0)
    high: Limit = None
    integer: bool = False


@dataclass(slots=True)
class Row:
    """low ≤ Σ coefficient · variable ≤ high."""

    low: Limit = None
    terms: dict[str, Fraction] = field(default_factory=dict)
    high: Limit = None


@dataclass
class Program:
    """`notes` tell the user how the source was read, wherever that may come as a surprise."""

    maximize: bool = False
    objective: dict[str, Fraction] = field(default_factory=dict)
    constant: Fraction = Fraction(0)
    variables: dict[str, Variable] = field(default_factory=dict)
    rows: dict[str, Row] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def to_json(self) -> dict[str, object]:
        """The program as a certificate states it."""
        written: dict[tuple[int, int], str] = {}  # most numbers recur, and a pair hashes faster than a fraction

        def text(value: Fraction) -> str:
            if (ratio := value.as_integer_ratio()) not in written:
                written[ratio] = write_number(value)
            return written[ratio]

        def terms(coefficients: Mapping[str, Fraction]) -> dict[str, str]:
            return {name: text(value) for name, value in coefficients.items() if value}

        def limit(end: Limit) -> str | None:
            return None if end is None else text(end)

        return {
            "sense": "maximize" if self.maximize else "minimize",
            "objective": terms(self.objective),
            "constant": write_number(self.constant),
            "variables": {name: [limit(each.low), limit(each.high)] for name, each in self.variables.items()},
            "constraints": {name: [limit(r.low), terms(r.terms), limit(r.high)] for name, r in self.rows.items()},
        }
