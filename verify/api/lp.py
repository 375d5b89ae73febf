"""The exact optimum of a linear program, with a primal and a dual that the kernel has checked."""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from time import monotonic

from flint import fmpq, fmpz

from verify.api.proofs import check_claims
from verify.claims.explain import summary
from verify.claims.model import Result
from verify.claims.request import Floats, Request, require_about_optimum
from verify.claims.runner import index_claims
from verify.deadline import OutOfTime, time_limit
from verify.files import StrPath
from verify.kernel.certificate import Certificate
from verify.kernel.errors import InputError
from verify.linear.certify import program_claim
from verify.linear.program import Program
from verify.linear.sources import load_program, unpacked_name
from verify.linear.vectors import dot_with, in_lowest_terms, to_fmpq, to_fraction
from verify.prover.problem import Problem

_VECTORS = {"primal": "variables", "dual": "constraints", "ray": "variables"}


@dataclass(frozen=True, repr=False)
class ProgramBound:
    """`outcome` is optimal, infeasible, unbounded or undecided. A vector that the outcome has no use for is empty."""

    result: Result
    outcome: str
    optimum: Fraction | None = None
    primal: dict[str, Fraction] = field(default_factory=dict)
    dual: dict[str, Fraction] = field(default_factory=dict)
    ray: dict[str, Fraction] = field(default_factory=dict)
    report: Path | None = None
    notices: tuple[str, ...] = ()

    @property
    def verdict(self) -> str:
        """That of `show` if it was given, and otherwise that of the outcome."""
        return self.result.verdict.value

    @property
    def certificate(self) -> Certificate | None:
        return self.result.finding.certificate

    def __bool__(self) -> bool:
        """So that `assert lp(model, show=...)` cannot pass on a false claim."""
        return self.result.as_expected

    def __repr__(self) -> str:
        return summary(self.result)

    def to_json(self) -> dict[str, object]:
        entry = self.result.to_json() | {"outcome": self.outcome}
        if self.optimum is not None:
            entry["optimum"] = str(to_fmpq(self.optimum))
        return entry | _vector_texts(self.certificate) if self.certificate else entry


def lp(
    program: object,
    *,
    show: str | None = None,
    floats: Floats | None = None,
    relax: bool = False,
    name: str | None = None,
    seconds: float = Problem.seconds,
    out: StrPath | None = None,
) -> ProgramBound:
    """Solve a Pyomo model, or the LP or MPS file at a path, exactly. See docs/lp.md.

    `show` is a comparison such as "optimum <= 0.37", or "infeasible" or "unbounded". `seconds` limits reading, solving
    and checking together. With `out`, write the certificate `out/certificates/NAME.json` and the report.

    >>> import pyomo.environ as pyo
    >>> model = pyo.ConcreteModel()
    >>> model.x = pyo.Var()
    >>> model.gain = pyo.Objective(expr=model.x, sense=pyo.maximize)
    >>> model.cap = pyo.Constraint(expr=3 * model.x <= 0.1)
    >>> bound = lp(model)
    >>> bound.optimum, bound.dual
    (Fraction(1, 30), {'cap': Fraction(1, 3)})
    """
    start = monotonic()
    require_about_optimum(Problem(show, seconds=seconds))
    loaded = None
    with suppress(OutOfTime), time_limit(seconds):
        loaded = load_program(program, floats, relax=relax)
    problem = Problem(show, seconds=max(seconds - (monotonic() - start), 1e-9))
    path = Path(program) if isinstance(program, str | os.PathLike) else None
    title = path.name if path else name or "the model"
    claim = program_claim(Request(name or (unpacked_name(path).stem if path else "program"), problem), title, loaded)
    try:
        index_claims([claim])
    except InputError:
        if name:
            raise
        claim = program_claim(Request("program", problem), title, loaded)
    proofs = check_claims([claim], f"An exact bound for {title}", out)
    (result,) = proofs.results
    if loaded is None or (certificate := result.finding.certificate) is None:
        return ProgramBound(result, "undecided", report=proofs.report, notices=proofs.notices)
    outcome, texts = certificate["statement"]["outcome"], _vector_texts(certificate)
    primal, dual, ray = ({each: _fraction(text) for each, text in texts.get(key, {}).items()} for key in _VECTORS)
    optimum = _optimum(certificate, loaded) if outcome == "optimal" else None
    return ProgramBound(result, outcome, optimum, primal, dual, ray, proofs.report, proofs.notices)


def _optimum(certificate: Certificate, program: Program) -> Fraction:
    """The statement only encloses an optimum that is very long. The primal point attains it."""
    low, high = certificate["statement"]["optimum"]
    if low == high:
        return Fraction(low)
    point = certificate["proof"]["primal"]
    gain = dot_with({name: fmpq(point[name]) for name in program.objective if name in point})
    return program.constant + to_fraction(gain({name: to_fmpq(value) for name, value in program.objective.items()}))


def _vector_texts(certificate: Certificate) -> dict[str, dict[str, str]]:
    """The proof's vectors, with their zeros."""
    program, proof = certificate["statement"]["program"], certificate["proof"]
    return {
        key: {each: proof[key].get(each, "0") for each in program[names]}
        for key, names in _VECTORS.items()
        if key in proof and program[names]
    }


def _fraction(text: str) -> Fraction:
    """The solver writes lowest terms. Python itself refuses to convert more than 4,300 digits."""
    top, _, bottom = text.partition("/")
    return in_lowest_terms(fmpz(top), fmpz(bottom or 1))
