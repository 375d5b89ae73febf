import json
import runpy
from fractions import Fraction

import pytest

from verify.api.lp import lp


@pytest.fixture
def write(tmp_path):
    def file(text, name="p.lp"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return file


@pytest.mark.parametrize("k", [2, 7, 200])
def test_msvv_gives_its_closed_form_exactly(root, k):
    bound = lp(runpy.run_path(root / "examples/msvv.py")["msvv"](k), show=f"optimum == (1 - 1/{k})^{k}")
    assert bound
    assert bound.optimum == Fraction(k - 1, k) ** k
    assert bound.primal["x[1]"] == Fraction(1, k)
    assert sum(bound.dual[f"slab[{i}]"] * Fraction(i, k) for i in range(1, k)) == bound.optimum


@pytest.mark.parametrize(("gamma", "printed"), [("1/16", "0.50503489"), ("0.109927", "0.50867279")])
def test_the_edge_weighted_program_gives_the_published_ratios(root, gamma, printed):
    model = runpy.run_path(root / "examples/edge_weighted.py")["edge_weighted"](Fraction(gamma))
    assert round(lp(model).optimum, 8) == Fraction(printed)


def test_a_file_is_solved_and_its_certificate_replays(cli, root, tmp_path):
    done = cli("lp", root / "examples/msvv-5.lp", "--out", tmp_path, "--json")
    assert (done.code, done.json["verdict"], done.json["optimum"]) == (0, "proved", "1024/3125")
    assert done.json["primal"]["x2"] == done.json["dual"]["slab3"] == "4/25"
    stated = json.loads((tmp_path / "certificates/msvv-5.json").read_text())["statement"]
    assert stated["program"]["constraints"]["slab2"] == [None, {"x1": "1.2", "x2": "1"}, "0.4"]
    assert done.json["facts"]["program"] in cli("check", tmp_path / "certificates").out
    assert (tmp_path / "reports/report.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("show", "code"),
    [("optimum <= 0.32768", 0), ("optimum < 1/e", 0), ("optimum < 0.32768", 1), ("unbounded", 1), ("1 < 2", 2)],
)
def test_show_sets_the_exit_code(cli, root, show, code):
    assert cli("lp", root / "examples/msvv-5.lp", "--show", show).code == code


@pytest.mark.parametrize(
    ("text", "outcome", "vector"),
    [
        ("max\nx\nst\nx <= 1\nx >= 1.000000000000000001\nend", "infeasible", "dual"),
        ("max\n1e-30 x\nend", "unbounded", "ray"),
    ],
)
def test_a_program_without_an_optimum_gets_a_clear_answer(cli, write, text, outcome, vector):
    path = write(text)
    assert f"{outcome}, so there is no optimum" in cli("lp", path).out
    answer = cli("lp", path, "--json").json
    assert answer["outcome"] == outcome
    assert answer[vector]
    assert "optimum" not in answer
    assert cli("lp", path, "--show", outcome).code == 0
    assert cli("lp", path, "--show", "optimum <= 5").code == 1


def test_an_optimum_too_long_to_state_is_enclosed(cli, write):
    factor, count = "1." + "0" * 200 + "1", 25
    rows = "".join(f"x{i + 1} - {factor} x{i} <= 0\n" for i in range(count))
    path = write(f"max\nx{count}\nst\nx0 <= 1\n{rows}end")
    assert lp(path, show="1 <= optimum < 1.001").optimum == Fraction(factor) ** count
    assert len(cli("lp", path, "--json").json["optimum"]) > 10_000
    assert cli("lp", path, "--show", "optimum > 1").code == 3


def test_any_file_name_will_do(cli, write, tmp_path):
    assert cli("lp", write("min\nx\nend", "my model (2).lp"), "--out", tmp_path).code == 0
    assert (tmp_path / "certificates/program.json").exists()


def test_bad_input_exits_with_2(cli, write, tmp_path):
    assert "cannot be read" in cli("lp", tmp_path / "none.lp").err
    done = cli("lp", write("max\nx y\nend"))
    assert (done.code, done.out) == (2, "")
    assert "p.lp, line 2, column 3" in done.err


@pytest.mark.parametrize(
    ("keys", "code", "said"),
    [
        ('lp = "p.lp"\ndefine = "k = 3"\nshow = "optimum == 1/k"\nfloats = "fraction"', 0, "exact maximum: 1/3"),
        ('lp = "p.lp"\nshow = "optimum == 1/3"', 1, "If 1/3 is meant"),
        ('lp = "p.lp"\nshow = "optimum < y"', 2, "line 4, column 19"),
        ('lp = "p.lp"', 2, "say what holds"),
        ('lp = "q.lp"\nshow = "infeasible"', 2, "q.lp is not a file"),
    ],
)
def test_a_claim_file_names_a_program(cli, write, keys, code, said):
    write("max\nx\nst\nx <= 0.3333333333333333\nend")
    done = cli("prove", write(f'[[claim]]\nid = "a"\n{keys}', "a.claims.toml"))
    assert done.code == code
    assert said in done.out + done.err
