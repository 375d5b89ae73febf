import copy
import json
from fractions import Fraction

import pytest

from verify.kernel.certificate import envelope, parse, replay
from verify.kernel.errors import InputError, Rejected


def program(sense, objective, variables, constraints, constant="0"):
    keys = ("sense", "objective", "constant", "variables", "constraints")
    return dict(zip(keys, (sense, objective, constant, variables, constraints), strict=True))


POSITIVE = {"x": ["0", None], "y": ["0", None]}
CORNER = {"a": [None, {"x": "2", "y": "1"}, "1"], "b": [None, {"x": "1", "y": "2"}, "1"]}
THIRDS = {"primal": {"x": "1/3", "y": "1/3"}, "dual": {"a": "1/3", "b": "1/3"}}
MAXIMUM = envelope(
    "lp",
    {"program": program("maximize", {"x": "1", "y": "1"}, POSITIVE, CORNER, "1"), "outcome": "optimal"}
    | {"optimum": ["5/3", "5/3"]},
    THIRDS,
)
MINIMUM = envelope(
    "lp",
    {"program": program("minimize", {"x": "-1", "y": "-1"}, POSITIVE, CORNER, "1"), "outcome": "optimal"}
    | {"optimum": ["1/3", "1/3"]},
    THIRDS | {"dual": {"a": "-1/3", "b": "-1/3"}},
)
INFEASIBLE = envelope(
    "lp",
    {"program": program("maximize", {"x": "-5"}, POSITIVE, CORNER | {"c": ["1", {"x": "1", "y": "1"}, None]})}
    | {"outcome": "infeasible"},
    {"dual": {"a": "1", "b": "1", "c": "-3"}},
)
UNBOUNDED = envelope(
    "lp",
    {"program": program("maximize", {"x": "1"}, POSITIVE, {"a": ["1", {"x": "1", "y": "-1"}, "2"]})}
    | {"outcome": "unbounded"},
    {"primal": {"x": "1"}, "ray": {"x": "1", "y": "1"}},
)


def changed(certificate, **edits):
    """Each keyword is a path, with __ between its keys."""
    result = copy.deepcopy(certificate)
    for path, value in edits.items():
        *keys, last = (int(key) if key.isdigit() else key for key in path.split("__"))
        holder = result["proof"] if (keys or [last])[0] in ("primal", "dual", "ray") else result["statement"]
        for key in keys:
            holder = holder[key]
        holder[last] = value
    return result


@pytest.mark.parametrize(
    ("certificate", "ending"),
    [(MAXIMUM, "optimum 5/3"), (MINIMUM, "optimum 1/3"), (INFEASIBLE, "is infeasible"), (UNBOUNDED, "is unbounded")],
)
def test_each_outcome_is_accepted(certificate, ending):
    conclusion = replay(certificate)
    assert conclusion.verdict == "proved"
    assert conclusion.statement.endswith(ending)


def test_loose_vectors_give_an_enclosure():
    loose = changed(MAXIMUM, optimum=["1", "2"], primal={}, dual={"a": "1"})
    assert replay(loose).enclosure.ends() == (1, 2)
    assert "in [1, 2]" in replay(loose).statement


TINY = Fraction(1, 10**40)


@pytest.mark.parametrize(
    ("certificate", "edits", "cause"),
    [
        (MAXIMUM, {"optimum": [str(Fraction(5, 3) + TINY), "2"]}, "does not attain"),
        (MAXIMUM, {"optimum": ["1", str(Fraction(5, 3) - TINY)]}, "does not bound"),
        (MAXIMUM, {"optimum": ["2", "1"]}, "does not"),
        (MINIMUM, {"optimum": [str(Fraction(1, 3) + TINY), "2"]}, "does not bound"),
        (MINIMUM, {"optimum": ["0", str(Fraction(1, 3) - TINY)]}, "does not attain"),
        (MAXIMUM, {"primal__x": str(Fraction(1, 3) + TINY)}, "constraint a"),
        (MAXIMUM, {"primal": {"x": "-1", "y": "1"}}, "variable x"),
        (MAXIMUM, {"primal__z": "1"}, "no such name"),
        (MAXIMUM, {"primal__x": "1/0"}, "a ratio"),
        (MAXIMUM, {"primal__x": "1/-3"}, "a ratio"),
        (MAXIMUM, {"dual": {"a": "2", "b": "-1/2"}}, "constraint b does not have"),
        (MAXIMUM, {"dual": {"a": "1/2"}}, "variable y does not have"),
        (MAXIMUM, {"program__constraints__b__2": "1.001"}, "does not bound"),
        (MAXIMUM, {"program__constraints__b__0": "1.001"}, "constraint b"),
        (MAXIMUM, {"program__variables__y__1": "0.3"}, "variable y"),
        (MAXIMUM, {"program__constraints__b__1__z": "1"}, "not declared"),
        (MAXIMUM, {"program__objective__z": "1"}, "not declared"),
        (MAXIMUM, {"program__constant": "2"}, "does not bound"),
        (MAXIMUM, {"program__sense": "minimize"}, "does not have"),
        (MAXIMUM, {"program__sense": "max"}, "expected maximize"),
        (MAXIMUM, {"program__integers": ["x"]}, "unknown key"),
        (MAXIMUM, {"outcome": "solved"}, "expected optimal"),
        (INFEASIBLE, {"program__constraints__c__0": "2/3"}, "no contradiction"),
        (INFEASIBLE, {"dual": {}}, "no contradiction"),
        (INFEASIBLE, {"dual": {"c": "-1"}, "program__objective": {"x": "-5", "y": "-5"}}, "does not have"),
        (INFEASIBLE, {"dual": {}, "program__variables__x": ["1", "1"]}, "no contradiction"),
        (INFEASIBLE, {"optimum": ["0", "0"]}, "unknown key"),
        (UNBOUNDED, {"primal": {}}, "constraint a"),
        (UNBOUNDED, {"ray": {"x": "1"}}, "constraint a"),
        (UNBOUNDED, {"ray": {"x": "1", "y": "2"}}, "constraint a"),
        (UNBOUNDED, {"ray": {}}, "does not improve"),
        (UNBOUNDED, {"program__sense": "minimize"}, "does not improve"),
        (UNBOUNDED, {"program__variables__y__1": "100"}, "variable y"),
    ],
)
def test_a_false_certificate_is_rejected(certificate, edits, cause):
    with pytest.raises(Rejected, match=cause):
        replay(changed(certificate, **edits))


