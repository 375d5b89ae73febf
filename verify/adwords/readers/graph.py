"""Bipartite graphs, from edge lists and MatrixMarket files. The edge `x y` joins arrival x to advertiser y."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain, islice

import numpy as np

from verify.adwords.amounts import Ratio
from verify.adwords.instance import Instance, assemble, numbered
from verify.adwords.readers.edge_header import Header, Row, find_header
from verify.adwords.readers.edge_lines import NUMERIC, EdgeLines, is_comment, visible
from verify.adwords.readers.numerals import Numerals
from verify.adwords.readers.source import Source
from verify.adwords.readers.triples import Triples
from verify.adwords.rows import Indices
from verify.kernel.errors import InputError

MAX_ARRIVALS, MAX_ADVERTISERS = 10_000_000, 1_000_000
_HEAD_LINES = 200
_SEVERAL_NUMBERS = re.compile(r"\d+ ?[,;:| ] ?[-\d.,;:| ]+")


def _head(source: Source) -> list[str]:
    return list(islice(source.lines(), _HEAD_LINES))


def _first_rows(head: list[str]) -> list[Row]:
    lines = EdgeLines(head)
    rows = ((line, lines.cells(line, text)) for line, text in enumerate(head, 1) if not is_comment(text))
    return [row for row in rows if row[1]]


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 19


def looks_like_edges(source: Source) -> bool:
    """Whether the file starts with a MatrixMarket banner, a known header, NetworkX's lines or pairs of numbers."""
    head = _head(source)
    header = find_header(rows := _first_rows(head))
    if (header.line and not header.notice) or source.opening.lstrip("%").lower().startswith("matrixmarket"):
        return True

    def is_edge(line: int, cells: list[str]) -> bool:
        numbers = [cells[at] for at in header.columns[:2] or (0, 1) if at < len(cells)]
        is_pair = len(cells) in (2, 3) and all(map(_is_count, numbers))
        return is_pair or (len(cells) in (2, 3) and head[line - 1].rstrip().endswith("}") and "{" not in cells[-1])

    body = [row for row in rows if row[0] > header.line][:3]
    return bool(body) and all(is_edge(*row) for row in body)


@dataclass
class _Layout:
    """What the file declares. Without a size line, vertices may have any labels."""

    banner: list[str] = field(default_factory=list)
    size_line: int = 0
    edges: int = 0
    shape: tuple[int, int] = (0, 0)
    # Network Repository's files carry a MatrixMarket banner, but put their sizes in a comment and are read as listed.
    matrix_market: bool = False


def _entries(source: Source, header: Header, lines: EdgeLines, layout: _Layout) -> Iterator[Row]:
    started, columns = False, header.columns
    for line, text in enumerate(source.lines(), 1):
        if is_comment(text):
            words = visible(text).lstrip("%").lower().split() if line > header.line else []
            if not started and words[:1] == ["matrixmarket"]:
                layout.banner = words
            elif not started and len(words) in (2, 3) and all(map(_is_count, words)):
                layout.size_line, layout.edges, layout.shape = line, int(words[0]), (int(words[1]), int(words[-1]))
            continue
        if line <= header.line or not (parts := lines.cells(line, text)):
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
        if len(parts) > 2 and not NUMERIC.fullmatch(parts[2]):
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
    head = _head(source)
    header, lines = find_header(first_rows := _first_rows(head)), EdgeLines(head)
    layout, triples, count, widest = _Layout(), Triples(), 0, 0
    sides: tuple[dict[str, int], dict[str, int]] = ({}, {})

    def all_weights() -> Iterator[str]:
        return (parts[2] for _, parts in _entries(source, header, EdgeLines(head), _Layout()) if len(parts) > 2)

    numerals = Numerals(decimal_mark, all_weights, point_is_usual=b";" not in source.head) if weights else None

    def vertex(side: int, label: str, line: int) -> int:
        if not layout.size_line:
            return sides[side].setdefault(label, len(sides[side]))
        if not (_is_count(label) and 1 <= int(label) <= layout.shape[side]):
            source.fail(
                line, f"vertex {label[:40]!r} is not from 1 to {layout.shape[side]}, as line {layout.size_line} says"
            )
        return int(label) - 1

    for line, parts in _entries(source, header, lines, layout):
        count, widest = count + 1, max(widest, len(parts))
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
    assumed = [header.notice, *lines.notices, *(numerals.notices if numerals else ())]
    if not layout.size_line:
        assumed += _doubts_about_labels(sides)
        assumed += [] if header.line else _doubts_about_first_line(first_rows, count, rows, bidders)
        (arrivals, row_of), (names, bidder_of) = map(_ranked, sides)
        rows, bidders, row_count = row_of[rows], bidder_of[bidders], len(arrivals)
    notices = {
        "the weights are ignored and every bid is 1; give --weights to bid them": widest > 2 and not weights,
        "a fourth number on a line is ignored; give each edge a line of its own": widest > 3,
        f"edges that repeat an earlier one count once ({repeats:,} of them)": repeats > 0,
        "there is no MatrixMarket size line, so edges are read as listed and not mirrored": (
            "symmetric" in layout.banner and not layout.matrix_market
        ),
    }
    instance = assemble(dict.fromkeys(names, budget), rows, bidders, bids, row_count)
    assumed += (notice for notice, due in notices.items() if due)
    return replace(instance, notices=tuple(f"{source.name}: {notice}" for notice in assumed if notice))


def _doubts_about_labels(sides: tuple[dict[str, int], dict[str, int]]) -> list[str]:
    label = next(filter(_SEVERAL_NUMBERS.fullmatch, chain(*sides)), None)
    return [f"{label[:40]!r} is read as one label; if it is several cells, use one separator"] if label else []


def _doubts_about_first_line(first_rows: list[Row], count: int, rows: Indices, bidders: Indices) -> list[str]:
    """A first line that could be an edge stays one. Vertices are still numbered as they came, so its own are 0."""
    if not first_rows or count < 3:
        return []
    line, cells = first_rows[0]
    read_as_edge = f"line {line} ({' '.join(cells)[:60]}) is read as an edge; put # before it if it"
    if all(map(_is_count, cells)):
        is_size = int(cells[-1]) == count - 1 and int(cells[0]) > 1
        return [f"{read_as_edge} counts the vertices and edges"] * is_size
    is_apart = np.count_nonzero((rows == 0) | (bidders == 0)) == 1
    return [f"{read_as_edge} is a header"] * (bool(is_apart) and not any(map(NUMERIC.fullmatch, cells)))
