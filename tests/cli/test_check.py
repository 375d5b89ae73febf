import copy
import json
import subprocess
import sys
from dataclasses import replace

import pytest

import verify
from verify.claims.checks import formula
from verify.claims.model import Context
from verify.kernel.certificate import MAX_BYTES, envelope
from verify.paper import ledger, released
from verify.paper.analysis import alpha


@pytest.fixture(scope="module")
def original():
    return ledger.BY_ID["alpha-1.15"].check(Context()).certificate | {"id": "alpha-1.15", "suite": ledger.SUITE}


@pytest.fixture
def save(tmp_path):
    def write(document, name="proof.json"):
        (tmp_path / name).write_text(document if isinstance(document, str) else json.dumps(document), encoding="utf-8")
        return tmp_path / name

    return write


def first_split(tree):
    return tree if tree[0] == "split" else first_split(tree[-1])


@pytest.mark.parametrize("arithmetic", ["arb", "mpmath", "both"])
def test_it_prints_what_is_proved(cli, save, original, arithmetic):
    finished = cli("check", save(original).parent, "--arithmetic", arithmetic)
    assert finished.code == 0
    assert "A(v) > 0.522; the minimum of A(v) lies in [0.52238379610" in finished.out
    assert "the paper's claim alpha-1.15" in finished.out


def test_json_and_the_python_function_agree(cli, save, original):
    checked = verify.check(save(original))
    assert checked.accepted
    assert cli("check", save(original), "--json").json == checked.to_json()


def raise_the_bound(document):
    document["statement"]["show"] = "A(v) > 0.5224"


def raise_the_enclosure(document):
    document["statement"]["enclosure"] = ["0.52238379611", "0.52238379612"]


def drop_a_box(document):
    first_split(document["proof"]["show"][0]).pop()


def shrink_the_cover(document):
    """A cover is a tree of cuts, so it can shrink only by a cut's giving way to the proof of one of its halves."""
    document["proof"]["show"][0] = first_split(document["proof"]["show"][0])[3]


def change_the_formula(document):
    document["statement"]["define"][0] = "β = 1"


def move_the_minimiser(document):
    document["statement"]["location"]["v"] = ["0.5", "0.6"]


@pytest.mark.parametrize(
    "tamper",
    [raise_the_bound, raise_the_enclosure, drop_a_box, shrink_the_cover, change_the_formula, move_the_minimiser],
)
def test_tampering_is_rejected_with_its_place(cli, save, original, tamper):
    tamper(document := copy.deepcopy(original))
    finished = cli("check", save(document), "--json")
    assert finished.code == 1
    assert finished.json["certificates"][0]["error"].startswith(("proof.show[0]", "proof.bounded["))


def test_a_cut_off_file(cli, save, original):
    finished = cli("check", save(json.dumps(original, indent=1)[:-200]))
    assert finished.code == 1
    assert "proof.json" in finished.out
    assert ", column " in finished.out


@pytest.fixture(scope="module", params=["bound", "range", "assumption", "width", "location"])
def weaker(request):
    change = {
        "bound": {"show": "A(v) > 0.52"},
        "range": {"ranges": ["v in [0.5, 0.9]"]},
        "assumption": {"assume": ["v >= 0.5"]},
        "width": {"width": "1e-6"},
        "location": {"locate": False},
    }
    return formula(replace(alpha.exceeds("1.15", "0.522"), **change[request.param]))(Context()).certificate


@pytest.mark.slow
def test_a_weaker_statement_does_not_pass_for_a_claim(cli, save, original, weaker):
    alone = cli("check", save(weaker, "alpha-1.15.json"))
    assert alone.code == 0
    assert "the paper's claim" not in alone.out
    by_stamp = cli("check", save(weaker | {"id": "alpha-1.15", "suite": ledger.SUITE}))
    by_name = cli("check", save(original).parent)
    for finished in (by_stamp, by_name):
        assert finished.code == 1
        assert "valid, but not that of the paper's claim alpha-1.15" in finished.out


