"""The shape of a proof of a given degree: products of facts, each with the monomials that its squares may use."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations, islice
from operator import add

from flint import fmpq_mpoly

from verify.kernel.errors import Undefined
from verify.prover.algebra.atoms import Monomial
from verify.prover.algebra.system import Fact, System

_MAX_PRODUCTS = 130
_MAX_MONOMIALS = 130
_PAIRS_PER_STEP = 40


@dataclass
class Block:
    """fact·Σ root², where each root is a combination of the monomials."""

    fact: Fact
    monomials: list[Monomial]


class Shapes:
    """The blocks for each degree, and what each product of two monomials adds to the identity."""

    def __init__(self, system: System) -> None:
        self.system = system
        polynomials = [fact.polynomial for fact in (system.denial, *system.facts)]
        others = [*system.relations, *(first.polynomial for first, _ in system.equalities)]
        self.is_homogeneous = all(len(system.degrees(each)) == 1 for each in (*polynomials, *others))
        forms = system.denial.polynomial, system.ideal.remainder(system.denial.polynomial)
        self.least_degree = min(max(system.degrees(form)) for form in forms)
        self._remainders: dict[tuple[int, Monomial], fmpq_mpoly] = {}
        self._blocks: dict[tuple[int, bool], list[Block]] = {}
        self._bases: dict[int, list[Monomial]] = {}
        self._products = list(islice(self._products_of_facts(), _MAX_PRODUCTS))
        denial = system.denial
        self._denied = [(denial.times(fact), degree + self.least_degree) for fact, degree in self._products]
        self._denied.append((denial.times(denial), 2 * self.least_degree))

    def _products_of_facts(self) -> Iterator[tuple[Fact, int]]:
        system = self.system
        graded = [(fact, max(system.degrees(fact.polynomial))) for fact in system.facts]
        for size in range(len(graded) + 1):
            for chosen in combinations(graded, size):
                yield reduce(Fact.times, (fact for fact, _ in chosen), system.unit), sum(d for _, d in chosen)

    def blocks(self, degree: int, *, plain: bool) -> list[Block]:
        """In a `plain` proof the denial has a constant multiplier. Raises `Undefined` if a block is too large."""
        if (degree, plain) not in self._blocks:
            self._blocks[degree, plain] = self._pruned(self._unpruned(degree, plain))
        return self._blocks[degree, plain]

    def _unpruned(self, degree: int, plain: bool) -> list[Block]:
        graded = [*self._products, *([] if plain else self._denied)]
        blocks = []
        for fact, own in graded:
            half, odd = divmod(degree - own, 2)
            if half >= 0 and not (odd and self.is_homogeneous):
                blocks.append(Block(fact, self._basis(half)))
        return [*blocks, Block(self.system.denial, self._basis(0)[:1])] if plain else blocks

    def _basis(self, degree: int) -> list[Monomial]:
        """Monomials up to a degree, of which no combination is 0 by the equalities."""
        if degree not in self._bases:
            found = list(islice(self._monomials(degree, 0), 8 * _MAX_MONOMIALS))
            found.sort(key=lambda monomial: sum(map(int.__mul__, monomial, self.system.weights)))
            leaders: dict[Monomial, fmpq_mpoly] = {}
            basis = []
            for monomial in found:
                rest = self.remainder(self.system.unit, monomial)
                while len(rest) and (other := leaders.get(rest.monomial(0))) is not None:
                    rest = rest - other * (rest.leading_coefficient() / other.leading_coefficient())
                if len(rest):
                    leaders[rest.monomial(0)] = rest
                    basis.append(monomial)
                if len(basis) > _MAX_MONOMIALS:
                    raise Undefined("there are too many monomials")
            self._bases[degree] = basis
        return self._bases[degree]

    def _monomials(self, degree: int, index: int) -> Iterator[Monomial]:
        if index == len(weights := self.system.weights):
            if not (degree and self.is_homogeneous):
                yield ()
            return
        if weight := weights[index]:
            most = degree // weight
        else:  # the root of a number
            most = next(k for tied, k, _ in self.system.ring.relations if tied == index) - 1
        for count in range(most + 1):
            yield from ((count, *rest) for rest in self._monomials(degree - count * weight, index + 1))

    def remainder(self, fact: Fact, monomial: Monomial) -> fmpq_mpoly:
        if (key := (id(fact), monomial)) not in self._remainders:
            self.system.goal.region.work.spend(1)
            term = self.system.ring.context.term(exp_vec=monomial)
            self._remainders[key] = self.system.ideal.remainder(fact.polynomial * term)
        return self._remainders[key]

    def _pruned(self, blocks: Sequence[Block]) -> list[Block]:
        """A monomial of the identity that only squares reach, all with one sign, rules those squares out.

        Repeated, this confines the roots to half of Newton's polytope.
        """
        supports: dict[tuple[int, Monomial], list[tuple[Monomial, bool]]] = {}

        def support(fact: Fact, monomial: Monomial) -> list[tuple[Monomial, bool]]:
            if (key := (id(fact), monomial)) not in supports:
                supports[key] = [(tuple(map(int, row)), c > 0) for row, c in self.remainder(fact, monomial).terms()]
            return supports[key]

        while True:
            mixed: set[Monomial] = set()
            signs: dict[Monomial, bool] = {}
            for block in blocks:
                self.system.goal.region.work.spend(len(block.monomials) ** 2 // _PAIRS_PER_STEP)
                for total in {tuple(map(add, *pair)) for pair in combinations(block.monomials, 2)}:
                    mixed.update(row for row, _ in support(block.fact, total))
                for monomial in block.monomials:
                    for row, sign in support(block.fact, tuple(map(add, monomial, monomial))):
                        if signs.setdefault(row, sign) != sign:
                            mixed.add(row)

            def stays(fact: Fact, monomial: Monomial, mixed: set[Monomial] = mixed) -> bool:
                rows = support(fact, tuple(map(add, monomial, monomial)))
                return bool(rows) and all(row in mixed for row, _ in rows)

            kept = [Block(block.fact, [m for m in block.monomials if stays(block.fact, m)]) for block in blocks]
            if kept == blocks:
                return kept
            blocks = [block for block in kept if block.monomials]
