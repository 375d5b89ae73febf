"""The search for one goal's proof: branch and bound, with ever larger shares of work for the other strategies."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import count

from verify.deadline import OutOfTime
from verify.kernel.errors import Rejected, Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.expansions import occurrences
from verify.kernel.formula.goal import Goal
from verify.kernel.formula.rules import apply
from verify.kernel.formula.statement import Statement
from verify.prover import advice, closed_forms, strategies, unfolding
from verify.prover.algebra.elimination import Elimination
from verify.prover.algebra.search import Algebra
from verify.prover.algebra.steps import is_beyond_bisection, is_promising
from verify.prover.branching import BranchAndBound
from verify.prover.budget import Budget, Exhausted
from verify.prover.points import (
    Point,
    admissible,
    centre,
    grid,
    has_integral,
    has_many_sums,
    is_at_an_edge,
    is_beyond_cuts,
    outskirts,
    plainest,
    sample,
    touches,
)
from verify.prover.problem import Stuck
from verify.prover.tactics import Tree, by_identity, without_cuts

_FIRST_BOXES = 120
_SHARE_BEFORE_ALGEBRA = 6000
_FIRST_SHARE = 60_000
_GROWTH = 4
_STEPS_ON_ONE_CORE = 300_000  # about two seconds of cuts
_ROUNDS_WHEN_STUCK = 3
_STEPS_OF_A_SUM = 3  # they take so much less time
_MAX_STEPS_IN_A_ROW = 7
_CLOSE = Fraction(1, 10**10)
_RESCUE_DEPTHS = (12, 24, 48)
_EARLY_RESCUE_DEPTHS = (1, 2, 4)
_FAR_RESCUE_DEPTH = 3
Landmarks = Mapping[str, Sequence[Fraction]]


class _False(Exception):
    """A premise fails, so the step that led to it is a dead end."""


def prove(
    statement: Statement,
    goal: Goal,
    violated: Callable[[Point], None],
    landmarks: Landmarks | None = None,
    subject: str = "The formula",
) -> Tree:
    """Raises `Stuck`, with advice, if no proof is found. `violated` is told of points where the goal seems false."""
    attempts, eager = Attempts(statement), is_beyond_cuts(goal)

    def rescue(box: Goal, depth: int) -> Tree | None:
        """Cuts towards an open end or infinity never finish, but a strategy may hold from some cut on."""
        if _is_time_for_rescue(box, depth, eager=eager):
            return attempts.within(box, _FIRST_SHARE * (1 + depth // 8))
        return None

    def report(point: Point) -> None:
        violated(solved.point(point))

    solved, seems_equal = Elimination(goal), False
    search = BranchAndBound(solved.goal, report, landmarks, rescue, _STEPS_ON_ONE_CORE)
    try:
        for point in grid(goal) if eager else ():  # strategies come early there, and are lost on a false claim
            if (values := sample(goal, point)[0]) and values.high < 0 and admissible(goal, point):
                violated(point)
        if (is_exact := closed_forms.seems_exact(goal)) and (tree := attempts.by_closed_forms(goal)):
            return tree
        if (seems_equal := _may_be_a_closed_form(goal)) and (tree := attempts.within(goal, _FIRST_SHARE * _GROWTH)):
            return tree
        has_a_rule = unfolding.is_possible(goal) or has_many_sums(goal)
        if goal.region.box and has_a_rule and (tree := attempts.within(goal, _FIRST_SHARE)):
            return tree
        if len(goal.region.box) > 1 and not has_integral(goal.claim.expr):
            if tree := search.run(1 if eager else _FIRST_BOXES, _SHARE_BEFORE_ALGEBRA):
                return solved.proof(tree)
            if is_promising(goal) and (tree := attempts.by_algebra(goal, _FIRST_SHARE * _GROWTH)):
                return tree
        for level in count():
            boxes, steps = _FIRST_BOXES * _GROWTH**level, _FIRST_SHARE * _GROWTH**level
            if not search.stuck and (tree := search.run(1 if eager and not level else boxes, steps)):
                return solved.proof(tree)
            if level and is_beyond_bisection(goal) and (tree := attempts.by_algebra(goal, steps)):
                return tree
            promising = goal.region.box and (search.stuck or search.touching or goal.assumptions or is_at_an_edge(goal))
            if (promising or eager or has_a_rule) and (tree := attempts.within(goal, steps)):
                return tree
            if not (is_exact or level) and (search.stuck or promising) and (tree := attempts.by_closed_forms(goal)):
                return tree
            if search.stuck and (not attempts.cut_short or level >= _ROUNDS_WHEN_STUCK):
                break
    except OutOfTime:
        if not search.stuck:
            touching = search.touching or seems_equal
            raise Stuck(advice.out_of_time(statement, solved.widened(search.latest), touching)) from None
    raise Stuck(advice.unsettled(statement, solved.widened(search.stuck or goal), subject))


def _is_time_for_rescue(box: Goal, depth: int, *, eager: bool) -> bool:
    """At some depths, and sooner if the slack seems to die away towards the edge."""
    if not is_at_an_edge(box):
        return depth == _RESCUE_DEPTHS[1] and _touches_at_an_end(box)
    if depth in _RESCUE_DEPTHS[1:] or (eager and depth in _EARLY_RESCUE_DEPTHS):
        return True
    is_endless = not all(side.closure.bounded for side in box.region.box.values())
    if depth != _RESCUE_DEPTHS[0] and not (depth == _FAR_RESCUE_DEPTH and is_endless and len(box.region.box) == 1):
        return False
    middle = centre(box.region)
    near, *others = (sample(box, point)[0] for point in (middle, *outskirts(box, middle)))
    is_dying = any(not (near and far) or touches(far) or far.high * 2 < near.high for far in others)
    has_waves = bool(occurrences(box, "sin") + occurrences(box, "cos"))
    return is_dying or not others or (is_endless and (has_waves or depth > _FAR_RESCUE_DEPTH))


def _touches_at_an_end(box: Goal) -> bool:
    """For a claim in one variable."""
    sides = box.region.box
    points = ({name: end} for name, side in sides.items() for end in side[:2] if end and len(sides) == 1)
    return any(touches(sample(box, point)[0]) for point in points)


def _may_be_a_closed_form(goal: Goal) -> bool:
    """Whether a sum seems to equal its bound, which no number of its terms will show."""
    is_sum = not goal.claim.strict and occurrences(goal, "series")
    return bool(is_sum) and touches(sample(goal, centre(goal.region), _CLOSE)[0])


class Attempts:
    """Depth-first search through the strategies. Each premise gets some cuts, and then the strategies in turn."""

    def __init__(self, statement: Statement) -> None:
        assert isinstance(statement.region.work, Budget)
        self.budget, self.scope = statement.region.work, statement.constants
        self.cut_short = False  # whether more work might have helped the last attempt
        self.algebra = Algebra(self.budget, self._premise)

    def by_cuts(self, goal: Goal, violated: Callable[[Point], None], steps: float) -> Tree | None:
        boxes = 1 if is_beyond_cuts(goal) else _FIRST_BOXES
        return self._sharing(steps, partial(BranchAndBound(goal, violated).run, boxes))

    def by_algebra(self, goal: Goal, steps: float, taken: tuple[str, ...] = ()) -> Tree | None:
        self.algebra.cut_short = False
        tree = self._sharing(steps, partial(self.algebra.prove, goal, taken))
        self.cut_short |= self.algebra.cut_short
        return tree

    def by_closed_forms(self, goal: Goal) -> Tree | None:
        def settle(premise: Goal) -> Tree | None:
            with suppress(_False):
                return by_identity(premise) or self._settle(premise, ()) or self._by_strategy(premise, ())
            return None

        return self._sharing(
            _FIRST_SHARE * _GROWTH**2, partial(closed_forms.by_antiderivatives, goal, self.scope, settle)
        )

    def within(self, goal: Goal, steps: float) -> Tree | None:
        self.cut_short = False
        steps *= _STEPS_OF_A_SUM if occurrences(goal, "series") else 1
        return self._sharing(steps, partial(self._by_strategy, goal, ()))

    def _sharing(self, steps: float, search: Callable[[], Tree | None]) -> Tree | None:
        try:
            with self.budget.share(steps):
                return search()
        except Exhausted:
            self.cut_short = True
            return None

    def _by_strategy(self, goal: Goal, taken: tuple[str, ...]) -> Tree | None:
        # Algebra's steps are slow, and seldom needed in one variable.
        is_first = bool(goal.assumptions) or (len(goal.claim.expr.variables) > 1 and not is_beyond_cuts(goal))
        if is_first and (tree := self.by_algebra(goal, self.budget.left / 2, taken)):
            return tree
        unfinished = []
        for step, share in strategies.proposals(goal, taken) if len(taken) < _MAX_STEPS_IN_A_ROW else ():
            was_cut_short, self.cut_short = self.cut_short, False
            if tree := self._sharing(self.budget.left * share, partial(self._by_step, goal, step, taken)):
                return tree
            unfinished += [step] * (self.cut_short and share < 0.5)
            self.cut_short |= was_cut_short
        if not is_first and (tree := self.by_algebra(goal, self.budget.left / 3, taken)):
            return tree
        for step in unfinished:
            if tree := self._sharing(self.budget.left * 0.7, partial(self._by_step, goal, step, taken)):
                return tree
        return None

    def _by_step(self, goal: Goal, step: strategies.Step, taken: tuple[str, ...]) -> Tree | None:
        rule, *arguments = Field(step).items()
        with suppress(Undefined, Rejected, _False):
            premises = apply(goal, rule.text(), arguments, self.scope)
            if rule.text() == "rewrite" and premises[0].claim.expr is goal.claim.expr:
                return None
            for premise in premises:
                plain = {name: plainest(side) for name, side in premise.region.box.items()}
                for point in (centre(premise.region), plain, *outskirts(premise, plain)):
                    _require_plausible(premise, point)
            trees = []
            for premise in premises:
                if not (tree := self._settle(premise, (*taken, rule.text()))):
                    return None
                trees.append(tree)
            return [*step, *trees]
        return None

    def _premise(self, goal: Goal, taken: tuple[str, ...]) -> Tree | None:
        with suppress(_False):
            return self._settle(goal, taken)
        return None

    def _settle(self, goal: Goal, taken: tuple[str, ...]) -> Tree | None:
        if not goal.claim.expr.variables and not any(guard.variables for guard in goal.claim.guards):
            return without_cuts(goal) or (self._by_strategy(goal, taken) if unfolding.is_possible(goal) else None)
        share = self.budget.left / (16 if is_beyond_cuts(goal) else 4)
        tree = self.by_cuts(goal, partial(_require_plausible, goal), share)
        return tree or self._by_strategy(goal, taken)


def _require_plausible(goal: Goal, point: Point) -> None:
    values, _ = sample(goal, point, None if point else _CLOSE)
    if values and (values.nonpositive if goal.claim.strict else values.high < 0) and admissible(goal, point):
        raise _False
