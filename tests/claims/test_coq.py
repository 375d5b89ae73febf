import shutil
import subprocess
from math import acos, asin, cosh, erf, erfc, log2, log10, sinh, tanh

import pytest

from verify.api.prove import prove
from verify.claims.coq import coq_goal, export
from verify.claims.coq_terms import Inexpressible

CLAIMS = """
define = ["g(x) = exp(1.15*(x - 1))", "area(x) = integral(x*y, y, 0, 1)"]

[[claim]]
id = "every-function"
for = ["fun in (0.5, pi/3]"]
show = "0 < sqrt(fun) + fun^1.5 + ln(fun) + tan(fun) + atan(fun)*sin(fun)/cos(fun) + fun^-2 + |−fun| + e < 20"

[[claim]]
id = "β-kinks.2"
for = ["β in [0, 1]"]
show = "max(1 − β, g(β), 0) − min(β, 0.01) ≥ β²/100 + 0.5"

[[claim]]
id = "sum"
for = ["x in [0, 1]"]
show = "abs(cos(x) - sum((-1)^k*x^(2*k)/factorial(2*k), k, 0, 3)) <= 1e-4"

[[claim]]
id = "two"
for = ["x in [0, 1]", "y in [-1, 1]"]
show = "x*y - x - -y^2 > -1.3"

[[claim]]
id = "integral"
value = "integral(g(y)^2, y, 0, 1)"

[[claim]]
id = "maximum"
for = ["x in [0, 2]"]
maximum = "x*exp(-x)"
width = 1e-6

[[claim]]
id = "false"
for = ["x in [0, 1]"]
show = "0 < g(x) < 0.9"
expect = "refuted"

[[claim]]
id = "false-equation"
show = "pi == 3"
expect = "refuted"

[[claim]]
id = "square"
for = ["x in [-1, 1]"]
show = "x^2 >= 0"

[[claim]]
id = "touching"
for = ["x in [0, 1]"]
show = "exp(x) - 1 - x >= 0"

[[claim]]
id = "parameter"
for = ["y in [0, 1]"]
show = "area(y) < 1"

[[claim]]
id = "tail"
show = "integral(exp(-x), x, 0, inf) < 2"
"""


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    path = tmp_path_factory.mktemp("coq") / "a.claims.toml"
    path.write_text(CLAIMS, encoding="utf-8")
    proofs = prove(path)
    assert proofs, proofs
    return proofs.to_coq()


@pytest.fixture
def coqc(tmp_path):
    if not shutil.which("coqc"):
        pytest.skip("coqc is not installed (Debian: coq, libcoq-interval)")

    def run(source):
        (tmp_path / "claims.v").write_text(source, encoding="utf-8")
        done = subprocess.run(["coqc", "claims.v"], cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=600)
        if "physical path" in done.stderr:
            pytest.skip("CoqInterval is not installed (Debian: libcoq-interval)")
        return done

    return run


def test_every_claim_is_accounted_for(exported):
    assert len(exported.lemmas) == 8
    assert list(exported.attempts) == ["square", "touching"]
    assert exported.omitted == {
        "parameter": "an integral depends on a variable",
        "tail": "an integral has an infinite limit",
    }


@pytest.mark.slow
def test_coq_confirms_the_export(exported, coqc):
    done = coqc(exported.source)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("confirmed: ") == len(exported.lemmas) + 1
    assert "not settled: touching" in done.stdout


@pytest.mark.slow
def test_coq_refuses_a_false_bound(coqc):
    source = prove("x*(1 - x) <= 0.2501", ranges="x in [0, 1]").to_coq().source
    done = coqc(source.replace("0.2501", "0.2499"))
    assert done.returncode != 0
    assert "confirmed" not in done.stdout


@pytest.mark.parametrize(
    ("show", "proposition"),
    [
        ("-2^2 < 2^3^2", "(- (2 ^ 2)) < (2 ^ 9)"),
        ("1 - (2 - 3) - 4/5/6 > 0", "(1 - (2 - 3) - ((4 / 5) / 6)) > 0"),
        ("f(2) == 1e30", "(2 + (- 2)) = 1e30"),
        ("sum(k, k, 1, 0) <= sum(k, k, -1, 0)", "(0) <= ((-1) + 0)"),
    ],
)
def test_the_goal_says_what_the_claim_says(show, proposition):
    definitions = ["n(x) = -x", "f(x) = x + n(x)"]
    assert coq_goal({"show": show, "define": definitions}, {}).proposition == proposition


