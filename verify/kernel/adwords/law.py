"""Price rules: the law of an advertiser's price factor p = 1 − g(y), where the seed y is uniform on [0, 1]."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from verify.kernel.errors import InputError
from verify.kernel.fields import Field

MAX_BITS = 16_384
_LONGEST_NAME = 250


@dataclass(frozen=True)
class Exponential:
    """The paper's rule: p = 1 − exp(β(y − 1))."""

    beta: Fraction


class Piece(NamedTuple):
    """With this probability, p is uniform on [low, high]: an atom if the two are equal."""

    probability: Fraction
    low: Fraction
    high: Fraction


@dataclass(frozen=True)
class Piecewise:
    """A finite or piecewise-linear law. As y rises, p falls through the pieces in their order."""

    pieces: tuple[Piece, ...]


PriceRule = Exponential | Piecewise


def read_rule(field: Field) -> PriceRule:
    """Read {"beta": β} or {"pieces": [[probability, low, high], ...]}."""
    if "beta" in field:
        beta = field.only("beta")["beta"].number()
        field["beta"].require(beta > 0, "must be positive")
        return Exponential(beta)
    pieces: list[Piece] = []
    total = Fraction(0)
    for entry in field.only("pieces")["pieces"].items():
        piece = Piece(*(part.number() for part in entry.items(3)))
        entry.require(piece.probability > 0, "the probability must be positive")
        entry.require(0 <= piece.low <= piece.high <= 1 and piece.high > 0, "price factors must lie in (0, 1]")
        entry.require(not pieces or piece.high <= pieces[-1].low, "list the pieces from the highest price down")
        pieces.append(piece)
        if (total := total + piece.probability).denominator.bit_length() > MAX_BITS:
            raise InputError(f"{entry.place}: the probabilities need a common denominator of over {MAX_BITS:,} bits")
    field["pieces"].require(total == 1, "the probabilities must sum to 1")
    return Piecewise(tuple(pieces))


def read_named_rule(field: Field) -> tuple[PriceRule, str]:
    """A rule, and the words for it in a statement."""
    text = str(field.value).replace("'", "")
    name = text if len(text) <= _LONGEST_NAME else f"with the digest {field.digest()[:32]}"
    return read_rule(field), f"the price law {name}"
