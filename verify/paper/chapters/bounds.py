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
        yield Figure("known-bounds", _CAPTION, partial(_draw, values), width=1, height=0.36)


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

    def label(text: str, beta: float, height: float, colour: str, below: bool = False) -> None:
        side = "top" if below else "bottom"
        axes.annotate(
            text, (beta, height), (0, -3 if below else 2), textcoords="offset points", va=side, color=colour, size=8
        )

    lower, upper = ([bound(beta) for beta in _BETAS] for bound in (rescaled_guarantee, nested_limit))
    axes.fill_between(_BETAS, lower, upper, color="C0", alpha=0.15, linewidth=0)
    axes.plot(_BETAS, lower, _BETAS, upper, color="C0")
    axes.plot(list(_DOTS.values()), [float(values[name]) for name in _DOTS], "o", color="C0", clip_on=False)
    label("ours, at most: the nested family (limit in prose)", 1.03, 0.5505, "C0", below=True)
    label("ours, at least: rescaled prices (Coq and a certificate)", 2.2, 0.547, "C0", below=True)
    axes.plot(_BETAS, list(map(alpha, _BETAS)), color="0.55", linewidth=0.8)
    label("the paper's α(β)", 1.55, 0.503, "0.35")
    lines = (
        (0.624, "the paper, at most 0.624 for every β (Coq)", "0.35", 1.03),
        (0.522, "the paper, at least 0.522 at β = 1.15 (Coq)", "0.35", 2.2),
        (float(values["ladder-bound"]), "ours: the ladder, another law of prices, has 0.5661 (Coq)", "C1", 1.03),
    )
    for height, text, colour, start in lines:
        axes.axhline(height, color=colour, linestyle="--", linewidth=0.8)
        label(text, start, height, colour, below=height > 0.6)
    axes.set(xlabel="$β$", ylabel="competitive ratio", xlim=(1, 3.5), ylim=(0.5, 0.628))