@pytest.mark.slow
def test_coq_confirms_the_functions_that_are_written_with_its_own(coqc):
    values = {
        "sinh(1) + 2*cosh(1) + 4*tanh(1)": sinh(1) + 2 * cosh(1) + 4 * tanh(1),
        "asin(-0.3) + 2*acos(0.3)": asin(-0.3) + 2 * acos(0.3),
        "log2(3) + 2*log10(3) + cbrt(-2)": log2(3) + 2 * log10(3) - 2 ** (1 / 3),
        "erf(0.5)": erf(0.5),
        "erfc(-0.5)": erfc(-0.5),
        "floor(pi) + 2*ceil(e) + floor(-1/2)": 8,
        "binomial(5, 2) + gamma(4) + product(k/2, k, 1, 4)": 17.5,
        "piecewise(1 < 2 < 2, 5, 2 == 2, 7, 9)": 7,
    }
    goals = [coq_goal({"show": f"{value - 1e-6} < {text} < {value + 1e-6}"}, {}) for text, value in values.items()]
    lemmas = [f"Goal {goal.proposition}. Proof. sides; {goal.tactics()[1]}. Qed." for goal in goals]
    done = coqc("\n".join([export([]).source, *lemmas]))
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("show", "reason"),
    [
        ("root(x, x, -1, 1) < 1", "a root"),
        ("maximum(x, x, 0, 1) < 2", "a maximum"),
        ("sum(2^-k, k, 0, inf) < 3", "infinite"),
        ("product(k, k, 1, n) > 0", "varies"),
        ("sum(k, k, 1, 10^9) > 0", "more than"),
        ("piecewise(n < 2, 1, 2) > 0", "branches"),
        ("factorial(n) > 0", "no function factorial"),
        ("factorial(1/2) > 0", "no function factorial"),
        ("lambertw(1) > 0", "no function lambertw"),
        ("cbrt(n) > 0", "no function cbrt"),
        ("(-1)^n < 2", "whole exponent"),
        ("(-1)^floor(pi) < 2", "whole exponent"),
    ],
)
def test_what_coq_cannot_state_is_named(show, reason):
    with pytest.raises(Inexpressible, match=reason):
        coq_goal({"show": show, "for": ["n in integers [1, 3]"]}, {})


def test_a_claim_about_whole_numbers_says_so():
    goal = coq_goal({"show": "n*(n - 1) >= 0", "for": ["n in integers [0, 3]"]}, {})
    assert goal.proposition.startswith("forall n : R, (exists whole : Z, n = IZR whole) -> 0 <= n -> ")
    assert goal.doubt


def test_a_formula_that_jumps_is_only_attempted():
    assert coq_goal({"show": "x - floor(x) < 1.1", "for": ["x in [0, 3]"]}, {}).doubt
    assert not coq_goal({"show": "floor(pi) < 4"}, {}).doubt


def test_a_users_own_function_hides_the_built_in_only_after_its_definition():
    statement = {"define": ["f(x) = floor(x)", "floor(x) = f(x) + x"], "show": "floor(0.5) < 1"}
    assert coq_goal(statement, {}).proposition == "(0 + 0.5) < 1"


def test_a_bound_variable_captures_no_other():
    statement = {"define": ["f(x) = integral(x*y, y, 0, 1)"], "for": ["y in [0, 1)"], "show": "f(y) < 1"}
    goal = "forall y : R, 0 <= y -> y < 1 -> (RInt (fun v1 => (y * v1)) 0 1) < 1"
    assert coq_goal(statement, {}).proposition == goal


def test_stdout_holds_only_the_goals(cli):
    done = cli("prove", "e < 3", "--export", "coq")
    assert done.out.strip() == cli("prove", "e < 3", "--export", "coq", "--json").json["coq"]["source"].strip()
    assert done.err.startswith("proved")


def test_the_export_replaces_no_file_of_the_users(cli, tmp_path):
    (tmp_path / "claims.v").write_text("Lemma mine : True.")
    assert cli("prove", "e < 3", "--export", "coq", "--out", tmp_path).code == 2
    assert (tmp_path / "claims.v").read_text() == "Lemma mine : True."
