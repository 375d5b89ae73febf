"""A claim about a linear program: the exact solution becomes a certificate, for the kernel to replay."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any

from verify.claims.checks import Certified
from verify.claims.model import Claim, Context, Finding
from verify.claims.request import NO_OPTIMUM, Request, wording
from verify.files import json_text
from verify.kernel.arithmetic.numbers import MAX_DIGITS, round_down, round_up, write_number
from verify.kernel.certificate import MAX_BYTES, Certificate, envelope
from verify.kernel.errors import InputError
from verify.kernel.fields import Field
from verify.kernel.lp.replay import describe
from verify.linear.program import Program
from verify.linear.simplex import solve_exactly
from verify.prover.problem import Problem, Stuck
from verify.prover.search import find_certificate

METHOD = "Exact simplex method from HiGHS's basis, and weak duality"
_ENCLOSURE_DIGITS = 60
_SHOWN_LENGTH = 100


def program_claim(request: Request, name: str, program: Program) -> Claim:
    """The claim that `request.problem.show` holds of a program or, without a `show`, that its outcome is as found."""
    problem = request.problem

    @cache
    def statement() -> dict[str, object]:
        return {"program": program.to_json(), "define": list(problem.define) or None, "show": problem.show}

    def search(context: Context) -> Certificate:
        solution = solve_exactly(program, problem.seconds)
        source = {key: value for key, value in statement().items() if value} | {"outcome": solution.outcome}
        proof: dict[str, object] = {
            key: {name: str(value) for name, value in vector.items()} for key, vector in solution.vectors.items()
        }
        if solution.optimum is not None:
            source["optimum"] = low, high = _ends(solution.optimum)
            if problem.show not in (None, *NO_OPTIMUM):
                proof["show"] = _comparison(problem, low, high)
        certificate = envelope("lp", source, proof)
        if len(json_text(certificate).encode()) > MAX_BYTES - 1000:
            raise InputError(f"its certificate is past the limit of {MAX_BYTES:,} bytes")
        return certificate

    def annotate(finding: Finding) -> Finding:
        facts = {"program": describe(Field(statement()["program"]))}
        if finding.certificate:
            facts = _outcome(finding.certificate["statement"]) | facts
        return replace(finding, facts=facts, notes=(*finding.notes, *program.notes))

    text = f"{wording(problem)}, for {name}" if problem.show else f"the exact solution of {name}"
    return request.claim(text, Certified("lp", statement, search, METHOD), annotate)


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
    proof = find_certificate(replace(problem, ranges=[f"optimum in [{low}, {high}]"]))["proof"]
    if "witness" in proof and low != high:
        raise Stuck(f"The optimum is too long to compare exactly, and the claim fails somewhere in [{low}, {high}].")
    return proof
