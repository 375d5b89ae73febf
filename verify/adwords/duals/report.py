"""The report on one instance's certificate. The terminal prints its headline and its figures too."""

from fractions import Fraction
from typing import TYPE_CHECKING

from verify.adwords.duals.certification import Advertiser, Certification
from verify.adwords.rules import describe_rule
from verify.claims.model import Verdict, enclosure_decimals
from verify.kernel.adwords.instance import NAMES
from verify.kernel.adwords.law import Exponential
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import round_down, round_up, write_number
from verify.report.model import Badge, Block, Code, Figure, Heading, Paragraph, Report, Table
from verify.version import VERSION

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Theorem 2 as printed: fGPG's competitive ratio, by β.
THEOREM_2 = {Fraction("1.15"): Fraction("0.522"), Fraction(1): Fraction("0.508")}
TITLE = "LP-free dual certificate"
MOST_ROWS = 40
_MOST_LISTED, _DIGITS = 12, 6


def headline(result: Certification) -> str:
    sample = result.certificate["statement"].get("sample")
    return (
        f"On this instance, {NAMES[result.algorithm]} ({describe_rule(result.rule)}) earns in expectation at least "
        f"{_short(result.guarantee)} of the offline optimum"
        + (f", with confidence {sample['confidence']}." if sample else ".")
    )


def figures(result: Certification) -> tuple[tuple[str, str, str], ...]:
    """Rows of (name, value, meaning)."""
    on_opt = _short(None if result.alpha_on_opt is None else Fraction(f"{result.alpha_on_opt:.12g}"))
    direct = "the direct ratio" + "; fGPG splits arrivals, and OPT does not" * (result.revenue.low > result.opt.high)
    overshoot = f"GPG's overshoot; the paper allows γ = {round_up(result.bid_to_budget, 4)}"
    return (
        ("Guarantee", _short(result.guarantee), "α/(1 + ε), rounded down"),
        ("Theorem", *_theorem(result)),
        ("ALG/OPT", _range(result.ratio) if result.ratio else "none", direct),
        ("α", _short(result.alpha), "against every offline allocation"),
        ("α on OPT", on_opt, "against the sets OPTᵢ of the best one found"),
        ("Classical α", _short(result.classical_alpha), "the same λ and θ, bid by bid (Appendix B)"),
        ("ε", round_up(result.epsilon, _DIGITS), overshoot if result.algorithm == "gpg" else "fGPG never overshoots"),
        ("ALG", _range(result.revenue), f"expected revenue, {_method(result)}"),
        ("OPT", _range(result.opt), "the offline optimum"),
    )


def binding(result: Certification) -> str:
    """Who limits α, and by which bundle."""
    if not result.by_slack:
        return "No advertiser can earn anything, so none binds."
    advertiser = result.by_slack[0]
    whole = [str(t + 1) for t, share in advertiser.worst_bundle.items() if share == 1]
    parts = [f"{share:.3g} of arrival {t + 1}" for t, share in advertiser.worst_bundle.items() if share != 1]
    if whole:
        more = f" and {len(whole) - _MOST_LISTED:,} more" if len(whole) > _MOST_LISTED else ""
        parts.insert(0, f"arrival{'s' * (len(whole) > 1)} {', '.join(whole[:_MOST_LISTED])}{more}")
    bundle = f" Its worst bundle is {', with '.join(parts)}." if parts else ""
    return f"The binding advertiser is “{advertiser.name}”.{bundle}"


def _theorem(result: Certification) -> tuple[str, str]:
    """The ratio that the paper proves for this very algorithm and rule. It states none for other rules."""
    printed = THEOREM_2.get(result.rule.beta) if isinstance(result.rule, Exponential) else None
    if printed is None:
        return "none", "the paper states no ratio for this rule; `design` finds its α"
    if result.algorithm == "gpg":
        return _short(printed / (1 + result.bid_to_budget)), f"{_short(printed)}/(1 + γ), by Corollary 1"
    return _short(printed), "on every instance, by Theorem 2"


def _method(result: Certification) -> str:
    proof = result.certificate["proof"]
    if proof["method"] == "sample":
        return f"from {result.certificate['statement']['sample']['trials']:,} trials"
    return f"over {len(proof['cones']):,} cones of prices" if proof["method"] == "cones" else "by enumeration"


