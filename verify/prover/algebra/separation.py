"""The tangent line trick: bound each awkward term of a sum by a plain formula, so that the bounds still add up.

Each bound is a combination of a few shapes. A linear program over sample points chooses the coefficients.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial

import numpy as np
from scipy.linalg import block_diag
from scipy.optimize import linprog

from verify.kernel.enclosure.identities import simplified
from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.language.algebra import ONE, Expr, add, factors, multiply, number, terms, variable
from verify.prover.algebra.landscape import Landscape, as_rational, values
from verify.prover.algebra.semidefinite import Array
from verify.prover.algebra.system import domain, written
from verify.prover.points import simplest_between
from verify.prover.tactics import Step

_STEPS_OF_A_PROGRAM = 400
_LARGEST_COEFFICIENT = 100
_TOLERANCE = Fraction(1, 10**6)
_MAX_DENOMINATOR = 1000


def steps(goal: Goal, awkward: Sequence[Expr]) -> Iterator[Step]:
    """Each has the bounds as its lemmas, and last the claim for their sum."""
    with np.errstate(all="ignore"):
        separation = _Separation(goal, awkward)
    for shapes in separation.families():
        bounds = None
        with suppress(ArithmeticError, ValueError), np.errstate(all="ignore"):
            bounds = separation.bounds(shapes)
        if bounds:
            gaps = [term - bound for term, bound in zip(awkward, bounds, strict=True)]
            rest = Inequality(add([(goal.claim.expr, 1), *((gap, -1) for gap in gaps)]), goal.claim.strict)
            lemmas = [rest, *map(Inequality, gaps)]
            positions = [0, *range(len(goal.assumptions) + 1, len(goal.assumptions) + 1 + len(lemmas))]
            lemmas += domain(goal, [goal.claim.expr, *goal.claim.guards, *bounds])
            yield ["squares", list(map(written, lemmas)), [["1", [position], "1"] for position in positions]]


class _Separation:
    def __init__(self, goal: Goal, awkward: Sequence[Expr]) -> None:
        self._goal, self._awkward, self._landscape = goal, awkward, Landscape(goal)
        self._rest = add([(goal.claim.expr, 1), *((term, -1) for term in awkward)])
        self._variables = [variable(name) for name in goal.region.box if name in goal.claim.expr.variables]
        self._total = add((x, 1) for x in self._variables)
        self._roots = [term for term, _ in terms(self._rest) if any(e.denominator > 1 for _, e in factors(term))]

    def families(self) -> Iterator[Callable[[Expr], list[Expr]]]:
        """Each gives the shapes for a term. Those that divide by the sum of the variables need it to be above 0."""
        yield lambda term: [ONE, *self._variables, *self._roots]
        scales = [ONE, self._total] if self._goal.region.enclose(self._total).positive else [ONE]
        if scales[1:]:
            yield lambda term: self._shares(self._degree(term))
            yield lambda term: self._shares(Fraction(0))
        yield from (partial(shapes, scale) for shapes in (self._tangent, self._newton) for scale in scales)

    def _degree(self, expr: Expr) -> Fraction:
        doubled = values(expr, {name: 2 * column for name, column in self._landscape.contact.items()})[0]
        if (degree := as_rational(np.log2(doubled / self._landscape.at_contact(expr)))) is None:
            raise Undefined("it is not homogeneous")
        return degree

    def _shares(self, degree: Fraction) -> list[Expr]:
        return [x * multiply([(self._total, degree - self._degree(x))]) for x in (*self._variables, *self._roots)]

    def _split(self, scale: Expr, term: Expr) -> tuple[Expr, Expr, Fraction]:
        """A term c·t^r as (c·s^r)·(t/s)^r, where s is a power of the scale that has the degree of t."""
        ((product, _),) = terms(term)
        ((base, power),) = (pair for pair in factors(product) if pair[1].denominator > 1 and pair[0].variables)
        degree = self._degree(base) if scale.variables else 0
        outer = multiply([(product, 1), (base, -power), (scale, degree * power)])
        return outer, multiply([(base, 1), (scale, -degree)]), power

    def _tangent(self, scale: Expr, term: Expr) -> list[Expr]:
        outer, ratio, _ = self._split(scale, term)
        return [outer, outer * ratio]

    def _newton(self, scale: Expr, term: Expr) -> list[Expr]:
        """√t is at most (1 + t)/2, which bounds 1/√t and t/√t from below."""
        outer, ratio, power = self._split(scale, term)
        mean = add([(ratio, 1), (self._exact(ratio), 1)])
        return [multiply([(outer, 1), (ratio, power + Fraction(1, 2)), (mean, -1)])]

    def _exact(self, expr: Expr) -> Expr:
        """Its value at the contact, if that is a rational number or its square or cube root."""
        value = self._landscape.at_contact(expr)
        for k in (1, 2, 3):
            if power := as_rational(abs(value) ** k):
                root = simplified(self._goal.region, multiply([(number(power), Fraction(1, k))]))
                return root if value > 0 else -root
        raise Undefined("its value has no short form")

    def bounds(self, family: Callable[[Expr], list[Expr]]) -> list[Expr] | None:
        """Each shape is scaled to equal its term at the contact."""
        shapes = [
            [self._exact(term * multiply([(shape, -1)])) * shape for shape in family(term)] for term in self._awkward
        ]
        points = self._landscape.points
        tables = [np.column_stack([values(shape, points) for shape in own]) for own in shapes]
        rows = np.vstack([block_diag(*tables), -np.hstack(tables)])
        limits = np.concatenate([values(expr, points) for expr in (*self._awkward, self._rest)])
        if (coefficients := self._plain_solution(rows, limits)) is None:
            return None
        amounts = iter(coefficients)
        return [add([(shape, next(amounts)) for shape in own]) for own in shapes]

    def _plain_solution(self, rows: Array, limits: Array) -> list[Fraction] | None:
        """Of rows·x ≤ limits. Each x in turn gets the simplest value that the earlier ones leave possible."""
        sizes = np.abs(rows).sum(axis=1) + np.abs(limits)
        rows, limits = rows / sizes[:, None], limits / sizes
        chosen: list[Fraction] = []
        while count := rows.shape[1]:
            ends = []
            for sign in (1, -1):
                self._goal.region.work.spend(_STEPS_OF_A_PROGRAM)
                cost, reach = sign * np.eye(count)[0], (-_LARGEST_COEFFICIENT, _LARGEST_COEFFICIENT)
                if not (result := linprog(cost, rows, limits, bounds=reach, options={"presolve": False})).success:
                    return None
                ends.append(Fraction(result.x[0]))
            chosen.append(simplest_between(min(ends) - _TOLERANCE, max(ends) + _TOLERANCE))
            if chosen[-1].denominator > _MAX_DENOMINATOR:
                return None
            rows, limits = rows[:, 1:], limits - rows[:, 0] * float(chosen[-1])
        return chosen
