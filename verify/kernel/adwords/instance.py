"""The LP-free dual certificate of one instance: the paper's system (1) to (3), and Lemma 1. See docs/certify.md."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from heapq import heapify, heappop
from itertools import chain, pairwise
from math import factorial

from verify.kernel.adwords import revenue
from verify.kernel.adwords.cones import Minorant
from verify.kernel.adwords.law import Exponential, Piecewise, PriceRule, read_rule
from verify.kernel.adwords.market import Bids, Market, read_amount, read_bids
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import round_down
from verify.kernel.conclusion import Conclusion
from verify.kernel.errors import InputError
from verify.kernel.fields import Field

MAX_BIDS, MAX_ORDER, MAX_CONE_WORK = 1_000_000, 16, 10_000_000
NAMES = {"gpg": "GPG", "fgpg": "fGPG"}
Offer = tuple[Fraction, Fraction]  # an advertiser's bid on an arrival, and that arrival's λ


def worst_bundle(offers: Iterable[Offer], budget: Fraction, alpha: Fraction) -> tuple[Fraction, Fraction]:
    """(Σ b·x, Σ λ·x) for the x in [0, 1]^T within budget that maximises Σ (α·b − λ)·x: a fractional knapsack."""
    value = cost = Fraction(0)
    heapify(cheapest := [(rate, bid) for bid, dual in offers if (rate := dual / bid) < alpha])
    while cheapest and value < budget:
        rate, bid = heappop(cheapest)
        taken = min(bid, budget - value)
        value, cost = value + taken, cost + taken * rate
    return value, cost


def _offers_by_advertiser(market: Market, lambdas: Sequence[Fraction]) -> list[list[Offer]]:
    offers: list[list[Offer]] = [[] for _ in market.budgets]
    for bids, dual in zip(market.arrivals, lambdas, strict=True):
        for advertiser, bid in bids:
            offers[advertiser].append((bid, dual))
    return offers


def cone_work(market: Market, law: Piecewise | Minorant, prices: Iterable[Fraction] = ()) -> int:
    """A forecast of one cone's cost, in the unit of `revenue.MAX_WORK`."""
    pieces, order = (law.pieces, 1) if isinstance(law, Piecewise) else ([(law.beta, c) for c in law.cuts], law.order)
    bids, n = [bid for bids in market.arrivals for _, bid in bids], min(len(market.budgets), 64)
    bits = max(max(x.as_integer_ratio()).bit_length() for x in chain(*pieces, (bid / bids[0] for bid in bids)))
    integrals = factorial(n) * max(n - 4, 1) * len(pieces) * (60 + (n * order * (bits + 32) // 100) ** 2)
    return 5 * revenue.run_work(market, chain(prices, *pieces)) + integrals


def _read_minorant(proof: Field, beta: Fraction, arithmetic: Arithmetic) -> Minorant:
    cuts = [cut.number() for cut in proof["cuts"].items()]
    top = 1 - arithmetic.exp(Interval.point(-beta)).ends()[1]
    rising = bool(cuts) and all(a < b for a, b in pairwise([Fraction(0), *cuts])) and cuts[-1] <= top
    proof["cuts"].require(rising, "must rise from above 0 to below the top price factor, 1 − exp(−β)")
    return Minorant(beta, tuple(cuts), proof["order"].integer(1, MAX_ORDER))


def _by_cones(proof: Field, market: Market, rule: PriceRule, fractional: bool, arithmetic: Arithmetic) -> Interval:
    law = rule if isinstance(rule, Piecewise) else _read_minorant(proof, rule.beta, arithmetic)
    cones = (proof.only("method", "cones") if isinstance(rule, Piecewise) else proof)["cones"].items()
    witnesses = tuple(tuple(map(read_amount, cone.items(len(market.budgets)))) for cone in cones)
    proof["cones"].require(bool(witnesses), "a cone is left out, since there is none")
    if len(witnesses) * cone_work(market, law, chain(*witnesses)) > MAX_CONE_WORK:
        raise InputError("proof.cones: integrating over these would pass the limit on work; see docs/certify.md")
    return revenue.by_cones(market, law, witnesses, fractional)


def by_sample(sample: Field, market: Market, arithmetic: Arithmetic) -> Interval:
    """Maurer and Pontil's empirical Bernstein bound (COLT 2009, Theorem 4), on both sides."""
    sample.only("seed", "trials", "confidence", "mean", "deviation", "digest")["seed"].integer(0, 2**64)
    trials, risk = sample["trials"].integer(2, 2**53), 1 - read_amount(sample["confidence"])
    sample["confidence"].require(0 < risk < 1, "must lie between 0 and 1")
    most = min(sum(market.budgets), sum(max(bid for _, bid in bids) for bids in market.arrivals if bids))
    sample["mean"].require((mean := read_amount(sample["mean"])) <= most, "is more than any run can earn")
    log = arithmetic.log(Interval.point(4 / risk)).ends()[1]
    root = arithmetic.power(Interval.point(2 * log / trials), Fraction(1, 2)).ends()[1]
    radius = read_amount(sample["deviation"]) * root + 7 * most * log / (3 * (trials - 1))
    return Interval(max(mean - radius, Fraction(0)), min(mean + radius, Fraction(most)))


def digest(statement: Field) -> str:
    """Ties a sample to what it was drawn on. That catches a slip, but not a forger, who could invent the sample too."""
    return Field([statement[key].value for key in ("algorithm", "rule", "budgets", "arrivals")]).digest()


def read_market(statement: Field) -> tuple[list[str], Market]:
    """An arrival is {advertiser: bid}, or the position of an earlier arrival that it repeats."""
    budgets = statement["budgets"].entries()
    names = {name: position for position, name in enumerate(budgets)}
    arrivals: list[Bids] = []
    for t, entry in enumerate(statement["arrivals"].items()):
        arrivals.append(arrivals[entry.integer(0, t - 1)] if type(entry.value) is int else read_bids(entry, names))
    if max(len(arrivals), sum(map(len, arrivals))) > MAX_BIDS:
        raise InputError(f"statement.arrivals: more than the limit of {MAX_BIDS:,} bids or arrivals")
    return list(names), Market(tuple(map(read_amount, budgets.values())), tuple(arrivals))


def replay(statement: Field, proof: Field, arithmetic: Arithmetic) -> Conclusion:
    method, (names, market), rule = proof["method"].text(), read_market(statement), read_rule(statement["rule"])
    proof["method"].require(method in ("enumeration", "cones", "sample"), "expected enumeration, cones or sample")
    keys = "algorithm", "rule", "guarantee", "alpha", "epsilon", "revenue", "budgets", "arrivals", "theta", "lambda"
    algorithm = statement.only(*keys, *(["sample"] if method == "sample" else []))["algorithm"].text()
    statement["algorithm"].require(algorithm in NAMES, "expected gpg or fgpg")
    guarantee, alpha, epsilon = (read_amount(statement[key]) for key in ("guarantee", "alpha", "epsilon"))
    low, high = map(read_amount, statement["revenue"].items(2))
    statement["theta"].require(statement["theta"].entries().keys() == set(names), "expected one for each advertiser")
    thetas = [read_amount(statement["theta"][name]) for name in names]
    lambdas = [read_amount(entry) for entry in statement["lambda"].items(len(market.arrivals))]
    revenue.common_denominator([*market.budgets, *thetas, *lambdas, *(b for bids in market.arrivals for _, b in bids)])

    statement["guarantee"].require(guarantee * (1 + epsilon) <= alpha, "exceeds α/(1 + ε)")
    statement["revenue"].require(sum(lambdas) + sum(thetas) <= (1 + epsilon) * low, "Σλ + Σθ exceeds (1 + ε) times it")
    for i, offers in enumerate(_offers_by_advertiser(market, lambdas)):
        value, cost = worst_bundle(offers, market.budgets[i], alpha)
        statement["theta"][names[i]].require(thetas[i] + cost >= alpha * value, "θ + Σλ < α·value on the worst bundle")

    proof.only("method", *(["cones", "cuts", "order"] if method == "cones" else []))
    if method == "cones":
        found = _by_cones(proof, market, rule, algorithm == "fgpg", arithmetic)
    elif method == "sample":
        stated = statement["sample"]["digest"]
        stated.require(stated.text() == digest(statement), "the sample is of another instance, rule or algorithm")
        found = by_sample(statement["sample"], market, arithmetic)
    else:
        found = Interval.point(revenue.by_enumeration(market, rule, algorithm == "fgpg"))
    statement["revenue"].require(low <= found.low and found.high <= high, f"does not enclose {found}")

    prices = f"β = {statement['rule']['beta'].text()}" if isinstance(rule, Exponential) else "the stated price rule"
    text = (
        f"on the stated instance (advertisers: {len(names):,}; arrivals: {len(lambdas):,}; digest: "
        f"{digest(statement)[:32]}), {NAMES[algorithm]} with {prices} has expected revenue in {Interval(low, high)}, "
        f"which is at least {round_down(guarantee)} times the revenue of any offline allocation, whole or fractional"
    )
    if method != "sample":
        return Conclusion("proved", text, Interval(low, high))
    trials, seed, confidence = (statement["sample"][key].value for key in ("trials", "seed", "confidence"))
    notes = (
        "Checked exactly: the dual inequalities, and that the revenue bounds follow from the stated sample.",
        f"NOT checked: that {trials:,} trials from seed {seed} gave that sample's mean and deviation. If they did, "
        f"the revenue bounds and the guarantee hold with confidence {confidence}.",
    )
    return Conclusion("estimated", f"if its sample is to be believed, then {text}", Interval(low, high), notes=notes)