def test_crossed_limits_need_no_multipliers():
    assert replay(changed(INFEASIBLE, dual={}, program__variables__x=["1", "0"])).verdict == "proved"


@pytest.mark.parametrize(
    ("certificate", "show", "verdict"),
    [
        (INFEASIBLE, "infeasible", "proved"),
        (INFEASIBLE, "unbounded", "refuted"),
        (UNBOUNDED, "optimum <= 1", "refuted"),
        (MAXIMUM, "infeasible", "refuted"),
    ],
)
def test_a_claimed_outcome_is_held_to_the_real_one(certificate, show, verdict):
    assert replay(changed(certificate, show=show)).verdict == verdict


def compared(show, proof, **edits):
    return changed(MAXIMUM, show=show, **edits) | {"proof": THIRDS | {"show": proof}}


def test_a_comparison_must_hold_on_the_whole_enclosure():
    assert replay(compared("optimum < 1.7", {"show": ["bound"]})).verdict == "proved"
    for false in (
        compared("optimum < 1.6", {"show": ["bound"]}),
        compared("optimum < 1.7", {"show": ["bound"]}, optimum=["1", "2"]),
    ):
        with pytest.raises(Rejected, match="does not hold"):
            replay(false)


def test_without_an_optimum_only_its_existence_is_refuted():
    assert replay(changed(INFEASIBLE, show="1 < 2")).statement.startswith("it has an optimum to compare, given that")


def test_no_limit_stands_in_for_the_value_at_the_optimum():
    proof = {"show": [["limit", "1/4", "bound"]]}
    with pytest.raises(Rejected, match="must be defined at the optimum"):
        replay(compared("log(optimum - 5/3)*0 + 1 > 1/2", proof, optimum=["5/3", "2"]))


@pytest.mark.parametrize("certificate", [changed(MAXIMUM, define=["a = 1"]), MAXIMUM | {"proof": THIRDS | {"show": 7}}])
def test_no_key_goes_unread(certificate):
    with pytest.raises(Rejected, match="unknown key"):
        replay(certificate)


def test_only_an_exact_optimum_refutes():
    def refutation(value):
        return {"witness": {"optimum": value}, "part": 0, "fails": ["bound"] * 3}

    assert replay(compared("optimum < 1.6", refutation("5/3"))).verdict == "refuted"
    with pytest.raises(Rejected, match="only an exact optimum"):
        replay(compared("optimum < 1.7", refutation("2"), optimum=["1", "2"]))


def test_the_digest_tells_programs_apart():
    other = changed(MAXIMUM, program__variables__x__1="7")
    assert replay(other).statement != replay(MAXIMUM).statement


def test_runaway_denominators_are_refused():
    long = {"x": "1/" + "7" * 15_000, "y": "1/1" + "0" * 15_000}
    with pytest.raises(InputError, match="common denominator"):
        replay(changed(MAXIMUM, primal=long))


def test_the_samples_of_version_1_still_hold(root):
    samples = sorted((root / "tests/samples/v1").glob("lp*.cert.json"))
    assert {json.loads(path.read_text())["statement"]["outcome"] for path in samples} == {
        "optimal",
        "infeasible",
        "unbounded",
    }
    assert all(replay(parse(path.read_text())).verdict == "proved" for path in samples)


def test_a_comparison_must_hold_at_the_lower_end_too():
    with pytest.raises(Rejected, match="does not hold"):
        replay(compared("optimum > 1.8", {"show": ["bound"]}, optimum=["1", "2"]))


@pytest.mark.parametrize(("objective", "true", "false"), [({"x": "2"}, "-6", "-1.5"), ({}, "0", "-3")])
def test_the_objective_is_taken_as_written(objective, true, false):
    def certificate(optimum):
        statement = {"program": program("maximize", objective, {"x": ["-5", "-3"]}, {}), "outcome": "optimal"}
        return envelope("lp", statement | {"optimum": [optimum] * 2}, {"primal": {"x": "-3"}, "dual": {}})

    assert replay(certificate(true)).verdict == "proved"
    with pytest.raises(Rejected):
        replay(certificate(false))


def test_long_sums_of_coefficients_are_refused():
    objective = {f"x{k}": f"1/{10**3000 + k}" for k in range(9)}
    statement = {"program": program("maximize", objective, {name: ["0", "1"] for name in objective}, {})}
    with pytest.raises(InputError, match="common denominator"):
        replay(envelope("lp", statement | {"outcome": "optimal", "optimum": ["0", "1"]}, {"primal": {}, "dual": {}}))
