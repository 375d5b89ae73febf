"""Bipartite graphs, from edge lists and MatrixMarket files. The edge `x y` joins arrival x to advertiser y."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import islice

import numpy as np

from verify.adwords.amounts import Ratio
from verify.adwords.instance import Instance, assemble, numbered
from verify.adwords.readers.cells import HEADER_WITHIN, tidy
from verify.adwords.readers.numerals import Numerals
from verify.adwords.readers.source import Source
from verify.adwords.readers.triples import Triples
from verify.adwords.rows import Indices
from verify.kernel.errors import InputError

MAX_ARRIVALS, MAX_ADVERTISERS = 10_000_000, 1_000_000
_HEADINGS = (("source", "target"), ("from", "to"), ("src", "dst"), ("arrival", "advertiser"))
# As a column of floats prints whole numbers. 1.000 might be a thousand, and stays as it is.
_WHOLE = re.compile(r"\d+\.0")
_QUOTED = re.compile(r'"[^"]*"')
_NUMERIC = re.compile(r"[-+]?[.,]?\d[-+\d.,eE/]*")
_SPACED_WITH_DECIMAL_COMMA = re.compile(r"[^\s,]+ +[^\s,]+ +-?\d+,\d+")


def _fields(text: str) -> list[str]:
    """Split at tabs, semicolons or commas if there are any, so that labels may hold spaces, and else at spaces."""
    parts, line = text.split(), text.strip()
    if len(parts) > 1 and parts[0].isdigit() and parts[1].isdigit():
        return parts
    unquoted = "" if _SPACED_WITH_DECIMAL_COMMA.fullmatch(line) else _QUOTED.sub("", line)
    separator = next((mark for mark in "\t;," if mark in unquoted), " ")
    quoted = '"' in line and len(line) < csv.field_size_limit()
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True)) if quoted else line.split(separator)
    cells = [cell.partition(".")[0] if _WHOLE.fullmatch(cell) else cell for cell in map(tidy, cells)]
    while cells and not cells[-1]:
        cells.pop()
    # An empty cell between commas is a missing value, but blanks may be repeated to line columns up.
    return [cell for cell in cells if cell] if separator.isspace() else cells


def _heading(source: Source) -> tuple[int, list[int]]:
    """The line that names the columns, or 0, and the positions of the arrival, the advertiser and any weight."""
    for line, text in enumerate(islice(source.lines(), HEADER_WITHIN), 1):
        names = [cell.lower() for cell in _fields(text)]
        for pair in _HEADINGS:
            if set(pair) <= set(names) and text.lstrip()[0] not in "%#":
                return line, [names.index(name) for name in (*pair, "weight") if name in names]
    return 0, []


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 19


def looks_like_edges(source: Source) -> bool:
    """Whether the file starts with a MatrixMarket banner, a heading, or pairs of whole numbers."""
    head = [text.strip() for text in islice(source.lines(), 200) if text.strip()]
    rows = [_fields(text) for text in head if text[0] not in "%#"]
    if _heading(source)[0]:
        return True
    pairs = all(len(row) in (2, 3) and _is_count(row[0]) and _is_count(row[1]) for row in rows[:3])
    return bool(head) and (head[0].lstrip("%").lower().startswith("matrixmarket") or (bool(rows) and pairs))


@dataclass
class _Layout:
    """What the file declares. Without a size line, vertices may have any labels."""

    banner: list[str] = field(default_factory=list)
    size_line: int = 0
    edges: int = 0
    shape: tuple[int, int] = (0, 0)
    # Network Repository's files carry a MatrixMarket banner, but put their sizes in a comment and are read as listed.
    matrix_market: bool = False


def _entries(source: Source, layout: _Layout) -> Iterator[tuple[int, list[str]]]:
    started, (heading, columns) = False, _heading(source)
    for line, text in islice(enumerate(source.lines(), 1), heading, None):
        if not (parts := _fields(text)):
            continue
        if parts[0].startswith(("%", "#")):
            words = text.strip().lstrip("%").lower().split()
            if not started and words[:1] == ["matrixmarket"]:
                layout.banner = words
            elif not started and len(words) in (2, 3) and all(map(_is_count, words)):
                layout.size_line, layout.edges, layout.shape = line, int(words[0]), (int(words[1]), int(words[-1]))
            continue
        if not started:
            started = True
            if layout.banner and (not layout.size_line or (len(parts) == 3 and "pattern" in layout.banner)):
                if "array" in layout.banner or "complex" in layout.banner or "skew-symmetric" in layout.banner:
                    source.fail(1, "only real, general or symmetric matrices in coordinate form are read; convert it")
                if len(parts) != 3 or not all(map(_is_count, parts)):
                    source.fail(line, "expected MatrixMarket's size line: rows, columns and entries")
                layout.size_line, layout.edges, layout.shape = line, int(parts[2]), (int(parts[0]), int(parts[1]))
                layout.matrix_market = True
            if layout.shape[0] > MAX_ARRIVALS or layout.shape[1] > MAX_ADVERTISERS:
                limits = f"{MAX_ARRIVALS:,} arrivals and {MAX_ADVERTISERS:,} advertisers"
                source.fail(layout.size_line, f"a graph may declare at most {limits}")
            if layout.matrix_market:
                continue
        if columns:
            parts = [parts[column] if column < len(parts) else "" for column in columns]
            parts = parts if parts[-1] else parts[:-1]
        if not (2 <= len(parts) <= 4 and parts[0] and parts[1]):
            source.fail(line, "expected an edge: an arrival, an advertiser, and perhaps a weight")
        yield line, parts


def _bid(source: Source, line: int, parts: list[str], weights: Numerals | None) -> Ratio:
    """The edge's weight, or 1 without `weights`. An unused weight must still be a number, or a label may be split."""
    if weights is None:
        if len(parts) > 2 and not _NUMERIC.fullmatch(parts[2]):
            source.fail(line, f"the weight {parts[2][:40]!r} is not a number; put quotes around a label with spaces")
        return 1, 1
    if len(parts) < 3:
        source.fail(line, "the weight is missing; give one, or leave out --weights")
    try:
        return weights.read(parts[2])
    except InputError as error:
        source.fail(line, f"weight: {error}")


