import random
from collections import Counter
from fractions import Fraction

import pytest
from flint import fmpq

from verify.claims.model import Context
from verify.claims.request import Request
from verify.deadline import OutOfTime, time_limit
from verify.linear import basis, dense, elimination, simplex
from verify.linear.certify import program_claim
from verify.linear.program import Program, Row, Variable
from verify.prover.problem import Problem


@pytest.fixture(autouse=True)
def highs_even_for_small_programs(monkeypatch):
    monkeypatch.setattr(simplex, "_SMALL_PIVOTS", 1)


def random_program(rng, wild):
    """Small whole numbers make ties and degenerate vertices. Wild ones are beyond any tolerance in floats."""

    def number():
        exact = Fraction(rng.randint(-3, 3))
        return (
            rng.choice([exact * Fraction(10) ** rng.choice([-400, -25, 25, 400]), exact + Fraction(1, 10**20), exact])
            if wild
            else exact
        )

    def limits():
        low, high = sorted([number(), number()])
        return rng.choice([(low, None), (low, None), (None, high), (low, high), (low, low), (None, None)])

    names = [f"x{j}" for j in range(rng.randint(1, 7))]
    rows = {}
    for i in range(rng.randint(0, 6)):
        low, high = limits()
        rows[f"x{i}"] = Row(low, {name: number() for name in names if rng.random() < 0.7}, high)
    objective = {name: number() for name in names}
    return Program(rng.random() < 0.5, objective, number(), {name: Variable(*limits()) for name in names}, rows)


def certified(program, **options):
    return program_claim(Request("p", Problem(**options)), "p", program).check(Context())


@pytest.mark.parametrize("wild", [False, True])
def test_random_programs_are_certified_alike_from_any_start(wild, monkeypatch):
    programs = [random_program(random.Random(seed), wild) for seed in range(100)]
    guided = [certified(program) for program in programs]
    monkeypatch.setattr(basis, "guess_basis", lambda program: None)
    for program, first in zip(programs, guided, strict=True):
        second = certified(program)
        assert (first.verdict, second.verdict) == ("proved", "proved"), (first.notes, second.notes)
        assert first.certificate["statement"] == second.certificate["statement"]
    outcomes = Counter(finding.certificate["statement"]["outcome"] for finding in guided)
    assert min(outcomes[name] for name in ("optimal", "infeasible", "unbounded")) > 10


def test_beales_cycling_example_ends(monkeypatch):
    def terms(text):
        return dict(zip("abcd", map(Fraction, text.split()), strict=True))

    monkeypatch.setattr(basis, "guess_basis", lambda program: None)
    sides = {"1/4 -60 -1/25 9": 0, "1/2 -90 -1/50 3": 0, "0 0 1 0": 1}
    rows = {text: Row(None, terms(text), Fraction(high)) for text, high in sides.items()}
    program = Program(True, terms("3/4 -150 1/50 -6"), Fraction(0), {name: Variable() for name in "abcd"}, rows)
    assert simplex.solve_exactly(program).optimum == Fraction(1, 20)


def test_a_singular_guess_is_dropped(monkeypatch):
    monkeypatch.setattr(basis, "guess_basis", lambda program: ({0, 1}, set()))
    both = {"x": Fraction(1), "y": Fraction(1)}
    rows = {"a": Row(None, both, Fraction(2)), "b": Row(None, both, Fraction(1))}
    assert (
        simplex.solve_exactly(Program(True, both, Fraction(0), {"x": Variable(), "y": Variable()}, rows)).optimum == 1
    )


@pytest.mark.parametrize("density", [0.03, 0.1, 0.9])
def test_elimination_recovers_a_known_solution(density):
    rng, size = random.Random(1), 40
    wanted = {j: fmpq(rng.randint(-9, 9), 7) for j in range(size)}
    rows = [{j: fmpq(rng.randint(1, 9)) for j in wanted if rng.random() < density} | {i: fmpq(999)} for i in wanted]
    equations = [(row, sum(value * wanted[j] for j, value in row.items())) for row in rows]
    assert elimination.solve(equations) == wanted


def test_a_long_dense_solve_runs_in_a_process_that_the_time_limit_ends(monkeypatch):
    monkeypatch.setattr(dense, "_BRIEF_WORK", 0)
    rows, constants = [{4: fmpq(1, 2), 7: fmpq(1)}, {4: fmpq(1), 7: fmpq(-1)}], [fmpq(1, 3), fmpq(0)]
    with time_limit(60):
        assert dense.solve_dense(rows, constants) == {4: fmpq(2, 9), 7: fmpq(2, 9)}
        with pytest.raises(ZeroDivisionError):
            dense.solve_dense([rows[0]] * 2, constants)
    monkeypatch.setattr(dense, "_START", "import time; time.sleep(600)")
    with pytest.raises(OutOfTime), time_limit(0.1):
        dense.solve_dense(rows, constants)
