"""Replay of a linear program's optimum, infeasibility or unboundedness, by weak duality. See docs/lp.md."""

import json
import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from hashlib import sha256
from math import lcm

from flint import fmpz

from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.conclusion import Conclusion
from verify.kernel.errors import InputError
from verify.kernel.fields import Field
from verify.kernel.formula import replay as formula

MAX_BITS = 65_536  # of a common denominator
MAX_WORK = 10**10  # coefficients and bounds, times the bits of a vector's common denominator
_RATIO = re.compile(r"(-?[0-9]{1,20000})(?:/([1-9][0-9]{0,19999}))?")
_PROOF_KEYS = {"optimal": ("primal", "dual"), "infeasible": ("dual",), "unbounded": ("primal", "ray")}
_NO_OPTIMUM = ("infeasible", "unbounded")


def replay(source: Field, proof: Field, arithmetic: Arithmetic) -> Conclusion:
    outcome = source["outcome"].text()
    source["outcome"].require(outcome in _PROOF_KEYS, "expected optimal, infeasible or unbounded")
    compares = "show" in source and source["show"].text() not in _NO_OPTIMUM
    source.only("program", "outcome", "show", *["define"] * compares, *["optimum"] * (outcome == "optimal"))
    proof.only(*_PROOF_KEYS[outcome], *["show"] * (compares and outcome == "optimal"))
    program, enclosure = _Program(source["program"]), None
    if outcome == "optimal":
        low, high = (end.number() for end in source["optimum"].items(2))
        enclosure = Interval(low, high)
        floor, ceiling = (enclosure.scaled(Fraction(program.sign)) - Interval.point(program.constant)).ends()
        source["optimum"].require(floor <= program.gain(proof["primal"]), "the primal point does not attain it")
        source["optimum"].require(program.bound(proof["dual"]) <= ceiling, "the dual does not bound it")
        ends = [end.text() for end in source["optimum"].items()]
        fact = f"has the optimum {ends[0]}" if low == high else f"has its optimum in [{ends[0]}, {ends[1]}]"
    elif outcome == "unbounded":
        program.gain(proof["primal"])
        proof["ray"].require(program.gain(proof["ray"], ray=True) > 0, "the objective does not improve along it")
        fact = "is unbounded"
    else:
        crossed = any(low is not None and high is not None and low > high for low, high in program.limits.values())
        proof["dual"].require(crossed or program.bound(proof["dual"], ray=True) < 0, "it yields no contradiction")
        fact = "is infeasible"
    found = Conclusion("proved", f"the linear program {describe(source['program'])} {fact}", enclosure)
    return _judged(source, proof, arithmetic, found) if "show" in source else found


def describe(program: Field) -> str:
    """A program is too long to print: its digest tells whether two certificates are about the same one."""
    digest = sha256(json.dumps(program.value, sort_keys=True).encode()).hexdigest()[:32]
    counts = (f"{len(program[key].entries()):,} {key}" for key in ("variables", "constraints"))
    return f"{digest} ({program['sense'].text()}; {', '.join(counts)})"


def _judged(source: Field, proof: Field, arithmetic: Arithmetic, found: Conclusion) -> Conclusion:
    """Hold what was found to `show`: "infeasible", "unbounded", or a comparison in which `optimum` is a variable."""
    show, outcome = source["show"].text(), source["outcome"].text()
    if show in _NO_OPTIMUM:
        verdict = Conclusion("proved" if show == outcome else "refuted", f"it is {show}")
    elif found.enclosure is None:
        verdict = Conclusion("refuted", "it has an optimum to compare")
    else:
        low, high = (end.text() for end in source["optimum"].items())
        asked = {key: source[key].value for key in ("define", "show") if key in source}
        verdict = formula.replay(
            Field(asked | {"for": [f"optimum in [{low}, {high}]"]}, source.place), proof["show"], arithmetic
        )
        proof["show"].require(verdict.verdict == "proved" or low == high, "only an exact optimum can refute it")
        proof["show"].require(formula.LIMIT_NOTE not in verdict.notes, "the formula must be defined at the optimum")
    wording = f"{verdict.statement}, given that {found.statement}"
    return replace(verdict, statement=wording, enclosure=found.enclosure, witness=None)


