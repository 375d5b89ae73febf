"""The paper's six examples, and the remaining figures of its running text. Here g(y) = exp(y − 1)."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from verify.claims.checks import Cited, formula
from verify.claims.model import Claim, Verdict
from verify.paper import families
from verify.paper.theorems.fractional import lemma_5
from verify.paper.theorems.testing.checks import Worked
from verify.paper.theorems.testing.laws import BETA_1, price_at
from verify.paper.theorems.testing.moments import ONE, ZERO, Case, Path, gpg, total
from verify.paper.theorems.testing.traffic import rankings
from verify.prover.problem import Problem

Figures = Iterator[tuple[str, object, object]]
PRICE = ["p(y) = 1 - exp(y - 1)"]
HALF = ONE / 2


def _winners(path: Path) -> list[int]:
    return [match.advertiser + 1 for match in path.matches]


def example_3_1() -> Figures:
    from verify.adwords.generators import example_3_1

    paths = rankings(Case(example_3_1().market, algorithm=gpg))
    yield "Ranking's two matchings", sorted(map(_winners, paths)), [[1, 1, 2], [2, 1]]
    halved = families.market((2, 1), *[(HALF, ZERO), (ZERO, HALF)] * 2, (0, 1))
    yield "the revenue of matching in halves", Case(halved, (ONE, ONE)).path().revenue(), 2


def example_4_1() -> Figures:
    from verify.adwords.generators import example_4_1

    case = Case(example_4_1().market, (ONE, price_at(BETA_1, HALF)), 0, BETA_1, gpg)
    for _, path in case.over_own_seed():
        below_half = path.prices[0] > path.prices[1]
        yield "advertiser 1's spending", path.spent(0), 1 if below_half else 2
        fails = any(spent < bound for spent, bound in lemma_5(case.at(path.prices[0])))
        yield "whether Lemma 5 fails for GPG", fails, below_half


def example_4_2() -> Figures:
    from verify.adwords.generators import example_4_2

    price = price_at(BETA_1, HALF)
    for n, epsilon in product(range(2, 13), (ONE / 4, ONE / 10, ONE / 100)):
        case = Case(example_4_2(n, epsilon).market, (*[price] * (n - 1), price / (1 - epsilon)), n - 1)
        path = case.path()
        yield "the last budget", case.budget, total(case.market.budgets[:-1]) + (1 - epsilon) ** (n - 1)
        yield "1 − g at the thresholds", [moment.threshold for moment in case.moments(path)], [price] * (n - 1) + [0]
        yield "the two sides of Lemma 5", list(lemma_5(case))[-1], (1, 1)


_EXAMPLE_4_2_LIMITS = Problem(
    "ε*(1 - g(1/2 - δ))/(g(1/2) - g(1/2 - δ)) == J(β*δ) + ε",
    ["β in (0, inf)", "δ in (0, inf)"],
    ["g(y) = exp(β*(y - 1))", "ε = β*δ/(exp(β/2) - 1)", "J(z) = z/(1 - exp(-z))"],
)


def example_c_1() -> Figures:
    m, rivals = 256, Fraction(3, 5)
    large, medium = (round(Fraction(m**power), 2) for power in (0.99, 0.98))
    market = families.example_c_1(m, large, medium)
    for price in (price_at(BETA_1, y) for y in ("0", "0.6", "0.7", "0.99")):
        prices = (*[rivals] * m, price)
        spent = Case(market, prices, algorithm=gpg).path().spent(m)
        yield "GPG's spending", spent, 2 * m if 2 * price > rivals else m * medium
        yield "fGPG's spending", Case(market, prices).path().spent(m), m * medium


def example_c_2() -> Figures:
    n = 10
    for others in product(("0.126", "0.249"), ("0.751", "0.999")):
        for own, first, last in (("1", 1, 2), ("0.399", 1, 3), ("0.251", 1, 3), ("1/8", 3, 1), ("0", 3, 1)):
            case = Case(families.example_c_2(n), tuple(price_at(BETA_1, y) for y in (*others, own)), 2)
            yield "the winners", _winners(path := case.path()), [first] * n + [last] * n
            if first == 3:
                moments = case.moments(path)
                entitled = total(moment.money if moment.threshold < case.price else ZERO for moment in moments)
                yield "the spending and B(y)", (path.spent(2), entitled), (n, 3 * n * HALF)


CLAIMS = (
    Claim(
        "example-3.1",
        "With budgets (2, 1), Ranking always gives the second arrival to the larger advertiser and matches the third "
        "half of the time. Splitting the first two arrivals evenly leaves nothing for the third.",
        Worked(example_3_1, "both rankings"),
        source="Example 3.1",
        expected=Verdict.TESTED,
    ),
    Claim(
        "example-4.1-prices",
        "At y₂ = 1/2, advertiser 2 outbids advertiser 1 for the second arrival whatever y₁.",
        formula(Problem("2*p(y) < 4*p(1/2)", ["y in [0, 1]"], PRICE)),
        source="Example 4.1",
    ),
    Claim(
        "example-4.1",
        "Under GPG, advertiser 1's spending falls from 2 to 1 as its seed falls below 1/2. There Lemma 5 fails for "
        "GPG, as Appendix E says that it can.",
        Worked(example_4_1, "each range of y₁ between ties"),
        source="Example 4.1 and Appendix E",
        uses=("example-4.1-prices",),
        expected=Verdict.TESTED,
    ),
    Claim(
        "example-4.2-spending",
        "With ε = 1/r and n = r², (1 − ε)ⁿ tends to 0. So the factor 1/(1 − (1 − ε)ⁿ) tends to 1.",
        formula(Problem("0 < (1 - 1/r)^(r^2) <= exp(-r)", ["r in [2, inf)"])),
        source="Example 4.2",
    ),
    Claim(
        "example-4.2-rate",
        "J(z) tends to 1 as z falls to 0.",
        formula(Problem("1 <= J(z) <= 1 + z", ["z in (0, 1]"], ["J(z) = z/(1 - exp(-z))"])),
        source="Example 4.2",
    ),
    Claim(
        "example-4.2-limits",
        "With ε = 1/√n = βδ/(exp(β/2) − 1), both the spending and Lemma 5's bound are εBₙ·(1 + o(1)).",
        formula(_EXAMPLE_4_2_LIMITS, "Exact identity, after bounds that close in on two limits"),
        source="Example 4.2",
        uses=("example-4.2-spending", "example-4.2-rate"),
    ),
    Claim(
        "example-4.2",
        "Repaired: Bₙ exceeds the other budgets' sum by (1 − ε)^(n − 1), and arrival n has threshold 1. Lemma 5 is "
        "then tight at every n, when the last price factor is 1/(1 − ε) times the others.",
        Worked(example_4_2, "n from 2 to 12; ε in {1/4, 1/10, 1/100}"),
        source="Example 4.2",
        uses=("example-4.2-limits",),
        expected=Verdict.TESTED,
    ),
    Claim(
        "example-C.1",
        "With small bids too, GPG can spend all of a budget at a high seed and almost none at a low one, while fGPG "
        "spends it at both.",
        Worked(example_c_1, "n = 257, the other seeds equal, bids rounded to cents"),
        source="Example C.1",
        expected=Verdict.TESTED,
    ),
    Claim(
        "example-C.2-prices",
        "On the last n arrivals, advertiser 3 outbids advertiser 2 when y₃ ≤ 0.4, and never outbids advertiser 1.",
        formula(Problem("p(3/4) < p(y)/2 < p(1/4)", ["y in [0, 0.4]"], PRICE)),
        source="Example C.2",
    ),
    Claim(
        "example-C.2",
        "Dominance fails for fGPG: below y₃ = 1/8, advertiser 3 spends n although B(y₃) = 1.5n.",
        Worked(example_c_2, "n = 10, seeds at the ends of their ranges"),
        source="Example C.2",
        uses=("example-C.2-prices",),
        expected=Verdict.TESTED,
    ),
    Claim(
        "example-J.1",
        "If a fair coin picks which of two campaigns can spend 1, any fixed split (a, 1 − a) spends 1/2 on average.",
        formula(Problem("min(a, 1)/2 + min(1 - a, 1)/2 == 1/2", ["a in [0, 1]"]), "Exact identity"),
        source="Example J.1",
    ),
    Claim(
        "primal-dual-obstacle",
        "The classic primal-dual candidate covers a share c < 1/2 of a lone first bid.",
        formula(Problem("c < 1/2", define=[*PRICE, "c = integral(p(y), y, 0, 1)"], value="c"), "A validated integral"),
        source="Appendix B",
    ),
    Claim(
        "prior-work",
        "Greedy is 1/2-competitive, and with small bids no algorithm beats 1 − 1/e. The figures 0.612 (large bids), "
        "0.596 (vanishing probabilities) and the upper bound for multi-channel traffic also come from other papers.",
        Cited("Quoted by the paper"),
        source="Sections 1, 5.1 and 5.2",
        expected=Verdict.CITED,
    ),
)
