"""Exact rationals for the tests on small instances, which do little else than add and compare them.

quicktions is the standard library's `fractions`, compiled. Where the two kinds meet, the result is of this one.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction
else:
    from quicktions import Fraction

__all__ = ["Fraction"]
