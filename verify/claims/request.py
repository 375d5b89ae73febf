"""A user's own claim, from a claim file or a command line: parsed in full before any search, and then checked."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Literal

from verify.claims.checks import Certified, formula
from verify.claims.model import Claim, Context, Finding, Verdict
from verify.deadline import OutOfTime, time_limit
from verify.kernel.errors import InputError, Undefined
from verify.kernel.fields import Field
from verify.prover.problem import Problem, Unreadable

MAX_SECONDS = 1_000_000
_SECONDS_TO_READ = 1
QUANTITIES = ("minimum", "maximum", "value")
NO_OPTIMUM = ("infeasible", "unbounded")
Floats = Literal["decimal", "fraction", "binary"]
Annotation = Callable[[Finding], Finding]


@dataclass(frozen=True)
class ProgramFile:
    """A linear program that a claim names, and how to read it."""

    name: str
    path: Path
    floats: Floats | None = None
    relax: bool = False


@dataclass(frozen=True)
class Request:
    """What a user asks to have checked. With a `program`, the problem is a statement about its `optimum`."""

    id: str
    problem: Problem
    program: ProgramFile | None = None
    uses: tuple[str, ...] = ()
    expected: Verdict = Verdict.PROVED
    description: str = ""
    line: int = 1
    written: Problem | None = None  # what `problem` is the reading of

    def claim(self, statement: str, check: Certified, annotate: Annotation = lambda finding: finding) -> Claim:
        patient = _Patient(**vars(check), annotate=annotate)
        return Claim(self.id, statement, patient, self.description, self.uses, self.expected)

    def formula_claim(self) -> Claim:
        written, reading = wording(self.written or self.problem), _in_decimals(wording(self.problem))
        return replace(self.claim(written, formula(self.problem)), reading="" if reading == written else reading)


@dataclass(frozen=True)
class _Patient(Certified):
    """A proof that outgrows a limit leaves its claim undecided: the input was sound, and other claims go on."""

    annotate: Annotation = lambda finding: finding

    def __call__(self, context: Context) -> Finding:
        try:
            return self.annotate(super().__call__(context))
        except Unreadable:
            raise
        except InputError as error:
            note = f"The proof is too large: {error}. Give the bound some slack, or split the claim."
            return Finding(Verdict.UNDECIDED, self.method, notes=(note,))


def wording(problem: Problem) -> str:
    """A problem as one line of text."""
    asked = [f"the {name} of {text}" for name in QUANTITIES if (text := getattr(problem, name))]
    context = {"for": problem.ranges, "with": problem.assume, "where": problem.define}
    clauses = [f"{lead} {', '.join(texts)}" for lead, texts in context.items() if texts]
    return " ".join(", ".join(["; ".join(filter(None, [problem.show, *asked])), *clauses]).split())


def _in_decimals(text: str) -> str:
    """Show that the strict 2e-1 is 0.2, since its writer may have meant 2*e - 1."""
    has_constant = re.search(r"(?<![\w.])e(?!\w)", text)
    doubtful = rf"(?<![\w.])[2-9]e[-+]{'[1-9]' if has_constant else '1'}(?!\d)"
    return re.sub(doubtful, lambda number: f"{Decimal(number[0]):f}", text)


def require_seconds(seconds: float) -> None:
    Field(None, "seconds").require(0 < seconds <= MAX_SECONDS, f"must be above 0, and at most {MAX_SECONDS:,}")


def require_readable(problem: Problem) -> None:
    """Raise `InputError` for any slip in a problem or its hints. The message starts with the key, as in "for[1]"."""
    from verify.kernel.language.syntax import Parser
    from verify.prover.search import read_problem

    require_seconds(problem.seconds)
    asked = [name for name in QUANTITIES if getattr(problem, name) is not None]
    if problem.show is None and not asked:
        raise InputError("nothing is claimed: give a comparison to show, or a minimum, maximum or value to enclose")
    Field(None, asked[-1] if asked else "").require(len(asked) < 2, "ask for only one of minimum, maximum and value")
    Field(None, "value").require(problem.value is None or not problem.ranges, "takes no ranges; ask for an extremum")
    Field(None, "locate").require(not problem.locate or asked in (["minimum"], ["maximum"]), "needs an extremum")
    Field(None, "witness").require(not problem.witness or problem.show is not None, "needs a comparison to refute")
    Field(None, "where").require(not problem.where or problem.rewrite is not None, "needs a rewrite to use it")
    try:
        # What takes longer to read is left to the search, which has the claim's time limit.
        with suppress(OutOfTime, Undefined), time_limit(_SECONDS_TO_READ):
            statement = read_problem(problem)
            hints = [*Field(dict(problem.where), "where").entries().values()]
            hints += [Field(problem.rewrite, "rewrite")] if problem.rewrite is not None else []
            if problem.multipliers:
                hints += Field(list(problem.multipliers), "multipliers").items(len(statement.assumptions))
            for hint in hints:
                Parser(hint.text(), hint.place).formula()
            if problem.witness:
                statement.refuting(Field(dict(problem.witness), "witness"), 0)
    except RecursionError:
        raise InputError("the definitions are nested too deeply") from None


def require_about_optimum(problem: Problem) -> None:
    """As `require_readable`, for what is claimed of a linear program."""
    if problem.show is None or problem.show in NO_OPTIMUM:
        require_seconds(problem.seconds)
        if problem.define:
            require_readable(replace(problem, show="0 < 1"))
        return
    about = any("optimum" in names_in(text) for text in (problem.show, *problem.define))
    Field(None, "show").require(about, 'expected "infeasible", "unbounded" or a comparison such as "optimum <= 0.37"')
    require_readable(replace(problem, ranges=["optimum in [0, 1]"]))


def names_in(text: str) -> set[str]:
    """Every word of a formula that could be a name."""
    return set(re.findall(r"[^\W\d⁰¹²³⁴⁵⁶⁷⁸⁹][^\W⁰¹²³⁴⁵⁶⁷⁸⁹]*", text))
