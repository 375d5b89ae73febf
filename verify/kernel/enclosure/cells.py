"""What integrals, infima and roots have in common: a bound variable, taken to [0, 1] and cut into cells."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from math import isqrt
from typing import TypeVar

from verify.kernel.arithmetic.interval import Interval, between
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.domain import Domain
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import Expr, Guards, add, variable
from verify.kernel.language.binding import body_at

T = TypeVar("T")
WHOLE = 1 << 56  # [0, 1] in finest cells, whose ends and middles are exact in the fixed point of any Taylor model


@lru_cache(maxsize=256)
def on_unit_range(binder: Expr) -> tuple[Expr, Guards]:
    """The body at a + (b − a)·t, for the limits a and b, and its guards."""
    low, high = binder.args[:2]
    return body_at(binder, add([(low, 1), ((high - low) * variable(binder.name), 1)]))


def side_of(start: int, width: int, open_ends: tuple[bool, bool]) -> Side:
    return Side.covering(between((start, WHOLE), (start + width, WHOLE)))._replace(open_ends=open_ends)


def under_binder(region: Domain) -> Domain:
    """The box, with fewer cells for each binder that is nested in this one."""
    return replace(region, effort=region.effort._replace(cells=2 + isqrt(4 * region.effort.cells)))


def tolerance(region: Domain) -> int:
    """The error at which cutting stops, in the units of a Taylor model."""
    return 1 << max(region.effort.bits - region.effort.accuracy, 0)


def close_values(region: Domain, expr: Expr) -> Interval:
    """An enclosure, from a Taylor model too where the sign is in doubt."""
    values = region.enclose(expr)
    return values.meet(region.model(expr).range()) if values.bounded and not values.excludes_zero else values


def require_ordered(region: Domain, binder: Expr) -> None:
    if not region.settled(binder.args[1] - binder.args[0]).nonnegative:
        raise Undefined("the lower limit of a root, minimum or maximum may be above its upper limit")


def shared(rule: Callable[[Domain, Expr], T], region: Domain, binder: Expr) -> T:
    """A binder without free variables is the same on every box, so it is computed once for each effort."""
    if binder.variables:
        return rule(region, binder)
    key = binder, region.effort
    if key not in region.work.constants:
        region.work.constants[key] = rule(replace(region, box={}), binder)
    return region.work.constants[key]  # type: ignore[no-any-return]
