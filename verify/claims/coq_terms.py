"""Formulas as terms of Coq. They come from the parse tree, so that Coq owes nothing to the kernel's algebra."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import count
from math import factorial
from typing import NamedTuple

from verify.kernel.arithmetic.numbers import read_number, write_number
from verify.kernel.language.syntax import Parser, Tree

MAX_LENGTH = 200_000
_MAX_FOLDED_BITS = 4000
_MAX_NATURAL = 1000  # Coq writes a natural number in unary
_FUNCTIONS = {"log": "ln", "abs": "Rabs"} | {name: name for name in ("exp", "sqrt", "sin", "cos", "tan", "atan")}


class Inexpressible(Exception):
    """The message says what CoqInterval lacks."""


class Term(NamedTuple):
    """`text` needs no further brackets. `value` is known for rational constants."""

    text: str
    value: Fraction | None = None
    varies: bool = False
    integrals: int = 0


Names = Mapping[str, Term]


def constant(value: Fraction | int) -> Term:
    text = write_number(Fraction(value)).replace("e+", "e")
    return Term(f"({text})" if value < 0 or "/" in text else text, Fraction(value))


def _built(form: str, *parts: Term, value: Fraction | None = None) -> Term:
    if len(text := f"({form.format(*(part.text for part in parts))})") > MAX_LENGTH:
        raise Inexpressible(f"written out, it is longer than {MAX_LENGTH:,} characters")
    if value is not None and max(map(int.bit_length, value.as_integer_ratio())) > _MAX_FOLDED_BITS:
        value = None
    return Term(text, value, any(part.varies for part in parts), sum(part.integrals for part in parts))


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
        if name in ("sum", "integral"):
            return (self._sum if name == "sum" else self._integral)(local, *tree.args)
        args = [self.term(arg, local) for arg in tree.args]
        if name in self.definitions:
            inputs, body = self.definitions[name]
            return self.term(body, dict(zip(inputs, args, strict=True)))
        if not args:
            return ({"pi": Term("PI"), "e": Term("(exp 1)")} | self.variables)[name]
        if name == "factorial":
            return constant(factorial(_whole(args[0])))
        if name in ("min", "max"):
            # CoqInterval knows neither Rmin nor Rmax.
            form = f"({{0}} + {{1}} {'-' if name == 'min' else '+'} Rabs ({{0}} - {{1}})) / 2"
            return reduce(lambda a, b: _built(form, a, b), args)
        return _built(f"{_FUNCTIONS[name]} {{}}", *args)

    def _sum(self, local: Names, body: Tree, index: Tree, start: Tree, stop: Tree) -> Term:
        first, last = (_whole(self.term(end, local)) for end in (start, stop))
        return _total([self.term(body, {**local, index.text: constant(k)}) for k in range(first, last + 1)])

    def _integral(self, local: Names, body: Tree, variable: Tree, start: Tree, stop: Tree) -> Term:
        low, high = self.end(start, local), self.end(stop, local)
        if low is None or high is None:
            raise Inexpressible("an integral has an infinite limit")
        bound = self.fresh(variable.text)._replace(varies=False)
        integrand = self.term(body, {**local, variable.text: bound})
        integral = _built("RInt (fun {} => {}) {} {}", bound, integrand, low, high)
        if integral.integrals:
            self.obstacle = "integrals are nested"
        elif integral.varies:
            self.obstacle = "an integral depends on a variable"
        return integral._replace(integrals=integral.integrals + 1)


def _unsigned(negation: Term) -> Term:
    return negation._replace(text=negation.text.removeprefix("(- ").removesuffix(")"))


def _whole(term: Term) -> int:
    if term.value is None:
        raise Inexpressible("the limit of a sum, or the argument of a factorial, is not plain arithmetic")
    return int(term.value)


def _power(base: Term, exponent: Term) -> Term:
    if exponent.value == Fraction(1, 2):
        return _built("sqrt {}", base)
    if exponent.value is None or exponent.value.denominator > 1:
        return _built("Rpower {} {}", base, exponent)
    n, value = int(exponent.value), None
    if base.value and abs(n) * max(map(int.bit_length, base.value.as_integer_ratio())) <= _MAX_FOLDED_BITS:
        value = base.value**n
    return _built(f"{{}} ^ {n}" if 0 <= n <= _MAX_NATURAL else f"powerRZ {{}} ({n})", base, value=value)
