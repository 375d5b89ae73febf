"""The JSON form of an instance, read one arrival at a time: memory stays small, and errors have a line."""

import json
import re
from array import array
from collections.abc import Iterator
from fractions import Fraction
from typing import NoReturn

import numpy as np

from verify.adwords.amounts import Amounts, Ratio, read_ratio
from verify.adwords.instance import VERSION, Instance, assemble
from verify.adwords.readers.source import Source
from verify.kernel.errors import InputError

_KEYS = ("version", "budgets", "rewards", "arrivals", "external")
_SPACE = re.compile(r"\s*")
# Numbers stay text, and objects become tuples of pairs, in which a repeated key shows.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=tuple)


class _Cursor:
    """A position in a JSON text."""

    def __init__(self, source: Source) -> None:
        self.text, self.source = source.text(), source
        self.position = self.value_start = 0

    def fail(self, cause: str, position: int | None = None) -> NoReturn:
        end = self.value_start if position is None else position
        self.source.fail(max(self.text.count(mark, 0, end) for mark in "\r\n") + 1, cause)

    def position_of(self, key: str) -> int:
        """Where a key stands in the value just read, or failing that where the value starts."""
        return max(
            self.text.rfind(json.dumps(key, ensure_ascii=False), self.value_start, self.position), self.value_start
        )

    def peek(self) -> str:
        self.position = _SPACE.match(self.text, self.position).end()  # type: ignore[union-attr]
        return self.text[self.position : self.position + 1]

    def expect(self, allowed: str, wanted: str) -> str:
        if not (mark := self.peek()) or mark not in allowed:
            self.fail(f"expected {wanted}" if mark else "the file is cut off", self.position)
        self.position += 1
        return mark

    def value(self) -> object:
        self.peek()
        self.value_start = self.position
        try:
            value, self.position = _DECODER.raw_decode(self.text, self.position)
        except json.JSONDecodeError as error:
            self.fail(f"cut off or not JSON: {error.msg} (column {error.colno})", error.pos)
        except RecursionError:
            self.fail("nested too deeply")
        return value

    def members(self, brackets: str, wanted: str) -> Iterator[None]:
        """Stop before each member of a list or an object, for the caller to read it."""
        self.expect(brackets[0], wanted)
        if self.peek() == brackets[1]:
            self.position += 1
            return
        yield
        while self.expect("," + brackets[1], f"',' or '{brackets[1]}'") == ",":
            yield

    def amounts(self, place: str) -> dict[str, Ratio]:
        """Read {advertiser: amount}."""
        if not isinstance(pairs := self.value(), tuple):
            self.fail(f'{place}: expected an object such as {{"a": 2, "b": 0.5}}')
        amounts = {}
        for name, text in pairs:
            try:
                if name in amounts:
                    raise InputError("appears twice; keep one")
                if not isinstance(text, str):
                    raise InputError('expected a number such as 0.25 or "1/3"')
                amounts[name] = ratio = read_ratio(text.strip())
                if ratio[0] < 0:
                    raise InputError(f"{text} is negative; amounts must be 0 or more")
            except InputError as error:
                self.fail(f"{place}, advertiser {name[:60]!r}: {error}", self.position_of(name))
        return amounts


def read_json(source: Source) -> Instance:
    cursor = _Cursor(source)
    seen: list[object] = []
    tables: dict[object, dict[str, Fraction]] = {"rewards": {}}
    # Budgets may follow the arrivals, so bidders are numbered as they appear, and renumbered at the end.
    numbers: dict[str, int] = {}
    first_seen: dict[str, int] = {}
    sizes, bidders, bids = array("i"), array("i"), Amounts()
    external: list[int] = []
    for _ in cursor.members("{}", 'an object with "budgets" and "arrivals"'):
        if (key := cursor.value()) not in _KEYS:
            cursor.fail(f"unknown key {str(key)[:40]!r}; an instance has {', '.join(_KEYS)}")
        if key in seen:
            cursor.fail(f"{key!r} appears twice; keep one")
        seen.append(key)
        cursor.expect(":", "':'")
        if key == "arrivals":
            for position, _ in enumerate(cursor.members("[]", "a list of arrivals")):
                arrival = cursor.amounts(f"arrivals[{position}]")
                sizes.append(len(arrival))
                for name, bid in arrival.items():
                    if name not in numbers:
                        numbers[name], first_seen[name] = len(numbers), cursor.value_start
                    bidders.append(numbers[name])
                    bids.append(bid)
        elif key == "external":
            external = _positions(cursor)
        elif key == "version":
            if cursor.value() not in (str(VERSION), f"{VERSION}.0"):
                cursor.fail(f"this release reads version {VERSION} only; upgrade adwords-verify")
        else:
            tables[key] = {name: Fraction(*ratio) for name, ratio in cursor.amounts(str(key)).items()}
            first_seen |= dict.fromkeys(tables[key], cursor.value_start)
    if cursor.peek():
        cursor.fail("there is more text after the instance; keep one instance in a file", cursor.position)
    for key in ("budgets", "arrivals"):
        if key not in seen:
            cursor.fail(f'"{key}" is missing; an instance needs "budgets" and "arrivals"', 0)
    index = {name: position for position, name in enumerate(tables["budgets"])}
    for name, position in first_seen.items():
        if name not in index:
            cursor.fail(f'advertiser {name[:60]!r} has no budget; add it to "budgets"', position)
    del cursor
    try:
        return assemble(
            tables["budgets"],
            np.repeat(np.arange(len(sizes), dtype=np.int32), sizes),
            np.array([index[name] for name in numbers], np.int32)[np.asarray(bidders)],
            bids.scaled(),
            len(sizes),
            rewards=tables["rewards"],
        ).with_external(external)
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None


def _positions(cursor: _Cursor) -> list[int]:
    entries = cursor.value()
    if not isinstance(entries, list) or not all(re.fullmatch(r"[0-9]{1,18}", str(entry)) for entry in entries):
        cursor.fail("external: expected a list of positions in the arrivals, such as [0, 3]")
    return [int(entry) for entry in entries]
