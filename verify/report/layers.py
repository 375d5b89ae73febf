"""Place a directed acyclic graph in columns, after Sugiyama, Tagawa and Toda: rank, order, then spread."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import combinations, pairwise
from statistics import fmean

Graph = Mapping[str, Sequence[str]]  # for each node, those that point to it
Point = tuple[int, float]  # a column, and a height in rows from the top
_Stop = str | tuple[str, str, int]  # a node, or the place where an edge crosses a column

_SWEEPS = 12
_EDGE_HEIGHT = 0.3  # in rows


@dataclass(frozen=True)
class Layout:
    nodes: dict[str, Point]
    edges: list[list[Point]]  # each with a point in every column that it touches

    @property
    def columns(self) -> int:
        return 1 + max(column for column, _ in self.nodes.values())

    @property
    def rows(self) -> float:
        return 1 + max(row for points in (self.nodes.values(), *self.edges) for _, row in points)


def ancestors(graph: Graph) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for node in TopologicalSorter(graph).static_order():
        found[node] = set(graph[node]).union(*(found[source] for source in graph[node]))
    return found


def reduced(graph: Graph) -> dict[str, list[str]]:
    """The graph without the edges that longer paths imply."""
    above = ancestors(graph)
    return {node: [s for s in sources if not any(s in above[t] for t in sources)] for node, sources in graph.items()}


def components(graph: Graph) -> list[Graph]:
    """The connected parts, largest first."""
    parts: list[set[str]] = []
    for node, sources in graph.items():
        joined = {node, *sources}
        touching = [part for part in parts if part & joined]
        parts = [*(part for part in parts if not part & joined), joined.union(*touching)]
    return [{node: graph[node] for node in graph if node in part} for part in sorted(parts, key=len, reverse=True)]


def lay_out(graph: Graph) -> Layout:
    column: dict[_Stop, int] = dict(_ranks(graph).items())
    routes: list[list[_Stop]] = []
    for node, sources in graph.items():
        for source in sources:
            bends = {(source, node, at): at for at in range(column[source] + 1, column[node])}
            column.update(bends.items())
            routes.append([source, *bends, node])
    links = [link for route in routes for link in pairwise(route)]
    row = _rows([[stop for stop in column if column[stop] == at] for at in range(max(column.values()) + 1)], links)
    place = {stop: (column[stop], row[stop] - min(row.values())) for stop in column}
    return Layout({node: place[node] for node in graph}, [[place[stop] for stop in route] for route in routes])


def _ranks(graph: Graph) -> dict[str, int]:
    """Each node as far left as it can be, then moved up to the nearest node that it points to."""
    order = list(TopologicalSorter(graph).static_order())
    rank = dict.fromkeys(graph, 0)
    for node in order:
        rank[node] = max((rank[source] + 1 for source in graph[node]), default=0)
    for node in reversed(order):
        rank[node] = min((rank[target] - 1 for target in graph if node in graph[target]), default=rank[node])
    return rank


def _rows(columns: list[list[_Stop]], links: list[tuple[_Stop, _Stop]]) -> dict[_Stop, float]:
    """Sweep to and fro, drawing each stop towards its neighbours. Keep the sweep with the fewest crossings."""
    row = {stop: float(index) for stops in columns for index, stop in enumerate(stops)}
    column = {stop: at for at, stops in enumerate(columns) for stop in stops}

    def settle(order: list[list[_Stop]], arrows: list[tuple[_Stop, _Stop]]) -> None:
        for stops in order:
            pulls = {stop: [row[a] for a, b in arrows if b == stop] for stop in stops}
            row.update(_spread({stop: fmean(pulls[stop] or [row[stop]]) for stop in stops}))

    def untidiness(rows: dict[_Stop, float]) -> tuple[int, float]:
        pairs = ((a, b, c, d) for (a, b), (c, d) in combinations(links, 2) if column[a] == column[c])
        crossings = sum((rows[a] - rows[c]) * (rows[b] - rows[d]) < 0 for a, b, c, d in pairs)
        return crossings, sum(abs(rows[a] - rows[b]) for a, b in links)

    backwards = [(b, a) for a, b in links]
    tried = []
    for _ in range(_SWEEPS):
        for order, arrows in ((columns, links), (columns[::-1], backwards), (columns, links + backwards)):
            settle(order, arrows)
            tried.append(dict(row))
    return min(tried, key=untidiness)


def _spread(wishes: dict[_Stop, float]) -> dict[_Stop, float]:
    """The heights nearest to those wished at which no two stops overlap, by pooling adjacent violators."""
    stops = sorted(wishes, key=wishes.__getitem__)
    offsets = [0.0]
    for pair in pairwise(stops):
        offsets.append(offsets[-1] + fmean([1 if isinstance(stop, str) else _EDGE_HEIGHT for stop in pair]))
    pools: list[list[float]] = []
    for stop, offset in zip(stops, offsets, strict=True):
        pools.append([wishes[stop] - offset])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    levels = (fmean(pool) for pool in pools for _ in pool)
    return {stop: level + offset for stop, level, offset in zip(stops, levels, offsets, strict=True)}
