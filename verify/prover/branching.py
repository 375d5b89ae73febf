"""Branch and bound, breadth first, so that a counterexample is met before the search is lost in a hard corner."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from math import inf
from typing import NamedTuple, TypeVar

from verify.kernel.arithmetic.elementary import MAX_BITS
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Effort, Side
from verify.kernel.enclosure.region import Region
from verify.kernel.errors import Undefined
from verify.kernel.formula import boxes, rewriting
from verify.kernel.formula.goal import Goal
from verify.kernel.language.algebra import Expr, number
from verify.prover import jumps, tactics
from verify.prover.algebra import local
from verify.prover.budget import Budget, Exhausted
from verify.prover.points import (
    Point,
    admissible,
    at,
    centre,
    efforts_for,
    few_cases,
    is_at_an_edge,
    is_beyond_cuts,
    middle,
    plainest,
    remarkable,
    sample,
    singular_curve,
    touches,
)
from verify.prover.problem import Stuck
from verify.prover.tactics import Tree
from verify.prover.writing import text_of

T = TypeVar("T")

_MAX_CUTS = 90
_MAX_WAITING = 200_000
_POINTS_OF_A_CURVE = 12
_BOXES_AFTER_STUCK = 200  # spent looking for a counterexample once a proof is out of reach
_STEPS_AT_AN_EDGE = 3000  # for a box with an open or infinite end; more after each cut, and for many variables
_STEPS_OF_A_ROUND = 60_000  # for each process, before the open boxes are dealt again
_FEWEST_DEALT, _MOST_DEALT = 3, 200  # boxes, to each process
_ORDERS = {1: (4, 8, 14, 22, 32), 2: (3, 6, 10), 3: (2, 4, 6)}


@dataclass
class _Node:
    goal: Goal
    slot: tuple[list[object], int]  # where its proof goes
    cuts: dict[str, int] = field(default_factory=dict)
    faces: dict[str, tuple[Side, bool]] = field(default_factory=dict)  # the variables that monotonicity has fixed
    level: int = 0  # index into _ORDERS
    undefined_samples: int = 0


class _Progress(NamedTuple):
    """What came of the boxes that one process was dealt."""

    trees: list[object]  # one for each box; None if it was not reached
    opened: list[_Node]  # the boxes whose proofs those trees still lack
    boxes: int
    steps: int
    touching: bool


class BranchAndBound:
    """The search for one goal's proof by cuts.

    `violated` is told of each point where the goal seems false, and may raise. `rescue` may prove a box in another
    way, before it is cut; it is told how many cuts led there. After `steps_alone`, copies of this process take some of
    the boxes, so neither may rely on a side effect.
    """

    def __init__(
        self,
        goal: Goal,
        violated: Callable[[Point], None],
        landmarks: Mapping[str, Sequence[Fraction]] | None = None,
        rescue: Callable[[Goal, int], Tree | None] = lambda goal, depth: None,
        steps_alone: float = inf,
    ) -> None:
        self.goal, self.violated, self.landmarks, self.rescue = goal, violated, landmarks or {}, rescue
        self.root: list[object] = [None]
        self._node = _Node(goal, (self.root, 0))
        self.queue = deque([self._node])
        self.stuck: Goal | None = None  # the first box that was given up
        self.touching = False
        self._steps_alone = steps_alone  # that are left
        self._patience = inf  # the steps that one tactic may take on one box
        self._singular: list[Point] = []  # where the formula is undefined; no two share a coordinate

    @property
    def latest(self) -> Goal:
        """The box that was last worked on, with the variables that were fixed on the way to it."""
        goal = self._node.goal
        fixed = {name: _near_end(side, upper, 0) for name, (side, upper) in self._node.faces.items()}
        return replace(goal, region=replace(goal.region, box=goal.region.box | at(goal.region, fixed, Effort()).box))

    def run(self, count: int, steps: float = inf) -> Tree | None:
        """Work on so many boxes, or until so many steps are spent. Returns the proof, or None if there is more to do
        or the search is `stuck`.
        """
        work = self.goal.region.work
        last_step, self._patience = work.steps + steps, steps / 4
        while self.queue and count > 0 and (work.steps < last_step or self.stuck):
            was_stuck, first_step = self.stuck, work.steps
            if (processes := self._processes()) > 1:
                count -= self._round(processes, count, last_step - first_step)
            else:
                self._advance()
                count -= 1
            count = _BOXES_AFTER_STUCK if self.stuck is not was_stuck else count
            self._steps_alone -= work.steps - first_step
        return None if self.queue or self.stuck else _tidied(self.root[0])

    def _advance(self) -> None:
        self._node = self.queue.popleft()
        self._node.slot[0][self._node.slot[1]] = self._step(self._node)

    def _processes(self) -> int:
        if self._steps_alone > 0 or self.stuck or len(self.queue) > _MAX_WAITING:
            return 1
        from verify.prover import forks

        return min(forks.usable_cores(), len(self.queue) // _FEWEST_DEALT)

    def _round(self, processes: int, count: int, steps: float) -> int:
        """Deal out the oldest boxes, and join what comes of them. Returns how many boxes were worked on."""
        from verify.prover import forks

        dealt = [self.queue.popleft() for _ in range(min(len(self.queue), processes * _MOST_DEALT))]
        own, *hands = (dealt[first::processes] for first in range(processes))
        play = partial(self._play, count=count / processes, steps=min(steps / processes, _STEPS_OF_A_ROUND))

        def play_in_a_copy(hand: list[_Node]) -> _Progress | None:
            progress = play(hand)
            return None if self.stuck else progress

        work = self.goal.region.work
        with forks.in_copies([partial(play_in_a_copy, hand) for hand in hands], work) as answers:
            made = [play(own)]
            for hand, progress in zip(hands, answers, strict=True):
                if progress:
                    work.spend(progress.steps)
                else:  # It met a counterexample or a dead end, which this process now meets too, or else it broke.
                    progress, self._steps_alone = play(hand), inf
                for node, tree in zip(hand, progress.trees, strict=True):
                    node.slot[0][node.slot[1]] = tree
                made.append(progress)
        self.queue.extendleft(node for node in reversed(dealt) if node.slot[0][node.slot[1]] is None)
        self.queue += (node for progress in made for node in progress.opened)
        self.touching = any(progress.touching for progress in made)
        return sum(progress.boxes for progress in made)

    def _play(self, hand: list[_Node], count: float, steps: float) -> _Progress:
        """Search below these boxes only."""
        work, waiting, self.queue = self.goal.region.work, self.queue, deque(hand)
        boxes, first_step = 0, work.steps
        while self.queue and boxes < count and work.steps < first_step + steps and not self.stuck:
            self._advance()
            boxes += 1
        dealt = set(map(id, hand))
        opened, self.queue = [node for node in self.queue if id(node) not in dealt], waiting
        trees = [node.slot[0][node.slot[1]] for node in hand]
        return _Progress(trees, opened, boxes, work.steps - first_step, self.touching)

    def _step(self, node: _Node) -> Tree | None:
        goal = node.goal
        has_integrals = efforts_for(goal.claim)[0].order > 0
        if not self._moving(goal):
            return tactics.by_exclusion(goal) or tactics.by_evaluation(goal) or self._fails(node, centre(goal.region))
        is_costly = is_beyond_cuts(goal) if has_integrals else is_at_an_edge(goal)
        room = (1 + sum(node.cuts.values())) * max(len(goal.claim.expr.variables) - 2, 1) ** 2
        patience = _STEPS_AT_AN_EDGE * room * (8 if has_integrals else 1) if is_costly else inf
        if not has_integrals and (tree := _within(patience, tactics.by_bound, goal) or tactics.by_exclusion(goal)):
            return tree
        if name := few_cases(goal):
            return self._split(node, name, number(middle(goal.region.box[name])))
        if tree := self._by_jumps(node):
            return tree
        point = centre(goal.region)
        values, effort = sample(goal, point)
        self._inspect(node, point, values)
        node.undefined_samples = node.undefined_samples + 1 if values is None and admissible(goal, point) else 0
        if has_integrals and touches(values):  # no effort settles the sign there, so spare the replay the greatest
            effort = efforts_for(goal.claim)[1]
        elif not has_integrals:
            effort = _within(patience / 4, lambda _: self._taylor_effort(node, values, effort), goal) or effort
        if tree := _within(patience, partial(self._close, node, values=values), goal.with_effort(effort)):
            return tactics.with_effort(goal, effort, tree)
        if tree := self.rescue(goal, sum(node.cuts.values())):
            return tree
        if len(self.queue) > _MAX_WAITING:
            raise Stuck(f"{_MAX_WAITING:,} boxes did not settle it. Give the bound some slack, or use fewer variables.")
        if node.undefined_samples > 3 or max(node.cuts.values(), default=0) >= _MAX_CUTS or singular_curve(goal):
            return self._fails(node, point)
        return self._cut(node, goal.with_effort(effort))

    def _by_jumps(self, node: _Node) -> Tree | None:
        """Take the branches that the box decides, or else split off an end at which one changes over."""
        if jumps.are_decided(node.goal):
            step: list[object] = ["simplify", None]
            self.queue.appendleft(replace(node, goal=rewriting.simplify(node.goal)[0], slot=(step, 1)))
            return step
        if not (end := jumps.at_an_end(node.goal)):
            return None
        (name, upper), (face, rest) = end, boxes.end(node.goal, *end)
        step = ["end", name, "high" if upper else "low", None, None]
        faces = node.faces | {name: (node.goal.region.box[name], upper)}
        self.queue += replace(node, goal=face, slot=(step, 3), faces=faces), replace(node, goal=rest, slot=(step, 4))
        return step

    @staticmethod
    def _moving(goal: Goal) -> list[str]:
        parts = (goal.claim, *goal.assumptions)
        used = {name for part in parts for expr in (part.expr, *part.guards) for name in expr.variables}
        return [name for name, side in goal.region.box.items() if name in used and side.closure.low < side.closure.high]

    def _inspect(self, node: _Node, point: Point, values: Interval | None) -> None:
        self.touching |= touches(values)
        is_new = values is None and all(other.items().isdisjoint(point.items()) for other in self._singular)
        if is_new and len(point) > 1 and not node.goal.assumptions:
            self._singular.append(point)
            if len(self._singular) == _POINTS_OF_A_CURVE:
                self.stuck = self.stuck or self.latest
        if (
            values
            and (values.high < 0 or (node.goal.claim.strict and touches(values)))
            and admissible(node.goal, point)
        ):
            self._report(node, point)

    def _report(self, node: _Node, point: Point) -> None:
        """Put back the fixed variables. One that is fixed at an open end is moved just inside its range."""
        is_open = any(side.open_ends[upper] for side, upper in node.faces.values())
        for bits in (4, 16, 48, 160) if is_open else (0,):
            fixed = {name: _near_end(side, upper, bits) for name, (side, upper) in node.faces.items()}
            self.violated(point | fixed)

    def _fails(self, node: _Node, point: Point) -> Tree | None:
        """Give up on a box, and remember the first such place."""
        self._report(node, point)
        self.stuck = self.stuck or self.latest
        return None

    def _taylor_effort(self, node: _Node, values: Interval | None, sampled: Effort) -> Effort:
        """Enough bits for the slack at the centre, and a higher order for as long as that shrinks the remainder."""
        goal, orders = node.goal, _ORDERS.get(len(node.goal.claim.expr.variables), (2, 3))
        slack = Fraction(values.low) if values and values.low > 0 else Fraction(1)
        smallness = slack.denominator.bit_length() - slack.numerator.bit_length()
        bits = min(max(sampled.bits, (smallness + 55) // 32 * 32), MAX_BITS)

        def remainder(level: int) -> Fraction:
            region = goal.with_effort(Effort(orders[level], bits)).region
            return Fraction(region.model(goal.claim.expr).error, 1 << bits)

        node.level = min(node.level, len(orders) - 1)
        with suppress(Undefined):
            error = remainder(node.level) if sum(node.cuts.values()) % 2 == 0 else 0
            while error > slack / 2 and node.level + 1 < len(orders):
                previous, error = error, remainder(node.level + 1)
                if error * 8 > previous:
                    break
                node.level += 1
        return Effort(orders[node.level], bits)

    def _close(self, node: _Node, goal: Goal, values: Interval | None) -> Tree | None:
        if tree := tactics.by_bound(goal) or tactics.by_exclusion(goal):
            return tree
        try:
            goal.require_defined()
        except Undefined:
            return tactics.by_limit(goal)
        if touches(values) and (tree := tactics.by_identity(goal)):
            return tree
        if is_at_an_edge(goal) and (tree := tactics.by_shared_factor(goal)):
            return tree
        if tree := local.by_multipliers(goal) or local.by_convexity(goal):
            return tree
        for name, falling, slope, face in tactics.monotone_steps(goal):
            slope_tree = tactics.by_bound(slope)
            if not slope_tree and not is_beyond_cuts(goal) and tactics.needs_slopes(goal, name, face):
                self.touching = True
                slope_tree = _within(self._patience, tactics.without_cuts, slope)
            if not slope_tree:
                continue
            step: list[object] = ["falling" if falling else "rising", name, slope_tree, None]
            if local.binding(goal):  # the face has lost them, so it may be false where the goal is true
                step[3] = tactics.without_cuts(face)
                return step if step[3] else None
            # The face goes on from the default effort, like any other box.
            inner: list[object] = ["effort", *self.goal.region.effort, None]
            step[3] = inner
            faces = node.faces | {name: (goal.region.box[name], falling)}
            self.queue.appendleft(
                _Node(face.with_effort(self.goal.region.effort), (inner, 5), node.cuts, faces, node.level)
            )
            return step
        if is_beyond_cuts(goal):
            return None
        attempts = tactics.by_clearing, tactics.by_logarithms, tactics.by_inversion
        return next(filter(None, (_within(self._patience, tactic, goal) for tactic in attempts)), None)

    def _cut(self, node: _Node, goal: Goal) -> Tree | None:
        name = self._variable_to_cut(node, goal)
        for point in (*jumps.points(goal, name), *self._cut_points(node, goal, name)):
            with suppress(Undefined):
                return self._split(node, name, point)
        return self._fails(node, centre(goal.region))

    def _split(self, node: _Node, name: str, point: Expr) -> Tree:
        parts = boxes.split(node.goal, name, point)
        step: list[object] = ["split", name, text_of(point), None, None]
        cuts = node.cuts | {name: node.cuts.get(name, 0) + 1}
        self.queue += (replace(node, goal=part, slot=(step, 3 + i), cuts=cuts) for i, part in enumerate(parts))
        return step

    def _variable_to_cut(self, node: _Node, goal: Goal) -> str:
        """The one with most weight in the Taylor models of the claim and of the assumptions that bind, unless another
        has been cut far less often.
        """
        names, binding = self._moving(goal), local.binding(goal).values()
        neglected = min(names, key=lambda name: node.cuts.get(name, 0))
        best = next((name for expr in binding for name in names if expr.variables == {name}), None)
        with suppress(Undefined):
            is_bounded = all(goal.region.box[name].closure.bounded for name in names)
            if not best and len(names) > 1 and is_bounded and goal.defined_values().bounded:
                weights = [_weights(goal.region, expr) for expr in (goal.claim.expr, *binding)]
                best = max(names, key=lambda name: sum(own.get(name, 0) for own in weights)) if any(weights) else None
        return best if best and node.cuts.get(best, 0) < node.cuts.get(neglected, 0) + 4 else neglected

    def _cut_points(self, node: _Node, goal: Goal, name: str) -> list[Expr]:
        """Landmarks, then points where the formula touches zero or is undefined, then the middle."""
        side, special = goal.region.box[name], []
        plain = {other: plainest(range_) for other, range_ in goal.region.box.items()}
        if not efforts_for(goal.claim)[0].order or node.cuts.get(name, 0) % 4 == 0:
            for candidate in (*remarkable(goal.region, name), plain[name]):
                values, _ = sample(goal, plain | {name: candidate})
                self._inspect(node, plain | {name: candidate}, values)
                if values is None or touches(values):
                    special.append(candidate)
        special = special if node.undefined_samples < 2 and node.cuts.get(name, 0) % 3 < 2 else []
        return [*map(number, self.landmarks.get(name, ())), *special, number(middle(side))]


def _within(steps: float, tactic: Callable[[Goal], T | None], goal: Goal) -> T | None:
    """Ever higher derivatives can take minutes to fail, where one cut would do."""
    budget = goal.region.work
    assert isinstance(budget, Budget)
    try:
        with budget.share(steps):
            return tactic(goal)
    except Exhausted:
        budget.spend(0)  # raises again if an outer share is used up too
        return None


def _weights(region: Region, expr: Expr) -> dict[str, float]:
    """Of each variable in a Taylor model, as shares of the greatest. There are none if the remainder outweighs them."""
    model = region.model(expr)
    weights = {
        name: sum(abs(c) * (key >> 8 * (index + 1) & 0xFF) for key, c in model.terms.items())
        for index, name in enumerate(region.box)
    }
    most = max(weights.values())
    return {name: weight / most for name, weight in weights.items()} if most > model.error else {}


def _near_end(side: Side, upper: bool, bits: int) -> Expr:
    end = side.high if upper else side.low
    assert end is not None
    if not (bits and side.open_ends[upper]):
        return end
    near = Fraction(side.closure.high if upper else side.closure.low)
    return number(near + (middle(side) - near) / 2**bits)


def _tidied(tree: object) -> Tree:
    """Drop each `effort` that another overrides at once."""
    if not isinstance(tree, list):
        return str(tree)
    if tree[0] == "effort":
        inner = _tidied(tree[5])
        return inner if inner[0] == "effort" else [*tree[:5], inner]
    if tree[0] in ("split", "end"):
        return [*tree[:3], *map(_tidied, tree[3:])]
    return [*tree[:-1], _tidied(tree[-1])] if tree[0] in ("rising", "falling", "simplify") else tree
