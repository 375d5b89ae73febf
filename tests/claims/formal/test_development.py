"""`proved` needs Coq's word on these very sources. Each test spoils a small development in one way."""

import json
import os
import shutil

import pytest

from verify.claims.formal.check import Formal
from verify.claims.formal.development import Development
from verify.claims.model import Context, Finding, Verdict

TRUE = "Lemma step : 1 + 1 = 2. Proof. reflexivity. Qed.\n"
THEOREMS = "Require Import Small.Steps.\nTheorem main : 1 + 1 = 2.\nProof. exact step. Qed.\n"


def passes(context):
    return Finding(Verdict.TESTED, "Exact runs", facts={"cases": "3"})


@pytest.fixture
def small(coq, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    folder = tmp_path / "proofs"
    folder.mkdir()
    (folder / "_CoqProject").write_text("-Q . Small\nSteps.v\nTheorems.v\n")
    (folder / "Steps.v").write_text(TRUE)
    (folder / "Theorems.v").write_text(THEOREMS)
    return Development(folder)


@pytest.fixture
def wrap_coqc(coq, tmp_path, monkeypatch):
    """Put a coqc first on the path that runs a line of shell, and then the real one."""

    def wrap(line):
        script = tmp_path / "bin" / "coqc"
        script.parent.mkdir()
        script.write_text(f'#!/bin/sh\n{line}\nexec "{coq.path}" "$@"\n')
        script.chmod(0o755)
        monkeypatch.setenv("PATH", f"{script.parent}{os.pathsep}{os.environ['PATH']}")

    return wrap


def found(development, theorems=("main",), cross_check=passes):
    return Formal(development, theorems, cross_check)(Context())


def test_an_accepted_theorem_is_proved_and_built_once_outside_its_folder(small, coq):
    steps = []
    assert small.audit(build=False).axioms == {}
    assert small.audit(lambda *step: steps.append(step)).axioms == {"main": ()}
    assert small.audit(lambda *step: steps.append(step)) == small.audit(build=False)
    assert steps == [(0, 3), (1, 3), (2, 3), (3, 3)]
    finding = found(small)
    assert (finding.verdict, finding.facts["Coq"], finding.facts["cases"]) == (Verdict.PROVED, coq.version, "3")
    assert sorted(os.listdir(small.folder)) == ["Steps.v", "Theorems.v", "_CoqProject"]


def test_an_axiom_of_the_standard_library_is_allowed_and_named(small):
    steps = "Require Import Classical_Prop.\nLemma step : 1 + 1 = 2. Proof. apply NNPP. auto. Qed."
    (small.folder / "Steps.v").write_text(steps)
    assert found(small).axioms == ("Coq.Logic.Classical_Prop.classic",)


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ("Lemma step : 1 + 1 = 2. Admitted.", "Steps.v, line 1: `Admitted`"),
        ("(* an Axiom (* in a *) comment *)\nAxiom step : 1 + 1 = 2.", "Steps.v, line 2: `Axiom`"),
        (TRUE + "Axiom unused : False.", "`Axiom`"),
        ("Lemma step : 1 + 1 = 2. Proof. exact I. Qed.", "Coq does not accept Steps.v"),
        ("Module M. Hypothesis h : 1 + 1 = 2. End M. Definition step := M.h.", "rests on Small.Steps.M.h"),
        (
            "Module Classical_Prop. Hypothesis classic : 1 + 1 = 2. End Classical_Prop.\n"
            "Definition step := Classical_Prop.classic.",
            "rests on Small.Steps.Classical_Prop.classic",
        ),
        (
            "Unset Guard Checking. Fixpoint loop (n : nat) : 1 + 1 = 2 := loop n. Definition step := loop 0.",
            "assumed to be guarded",
        ),
        (
            "Require Import ProofIrrelevance. Lemma step : 1 + 1 = 2.\n"
            "Proof. destruct (proof_irrelevance _ I I). reflexivity. Qed.",
            "rests on Coq.Logic.ProofIrrelevance",
        ),
    ],
    ids=["admitted", "axiom", "unused", "broken", "hypothesis", "imitation", "unguarded", "other axiom"],
)
def test_a_gap_in_the_proof_is_undecided(small, steps, cause):
    (small.folder / "Steps.v").write_text(steps)
    finding = found(small)
    assert (finding.verdict, finding.without_coq) == (Verdict.UNDECIDED, False)
    assert cause in finding.notes[0]


