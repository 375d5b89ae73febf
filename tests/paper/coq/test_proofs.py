"""The shipped proofs state what they must, and `run` and `show` tell the truth about them."""

import re
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from verify.adwords.pricing.ladder import ladder
from verify.claims.formal.check import Formal
from verify.claims.formal.compiler import INSTALL
from verify.claims.formal.sources import Sources
from verify.paper.ledger import CLAIMS
from verify.paper.proofs import PROOFS

SPECIFIED = ("theorem_1", "theorem_2", "theorem_3", "corollary_1", "theorem_4", "theorem_5", "any_law", "ladder")


@pytest.fixture(scope="module")
def accepted(coq):
    audit = PROOFS.audit()
    assert not audit.failure
    return audit


def test_coq_accepts_every_theorem_and_the_claims_name_them(accepted):
    named = {name for claim in CLAIMS if isinstance(claim.check, Formal) for name in claim.check.theorems}
    assert accepted.axioms.keys() == PROOFS.statements().keys() == named | {"example_4_1"}


def test_the_theorems_have_the_types_of_the_outside_specification(accepted, coq, outside_data, tmp_path):
    options = ("-Q", str(PROOFS.compiled()), "Adwords", "-Q", ".", "")
    coq.compile(Path(shutil.copyfile(outside_data("../formal/Spec.v"), tmp_path / "Spec.v")), options)
    typed = (f"Definition {name} : Spec.{name} := Adwords.Theorems.{name}.\n" for name in SPECIFIED)
    (tmp_path / "Typed.v").write_text("Require Spec Adwords.Theorems.\n" + "".join(typed))
    coq.compile(tmp_path / "Typed.v", options)
    assert (tmp_path / "Typed.vo").exists()


def test_the_project_lists_every_file_and_nothing_compiled_is_shipped():
    shipped = {path.name for path in PROOFS.folder.iterdir()}
    assert shipped == {*Sources.read(PROOFS.folder).files, "_CoqProject"}


def test_the_statements_see_no_definition_of_ours_but_the_models():
    files = Sources.read(PROOFS.folder).files
    assert re.findall(r"From Adwords Require (?:Import|Export) (.*)\.", files["Theorems.v"]) == ["Model"]
    assert "Adwords" not in files["Model.v"]


def test_the_ladder_in_coq_is_the_one_that_we_simulate():
    rungs = re.search(r"five_rungs.*?\[(.*?)\]", (PROOFS.folder / "Model.v").read_text(), re.DOTALL)[1]
    numbers = list(map(Fraction, re.findall(r"[\d.]+", rungs)))
    assert numbers == [number for piece in ladder().pieces for number in (piece.probability, piece.high)]


def test_show_gives_the_formal_statement_the_version_and_the_axioms(accepted, cli):
    shown = cli("show", "theorem-3").out
    assert "fgpg_competitive mu ratio -> gpg_competitive mu ratio." in shown
    assert accepted.version in shown
    assert all(axiom in shown for axiom in accepted.axioms["theorem_3"])
    assert cli("show", "theorem-3", "--json").json["axioms"] == list(accepted.axioms["theorem_3"])


def test_the_report_gives_them_too(accepted, cli, tmp_path):
    assert cli("run", "lemma-3", "--out", tmp_path).code == 0
    report = (tmp_path / "reports" / "report.md").read_text("utf-8")
    assert f"```coq\n{PROOFS.statements()['lemma_3']}\n```" in report
    assert all(words in report for words in (f"Coq {accepted.version}", *accepted.axioms["lemma_3"]))


def test_without_coq_a_run_passes_with_tested_and_one_notice(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    done = cli("run", "lemma-2", "--out", tmp_path, "--json")
    assert (done.code, done.err.count(INSTALL)) == (0, 1)
    assert [(claim["verdict"], claim["expected"]) for claim in done.json["claims"]] == [("tested", "tested")] * 2
    assert INSTALL in " ".join(cli("show", "lemma-2").out.split())


def test_a_broken_proof_fails_the_run(coq, cli, tmp_path, monkeypatch):
    broken = Path(shutil.copytree(PROOFS.folder, tmp_path / "coq"))
    (broken / "Model.v").write_text((broken / "Model.v").read_text().replace("Rmax 0 x", "Rmin 0 x"))
    monkeypatch.setattr("verify.api.run.PROOFS", type(PROOFS)(broken))
    done = cli("run", "lemma-3", "--out", tmp_path)
    assert done.code == 1
    assert "lemma-3 is undecided, not proved: Coq does not accept Sums.v" in done.err
