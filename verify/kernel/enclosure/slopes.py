"""Bounds on (f(b) − f(a))/(b − a) for any two values of one variable. Unlike derivatives, these pass kinks."""

from contextlib import suppress
from itertools import count

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure import infima
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.cells import close_values, on_unit_range
from verify.kernel.enclosure.domain import Domain
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import Expr, Guards, variable
from verify.kernel.language.binding import exchange
from verify.kernel.language.shape import parts

_KINKED = ("min", "abs", "infimum")


def slopes(region: Domain, expr: Expr, name: str) -> Interval:
    """Of an expression that is defined on the box. With a derivative, this is the mean value theorem.

    A minimum or an infimum moves no faster, and no slower, than the functions that may attain it.
    """
    with suppress(Undefined):
        return close_values(region, region.derivative(expr, name))
    match expr.op:
        case "min":
            return slopes(region, expr.args[0], name).hull(slopes(region, expr.args[1], name))
        case "abs":
            return (inner := slopes(region, expr.args[0], name)).hull(-inner)
        case "infimum":
            inner = slopes(region.with_side(expr.name, infima.contenders(region, expr)), on_unit_range(expr)[0], name)
            return Interval(inner.low, inner.high)  # a limit of positive slopes may be 0
    return _by_the_chain_rule(region, expr, name)


def _by_the_chain_rule(region: Domain, expr: Expr, name: str) -> Interval:
    """Each kinked part m becomes a variable over its enclosure. A slope is then ∂f/∂x + Σ ∂f/∂m·(a slope of m)."""
    kinked = [part for part in parts(expr, inner=False) if part.op in _KINKED and name in part.variables]
    if not kinked:
        raise Undefined("no bound on the slope was found")
    wider, stand_ins, guards = region, {}, Guards()
    unused = (new for new in map("#kink{}".format, count()) if new not in region.box)
    for part in kinked:
        stand_ins[part] = variable(next(unused))
        wider = wider.with_side(stand_ins[part].name, Side.covering(region.enclose(part)))
    smooth = exchange(expr, stand_ins, guards)
    wider.require_defined([smooth, *guards])
    total = wider.enclose(wider.derivative(smooth, name))
    for part, stand_in in stand_ins.items():
        total += wider.enclose(wider.derivative(smooth, stand_in.name)) * slopes(region, part, name)
    return total
