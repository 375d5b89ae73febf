"""Results as goals for CoqInterval, for a third opinion from a proof assistant. See docs/claims.md."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from verify.claims.checks import Certified
from verify.claims.coq_terms import Inexpressible, Term, Translator, constant
from verify.claims.model import Finding, Result, Verdict
from verify.files import StrPath, read_text, write_atomically
from verify.kernel.arithmetic.numbers import read_number
from verify.kernel.certificate import MAX_BYTES
from verify.kernel.enclosure.box import Work
from verify.kernel.errors import InputError, Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.statement import QUANTITIES, Statement
from verify.kernel.language.syntax import Parser

# The kernel counts an equation as two comparisons.
_OPPOSITES = {"<": [">="], "<=": [">"], ">": ["<="], ">=": ["<"], "=": ["<", ">"]}
_SIGNATURE = "(* Written by adwords-verify."
_PREAMBLE = f"""\
{_SIGNATURE} Check it with coqc; it needs CoqInterval 4.6 or later. *)
Set Warnings "-ambiguous-paths".
From Coq Require Import Reals Lra.
From Coquelicot Require Import Coquelicot.
From Interval Require Import Tactic.
Open Scope R_scope.

(* CoqInterval wants a constant on one side of each comparison. *)
Ltac sides := repeat (intros; apply conj); intros; try apply Rle_antisym;
  try first [apply Rminus_lt | apply Rminus_le | apply Rminus_gt | apply Rminus_ge].
"""
_SECONDS_A_TACTIC = 30
_SECONDS_AN_ATTEMPT = 2


@dataclass(frozen=True)
class CoqExport:
    """The text of a `.v` file, and the claims by their fate in it.

    `coqc` fails unless it proves all `lemmas`. On `attempts` it only prints whether it succeeded. The values of
    `attempts` and `omitted` say why a claim is no lemma.
    """

    source: str
    lemmas: tuple[str, ...]
    attempts: dict[str, str]
    omitted: dict[str, str]

    @property
    def notices(self) -> list[str]:
        tried = [f"{name} is only attempted in Coq: {reason}" for name, reason in self.attempts.items()]
        return tried + [f"{name} is left out for Coq: {reason}" for name, reason in self.omitted.items()]

    def write(self, folder: StrPath) -> Path:
        """Write `folder/claims.v`, unless that would replace a file of the user's own."""
        path = Path(folder) / "claims.v"
        if path.exists() and not read_text(path, MAX_BYTES).startswith(_SIGNATURE):
            raise InputError(f"{path}: is in the way, and is not an earlier export; rename it, or choose another --out")
        write_atomically(path, self.source)
        return path

    def to_json(self) -> dict[str, object]:
        return {"source": self.source, "lemmas": list(self.lemmas), "attempts": self.attempts, "omitted": self.omitted}


@dataclass(frozen=True)
class CoqGoal:
    """With an `obstacle`, the tactics do not apply at all; with a `doubt`, they are likely to fail."""

    proposition: str
    variables: tuple[str, ...]
    integral: bool
    obstacle: str = ""
    doubt: str = ""

    def tactics(self) -> list[str]:
        """From the cheapest to the strongest."""
        if self.integral:
            return ["lra", "integral with (i_fuel 400)", "integral with (i_prec 120, i_degree 20, i_fuel 2000)"]
        if not self.variables:
            return ["lra", "interval with (i_prec 400)"]
        split, x = ", ".join(f"i_bisect {name}" for name in self.variables), self.variables[0]
        options = (f"i_taylor {x}", f"i_autodiff {x}", f"i_taylor {x}, i_degree 20, i_prec 120")
        searches = [f"interval with ({split}, i_depth 50, {each})" for each in options]
        return ["lra", "interval with (i_prec 120)", *searches]


def export(results: Iterable[Result]) -> CoqExport:
    parts, lemmas, attempts, omitted = [_PREAMBLE], [], {}, {}
    for number, result in enumerate(results, 1):
        name = result.claim.id
        try:
            if (goal := _goal_of(result)).obstacle:
                raise Inexpressible(goal.obstacle)
        except (Inexpressible, RecursionError) as error:
            omitted[name] = str(error) if isinstance(error, Inexpressible) else "it is nested too deeply"
            parts.append(f"(* {name} is left out: {omitted[name]}. *)\n")
            continue
        what = f"the counterexample to {name}" if result.finding.verdict is Verdict.REFUTED else name
        if goal.doubt:
            attempts[name] = goal.doubt
            parts.append(_attempt(what, goal))
        else:
            lemmas.append(name)
            parts.append(_lemma(f"claim{number}_{re.sub('[^A-Za-z0-9]', '_', name)}", what, goal))
    return CoqExport("\n".join(parts), tuple(lemmas), attempts, omitted)


def _script(goal: CoqGoal, seconds: int) -> str:
    return "sides; first [\n    " + " |\n    ".join(f"timeout {seconds} ({each})" for each in goal.tactics()) + "]"


def _lemma(identifier: str, what: str, goal: CoqGoal) -> str:
    proof = f"Proof.\n  {_script(goal, _SECONDS_A_TACTIC)}.\nQed."
    return f'Lemma {identifier} :\n  {goal.proposition}.\n{proof}\nGoal True. idtac "confirmed: {what}". Abort.\n'


def _attempt(what: str, goal: CoqGoal) -> str:
    """`abstract` has Coq's kernel check the proof, as `Qed` would."""
    outcome = f'then idtac "confirmed: {what}" else idtac "not settled: {what}"'
    proof = f"Proof.\n  tryif abstract ({_script(goal, _SECONDS_AN_ATTEMPT)})\n  {outcome}.\nAbort."
    return f"(* Only attempted: {goal.doubt}. *)\nGoal\n  {goal.proposition}.\n{proof}\n"


