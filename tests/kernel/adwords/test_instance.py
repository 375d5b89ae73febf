import copy
import json
import random
from fractions import Fraction
from itertools import combinations

import mpmath
import pytest

from tests.kernel.support import exact, precise
from verify.kernel.adwords.instance import worst_bundle
from verify.kernel.adwords.revenue import by_sample
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.certificate import envelope, replay
from verify.kernel.errors import InputError, Rejected
from verify.kernel.fields import Field
from verify.paper.families import market

CONES, ENUMERATION, SAMPLE = "instance", "instance-enumeration", "instance-sample"
TINY = Fraction(1, 10**30)


@pytest.fixture
def sample(root):
    return lambda name: json.loads((root / "tests/samples/v1" / f"{name}.cert.json").read_text())


def changed(certificate, path, value):
    """A copy with one entry replaced by a value, or by a function of the old one."""
    entry = certificate = copy.deepcopy(certificate)
    *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
    for key in parents:
        entry = entry[key]
    entry[last] = value(entry[last]) if callable(value) else value
    return certificate


def times(factor):
    return lambda text: str(Fraction(text) * Fraction(factor))


def by_hand(proof=None, **changes):
    """Two prices, 1 and 1/2. The first advertiser wins unless it alone is low: revenue is 3/4·1 + 1/4·2."""
    statement = {
        "algorithm": "gpg",
        "rule": {"pieces": [["1/2", "1", "1"], ["1/2", "1/2", "1/2"]]},
        "guarantee": "5/8",
        "alpha": "5/8",
        "epsilon": "0",
        "revenue": ["5/4", "5/4"],
        "budgets": {"a": "1", "b": "1"},
        "arrivals": [{"a": "1", "b": "1"}, {"a": "1"}],
        "theta": {"a": "5/8", "b": "0"},
        "lambda": ["5/8", "0"],
    }
    return envelope("instance", statement | changes, proof or {"method": "enumeration"})


BOTH_CONES = {"method": "cones", "cones": [["2", "1"], ["1", "2"]]}


@pytest.mark.parametrize(("name", "verdict"), [(CONES, "proved"), (ENUMERATION, "proved"), (SAMPLE, "estimated")])
def test_the_samples_replay(sample, name, verdict):
    conclusion = replay(sample(name))
    assert conclusion.verdict == verdict
    assert conclusion.enclosure.ends() == tuple(map(Fraction, sample(name)["statement"]["revenue"]))
    assert f"at least {sample(name)['statement']['guarantee']} times" in conclusion.statement


@pytest.mark.parametrize("proof", [None, BOTH_CONES])
@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"guarantee": str(Fraction(5, 8) + TINY)}, "exceeds α"),
        ({"epsilon": str(TINY)}, "exceeds α"),
        ({"alpha": str(Fraction(5, 8) + TINY)}, "theta.a.*worst bundle"),
        ({"lambda": [str(Fraction(5, 8) - TINY), "0"]}, "theta.b.*worst bundle"),
        ({"lambda": ["5/8", str(TINY)]}, "Σλ"),
        ({"theta": {"a": str(Fraction(5, 8) - TINY), "b": "0"}}, "theta.a.*worst bundle"),
        ({"theta": {"a": "5/8", "b": str(TINY)}}, "Σλ"),
        ({"revenue": [str(Fraction(5, 4) + TINY), "2"]}, "does not enclose"),
        ({"revenue": ["5/4", str(Fraction(5, 4) - TINY)]}, "does not enclose"),
    ],
)
def test_a_tight_certificate_fails_after_the_least_change(proof, changes, cause):
    assert replay(by_hand(proof)).verdict == "proved"
    with pytest.raises(Rejected, match=cause):
        replay(by_hand(proof, **changes))


@pytest.mark.parametrize("proof", [None, BOTH_CONES])
def test_ties_follow_the_order_of_the_budgets(proof):
    with pytest.raises(Rejected, match=r"does not enclose \[1.75, 1.75\]"):
        replay(by_hand(proof, budgets={"b": "1", "a": "1"}))


