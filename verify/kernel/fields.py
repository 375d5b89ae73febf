"""Typed access to parsed JSON, with errors that name the place."""

import json
from dataclasses import dataclass
from fractions import Fraction
from hashlib import sha256
from typing import NoReturn, TypeVar

from verify.kernel.arithmetic.numbers import read_number
from verify.kernel.errors import InputError, Rejected

T = TypeVar("T")


@dataclass(frozen=True)
class Field:
    """A JSON value and the path that leads to it."""

    value: object
    place: str = ""

    def reject(self, cause: str) -> NoReturn:
        raise Rejected(f"{self.place or 'top level'}: {cause}")

    def require(self, condition: bool, cause: str) -> None:
        if not condition:
            self.reject(cause)

    def _typed(self, kind: type[T], name: str) -> T:
        if type(self.value) is not kind:
            self.reject(f"expected {name}")
        return self.value

    def __contains__(self, key: str) -> bool:
        return key in self._typed(dict, "an object")

    def __getitem__(self, key: str) -> "Field":
        self.require(key in self, f"{key!r} is missing")
        return Field(self._typed(dict, "an object")[key], f"{self.place}.{key}".lstrip("."))

    def only(self, *keys: str) -> "Field":
        """Refuse other keys, which a reader might take for a checked part of the statement."""
        for key in self.entries():
            self.require(key in keys, f"unknown key {key[:40]!r}")
        return self

    def entries(self) -> dict[str, "Field"]:
        return {key: self[key] for key in self._typed(dict, "an object")}

    def items(self, count: int | None = None) -> list["Field"]:
        values = self._typed(list, "a list")
        self.require(count in (None, len(values)), f"expected {count} entries, found {len(values)}")
        return [Field(value, f"{self.place}[{index}]") for index, value in enumerate(values)]

    def digest(self) -> str:
        """Stands for a value that is too long to print: the SHA-256 of its ASCII JSON without spaces."""
        return sha256(json.dumps(self.value, separators=(",", ":")).encode()).hexdigest()

    def text(self) -> str:
        return self._typed(str, "a string")

    def integer(self, low: int, high: int) -> int:
        if not low <= (value := self._typed(int, "an integer")) <= high:
            raise InputError(f"{self.place}: must be from {low} to {high}")
        return value

    def number(self) -> Fraction:
        text = self._typed(str, 'a number in a string, such as "1/3"')
        try:
            return read_number(text)
        except InputError as error:
            raise InputError(f"{self.place}: {error}") from None