def _goal_of(result: Result) -> CoqGoal:
    check, finding = result.claim.check, result.finding
    if not isinstance(check, Certified) or check.kind != "formula":
        raise Inexpressible("it is about a linear program")
    if finding.certificate is None:
        statement = {key: value for key, value in check.statement().items() if value}
        if "show" not in statement:
            raise Inexpressible("no enclosure was found")
        return replace(coq_goal(statement, {}), doubt="it is undecided")
    goal = coq_goal(finding.certificate["statement"], finding.certificate["proof"])
    return replace(goal, doubt=goal.doubt or _tightness(finding))


def _tightness(finding: Finding) -> str:
    """CoqInterval needs some slack, and a formula that is defined on the whole closed range."""
    if finding.verdict is Verdict.PROVED:
        return "it holds in the limit" if finding.notes else "it may touch its bound" if finding.margin == 0 else ""
    statement, proof = (Field(finding.certificate)[key] for key in ("statement", "proof"))
    with suppress(Undefined):
        goals = Statement(statement, "arb", Work()).refuting(proof["witness"], proof["part"].integer(0, 10**6))
        if goals[-1].bound().low > 0:
            return ""
    return "it may fail only by equality"


def coq_goal(statement: Mapping[str, Any], proof: Mapping[str, Any]) -> CoqGoal:
    """The statement of a formula certificate as a proposition or, if the proof refutes it, its counterexample."""
    general = _Claim(statement, None)
    if "witness" in proof:
        at = _Claim(statement, proof["witness"])
        shown = at.comparisons(statement["show"])
        parts = [(left, failing, right) for left, relation, right in shown for failing in _OPPOSITES[relation]]
        failure = at.written(*parts[proof["part"]])
        return CoqGoal(" /\\ ".join([*at.hypotheses, failure]), (), at.integral, at.translator.obstacle)
    claims = [general.written(*part) for part in general.comparisons(statement["show"])] if "show" in statement else []
    attained = []
    for quantity in (name for name in QUANTITIES if name in statement and "enclosure" in statement):
        ends = [constant(read_number(end)) for end in statement["enclosure"]]
        (near, far), relation = (ends[::-1], "<=") if quantity == "maximum" else (ends, ">=")
        at = _Claim(statement, proof["point"])
        claims.append(general.written(general.formula(statement[quantity]), relation, near))
        attained = [*at.hypotheses, at.written(far, relation, at.formula(statement[quantity]))]
    variables = tuple(term.text for term in general.translator.variables.values())
    binder = f"forall {' '.join(variables)} : R, " if variables else ""
    proposition = binder + " -> ".join([*general.hypotheses, " /\\ ".join(claims)])
    if attained:
        proposition = " /\\\n  ".join([f"({proposition})", *attained])
    doubt = general.doubt
    if variables and general.integral:
        doubt = "the tactic for integrals does not split ranges"
    elif attained and variables[1:]:
        doubt = "it is an extremum in several variables"
    return CoqGoal(proposition, variables, general.integral, general.translator.obstacle, doubt)


class _Claim:
    """A claim's ranges and assumptions, in general or at one point."""

    def __init__(self, statement: Mapping[str, Any], point: Mapping[str, str] | None) -> None:
        self.translator = Translator(statement.get("define", ()))
        self.integral, self.doubt = False, "it has assumptions" if "assume" in statement else ""
        self.hypotheses = [part for text in statement.get("for", ()) for part in self._range(text, point)]
        for text in statement.get("assume", ()):
            self.hypotheses += [self.written(*part) for part in self.comparisons(text)]

    def _range(self, text: str, point: Mapping[str, str] | None) -> Iterator[str]:
        variable, start, stop, brackets = (parser := Parser(text)).range()
        low, high = (self.translator.end(end, {}) for end in (start, stop))
        value = self.translator.fresh(variable.text) if point is None else self.formula(point[variable.text])
        self.translator.variables[variable.text] = value._replace(discrete=parser.integers)
        if parser.integers and point is None:
            self.doubt = "the tactics take a whole number for any real"
            yield f"(exists whole : Z, {value.text} = IZR whole)"
        elif low is None or high is None:
            self.doubt = "a range is unbounded"
        elif low.varies or high.varies:
            self.doubt = "a range depends on a variable"
        if low:
            yield self.written(low, "<" if brackets[0] == "(" else "<=", value)
        if high:
            yield self.written(value, "<" if brackets[1] == ")" else "<=", high)

    def formula(self, text: str) -> Term:
        return self.translator.term(Parser(text).formula(), {})

    def comparisons(self, text: str) -> list[tuple[Term, str, Term]]:
        trees, relations = Parser(text).comparison()
        sides = [self.translator.term(tree, {}) for tree in trees]
        return [
            (a, relation.replace("==", "="), b) for a, relation, b in zip(sides, relations, sides[1:], strict=False)
        ]

    def written(self, left: Term, relation: str, right: Term) -> str:
        self.integral |= bool(integrals := left.integrals + right.integrals)
        if any(side.discrete and (side.varies or side.integrals) for side in (left, right)):
            self.doubt = self.doubt or "it jumps at whole numbers"
        if integrals > 1:
            self.translator.obstacle = self.translator.obstacle or "a comparison holds several integrals"
        return f"{left.text} {relation} {right.text}"
