"""Replay of a certificate about a linear program: its outcome, then what is claimed of it. See docs/lp.md."""

import json
from dataclasses import replace
from hashlib import sha256

from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.conclusion import Conclusion
from verify.kernel.fields import Field
from verify.kernel.lp.duality import require_infeasible, require_optimum, require_unbounded
from verify.kernel.lp.program import Program

_PROOF_KEYS = {"optimal": ("primal", "dual"), "infeasible": ("dual",), "unbounded": ("primal", "ray")}
_NO_OPTIMUM = ("infeasible", "unbounded")


def replay(source: Field, proof: Field, arithmetic: Arithmetic) -> Conclusion:
    outcome = source["outcome"].text()
    source["outcome"].require(outcome in _PROOF_KEYS, "expected optimal, infeasible or unbounded")
    compares = "show" in source and source["show"].text() not in _NO_OPTIMUM
    source.only("program", "outcome", "show", *["define"] * compares, *["optimum"] * (outcome == "optimal"))
    proof.only(*_PROOF_KEYS[outcome], *["show"] * (compares and outcome == "optimal"))
    program, enclosure, fact = Program(source["program"]), None, f"is {outcome}"
    if outcome == "optimal":
        require_optimum(program, source["optimum"], proof["primal"], proof["dual"])
        low, high = source["optimum"].items(2)
        enclosure = Interval(low.number(), high.number())
        exact = low.number() == high.number()
        fact = f"has the optimum {low.text()}" if exact else f"has its optimum in [{low.text()}, {high.text()}]"
    elif outcome == "unbounded":
        require_unbounded(program, proof["primal"], proof["ray"])
    else:
        require_infeasible(program, proof["dual"])
    found = Conclusion("proved", f"the linear program {describe(source['program'])} {fact}", enclosure)
    return _judged(source, proof, arithmetic, found) if "show" in source else found


def describe(program: Field) -> str:
    """A program is too long to print: its digest tells whether two certificates are about the same one."""
    digest = sha256(json.dumps(program.value, sort_keys=True).encode()).hexdigest()[:32]
    sizes = {noun: len(program[f"{noun}s"].entries()) for noun in ("variable", "constraint")}
    counts = (f"{size:,} {noun}{'' if size == 1 else 's'}" for noun, size in sizes.items())
    return f"{digest} ({program['sense'].text()}; {', '.join(counts)})"


def _judged(source: Field, proof: Field, arithmetic: Arithmetic, found: Conclusion) -> Conclusion:
    """Hold what was found to `show`: "infeasible", "unbounded", or a comparison in which `optimum` is a variable.

    The three outcomes exclude each other. A comparison that holds on the whole enclosure holds at the optimum, provided
    that it is defined there. One that fails somewhere in the enclosure fails at the optimum only if that is all of it.
    """
    show, outcome = source["show"].text(), source["outcome"].text()
    if show in _NO_OPTIMUM:
        verdict = Conclusion("proved" if show == outcome else "refuted", f"it is {show}")
    elif found.enclosure is None:
        verdict = Conclusion("refuted", "it has an optimum to compare")
    else:
        from verify.kernel.formula import replay as formula

        low, high = (end.text() for end in source["optimum"].items())
        asked = {key: source[key].value for key in ("define", "show") if key in source}
        verdict = formula.replay(
            Field(asked | {"for": [f"optimum in [{low}, {high}]"]}, source.place), proof["show"], arithmetic
        )
        proof["show"].require(verdict.verdict == "proved" or low == high, "only an exact optimum can refute it")
        proof["show"].require(formula.LIMIT_NOTE not in verdict.notes, "the formula must be defined at the optimum")
    wording = f"{verdict.statement}, given that {found.statement}"
    return replace(verdict, statement=wording, enclosure=found.enclosure, witness=None)