@pytest.mark.parametrize("name", [CONES, ENUMERATION, SAMPLE])
@pytest.mark.parametrize(
    ("path", "factor"),
    [
        ("arrivals.0.a", 3),
        ("budgets.b", 2),
        ("budgets.a", "0.5"),
        ("lambda.0", "1.01"),
        ("lambda.2", 0),
        ("lambda.0", -1),
        ("theta.a", "1.01"),
        ("theta.a", 0),
        ("theta.b", -1),
        ("alpha", "1.0001"),
        ("guarantee", "1.0001"),
        ("epsilon", None),
        ("revenue.0", "1.0001"),
        ("revenue.1", "0.9999"),
    ],
)
def test_a_changed_number_is_rejected(sample, name, path, factor):
    with pytest.raises(Rejected):
        replay(changed(sample(name), f"statement.{path}", "-0.1" if factor is None else times(factor)))


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("proof.cones", lambda cones: [*cones, cones[0]], "counted twice"),
        ("proof.cones", lambda cones: [*cones, [*map(times(7), cones[0])]], "counted twice"),
        ("proof.cones", lambda cones: [cones[1], *cones[1:]], "counted twice"),
        ("proof.cones", [], "left out"),
        ("proof.cones.0", ["1"], "expected 2 entries"),
        ("proof.cones.0.0", "-1", "negative"),
        ("proof.cuts", ["0.63212056"], "top price factor"),
        ("proof.cuts", ["0.5", "0.5"], "must rise"),
        ("proof.cuts", ["0", "0.6"], "must rise"),
        ("proof.cuts", [], "must rise"),
        ("proof.cuts", ["0.6"], "does not enclose"),
        ("proof.order", 1, "does not enclose"),
        ("proof.method", "trust", "expected enumeration"),
        ("proof.method", "enumeration", "unknown key"),
        ("proof.mass", "1", "unknown key"),
        ("statement.algorithm", "gpg", "left out|counted twice|does not enclose"),
        ("statement.algorithm", "greedy", "expected gpg or fgpg"),
        ("statement.rule.beta", "1.15", "does not enclose"),
        ("statement.rule.beta", "0.9", "top price factor"),
        ("statement.rule", {"pieces": [["1", "0", "1"]]}, "unknown key"),
        ("statement.sample", {}, "unknown key"),
        ("statement.theta.c", "0", "one for each advertiser"),
        ("statement.lambda", lambda lambdas: lambdas[:-1], "expected 4 entries"),
        ("statement.arrivals.0.c", "1", "no budget"),
    ],
)
def test_a_faulty_proof_by_cones_is_rejected(sample, path, value, cause):
    with pytest.raises(Rejected, match=cause):
        replay(changed(sample(CONES), path, value))


def test_each_cone_is_needed_even_if_the_bounds_are_loose(sample):
    loose = changed(sample(CONES), "statement.revenue.1", "100")
    assert replay(loose).verdict == "proved"
    for k in range(len(loose["proof"]["cones"])):
        with pytest.raises(Rejected, match="left out"):
            replay(changed(loose, "proof.cones", lambda cones, k=k: cones[:k] + cones[k + 1 :]))


def test_a_witness_on_the_boundary_stands_for_the_cone_that_wins_the_tie():
    assert replay(by_hand({"method": "cones", "cones": [["0", "0"], ["0", "1"]]})).verdict == "proved"
    with pytest.raises(Rejected, match="counted twice"):
        replay(by_hand({"method": "cones", "cones": [["1", "1"], ["2", "1"], ["1", "2"]]}))


@pytest.mark.parametrize("rule", [{"beta": "1"}, {"pieces": [["1/2", "1", "1"], ["1/2", "0", "1"]]}])
def test_orders_are_not_enumerated_where_more_than_the_order_matters(rule):
    arrivals = [{"a": "1", "b": "0.9" if "beta" in rule else "1"}, {"a": "1"}]
    with pytest.raises(InputError, match="cannot be enumerated"):
        replay(by_hand(rule=rule, arrivals=arrivals))


def test_an_estimate_says_what_was_not_checked(sample):
    conclusion = replay(sample(SAMPLE))
    assert conclusion.statement.startswith("if its sample is to be believed")
    assert "NOT checked: that 10,000 trials from seed 0" in conclusion.notes[1]
    assert "confidence 0.99" in conclusion.notes[1]


def test_the_interval_of_a_sample_is_the_empirical_bernstein_bound(sample):
    statement = sample(SAMPLE)["statement"]
    mean, deviation = (mpmath.mpf(statement["sample"][key]) for key in ("mean", "deviation"))
    log = mpmath.log(2 / 0.005)
    radius = deviation * mpmath.sqrt(2 * log / 10_000) + 8 * 7 * log / (3 * 9_999)
    assert [*map(float, statement["revenue"])] == pytest.approx([mean - radius, mean + radius], rel=2e-7)


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("trials", 9_999, "does not enclose"),
        ("trials", 1, "must be from 2"),
        ("confidence", "0.991", "does not enclose"),
        ("confidence", "1", "between 0 and 1"),
        ("confidence", "0", "between 0 and 1"),
        ("deviation", times("1.001"), "does not enclose"),
        ("mean", times("0.9999"), "does not enclose"),
        ("mean", times("1.0001"), "does not enclose"),
        ("mean", "8.001", "more than any run can earn"),
        ("seed", -1, "must be from 0"),
    ],
)
def test_the_bounds_must_follow_from_the_sample(sample, key, value, cause):
    with pytest.raises(InputError, match=cause):
        replay(changed(sample(SAMPLE), f"statement.sample.{key}", value))


@pytest.mark.parametrize(("path", "value"), [("rule.beta", "2"), ("algorithm", "fgpg"), ("arrivals.3.b", "1.99")])
def test_a_sample_does_not_carry_over_to_another_subject(sample, path, value):
    with pytest.raises(Rejected, match="the sample is of another"):
        replay(changed(sample(SAMPLE), f"statement.{path}", value))


