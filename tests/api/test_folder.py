"""What `run` and `prove` keep, replace and refuse in an output folder."""

import json
import os
import signal
from dataclasses import replace

import pytest

from verify.api import folder, run_folder
from verify.api.prove import prove
from verify.api.run import run
from verify.api.run_folder import RunFolder
from verify.claims.model import Finding, Verdict, conclude
from verify.kernel.errors import InputError
from verify.report.figures import draw_svg
from verify.report.model import Figure

ID = "erratum-algorithm-2"


@pytest.fixture(scope="module")
def results():
    return run(ID).results


@pytest.fixture
def out(tmp_path):
    for name in ("certificates", "reports"):
        (tmp_path / name).mkdir()
    return RunFolder(tmp_path)


@pytest.fixture
def full_run(out, results, monkeypatch):
    """Write the one claim as if it were the whole ledger."""

    def write():
        with monkeypatch.context() as patch:
            patch.setattr(run_folder, "CLAIMS", (results[0].claim,))
            return out.write(results, thorough=False)

    return write


def contents(out):
    return {path.relative_to(out.root).as_posix(): path.read_bytes() for path in out.root.rglob("*") if path.is_file()}


def test_a_partial_run_keeps_the_full_report(out, results, full_run):
    full_run()
    before = contents(out)
    report, notices = out.write(results, thorough=False)
    assert before.items() < contents(out).items()
    assert report.name == "partial.pdf"
    assert "kept the report" in notices[0]


def test_a_partial_run_replaces_a_partial_report(out, results):
    assert out.write(results, thorough=False) == out.write(results, thorough=True) == (out.reports / "report.pdf", ())
    assert b"thorough" in contents(out)["reports/report.md"]


def test_a_full_run_removes_its_own_leftovers_and_nothing_else(out, results, full_run):
    (out.reports / "report-figures").mkdir()
    stamped = results[0].finding.certificate
    theirs = {
        "certificates/copy.json": json.dumps(stamped),
        "certificates/mine.json": "[",
        "reports/report-figures/mine.svg": "<svg/>",
    }
    ours = {
        "certificates/dropped.json": json.dumps(stamped | {"id": "dropped"}),
        "reports/report-figures/dropped.svg": draw_svg(Figure("dropped", "", lambda axes: None)),
    }
    for name, text in (theirs | ours).items():
        (out.root / name).write_text(text, "utf-8")
    _, notices = full_run()
    assert contents(out).keys() & (theirs | ours).keys() == theirs.keys()
    assert ["dropped.json" in notice for notice in notices] == [True]


def test_a_claim_that_loses_its_proof_loses_its_certificate(out, results):
    out.write(results, thorough=False)
    out.write([conclude(results[0].claim, Finding(Verdict.UNDECIDED, "Search"), {})], thorough=False)
    assert not list(out.certificates.iterdir())


def test_a_users_certificate_under_a_claims_name_stops_the_run_before_it_starts(out, results):
    theirs = {key: value for key, value in results[0].finding.certificate.items() if key != "suite"}
    out.certificate(results[0].claim).write_text(json.dumps(theirs))
    with pytest.raises(InputError, match="not the paper's is in the way"):
        run(ID, out=out.root, progress=lambda *counts: pytest.fail("it started"))


def test_a_folder_under_a_files_name_stops_all_writing(out, results):
    out.certificate(results[0].claim).mkdir()
    with pytest.raises(InputError, match="a folder is in the way"):
        out.write(results, thorough=False)
    assert contents(out) == {}


def test_ctrl_c_while_writing_waits_for_the_whole_set(out, results, monkeypatch, tmp_path_factory):
    undisturbed = replace(out, root=tmp_path_factory.mktemp("undisturbed"))
    undisturbed.write(results, thorough=False)
    handler, rename = signal.getsignal(signal.SIGINT), os.replace

    def interrupted(*paths):
        signal.raise_signal(signal.SIGINT)
        rename(*paths)

    monkeypatch.setattr(os, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        out.write(results, thorough=False)
    assert contents(out) == contents(undisturbed)
    assert signal.getsignal(signal.SIGINT) is handler


def test_a_write_that_fails_leaves_the_old_file_and_no_scratch(out, monkeypatch):
    def full_disk(*paths):
        raise OSError(28, "No space left on device")

    out.verdicts.write_text("earlier")
    monkeypatch.setattr(os, "replace", full_disk)
    with pytest.raises(InputError, match="No space left"):
        folder.commit({out.verdicts: b"later"})
    assert contents(out) == {"reports/verdicts.json": b"earlier"}


def test_prove_keeps_the_papers_files(out, full_run):
    full_run()
    before = contents(out)
    assert prove("1 < 2", out=out.root).report.name == "claims.pdf"
    assert before.items() < contents(out).items()


def test_prove_replaces_its_own_files_but_no_others(out):
    for show in ("1 < 2", "1 < 3"):
        assert prove(show, out=out.root).report.name == "report.pdf"
    assert b"1 < 3" in contents(out)["certificates/claim.json"]
    (out.reports / "report.md").write_text("mine")
    assert prove("1 < 2", out=out.root).report.name == "claims.pdf"
    assert contents(out)["reports/report.md"] == b"mine"
    (out.certificates / "claim.json").write_text("mine")
    with pytest.raises(InputError, match="is in the way"):
        prove("1 < 2", out=out.root)
