"""A claim about a linear program: the exact solution becomes a certificate, for the kernel to replay."""

import json
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from time import monotonic
from typing import Any

from verify.claims.checks import Certified
from verify.claims.model import Claim, Context, Finding
from verify.claims.request import NO_OPTIMUM, Request, wording
from verify.deadline import OutOfTime, seconds_left, time_limit
from verify.files import json_text
from verify.kernel.arithmetic.numbers import MAX_DIGITS, round_down, round_up, write_number
from verify.kernel.certificate import MAX_BYTES, Certificate, envelope
from verify.kernel.fields import Field
from verify.kernel.lp.replay import describe
from verify.linear.near_miss import near_miss_notes
from verify.linear.program import Program
from verify.linear.simplex import solve_exactly
from verify.prover.problem import Problem, Stuck

METHOD = "Exact simplex method from HiGHS's basis, and weak duality"
_ENCLOSURE_DIGITS = 60
_SHOWN_LENGTH = 100


def program_claim(request: Request, name: str, program: Program | None) -> Claim:
    """The claim that `request.problem.show` holds of a program or, without a `show`, that its outcome is as found.

    The program is None if the time ran out while it was read.
    """
    problem = request.problem
    text = f"{wording(problem)}, for {name}" if problem.show else f"the exact solution of {name}"
    if program is None:
        return request.claim(text, Certified("lp", dict, _unread, METHOD))
    attempt = _Attempt(program, problem)
    check = Certified("lp", attempt.statement, attempt.search, METHOD, seconds=problem.seconds)
    return request.claim(text, check, attempt.annotate)


def _unread(context: Context) -> Certificate:
    raise Stuck("The time ran out while the program was read. Allow more time.")


class _Attempt:
    def __init__(self, program: Program, problem: Problem) -> None:
        self.program, self.problem = program, problem
        self.stated: dict[str, object] = {}
        self.deadline = 0.0

    def statement(self) -> dict[str, object]:
        self.stated = self.stated or self.program.to_json()
        return {"program": self.stated, "define": list(self.problem.define) or None, "show": self.problem.show}

    def search(self, context: Context) -> Certificate:
        self.deadline = monotonic() + seconds_left()
        source = {key: value for key, value in self.statement().items() if value}
        solution = solve_exactly(self.program)
        source["outcome"] = solution.outcome
        proof: dict[str, object] = {
            key: {name: str(value) for name, value in vector.items()} for key, vector in solution.vectors.items()
        }
        if solution.optimum is not None:
            source["optimum"] = low, high = _ends(solution.optimum)
            if self.problem.show not in (None, *NO_OPTIMUM):
                proof["show"] = _comparison(self.problem, low, high)
        certificate = envelope("lp", source, proof)
        _require_storable(certificate)
        return certificate

    def annotate(self, finding: Finding) -> Finding:
        facts = {"program": describe(Field(self.stated))} if self.stated else {}
        notes = list(finding.notes)
        if finding.certificate:
            facts = _outcome(finding.certificate["statement"]) | facts
            if finding.certificate["statement"]["outcome"] == "infeasible":
                with suppress(OutOfTime, Stuck), time_limit(max(self.deadline - monotonic(), 0)):
                    notes += near_miss_notes(self.program)
        return replace(finding, facts=facts, notes=(*notes, *self.program.notes))


def _require_storable(certificate: Certificate) -> None:
    """A proof that `check` would refuse to open is none. Laying it out is slow, and at most trebles its length."""
    if 3 * len(json.dumps(certificate)) > MAX_BYTES and len(json_text(certificate).encode()) > MAX_BYTES - 1000:
        raise Stuck(f"The exact solution is too long: its certificate is past the limit of {MAX_BYTES:,} bytes.")


def _outcome(statement: dict[str, Any]) -> dict[str, str]:
    if "optimum" not in statement:
        return {"outcome": f"{statement['outcome']}, so there is no optimum"}
    name = "exact maximum" if statement["program"]["sense"] == "maximize" else "exact minimum"
    low, high = statement["optimum"]
    if low != high:
        return {name: "too long to state; the certificate's primal point attains it"}
    return {name: low if len(low) <= _SHOWN_LENGTH else f"a fraction of {len(low):,} characters, in the certificate"}


def _ends(optimum: Fraction) -> list[str]:
    """The optimum itself, twice, unless it is too long for a statement."""
    if optimum.numerator.bit_length() + optimum.denominator.bit_length() < 3 * MAX_DIGITS:
        return [write_number(optimum)] * 2
    return [round_down(optimum, _ENCLOSURE_DIGITS), round_up(optimum, _ENCLOSURE_DIGITS)]


def _comparison(problem: Problem, low: str, high: str) -> object:
    from verify.prover.search import find_certificate

    proof = find_certificate(replace(problem, ranges=[f"optimum in [{low}, {high}]"]))["proof"]
    if "witness" in proof and low != high:
        raise Stuck(f"The optimum is too long to compare exactly, and the claim fails somewhere in [{low}, {high}].")
    return proof
