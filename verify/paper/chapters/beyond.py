"""The chapter of this project's own results, with the ideas of their proofs. docs/beyond.md has more."""

from collections.abc import Mapping

from verify.claims.model import Result
from verify.paper.chapters import bounds
from verify.report.model import Block, Code, Heading, Link, Maths, Paragraph


def blocks(results: Mapping[str, Result]) -> list[Block]:
    return [Heading("Beyond the paper"), _OPENING, *bounds.table(results), *_PROOFS]


_OPENING = Paragraph(
    (
        "They have not been peer reviewed. The paper's lemmas use no property of the exponential, and give 0.5661 "
        "under another law of the price factor p = 1 − g(y), the ladder. Harder instances hold the exponential rule "
        "under 0.558 for every β ≥ 1, so the ladder is the better algorithm in the worst case. Scaling all prices "
        "changes no run, yet lifts the guarantee at β = 2.6 to 0.5545. What Coq does not prove is proved in ",
        Code("docs/beyond.md"),
        ".",
    ),
    "These results are this project's own.",
)

_PROOFS: tuple[Block, ...] = (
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
            "). For any law U(q) ≤ m/(4q), and so no law makes GPG more than 0.6181-competitive.",
        )
    ),
    Paragraph(
        "Let a root bid so against graded children, each of whom leaves the contest once the winning offer falls "
        "under s times its bid. Then make each child the big advertiser of a graded family of its own. A high price "
        "of the root now also keeps children from being filled, and those then earn little. With m(z) = E[p; p ≥ z], "
        "and k the larger of 1 and the root's price over q0, the root earns the share 1 − m(ks)/(k·m(s)) of its "
        "budget, and a child is filled just when its price is at least ks. The best law is still open, between 0.5661 "
        "and 0.595.",
        "The nested family.",
    ),
)
