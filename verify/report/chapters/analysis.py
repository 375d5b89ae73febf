"""The opening of the chapter on the paper's numerical steps, with a plot of each function that they bound."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from math import e, log
from typing import TYPE_CHECKING

from verify.claims.model import Result, Verdict
from verify.paper.analysis import curves
from verify.report.model import Block, Figure, Heading, Paragraph

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Point = tuple[float, float]

_SAMPLES = 200


def blocks(results: Mapping[str, Result]) -> list[Block]:
    figures = (
        Figure(name, caption, partial(draw, results), width=0.5, height=0.31)
        for name, prefix, draw, caption in _PLOTS
        if any(claim_id.startswith(prefix) for claim_id in results)
    )
    introduction = Paragraph(
        "Each claim holds over its whole range, up to infinity where the range is unbounded. An entry shows the very "
        "formulas that were checked, and the minor steps that serve a claim follow it in smaller type. A margin is a "
        "proven lower bound on the gap between the two sides. The curves are drawn in floating point and decide "
        "nothing; each dot is a certified value."
    )
    return [Heading("The numerical steps"), introduction, *figures]


def _certified(results: Mapping[str, Result], claim_id: str, at: float | None = None) -> list[Point]:
    """The value that a claim encloses, at `at` or else where its certificate locates it. Empty unless it is proved."""
    result = results.get(claim_id)
    if not result or result.verdict is not Verdict.PROVED:
        return []
    enclosure, certificate = result.finding.enclosure, result.finding.certificate
    if not enclosure or not certificate:
        return []
    if at is None:
        (ends,) = certificate["statement"]["location"].values()
        at = float(sum(map(Fraction, ends)) / 2)
    return [(at, float(enclosure.ends()[0]))]


def _curve(axes: "Axes", function: Callable[[float], float], low: float, high: float, **style: str) -> None:
    points = [low + (high - low) * k / _SAMPLES for k in range(_SAMPLES + 1)]
    axes.plot(points, [function(x) for x in points], **style)  # type: ignore[arg-type]


def _dots(axes: "Axes", points: list[Point], shift: Point, colour: str = "C0") -> None:
    for point in points:
        axes.plot(*point, "o", color=colour, clip_on=False, zorder=3)
        axes.annotate(f"{point[1]:.6f}", point, shift, textcoords="offset points", size=8, ha="center", va="center")


def _level(axes: "Axes", height: float, label: str, at: float = 1) -> None:
    """A dotted line, labelled at its right end or at its left."""
    axes.axhline(height, color="0.55", linestyle=":", linewidth=0.8, zorder=0)
    place, side = axes.get_yaxis_transform(), "right" if at > 0.5 else "left"
    axes.annotate(label, (at, height), (0, 2), xycoords=place, textcoords="offset points", size=8, ha=side, color="0.3")


def _draw_lower_bound(results: Mapping[str, Result], axes: "Axes") -> None:
    for beta, colour in (("1", "C0"), ("1.15", "C1")):
        _curve(axes, partial(curves.lower_bound_at, beta=float(beta)), 0, 1, color=colour, label=f"$β$ = {beta}")
        _dots(axes, _certified(results, f"alpha-{beta}"), (0, -8), colour)
    axes.set(xlabel="$v$", ylabel="$A(v)$", xlim=(0, 1), ylim=(0.485, 0.7))
    axes.legend(loc="upper center")


def _draw_alpha(results: Mapping[str, Result], axes: "Axes") -> None:
    _curve(axes, curves.alpha, 0.7, 2)
    _level(axes, 0.5, "greedy: 1/2", at=0.02)
    _dots(axes, _certified(results, "alpha-1", at=1), (-22, 3))
    _dots(axes, _certified(results, "alpha-best"), (0, 8))
    axes.set(xlabel="$β$", ylabel="$α(β)$", xlim=(0.7, 2), ylim=(0.44, 0.535))


def _draw_upper_bound(results: Mapping[str, Result], axes: "Axes") -> None:
    _curve(axes, curves.upper_bound, 1, 4)
    _level(axes, 1 - 1 / e, "1 − 1/$e$")
    _level(axes, 0.624, "0.624")
    _dots(axes, _certified(results, "upper-0.624", at=1), (20, -14))
    axes.set(xlabel="$β$", ylabel="$R(β)$", xlim=(1, 4), ylim=(0.56, 0.64))


def _draw_frp(results: Mapping[str, Result], axes: "Axes") -> None:
    _curve(axes, lambda delta: 1 + delta * log(delta), 0.002, 1 / e, color="0.55", linestyle="--", label="1 + $δ$ ln $δ$")
    _curve(axes, curves.frp, 0, 1, color="C0", label="FRP")
    _dots(axes, _certified(results, "frp-0.71", at=1 - 1 / e), (20, -5))
    axes.set(xlabel="$δ$", ylabel="value", xlim=(0, 1), ylim=(0.6, 1))
    axes.legend(loc="upper center")


# The file's name, how the ids of the claims that it illustrates start, the drawing and the caption.
_PLOTS = (
    ("lower-bound", "alpha-", _draw_lower_bound, "A(v), as in the paper's Figure 1. Its minimum is α(β)."),
    ("alpha", "alpha-", _draw_alpha, "The guarantee α(β), at β = 1 and at its peak."),
    ("upper-bound", "upper-0.624", _draw_upper_bound, "Appendix F's bound on ALG/OPT, at ε = 0.1336."),
    ("frp", "frp-", _draw_frp, "The FRP's value, by the share δ of external traffic."),
)
