"""Exact amounts of money in bulk: integers over a common scale."""

from array import array
from collections.abc import Iterable, MutableSequence
from decimal import Decimal
from fractions import Fraction
from math import gcd, lcm
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from verify.kernel.arithmetic.numbers import read_number
from verify.kernel.errors import InputError

Number = Fraction | Decimal | int | float | str
# int64 while every value is below NARROW, so that binary64 holds it too; Python integers beyond that.
Money = NDArray[Any]
Ratio = tuple[int, int]

NARROW = 2**53
MAX_SCALE_BITS = 12_000
# Arrays become Python's integers this many entries at a time.
BLOCK = 2**16


def signed(number: Number, place: str) -> Fraction:
    """Any number, exactly. A float stands for the decimal that it prints as: 0.1 is one tenth."""
    try:
        return number if isinstance(number, Fraction) else read_number(str(number).strip())
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def exact(number: Number, place: str) -> Fraction:
    """An amount of money. A parameter is read by `signed`, so that its error can name its own range."""
    amount = signed(number, place)
    if amount < 0:
        raise InputError(f"{place}: {number} is negative; amounts must be 0 or more")
    return amount


def read_ratio(text: str) -> Ratio:
    """Numerator and denominator of a number, not in lowest terms. Plain decimals take a short cut."""
    whole, _, decimals = text.partition(".")
    if len(digits := whole + decimals) < 19 and digits.isascii() and digits.isdigit():
        return int(digits), 10 ** len(decimals)
    return read_number(text).as_integer_ratio()


def common_scale(denominators: Iterable[int]) -> int:
    scale = 1
    for denominator in denominators:
        if (scale := lcm(scale, denominator)).bit_length() > MAX_SCALE_BITS:
            raise InputError(f"the amounts' common denominator is past the limit of {MAX_SCALE_BITS} bits; round them")
    return scale


def packed(values: ArrayLike, largest: int) -> Money:
    """The integers in an array that can hold values up to `largest`."""
    return np.asarray(values, np.int64 if largest < NARROW else object)


def dot(left: Money, right: Money) -> int:
    """The sum of products, in Python's integers, which cannot overflow."""
    blocks = (slice(first, first + BLOCK) for first in range(0, len(left), BLOCK))
    return sum(sum(map(mul, left[block].tolist(), right[block].tolist())) for block in blocks)


def lowest_terms(units: Money, scale: int) -> tuple[Money, int]:
    if not units.any():
        return np.zeros(len(units), np.int64), 1
    divisor = gcd(int(np.gcd.reduce(units)), scale)
    return (units // divisor if divisor > 1 else units), scale // divisor


class Amounts:
    """A growing column of exact amounts, at 12 bytes each."""

    def __init__(self) -> None:
        self._numerators: MutableSequence[int] = array("q")
        self._codes = array("i")
        self._code_of_denominator: dict[int, int] = {}

    def append(self, ratio: Ratio) -> None:
        numerator, denominator = ratio
        try:
            self._numerators.append(numerator)
        except OverflowError:
            self._numerators = [*self._numerators, numerator]
        self._codes.append(self._code_of_denominator.setdefault(denominator, len(self._code_of_denominator)))

    def scaled(self) -> tuple[Money, int]:
        """All amounts as (units, scale), on the smallest scale that makes them integers."""
        scale = common_scale(self._code_of_denominator)
        multipliers = [scale // denominator for denominator in self._code_of_denominator]
        numerators = np.asarray(self._numerators, object if isinstance(self._numerators, list) else np.int64)
        codes = np.asarray(self._codes)
        peaks = np.ones(len(multipliers), numerators.dtype)
        np.maximum.at(peaks, codes, numerators)
        largest = max((peak * factor for peak, factor in zip(peaks.tolist(), multipliers, strict=True)), default=0)
        return lowest_terms(packed(numerators, largest) * packed(multipliers, largest)[codes], scale)
