"""The chapter on the paper's numerical steps."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING

from verify.claims.model import Result
from verify.paper.analysis import CLAIMS, frp, upper_bound
from verify.paper.chapters import plots
from verify.paper.chapters.outline import section_entries
from verify.report.entries import Entries
from verify.report.model import Block, Figure, Heading, Maths, Paragraph

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_OPENING = Paragraph(
    "Each claim holds over its whole range, up to infinity where the range is unbounded. The curves are drawn in "
    "floating point and decide nothing; each dot is a certified value."
)
_LOWER_BOUND = (
    Paragraph("The proof of Theorem 2 shows that fGPG's ratio is at least α(β), the minimum over v in [0, 1] of"),
    Maths("A(v) = 1 - g(v) + integral(min(g(y), (g(v) - g(y))/(1 - g(y))), y, 0, v)"),
    Paragraph(
        "The paper finds this minimum numerically. Here each of its two bounds is proved twice: from the integral as "
        "it stands, and from a closed form, which also encloses the minimum and locates it."
    ),
)
_UPPER_BOUND = (
    Paragraph(
        "Theorem 4 rests on a family of instances with a parameter ε. At ε = 0, OPT tends to H(β) times the small "
        "advertisers' budgets. At ε = 0.1336, Appendix F bounds ALG/OPT by the function R(β) below, and needs it under "
        "0.624 for all β ≥ 1."
    ),
)
_FRP = (
    Paragraph(
        "When a share δ of the traffic is external, Theorem 6 bounds GPG's ratio by the least feasible ζ of a "
        "factor-revealing program, the FRP. It sees the advertisers only through sums: o, the part of all budgets that "
        "OPT gives to internal arrivals, and u, the part of the external traffic that GPG serves. The printed program "
        "leaves the signs of its variables unstated, and they are taken to be non-negative."
    ),
)


def blocks(entries: Entries) -> list[Block]:
    def figure(name: str, caption: str, draw: Callable[[Mapping[str, Result], "Axes"], None]) -> Figure:
        return Figure(name, caption, partial(draw, entries.results), width=0.5, height=0.31)

    lower = (
        figure("lower-bound", "A(v), as in the paper's Figure 1, and its minimum.", plots.draw_lower_bound),
        figure("alpha", "The guarantee α(β), at β = 1 and at its peak.", plots.draw_alpha),
    )
    upper = figure("upper-bound", "Appendix F's bound on ALG/OPT, at ε = 0.1336.", plots.draw_upper_bound)
    program = figure("frp", "The FRP's value, by the share δ of external traffic.", plots.draw_frp)
    later = {claim.id for claim in (*upper_bound.CLAIMS, *frp.CLAIMS)}
    sections = (
        ("The guarantees 0.508 and 0.522", (*_LOWER_BOUND, *lower), [c for c in CLAIMS if c.id not in later]),
        ("The upper bound 0.624", (*_UPPER_BOUND, upper), upper_bound.CLAIMS),
        ("The factor-revealing program", (*_FRP, program), frp.CLAIMS),
    )
    chapter: list[Block] = [Heading("The numerical steps"), _OPENING]
    for title, opening, claims in sections:
        if found := section_entries(claims, entries):
            chapter += [Heading(title, 2), *opening, *found]
    return chapter
