"""Rules that write a factorial, a floor, a sum or an angle as a smooth formula and a remainder.

The remainder becomes a new variable, free within its bounds. Its true value is one of those, so the goal follows.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import inf

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.enclosure import infinity
from verify.kernel.enclosure.box import Side
from verify.kernel.enclosure.identities import successor
from verify.kernel.errors import Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.goal import Goal, Inequality, read_formula
from verify.kernel.formula.integers import whole_side
from verify.kernel.language.algebra import ONE, PI, ZERO, Expr, Guards, add, function, multiply, number, terms, variable
from verify.kernel.language.binding import INFINITY, binder, body_at, exchange, substitute
from verify.kernel.language.inversion import distributed
from verify.kernel.language.meaning import Scope
from verify.kernel.language.shape import is_whole, parts

# B(2j)/(2j·(2j − 1)), for the Bernoulli numbers B
STIRLING = Fraction(1, 12), Fraction(-1, 360), Fraction(1, 1260), Fraction(-1, 1680), Fraction(1, 1188)
_UNIT = Interval(Fraction(0), Fraction(1))


def occurrences(goal: Goal, op: str) -> list[Expr]:
    """The parts of a claim with this operation, outside all binders and branches. A proof names one by its position."""
    return [part for part in parts(goal.claim.expr, inner=False) if part.op == op]


def _chosen(goal: Goal, op: str, position: int) -> Expr:
    goal.require_defined()
    if position >= len(found := occurrences(goal, op)):
        raise Undefined("the formula has no such part")
    return found[position]


def _expanded(goal: Goal, forms: Mapping[Expr, Expr], name: str, side: Side, guards: Guards) -> Goal:
    expr = exchange(goal.claim.expr, forms, guards)
    return Goal(Inequality(expr, goal.claim.strict, tuple(guards)), goal.widened({name: side}), goal.assumptions)


def stirling(goal: Goal, position: int, count: int, name: str) -> list[Goal]:
    """For real w > 0, log w! = (w + 1/2)·log w − w + log(2π)/2 + 1/(12w) − 1/(360w³) + …, where the rest after any
    number of terms is θ times the next, with 0 < θ < 1.

    Needs f defined on the box, and w = z − 1 > 0 in log Γ(z); or else w = z, by log Γ(z) = log z! − log z.
    """
    part = _chosen(goal, "loggamma", position)
    is_factorial = goal.region.sharp(part.args[0] - ONE).positive
    w = part.args[0] - ONE if is_factorial else part.args[0]
    log = function("log", (w,), {})
    series = [(multiply([(w, -2 * j - 1)]), weight) for j, weight in enumerate(STIRLING[: count + 1])]
    series[-1] = series[-1][0] * variable(name), series[-1][1]
    constant = [(function("log", (factor,), {}), Fraction(1, 2)) for factor in (number(2), PI)]
    form = add([(w * log, 1), (log, Fraction(1 if is_factorial else -1, 2)), (w, -1), *constant, *series])
    return [_expanded(goal, {part: form}, name, Side.covering(_UNIT, is_open=True), {})]


def floor(goal: Goal, position: int, name: str) -> list[Goal]:
    """⌊z⌋ = z − θ, with 0 ≤ θ < 1.

    Needs f defined on the box.
    """
    part = _chosen(goal, "floor", position)
    side = Side(ZERO, ONE, (False, True), _UNIT)
    return [_expanded(goal, {part: part.args[0] - variable(name)}, name, side, {})]


def phase(goal: Goal, name: str, period: Expr, new: str) -> list[Goal]:
    """x = m·p + θ·p for a whole m, with 0 ≤ θ ≤ 1. So θ·p may stand for x in each sine and cosine of period p.

    Needs f defined on the box, and a constant p > 0. An argument has that period if it is c·x plus what is free of x,
    where c·p is a whole multiple of 2π.
    """
    goal.require_defined()
    if period.variables or not goal.region.enclose(period).positive:
        raise Undefined("the period must be a constant above 0")
    x, forms = variable(name), {}
    for wave in (*occurrences(goal, "sin"), *occurrences(goal, "cos")):
        moving = add(pair for pair in terms(distributed(wave.args[0])) if name in pair[0].variables)
        turns = multiply([(moving, 1), (x, -1), (period, 1), (PI, -1), (number(2), -1)])
        if turns.op == "number" and is_whole(turns, ()):
            angle = distributed(wave.args[0]) - moving - number(-2) * PI * turns * variable(new)
            forms[wave] = function(wave.op, (angle,), {})
    return [_expanded(goal, forms, new, Side.covering(_UNIT), {})]


def peel(goal: Goal, position: int, count: int) -> list[Goal]:
    """A sum from a to b is its first m terms plus the sum from a + m to b.

    Needs f defined on the box, a whole number a, and b ≥ a + m − 1.
    """
    part = _chosen(goal, "series", position)
    low, high, term, *inner = part.args
    if not (low.op == "number" and is_whole(low, ())) or (
        high is not INFINITY and goal.region.sharp(high - low).low < count - 1
    ):
        raise Undefined("the sum may have fewer terms")
    guards: Guards = {}
    head = [(body_at(part, low - number(-i))[0], 1) for i in range(count)]
    rest = binder("series", part.name, low - number(-count), high, term, inner, guards)
    expr = exchange(goal.claim.expr, {part: add([*head, (rest, 1)])}, guards)
    return [Goal(Inequality(expr, goal.claim.strict, tuple(guards)), goal.region, goal.assumptions)]


def telescope(goal: Goal, position: int, name: str, formula: Field, sign: int, scope: Scope) -> list[Goal]:
    """If each term of a sum from a to b is at least F(k + 1) − F(k), the sum is F(b + 1) − F(a) + s, with s ≥ 0.
    For the sign −1, read "at most", and −s. The new variable's name stands for k in F, and then for s.

    Needs f defined on the box, whole limits, and for b = ∞ a limit of F that the kernel finds. The premises:
    a ≤ b + 1, under the assumptions; the comparison for each k from the least a to the greatest b; and the goal with
    the sum replaced.
    """
    region, part, k = goal.region, _chosen(goal, "series", position), variable(name)
    low, high = part.args[:2]
    whole = [other for other, side in region.box.items() if side.whole]
    if not all(end is INFINITY or is_whole(end, whole) for end in (low, high)):
        raise Undefined("the limits may not be whole")
    first, last = region.enclose(low).low, inf if high is INFINITY else region.enclose(high).high
    first, last = (end if isinstance(end, float) else Fraction(end // 1) for end in (first, last))
    strip = goal.widened({name: whole_side(first, max(first, last) + 1)})
    primitive = read_formula(formula, scope, strip)
    term, guards = body_at(part, k)
    within = strip.with_side(name, whole_side(first, max(first, last)))
    gap = add([(term, sign), (successor(within, primitive, name, guards), -sign), (primitive, sign)])
    compared = Goal(Inequality(gap, False, tuple(guards)), within)
    needed: Guards = {}
    start = substitute(primitive, name, low, needed)
    if high is INFINITY:
        count, stop = ZERO, infinity.limit(strip, primitive, name)
    else:
        count, stop = high - low - -ONE, substitute(primitive, name, high - -ONE, needed)
    form, slack = add([(stop, 1), (start, -1), (k, sign)]), Side.covering(Interval(Fraction(0), inf))
    ordered = Goal(Inequality(count), region, goal.assumptions)
    return [ordered, compared, _expanded(goal, {part: form}, name, slack, needed)]
