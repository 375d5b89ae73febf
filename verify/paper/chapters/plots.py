"""Plots of the functions that the analytic claims bound. A curve is in floats; a dot is read off a certificate."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from math import e, log
from typing import TYPE_CHECKING, Any

from verify.claims.model import Result, Verdict
from verify.kernel.arithmetic.numbers import round_down
from verify.paper.analysis import curves

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Dot = tuple[float, Fraction]

_SAMPLES = 200


def draw_lower_bound(results: Mapping[str, Result], axes: "Axes") -> None:
    for beta, colour, shift in (("1", "C0", (0, -9)), ("1.15", "C1", (12, -10))):
        _curve(axes, partial(curves.lower_bound_at, beta=float(beta)), 0, 1, color=colour, label=f"$β$ = {beta}")
        _mark(axes, _certified(results, f"alpha-{beta}"), shift, colour)
    axes.set(xlabel="$v$", ylabel="$A(v)$", xlim=(0, 1), ylim=(0.48, 0.7))
    axes.legend(loc="upper center")


def draw_alpha(results: Mapping[str, Result], axes: "Axes") -> None:
    _curve(axes, curves.alpha, 0.7, 2)
    _level(axes, 0.5, "greedy: 1/2")
    _mark(axes, _certified(results, "alpha-1", at=1), (-20, 4))
    _mark(axes, _certified(results, "alpha-best"), (0, 8))
    axes.set(xlabel="$β$", ylabel="$α(β)$", xlim=(0.7, 2), ylim=(0.44, 0.535))


def draw_upper_bound(results: Mapping[str, Result], axes: "Axes") -> None:
    _curve(axes, curves.upper_bound, 1, 4)
    _level(axes, 1 - 1 / e, "1 − 1/$e$")
    _level(axes, 0.624, "0.624")
    _mark(axes, _certified(results, "upper-0.624", at=1), (22, -25))
    axes.set(xlabel="$β$", ylabel="$R(β)$", xlim=(1, 4), ylim=(0.56, 0.64))


def draw_frp(results: Mapping[str, Result], axes: "Axes") -> None:
    _curve(axes, lambda x: 1 + x * log(x), 0.002, 1 / e, color="0.55", linestyle="--", label="1 + $δ$ ln $δ$")
    _curve(axes, curves.frp, 0, 1, color="C0", label="FRP")
    _mark(axes, _certified(results, "frp-0.71", at=1 - 1 / e), (22, -6))
    axes.set(xlabel="$δ$", ylabel="value", xlim=(0, 1), ylim=(0.6, 1))
    axes.legend(loc="upper center")


def _certified(results: Mapping[str, Result], claim_id: str, at: float | None = None) -> Dot | None:
    """The value that a proved claim encloses, at `at` or else where its certificate locates it."""
    result = results.get(claim_id)
    if not result or result.verdict is not Verdict.PROVED:
        return None
    enclosure, certificate = result.finding.enclosure, result.finding.certificate
    if not enclosure or not certificate:
        return None
    if at is None:
        (ends,) = certificate["statement"]["location"].values()
        at = float(sum(map(Fraction, ends)) / 2)
    return at, enclosure.ends()[0]


def _curve(axes: "Axes", function: Callable[[float], float], low: float, high: float, **style: Any) -> None:
    points = [low + (high - low) * k / _SAMPLES for k in range(_SAMPLES + 1)]
    axes.plot(points, [function(x) for x in points], **style)


def _mark(axes: "Axes", dot: Dot | None, shift: tuple[float, float], colour: str = "C0") -> None:
    if dot:
        point, label = (dot[0], float(dot[1])), f"{round_down(dot[1], 5)}…"
        axes.plot(*point, "o", color=colour, clip_on=False, zorder=3)
        line = {"arrowstyle": "-", "linewidth": 0.4, "shrinkA": 0, "shrinkB": 3} if abs(shift[1]) > 15 else None
        axes.annotate(
            label, point, shift, textcoords="offset points", size=8, ha="center", va="center", arrowprops=line
        )


def _level(axes: "Axes", height: float, label: str) -> None:
    axes.axhline(height, color="0.55", linestyle=":", linewidth=0.8, zorder=0)
    edge = axes.get_yaxis_transform()
    axes.annotate(label, (1, height), (0, 2), xycoords=edge, textcoords="offset points", size=8, ha="right")
