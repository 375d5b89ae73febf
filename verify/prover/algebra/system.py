"""A goal as signs of polynomials that cannot all hold, and the step of a proof that says why."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import compress
from math import lcm
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from verify.kernel.arithmetic.numbers import round_down
from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.formula.squares import partial_operations
from verify.kernel.language.algebra import Expr, add, multiply, number
from verify.kernel.language.polynomials import Ring
from verify.prover.algebra.atoms import Monomial, expression, rational
from verify.prover.algebra.elimination import equalities
from verify.prover.algebra.ideal import Ideal
from verify.prover.algebra.signs import rough_range, usual_sign
from verify.prover.writing import text_of

_MAX_ROOT = 12
_MAX_TERMS = 2000
_MAX_DEGREE = 60
_DIGITS_OF_A_BOUND = 6


class Fact(NamedTuple):
    """A polynomial that is at least 0, because it is the product of these inequalities' expressions."""

    polynomial: fmpq_mpoly
    reasons: tuple[Inequality, ...]

    @property
    def strict(self) -> bool:
        return all(reason.strict for reason in self.reasons)

    def times(self, other: "Fact") -> "Fact":
        return Fact(self.polynomial * other.polynomial, self.reasons + other.reasons)


class Square(NamedTuple):
    """weight · fact · root²"""

    weight: fmpq
    fact: Fact
    root: fmpq_mpoly

    @property
    def polynomial(self) -> fmpq_mpoly:
        return self.fact.polynomial * self.root**2 * self.weight


