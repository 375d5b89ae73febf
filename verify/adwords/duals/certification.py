"""A certificate that the kernel has accepted, read back into numbers and set beside the offline optimum."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from verify.adwords.duals.alpha import least, rows_of
from verify.adwords.duals.systems import solve_lp_free_system, worst_bundles
from verify.adwords.instance import Instance
from verify.adwords.optimum import Optimum, optimum
from verify.adwords.rules import rule_json
from verify.kernel.adwords.law import PriceRule, read_rule
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import round_down, write_number
from verify.kernel.certificate import Certificate, replay
from verify.kernel.conclusion import Conclusion
from verify.kernel.fields import Field

_DIGITS = 12
_WIDE = Fraction(9, 10)  # the ratio of an interval's ends below which users are told


@dataclass(frozen=True)
class Advertiser:
    """One advertiser's rows of the dual systems. An α is None where there is no revenue to cover.

    `alpha` holds against all its bundles; `worst_bundle` is the one that HiGHS finds, as shares by arrival, from 0.
    `alpha_on_opt` holds against OPTᵢ alone: the arrivals `opt_arrivals`, which earn `opt_revenue`.
    """

    name: str
    budget: Fraction
    theta: Fraction
    alpha: Fraction | None
    alpha_on_opt: Fraction | None
    classical_alpha: Fraction | None
    opt_revenue: Fraction
    opt_arrivals: tuple[int, ...] = field(repr=False)
    worst_bundle: dict[int, float] = field(repr=False)


@dataclass(frozen=True)
class Certification:
    """Expected revenue is in `revenue`, and at least `guarantee` = α/(1 + ε) times that of any offline allocation.

    The verdict is "proved", or "estimated" if the bounds on revenue rest on a sample; `notes` then say so. The kernel
    vouches for those figures. `opt`, `alpha_on_opt`, `classical_alpha` and `advertisers` explain them.
    """

    verdict: str
    algorithm: str
    rule: PriceRule
    guarantee: Fraction
    alpha: Fraction
    epsilon: Fraction
    revenue: Interval
    opt: Interval
    alpha_on_opt: float | None
    classical_alpha: Fraction
    bid_to_budget: Fraction
    advertisers: tuple[Advertiser, ...] = field(repr=False)
    lambdas: tuple[Fraction, ...] = field(repr=False)
    certificate: Certificate = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    notices: tuple[str, ...] = field(repr=False)
    files: dict[str, Path] = field(default_factory=dict)

    @property
    def ratio(self) -> Interval | None:
        """ALG/OPT, worked out directly. None unless OPT is known to be positive."""
        return self.revenue / self.opt if self.opt.positive else None

    @property
    def by_slack(self) -> list[Advertiser]:
        """Those who can earn something, from the binding advertiser on."""
        return sorted((each for each in self.advertisers if each.alpha is not None), key=self.slack)

    def slack(self, advertiser: Advertiser) -> Fraction:
        """How far α could rise before this advertiser's constraint failed."""
        return (advertiser.alpha or self.alpha) - self.alpha

    def to_json(self) -> dict[str, object]:
        statement, ratio = self.certificate["statement"], self.ratio
        binding = next(iter(self.by_slack), None)
        return {
            "verdict": self.verdict,
            "algorithm": self.algorithm,
            "rule": rule_json(self.rule),
            **{key: statement[key] for key in ("alpha", "epsilon", "guarantee")},
            "opt": list(self.opt.decimals()),
            "revenue": list(self.revenue.decimals()),
            "exact_revenue": statement["revenue"][0] if self.revenue.low == self.revenue.high else None,
            "ratio": ratio and list(ratio.decimals(_DIGITS)),
            "method": self.certificate["proof"]["method"],
            "sample": statement.get("sample"),
            "alpha_on_opt": None if self.alpha_on_opt is None else f"{self.alpha_on_opt:.9g}",
            "classical_alpha": round_down(self.classical_alpha, _DIGITS),
            "gamma": write_number(self.bid_to_budget),
            "binding": binding and binding.name,
            "slack": {each.name: round_down(self.slack(each), _DIGITS) for each in self.by_slack},
            "theta": statement["theta"],
            "lambda": statement["lambda"],
            "notes": list(self.notes),
            "files": {name: str(path) for name, path in self.files.items()},
        }


def check_and_explain(instance: Instance, certificate: Certificate, time_limit: float) -> Certification:
    """Replay the instance's certificate under both arithmetics. `time_limit` is for the offline optimum, in seconds."""
    conclusion, statement = replay(certificate), certificate["statement"]
    assert conclusion.enclosure is not None
    lambdas, thetas = (tuple(map(Fraction, duals)) for duals in (statement["lambda"], statement["theta"].values()))
    best = optimum(instance, time_limit=time_limit)
    advertisers = tuple(_advertisers(instance, best, lambdas, thetas))
    return Certification(
        verdict=conclusion.verdict,
        algorithm=statement["algorithm"],
        rule=read_rule(Field(statement["rule"])),
        guarantee=Fraction(statement["guarantee"]),
        alpha=Fraction(statement["alpha"]),
        epsilon=Fraction(statement["epsilon"]),
        revenue=conclusion.enclosure,
        opt=best.integral,
        alpha_on_opt=solve_lp_free_system(lambdas, [(a.theta, a.opt_arrivals, a.opt_revenue) for a in advertisers]),
        classical_alpha=least(each.classical_alpha for each in advertisers),
        bid_to_budget=instance.bid_to_budget,
        advertisers=advertisers,
        lambdas=lambdas,
        certificate=certificate,
        notes=conclusion.notes,
        notices=(*instance.notices, *best.notices, *_advice(instance, conclusion)),
    )


def _advice(instance: Instance, conclusion: Conclusion) -> Iterator[str]:
    assert conclusion.enclosure is not None
    low, high = conclusion.enclosure.ends()
    if conclusion.verdict == "estimated" and low < high * _WIDE:
        faster = "" if instance.narrow else ", and --round 6 to make them fast"
        yield f"the interval for revenue is wide, which lowers the guarantee; give more --trials{faster}"


def _advertisers(
    instance: Instance, best: Optimum, lambdas: tuple[Fraction, ...], thetas: tuple[Fraction, ...]
) -> Iterator[Advertiser]:
    market = instance.market
    won: list[dict[int, Fraction]] = [{} for _ in thetas]
    for arrival, winner in enumerate(best.allocation()):
        if winner is not None:
            won[winner][arrival] = dict(market.arrivals[arrival])[winner]
    rows = rows_of(market, lambdas, thetas)
    for name, row, bids, bundle in zip(instance.advertisers, rows, won, worst_bundles(rows), strict=True):
        earned = min(row.budget, sum(bids.values(), Fraction(0)))
        on_opt = (row.theta + sum(lambdas[arrival] for arrival in bids)) / earned if earned else None
        yield Advertiser(name, row.budget, row.theta, row.alpha, on_opt, row.classical_alpha, earned, (*bids,), bundle)
