"""Prove a user's own claims: those of a claim file, or one formula."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

import verify.prover.search  # noqa: F401  # loaded here, so that no claim's time limit pays for it
from verify.api.proofs import Proofs, check_claims
from verify.claims.model import Claim
from verify.claims.reading import read
from verify.claims.request import Request, require_readable
from verify.claims.runner import Progress
from verify.files import StrPath
from verify.kernel.errors import InputError
from verify.prover.problem import Problem

if TYPE_CHECKING:
    import sympy

INLINE_ID = "claim"
Formula: TypeAlias = "str | sympy.Basic"


def prove(
    source: "StrPath | Formula | None" = None,
    *,
    ranges: "Formula | Sequence[Formula]" = (),
    define: "Formula | Sequence[Formula]" = (),
    assume: "Formula | Sequence[Formula]" = (),
    minimum: "Formula | None" = None,
    maximum: "Formula | None" = None,
    value: "Formula | None" = None,
    width: str | float | Fraction | None = None,
    locate: bool = False,
    seconds: float | None = None,
    out: StrPath | None = None,
    progress: Progress | None = None,
) -> Proofs:
    """Check the claims of a file, or else the comparison `source` and the quantity asked for, over the `ranges`.

    Formulas may be in LaTeX or hand notation, or SymPy's; docs/notation.md says how they are read.
    `seconds` limits the search and the replay of each claim. With `out`, write `out/certificates` and `out/reports`.

    >>> prove("exp(x) >= 1 + x", ranges="x in [0, 1]")
    proved claim: exp(x) >= 1 + x, for x in [0, 1]
    >>> prove("exp(x) > 1 + x", ranges="x in [0, 1]").results[0].finding.witness
    {'x': '0'}
    """
    problem = Problem(None, _listed(ranges), _listed(define), _listed(assume), minimum, maximum, value, locate=locate)
    if isinstance(source, os.PathLike) or (isinstance(source, str) and _names_file(source)):
        from verify.claims.reader import read_claims

        if problem != Problem() or width is not None:
            raise InputError(f"{source}: a claim file holds its own ranges and formulas; give those options in it")
        file = read_claims(source)
        title, requests = file.title, file.requests
    else:
        if width is not None and (minimum, maximum, value) == (None, None, None):
            raise InputError("width: needs a minimum, maximum or value to enclose")
        accuracy = problem.width if width is None else str(width).replace("−", "-")
        written, problem = read(replace(problem, show=source, width=accuracy))
        title, requests = "A numerical claim", (Request(INLINE_ID, problem, written=written),)
    if seconds is not None:
        require_readable(Problem("0 < 1", seconds=seconds))
        requests = tuple(replace(each, problem=replace(each.problem, seconds=seconds)) for each in requests)
    return check_claims([claim_of(request) for request in requests], title, out, progress)


def _listed(formulas: Any) -> tuple[Any, ...]:
    """One formula needs no list, and neither does one range of SymPy's, (x, 0, 1)."""
    if isinstance(formulas, str) or not isinstance(formulas, Iterable):
        return (formulas,)
    listed = tuple(formulas)
    return (listed,) if listed and getattr(listed[0], "is_Symbol", False) else listed


def _names_file(source: str) -> bool:
    """No comparison lacks a relation, so a text without one is a path, if it looks like one or leads somewhere."""
    if source.lower().endswith(".toml"):
        return True
    return not re.search("[<>=≤≥⩽⩾]", source) and (os.path.exists(source) or bool(re.search(r"\.[A-Za-z]+$", source)))


def claim_of(request: Request) -> Claim:
    """The claim that answers a request. A linear program is read now, so that a slip shows before any search."""
    if request.program is None:
        return request.formula_claim()
    from verify.linear.certify import program_claim
    from verify.linear.sources import load_program

    named = request.program
    return program_claim(request, named.name, load_program(named.path, named.floats, relax=named.relax))
