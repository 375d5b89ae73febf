"""Expressions that bind a variable or choose a branch, and substitution, which must respect both.

A binder's node has the bound variable as its `name`. Its args are two limits, the body, and then the body's guards.

| op | Value |
|---|---|
| integral | The integral of the body between the limits. |
| tail | The same up to `INFINITY`, from a limit that moves, of a body that does not. |
| series | The sum of the body over the whole numbers from ⌊low⌋ to ⌊high⌋ or `INFINITY`; 0 if there are none. |
| root | The only zero of a continuous body between the limits. |
| infimum | The greatest lower bound of the body between the limits. |
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from verify.kernel.language.algebra import (
    ONE,
    ZERO,
    Expr,
    Guards,
    add,
    factors,
    function,
    multiply,
    node,
    number,
    power,
    terms,
    variable,
)

BINDERS = ("integral", "tail", "series", "root", "infimum")
INFINITY = node("infinity")
_MAX_TERMS_WRITTEN_OUT = 64


def binder(op: str, name: str, low: Expr, high: Expr, body: Expr, inner: Iterable[Expr], guards: Guards) -> Expr:
    """Any of the binders. `inner` holds the body's guards. The node is a guard itself."""
    if op == "integral":
        return integral(name, low, high, body, inner, guards)
    if op == "series":
        return _series(name, low, high, body, inner, guards)
    result = node(op, (low, high, body, *inner), name=name)
    if op == "tail" and (not low.variables or any(part.variables - {name} for part in result.args[2:])):
        return on_unit_range(result, guards)
    guards[result] = None
    return result


def integral(name: str, low: Expr, high: Expr, integrand: Expr, inner: Iterable[Expr], guards: Guards) -> Expr:
    if low is high:
        guards |= {guard: None for guard in inner if name not in guard.variables}
        return ZERO
    guards[result := node("integral", (low, high, integrand, *inner), name=name)] = None
    return result


def half_line(name: str) -> tuple[Expr, Expr]:
    """The distance 1/t − 1, which takes t in (0, 1] to a half line, and the size of its slope."""
    return power(variable(name), Fraction(-1), {}) - ONE, power(variable(name), Fraction(-2), {})


def on_unit_range(tail: Expr, guards: Guards) -> Expr:
    """A tail as an integral from 0 to 1."""
    distance, slope = half_line(tail.name)
    body, inner = body_at(tail, add([(tail.args[0], 1), (distance, 1)]))
    return integral(tail.name, ZERO, ONE, body * slope, inner, guards)


def body_at(bound: Expr, value: Expr) -> tuple[Expr, Guards]:
    """A binder's body at a value of its variable, and the guards that say where it is defined."""
    guards = dict.fromkeys(guard for guard in bound.args[3:] if bound.name not in guard.variables)
    body, *_ = [substitute(part, bound.name, value, guards) for part in bound.args[2:]]
    return body, guards


