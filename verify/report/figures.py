"""Draw a figure as SVG. Matplotlib is imported only here, and only when a report has a figure."""

from io import StringIO
from pathlib import Path
from typing import Any

from verify.report.model import Figure
from verify.report.style import LINE_COLOURS, TEXT_WIDTH_MM

_CREATOR = "adwords-verify"
_SETTINGS: dict[str, Any] = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],  # both come with Matplotlib
    "font.size": 9,
    "mathtext.fontset": "stix",
    "axes.linewidth": 0.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": f"cycler(color={list(LINE_COLOURS)})",
    "xtick.major.width": 0.5,
    "ytick.major.width": 0.5,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "svg.hashsalt": "adwords-verify",  # the default is random, and ends up in element ids
}


def draw_svg(figure: Figure) -> str:
    """The figure at its printed size, whatever the user's own Matplotlib settings are."""
    import matplotlib.figure
    import matplotlib.style

    inches = TEXT_WIDTH_MM / 25.4
    with matplotlib.style.context(_SETTINGS, after_reset=True):
        canvas = matplotlib.figure.Figure((figure.width * inches, figure.height * inches))
        figure.draw(axes := canvas.add_subplot())
        if axes.axison:  # a diagram without axes places itself
            canvas.set_layout_engine("constrained")
        svg = StringIO()
        canvas.savefig(svg, format="svg", metadata={"Date": None, "Creator": _CREATOR})
    return svg.getvalue()


def is_own_drawing(path: Path) -> bool:
    """Whether a file is a figure that `draw_svg` made."""
    try:
        with path.open("rb") as file:
            return f"<dc:title>{_CREATOR}</dc:title>".encode() in file.read(2000)
    except OSError:
        return False
