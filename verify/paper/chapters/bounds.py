"""What is known of GPG's competitive ratio: one figure against β, and a table of what each bound rests on."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from verify.claims.model import Result, Verdict
from verify.paper.analysis.curves import alpha
from verify.report.model import Badge, Block, Figure, Link, Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Bound(NamedTuple):
    law: str
    bound: str
    whose: str
    claims: tuple[str, ...]


# A certified guarantee or limit bounds the ratio only together with the theorem that it is put into.
BOUNDS = (
    Bound("β = 1.15", "≥ 0.522", "the paper's", ("corollary-1",)),
    Bound("every β ≥ 1", "≤ 0.624", "the paper's", ("theorem-4",)),
    Bound("every β ≥ 1", "≤ 0.572", "ours", ("gpg-at-most-0.572",)),
    Bound("every β ≥ 1", "< 0.558", "ours", ("nested-0.558", "nested-limit")),
    Bound("β = 1", "≥ 0.5171", "ours", ("rescaled-1", "any-law")),
    Bound("β = 1", "≤ 0.5502", "ours", ("three-layers-1", "nested-limit")),
    Bound("β = 1.15", "≥ 0.5227", "ours", ("rescaled-1.15", "any-law")),
    Bound("β = 1.15", "≤ 0.55191", "ours", ("three-layers-1.15", "nested-limit")),
    Bound("β = 2.6", "≥ 0.5545", "ours", ("rescaled-2.6", "any-law")),
    Bound("the ladder", "0.5661 to 0.5662", "ours", ("ladder-ratio",)),
    Bound("every finite law", "≤ 0.6181", "ours", ("any-law-at-most-0.619",)),
    Bound("every law", "≤ 0.595", "ours", ("nested-mixture", "nested-limit")),
)
_DOTS = {
    "rescaled-1": 1,
    "rescaled-1.15": 1.15,
    "rescaled-2.6": 2.6,
    "nested-1": 1,
    "nested-1.15": 1.15,
}
_DRAWN = (*_DOTS, "nested-0.558", "ladder-bound")
_BETAS = [1 + k / 10 for k in range(26)]
_CAPTION = (
    "Under the exponential rule and with small bids, GPG's competitive ratio lies in the band. Curves are in floats, "
    "and dots are certified. Our bounds have not been peer reviewed."
)


def figure(results: Mapping[str, Result]) -> Iterator[Block]:
    """The figure, if all the claims that it draws were run and hold."""
    drawn = [results[name] for name in _DRAWN if name in results and results[name].verdict is Verdict.PROVED]
    if len(drawn) == len(_DRAWN):
        values = {r.claim.id: r.finding.enclosure.ends()[0] for r in drawn if r.finding.enclosure}
        yield Figure("known-bounds", _CAPTION, partial(_draw, values), width=1, height=0.33)


def table(results: Mapping[str, Result]) -> Iterator[Block]:
    rows = tuple(
        (
            law,
            bound,
            whose,
            tuple(part for name in claims for part in (Link(name), " ", Badge(results[name].verdict), " ")),
        )
        for law, bound, whose, claims in BOUNDS
        if all(name in results for name in claims)
    )
    if rows:
        yield Table(("Law of prices", "Ratio", "Whose", "Rests on"), rows, "Bounds on GPG's ratio, with small bids.")


def _draw(values: Mapping[str, Fraction], axes: "Axes") -> None:
    from verify.paper.beyond.curves import nested_limit, rescaled_guarantee

    def line(height: float, text: str, colour: str) -> None:
        axes.axhline(height, color=colour, linestyle="--", linewidth=0.8)
        shift, side = ((0, -3), "top") if height > 0.6 else ((0, 2), "bottom")
        axes.annotate(text, (3.5, height), shift, textcoords="offset points", ha="right", va=side, color=colour, size=8)

    lower, upper = ([bound(beta) for beta in _BETAS] for bound in (rescaled_guarantee, nested_limit))
    axes.fill_between(_BETAS, lower, upper, color="C0", alpha=0.15, linewidth=0)
    axes.plot(_BETAS, upper, color="C0", label="ours: at most, by the nested family (certificate, prose)")
    axes.plot(_BETAS, lower, color="C2", label="ours: at least, by rescaled prices (certificate, Coq)")
    for name, beta in _DOTS.items():
        axes.plot(beta, float(values[name]), "o", color="C0" if "nested" in name else "C2", clip_on=False)
    mild = [1 + k / 50 for k in range(26)]
    axes.plot(mild, list(map(alpha, mild)), color="0.55", linewidth=0.8, label="the paper: at least α(β)")
    line(0.624, "the paper: at most 0.624 (Coq)", "0.35")
    line(0.522, "the paper: at least 0.522 at β = 1.15 (Coq)", "0.35")
    line(float(values["ladder-bound"]), "ours: the ladder, another law, has 0.5661 (Coq)", "C1")
    axes.legend(loc="upper left", bbox_to_anchor=(0, 0.97), labelspacing=0.25)
    axes.set(ylabel="competitive ratio", xlim=(1, 3.5), ylim=(0.5, 0.628))
    axes.set_xticks([1, 1.5, 2, 2.5, 3, 3.5], ["$β$ = 1", "1.5", "2", "2.5", "3", "3.5"])
