"""Rules that give an integral its exact value: the fundamental theorem of calculus, and cuts of the range."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.identities import simplified
from verify.kernel.enclosure.limits import limit_at_zero
from verify.kernel.enclosure.orders import OPEN_UNIT
from verify.kernel.enclosure.quotients import MAX_QUOTIENT_DEPTH
from verify.kernel.enclosure.region import Region
from verify.kernel.errors import Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.goal import Goal, Inequality, read_formula
from verify.kernel.language.algebra import ONE, ZERO, Expr, Guards, add, function, number, variable
from verify.kernel.language.binding import BINDERS, INFINITY, body_at, exchange, half_line, integral, substitute
from verify.kernel.language.inversion import distributed
from verify.kernel.language.meaning import Scope
from verify.kernel.language.polynomials import is_identity
from verify.kernel.language.shape import is_continuous, parts

_CLOSED_UNIT = Side.covering(Interval(Fraction(0), Fraction(1)))


def integrals(goal: Goal) -> list[Expr]:
    """Those of the formula and then of its guards, outside all binders and branches. A proof names one by position."""
    outer = (part for whole in (goal.claim.expr, *goal.claim.guards) for part in parts(whole, inner=False))
    return list(dict.fromkeys(part for part in outer if part.op in ("integral", "tail")))


def antiderivative(goal: Goal, position: int, name: str, formula: Field, scope: Scope) -> list[Goal]:
    """If F′ = f strictly between a and b, and f is integrable there, then its integral is F(b−) − F(a+).

    The new name stands for the bound variable in F, and then for t in (0, 1), which runs once through the range.
    Needs F differentiable there, so that it cannot jump, and limits that the kernel finds. The premises: F and f are
    defined there, with F′ ≥ f; F′ ≤ f; and the goal with the integral replaced. That goal still asks for an enclosure
    of the integral, unless it plainly converges.
    """
    part, guards = _chosen(goal, position), Guards()
    strip = _for_signs(goal.widened({name: OPEN_UNIT}))
    point, start, stop = _path(part, name)
    along = Inequality(read_formula(formula, scope, strip, guards), guards=tuple(guards)).at(name, point)
    primitive, (body, needed) = simplified(strip, along.expr), body_at(part, point)
    gap = _reduced(strip, strip.derivative(primitive, name) - body * strip.derivative(point, name))
    first, last = (limit_at_zero(goal.region, substitute(primitive, name, end, {}), name) for end in (start, stop))
    kept: Guards = {} if _plainly_converges(strip, name, part, body) else {part: None}
    at_least, at_most = Inequality(gap, guards=(*along.guards, *needed)), Inequality(-gap)
    return [Goal(at_least, strip), Goal(at_most, strip), _replaced(goal, part, last - first, kept)]


def additive(goal: Goal, position: int, point: Expr) -> list[Goal]:
    """If the integrals from a to c and from c to b exist, then that from a to b is their sum, wherever c lies.

    Needs finite limits. The premise is the goal with that sum, which asks that both exist.
    """
    part, guards = _chosen(goal, position), Guards()
    if part.op != "integral":
        raise Undefined("the integral has no finite limits")
    low, high, body, *inner = part.args
    halves = [(integral(part.name, *ends, body, inner, guards), 1) for ends in ((low, point), (point, high))]
    return [_replaced(goal, part, add(halves), guards)]


def _for_signs(region: Region) -> Region:
    """Without l'Hôpital's rule, which only gives bounds, and is slow to fail."""
    return replace(region, quotient_depth=MAX_QUOTIENT_DEPTH)


def _chosen(goal: Goal, position: int) -> Expr:
    if position >= len(found := integrals(goal)):
        raise Undefined("the formula has no such integral")
    return found[position]


def _replaced(goal: Goal, part: Expr, value: Expr, guards: Guards) -> Goal:
    """The integral need not have an enclosure, so it is replaced in the guards too."""
    expr = exchange(goal.claim.expr, {part: value}, guards)
    for guard in goal.claim.guards:
        if exchange(guard, {part: value}, guards) is guard:
            guards[guard] = None
    region = goal.region
    if _reduced(_for_signs(region), expr) is ZERO:
        expr, region = ZERO, region if any(guard.op in BINDERS for guard in guards) else _for_signs(region)
    return Goal(Inequality(expr, goal.claim.strict, tuple(guards)), region, goal.assumptions)


def _reduced(region: Region, gap: Expr) -> Expr:
    """The same difference, which is 0 if algebra shows that."""
    gap = simplified(region, gap)
    exponentials = (part for part in parts(gap, inner=False) if part.op == "exp")
    with suppress(Undefined):
        expanded = {part: function("exp", (distributed(part.args[0], (1, 2)),), {}) for part in exponentials}
        return ZERO if is_identity(exchange(gap, expanded, {}), region.work.spend) else gap
    return gap


def _path(part: Expr, name: str) -> tuple[Expr, Expr, Expr]:
    """The bound variable as a formula in t; and t near the first and the last limit, as formulas in a distance."""
    (low, high), t = part.args[:2], variable(name)
    near_zero = t * number(Fraction(1, 2))
    if high is INFINITY:
        return add([(low, 1), (half_line(name)[0], 1)]), ONE - near_zero, near_zero
    return add([(low, 1), ((high - low) * t, 1)]), near_zero, ONE - near_zero


def _plainly_converges(strip: Region, name: str, part: Expr, body: Expr) -> bool:
    """If F has finite limits, and f keeps its sign; or if f is continuous on a finite range, ends included."""
    with suppress(Undefined):
        if (sign := strip.sharp(body)).nonnegative or sign.nonpositive:
            return True
    with suppress(Undefined):
        strip.with_side(name, _CLOSED_UNIT).enclose(body)
        return part.op == "integral" and is_continuous(body, [name])
    return False
