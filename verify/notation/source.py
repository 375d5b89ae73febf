"""One text under translation: its errors, its limits, and the places where it can be read two ways."""

import re
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager, nullcontext, suppress
from enum import IntEnum
from typing import NamedTuple, NoReturn

from verify.kernel.errors import InputError
from verify.kernel.language.syntax import Parser, Tree

MAX_LENGTH = 20_000
MAX_DEPTH = 40
MAX_FACTORS = 50


class Gap(IntEnum):
    """What stands before a token."""

    NONE = 0
    SPACE = 1
    THIN = 2  # a space that TeX prints
    CONTINUED = 3  # a new line of an alignment: a sum may go on, a product may not
    BREAK = 4  # a new line or a wide space, after which another statement may start


class Item(NamedTuple):
    """A token or, with `rows`, something that holds others: a fence, group, stack, radical or cases."""

    kind: str
    text: str
    column: int
    gap: Gap = Gap.NONE
    rows: tuple[tuple["Item", ...], ...] = ()

    def is_sign(self, *texts: str) -> bool:
        return self.kind == "sign" and self.text in texts


class Source:
    def __init__(self, text: str, place: str, own_names: Container[str] = (), *, other_way: bool = False) -> None:
        if len(text) > MAX_LENGTH:
            raise InputError(f"{place}: LaTeX and hand notation are limited to {MAX_LENGTH:,} characters")
        self.text, self.place, self.own_names = text, place, own_names
        self.is_latex = bool(re.search(r"[\\$]", text))
        self.has_braces = self.is_latex or "{" in text  # its writer knows how to group an exponent
        self.depth = 0
        self.indices: set[str] = set()  # the variables that some operator has bound so far
        self.fork: tuple[int, str] | None = None
        self._other_way = other_way

    def fail(self, cause: str, at: Item | int) -> NoReturn:
        column = at if isinstance(at, int) else at.column
        Parser(self.text, self.place).fail(cause, Tree("end", column=column), InputError)

    @contextmanager
    def deeper(self, at: Item) -> Iterator[None]:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            self.fail(f"nested deeper than the limit of {MAX_DEPTH}", at)
        yield
        self.depth -= 1

    def either(self, at: Item, doubt: str) -> bool:
        """Note that the text can be read two ways here, and so will be refused. True asks for the second reading."""
        self.fork = self.fork or (at.column, doubt)
        return self._other_way and self.fork == (at.column, doubt)


def only_reading(text: str, place: str, own_names: Container[str], read: Callable[[Source], list[str]]) -> list[str]:
    """What `read` makes of the text, unless it met a fork: then the error shows where each way leads."""
    source, readings = Source(text, place, own_names), []
    try:
        readings.append(read(source))
    except InputError:
        if source.fork is None:
            raise
    if source.fork is not None:
        with suppress(InputError) if readings else nullcontext():
            readings.append(read(Source(text, place, own_names, other_way=True)))
        column, doubt = source.fork
        listed = "\n  or ".join(", ".join(reading) for reading in readings)
        source.fail(f"this can be read two ways, since {doubt}. Write the one that you mean:\n     {listed}", column)
    return readings[0]
