"""A linear program with rational coefficients."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from verify.kernel.arithmetic.numbers import write_number

MAX_COEFFICIENTS = 1_000_000
Limit = Fraction | None  # None: there is none on that side


@dataclass
class Variable:
    low: Limit = Fraction(0)
    high: Limit = None
    integer: bool = False


@dataclass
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
        return {
            "sense": "maximize" if self.maximize else "minimize",
            "objective": _terms(self.objective),
            "constant": write_number(self.constant),
            "variables": {name: [_limit(each.low), _limit(each.high)] for name, each in self.variables.items()},
            "constraints": {name: [_limit(r.low), _terms(r.terms), _limit(r.high)] for name, r in self.rows.items()},
        }


def _terms(terms: Mapping[str, Fraction]) -> dict[str, str]:
    return {name: write_number(value) for name, value in terms.items() if value}


def _limit(limit: Limit) -> str | None:
    return None if limit is None else write_number(limit)
