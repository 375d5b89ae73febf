"""The ledger covers the paper, and says no more of a statement than its steps allow."""

import re
import subprocess
import sys
from collections import Counter

import pytest

from verify.claims.checks import Certified, Cited
from verify.claims.formal.check import Formal
from verify.claims.model import Verdict
from verify.claims.runner import with_steps
from verify.paper.ledger import BY_ID
from verify.paper.theorems import NUMBERED


@pytest.mark.parametrize("name", NUMBERED)
def test_every_numbered_statement_has_a_claim(name):
    assert BY_ID[name].source.lower().startswith(name.replace("-", " ").lower())


def test_the_numbering_is_the_papers(outside_data):
    text = outside_data("../paper.tex").read_text(encoding="utf-8")
    printed = Counter(re.findall(r"\\begin\{(theorem|corollary|lemma|eg)\}", text))
    printed["example"] = printed.pop("eg")
    assert Counter(name.partition("-")[0] for name in NUMBERED) == printed


@pytest.mark.parametrize("name", BY_ID)
def test_nothing_is_expected_to_be_stronger_than_a_step_under_it(name):
    """Each claim's own test holds it to its expected verdict, so this holds of the verdicts too."""
    claim = BY_ID[name]
    assert all(step.expected.weakness <= claim.expected.weakness for step in with_steps([name], BY_ID))


@pytest.mark.parametrize("name", [name for name in NUMBERED if not name.startswith("example")])
def test_only_coq_proves_a_statement_about_all_runs(name):
    steps = with_steps([name], BY_ID)
    assert (BY_ID[name].expected is Verdict.PROVED) == isinstance(BY_ID[name].check, Formal)
    assert not all(isinstance(step.check, Certified) for step in steps)


@pytest.mark.parametrize(
    ("name", "steps"),
    [
        ("corollary-1", {"alpha-1", "alpha-1.15", "algorithm-2", "theorem-3", *(f"lemma-{k}" for k in range(1, 7))}),
        ("theorem-4", {"upper-0.624", "h-bound", "family-lead"}),
        ("theorem-6", {"frp-bound", *(f"lemma-{k}" for k in (7, 11, 12, 13, 14))}),
        ("theorem-7", {"lemma-15", "theorem-2", "theorem-3"}),
    ],
)
def test_theorems_rest_on_the_steps_of_their_proofs(name, steps):
    assert steps <= {step.id for step in with_steps([name], BY_ID)}


def test_a_cited_step_is_expected_to_stay_cited():
    assert {claim.expected for claim in BY_ID.values() if isinstance(claim.check, Cited)} == {Verdict.CITED}


def test_the_chapters_import_nothing_heavy():
    program = "import sys, verify.paper.theorems, verify.paper.errata; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "sympy", "numba", "pyomo", "matplotlib"} & set(loaded)
