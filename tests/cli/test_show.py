"""`list` and `show`."""

import subprocess
import sys

from verify.paper.ledger import BY_ID


def test_list_gives_every_claim_with_a_method_and_no_verdict(cli):
    claims = cli("list", "--json").json["claims"]
    assert [claim["id"] for claim in claims] == list(BY_ID)
    assert [claim["id"] for claim in claims if not (claim["method"] and claim["source"]) or "verdict" in claim] == []
    first_words = {line.split()[0] for line in cli("list").out.splitlines() if line.strip()}
    assert first_words >= BY_ID.keys()


def test_show_gives_the_formula_that_is_checked_and_the_neighbours(cli):
    claim = cli("show", "alpha-1.15", "--json").json
    assert any("A(v) > 0.522" in line for line in claim["maths"])
    assert "theorem-2" in claim["used_by"]
    assert set(claim["uses"]) < set(claim["rests_on"])


def test_show_gives_an_erratums_repair(cli):
    done = cli("show", "erratum-lemma-5")
    fields = {line[:12].strip(): line[12:] for line in done.out.splitlines()}
    assert (done.code, fields["checked by"], fields["expected"].split()[0]) == (0, "lemma-5", "refuted")


def test_an_unknown_id_gets_a_suggestion(cli):
    done = cli("show", "Lemma 5")
    assert (done.code, done.out) == (2, "")
    assert "did you mean lemma-5" in done.err


def test_explaining_runs_nothing_and_writes_nothing(tmp_path):
    script = "import sys; from verify.api.list import list_claims; list_claims(); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True, cwd=tmp_path)
    assert not {"sympy", "numba", "pyomo", "matplotlib", "typst", "verify.prover.search"} & set(done.stdout.split())
    assert not list(tmp_path.iterdir())