class _Program:
    """Maximise `objective`·x, with each row's value and each variable within its limits. A minimum is negated."""

    def __init__(self, source: Field) -> None:
        sense = source.only("sense", "objective", "constant", "variables", "constraints")["sense"].text()
        source["sense"].require(sense in ("maximize", "minimize"), "expected maximize or minimize")
        self.sign, self.variables = 1 if sense == "maximize" else -1, source["variables"].entries()
        self.objective = {name: self.sign * value for name, value in self._terms(source["objective"]).items()}
        self.constant = self.sign * source["constant"].number()
        self.limits = {("variable", name): _limits(*ends.items(2)) for name, ends in self.variables.items()}
        self.rows: dict[str, dict[str, Fraction]] = {}
        for name, row in source["constraints"].entries().items():
            low, terms, high = row.items(3)
            self.rows[name], self.limits["constraint", name] = self._terms(terms), _limits(low, high)
        self.size = len(self.limits) + sum(map(len, self.rows.values()))

    def _terms(self, source: Field) -> dict[str, Fraction]:
        terms = source.entries()
        source.require(terms.keys() <= self.variables.keys(), "names a variable that is not declared")
        return {name: value.number() for name, value in terms.items()}

    def _vector(self, source: Field, names: Iterable[str]) -> tuple[dict[str, int], int]:
        """Numerators over a common denominator, which keeps the sums cheap. An entry that is left out is 0."""
        ratios, scale = dict.fromkeys(names, (0, 1)), 1
        for name, entry in source.entries().items():
            entry.require(name in ratios, "the program has no such name")
            match = _RATIO.fullmatch(entry.text()) or entry.reject("expected an integer, or a ratio such as 1/3")
            ratios[name] = int(fmpz(match[1])), int(fmpz(match[2] or 1))  # int() refuses long texts
            if (scale := lcm(scale, ratios[name][1])).bit_length() > min(MAX_BITS, MAX_WORK // self.size):
                raise InputError(f"{source.place}: the common denominator is past the limit for a program of this size")
        return {name: top * (scale // bottom) for name, (top, bottom) in ratios.items()}, scale

    def gain(self, source: Field, *, ray: bool = False) -> Fraction:
        """The objective at a point, which must be feasible; or along a ray, which must keep every point feasible."""
        x, scale = self._vector(source, self.variables)
        for (kind, name), (low, high) in self.limits.items():
            value = x[name] if kind == "variable" else _total(a * x[each] for each, a in self.rows[name].items())
            unit = 0 if ray else scale
            within = (low is None or low * unit <= value) and (high is None or value <= high * unit)
            source.require(within, f"violates the limits of the {kind} {name[:100]}")
        return _total(c * x[name] for name, c in self.objective.items()) / scale

    def bound(self, source: Field, *, ray: bool = False) -> Fraction:
        """A bound on c·x = y·(Ax) + (c − yA)·x at every feasible x, term by term. For a ray, c is 0."""
        y, scale = self._vector(source, self.rows)
        columns = {name: [self.objective.get(name, Fraction(0)) * (0 if ray else scale)] for name in self.variables}
        for name, row in self.rows.items():
            for variable, a in row.items() if y[name] else ():
                columns[variable].append(-self.sign * a * y[name])
        terms = []
        for (kind, name), (low, high) in self.limits.items():
            if weight := _total(columns[name]) if kind == "variable" else self.sign * y[name]:
                if (end := high if weight > 0 else low) is None:
                    source.reject(f"needs a limit that the {kind} {name[:100]} does not have")
                terms.append(weight * end)
        return _total(terms) / scale


def _limits(low: Field, high: Field) -> tuple[Fraction | None, Fraction | None]:
    return None if low.value is None else low.number(), None if high.value is None else high.number()


def _total(terms: Iterable[Fraction]) -> Fraction:
    total = Fraction(0)
    for term in terms:
        if (total := total + term).denominator.bit_length() > MAX_BITS:
            raise InputError(f"the program's coefficients need a common denominator of more than {MAX_BITS:,} bits")
    return total
