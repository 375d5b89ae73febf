"""A box of ranges, what is known on it, and the questions that the rules of this package may ask about it.

The rules need one another: an integral needs Taylor models, a model needs enclosures, and an enclosure may need a
derivative or an integral. Each asks its `Domain`, and `Region` hands the question to the rule that answers it.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeVar

from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.taylor import Model
from verify.kernel.enclosure.box import Effort, Side, Work
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import Expr, Guards
from verify.kernel.language.binding import substitute

T = TypeVar("T")


@dataclass
class Domain(ABC):
    box: dict[str, Side]
    library: str
    work: Work
    effort: Effort = field(default_factory=Effort)
    quotient_depth: int = 0
    _known: dict[tuple[str, Expr], Any] = field(default_factory=dict, init=False)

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
        return replace(self, box=self.box | {name: side})

    def interior(self, *names: str) -> Self:
        """Leave out the ends of ranges. A single point is kept: on an empty box, anything would hold."""
        wide = (name for name in names if self.box[name].closure.low < self.box[name].closure.high)
        box = self.box | {name: self.box[name]._replace(open_ends=(True, True)) for name in wide}
        return self if box == self.box else replace(self, box=box)

    def face(self, expr: Expr, name: str, upper: bool) -> tuple[Self, Expr]:
        """An expression that is defined on the box, at one end of a range. It is continuous up to that end."""
        if (end := self.box[name].high if upper else self.box[name].low) is None:
            raise Undefined(f"{name} has no finite end")
        guards: Guards = {}
        face = replace(self, box={other: side for other, side in self.box.items() if other != name})
        value = substitute(expr, name, end, guards)
        face.require_defined(guards)
        return face, value

    def constant(self, values: Interval) -> Model:
        """The model that says no more than an enclosure does."""
        return Model(self.effort.order or 3, self.effort.bits, {}).constant(values)

    def require_defined(self, guards: Iterable[Expr]) -> None:
        for guard in guards:
            self.enclose(guard)

    def once(self, task: str, expr: Expr, compute: Callable[[Expr], T]) -> T:
        """Compute something about an expression on this box at most once, whether it succeeds or not."""
        if (task, expr) not in self._known:
            self.work.spend(1 + len(expr.args))
            try:
                self._known[task, expr] = compute(expr)
            except Undefined as error:
                self._known[task, expr] = str(error)
        if isinstance(known := self._known[task, expr], str):
            raise Undefined(known)
        return known  # type: ignore[no-any-return]