def test_an_estimate_cannot_pass_for_a_proof(sample):
    certificate = changed(sample(SAMPLE), "proof", sample(CONES)["proof"])
    with pytest.raises(Rejected, match="unknown key 'sample'"):
        replay(certificate)


def test_the_worst_bundle_is_the_best_vertex_of_the_knapsack():
    draw = random.Random(0)
    for _ in range(200):
        offers = [(Fraction(draw.randint(1, 4)), Fraction(draw.randint(0, 6), 2)) for _ in range(draw.randint(0, 4))]
        budget, alpha, gains = Fraction(draw.randint(0, 8)), Fraction(draw.randint(0, 4), 3), [0]
        for whole in (part for size in range(5) for part in combinations(range(len(offers)), size)):
            if (room := budget - sum(offers[t][0] for t in whole)) >= 0:
                gain = sum(alpha * offers[t][0] - offers[t][1] for t in whole)
                others = (offer for t, offer in enumerate(offers) if t not in whole)
                gains += [gain, *(gain + min(room / bid, 1) * (alpha * bid - dual) for bid, dual in others)]
        value, cost = worst_bundle(offers, budget, alpha)
        assert alpha * value - cost == max(gains)


@pytest.mark.parametrize("proof", [None, {"method": "cones", "cones": [[]]}])
def test_an_empty_market_earns_nothing(proof):
    nothing = {"budgets": {}, "arrivals": [], "theta": {}, "lambda": []}
    assert replay(by_hand(proof, **nothing, revenue=["0", "0"])).enclosure.ends() == (0, 0)
    with pytest.raises(Rejected, match="does not enclose"):
        replay(by_hand(proof, **nothing))


def crowd(advertisers, arrivals, proof=None, amount="1", **changes):
    everyone = dict.fromkeys(map(str, range(advertisers)), amount)
    duals = {"guarantee": "0", "alpha": "0", "theta": dict.fromkeys(everyone, "0"), "lambda": ["0"] * arrivals}
    return by_hand(proof, budgets=everyone, arrivals=[everyone, *[0] * (arrivals - 1)], **duals | changes)


@pytest.mark.parametrize(
    ("certificate", "cause"),
    [
        (crowd(30, 1), "cannot be enumerated"),
        (crowd(11, 1, rule={"beta": "1"}), "cannot be enumerated"),
        (crowd(8, 10, amount="9" * 3000, rule={"beta": "1"}), "cannot be enumerated"),
        (crowd(12, 1, {"method": "cones", "cones": [["1"] * 12]}), "limit on work"),
        (crowd(2, 5000, {"method": "cones", "cones": [["9" * 3900, "1"]] * 3}), "limit on work"),
        (crowd(1001, 1000), "1,000,000 bids"),
        (crowd(2, 1, amount="1/" + "7" * 2000), "common denominator"),
        (by_hand(arrivals=[0, 0]), r"arrivals\[0\]"),
    ],
)
def test_oversized_input_is_refused_before_the_work(certificate, cause):
    with pytest.raises(InputError, match=cause):
        replay(certificate)


@pytest.mark.parametrize("proof", [None, BOTH_CONES])
@pytest.mark.parametrize(("algorithm", "revenue"), [("gpg", Fraction(5, 16)), ("fgpg", Fraction(1, 2))])
def test_fractional_money_under_each_algorithm(proof, algorithm, revenue):
    """The first advertiser wins three times in four and can pay half its bid. Under fGPG the rest goes on."""
    money = {"budgets": {"a": "1/4", "b": "1"}, "arrivals": [{"a": "1/2", "b": "1/2"}], "revenue": [str(revenue)] * 2}
    duals = {"guarantee": "0", "alpha": "0", "theta": {"a": "0", "b": "0"}, "lambda": ["0"]}
    assert replay(by_hand(proof, algorithm=algorithm, **money, **duals)).enclosure.low == revenue


@pytest.mark.parametrize("cuts", [["0.3", "0.7"], [str(exact(1 - 1 / precise.e).limit_denominator(10**40) + TINY)]])
def test_a_minorant_must_end_below_the_top_price(cuts):
    with pytest.raises(Rejected, match="below the top price"):
        replay(by_hand(BOTH_CONES | {"cuts": cuts, "order": 2}, rule={"beta": "1"}))


@pytest.mark.parametrize("deviation", ["0", "1"])
def test_a_confidence_interval_is_rounded_outward_and_starts_at_zero(blunt, deviation):
    drawn = Field({"seed": 0, "trials": 1000, "confidence": "0.5", "mean": "0.001", "deviation": deviation})
    log = mpmath.log(8)
    radius = int(deviation) * mpmath.sqrt(2 * log / 1000) + 7 * log / (3 * 999)
    for arithmetic in (blunt, Arithmetic(bits=4)):
        found = by_sample(drawn, market([1], [1]), arithmetic)
        assert found.low == 0
        assert float(found.high) >= 0.001 + radius


def test_the_wording_gives_both_ends():
    assert "expected revenue in [1.25, 2]," in replay(by_hand(revenue=["5/4", "2"])).statement