def test_the_papers_certificates_must_all_be_there(cli, save, original):
    finished = cli("check", save(original), "--paper")
    assert finished.code == 1
    assert "alpha-1.json\n          this certificate is missing" in finished.out


def test_a_counterexample_is_a_valid_certificate(cli, save):
    proof = {"witness": {"x": "0"}, "part": 0, "fails": ["bound"] * 3}
    finished = cli("check", save(envelope("formula", {"show": "x > 0", "for": ["x in [0, 1]"]}, proof)))
    assert finished.code == 0
    assert finished.out.startswith("refuted")
    assert "Counterexample: x = 0" in finished.out


def test_one_bad_file_fails_the_folder(cli, save, original):
    save(original)
    finished = cli("check", save("{}", "other.json").parent)
    assert finished.code == 1
    assert "1 rejected, 1 proved. NOT every certificate holds" in finished.out


def test_other_files_of_the_product_are_passed_over_in_a_folder(cli, save, original):
    instance = save({"budgets": {"a": 1}, "arrivals": []}, "instance.json")
    save({"format": "adwords-verify-rule", "version": 1, "beta": "1"}, "mine.rule.json")
    assert cli("check", instance.parent).code == 2
    assert "not a certificate" in cli("check", instance).out
    assert cli("check", save(original).parent).code == 0
    damaged = {key: value for key, value in original.items() if key != "proof"} | {"beta": "1"}
    assert cli("check", save(damaged, "damaged.json").parent).code == 1


def test_nothing_is_never_a_pass(cli, save, tmp_path):
    assert cli("check").code == 2
    for path, cause in ((tmp_path, "holds no certificates"), (tmp_path / "absent", "no such file")):
        finished = cli("check", path)
        assert (finished.code, finished.out) == (2, "")
        assert cause in finished.err
    assert cli("check", save("")).code == 2
    with pytest.raises(verify.InputError, match="no certificate"):
        verify.check([])


def test_input_past_a_limit(cli, save):
    with (large := save("{}", "large.json")).open("r+") as file:
        file.truncate(MAX_BYTES + 1)
    precise = envelope("formula", {"show": "e > 2"}, {"show": [["effort", 0, 10**9, 1, 0, "bound"]]})
    for path in (large, save("[" * 100_000, "deep.json"), save(precise)):
        assert cli("check", path).code == 2


def test_a_narrow_enclosure_prints(cli, save):
    near = f"{10**3990 + 1}e1000"
    statement = {"value": "1e1000*1" + "0" * 3990, "enclosure": [f"{10**3990}e1000", near]}
    proof = {"point": {}, "attained": ["bound"], "bounded": ["bound"]}
    assert cli("check", save(envelope("formula", statement, proof)), "--json").json["accepted"]


def test_control_codes_stay_text(cli, save):
    assert "\x1b" not in cli("check", save({"\x1b[2J": 1}, "\x1b[31m.json")).out


def test_many_files_in_several_processes(cli, save):
    for k in range(80):
        path = save(envelope("formula", {"show": f"exp({k}) < 1e12"}, {"show": ["bound"]}), f"{k:02}.json")
    verdicts = [entry["verdict"] for entry in cli("check", path.parent, "--jobs", 2, "--json").json["certificates"]]
    assert verdicts == ["proved"] * 28 + ["rejected"] * 52


def test_it_loads_no_solver(save, original):
    script = "import sys, verify; assert verify.check(sys.argv[1]).accepted; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script, save(original)], capture_output=True, text=True, check=True)
    assert not {"sympy", "pyomo", "highspy", "numba", "matplotlib", "numpy"} & set(loaded.stdout.split())


@pytest.mark.slow
def test_the_papers_certificates_of_version_1_still_pass_for_their_claims(cli, root):
    found = cli("check", root / "tests/samples/v1/paper", "--paper", "--arithmetic", "arb", "--json")
    assert found.code == 0
    assert {entry["paper_claim"] for entry in found.json["certificates"]} == released.CERTIFIED <= ledger.BY_ID.keys()
