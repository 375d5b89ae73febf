"""The dependency graph: what each claim rests on, coloured by verdict."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

from verify.claims.model import Result, Verdict
from verify.report.layers import Layout, components, lay_out, reduced
from verify.report.model import Figure
from verify.report.style import TEXT_WIDTH_MM, VERDICT_COLOURS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Lengths are in millimetres, from the top left.
_ROW, _NODE_HEIGHT, _GUTTER, _MIN_COLUMNS = 8.6, 5.8, 10.0, 6
_FONT_POINTS, _LETTER_WIDTH = 7.5, 1.2
_CAPTION = (
    "What rests on what. An arrow runs from a step to a claim that uses it, unless a longer path already does. The "
    "fill of a box is the claim's verdict, and its border that of its own step alone. A dot is a minor step under "
    "it, filled if that step is proved."
)


@dataclass(frozen=True)
class _Node:
    result: Result
    steps: tuple[Result, ...]  # the minor steps that are folded into it
    uses: tuple[str, ...]


def dependency_figure(results: Mapping[str, Result], shown: Collection[str]) -> Figure:
    """A box for each of the `shown` claims. Other claims that these use become dots."""
    nodes = {name: _folded(result, results, shown) for name, result in results.items() if name in shown}
    parts = [lay_out(part) for part in components(reduced({name: node.uses for name, node in nodes.items()}))]
    columns = max(_MIN_COLUMNS, *(part.columns for part in parts))
    corners = _packed(parts, columns)
    height = _ROW * (1 + max(top + part.rows for part, (_, top) in zip(parts, corners, strict=True)))
    draw = partial(_draw, nodes=nodes, placed=list(zip(parts, corners, strict=True)), columns=columns, height=height)
    return Figure("dependencies", _CAPTION, draw, width=1, height=height / TEXT_WIDTH_MM)


def _folded(result: Result, results: Mapping[str, Result], shown: Collection[str]) -> _Node:
    reached = list(result.claim.uses)
    for name in reached:
        if name not in shown:
            reached += [step for step in results[name].claim.uses if step not in reached]
    steps = sorted((results[name] for name in reached if name not in shown), key=lambda r: r.finding.verdict.weakness)
    return _Node(result, tuple(steps), tuple(name for name in reached if name in shown))


def _packed(parts: list[Layout], columns: int) -> list[tuple[int, float]]:
    """The top left corner of each part: as high as it fits, then as far left."""
    skyline = [0.0] * columns
    corners = []
    for part in parts:
        top, left = min((max(skyline[at : at + part.columns]), at) for at in range(columns - part.columns + 1))
        skyline[left : left + part.columns] = [top + part.rows + (0.2 if part.edges else 0)] * part.columns
        corners.append((left, top))
    return corners


def _draw(
    axes: "Axes",
    nodes: Mapping[str, _Node],
    placed: list[tuple[Layout, tuple[int, float]]],
    columns: int,
    height: float,
) -> None:
    pitch = (TEXT_WIDTH_MM + _GUTTER - 1) / columns
    width = pitch - _GUTTER
    axes.set_axis_off()
    axes.set(position=(0, 0, 1, 1), xlim=(-0.5, TEXT_WIDTH_MM - 0.5), ylim=(height, 0))
    for part, (left, top) in placed:
        for name, (column, row) in part.nodes.items():
            _draw_node(axes, nodes[name], (left + column) * pitch, (top + row + 0.5) * _ROW, width)
        for edge in part.edges:
            _draw_edge(axes, [((left + column) * pitch, (top + row + 0.5) * _ROW) for column, row in edge], width)
    present = {verdict for node in nodes.values() for r in (node.result, *node.steps) for verdict in _verdicts(r)}
    for index, verdict in enumerate(sorted(present, key=lambda verdict: verdict.weakness)):
        x, y = TEXT_WIDTH_MM / 2 + 20 * (index - len(present) / 2), height - 2
        ink, tint = VERDICT_COLOURS[verdict]
        axes.plot(x, y, "s", markersize=6, markerfacecolor=tint, markeredgecolor=ink, markeredgewidth=0.8)
        axes.text(x + 2, y, verdict, size=_FONT_POINTS, va="center_baseline")


def _verdicts(result: Result) -> tuple[Verdict, Verdict]:
    return result.finding.verdict, result.verdict


def _draw_node(axes: "Axes", node: _Node, x: float, y: float, width: float) -> None:
    from matplotlib.patches import FancyBboxPatch

    own, whole = _verdicts(node.result)
    box = FancyBboxPatch((x, y - _NODE_HEIGHT / 2), width, _NODE_HEIGHT, "round,pad=0,rounding_size=0.8")
    box.set(
        facecolor=VERDICT_COLOURS[whole][1], edgecolor=VERDICT_COLOURS[own][0], linewidth=0.6 if own is whole else 1.4
    )
    axes.add_patch(box)
    label = node.result.claim.id
    size = _FONT_POINTS * min(1, (width - 1) / (_LETTER_WIDTH * len(label)))
    axes.text(x + width / 2, y - (0.7 if node.steps else 0), label, size=size, ha="center", va="center_baseline")
    spacing = min(1.6, (width - 2) / max(1, len(node.steps)))
    for index, step in enumerate(node.steps):
        centre = x + width / 2 + spacing * (index - (len(node.steps) - 1) / 2)
        ink = VERDICT_COLOURS[step.finding.verdict][0]
        fill = ink if step.finding.verdict is Verdict.PROVED else "white"
        axes.plot(centre, y + 1.7, "o", markersize=2.6, markeredgewidth=0.5, color=ink, markerfacecolor=fill)


def _draw_edge(axes: "Axes", stops: list[tuple[float, float]], width: float) -> None:
    """A curve across each gutter, and a straight line through each column on the way."""
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    points, codes = list[tuple[float, float]](), []
    for (x0, y0), (x1, y1) in pairwise(stops):
        middle = (x0 + width + x1 - 1) / 2
        codes += [Path.LINETO if points else Path.MOVETO, *[Path.CURVE4] * 3]
        points += [(x0 + width, y0), (middle, y0), (middle, y1), (x1 - 1, y1)]
    axes.add_patch(PathPatch(Path(points, codes), fill=False, linewidth=0.5, color="#666666"))
    x, y = stops[-1]
    axes.fill([x - 1.3, x - 0.1, x - 1.3], [y - 0.5, y, y + 0.5], color="#666666", linewidth=0)
