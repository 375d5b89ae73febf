"""A box of ranges, what is known on it, and the questions that the rules of this package may ask about it.

The rules need one another: an integral needs Taylor models, a model needs enclosures, and an enclosure may need a
derivative or an integral. Each asks its `Domain`, and `Region` hands the question to the rule that answers it.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Self, TypeVar

from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.series import fixed
from verify.kernel.arithmetic.taylor import Model
from verify.kernel.enclosure.box import Effort, Side, Work
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import Expr, Guards, is_zero
from verify.kernel.language.binding import substitute

T = TypeVar("T")


@dataclass
class Domain(ABC):
    box: dict[str, Side]
    library: str
    work: Work
    effort: Effort = field(default_factory=Effort)
    quotient_depth: int = 0  # how deep uses of l'Hôpital's rule are nested
    balancing: int = 0  # and uses of a balanced form
    _known: dict[tuple[str, Expr], Any] = field(default_factory=dict, init=False)
    _interiors: dict[tuple[int | str, ...], Self] = field(default_factory=dict, init=False)
    _cell_of: tuple["Domain", str] | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        self.arithmetic = Arithmetic(self.library, self.effort.bits)

    @abstractmethod
    def enclose(self, expr: Expr) -> Interval:
        """Holds every value on the box. If it returns, the expression is defined on all of the box."""

    @abstractmethod
    def sharp(self, expr: Expr) -> Interval:
        """As `enclose`, but tries harder to settle the sign."""

    @abstractmethod
    def derivative(self, expr: Expr, name: str) -> Expr:
        """The derivative on the box, of an expression that is defined there."""

    @abstractmethod
    def model(self, expr: Expr) -> Model:
        """A Taylor model on the box, whose coordinates are the box's variables in order."""

    @abstractmethod
    def mean(self, integral: Expr) -> Model:
        """A Taylor model of the mean of an integral's integrand between its limits."""

    def __str__(self) -> str:
        return ", ".join("{} in [{}, {}]".format(name, *side.closure.decimals(12)) for name, side in self.box.items())

    def with_side(self, name: str, side: Side) -> Self:
        return self._on(self.box | {name: side})

    def cell(self, name: str, side: Side) -> Self:
        """The box with a range for a bound variable. What is free of that variable is found once for all cells."""
        cell = self.with_side(name, side)
        cell._cell_of = self, name
        return cell

    def _on(self, box: dict[str, Side]) -> Self:
        return type(self)(box, self.library, self.work, self.effort, self.quotient_depth, self.balancing)

    def interior(self, *names: str) -> Self:
        """Leave out the ends of ranges. A single point is kept: on an empty box, anything would hold."""
        closed = {name: side for name in names if (side := self.box[name]).open_ends != (True, True)}
        wide = [name for name, side in closed.items() if not side.is_point]
        if not wide:
            return self
        inside = self.box | {name: closed[name]._replace(open_ends=(True, True)) for name in wide}
        # What is found deep in a sharpening may be blunter, so each depth has its own.
        return self._interiors.setdefault((self.work.sharpening, *wide), self._on(inside))

    def closed(self, name: str) -> Self:
        """With the finite ends of a range."""
        return self.with_side(name, self.box[name]._replace(open_ends=(False, False)))

    def face(self, expr: Expr, name: str, upper: bool) -> tuple[Self, Expr]:
        """An expression that is defined on the box, at one end of a range. It is continuous up to that end."""
        if (end := self.box[name].high if upper else self.box[name].low) is None:
            raise Undefined(f"{name} has no finite end")
        guards: Guards = {}
        face = self._on({other: side for other, side in self.box.items() if other != name})
        value = substitute(expr, name, end, guards)
        face.require_defined(guards)
        return face, value

    def constant(self, values: Interval) -> Model:
        """The model that says no more than an enclosure does."""
        middle, radius = fixed(values, self.effort.bits)
        return Model(self.effort.order or 3, self.effort.bits, {0: middle}, radius)

    def settled(self, expr: Expr) -> Interval:
        """As `sharp`, and exactly 0 for a constant that the algebra shows to be 0."""
        if not (values := self.sharp(expr)).excludes_zero and not expr.variables:
            with suppress(Undefined):
                return Interval.point(0) if is_zero(expr) else values
        return values

    def require_defined(self, guards: Iterable[Expr]) -> None:
        for guard in guards:
            self.enclose(guard)

    def once(self, task: str, expr: Expr, compute: Callable[[Self, Expr], T]) -> T:
        """Compute something about an expression on this box at most once, whether it succeeds or not."""
        memory, key = self._known, (task, expr)
        if self._cell_of and self._cell_of[1] not in expr.variables:
            memory = self._cell_of[0]._known
        if (known := memory.get(key)) is None:
            self.work.spend(1 + len(expr.args))
            try:
                known = memory[key] = compute(self, expr)
            except Undefined as error:
                known = memory[key] = str(error)
        if type(known) is str:
            raise Undefined(known)
        return known  # type: ignore[return-value]