def _ranked(labels: dict[str, int]) -> tuple[list[str], Indices]:
    """Labels in numerical order if all are numbers, else as they came, and where each one's number moves to."""
    names = sorted(labels, key=int) if all(map(_is_count, labels)) else list(labels)
    return names, np.argsort([labels[name] for name in names]).astype(np.int32)


def read_graph(source: Source, weights: bool, budget: Fraction, decimal_mark: str | None) -> Instance:
    layout, triples, count, weighted = _Layout(), Triples(), 0, False
    sides: tuple[dict[str, int], dict[str, int]] = ({}, {})

    def all_weights() -> Iterator[str]:
        return (parts[2] for _, parts in _entries(source, _Layout()) if len(parts) > 2)

    numerals = Numerals(decimal_mark, all_weights, point_is_usual=b";" not in source.head) if weights else None

    def vertex(side: int, label: str, line: int) -> int:
        if not layout.size_line:
            return sides[side].setdefault(label, len(sides[side]))
        if not (_is_count(label) and 1 <= int(label) <= layout.shape[side]):
            source.fail(
                line, f"vertex {label[:40]!r} is not from 1 to {layout.shape[side]}, as line {layout.size_line} says"
            )
        return int(label) - 1

    for line, parts in _entries(source, layout):
        count, weighted = count + 1, weighted or len(parts) > 2
        bid = _bid(source, line, parts, numerals)
        triples.add(vertex(0, parts[0], line), vertex(1, parts[1], line), bid, line)
        if layout.matrix_market and "symmetric" in layout.banner and parts[0] != parts[1]:
            triples.add(vertex(0, parts[1], line), vertex(1, parts[0], line), bid, line)
    if layout.size_line and count != layout.edges:
        source.fail(
            layout.size_line, f"{layout.edges:,} edges are declared, but {count:,} follow; is the file cut off?"
        )
    if not count:
        raise InputError(f"{source.name}: there is no edge; list an arrival and an advertiser on each line")

    rows, bidders, bids, repeats = triples.distinct(source, "edge")
    names, row_count = numbered(layout.shape[1]), layout.shape[0]
    if not layout.size_line:
        (arrivals, row_of), (names, bidder_of) = map(_ranked, sides)
        rows, bidders, row_count = row_of[rows], bidder_of[bidders], len(arrivals)
    notices = {
        "the weights are ignored and every bid is 1; give --weights to bid them": weighted and not weights,
        f"edges that repeat an earlier one count once ({repeats:,} of them)": repeats > 0,
        "there is no MatrixMarket size line, so edges are read as listed and not mirrored": (
            "symmetric" in layout.banner and not layout.matrix_market
        ),
    }
    instance = assemble(dict.fromkeys(names, budget), rows, bidders, bids, row_count)
    return replace(instance, notices=tuple(f"{source.name}: {notice}" for notice, due in notices.items() if due))
