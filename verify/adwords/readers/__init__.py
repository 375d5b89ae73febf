"""Instances from files. docs/inputs.md describes the formats."""

from fractions import Fraction
from pathlib import PurePath

from verify.adwords.amounts import Number, exact
from verify.adwords.generators import PREFIX, builtin
from verify.adwords.instance import Instance
from verify.adwords.readers.cells import HEADER_WITHIN, find_table
from verify.adwords.readers.graph import looks_like_edges, read_graph
from verify.adwords.readers.json_form import read_json
from verify.adwords.readers.numerals import MARKS
from verify.adwords.readers.source import Source
from verify.adwords.readers.table import ROLES, read_table
from verify.files import StrPath
from verify.kernel.errors import InputError

_GRAPH_SUFFIXES = (".mtx", ".edges", ".edgelist", ".el")


def read_instance(
    path: StrPath,
    queries: StrPath | None = None,
    *,
    encoding: str | None = None,
    decimal_mark: str | None = None,
    weights: bool = False,
    budget: Number | None = None,
) -> Instance:
    """Read JSON, a bid table or a graph, or make a built-in instance such as "builtin:example-4.1".

    `queries` orders a table's keywords. `decimal_mark` is "point" or "comma". In a graph every advertiser has the same
    `budget`, by default 1, and `weights` makes the edges' weights the bids. See the result's `notices` too.
    """
    mark = {name: mark for mark, name in MARKS.items()}.get(decimal_mark or "", decimal_mark)
    if mark not in (None, *MARKS):
        raise InputError("the decimal mark must be point or comma")

    def require(kind: str) -> None:
        if kind != "table" and queries is not None:
            raise InputError(f"{path}: --queries is for bid tables, and this is not one")
        if kind not in ("table", "graph") and mark:
            raise InputError(f"{path}: --decimal-mark is for bid tables and graphs, and this is neither")
        if kind != "graph" and (weights or budget is not None):
            raise InputError(f"{path}: --weights and --budget are for graphs, and this is not one")

    if str(path).startswith(PREFIX):
        require("builtin")
        return builtin(str(path))
    source, suffix = Source.open(path, encoding), PurePath(path).suffix.lower()
    if not source.is_workbook and (suffix == ".json" or source.opening.startswith("{")):
        require("json")
        return read_json(source)
    if suffix not in _GRAPH_SUFFIXES and (table := find_table(source, ROLES)):
        require("table")
        return read_table(source, table, None if queries is None else Source.open(queries, encoding), mark)
    if not source.is_workbook and (suffix in _GRAPH_SUFFIXES or looks_like_edges(source)):
        require("graph")
        return read_graph(source, weights, Fraction(1) if budget is None else exact(budget, "budget"), mark)
    raise InputError(
        f"{path}: not JSON, a bid table or an edge list. A table needs a header with the columns "
        f"{', '.join(ROLES)} in its first {HEADER_WITHIN} lines; "
        "if it is an edge list, name it *.edges"
    )
