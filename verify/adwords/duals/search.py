"""From an instance to its certificate: choose a method, round the candidate, and find the largest α."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from verify.adwords.duals.alpha import least, rows_of
from verify.adwords.duals.candidate import Candidate
from verify.adwords.duals.enumeration import enumerated_candidate
from verify.adwords.duals.integration import integrated_candidate
from verify.adwords.duals.subject import market_json
from verify.adwords.instance import Instance
from verify.adwords.rules import rule_json
from verify.kernel.adwords.instance import NAMES, digest
from verify.kernel.adwords.law import Exponential, PriceRule
from verify.kernel.adwords.limits import MAX_BIDS, common_denominator
from verify.kernel.adwords.market import Market
from verify.kernel.arithmetic.numbers import MAX_EXPONENT, round_down, round_up, write_number
from verify.kernel.certificate import Certificate, envelope
from verify.kernel.errors import InputError
from verify.kernel.fields import Field

DEFAULT_CONFIDENCE = Fraction(99, 100)
_SMALLEST = Fraction(1, 10**MAX_EXPONENT)
_QUICK_WORK = 200_000  # an enumeration this small is not worth a try at the cones first
_MAX_EXACT_BITS = 6000  # a longer ratio would not fit in a number of the certificate


def find_certificate(
    instance: Instance,
    algorithm: str,
    rule: PriceRule,
    *,
    trials: int | None = None,
    seed: int = 0,
    confidence: Fraction = DEFAULT_CONFIDENCE,
    width: float | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Certificate:
    """A proof if one is affordable, and otherwise an estimate. Giving `trials` asks for an estimate."""
    _check_request(instance, algorithm, trials, seed, confidence)
    fractional = algorithm == "fgpg"
    candidate = _rigorous_candidate(instance.market, rule, fractional, width) if trials is None else None
    if candidate is None:
        from verify.adwords.duals.sampling import sampled_candidate  # compiles the simulator

        candidate = sampled_candidate(
            instance, rule, fractional=fractional, trials=trials, seed=seed, confidence=confidence, progress=progress
        )
    return _certificate(instance, algorithm, rule, candidate)


def _check_request(instance: Instance, algorithm: str, trials: int | None, seed: int, confidence: Fraction) -> None:
    if algorithm not in NAMES:
        raise InputError(f"the paper has no candidate solution for {algorithm[:40]!r}; choose fgpg or gpg")
    if max(instance.total_bids, len(instance.order)) > MAX_BIDS:
        raise InputError(f"a certificate holds at most {MAX_BIDS:,} bids and as many arrivals; certify a part of them")
    if trials is not None and trials < 2:
        raise InputError("trials must be 2 or more")
    if not 0 <= seed < 2**53:
        raise InputError("the seed must be 0 or more, and below 2^53")
    if not Fraction(1, 2) <= confidence < 1:
        raise InputError("the confidence must be at least 0.5 and below 1, such as 0.99")
    common_denominator([Fraction(1, instance.scale)])


def _rigorous_candidate(market: Market, rule: PriceRule, fractional: bool, width: float | None) -> Candidate | None:
    """Exact values come first. Under the exponential rule only enumeration gives them; under others cones do too."""
    enumerated = partial(enumerated_candidate, market, rule, fractional=fractional)
    integrated = partial(integrated_candidate, market, rule, fractional=fractional, width=width)
    if isinstance(rule, Exponential):
        return enumerated() or integrated()
    return enumerated(work=_QUICK_WORK) or integrated() or enumerated()


def _certificate(instance: Instance, algorithm: str, rule: PriceRule, candidate: Candidate) -> Certificate:
    """Scale the candidate to the lower bound on revenue, so that ε pays for GPG's overshoot and for nothing else.

    All rounding is to significant decimal digits, which a change of the unit of money by a power of ten leaves alone.
    """
    low, high = candidate.revenue.ends()
    exact = low == high and max(low.as_integer_ratio()).bit_length() <= _MAX_EXACT_BITS
    digits = candidate.digits
    revenue = [write_number(low)] * 2 if exact else [round_down(low, digits), round_up(high, digits)]
    low = Fraction(revenue[0])
    factor = low / (sum(candidate.lambdas) + sum(candidate.thetas) - candidate.overshoot or 1)
    lambdas, thetas = ([_below(x * factor, digits) for x in xs] for xs in (candidate.lambdas, candidate.thetas))
    duals = [*map(Fraction, lambdas)], [*map(Fraction, thetas)]
    alpha = _below(least(row.alpha for row in rows_of(instance.market, *duals)), digits)
    epsilon = round_up(max(sum(map(sum, duals)) / (low or Fraction(1)) - 1, Fraction(0)), digits)
    method = {"algorithm": algorithm, "rule": rule_json(rule)}
    market = market_json(instance.advertisers, instance.market)
    premise = {"sample": candidate.sample | {"digest": digest(Field(method | market))}} if candidate.sample else {}
    statement = {
        **method,
        "guarantee": _below(Fraction(alpha) / (1 + Fraction(epsilon)), digits),
        "alpha": alpha,
        "epsilon": epsilon,
        "revenue": revenue,
        **premise,
        **market,
        "theta": dict(zip(instance.advertisers, thetas, strict=True)),
        "lambda": lambdas,
    }
    return envelope("instance", statement, candidate.proof)


def _below(value: Fraction, digits: int) -> str:
    """Rounded down, and to zero if it is too small for the kernel to read."""
    return round_down(value, digits) if value >= _SMALLEST else "0"
