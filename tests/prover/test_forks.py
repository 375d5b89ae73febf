"""A search that is shared between processes finds what one process finds, and leaves nothing behind."""

import os
import select
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from verify.claims.checks import formula
from verify.claims.model import Context, Verdict
from verify.deadline import OutOfTime, time_limit
from verify.prover import branching, forks, solver
from verify.prover.budget import Budget
from verify.prover.problem import Problem, Stuck
from verify.prover.search import find_certificate, read_problem

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux shares a search")

CUBE = ["x in [0, 3]", "y in [0, 3]", "z in [0, 3]"]
TRUE = Problem("sin(2*x) + sin(2*y) + sin(2*x + 2*y)*cos(z) <= 2.65", CUBE)


@pytest.fixture
def copies(monkeypatch):
    """Share every search from its start, in short rounds. Lists the copies made, and requires that all are gone."""
    made, fork = [], os.fork

    def recorded():
        made.append(fork())
        return made[-1]

    monkeypatch.setattr(os, "fork", recorded)
    monkeypatch.setattr(forks, "usable_cores", lambda: 3)
    monkeypatch.setattr(solver, "_STEPS_ON_ONE_CORE", 0)
    monkeypatch.setattr(branching, "_FEWEST_DEALT", 1)
    monkeypatch.setattr(branching, "_STEPS_OF_A_ROUND", 2000)
    yield made
    assert not [child for child in made if Path(f"/proc/{child}").exists()]


def python(script, **settings):
    return subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True, **settings)


@pytest.mark.slow
def test_a_shared_search_finds_the_proof_of_one_process(copies, monkeypatch):
    shared = find_certificate(TRUE)
    assert len(copies) > 4
    monkeypatch.setattr(forks, "usable_cores", lambda: 1)
    assert shared == find_certificate(TRUE)


@pytest.mark.slow
def test_the_kernel_accepts_the_joined_tree(copies):
    problem = Problem(TRUE.show, CUBE, assume=["x + y <= 5"])
    assert formula(problem)(Context()).verdict is Verdict.PROVED
    assert copies


@pytest.mark.parametrize("centre", ["0.37", "1.13", "1.91", "2.71"])
@pytest.mark.slow
def test_a_counterexample_is_reported_whichever_process_meets_it(copies, centre):
    spike = f"2*exp(-40*((x - {centre})^2 + (y - 1.3)^2))"
    problem = Problem(f"sin(3*x*y)/4 + {spike} <= 1.7", CUBE[:2])
    assert formula(problem)(Context()).verdict is Verdict.REFUTED
    assert copies


@pytest.mark.slow
def test_a_dead_end_is_reported(copies):
    with pytest.raises(Stuck, match="could not be shown to be defined"):
        find_certificate(Problem("sqrt(sin(5*x) + sin(5*y) + 1.9) >= -1", CUBE[:2]))
    assert copies


def test_the_boxes_of_a_copy_that_dies_are_not_lost(copies, monkeypatch):
    monkeypatch.setattr(forks, "_serve", lambda task, line: line.sendall(b"\x80\x04\x95"))
    assert formula(TRUE)(Context()).verdict is Verdict.PROVED
    assert len(copies) == 1


def test_the_search_goes_on_if_no_process_can_start(copies, monkeypatch):
    refusals = []

    def refuse():
        refusals.append(BlockingIOError())
        raise refusals[-1]

    monkeypatch.setattr(os, "fork", refuse)
    assert formula(TRUE)(Context()).verdict is Verdict.PROVED
    assert len(refusals) == 1


def test_a_goal_arrives_with_the_same_expressions_and_counter(copies):
    statement = read_problem(TRUE)
    goal = statement.goal(statement.shown()[0])
    with forks.in_copies([lambda: goal], goal.region.work) as (arrived,):
        assert arrived.claim.expr is goal.claim.expr
        assert arrived.region.box["x"].high is goal.region.box["x"].high
        assert arrived.region.work is goal.region.work


def test_a_time_limit_ends_the_wait_and_the_copy(copies):
    with pytest.raises(OutOfTime), time_limit(0.2), forks.in_copies([signal.pause], Budget()) as answers:
        next(answers)


def test_a_copy_that_hangs_gives_no_answer(copies, monkeypatch):
    monkeypatch.setattr(forks, "_LIFE_SECONDS", 1)
    with forks.in_copies([signal.pause, lambda: 7], Budget()) as answers:
        assert list(answers) == [None, 7]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_copy_ends_with_its_parent(number):
    script = """
import os, signal
from verify.prover import budget, forks
forks._LIFE_SECONDS = 120
signal.signal(signal.SIGINT, signal.default_int_handler)
with forks.in_copies([lambda: (print("started", flush=True), signal.pause())], budget.Budget()) as answers:
    next(answers)
"""
    with python(script, stderr=subprocess.DEVNULL) as parent:
        assert parent.stdout.readline() == "started\n"
        parent.send_signal(number)
        assert select.select([parent.stdout], [], [], 60)[0]
        assert parent.stdout.read() == ""  # the pipe closes only once both are gone


def test_a_watchdog_does_not_stop_the_sharing_but_another_thread_does():
    script = """
import os, threading, time
from verify.deadline import time_limit
from verify.prover.forks import usable_cores
os.sched_getaffinity = lambda process: {0, 1}
with time_limit(60):
    while usable_cores() == 1:  # the watchdog may still be starting
        time.sleep(0.01)
    threading.Thread(target=threading.Event().wait, daemon=True).start()
    print(usable_cores())
"""
    with python(script) as process:
        assert process.communicate()[0] == "1\n"


@pytest.mark.parametrize(
    ("name", "module"),
    [
        ("numba", SimpleNamespace(threading_layer=lambda: "omp")),
        ("multiprocessing", SimpleNamespace(parent_process=object)),
    ],
)
def test_no_copy_is_made_after_parallel_loops_or_in_a_pool(monkeypatch, name, module):
    monkeypatch.setattr(forks, "_has_other_threads", lambda: False)
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: {0, 1})
    for library in ("numba", "multiprocessing"):
        monkeypatch.delitem(sys.modules, library, raising=False)
    assert forks.usable_cores() == 2
    monkeypatch.setitem(sys.modules, name, module)
    assert forks.usable_cores() == 1


def test_an_easy_claim_does_not_even_import_the_sharing():
    script = f"""
import sys
from verify.prover.search import Problem, find_certificate
find_certificate({TRUE!r})
print("verify.prover.forks" in sys.modules)
"""
    with python(script) as process:
        assert process.communicate()[0] == "False\n"
