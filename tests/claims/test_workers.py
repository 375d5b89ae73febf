import os
import signal
import subprocess
import sys
import time
from importlib import import_module

import pytest

from verify.claims.model import Verdict
from verify.claims.runner import index_claims, run_claims, with_steps
from verify.claims.workers import job_count, run_in_workers
from verify.kernel.errors import InputError

SAMPLE = """
import itertools, os, pathlib, time
from verify.claims.model import Claim, Finding, Verdict

TURNS = itertools.count()

def noisy(context):
    print("words on stdout", flush=True)
    return Finding(Verdict.TESTED, "noisy", facts={"thorough": str(context.thorough)})

def echo(context):
    return Finding(Verdict.PROVED, str([(r.claim.id, r.verdict, r.finding) for r in context.used.values()]))

def turn(context):
    return Finding(Verdict.PROVED, str(next(TURNS)))

def hang(context):
    pathlib.Path(__file__).with_name(f"pid-{os.getpid()}").touch()
    time.sleep(600)

CLAIMS = (
    Claim("noisy", "", noisy),
    Claim("middle", "", echo, uses=("noisy",)),
    Claim("top", "", echo, uses=("middle",)),
    Claim("raises", "", lambda context: 1 / 0),
    Claim("dies", "", lambda context: os._exit(7)),
    Claim("on-dies", "", echo, uses=("dies",)),
    Claim("short", "", turn),
    Claim("long", "", turn),
    Claim("before-longest", "", turn),
    Claim("longest", "", turn, uses=("before-longest",)),
    Claim("hang", "", hang),
    Claim("hang-too", "", hang),
)
"""

SCRIPT = """
from sample_claims import CLAIMS
from verify.claims.workers import run_in_workers
print("started", flush=True)
print(run_in_workers([c for c in CLAIMS if c.id.startswith({!r})], "sample_claims", jobs=2)[0].verdict)
"""


@pytest.fixture
def sample(tmp_path, monkeypatch):
    (tmp_path / "sample_claims.py").write_text(SAMPLE)
    monkeypatch.syspath_prepend(tmp_path)
    claims = index_claims(import_module("sample_claims").CLAIMS)
    return lambda *ids: with_steps(ids, claims)


def test_workers_find_what_one_process_finds(sample):
    calls = []
    results = run_in_workers(sample("top"), "sample_claims", jobs=2, thorough=True, progress=lambda *c: calls.append(c))
    assert results == run_claims(sample("top"), thorough=True)
    assert calls == [(0, 3), (1, 3), (2, 3), (3, 3)]


def test_a_check_that_fails_or_kills_its_worker_harms_no_other(sample):
    results = {r.claim.id: r for r in run_in_workers(sample("raises", "on-dies", "noisy"), "sample_claims", jobs=1)}
    assert results.pop("noisy").verdict is Verdict.TESTED
    assert {result.verdict for result in results.values()} == {Verdict.UNDECIDED}
    assert "ZeroDivisionError" in results["raises"].finding.notes[0]
    assert "code 7" in results["dies"].finding.notes[0]


def test_the_longest_chain_starts_first(sample):
    costs = {"short": 1, "long": 5, "before-longest": 0.1, "longest": 9}
    results = run_in_workers(sample(*costs), "sample_claims", jobs=1, cost=lambda claim: costs[claim.id])
    order = [result.claim.id for result in sorted(results, key=lambda result: result.finding.method)]
    assert order == ["before-longest", "longest", "long", "short"]


@pytest.mark.parametrize("jobs", [0, -1, 10**6])
def test_a_senseless_number_of_jobs_is_refused(jobs):
    with pytest.raises(InputError, match="jobs must be"):
        job_count(jobs)


def start_script(folder, prefix):
    (folder / "script.py").write_text(SCRIPT.format(prefix))
    command = [sys.executable, folder / "script.py"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, cwd=folder)


def test_a_script_without_a_main_guard_runs_once(sample, tmp_path):
    with start_script(tmp_path, "noisy") as script:
        assert script.communicate(timeout=60)[0].split() == ["started", "tested"]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_workers_end_with_their_parent(sample, tmp_path, name):
    with start_script(tmp_path, "hang") as script:
        try:
            deadline = time.monotonic() + 60
            while len(list(tmp_path.glob("pid-*"))) < 2:
                assert time.monotonic() < deadline
                time.sleep(0.02)
        finally:
            script.send_signal(getattr(signal, name))
        # The workers share the script's stderr, so it closes only when the last of them is gone.
        assert script.communicate(timeout=60)[0].split() == ["started"]
