import json
import runpy
import subprocess
import sys
from fractions import Fraction

import pytest

from verify.api.lp import lp
from verify.cli import app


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


@pytest.mark.parametrize(
    ("phase", "said"),
    [
        ("verify.linear.sources.read_lp", "while the program was read"),
        ("verify.linear.program.Program.to_json", "before a proof was found"),
        ("verify.linear.simplex.solve", "before a proof was found"),
        ("verify.kernel.lp.replay.require_optimum", "while the kernel replayed"),
    ],
)
@pytest.mark.slow
def test_the_time_limit_ends_any_phase(cli, write, monkeypatch, phase, said):
    def for_ever(*arguments):
        while True:
            pass

    monkeypatch.setattr(phase, for_ever)
    done = cli("lp", write("max\nx\nst\nx <= 1\nend"), "--seconds", 0.5, "--json")
    assert (done.code, done.json["outcome"]) == (3, "undecided")
    assert said in done.json["notes"][0]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("x = 0.333333332\ny = 0.333333333\nall: x + y = 0.666666668", "only by 3e-9"),
        ("cap: 1000 x = 1.00001\nx = 0.001", "only by 1e-8: moving a limit of R1"),
        ("bounds\n1.0000000002 <= x <= 1", "only by 2e-10: moving a limit of x"),
        ("x <= 1\nx >= 1.001", None),
    ],
)
def test_a_near_miss_is_measured(write, rows, said):
    bound = lp(write(f"max\nx\nst\n{rows}\nend"))
    assert bound.outcome == "infeasible"
    assert [said in note for note in bound.result.finding.notes] == [True] * bool(said)


@pytest.mark.parametrize(
    "options",
    [[], ["--json", "--relax"], ["--show", "-optimum > 0", "--seconds", "9"], ["--seconds", "-1"], ["--seconds"]],
)
def test_typer_would_read_a_plain_command_line_alike(cli, root, monkeypatch, options):
    direct = cli("lp", root / "examples/msvv-5.lp", *options)
    monkeypatch.setattr(app, "plain_options", lambda arguments: None)
    assert direct == cli("lp", root / "examples/msvv-5.lp", *options)


def test_a_small_program_loads_no_heavy_library(root):
    command = [sys.executable, "-X", "importtime", "-m", "verify", "lp", "examples/msvv-5.lp"]
    imports = subprocess.run(command, cwd=root, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "verify.linear.simplex" in loaded
    assert not loaded & {"typer", "numpy", "highspy", "pyomo", "sympy", "mpmath", "verify.prover.search"}


def test_netlib(outside_data):
    optima = dict(line.split("\t") for line in outside_data("netlib/optima.tsv").read_text().splitlines())
    for name in ("afiro", "forplan", "boeing2", "stair", "degen2"):
        optimum = lp(outside_data(f"netlib/{name}.mps.gz")).optimum
        assert abs(optimum / Fraction(optima[name]) - 1) < 1e-14
