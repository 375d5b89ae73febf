"""The order in which the steps of algebra are tried on a goal."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from verify.kernel.arithmetic.numbers import round_up
from verify.kernel.enclosure.box import Work
from verify.kernel.enclosure.identities import simplified
from verify.kernel.errors import InputError, Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.formula.rules import apply
from verify.kernel.formula.squares import read_lemma
from verify.kernel.language.algebra import ONE, add, factors, multiply, number, terms
from verify.kernel.language.functions import FUNCTIONS
from verify.kernel.language.meaning import Scope
from verify.kernel.language.shape import parts
from verify.prover import tactics
from verify.prover.algebra import curves, elimination
from verify.prover.algebra.positivity import Positivity
from verify.prover.algebra.signs import seems_false
from verify.prover.algebra.system import domain, written
from verify.prover.budget import Budget, Exhausted
from verify.prover.points import has_integral
from verify.prover.tactics import Step, Tree
from verify.prover.writing import text_of

Taken = tuple[str, ...]

_MAX_STEPS_IN_A_ROW = 10
_EXTRA_DEGREES = 6
_SHARE_OF_A_BOUND = 1500
_INVERSES = {"exp": "log", "log": "exp", "atan": "tan", "asin": "sin"}
_DIGITS_OF_A_LEVEL = 7
_MAX_SEPARATED = 5
_MANY_SQUARES = 150
_WORTH_A_RETRY = 2
_ALGEBRAIC = ("variable", "sum", "product", "abs", "min", "cbrt")


def is_promising(goal: Goal) -> bool:
    """Whether algebra should come before most cuts, which do badly on valleys, assumptions and endless ranges."""
    exprs = [part.expr for part in (goal.claim, *goal.assumptions)]
    sides = [side for name, side in goal.region.box.items() if any(name in expr.variables for expr in exprs)]
    if len(sides) < 2 or has_integral(goal.claim.expr):
        return False
    is_awkward = bool(goal.assumptions) or not all(side.closure.bounded for side in sides)
    return (is_awkward and _is_algebraic(goal)) or any(_arguments(goal)) or any(curves.valleys(goal))


def _is_algebraic(goal: Goal) -> bool:
    exprs = (part.expr for part in (goal.claim, *goal.assumptions))
    return all(part.op in _ALGEBRAIC or not part.variables for expr in exprs for part in parts(expr))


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

    def _within(self, steps: float, search: Callable[[], Tree | None]) -> Tree | None:
        try:
            with self._budget.share(steps), suppress(Undefined, InputError):
                return search()
        except Exhausted:
            self.cut_short = True
        return None

    def _steps(self, goal: Goal, taken: Taken) -> Iterator[Step]:
        if has_integral(goal.claim.expr):
            return
        with suppress(Undefined):
            yield from _sign_of_a_root(goal)
        summands = terms(goal.claim.expr)
        if taken and len(summands) == 2 and any(base.op == "exp" for term, _ in summands for base, _ in factors(term)):
            yield ["logs"]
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
            yield from found(search.by_factors, 0.5)
            yield from found(partial(search.by_squares, 0), 0.1)
        if kinks := list(_kinks(goal)):
            yield kinks[0]
        if "squares" not in taken and _is_algebraic(goal):
            with suppress(Undefined):
                yield from _separations(goal)
        if search:
            yield from found(partial(search.by_squares, 0), 0.7)
            yield from search.off_the_origin()
            yield from found(search.by_powers, 0.5)
            yield from found(partial(search.by_squares, 2), 0.5)
        yield from (solution.step for solution in elimination.solutions(goal)[:1])
        if _is_algebraic(goal):
            yield from curves.crossings(goal, at_ends="split" in taken[-1:])
        else:
            yield from _transcendental(goal, taken)
        if search:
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


def _transcendental(goal: Goal, taken: Taken) -> Iterator[Step]:
    """The other strategies take their turn after these, so only goals that algebra has begun on are reshaped here."""
    expr = goal.claim.expr
    yield from _arguments(goal)
    if taken or any(curves.valleys(goal)):
        with suppress(Undefined):
            if "simplify" not in taken[-1:] and simplified(goal.region, expr) is not expr:
                yield ["simplify"]
                return
    if curves.seems_zero(goal):
        yield from curves.identities(goal)
    else:
        yield from curves.scalings(goal)
        yield from curves.crossings(goal, at_ends="split" in taken[-1:])


def _arguments(goal: Goal) -> Iterator[Step]:
    """A bound on a rising function of an algebraic formula is a bound on that formula."""
    summands = terms(goal.claim.expr)
    moving = [index for index, (term, _) in enumerate(summands) if term.variables]
    term, weight = summands[moving[0]] if len(moving) == 1 else (ONE, Fraction(1))
    if term.op in _INVERSES and len(term.variables) > 1 and _is_algebraic(replace(goal, claim=Inequality(*term.args))):
        with suppress(Undefined):
            sign, value = 1 if weight > 0 else -1, add([(term, 1), (goal.claim.expr, -1 / weight)])
            _, least = goal.region.enclose(FUNCTIONS[_INVERSES[term.op]]({}, value)).scaled(sign).ends()
            yield ["argument", moving[0], text_of(number(sign * Fraction(round_up(least, _DIGITS_OF_A_LEVEL))))]


def _separations(goal: Goal) -> Iterator[Step]:
    """For several terms with a root of a sum, or with a sum as a divisor."""
    awkward = [
        add([(term, weight)])
        for term, weight in terms(goal.claim.expr)
        if any(base.op == "sum" and base.variables and (k < 0 or k.denominator > 1) for base, k in factors(term))
    ]
    if 1 < len(awkward) <= _MAX_SEPARATED and 1 < len(goal.region.box) <= _MAX_SEPARATED:
        from verify.prover.algebra import separation

        yield from separation.steps(goal, awkward)


def _sign_of_a_root(goal: Goal) -> Iterator[Step]:
    """Other proofs take this for granted. It needs one of its own where only the assumptions make the root defined."""
    root = goal.claim.expr
    if root.op == "product" and len(root.args) == 1 and root.weights[0].numerator == 1:
        base, exponent, position = root.args[0], root.weights[0], len(goal.assumptions) + 1
        lemmas = [written(Inequality(base, goal.claim.strict)), *map(written, domain(goal, [base]))]
        if goal.claim.strict:
            summands = [["1", [0], text_of(multiply([(base, (1 - exponent) / 2)]))], ["1", [position], "1"]]
        else:
            summands = [["1", [0], "1"], ["1", [], text_of(multiply([(base, exponent / 2)]))]]
        yield ["squares", lemmas, summands]


def _kinks(goal: Goal) -> Iterator[Step]:
    """Cases that do away with an absolute value or a minimum, innermost first."""
    for inequality in (goal.claim, *goal.assumptions):
        for part in sorted(parts(inequality.expr, inner=False), key=lambda part: part.depth):
            if part.op in ("abs", "min") and part.variables:
                yield ["cases", text_of(part.args[0] if part.op == "abs" else part.args[0] - part.args[1])]