def _short(value: Fraction | None) -> str:
    return "none" if value is None else round_down(value, _DIGITS)


def _range(enclosure: Interval) -> str:
    low, high = enclosure.ends()
    if low == high and len(exact := write_number(low)) <= 24:
        return exact
    return "[{}, {}]".format(
        *min(enclosure_decimals(enclosure), enclosure.decimals(12), key=lambda ends: len(str(ends)))
    )


def certification_report(result: Certification, source: str, certificate_name: str) -> Report:
    size = f"advertisers: {len(result.advertisers):,}; arrivals: {len(result.lambdas):,}"
    blocks: list[Block] = [
        Heading("Result"),
        Paragraph((Badge(Verdict(result.verdict)), " ", headline(result))),
        *(Paragraph(note) for note in result.notes),
        Table(("Figure", "Value", "Meaning"), figures(result)),
        Paragraph(
            (
                "Each match gives the share p of its worth to its arrival's λ and the rest to its advertiser's θ, "
                "where p is the winner's price factor. The kernel confirms that Σλ + Σθ ≤ (1 + ε)·ALG, and that "
                "θ + Σλx ≥ α·Σbx for every advertiser and every bundle x within its budget. Summing these over any "
                "offline allocation gives the guarantee. To replay it with no solver, run ",
                Code(f"adwords-verify check {certificate_name}"),
                ".",
            ),
            "Why it holds.",
        ),
        Paragraph(
            "The classical primal-dual system asks λ + b·θ/B ≥ α·b of every single bid b, so it cannot let one arrival "
            "make up for another. Its α is never the larger one, and Appendix B shows that it can fall below 1/2.",
            "Why LP-free.",
        ),
        Heading("Advertisers"),
        Paragraph(binding(result)),
        *_slack_blocks(result),
    ]
    subtitle = f"{source} ({size}). Checked by adwords-verify {VERSION}"
    return Report(TITLE, subtitle, tuple(blocks))


def _slack_blocks(result: Certification) -> list[Block]:
    ranked = result.by_slack
    if not ranked:
        return []

    def row(rank: int, each: Advertiser) -> tuple[str, ...]:
        amounts = each.budget, each.theta, each.alpha, _visible_slack(result, each), each.alpha_on_opt
        return str(rank), each.name, *map(_short, amounts), _short(each.classical_alpha)

    caption = "Advertisers who can earn something, by rising slack."
    if len(ranked) > MOST_ROWS:
        caption = f"The {MOST_ROWS} advertisers with the least slack, of {len(ranked):,}."
    return [
        Figure(
            "slack",
            "Each advertiser's slack: how far α could rise before its constraint failed. Ranks are those of the table.",
            lambda axes: _draw_slack(axes, result),
            width=0.8,
        ),
        Table(
            ("Rank", "Advertiser", "Budget", "θ", "Own α", "Slack", "α on OPTᵢ", "Classical α"),
            tuple(row(rank, each) for rank, each in enumerate(ranked[:MOST_ROWS], 1)),
            caption,
        ),
    ]


def _visible_slack(result: Certification, advertiser: Advertiser) -> Fraction:
    """The slack without the last digits, which only show how α was rounded."""
    return round(result.slack(advertiser), _DIGITS)


def _draw_slack(axes: "Axes", result: Certification) -> None:
    # Names stay out of the drawing, where Matplotlib would read dollars as mathematics and lack most scripts.
    slacks = [float(min(_visible_slack(result, each), Fraction(10**9))) for each in result.by_slack]
    ranks = range(1, len(slacks) + 1)
    if len(slacks) <= MOST_ROWS:
        axes.bar(ranks, slacks, width=0.6)
    else:
        axes.stairs(slacks, [rank - 0.5 for rank in (*ranks, len(slacks) + 1)], fill=True)
    axes.plot([1], [0], "o", color="C1", clip_on=False, zorder=3, label=f"binding, at α = {_short(result.alpha)}")
    axes.set(xlabel="advertiser, by rank", ylabel="slack", xlim=(0.3, len(slacks) + 0.7))
    if max(slacks) > 10:  # an advertiser who is always outbid has a huge slack
        axes.set_yscale("symlog", linthresh=0.1)
    axes.set_ylim(0, 1.15 * max(*slacks, 0.01))
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    axes.legend(loc="upper left", frameon=True)
