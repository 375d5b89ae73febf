"""Read a claim file. Every error names the file, the line and the claim. The format is in docs/claims.md."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NoReturn, TypeVar, get_args

from verify.claims.checks import Cited
from verify.claims.model import Claim, Verdict
from verify.claims.reading import SHARED, Shared, read, shared_definitions
from verify.claims.request import QUANTITIES, Floats, ProgramFile, Request, require_about_optimum
from verify.claims.runner import dependency_order, index_claims, suggestion
from verify.claims.toml_file import Address, TomlFile, read_toml
from verify.files import StrPath
from verify.kernel.errors import InputError
from verify.prover.problem import Problem

Word = TypeVar("Word", bound=str)

VERSION = 1
MAX_BYTES = 1_000_000
MAX_CLAIMS = 2000
MAX_ENTRIES = 200

_FILE_KEYS = ("version", "title", "define", "claim")
_COMMON_KEYS = ("id", "description", "uses", "expect", "define", "show", "seconds")
_FORMULA_KEYS = ("for", "assume", *QUANTITIES, "width", "locate", "witness", "multipliers", "rewrite", "where")
_PROGRAM_KEYS = ("lp", "floats", "relax")
_SYNONYMS = {"name": "id", "range": "for", "ranges": "for", "forall": "for", "let": "define", "prove": "show"}
_SYNONYMS |= {"formula": "show", "min": "minimum", "max": "maximum", "timeout": "seconds", "verdict": "expect"}
_PLACE = re.compile(r"([a-z]+)(?:\[(\d+)\]|\.\w+)?(?=[:,])")


@dataclass(frozen=True)
class ClaimFile:
    title: str
    requests: tuple[Request, ...]


@dataclass(frozen=True)
class _Table:
    """The top of a file, or one of its claims."""

    path: StrPath
    file: TomlFile
    values: dict[str, Any]
    address: Address = ()

    def fail(self, cause: str, *key: str | int) -> NoReturn:
        self._fail_at(f"line {self.file.line(*self.address, *key)}", cause)

    def _fail_at(self, place: str, cause: str) -> NoReturn:
        name = self.values.get("id") if self.address else None
        claim = f", claim {name[:100]}" if isinstance(name, str) and name else ""
        raise InputError(f"{self.path}, {place}{claim}: {cause}") from None

    @contextmanager
    def placing(self) -> Iterator[None]:
        """Place errors that start with a key."""
        try:
            yield
        except InputError as error:
            if not (place := _PLACE.match(str(error))):
                self.fail(str(error))
            key, index = place[1], int(place[2] or 0)
            cause = key + str(error)[place.end() :] if place[2] else str(error)
            if key == SHARED:
                self.fail(f"the file's define{cause.removeprefix(SHARED)}")
            column = re.match(rf"{key}, column (\d+)", cause)
            if column and (spot := self.file.position((*self.address, key, index), int(column[1]) - 1)):
                self._fail_at("line {}, column {}".format(*spot), key + cause[column.end() :])
            self.fail(cause, key, index)

    def only(self, keys: Sequence[str]) -> None:
        for key in self.values:
            if key not in keys:
                meant = suggestion(_SYNONYMS.get(key.lower(), key), keys) or f"; the keys are {', '.join(keys)}"
                self.fail(f"unknown key {key[:40]!r}{meant}", key)

    def text(self, key: str) -> str | None:
        return self._text(self.values[key], key) if key in self.values else None

    def _text(self, value: object, key: str) -> str:
        if type(value) is int and abs(value) < 10**100:
            return str(value)
        if not isinstance(value, str):
            self.fail(f"{key}: expected text in quotes", key)
        return value

    def texts(self, key: str) -> tuple[str, ...]:
        """A list, whose brackets may be left out if it has one entry."""
        values = self.values.get(key, [])
        if isinstance(values, list) and len(values) > MAX_ENTRIES:
            self.fail(f"{key}: more than the limit of {MAX_ENTRIES} entries", key)
        return tuple(self._text(value, key) for value in (values if isinstance(values, list) else [values]))

    def named(self, key: str) -> dict[str, str]:
        if not isinstance(values := self.values.get(key, {}), dict):
            self.fail(f'{key}: expected a table such as {{ x = "1/2" }}', key)
        return {name: self._text(value, key) for name, value in values.items()}

    def flag(self, key: str) -> bool:
        if not isinstance(value := self.values.get(key, False), bool):
            self.fail(f"{key}: expected true or false, without quotes", key)
        return value

    def choice(self, key: str, *choices: Word) -> Word | None:
        value = (text := self.text(key)) and text.strip().lower()
        if value not in (None, *choices):
            self.fail(f"{key}: expected {' or '.join(map(repr, choices))}", key)
        return next((choice for choice in choices if choice == value), None)


def read_claims(path: StrPath) -> ClaimFile:
    """Read a claim file and parse all its formulas. Nothing is proved yet."""
    file = read_toml(path, MAX_BYTES)
    top = _Table(path, file, file.document)
    if top.text("version") not in (None, str(VERSION)):
        top.fail(f"version: this release reads version {VERSION}; a later one needs a later adwords-verify", "version")
    for key in (*_COMMON_KEYS, *_FORMULA_KEYS, *_PROGRAM_KEYS):
        if key in top.values and key not in _FILE_KEYS:
            top.fail(f"{key} belongs to a claim: put a line [[claim]] above it", key)
    top.only(_FILE_KEYS)
    texts = top.texts("define")
    with top.placing():
        shared = shared_definitions(texts)
    tables = _claim_tables(top)
    requests = tuple(_request(table, shared) for table in tables)
    _require_linked(top, tables, requests)
    return ClaimFile(top.text("title") or Path(path).name, requests)


def _claim_tables(top: _Table) -> list[_Table]:
    claims = top.values.get("claim", [])
    claims = [claims] if isinstance(claims, dict) else claims
    if not isinstance(claims, list) or not claims or not all(isinstance(claim, dict) for claim in claims):
        top.fail("no claims found: start each with a line [[claim]]", "claim")
    if len(claims) > MAX_CLAIMS:
        top.fail(f"more than the limit of {MAX_CLAIMS:,} claims; split the file", "claim", MAX_CLAIMS)
    return [replace(top, values=claim, address=("claim", index)) for index, claim in enumerate(claims)]


def _request(table: _Table, shared: Sequence[Shared]) -> Request:
    table.only((*_COMMON_KEYS, *_FORMULA_KEYS, *_PROGRAM_KEYS))
    if not (name := table.text("id")):
        table.fail('this claim needs a name, such as id = "lemma-3"', "id")
    program, problem = _program(table), _problem(table)
    with table.placing():
        if program:
            written, problem = read(problem, shared, require_about_optimum, given=["optimum"])
        else:
            written, problem = read(problem, shared)
    expected = Verdict(table.choice("expect", "proved", "refuted") or "proved")
    description, line = table.text("description") or "", table.file.line(*table.address)
    uses = tuple(dict.fromkeys(table.texts("uses")))
    return Request(name, problem, program, uses, expected, description, line, written)


def _problem(table: _Table) -> Problem:
    try:
        seconds = float(table.text("seconds") or Problem.seconds)
    except ValueError:
        table.fail("seconds: expected a number", "seconds")
    if "width" in table.values and not table.values.keys() & set(QUANTITIES):
        table.fail("width: needs a minimum, maximum or value to enclose", "width")
    return Problem(
        show=table.text("show"),
        ranges=table.texts("for"),
        define=table.texts("define"),
        assume=table.texts("assume"),
        minimum=table.text("minimum"),
        maximum=table.text("maximum"),
        value=table.text("value"),
        width=(table.text("width") or Problem.width).strip().replace("−", "-"),
        locate=table.flag("locate"),
        witness=table.named("witness"),
        multipliers=table.texts("multipliers"),
        rewrite=table.text("rewrite"),
        where=table.named("where"),
        seconds=seconds,
    )


def _program(table: _Table) -> ProgramFile | None:
    name = table.text("lp")
    for key in _PROGRAM_KEYS if name is None else _FORMULA_KEYS:
        if key in table.values:
            table.fail(f"{key}: only for a claim {'with' if name is None else 'without'} an lp file", key)
    if name is None:
        return None
    if "show" not in table.values:
        table.fail('say what holds of the program, as in show = "optimum <= 0.37"', "lp")
    path = Path(table.path).parent / name
    if "\0" in name or not _is_file(path):
        table.fail(f"lp: {name[:200]} is not a file; its path starts at the claim file's folder", "lp")
    return ProgramFile(name, path, table.choice("floats", *get_args(Floats)), table.flag("relax"))


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


def _require_linked(top: _Table, tables: Sequence[_Table], requests: Sequence[Request]) -> None:
    """Ids are usable and distinct, and `uses` names claims of this file without going round in a circle."""
    outlines = [Claim(request.id, "", Cited(""), uses=request.uses) for request in requests]
    current = top

    def in_turn() -> Iterator[Claim]:
        nonlocal current
        for current, outline in zip(tables, outlines, strict=True):  # noqa: B007
            yield outline

    try:
        ids = index_claims(in_turn())
    except InputError as error:
        current.fail(str(error), "id")
    for table, request in zip(tables, requests, strict=True):
        for index, used in enumerate(request.uses):
            if used not in ids:
                table.fail(f"uses: no claim has the id {used[:100]!r}{suggestion(used, ids)}", "uses", index)
    try:
        dependency_order(outlines)
    except InputError as error:
        first = str(error).rpartition(" ")[2]
        next((table for table in tables if table.text("id") == first), top).fail(str(error), "uses")
