import json
import os
import signal
import subprocess
import sys
from contextlib import nullcontext

import pytest

from verify.claims.model import Finding, Verdict, conclude
from verify.paper.ledger import BY_ID

QUICK = "erratum-algorithm-2"


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.slow
def test_a_claim_runs_with_what_it_uses_and_its_certificates_replay(cli, tmp_path):
    done = cli("run", "h-bound", "--out", tmp_path, "--json")
    claims = {claim["id"]: claim for claim in done.json["claims"]}
    assert (done.code, done.json["as_expected"]) == (0, True)
    assert claims.keys() == {"h-bound", *claims["h-bound"]["uses"]}
    assert {claim["verdict"] for claim in claims.values()} == {"proved"}
    assert f"checked {len(claims)} of {len(claims)} claims" in done.err
    assert {path.stem for path in (tmp_path / "certificates").iterdir()} == claims.keys()
    assert cli("check", tmp_path / "certificates").code == 0
    assert "This is a partial report." in (tmp_path / "reports" / "report.md").read_text("utf-8")


def test_an_erratum_that_stays_refuted_passes_and_the_default_folder_is_the_current_one(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = cli("run", QUICK)
    assert done.code == 0
    assert [QUICK, "refuted"] in [line.split()[:2] for line in done.out.splitlines()]
    assert "1 refuted: all as expected" in done.out
    assert (tmp_path / "reports" / "report.pdf").read_bytes().startswith(b"%PDF-")


def test_an_unexpected_verdict_exits_1_and_heads_the_report(cli, tmp_path, monkeypatch):
    gave_up = conclude(BY_ID[QUICK], Finding(Verdict.UNDECIDED, "Search", notes=("out of boxes",)), {})
    monkeypatch.setattr("verify.api.run.run_in_workers", lambda *_, **__: [gave_up])
    done = cli("run", QUICK, "--out", tmp_path)
    assert done.code == 1
    assert "1 NOT as expected" in done.out
    assert f"{QUICK} is undecided, not refuted: out of boxes" in done.err
    assert "Unexpected verdicts." in (tmp_path / "reports" / "report.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["lema-5"], "did you mean lemma-5"),
        ([""], "no claim has the id ''"),
        ([QUICK, "--jobs", "0"], "jobs must be"),
        ([QUICK, "--out", "file/below"], "not a folder"),
    ],
)
def test_bad_input_is_refused_before_any_work(cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").write_text("mine")
    done = cli("run", *arguments)
    assert (done.code, done.out) == (2, "")
    assert message in done.err
    assert "checked" not in done.err
    assert contents(tmp_path) == {"file": b"mine"}


def start(*arguments, **environment):
    command = [sys.executable, "-m", "verify", "run", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, **pipes, text=True, env=os.environ | environment)


@pytest.mark.slow
def test_two_runs_write_the_same_bytes(tmp_path):
    claims = ("h-bound", "frp-0.71", "example-4.1", QUICK)
    for seed in "12":
        with start(*claims, "--jobs", seed, "--out", tmp_path / seed, PYTHONHASHSEED=seed) as process:
            assert "all as expected" in process.communicate(timeout=200)[0]
    assert contents(tmp_path / "1") == contents(tmp_path / "2")
    assert json.loads(contents(tmp_path / "1")["reports/verdicts.json"])["complete"] is False


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
@pytest.mark.slow
def test_a_run_interrupted_in_its_checks_leaves_the_folder_as_it_was(cli, tmp_path, monkeypatch, name):
    (tmp_path / "reports").mkdir()
    (tmp_path / "reports" / "report.md").write_text("earlier")

    def interrupt(done, total):
        if done:
            signal.raise_signal(getattr(signal, name))

    monkeypatch.setattr("verify.cli.run._progress", lambda *_: nullcontext(interrupt))
    done = cli("run", "h-bound", "--out", tmp_path)
    assert done.code == 130
    assert contents(tmp_path) == {"reports/report.md": b"earlier"}
