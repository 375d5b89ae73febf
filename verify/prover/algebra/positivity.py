"""Steps by the rule `squares`: from the signs of a claim's factors, or from sums of squares of rising degree."""

from collections.abc import Iterator
from functools import cached_property

from flint import fmpq, fmpq_mpoly

from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.language.algebra import terms
from verify.prover.algebra.blocks import Block, Shapes
from verify.prover.algebra.contacts import Values, contacts
from verify.prover.algebra.signs import usual_sign
from verify.prover.algebra.system import Fact, Square, System
from verify.prover.tactics import Step
from verify.prover.writing import text_of

_MAX_TERMS_OF_A_POWER = 40


class Positivity:
    """The search for one goal. Raises `Undefined` if the goal has no form in polynomials."""

    def __init__(self, goal: Goal) -> None:
        self._system = System(goal)
        self._results: dict[tuple[int, bool], Step | None] = {}
        self._failed: list[list[Block]] = []

    def by_factors(self, *, may_only_clear: bool) -> Step | None:
        """Each factor that keeps a sign becomes a lemma, and so does the product of the others. A square needs none."""
        system = self._system
        goal, denial, one = system.goal, system.denial, system.ring.one
        if (rest := system.ideal.remainder(denial.polynomial)).is_zero():
            return system.step([Square(fmpq(1), denial, one)]) if denial.strict else None
        content, factors = (rest if rest.is_constant() else denial.polynomial).factor()
        root, signed, others = one, [], one * (-1 if content > 0 else 1)
        for factor, power in factors:
            root *= factor ** (0 if goal.claim.strict else power // 2)
            for _ in range(power if goal.claim.strict else power % 2):
                if sign := usual_sign(goal, system.expression(factor)):
                    signed.append(factor * sign)
                others *= sign or factor
        signed += [] if others.is_one() else [others]
        is_unsplit = root.is_one() and len(signed) == 1
        if others == -one or (is_unsplit and not (may_only_clear and self._helps_to_clear())):
            return None
        fact = system.unit
        for factor in signed:
            fact = fact.times(self._lemma(factor, strict=goal.claim.strict))
        return system.step([Square(fmpq(1), denial, one), Square(abs(content), fact, root)])

    def by_powers(self) -> Step | None:
        """Take a square or cube root to one side, and compare the sides' powers. For P ≥ Q the denial is D = Q − P."""
        system, denial = self._system, self._system.denial
        for index, k, _ in system.ring.relations if denial.strict else ():
            atom, one = system.atoms[index], system.ring.one
            lead, rest = divmod(denial.polynomial, atom)
            if k not in (2, 3) or denial.polynomial.degrees()[index] != 1 or not system.ring.atoms[index][0].variables:
                continue
            is_above = usual_sign(system.goal, system.expression(lead * atom)) < 0
            p, q = (-lead * atom, rest) if is_above else (-rest, lead * atom)
            if len(gap := system.ideal.remainder(p**k - q**k)) > _MAX_TERMS_OF_A_POWER:
                continue
            twice, lemma = denial.times(denial), Square(fmpq(1), self._lemma(gap), one)
            if k == 2:  # D² + 2·D·P + (P² − Q²) = 0
                others = Square(fmpq(1), twice, one), Square(fmpq(2), denial.times(self._lemma(p)), one)
            else:  # D³/4 + 3·D·(P + Q)²/4 + (P³ − Q³) = 0
                others = Square(fmpq(1, 4), twice.times(denial), one), Square(fmpq(3, 4), denial, p + q)
            return system.step([lemma, *others])
        return None

    def _lemma(self, polynomial: fmpq_mpoly, *, strict: bool = False) -> Fact:
        return Fact(polynomial, (Inequality(self._system.expression(polynomial), strict),))

    def _helps_to_clear(self) -> bool:
        """Sums of squares clear denominators themselves, but other strategies may prefer the numerator."""
        system = self._system
        is_shorter = len(system.denial.polynomial) < len(terms(system.goal.claim.expr))
        return (is_shorter or len(system.denial.reasons) > 1) and self._contacts is None

    @cached_property
    def _contacts(self) -> list[Values] | None:
        """None if a point shows that there is no proof."""
        try:
            return contacts(self._system)
        except Undefined:
            return None

    @cached_property
    def _shapes(self) -> Shapes:
        return Shapes(self._system)

    def by_squares(self, extra_degrees: int) -> Step | None:
        if self._contacts is None:
            return None
        least = self._shapes.least_degree
        for degree in range(least, least + 1 + extra_degrees * max(self._system.weights)):
            # A plain proof is a special case, but a far smaller one where Newton's polytope confines it.
            may_be_plain = self._system.denial.strict and (degree == least or not self._system.relations)
            for plain in (True, False) if may_be_plain else (False,):
                if (degree, plain) not in self._results:
                    self._results[degree, plain] = self._at_degree(degree, plain)
                if step := self._results[degree, plain]:
                    return step
        return None

    def _at_degree(self, degree: int, plain: bool) -> Step | None:
        blocks = self._shapes.blocks(degree, plain=plain)
        if blocks and blocks not in self._failed:
            from verify.prover.algebra.gram import squares

            if found := squares(self._shapes, blocks, self._contacts or []):
                return self._system.step(found)
            self._failed.append(blocks)
        return None

    def off_the_origin(self) -> Iterator[Step]:
        """A homogeneous multiplier is 0 at the origin. So take that as a case of its own."""
        system = self._system
        if "_contacts" not in vars(self) or self._contacts is None or any(fact.strict for fact in system.facts):
            return
        if self._shapes.is_homogeneous and len(system.atoms) > 1 and not system.relations and not system.equalities:
            signed = [fact.polynomial for fact in system.facts if fact.polynomial.total_degree() == 1]
            is_cone = all(atom in signed or -atom in signed for atom in system.atoms)
            size = sum(signed if is_cone else [atom**2 for atom in system.atoms], system.ring.one * 0)
            if all(fact.polynomial != -size for fact in system.facts):
                yield ["cases", text_of(system.expression(-size))]