def test_coq_itself_reports_an_admitted_proof(small, monkeypatch):
    monkeypatch.setattr("verify.claims.formal.sources.Sources.require_no_unproved_step", lambda self: None)
    (small.folder / "Steps.v").write_text("Lemma step : 1 + 1 = 2. Admitted.")
    assert "rests on Small.Steps.step" in found(small).notes[0]


def test_the_cache_vouches_only_for_the_sources_and_the_machine_that_filled_it(small, monkeypatch):
    assert found(small).verdict is Verdict.PROVED
    accepted = small.compiled()
    with monkeypatch.context() as elsewhere:
        elsewhere.setattr("platform.node", lambda: "another machine")
        assert not small.audit(build=False).axioms
    (small.folder / "Steps.v").write_text("Lemma step : 1 + 1 = 3. Proof. reflexivity. Qed.")
    shutil.copytree(accepted, small.compiled())
    assert found(small).verdict is Verdict.UNDECIDED


def test_a_damaged_entry_is_built_again(small):
    small.audit()
    record = small.compiled() / "accepted.json"
    edited = json.dumps(json.loads(record.read_text()) | {"assumed": {"main": [], "more": []}})
    for file, content in ((record, edited), (record, "[]"), (small.compiled() / "Steps.vo", "")):
        whole = file.read_bytes()
        file.write_text(content)
        assert not small.audit(build=False).axioms
        file.write_bytes(whole)
    record.write_text("{")
    assert small.audit().axioms == small.audit(build=False).axioms == {"main": ()}


def test_a_cache_that_cannot_be_written_costs_only_time(small, tmp_path):
    (tmp_path / "cache").write_text("a file")
    assert found(small).verdict is Verdict.PROVED


@pytest.mark.parametrize("file", ["Steps.v", "Assumed.v", "Named.v"])
@pytest.mark.parametrize("end", ["kill -9 $$", "exit 137"])
def test_a_killed_coqc_proves_nothing_and_leaves_nothing(small, wrap_coqc, tmp_path, file, end):
    wrap_coqc(f'case "$*" in *{file}) {end};; esac')
    finding = found(small)
    assert (finding.verdict, finding.without_coq) == (Verdict.UNDECIDED, False)
    assert "killed by signal 9" in finding.notes[0]
    assert not (tmp_path / "cache").exists()


@pytest.mark.parametrize("file", ["Theorems.v", "Assumed.v"])
def test_a_coqc_that_does_nothing_proves_nothing(small, wrap_coqc, file):
    wrap_coqc(f'case "$*" in *{file}) exit 0;; esac')
    assert found(small).verdict is Verdict.UNDECIDED


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('[ "$1" = --version ] && echo "The Coq Proof Assistant, version 8.160" && exit', "Coq 8.160 is installed"),
        ('[ "$1" = --version ] || exit 1', "does not find the libraries"),
        ('[ "$1" = --version ] || grep -qs Locate Trial.v || exit 1', "does not fit"),
    ],
)
def test_a_coq_that_does_not_fit_leaves_the_claim_tested(small, wrap_coqc, line, cause):
    wrap_coqc(line)
    assert cause in small.audit().unavailable
    finding = found(small)
    assert (finding.verdict, finding.without_coq, finding.axioms) == (Verdict.TESTED, True, None)


def test_a_counterexample_or_a_missing_theorem_overrules_coq(small):
    failing = Finding(Verdict.UNDECIDED, "Exact runs", witness={"bids": "1"})
    assert found(small, cross_check=lambda context: failing) == failing
    assert found(small, ("main", "absent")).verdict is found(small, ()).verdict is Verdict.UNDECIDED


def test_a_statement_in_a_comment_is_not_shown(small):
    (small.folder / "Theorems.v").write_text(THEOREMS + '(* "*)"\nTheorem main : False. *)\n')
    assert small.statements() == {"main": "Theorem main : 1 + 1 = 2."}


def test_the_project_file_cannot_pass_options_to_coq(small):
    (small.folder / "_CoqProject").write_text("-Q . Small\n-arg -type-in-type\nSteps.v\nTheorems.v\n")
    assert "_CoqProject must hold" in found(small).notes[0]
