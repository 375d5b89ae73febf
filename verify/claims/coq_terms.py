"""Formulas as terms of Coq. They come from the parse tree, so that Coq owes nothing to the kernel's algebra."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import count, pairwise, takewhile
from math import ceil, comb, factorial, floor, prod
from operator import eq, ge, gt, le, lt
from typing import NamedTuple

from verify.kernel.arithmetic.numbers import read_number, write_number
from verify.kernel.language.syntax import Parser, Tree

MAX_LENGTH = 200_000
_MAX_FOLDED_BITS = 4000
_MAX_TERMS = 20_001
_MAX_NATURAL = 1000  # Coq writes a natural number in unary
_FUNCTIONS = {"log": "ln", "abs": "Rabs"} | {name: name for name in ("exp", "sqrt", "sin", "cos", "tan", "atan")}
_FORMS = {name: f"{function} {{0}}" for name, function in _FUNCTIONS.items()} | {
    "sinh": "(exp {0} - exp (- {0})) / 2",
    "cosh": "(exp {0} + exp (- {0})) / 2",
    "tanh": "1 - 2 / (exp (2 * {0}) + 1)",
    "asin": "2 * atan ({0} / (1 + sqrt (1 - {0} ^ 2)))",
    "acos": "PI / 2 - 2 * atan ({0} / (1 + sqrt (1 - {0} ^ 2)))",
    "log2": "ln {0} / ln 2",
    "log10": "ln {0} / ln 10",
}
_HOLDS = {"<": lt, "<=": le, ">": gt, ">=": ge, "==": eq}
_LACKING = {"root": "a root", "minimum": "a minimum inside a formula", "maximum": "a maximum inside a formula"}


class Inexpressible(Exception):
    """The message says what CoqInterval lacks."""


class Term(NamedTuple):
    """`text` needs no further brackets. `value` is known for rational constants. A `discrete` term may be whole."""

    text: str
    value: Fraction | None = None
    varies: bool = False
    integrals: int = 0
    discrete: bool = False


Names = Mapping[str, Term]


def constant(value: Fraction | int) -> Term:
    text = write_number(Fraction(value)).replace("e+", "e")
    return Term(f"({text})" if value < 0 or "/" in text else text, Fraction(value))


def _built(form: str, *parts: Term, value: Fraction | None = None) -> Term:
    if len(text := f"({form.format(*(part.text for part in parts))})") > MAX_LENGTH:
        raise Inexpressible(f"written out, it is longer than {MAX_LENGTH:,} characters")
    if value is not None and max(map(int.bit_length, value.as_integer_ratio())) > _MAX_FOLDED_BITS:
        value = None
    varies, discrete = any(part.varies for part in parts), any(part.discrete for part in parts)
    return Term(text, value, varies, sum(part.integrals for part in parts), discrete)


def _product(terms: Sequence[Term]) -> Term:
    values = [term.value for term in terms if term.value is not None]
    value = prod(values, start=Fraction(1)) if len(values) == len(terms) else None
    return _built(" * ".join(["{}"] * len(terms)) or "1", *terms, value=value)


def _total(terms: Sequence[Term]) -> Term:
    values = [term.value for term in terms if term.value is not None]
    value = sum(values, Fraction(0)) if len(values) == len(terms) else None
    return _built(" + ".join(["{}"] * len(terms)) or "0", *terms, value=value)


class Translator:
    """Translates the formulas of one claim, which the kernel has already read without complaint.

    `obstacle` names a construct that Coq can state but that the tactics of CoqInterval do not take.
    """

    def __init__(self, definitions: Sequence[str]) -> None:
        parsed = (Parser(text).definition() for text in definitions)
        self.definitions = {name.text: ([each.text for each in inputs], body) for name, inputs, body in parsed}
        self.variables: dict[str, Term] = {}
        self.obstacle = ""
        self._taken: set[str] = set()

    def fresh(self, name: str) -> Term:
        """A variable whose name is no other's, and no word of Coq's."""
        plain = [name] if re.fullmatch("[a-z][0-9]*", name) else []
        unused = next(each for n in count(1) for each in (*plain, f"v{n}") if each not in self._taken)
        self._taken.add(unused)
        return Term(unused, varies=True)

    def end(self, tree: Tree, local: Names) -> Term | None:
        bare = tree.args[0] if tree.op == "neg" else tree
        return None if (bare.op, bare.text) == ("name", "inf") else self.term(tree, local)

    def term(self, tree: Tree, local: Names) -> Term:
        if tree.op == "number":
            return constant(read_number(tree.text))
        if tree.op in ("name", "call"):
            return self._named(tree, local)
        first, *rest = terms = [self.term(arg, local) for arg in tree.args]
        if tree.op == "+":
            signs = [" - {}" if arg.op == "neg" else " + {}" for arg in tree.args[1:]]
            unsigned = [_unsigned(term) if "-" in sign else term for sign, term in zip(signs, rest, strict=True)]
            return _built("{}" + "".join(signs), first, *unsigned, value=_total(terms).value)
        if tree.op == "neg":
            return _built("- {}", first, value=None if first.value is None else -first.value)
        if tree.op == "^":
            return _power(first, rest[0])
        left, right = first.value, rest[0].value
        if left is None or right is None:
            return _built(f"{{}} {tree.op} {{}}", *terms)
        value = left * right if tree.op == "*" else left / right if right else None
        return _built(f"{{}} {tree.op} {{}}", *terms, value=value)

    def _named(self, tree: Tree, local: Names) -> Term:
        name = tree.text
        if tree.op == "name" and name in local:
            return local[name]
        if name in self.definitions:
            return self._defined(name, [self.term(arg, local) for arg in tree.args])
        if tree.op == "name":
            return ({"pi": Term("PI"), "e": Term("(exp 1)")} | self.variables)[name]
        if name in _LACKING:
            raise Inexpressible(f"CoqInterval cannot state {_LACKING[name]}")
        if name in ("sum", "product"):
            return (_total if name == "sum" else _product)(self._written_out(local, *tree.args))
        if name == "integral":
            return self._integral(local, *tree.args)
        if name == "piecewise":
            return self._piecewise(local, *tree.args)
        args = [self.term(arg, local) for arg in tree.args]
        if name in ("erf", "erfc"):
            bound = self.fresh("t")._replace(varies=False)
            area = self._rint(bound, _built("exp (- {} ^ 2)", bound), constant(0), *args)
            return _built("2 / sqrt PI * {}" if name == "erf" else "1 - 2 / sqrt PI * {}", area)
        return _function(name, *args)

    def _defined(self, name: str, args: Sequence[Term]) -> Term:
        """A body sees only the earlier definitions, so a built-in name in it may still be the built-in."""
        everything = self.definitions
        inputs, body = everything[name]
        self.definitions = dict(takewhile(lambda entry: entry[0] != name, everything.items()))
        term = self.term(body, dict(zip(inputs, args, strict=True)))
        self.definitions = everything
        return term

    def _written_out(self, local: Names, body: Tree, index: Tree, start: Tree, stop: Tree) -> list[Term]:
        first, last = (self.end(end, local) for end in (start, stop))
        if first is None or last is None:
            raise Inexpressible("a sum or a product is infinite")
        if first.value is None or last.value is None:
            raise Inexpressible("a limit of a sum or a product varies, or is not plain arithmetic")
        if last.value - first.value >= _MAX_TERMS:
            raise Inexpressible(f"a sum or a product has more than {_MAX_TERMS:,} terms")
        indices = range(int(first.value), int(last.value) + 1)
        return [self.term(body, {**local, index.text: constant(k)}) for k in indices]

    def _piecewise(self, local: Names, *args: Tree) -> Term:
        """Only where plain arithmetic chooses the branch, as it mostly does at a counterexample."""
        for condition, value in zip(args[:-1:2], args[1::2], strict=True):
            sides = [self.term(side, local).value for side in condition.args]
            known = [side for side in sides if side is not None]
            if len(known) < len(sides):
                raise Inexpressible("CoqInterval cannot choose between the branches of a piecewise formula")
            if all(_HOLDS[each](*pair) for each, pair in zip(condition.text.split(), pairwise(known), strict=True)):
                return self.term(value, local)
        return self.term(args[-1], local)

    def _integral(self, local: Names, body: Tree, variable: Tree, start: Tree, stop: Tree) -> Term:
        low, high = self.end(start, local), self.end(stop, local)
        if low is None or high is None:
            raise Inexpressible("an integral has an infinite limit")
        bound = self.fresh(variable.text)._replace(varies=False)
        return self._rint(bound, self.term(body, {**local, variable.text: bound}), low, high)

    def _rint(self, bound: Term, integrand: Term, low: Term, high: Term) -> Term:
        integral = _built("RInt (fun {} => {}) {} {}", bound, integrand, low, high)
        if integral.integrals:
            self.obstacle = "integrals are nested"
        elif integral.varies:
            self.obstacle = "an integral depends on a variable"
        return integral._replace(integrals=integral.integrals + 1)


def _unsigned(negation: Term) -> Term:
    return negation._replace(text=negation.text.removeprefix("(- ").removesuffix(")"))


def _function(name: str, *args: Term) -> Term:
    first = args[0]
    if name in _FORMS:
        return _built(_FORMS[name], first)
    if name in ("min", "max"):
        # CoqInterval knows neither Rmin nor Rmax.
        form = f"({{0}} + {{1}} {'-' if name == 'min' else '+'} Rabs ({{0}} - {{1}})) / 2"
        return reduce(lambda a, b: _built(form, a, b), args)
    if name in ("floor", "ceil"):
        if first.value is not None:
            return constant((floor if name == "floor" else ceil)(first.value))
        return _built(f"IZR (Flocq.Core.Raux.Z{name} {{}})", first)._replace(discrete=True)
    if name == "cbrt" and first.value:
        return _built(f"{'- ' * (first.value < 0)}Rpower {{}} (1 / 3)", constant(abs(first.value)))
    naturals = [int(arg.value) for arg in args if arg.value is not None and arg.value in range(_MAX_NATURAL + 1)]
    if name in ("factorial", "gamma", "binomial") and len(naturals) == len(args) and (name, naturals) != ("gamma", [0]):
        return constant(comb(*naturals) if name == "binomial" else factorial(naturals[0] - (name == "gamma")))
    but = "" if name in ("lambertw", "polygamma") else ", except of plain constants"
    raise Inexpressible(f"CoqInterval has no function {name}{but}")


def _power(base: Term, exponent: Term) -> Term:
    if exponent.value == Fraction(1, 2):
        return _built("sqrt {}", base)
    if exponent.value is None and exponent.discrete and not ((base.value or 0) > 0 or base.text == "(exp 1)"):
        raise Inexpressible("a power has a whole exponent that varies")  # Rpower is wrong for a base up to 0
    if exponent.value is None or exponent.value.denominator > 1:
        return _built("Rpower {} {}", base, exponent)
    n, value = int(exponent.value), None
    if base.value and abs(n) * max(map(int.bit_length, base.value.as_integer_ratio())) <= _MAX_FOLDED_BITS:
        value = base.value**n
    return _built(f"{{}} ^ {n}" if 0 <= n <= _MAX_NATURAL else f"powerRZ {{}} ({n})", base, value=value)
