"""LP-free dual certificates of the paper's examples and of its hard family, as `adwords-verify certify` builds them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Context as DecimalContext
from fractions import Fraction
from functools import partial

from verify.adwords.duals.alpha import least, rows_of
from verify.adwords.duals.subject import market_json
from verify.claims.checks import Certified
from verify.claims.model import Claim, Context, Finding, Verdict
from verify.kernel.adwords.instance import read_market
from verify.kernel.adwords.law import Exponential
from verify.kernel.adwords.market import Market
from verify.kernel.arithmetic.numbers import round_down
from verify.kernel.certificate import Certificate
from verify.kernel.fields import Field
from verify.paper.families import example_c_1, example_c_2, market

FLOOR = "0.522"  # Theorem 2's ratio, which every certificate here must reach
_WIDTH = 1e-4  # of the revenue's enclosure: narrower would slow down `check` and show nothing more
_TRIALS = 100_000


def example_4_2(n: int, epsilon: Fraction) -> Market:
    bids = [(1 - epsilon) ** k for k in range(n)]
    small = [[bids[i] * (t in (i, i + 1, n + i)) for i in range(n - 1)] for t in range(2 * n - 1)]
    return market([*bids[:-1], sum(bids)], *([*row, bids[t] if t < n else 0] for t, row in enumerate(small)))


def hard_family(n: int) -> Market:
    """Appendix F's instance with m = 1, β = 1 and ε = 0.1336. The big advertiser's bids are rounded to four places."""

    def price(seed: Fraction) -> Fraction:  # decimal arithmetic gives the same digits on every machine
        digits = DecimalContext(20)
        return 1 - Fraction(digits.exp(digits.divide(seed.numerator - seed.denominator, seed.denominator)))

    bids = [round(price(Fraction(t + 1, n + 1)) / price(Fraction("0.1336")), 4) for t in range(n)]
    ones = tuple((i, Fraction(1)) for i in range(n))
    return Market((*[Fraction(1)] * n, sum(bids, Fraction(0))), (*((*ones, (n, bid)) for bid in bids), *[ones] * n))


def classical_alpha(certificate: Certificate) -> Fraction:
    """The α that an accepted certificate's λ and θ reach in Appendix B's primal-dual system."""
    statement = certificate["statement"]
    names, instance = read_market(Field(statement))
    thetas = [Fraction(statement["theta"][name]) for name in names]
    return least(row.classical_alpha for row in rows_of(instance, [*map(Fraction, statement["lambda"])], thetas))


@dataclass(frozen=True)
class CertifiedInstance(Certified):
    """Adds to the kernel's finding the figures that explain it."""

    def __call__(self, context: Context) -> Finding:
        from verify.adwords.instance import Instance
        from verify.adwords.optimum import optimum

        finding = super().__call__(context)
        if finding.certificate is None or finding.enclosure is None:
            return finding
        statement = finding.certificate["statement"]
        best = optimum(Instance.from_market(read_market(Field(statement))[1])).integral
        facts = {
            "guarantee": round_down(Fraction(statement["guarantee"]), 4),
            "ALG/OPT": "[{}, {}]".format(*(finding.enclosure / best).decimals(4)),
            "classical α": round_down(classical_alpha(finding.certificate), 4),
        }
        return replace(finding, facts=facts)


def _certified(build: Callable[[], Market], algorithm: str, *, sampled: bool = False) -> CertifiedInstance:
    """At β = 1, which the paper's examples use."""

    def statement() -> dict[str, object]:
        instance = build()
        names = [str(i + 1) for i in range(len(instance.budgets))]
        return {"algorithm": algorithm, "rule": {"beta": "1"}, **market_json(names, instance)}

    def search(context: Context) -> Certificate:
        from verify.adwords.duals.search import find_certificate
        from verify.adwords.instance import Instance

        instance, rule = Instance.from_market(build()), Exponential(Fraction(1))
        return find_certificate(instance, algorithm, rule, trials=_TRIALS if sampled else None, width=_WIDTH)

    def suffices(certificate: Certificate) -> bool:
        sample, guarantee = certificate["statement"].get("sample"), certificate["statement"]["guarantee"]
        firm = sample is None or (sampled and Fraction(sample["confidence"]) >= Fraction("0.99"))
        return firm and Fraction(guarantee) >= Fraction(FLOOR)

    bound = "a confidence bound on" if sampled else "an enclosure of"
    return CertifiedInstance("instance", statement, search, f"Exact dual inequalities, {bound} revenue", suffices)


_REACHES = f"at β = 1 earns in expectation at least {FLOOR} of any offline allocation"
_EXAMPLE_4_1 = partial(market, (2, 1), (1, 1), (2, 4))

CLAIMS = (
    Claim(
        "instance-example-3.1",
        f"With budgets (2, 1) and bids (1, 1), (1, 1), (0, 1), GPG {_REACHES}.",
        _certified(partial(market, (2, 1), (1, 1), (1, 1), (0, 1)), "gpg"),
        source="Example 3.1",
    ),
    Claim(
        "instance-example-4.1",
        f"With budgets (2, 1) and bids (1, 1), (2, 4), fGPG {_REACHES}.",
        _certified(_EXAMPLE_4_1, "fgpg"),
        source="Example 4.1",
    ),
    Claim(
        "instance-example-4.1-gpg",
        f"On the same instance, where its bids overshoot, GPG {_REACHES}.",
        _certified(_EXAMPLE_4_1, "gpg"),
        source="Example 4.1 and Appendix E",
    ),
    Claim(
        "instance-example-4.2",
        f"On the example that makes Lemma 5 tight, with n = 4 and ε = 1/4, fGPG {_REACHES}.",
        _certified(partial(example_4_2, 4, Fraction(1, 4)), "fgpg"),
        source="Example 4.2",
    ),
    Claim(
        "instance-example-C.1",
        f"On the snippet where GPG and fGPG part, with n = 3 and bids in cents, GPG {_REACHES}.",
        _certified(partial(example_c_1, 2, Fraction("1.99"), Fraction("1.97")), "gpg"),
        source="Example C.1",
    ),
    Claim(
        "instance-example-C.2",
        f"On the example where dominance fails, with n = 4, fGPG {_REACHES}.",
        _certified(partial(example_c_2, 4), "fgpg"),
        source="Example C.2",
    ),
    Claim(
        "instance-appendix-B",
        f"If a lone first bid of 1 is followed by 20 that meet a rival's 100, GPG {_REACHES}.",
        _certified(partial(market, (20, 2000), (1, 0), *[(1, 100)] * 20), "gpg"),
        source="Appendix B",
    ),
    *(
        Claim(
            f"instance-hard-family-{n}",
            f"On the hard instance with n = {n}, ε = 0.1336 and bids rounded to four places, GPG {_REACHES}.",
            _certified(partial(hard_family, n), "gpg", sampled=sampled),
            source="Section 4.4 and Appendix F",
            expected=Verdict.ESTIMATED if sampled else Verdict.PROVED,
        )
        for n, sampled in ((2, False), (3, False), (40, True))
    ),
)
