"""Price rules as users name and store them, and the price factors that seeds give under them."""

import json
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import lcm
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from verify.adwords.amounts import NARROW, Number, signed
from verify.adwords.pricing.ladder import ladder
from verify.files import StrPath, json_text, read_text, write_atomically
from verify.kernel.adwords.law import Exponential, PriceRule, read_rule
from verify.kernel.arithmetic.numbers import write_number
from verify.kernel.errors import InputError
from verify.kernel.fields import Field

Floats = NDArray[np.float64]

DEFAULT_BETA = Fraction("1.15")
FORMAT = "adwords-verify-rule"
VERSION = 1
MAX_RULE_BYTES = 4_000_000
# Products of bids and price factors must stay clear of underflow.
SMALLEST_PRICE = Fraction(1, 10**200)


def resolve_rule(beta: Number | None = None, rule: PriceRule | StrPath | None = None) -> PriceRule:
    """The rule that `--beta` and `--rule` ask for: "exponential", "ladder", a rule file, or a rule as it is.

    >>> resolve_rule()
    Exponential(beta=Fraction(23, 20))
    """
    if rule is None or rule == "exponential":
        value = DEFAULT_BETA if beta is None else signed(beta, "beta")
        if value <= 0:
            raise InputError(f"beta: must be positive, such as 1.15, and {beta} is not")
        return Exponential(value)
    if beta is not None:
        raise InputError("beta belongs to the exponential rule: give --beta or --rule, not both")
    if isinstance(rule, PriceRule):
        return read_rule(Field(rule_json(rule), "rule"))
    if rule == "ladder":
        return ladder()
    if not Path(rule).exists():
        raise InputError(f"{rule}: no such price rule; give exponential, ladder, or the path of a rule file")
    return read_rule_file(rule)


def rule_json(rule: PriceRule) -> dict[str, object]:
    """The form that `verify.kernel.adwords.law.read_rule` reads."""
    if isinstance(rule, Exponential):
        return {"beta": write_number(Fraction(rule.beta))}
    return {"pieces": [[write_number(Fraction(part)) for part in piece] for piece in rule.pieces]}


def describe_rule(rule: PriceRule) -> str:
    if isinstance(rule, Exponential):
        return f"exponential, β = {write_number(rule.beta)}"
    finite = all(piece.low == piece.high for piece in rule.pieces)
    return f"{len(rule.pieces)}-level" if finite else f"piecewise linear, {len(rule.pieces)}-piece"


def write_rule_file(rule: PriceRule, path: StrPath) -> None:
    write_atomically(path, json_text({"format": FORMAT, "version": VERSION, **rule_json(rule)}) + "\n")


def read_rule_file(path: StrPath) -> PriceRule:
    """Read a rule file. One written by hand may leave out "format", "version" and the quotes around numbers."""
    text = read_text(path, MAX_RULE_BYTES)
    try:
        document = _parse(text)
        Field(document).require(document.pop("format", FORMAT) == FORMAT, f'"format" must be "{FORMAT}"')
        if (version := document.pop("version", str(VERSION))) not in (str(VERSION), f"{VERSION}.0"):
            raise InputError(f"version {str(version)[:20]} is unknown to this release; upgrade adwords-verify")
        return read_rule(Field(document))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _parse(text: str) -> dict[str, object]:
    """A JSON object whose numbers stay text, so that they are read exactly."""

    def unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
        if len(entries := dict(pairs)) < len(pairs):
            raise InputError("a key appears twice; keep one")
        return entries

    try:
        document = json.loads(text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: cut off or not JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("nested too deeply") from None
    Field(document).entries()
    return dict(document)


@dataclass(frozen=True)
class Prices:
    """Turns seeds into price factors, each a float that stands for one exact rational.

    The floats are the factors times `scale`, which is chosen so that a law's atoms are floats if they can be. Ties
    between atoms have positive probability, and rounding must not break them.

    >>> from verify.kernel.adwords.law import Piece, Piecewise
    >>> half, third = Fraction(1, 2), Fraction(1, 3)
    >>> prices = Prices(Piecewise((Piece(half, 2 * third, 2 * third), Piece(half, third, third))))
    >>> prices.exact(prices.scaled(np.array([0.2, 0.7])))
    [Fraction(2, 3), Fraction(1, 3)]
    """

    rule: PriceRule

    def __post_init__(self) -> None:
        if isinstance(self.rule, Exponential):
            if not Fraction(1, 10**9) <= self.rule.beta <= 10**9:
                raise InputError("beta: must be from 1e-9 to 1e9 to be simulated")
        elif self.rule.pieces[-1].high < SMALLEST_PRICE:
            raise InputError("rule: a price factor below 1e-200 cannot be simulated")
        elif len(self._atom_of_float) < len(self._atoms):
            raise InputError("rule: two price levels agree to 16 digits and cannot be simulated; merge them")

    @cached_property
    def _atoms(self) -> set[Fraction]:
        pieces = () if isinstance(self.rule, Exponential) else self.rule.pieces
        return {piece.low for piece in pieces if piece.low == piece.high}

    @cached_property
    def scale(self) -> int:
        common = 1
        for atom in self._atoms:
            common = lcm(common, atom.denominator // (atom.denominator & -atom.denominator))
            if common >= NARROW:
                return 1
        return common

    @cached_property
    def _atom_of_float(self) -> dict[float, Fraction]:
        return {float(atom * self.scale): atom for atom in self._atoms}

    @cached_property
    def rounded(self) -> bool:
        """Whether some atom is only near its float, so that floats cannot settle a close call."""
        return any(atom * self.scale != value for value, atom in self._atom_of_float.items())

    @cached_property
    def _pieces(self) -> Floats:
        assert not isinstance(self.rule, Exponential)
        probabilities, lows, highs = zip(*self.rule.pieces, strict=True)
        firsts = accumulate(probabilities[:-1], initial=Fraction(0))
        ends = ([end * self.scale for end in column] for column in (lows, highs))
        return np.array([list(firsts), probabilities, *ends], np.float64)

    def scaled(self, seeds: Floats) -> Floats:
        """The price factor, times `scale`, of each seed in [0, 1). It is positive, and falls as the seed rises."""
        if isinstance(self.rule, Exponential):
            return np.asarray(-np.expm1(float(self.rule.beta) * (seeds - 1)))
        first, probability, low, high = self._pieces[:, np.searchsorted(self._pieces[0], seeds, side="right") - 1]
        factors = high - (high - low) * (seeds - first) / probability
        return np.asarray(np.maximum(factors, np.maximum(low, high / NARROW)))

    def exact(self, scaled: Floats) -> list[Fraction]:
        """The price factors that a row of `scaled` stands for."""
        return [self._atom_of_float.get(value) or Fraction(value) / self.scale for value in scaled.tolist()]
