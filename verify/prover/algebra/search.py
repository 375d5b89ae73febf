"""The order in which the steps of algebra are tried on a goal."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from verify.kernel.enclosure.box import Work
from verify.kernel.errors import InputError, Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.goal import Goal
from verify.kernel.formula.rules import apply
from verify.kernel.formula.squares import read_lemma
from verify.kernel.language.algebra import factors, terms
from verify.kernel.language.meaning import Scope
from verify.prover import tactics
from verify.prover.algebra import curves, elimination, steps
from verify.prover.algebra.positivity import Positivity
from verify.prover.algebra.signs import seems_false
from verify.prover.budget import Budget, Exhausted
from verify.prover.points import has_integral
from verify.prover.tactics import Step, Tree

Taken = tuple[str, ...]

_MAX_STEPS_IN_A_ROW = 10
_EXTRA_DEGREES = 6
_SHARE_OF_A_BOUND = 1500
_MANY_SQUARES = 150
_RESHAPING = {"simplify", "scale", "split", "end", "widen", "solve"}
_WORTH_A_RETRY = 2


class Algebra:
    """Remembers what it has tried on each goal, so that a larger share of work goes on where a smaller one stopped.

    `settle` proves a premise by any means.
    """

    def __init__(self, budget: Budget, settle: Callable[[Goal, Taken], Tree | None]) -> None:
        self._budget, self._settle = budget, settle
        self._searches: dict[object, Positivity | None] = {}
        self._proofs: dict[object, Tree] = {}
        self._shares: dict[object, float] = {}  # of the last attempt on each goal
        self._open: set[object] = set()  # a lemma must not lead back to one of these
        self.cut_short = False

    def prove(self, goal: Goal, taken: Taken) -> Tree | None:
        key = _identity(goal)
        if key in self._proofs or key in self._open or len(taken) > _MAX_STEPS_IN_A_ROW:
            return self._proofs.get(key)
        if self._budget.left < _WORTH_A_RETRY * self._shares.get(key, 0):
            return None
        self._shares[key] = self._budget.left
        self._open.add(key)
        try:
            with suppress(ArithmeticError, InputError):  # a formula that is undefined, or past a limit on size
                for step in self._steps(goal, taken):
                    if tree := self._within(self._budget.left * 0.8, partial(self._by_step, goal, step, taken)):
                        return self._proofs.setdefault(key, tree)
        finally:
            self._open.discard(key)
        return None

    def _within(self, share: float, search: Callable[[], Tree | None]) -> Tree | None:
        try:
            with self._budget.share(share), suppress(Undefined, InputError):
                return search()
        except Exhausted:
            self.cut_short = True
        return None

    def _steps(self, goal: Goal, taken: Taken) -> Iterator[Step]:
        if has_integral(goal.claim.expr):
            return
        with suppress(Undefined):
            yield from steps.sign_of_a_root(goal)
        summands = terms(goal.claim.expr)
        if taken and len(summands) == 2 and any(base.op == "exp" for term, _ in summands for base, _ in factors(term)):
            yield ["logs"]
        # Clearing denominators may spoil convexity, so a valley is looked for first.
        is_algebraic, is_fresh = steps.is_algebraic(goal), set(taken) <= _RESHAPING
        if is_fresh and not is_algebraic:
            yield from steps.transcendental(goal, taken)
        if (key := _identity(goal)) not in self._searches:
            try:
                self._searches[key] = Positivity(goal)
            except Undefined:
                self._searches[key] = None
        search = self._searches[key]

        def found(attempt: Callable[[], Step | None], share: float) -> list[Step]:
            step = self._within(self._budget.left * share, attempt)
            return [step] if isinstance(step, list) else []

        if search:
            yield from found(partial(search.by_factors, may_only_clear="tangent" in taken), 0.5)
            yield from found(partial(search.by_squares, 0), 0.1)
        if kinks := list(steps.kinks(goal)):
            yield kinks[0]
        if "squares" not in taken and is_algebraic:
            with suppress(Undefined):
                yield from steps.separations(goal)
        if search:
            yield from found(partial(search.by_squares, 0), 0.7)
            yield from search.off_the_origin()
            yield from found(search.by_powers, 0.5)
            yield from found(partial(search.by_squares, 2), 0.5)
        yield from (solution.step for solution in elimination.solutions(goal)[:1])
        if is_algebraic:
            yield from curves.crossings(goal, is_cut="split" in taken[-1:])
        elif not is_fresh:
            yield from steps.transcendental(goal, taken)
        if search and is_algebraic:
            yield from found(partial(search.by_squares, _EXTRA_DEGREES), 0.5)

    def _by_step(self, goal: Goal, step: Step, taken: Taken) -> Tree | None:
        premises = [_charged_to(self._budget, premise) for premise in _premises(goal, step)]
        trees, taken = [], (*taken, str(step[0]))
        plain = [self._within(_SHARE_OF_A_BOUND, partial(_by_bound, premise)) for premise in premises]
        if any(not tree and seems_false(premise) for tree, premise in zip(plain, premises, strict=True)):
            return None
        for known, premise in zip(plain, premises, strict=True):
            if not (tree := known or self.prove(premise, taken) or self._settle(premise, taken)):
                return None
            trees.append(tree)
        return [*step, *trees]


def _premises(goal: Goal, step: Step) -> list[Goal]:
    """Squares are not charged, so that no proof is lost for its length. A long identity is left to the replay."""
    rule, *arguments = Field(step).items()
    if rule.text() == "squares":
        goal = _charged_to(Budget(), goal)
        if len(arguments[1].items()) > _MANY_SQUARES:
            lemmas = (read_lemma(goal, entry, Scope()) for entry in arguments[0].items())
            return [Goal(lemma, goal.region, goal.assumptions) for lemma in lemmas]
    return apply(goal, rule.text(), arguments, Scope())


def _by_bound(goal: Goal) -> Tree | None:
    return tactics.by_bound(goal) or tactics.by_exclusion(goal)


def _identity(goal: Goal) -> object:
    claim = goal.claim
    return claim.expr, claim.strict, claim.guards, goal.assumptions, tuple(goal.region.box.items()), goal.region.effort


def _charged_to(work: Work, goal: Goal) -> Goal:
    return replace(goal, region=replace(goal.region, work=work))
