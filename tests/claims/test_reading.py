import json
import subprocess
import sys

import pytest

from verify import InputError, prove
from verify.claims.reader import read_claims
from verify.claims.reading import read
from verify.prover.problem import Problem


@pytest.fixture
def claim_file(tmp_path):
    def write(text):
        (tmp_path / "a.claims.toml").write_text(text, encoding="utf-8")
        return tmp_path / "a.claims.toml"

    return write


@pytest.mark.parametrize(
    "problem",
    [
        Problem("2e-1 < 1/2*x^23", ("x in [1,2]",)),
        Problem("xy > x*y", ("x in [0,1]", "y in [0,1]", "xy in [2,3]")),
        Problem("log10(2) + root > gamma", ("gamma in [0,1]",), ("log10(u) = u", "root = 2")),
        Problem("log(x)^2 + |2*|x| - 1| >= e^-x/2", ("x in [1,2]",)),
        Problem("sum(unknown, k, 1, 0) < 1", define=("unused(x) = foo(x)",)),
        Problem("H_n > 0", ("n in [1,2]",), ("H_n = n",)),
    ],
    ids=lambda problem: problem.show,
)
def test_a_strict_problem_is_left_as_it_is(problem):
    assert read(problem) == (problem, problem)


def test_a_strict_text_keeps_its_meaning_beside_latex():
    _, problem = read(Problem(r"\frac12 > c", define=["c = 2e-1"]))
    assert (problem.show, problem.define) == ("1/2 > c", ("c = 2e-1",))


def test_a_strict_formula_loads_no_translator(root):
    command = [sys.executable, "-X", "importtime", "-m", "verify", "prove", "e > 2"]
    imports = subprocess.run(command, cwd=root, capture_output=True, text=True, check=True).stderr
    assert "verify.claims.reading" in imports
    assert "lark" not in imports
    assert "verify.notation" not in imports


def test_the_reading_is_shown_and_certified(cli, tmp_path):
    arguments, reading = ("prove", r"\frac{x}{2} \le e^{x}", "--for", "0 < x <= 1"), "x/2 <= exp(x), for x in (0, 1]"
    assert f"read as: {reading}\n" in cli(*arguments, "--out", tmp_path).out
    assert cli(*arguments, "--json").json["claims"][0]["reading"] == reading
    assert reading in (tmp_path / "reports/report.md").read_text()
    statement = json.loads((tmp_path / "certificates/claim.json").read_text())["statement"]
    assert statement == {"for": ["x in (0, 1]"], "show": "x/2 <= exp(x)"}
    assert "read as" not in cli("prove", "x/2 <= exp(x)", "--for", "x in (0, 1]").out


def test_a_claim_gets_the_shared_definitions_that_its_reading_needs(claim_file):
    path = claim_file(r"""
        define = ['\beta := \frac32', 'unused = 2z', 'c = 2', 'g_k(x) = e^{\beta kx}']
        [[claim]]
        id = "a"
        for = '0 \le \theta \le 1'
        show = 'cg_2(\theta) \ge 3'
        witness = { '\theta' = '\frac1{10}' }
    """)
    problem = read_claims(path).requests[0].problem
    assert problem.define == ("beta = 3/2", "c = 2", "g(k, x) = exp(beta*k*x)")
    assert problem.show == "c*g(2, theta) >= 3"
    assert problem.witness == {"theta": "1/10"}


def test_hints_are_translated(claim_file):
    path = claim_file("""
        [[claim]]
        id = "a"
        for = 'x, y in [0, 1]'
        assume = 'x + y ≤ 1'
        show = '4xy <= 1'
        multipliers = '{1 + x + y}'
        rewrite = 'd^{2}'
        where = { d = '[x - y]' }
    """)
    assert prove(path)


def test_a_claim_about_a_program_may_be_latex(claim_file, root):
    program = (root / "examples/msvv-5.lp").as_posix()
    assert prove(claim_file(f"[[claim]]\nid = 'a'\nlp = '{program}'\nshow = 'optimum = (1 - \\frac15)^5'"))


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (r"show = '\frac12 < \foo'", r"line 4, column 19, claim a: show: unknown command"),
        (r'show = "\frac12 < 1"', "line 4, .*single quotes"),
        ("show = 'h < 1'", "claim a: the file's define, column 6: z is not known"),
        (
            "for = ['x, y > 0',\n'1 < z < 0']\nshow = 'x < 1'",
            "line 5, claim a: for, as it was read: the range is empty",
        ),
        ("for = ['x, y > 0',\n'z in [1, 0]']\nshow = 'x < 1'", "line 5, column 8, claim a: for: the range is empty"),
    ],
)
def test_an_error_points_at_what_was_written(claim_file, lines, message):
    with pytest.raises(InputError, match=message):
        read_claims(claim_file(f"define = 'h = 2z'\n[[claim]]\nid = 'a'\n{lines}"))


@pytest.mark.parametrize(
    ("show", "reading"),
    [("e/(2e-1) > 1", "e/(0.2) > 1"), ("3e-2 < e", "0.03 < e"), ("3e-2 < 1", None), ("1e-1 < e", None)],
)
def test_a_strict_number_that_looks_like_a_multiple_of_e_is_spelled_out(cli, show, reading):
    assert cli("prove", show, "--json").json["claims"][0].get("reading") == reading


@pytest.mark.parametrize("separator", [";", r"\|", r"\,\Vert\,"])
def test_the_arguments_of_a_definition_may_be_separated_as_in_print(separator):
    _, problem = read(Problem(f"D(1{separator}2) < 3", define=[f"D(p{separator}q) = pq"]))
    assert (problem.show, problem.define) == ("D(1, 2) < 3", ("D(p, q) = p*q",))