class System:
    """`denial` is the opposite of the claim. Raises `Undefined` if the claim's denominator seems to change sign."""

    def __init__(self, goal: Goal) -> None:
        self.goal, names = goal, _linked_variables(goal)
        self._assumed = [part for part in goal.assumptions if part.expr.variables & names or not part.expr.variables]
        self.ring = Ring([goal.claim.expr, *(part.expr for part in self._assumed)], goal.region.work.spend)
        if any(q > _MAX_ROOT for _, q in self.ring.atoms):
            raise Undefined("a root's index is too high")
        self._texts: dict[Monomial, str] = {}
        self.unit = Fact(self.ring.one, ())
        self.denial = self._cleared(goal.claim.opposite())
        self.atoms: list[fmpq_mpoly] = list(self.ring.context.gens())
        self.relations = [
            self.atoms[index] ** k * bottom - top for index, k, (top, bottom) in reversed(self.ring.relations)
        ]

    @cached_property
    def equalities(self) -> list[tuple[Fact, Fact]]:
        """Each as a polynomial and its negative."""
        pairs = []
        for _, first, second in equalities([*self._assumed, *self._exact_roots()]):
            with suppress(Undefined):
                pairs.append((self._cleared(first), self._cleared(second)))
        return pairs

    def _exact_roots(self) -> Iterator[Inequality]:
        """The normal form keeps √4 as it is."""
        for root in (multiply([(base, Fraction(1, q))]) for base, q in self.ring.atoms if base.op == "number"):
            guess = Fraction(rough_range(self.goal, root).low).limit_denominator(1000)
            if guess ** root.weights[0].denominator == root.args[0].weights[0]:
                yield from (Inequality(root - number(guess)), Inequality(number(guess) - root))

    @cached_property
    def ideal(self) -> Ideal:
        return Ideal([*self.relations, *(first.polynomial for first, _ in self.equalities)])

    @cached_property
    def facts(self) -> list[Fact]:
        """The other assumptions, and the range of each atom. No two differ only by a factor."""
        paired = [part for _, *pair in equalities(self._assumed) for part in pair]
        ranges = (bound for atom in reversed(self.ring.atoms) for bound in self._range(*atom))
        ranges = (bound for bound in ranges if bound.expr is not self.goal.claim.expr)
        found: dict[str, Fact] = {}
        for inequality in (*ranges, *(part for part in self._assumed if part not in paired)):
            with suppress(Undefined):
                if not self.ideal.remainder((fact := self._cleared(inequality)).polynomial).is_constant():
                    key = str(fact.polynomial / abs(fact.polynomial.leading_coefficient()))
                    found[key] = fact if key not in found or fact.strict else found[key]
        return list(found.values())

    def _range(self, base: Expr, q: int) -> Iterator[Inequality]:
        if q > 1:
            root = multiply([(base, Fraction(1, q))])
            yield Inequality(root, rough_range(self.goal, root).positive)
            if base.op in ("number", "sum", "product"):
                return
        if base.op == "abs":
            yield from (Inequality(base - base.args[0]), Inequality(base - -base.args[0]))
        if base.op in ("abs", "min"):
            return
        values = rough_range(self.goal, base)
        for end, sign in ((values.low, 1), (values.high, -1)):
            if isinstance(end, Fraction) and (end or q == 1):
                is_short = end.denominator < 10**12
                bound = end if is_short else sign * Fraction(round_down(sign * end, _DIGITS_OF_A_BOUND))
                gap = add([(base, sign), (number(bound), -sign)])
                yield Inequality(gap, rough_range(self.goal, gap).positive)

    def _cleared(self, inequality: Inequality) -> Fact:
        """Multiplied by the factors of its denominator, whose signs become lemmas."""
        top, bottom = self.ring.quotient(inequality.expr)
        if any(len(part) > _MAX_TERMS or part.total_degree() > _MAX_DEGREE for part in (top, bottom)):
            raise Undefined("it is too long to factor")
        common = top.gcd(bottom)
        content, factors = (bottom / common).factor()
        fact = Fact(top / common / content, (inequality,))
        for factor, count in factors:
            if sign := usual_sign(self.goal, self.expression(factor)):
                reasons = (Inequality(self.expression(factor * sign), True),) * count
                fact = Fact(fact.polynomial * sign**count, fact.reasons + reasons)
            elif count % 2:
                raise Undefined("a denominator changes its sign")
            else:
                square = multiply([(self.expression(factor), count)])
                fact = Fact(fact.polynomial, (*fact.reasons, Inequality(square, True)))
        return fact

    @cached_property
    def weights(self) -> list[int]:
        """The degree of each atom, in a unit that makes them all whole. A root has a share of its radicand's."""
        degrees = [Fraction(1, q) for _, q in self.ring.atoms] or [Fraction(1)]
        for index, k, quotient in reversed(self.ring.relations):
            top, bottom = (max((_dot(degrees, each) for each in part.monoms()), default=0) for part in quotient)
            degrees[index] = Fraction(top - bottom, k) if top > bottom or not top + bottom else Fraction(1)
        unit = lcm(*(degree.denominator for degree in degrees))
        return [int(degree * unit) for degree in degrees]

    def degrees(self, polynomial: fmpq_mpoly) -> set[int]:
        return {int(_dot(self.weights, monomial)) for monomial in polynomial.monoms()} or {0}

    def expression(self, polynomial: fmpq_mpoly) -> Expr:
        return expression(self.ring, polynomial)

    def as_positive(self, square: Square) -> Square | None:
        """With the root 1 and only strict facts, if its root is a product of atoms that are not 0."""
        if not square.fact.strict or len(square.root) != 1:
            return None
        fact = square.fact
        for atom, count in zip(self.atoms, square.root.degrees(), strict=True):
            for _ in range(2 * count):
                if not (sign := next((each for each in self.facts if each.polynomial in (atom, -atom)), None)):
                    return None
                fact = fact.times(sign)
        weight = square.weight * square.root.leading_coefficient() ** 2
        return Square(weight, fact, self.ring.one) if fact.strict else None

    def step(self, squares: Sequence[Square]) -> list[object]:
        """The rule `squares`, from squares whose sum is 0 where the equalities hold."""
        total = sum((square.polynomial for square in squares), self.ring.one * 0)
        cofactors = self.ideal.divide(total)[1][len(self.relations) :] if self.equalities else []
        squares = list(squares)
        for (first, second), cofactor in zip(self.equalities, cofactors, strict=True):
            if not cofactor.is_zero():  # 4q = (q + 1)² − (q − 1)²
                squares += Square(fmpq(1, 4), second, cofactor + 1), Square(fmpq(1, 4), first, cofactor - 1)
        merged: dict[tuple[tuple[Inequality, ...], str], Fraction] = {}
        for weight, fact, root in (square for square in squares if square.weight and not square.root.is_zero()):
            scale = _content(root)
            key = fact.reasons, self._text(root / scale)
            merged[key] = merged.get(key, 0) + rational(weight * scale**2)

        given = [self.goal.claim.opposite(), *self.goal.assumptions]
        used = dict.fromkeys([given[0], *(reason for reasons, _ in merged for reason in reasons)])
        occurring = map(any, zip(*([count > 0 for count in square.root.degrees()] for square in squares), strict=True))
        needed = [self.expression(atom) for atom in compress(self.atoms, occurring)]
        needed += (part for fact in used for part in (fact.expr, *fact.guards))
        facts = [*given, *(fact for fact in used | dict.fromkeys(domain(self.goal, needed)) if fact not in given)]
        terms = [[str(weight), list(map(facts.index, reasons)), root] for (reasons, root), weight in merged.items()]
        return ["squares", list(map(written, facts[len(given) :])), terms]

    def _text(self, polynomial: fmpq_mpoly) -> str:
        """Of one with whole coefficients."""
        summands = []
        for monomial, coefficient in polynomial.terms():
            if monomial not in self._texts:
                self._texts[monomial] = text_of(self.expression(self.ring.context.term(exp_vec=monomial)))
            text = self._texts[monomial]
            is_bare = text.replace("*", "").isalnum()
            factors = [str(coefficient)] * (coefficient != 1 or text == "1")
            summands.append("*".join(factors + [text if is_bare else f"({text})"] * (text != "1")))
        return " + ".join(summands).replace("+ -", "- ")


def written(lemma: Inequality) -> list[str]:
    return [text_of(lemma.expr), ">" if lemma.strict else ">="]


def domain(goal: Goal, exprs: Iterable[Expr]) -> Iterator[Inequality]:
    """The signs that make these defined, where the box alone does not show it."""
    for part, signs in partial_operations(exprs):
        try:
            goal.region.enclose(part)
        except Undefined:
            if not signs:
                raise
            yield next((sign for sign in signs if usual_sign(goal, sign.expr) > 0), signs[0])


def _dot(weights: Sequence[Fraction | int], monomial: Monomial) -> Fraction | int:
    return sum(weight * int(count) for weight, count in zip(weights, monomial, strict=True))


def _content(polynomial: fmpq_mpoly) -> fmpq:
    """Divided by this, it has short whole coefficients."""
    lead = polynomial.leading_coefficient()
    return lead / lcm(*(int((coefficient / lead).q) for coefficient in polynomial.coeffs()))


def _linked_variables(goal: Goal) -> frozenset[str]:
    """Those of the claim, and those that a chain of assumptions ties to them."""
    names = goal.claim.expr.variables or frozenset(goal.region.box)
    for _ in goal.assumptions:
        names = names.union(*(part.expr.variables for part in goal.assumptions if part.expr.variables & names))
    return names
