"""The exact optimum of a linear program, with a primal and a dual that the kernel has checked."""

import os
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from flint import fmpq

from verify.api.prove import check_claims
from verify.claims.explain import summary
from verify.claims.model import Result
from verify.claims.request import Floats, Request, require_about_optimum
from verify.claims.runner import index_claims
from verify.files import StrPath
from verify.kernel.certificate import Certificate
from verify.kernel.errors import InputError
from verify.linear.certify import program_claim
from verify.linear.sources import load_program, unpacked_name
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
            entry["optimum"] = _text(self.optimum)
        vectors = {"primal": self.primal, "dual": self.dual, "ray": self.ray}
        return entry | {key: {k: _text(v) for k, v in vector.items()} for key, vector in vectors.items() if vector}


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

    `show` is a comparison such as "optimum <= 0.37", or "infeasible" or "unbounded". With `out`, write the
    certificate `out/certificates/NAME.json` and the report.

    >>> import pyomo.environ as pyo
    >>> model = pyo.ConcreteModel()
    >>> model.x = pyo.Var()
    >>> model.gain = pyo.Objective(expr=model.x, sense=pyo.maximize)
    >>> model.cap = pyo.Constraint(expr=3 * model.x <= 0.1)
    >>> bound = lp(model)
    >>> bound.optimum, bound.dual
    (Fraction(1, 30), {'cap': Fraction(1, 3)})
    """
    problem = Problem(show, seconds=seconds)
    require_about_optimum(problem)
    loaded = load_program(program, floats, relax=relax)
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
    if (certificate := result.finding.certificate) is None:
        return ProgramBound(result, "undecided", report=proofs.report, notices=proofs.notices)
    statement, proof = certificate["statement"], certificate["proof"]
    primal, dual, ray = (
        {each: _fraction(proof[key].get(each, "0")) for each in statement["program"][names]} if key in proof else {}
        for key, names in _VECTORS.items()
    )
    optimum = None
    if statement["outcome"] == "optimal":
        optimum = loaded.constant + sum(value * primal[each] for each, value in loaded.objective.items())
    return ProgramBound(result, statement["outcome"], optimum, primal, dual, ray, proofs.report, proofs.notices)


# Python refuses to convert integers of more than 4,300 digits to and from text.
def _fraction(text: str) -> Fraction:
    value = fmpq(text)
    return Fraction(int(value.p), int(value.q))


def _text(value: Fraction) -> str:
    return str(fmpq(value.numerator, value.denominator))