def _series(name: str, low: Expr, high: Expr, term: Expr, inner: Iterable[Expr], guards: Guards) -> Expr:
    """A short sum is written out. From any other, the factor that all terms share is taken out."""
    if low.op == high.op == "number" and high.weights[0] - low.weights[0] < _MAX_TERMS_WRITTEN_OUT:
        whole = node("series", (low, high, term, *inner), name=name)
        summands = [body_at(whole, number(k)) for k in range(low.weights[0] // 1, high.weights[0] // 1 + 1)]
        guards |= {guard: None for _, needed in summands for guard in needed}
        return add((summand, 1) for summand, _ in summands)
    common, rest = _common_factor(term, name, low)
    result = node("series", (low, high, rest, *inner), name=name)
    guards |= {common: None, result: None}
    return common * result


def _common_factor(term: Expr, name: str, low: Expr) -> tuple[Expr, Expr]:
    """Two factors of a term, of which the first is free of the index."""
    if len(summands := terms(term)) > 1 or term is ZERO:
        return ONE, term
    common, rest = [(number(summands[0][1]), Fraction(1))], []
    for base, exponent in factors(summands[0][0]):
        fixed, moving = (ONE, base) if name in base.variables else (base, ONE)
        if base.op == "exp":
            constant = add(pair for pair in terms(base.args[0]) if name not in pair[0].variables)
            fixed, moving = (function("exp", (part,), {}) for part in (constant, base.args[0] - constant))
        elif base.op == "raised" and name not in base.args[0].variables and exponent == 1 and low.op == "number":
            # b^(k + c) = b^m·b^(k + c − m), where m is the first exponent. None of these exponents is negative.
            first = add([(base.args[1], 1), (variable(name), -1), (number(low.weights[0] // 1), 1)])
            if first.op == "number" and first.weights[0] > 0 and first.weights[0].denominator == 1:
                fixed, moving = raised(base.args[0], first, {}), raised(base.args[0], base.args[1] - first, {})
        common.append((fixed, exponent))
        rest.append((moving, exponent))
    return multiply(common), multiply(rest)


def raised(base: Expr, exponent: Expr, guards: Guards) -> Expr:
    """b^n for a whole n, where b may be negative, or 0 unless n < 0. Between whole numbers, (−1)^n means cos(πn)."""
    if exponent.op == "number" and exponent.weights[0].denominator == 1:
        return power(base, exponent.weights[0], guards)
    if base.op in ("exp", "pi") or (base.op == "number" and base.weights[0] > 0):
        return function("exp", (exponent * function("log", (base,), guards),), guards)
    if base.op == "number" and base.weights[0] not in (0, -1):
        return raised(-ONE, exponent, guards) * raised(-base, exponent, guards)
    guards[result := node("raised", (base, exponent))] = None
    return result


def guarded(value: Expr, inner: Iterable[Expr]) -> Expr:
    """A branch's value with its own guards, which count only where the branch is taken."""
    needed = tuple(inner)
    return node("guarded", (value, *needed)) if needed else value


def unguarded(branch: Expr, guards: Guards) -> Expr:
    """The value of a branch that is taken."""
    if branch.op != "guarded":
        return branch
    guards |= dict.fromkeys(branch.args[1:])
    return branch.args[0]


def piecewise(gap: Expr, then: Expr, otherwise: Expr, guards: Guards) -> Expr:
    """`then` where the gap is above 0, and `otherwise` elsewhere."""
    if gap.op == "number":
        return unguarded(then if gap.weights[0] > 0 else otherwise, guards)
    guards[result := node("piecewise", (gap, then, otherwise))] = None
    return result


def substitute(expr: Expr, name: str, value: Expr, guards: Guards) -> Expr:
    """Put a value for a variable. Each partial operation that this changes adds its guard."""
    return exchange(expr, {variable(name): value}, guards)


def exchange(expr: Expr, values: Mapping[Expr, Expr], guards: Guards) -> Expr:
    """Put values for parts of an expression, all at once. Each partial operation that this changes adds its guard."""
    done: dict[tuple[Expr, int], Expr] = {}
    scopes = [guards]  # keeps each scope alive, so that its id is its own
    needed = {part.variables for part in values}

    def may_change(part: Expr) -> bool:
        return part in values or (bool(part.args) and any(map(part.variables.issuperset, needed)))

    def visit(part: Expr, scope: Guards) -> Expr:
        if part in values or not may_change(part):
            return values.get(part, part)
        if (part, id(scope)) not in done:
            done[part, id(scope)] = rebuild(part, scope)
        return done[part, id(scope)]

    def within(body: Expr, *own: Expr) -> tuple[Expr, Guards]:
        scopes.append(inner := dict.fromkeys(guard for guard in own if not may_change(guard)))
        value, *_ = [visit(part, inner) for part in (body, *own)]
        return value, inner

    def branch(part: Expr) -> Expr:
        return guarded(*within(*part.args) if part.op == "guarded" else within(part))

    def rebuild(part: Expr, scope: Guards) -> Expr:
        args = part.args
        if part.op == "sum":
            return add((visit(arg, scope), weight) for arg, weight in part.pairs())
        if part.op == "product":
            return multiply((power(visit(arg, scope), weight, scope), 1) for arg, weight in part.pairs())
        if part.op in BINDERS:
            visible = {old: new for old, new in values.items() if part.name not in old.variables}
            if len(visible) < len(values):  # the others are about an outer variable of the same name
                return exchange(part, visible, scope)
            body, inner = within(*args[2:])
            return binder(part.op, part.name, visit(args[0], scope), visit(args[1], scope), body, inner, scope)
        if part.op == "piecewise":
            return piecewise(visit(args[0], scope), branch(args[1]), branch(args[2]), scope)
        if part.op == "guarded":
            return unguarded(branch(part), scope)
        if part.op == "raised":
            return raised(visit(args[0], scope), visit(args[1], scope), scope)
        return function(part.op, tuple(visit(arg, scope) for arg in args), scope)

    return visit(expr, guards)
