"""The figure that compares a simulation's algorithms."""

import io
from fractions import Fraction
from pathlib import PurePath

from verify.adwords.simulation import Simulation
from verify.files import StrPath, write_atomically
from verify.kernel.arithmetic.numbers import round_down
from verify.kernel.errors import InputError

# Without dates, the same simulation gives the same file.
_METADATA: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_INK, _BAR, _OPTIMUM = "#1f2933", "#8fb4d9", "#b4532a"


def figure_format(path: StrPath) -> str:
    if (suffix := PurePath(path).suffix.lower().removeprefix(".")) not in _METADATA:
        raise InputError(f"{path}: a plot's name must end in .png, .svg or .pdf")
    return suffix


def write_plot(simulation: Simulation, path: StrPath) -> None:
    """Draw each algorithm's mean revenue and its interval, with the offline optimum as a band."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    kind = figure_format(path)
    results = sorted(simulation.results, key=lambda outcome: outcome.mean)
    largest = max(interval.ends()[1] for interval in (simulation.opt, *(each.revenue for each in results)) if interval)
    # Amounts that floats cannot hold are drawn as shares of the largest.
    unit = largest if largest and not 1e-100 < largest < 1e100 else Fraction(1)

    figure = Figure(figsize=(7.5, 1.7 + 0.42 * len(results)), layout="constrained")
    axes = figure.subplots()
    for row, outcome in enumerate(results):
        mean, low, high = (float(amount / unit) for amount in (outcome.mean, *outcome.revenue.ends()))
        axes.barh(row, mean, height=0.6, color=_BAR)
        if not outcome.exact:
            axes.plot([low, high], [row, row], color=_INK, marker="|", linewidth=1.2)
        ratio = "" if outcome.ratio is None else "   ratio {} to {}".format(*outcome.ratio.decimals(3))
        label = round_down(outcome.mean, 6) + ratio
        axes.annotate(label, (0, row), (6, 0), textcoords="offset points", va="center", color=_INK, fontsize=9)
    if simulation.opt:
        low, high = (float(end / unit) for end in simulation.opt.ends())
        axes.axvspan(low, high, facecolor=(_OPTIMUM, 0.25), edgecolor=_OPTIMUM, linewidth=1.2)
        axes.annotate("offline optimum", (high, 1.02), xycoords=("data", "axes fraction"), ha="right", color=_OPTIMUM)
    axes.set_yticks(range(len(results)), [outcome.algorithm for outcome in results])
    axes.set_xlim(0, 1.02 * float(largest / unit) or 1)
    axes.set_xlabel("expected revenue" + ("" if unit == 1 else f", in units of {round_down(unit, 4)}"))
    axes.spines[["top", "right"]].set_visible(False)
    figure.supxlabel(simulation.caption, fontsize=8, color=_INK)
    content = io.BytesIO()
    with rc_context({"svg.hashsalt": "adwords-verify"}):
        figure.savefig(content, format=kind, dpi=150, metadata=_METADATA[kind])
    write_atomically(path, content.getvalue())
