"""The chapter of this project's own results, with their proofs in short. docs/beyond.md has them in full."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import partial
from math import e, sqrt
from typing import TYPE_CHECKING, NamedTuple

from verify.claims.model import Result, Verdict
from verify.kernel.arithmetic.numbers import round_down, round_up
from verify.report.model import Block, Code, Figure, Heading, Link, Maths, Paragraph
from verify.report.style import LINE_COLOURS

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Range(NamedTuple):
    """Where a competitive ratio is known to lie."""

    label: str
    low: Fraction
    high: Fraction
    ours: bool = True


def blocks(results: Mapping[str, Result]) -> list[Block]:
    caption = (
        "Where GPG's competitive ratio lies when bids are small. The lower ends rest on theorems proved in "
        "Coq, and the upper ends on proofs in prose. No online algorithm beats 1 − 1/e, and greedy gets 1/2."
    )
    figure = Figure("known-bounds", caption, partial(_draw, list(_ranges(results))), width=0.9, height=0.33)
    return [Heading("Beyond the paper"), _OPENING, figure, *_PROOFS]


def _ranges(results: Mapping[str, Result]) -> Iterator[Range]:
    """The paper's bounds as printed, and those of ours whose claims were run and hold."""
    held = {name for name, result in results.items() if result.as_expected and result.verdict is not Verdict.REFUTED}
    ends = {name: enclosure.ends() for name in held if (enclosure := results[name].finding.enclosure)}
    yield Range("The paper, β = 1", Fraction("0.508"), Fraction("0.624"), ours=False)
    yield Range("The paper, β = 1.15", Fraction("0.522"), Fraction("0.624"), ours=False)
    if {"any-law-1.15", "upper-0.6"} <= held:
        yield Range("Ours, β = 1.15", ends["any-law-1.15"][0], ends["upper-0.6"][1])
    if {"rescaled-bound", "upper-steep"} <= held:
        yield Range("Ours, β = 2.4", Fraction("0.55"), Fraction("0.566"))
    if {"ladder-bound", "ladder-tight"} <= held:
        yield Range("Ours, the ladder", ends["ladder-bound"][0], ends["ladder-tight"][1])
    if {"ladder-bound", "any-law-at-most-0.619"} <= held:
        yield Range("Ours, the best price law", ends["ladder-bound"][0], Fraction((sqrt(5) - 1) / 2))


def _draw(ranges: list[Range], axes: "Axes") -> None:
    for row, (_, low, high, ours) in enumerate(ranges):
        axes.plot([float(low), float(high)], [row, row], "o-", color=LINE_COLOURS[0] if ours else "0.5", linewidth=2.5)
        for end, text, side in ((low, round_down(low, 4), "right"), (high, round_up(high, 4), "left")):
            shift = (5 if side == "left" else -5, -0.5)
            label = axes.annotate(text, (float(end), row), shift, textcoords="offset points", ha=side, va="center")
            label.set(size=8, bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5})
    for limit, name in ((0.5, "1/2"), (1 - 1 / e, "1 − 1/e")):
        axes.axvline(limit, color="0.75", linestyle=":", linewidth=0.8, zorder=0)
        axes.text(limit, -0.75, name, ha="center", va="bottom", size=8)
    axes.set_yticks(range(len(ranges)), [known.label for known in ranges])
    axes.set(xlim=(0.49, 0.645), ylim=(len(ranges) - 0.4, -0.7), xlabel="competitive ratio")
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)


_OPENING = Paragraph(
    (
        "They have not been peer reviewed. The paper's lemmas use no property of the exponential, and give 0.5661 "
        "under another law of the price factor p = 1 − g(y), the ladder. Harder instances hold the exponential rule "
        "to 0.572 for every β ≥ 1. The proofs follow in short, and in full in ",
        Code("docs/beyond.md"),
        ".",
    ),
    "These results are this project's own.",
)

_PROOFS: tuple[Block, ...] = (
    Paragraph(
        "The ladder's guarantee beats the paper's, but the true ratio at β = 1.15 may be above or below 0.5661: that "
        "is open. For β ≥ 2 the ladder is indeed the better algorithm in the worst case. Part of the gain is "
        "in the analysis alone: scaling all prices changes no run, yet lifts the guarantee at β = 2.4 to 0.55.",
        "A better guarantee is not a better algorithm.",
    ),
    Paragraph(
        (
            "Compare fGPG's run with the base run, from which advertiser i is absent, and write the base run's λ as "
            "q times i's bid. No rival spends more than in the base run, so λ never falls, and all that it gains is "
            "paid by i. Whether or not i runs out, θ and λ together then pay, for each unit that OPT gives to i,",
        ),
        "Any price law.",
    ),
    Maths("h(p, q) = q + max(0, min(1 - p, 1 - q/p))"),
    Paragraph(
        (
            "So fGPG is α-competitive, where α is the least mean of h(p, q) for q in [0, 1]. Coq has the proof (",
            Link("any-law"),
            ").",
        )
    ),
    Paragraph(
        (
            "Let ",
            Maths("S(x) = x + x^2 + x^4 + x^8"),
            " + …, and let a = 0.56612… solve S(a) = 1. The ladder draws each of a, a², a⁴, … with a probability "
            "equal to that price. Rung p then adds the length of the part of [p², p] above q, so the mean of h is "
            "max(q, a), and α = a (",
            Link("ladder-bound"),
            "). No law does better. Draw q from the distribution function min(1, S′(q)/S′(a)). Its mean is "
            "a − 1/S′(a), and for every p the mean of h − q is at most (S(p) − S(p²))/(p·S′(a)) = 1/S′(a) (",
            Link("method-ceiling"),
            ").",
        ),
        "The ladder.",
    ),
    Paragraph(
        (
            "In Section 4.4's family, let the big advertiser bid w(t), and let Q(x) be the share of small advertisers "
            "whose bid price is above x. They are used up from the top down. So by time t the big advertiser has won "
            "L(t), the largest of 0 and r − Q(p·w(r)) for r ≤ t, and the ratio tends to (1 + E∫w dL)/(1 + ∫w). Under "
            "the ladder, bids just under 1/a times the rivals' prices win nothing, and the ratio is a (",
            Link("ladder-tight"),
            "). The best profile that we found takes the exponential rule just under 0.6 (",
            Link("profile-0.6"),
            ").",
        ),
        "Harder profiles.",
    ),
    Paragraph(
        "Now let the small advertisers' bids and budgets fall geometrically, and let the big one bid 1/q times the "
        "bid price that it faces in the base run. At a price p > q it wins just enough to lift every later bid price "
        "by the factor p/q, so Lemma 5 is tight. With m the mean of p, and U(q) that of max(0, 1 − q/p), the ratio "
        "tends to",
        "The graded family.",
    ),
    Maths("R(q) = (q + m*U(q))/(q + m)"),
    Paragraph(
        (
            "For the exponential rule this is under 0.572 at the right q (",
            Link("upper-0.6"),
            "). For any law, U integrates to m/2. So R(q) ≥ ρ for all q forces ρ² ≤ 1 − ρ, and no price law makes GPG "
            "more than 0.6181-competitive.",
        )
    ),
)
