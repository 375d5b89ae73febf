"""The LP-free dual certificate of one instance: the paper's system (1) to (3), and Lemma 1. See docs/certify.md.

Theorem. Let λ ≥ 0 and θ ≥ 0, and suppose that

    (a) θᵢ + Σ λ_t·x_t ≥ α·Σ b_it·x_t, for each advertiser i and each x in [0, 1]^T with Σ b_it·x_t ≤ Bᵢ;
    (b) Σλ + Σθ ≤ (1 + ε)·L;
    (c) expected revenue is at least L.

Then expected revenue is at least α/(1 + ε) times that of any offline allocation, whole or fractional. For such an
allocation, cut off at the budgets, gives each advertiser one x and uses no arrival twice: sum (a) over advertisers.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain

from verify.kernel.adwords import revenue
from verify.kernel.adwords.law import Exponential, PriceRule, read_rule
from verify.kernel.adwords.limits import MAX_BIDS, common_denominator
from verify.kernel.adwords.market import Bids, Market, read_amount, read_bids
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import round_down
from verify.kernel.conclusion import Conclusion
from verify.kernel.errors import InputError
from verify.kernel.fields import Field

NAMES = {"gpg": "GPG", "fgpg": "fGPG"}
_KEYS = "algorithm", "rule", "guarantee", "alpha", "epsilon", "revenue", "budgets", "arrivals", "theta", "lambda"
Offer = tuple[Fraction, Fraction]  # an advertiser's bid on an arrival, and that arrival's λ


def replay(statement: Field, proof: Field, arithmetic: Arithmetic) -> Conclusion:
    method, (names, market), rule = proof["method"].text(), read_market(statement), read_rule(statement["rule"])
    proof["method"].require(method in ("enumeration", "cones", "sample"), "expected enumeration, cones or sample")
    statement.only(*_KEYS, *(["sample"] if method == "sample" else []))
    statement["algorithm"].require(statement["algorithm"].text() in NAMES, "expected gpg or fgpg")
    guarantee, alpha, epsilon = (read_amount(statement[key]) for key in ("guarantee", "alpha", "epsilon"))
    low, high = map(read_amount, statement["revenue"].items(2))
    statement["theta"].require(statement["theta"].entries().keys() == set(names), "expected one for each advertiser")
    thetas = [read_amount(statement["theta"][name]) for name in names]
    lambdas = [read_amount(entry) for entry in statement["lambda"].items(len(market.arrivals))]
    common_denominator(chain(market.budgets, thetas, lambdas, market.all_bids()))

    statement["guarantee"].require(guarantee * (1 + epsilon) <= alpha, "exceeds α/(1 + ε)")
    # (b)
    statement["revenue"].require(sum(lambdas) + sum(thetas) <= (1 + epsilon) * low, "Σλ + Σθ exceeds (1 + ε) times it")
    # (a)
    for i, offers in enumerate(_offers_by_advertiser(market, lambdas)):
        value, cost = worst_bundle(offers, market.budgets[i], alpha)
        statement["theta"][names[i]].require(thetas[i] + cost >= alpha * value, "θ + Σλ < α·value on the worst bundle")
    # (c)
    found = _expected_revenue(statement, proof, market, rule, arithmetic)
    statement["revenue"].require(low <= found.low and found.high <= high, f"does not enclose {found}")
    return _conclusion(statement, market, guarantee, Interval(low, high))


def worst_bundle(offers: Iterable[Offer], budget: Fraction, alpha: Fraction) -> tuple[Fraction, Fraction]:
    """(Σ b·x, Σ λ·x) for the x in [0, 1]^T within budget that maximises Σ (α·b − λ)·x.

    Theorem (the fractional knapsack). Take the offers with λ/b < α, by rising λ/b, until the budget is spent.
    """
    rates = [(dual.numerator * bid.denominator, dual.denominator * bid.numerator, bid) for bid, dual in offers]
    cheap = [(top, bottom, bid) for top, bottom, bid in rates if top * alpha.denominator < alpha.numerator * bottom]
    # Two different ratios with denominators of at most D differ by at least 1/D². So this key orders them exactly.
    fineness = max((bottom for _, bottom, _ in cheap), default=1) ** 2
    value = cost = Fraction(0)
    for top, bottom, bid in sorted(cheap, key=lambda offer: offer[0] * fineness // offer[1]):
        if not (taken := min(bid, budget - value)):
            break
        value, cost = value + taken, cost + taken * Fraction(top, bottom)
    return value, cost


def _offers_by_advertiser(market: Market, lambdas: Sequence[Fraction]) -> list[list[Offer]]:
    offers: list[list[Offer]] = [[] for _ in market.budgets]
    for bids, dual in zip(market.arrivals, lambdas, strict=True):
        for advertiser, bid in bids:
            offers[advertiser].append((bid, dual))
    return offers


def _expected_revenue(
    statement: Field, proof: Field, market: Market, rule: PriceRule, arithmetic: Arithmetic
) -> Interval:
    method, fractional = proof["method"].text(), statement["algorithm"].text() == "fgpg"
    if method == "cones":
        proof.only("method", "cones", *(["cuts", "order"] if isinstance(rule, Exponential) else []))
        return revenue.by_cones(proof, market, rule, fractional, arithmetic)
    proof.only("method")
    if method == "enumeration":
        return Interval.point(revenue.by_enumeration(market, rule, fractional))
    stated = statement["sample"]["digest"]
    stated.require(stated.text() == digest(statement), "the sample is of another instance, rule or algorithm")
    return revenue.by_sample(statement["sample"], market, arithmetic)


def digest(statement: Field) -> str:
    """Ties a sample to what it was drawn on. That catches a slip, but not a forger, who could invent the sample too."""
    return Field([statement[key].value for key in ("algorithm", "rule", "budgets", "arrivals")]).digest()


def read_market(statement: Field) -> tuple[list[str], Market]:
    """An arrival is {advertiser: bid}, or the position of an earlier arrival that it repeats."""
    budgets = statement["budgets"].entries()
    names = {name: position for position, name in enumerate(budgets)}
    arrivals: list[Bids] = []
    known: dict[str, Fraction] = {}
    for t, entry in enumerate(statement["arrivals"].items()):
        is_repeat = type(entry.value) is int
        arrivals.append(arrivals[entry.integer(0, t - 1)] if is_repeat else read_bids(entry, names, known))
    if max(len(arrivals), sum(map(len, arrivals))) > MAX_BIDS:
        raise InputError(f"statement.arrivals: more than the limit of {MAX_BIDS:,} bids or arrivals")
    return list(names), Market(tuple(map(read_amount, budgets.values())), tuple(arrivals))


def _conclusion(statement: Field, market: Market, guarantee: Fraction, bounds: Interval) -> Conclusion:
    rule, algorithm = statement["rule"], NAMES[statement["algorithm"].text()]
    prices = f"β = {rule['beta'].text()}" if "beta" in rule else "the stated price rule"
    text = (
        f"on the stated instance (advertisers: {len(market.budgets):,}; arrivals: {len(market.arrivals):,}; digest: "
        f"{digest(statement)[:32]}), {algorithm} with {prices} has expected revenue in {bounds}, "
        f"which is at least {round_down(guarantee)} times the revenue of any offline allocation, whole or fractional"
    )
    if "sample" not in statement:
        return Conclusion("proved", text, bounds)
    trials, seed, confidence = (statement["sample"][key].value for key in ("trials", "seed", "confidence"))
    notes = (
        "Checked exactly: the dual inequalities, and that the revenue bounds follow from the stated sample.",
        f"NOT checked: that {trials:,} trials from seed {seed} gave that sample's mean and deviation. If they did, "
        f"the revenue bounds and the guarantee hold with confidence {confidence}.",
    )
    return Conclusion("estimated", f"if its sample is to be believed, then {text}", bounds, notes=notes)
