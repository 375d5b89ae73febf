import json
import subprocess
import sys
from fractions import Fraction

import pytest

from verify.api.prove import prove

UNIT = ("--for", "x in [0, 1]")


@pytest.fixture
def claims(tmp_path):
    def write(*tables):
        (tmp_path / "a.claims.toml").write_text("".join(f"[[claim]]\n{table}\n" for table in tables))
        return tmp_path / "a.claims.toml"

    return write


@pytest.mark.parametrize(
    ("arguments", "code", "said"),
    [
        (("exp(x) - 1 - x >= 0", *UNIT), 0, "proved"),
        (("-x^2 <= 0", *UNIT), 0, "proved"),
        ((*UNIT, "-x^2 < 0"), 1, "x = 0"),
        (("β² − 2×β + 1.5 ≥ 0", "--for", "β ∈ [0, ∞)"), 0, "proved"),
        (("x*y <= 0.26", *UNIT, "--for", "y in [0, 1]", "--assume", "x + y <= 1"), 0, "proved"),
        (("f(x) < 3", "--define", "f(t) = e**t", *UNIT), 0, "proved"),
        (("sqrt(x) >= 0", "--for", "x in [-1, 1]"), 3, "could not be shown to be defined"),
        (("exp(x) >= 1 + 1/2x", *UNIT), 2, "column 16"),
        (("x > 0",), 2, "give it a range"),
        (("9^9^9^9 > 0",), 2, "past the limit"),
        (("1 < 2", "--width", "1"), 2, "needs a minimum"),
        (("1 < 2", "--seconds", "0"), 2, "seconds"),
        (("missing.toml",), 2, "cannot be read"),
        (("missing.toml", *UNIT), 2, "holds its own ranges"),
        ((), 2, "nothing is claimed"),
    ],
)
def test_one_formula(cli, arguments, code, said):
    done = cli("prove", *arguments)
    assert done.code == code
    assert said in (done.err if code == 2 else done.out)


def test_a_counterexample_is_one(cli):
    (claim,) = cli("prove", "x*(1 - x) < 0.2499", *UNIT, "--json").json["claims"]
    x = Fraction(claim["witness"]["x"])
    assert claim["verdict"] == "refuted"
    assert x * (1 - x) >= Fraction("0.2499")


def test_an_extremum_is_enclosed_and_located(cli):
    (claim,) = cli("prove", "--maximum", "x - x^3/3 - x/4*3", *UNIT, "--width", "1e-6", "--locate", "--json").json[
        "claims"
    ]
    low, high = map(Fraction, claim["enclosure"])
    assert low <= Fraction(1, 12) <= high <= low + Fraction("1e-6")
    first, last = map(Fraction, claim["location"]["x"])
    assert 0.4 < first < 0.5 < last < 0.6


@pytest.mark.parametrize("name", ["alpha", "constants", "hard", "msvv"])
@pytest.mark.slow
def test_the_examples_come_out_as_they_expect(root, name):
    proofs = prove(root / f"examples/{name}.claims.toml")
    assert proofs, proofs
    assert all(result.finding.certificate for result in proofs.results)


TRUE, FALSE, STUCK = 'show = "e < 3"', 'show = "e > 3"', 'for = "x in [-1, 1]"\nshow = "log(x) < 1"'


@pytest.mark.parametrize(
    ("second", "code", "verdict"),
    [
        (TRUE, 0, "proved"),
        (FALSE, 1, "refuted"),
        (STUCK, 3, "undecided"),
        (f'{FALSE}\nexpect = "refuted"', 0, "refuted"),
        (f'{TRUE}\nexpect = "refuted"', 1, "proved"),
    ],
)
def test_the_exit_code_of_a_file(cli, claims, second, code, verdict):
    done = cli("prove", claims(f'id = "a"\n{TRUE}', f'id = "b"\n{second}'), "--json")
    assert (done.code, [claim["verdict"] for claim in done.json["claims"]]) == (code, ["proved", verdict])


def test_a_claim_that_rests_on_a_false_one_is_not_proved(cli, claims):
    done = cli("prove", claims(f'id = "a"\nuses = ["b"]\n{TRUE}', f'id = "b"\n{FALSE}'))
    assert done.code == 1
    assert done.out.startswith("undecided a:")
    assert "rests on b" in done.out


def test_the_result_is_false_unless_all_holds():
    assert prove("e < 3")
    assert not prove("e > 3")
    assert not prove("log(x) < 1", ranges="x in [-1, 1]")


def test_out_writes_certificates_that_replay_and_a_report(cli, claims, tmp_path):
    path = claims(f'id = "a"\ndescription = "Lemma #1 $x$"\n{TRUE}', f'id = "b"\n{FALSE}', f'id = "c"\n{STUCK}')
    assert cli("prove", path, "--out", tmp_path / "out").code == 1
    checked = cli("check", tmp_path / "out/certificates", "--json").json["certificates"]
    assert [(each["verdict"], each["statement"]) for each in checked] == [("proved", "e < 3"), ("refuted", "e > 3")]
    assert "undecided" in (tmp_path / "out/reports/report.md").read_text()
    assert (tmp_path / "out/reports/report.pdf").read_bytes().startswith(b"%PDF")
    again = cli("prove", claims(f'id = "a"\n{STUCK}'), "--out", tmp_path / "out")
    assert "a.json is from an earlier run" in again.err


def test_out_replaces_no_file_of_the_users(cli, tmp_path):
    (tmp_path / "certificates").mkdir()
    (tmp_path / "certificates/claim.json").write_text('{"mine": 1}')
    assert cli("prove", "e < 3", "--out", tmp_path).code == 2
    assert json.loads((tmp_path / "certificates/claim.json").read_text()) == {"mine": 1}


def test_one_formula_loads_nothing_heavy(root):
    command = [sys.executable, "-X", "importtime", "-m", "verify", "prove", "exp(x) > x", *UNIT]
    imports = subprocess.run(command, cwd=root, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "verify.prover.search" in loaded
    assert not loaded & {"numpy", "sympy", "pyomo", "highspy", "typst", "matplotlib", "rich", "verify.paper"}
