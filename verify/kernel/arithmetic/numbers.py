"""Exact numbers as text, in both directions."""

import re
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

from verify.kernel.errors import InputError

MAX_DIGITS = 4000
MAX_EXPONENT = 1000
_NUMBER = re.compile(r"[-+]?(?:\d+/\d*[1-9]\d*|(?:\d+\.?\d*|\.\d+)(?:[eE]([-+]?\d+))?)", re.ASCII)


def read_number(text: str) -> Fraction:
    """Read a decimal or a ratio of integers exactly.

    >>> read_number("0.1"), read_number("-1/3")
    (Fraction(1, 10), Fraction(-1, 3))
    """
    if len(text) > MAX_DIGITS:
        raise InputError(f"a number may have at most {MAX_DIGITS} characters")
    if not (match := _NUMBER.fullmatch(text)):
        raise InputError(f"{text[:40]!r} is not a number such as 0.25, 1e-9 or 1/3")
    if abs(int(match[1] or 0)) > MAX_EXPONENT:
        raise InputError(f"the exponent of {text[:40]} is past the limit of {MAX_EXPONENT}")
    return Fraction(text)


def write_number(value: Fraction) -> str:
    """Write a number exactly: as a decimal if it has a short one, otherwise as a ratio."""
    decimal = round_down(value, 30)
    return decimal if Fraction(decimal) == value else str(value)


def round_down(value: Fraction, digits: int = 16) -> str:
    """The largest decimal of so many significant digits that is at most the value."""
    return _decimal(value, Context(digits, ROUND_FLOOR))


def round_up(value: Fraction, digits: int = 16) -> str:
    """The smallest decimal of so many significant digits that is at least the value."""
    return _decimal(value, Context(digits, ROUND_CEILING))


def _decimal(value: Fraction, context: Context) -> str:
    rounded = context.divide(Decimal(value.numerator), Decimal(value.denominator)).normalize(context)
    return format(rounded, "f" if -7 < rounded.adjusted() < 21 else "e")
