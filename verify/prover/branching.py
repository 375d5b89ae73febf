"""Branch and bound, breadth first, so that a counterexample is met before the search is lost in a hard corner."""

import time
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction

from verify.kernel.arithmetic.elementary import MAX_BITS
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import MAX_STEPS, Effort, Side, Work
from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal
from verify.kernel.language.algebra import Expr, number
from verify.prover import tactics
from verify.prover.points import Point, admissible, centre, efforts_for, middle, plainest, remarkable, sample, touches
from verify.prover.problem import Stuck
from verify.prover.tactics import Tree
from verify.prover.writing import text_of

_MAX_CUTS = 90
_BOXES_AFTER_STUCK = 200  # spent looking for a counterexample once a proof is out of reach
_ORDERS = {1: (4, 8, 14, 22, 32), 2: (3, 6, 10), 3: (2, 4, 6)}
_UNDEFINED_ADVICE = "Narrow the range, or leave a pole out with an open end such as (0, 1]."
_TOUCHING_ADVICE = (
    "The two sides may touch there. Cut the range at that point, give the bound some slack, or add a hint."
)


class OutOfTime(Exception):
    """The search has used up its time or its steps."""


class Budget(Work):
    """The kernel's step counter, with a clock."""

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self.deadline = time.monotonic() + seconds

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > 4 * MAX_STEPS or time.monotonic() > self.deadline:
            raise OutOfTime


@dataclass
class _Node:
    goal: Goal
    slot: tuple[list[object], int]  # where its proof goes
    cuts: dict[str, int] = field(default_factory=dict)
    faces: dict[str, tuple[Side, bool]] = field(default_factory=dict)  # the variables that monotonicity has fixed
    level: int = 0  # index into _ORDERS
    undefined_samples: int = 0


class BranchAndBound:
    """The search for one goal's proof. `violated` is told of each point where the goal seems false, and may raise."""

    def __init__(
        self, goal: Goal, violated: Callable[[Point], None], landmarks: Mapping[str, Sequence[Fraction]] | None = None
    ) -> None:
        self.goal, self.violated, self.landmarks = goal, violated, landmarks or {}
        self.root: list[object] = [None]
        self.queue = deque([_Node(goal, (self.root, 0))])
        self.stuck = ""
        self.touching = False

    def run(self, boxes: int) -> Tree | None:
        """Work on so many boxes. Returns the proof, or None if there is more to do; raises `Stuck` if there is none."""
        while self.queue and boxes > 0:
            node, was_stuck = self.queue.popleft(), self.stuck
            try:
                node.slot[0][node.slot[1]] = self._step(node)
            except OutOfTime:
                where = f" on {node.goal.region}" if node.goal.region.box else ""
                advice = _TOUCHING_ADVICE if self.touching else "Allow more time, or give the bound some slack."
                raise Stuck(self.stuck or f"The time ran out{where}. {advice}") from None
            boxes = _BOXES_AFTER_STUCK if self.stuck != was_stuck else boxes - 1
        if self.stuck:
            raise Stuck(self.stuck)
        return None if self.queue else _tidied(self.root[0])

    def _step(self, node: _Node) -> Tree | None:
        goal = node.goal
        has_integrals = efforts_for(goal.claim)[0].order > 0
        if not self._moving(goal):
            return tactics.by_exclusion(goal) or tactics.by_evaluation(goal) or self._fails(node, centre(goal.region))
        if not has_integrals and (tree := tactics.by_bound(goal) or tactics.by_exclusion(goal)):
            return tree
        point = centre(goal.region)
        values, effort = sample(goal, point)
        self._inspect(node, point, values)
        node.undefined_samples = node.undefined_samples + 1 if values is None and admissible(goal, point) else 0
        if not has_integrals:
            effort = self._taylor_effort(node, values, effort)
        elif touches(values):  # no effort settles the sign there, so spare the replay the greatest
            effort = efforts_for(goal.claim)[1]
        if tree := self._close(node, goal.with_effort(effort), values):
            return tactics.with_effort(goal, effort, tree)
        if node.undefined_samples > 3 or max(node.cuts.values(), default=0) >= _MAX_CUTS:
            return self._fails(node, point)
        return self._cut(node, goal.with_effort(effort))

    @staticmethod
    def _moving(goal: Goal) -> list[str]:
        parts = (goal.claim, *goal.assumptions)
        used = {name for part in parts for expr in (part.expr, *part.guards) for name in expr.variables}
        return [name for name in goal.region.box if name in used]

    def _inspect(self, node: _Node, point: Point, values: Interval | None) -> None:
        self.touching |= touches(values)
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
        goal = node.goal
        self._report(node, point)
        fixed = [f"{name} = {text_of(_near_end(side, upper, 0))}" for name, (side, upper) in node.faces.items()]
        place = ", ".join(filter(None, [str(goal.region), *fixed]))
        try:
            goal.with_effort(efforts_for(goal.claim)[1]).defined_values()
            cause = f"The sign of the slack could not be settled{' at ' * bool(place)}{place}. {_TOUCHING_ADVICE}"
        except Undefined as error:
            cause = f"The formula could not be shown to be defined{' at ' * bool(place)}{place}: {error}."
            cause += f" {_UNDEFINED_ADVICE}" * bool(place)
        self.stuck = self.stuck or cause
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
            goal.defined_values()
        except Undefined:
            return tactics.by_limit(goal)
        if touches(values) and (tree := tactics.by_identity(goal)):
            return tree
        for name, falling, slope, face in tactics.monotone_steps(goal):
            slope_tree = tactics.by_bound(slope)
            if not slope_tree and tactics.needs_slopes(goal, name, face):
                self.touching = True
                slope_tree = tactics.without_cuts(slope)
            if not slope_tree:
                continue
            step: list[object] = ["falling" if falling else "rising", name, slope_tree, None]
            if goal.assumptions:  # the face has lost them, so it may be false where the goal is true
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
        return tactics.by_clearing(goal) or tactics.by_logarithms(goal) or tactics.by_inversion(goal)

    def _cut(self, node: _Node, goal: Goal) -> Tree | None:
        name = self._variable_to_cut(node, goal)
        for point in self._cut_points(node, goal, name):
            with suppress(Undefined):
                parts = node.goal.split(name, point)
                step: list[object] = ["split", name, text_of(point), None, None]
                cuts = node.cuts | {name: node.cuts.get(name, 0) + 1}
                self.queue += (replace(node, goal=part, slot=(step, 3 + i), cuts=cuts) for i, part in enumerate(parts))
                return step
        return self._fails(node, centre(goal.region))

    def _variable_to_cut(self, node: _Node, goal: Goal) -> str:
        """The one with most weight in the Taylor model, unless another has been cut far less often."""
        names = self._moving(goal)
        neglected = min(names, key=lambda name: node.cuts.get(name, 0))
        with suppress(Undefined):
            if len(names) > 1 and not goal.assumptions and goal.defined_values().bounded:
                model, order = goal.region.model(goal.claim.expr), list(goal.region.box)
                weight = {
                    name: sum(abs(c) * (key >> 8 * (order.index(name) + 1) & 0xFF) for key, c in model.terms.items())
                    for name in names
                }
                best = max(names, key=weight.__getitem__)
                if weight[best] > model.error and node.cuts.get(best, 0) < node.cuts.get(neglected, 0) + 4:
                    return best
        return neglected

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
    if tree[0] == "split":
        return [*tree[:3], *map(_tidied, tree[3:])]
    return [*tree[:3], _tidied(tree[3])] if tree[0] in ("rising", "falling") else tree
