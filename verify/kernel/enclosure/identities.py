"""Other forms of an expression that are equal to it on a box. The expression must be defined there."""

from contextlib import suppress
from fractions import Fraction

from verify.kernel.enclosure.domain import Domain
from verify.kernel.enclosure.jumps import taken
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import (
    ONE,
    PI,
    ZERO,
    Expr,
    Guards,
    add,
    factors,
    function,
    multiply,
    number,
    terms,
    variable,
)
from verify.kernel.language.binding import INFINITY, body_at, exchange, raised, substitute, unguarded
from verify.kernel.language.inversion import distributed
from verify.kernel.language.shape import is_whole, parts

_MAX_PASSES = 8
_MAX_STRIDE = 16
_HALF = Fraction(1, 2)
_ROOT_2, _ROOT_3 = (multiply([(number(n), _HALF)]) for n in (2, 3))
_SINES = {Fraction(1, n): add([(twice, _HALF)]) for n, twice in ((6, ONE), (4, _ROOT_2), (3, _ROOT_3))}
_ANGLES = {x: add([(PI, Fraction(1, n))]) for n, x in ((6, _ROOT_3 * number(Fraction(1, 3))), (4, ONE), (3, _ROOT_3))}


def simplified(region: Domain, expr: Expr) -> Expr:
    """Take the branches that the box decides, write whole powers by exp, split logs and roots, and reduce angles."""
    for _ in range(_MAX_PASSES):
        forms = {}
        for part in parts(expr, inner=False):
            region.work.spend(1)
            with suppress(Undefined):
                if (form := _simpler(region, part)) is not part:
                    forms[part] = form
        if not forms:
            break
        expr = exchange(expr, forms, {})
    return expr


def _simpler(region: Domain, part: Expr) -> Expr:
    match part.op:
        case "abs" if (sign := region.sharp(part.args[0])).nonnegative or sign.nonpositive:
            return part.args[0] if sign.nonnegative else -part.args[0]
        case "min" if (sign := region.sharp(part.args[0] - part.args[1])).nonnegative or sign.nonpositive:
            return part.args[sign.nonnegative]
        case "raised" if region.sharp(part.args[0]).positive:
            return function("exp", (part.args[1] * logarithm(region, part.args[0]),), {})
        case "piecewise" | "floor" if branch := taken(region, part):
            return unguarded(branch, {})
        case "floor":  # ⌊n + x⌋ = n + ⌊x⌋
            whole = _multiples(region, part.args[0], 1)
            return add([(whole, 1), (function("floor", (part.args[0] - whole,), {}), 1)])
        case "raised" if part.args[0] is -ONE:  # (−1)^(2n + x) = (−1)^x
            return raised(-ONE, part.args[1] - _multiples(region, part.args[1], 2), {})
        case "loggamma" if region.enclose(z := part.args[0]).low == 0:  # Γ(z) = Γ(z + 1)/z shows the pole
            return function("loggamma", (z - -ONE,), {}) - logarithm(region, z)
        case "sin" | "cos":
            return _wave(part)
        case "atan":
            return (
                _ANGLES.get(part.args[0], part)
                if _is_upright(part.args[0])
                else -function("atan", (-part.args[0],), {})
            )
        case "erfc" if not _is_upright(part.args[0]):
            return number(2) - function("erfc", (-part.args[0],), {})
        case "log":
            return logarithm(region, part.args[0])
        case "exp":
            return function("exp", (distributed(part.args[0]),), {})
        case "product":
            return _with_short_roots(multiply((power_of(region, *pair), 1) for pair in part.pairs()))
    return part


def _is_upright(expr: Expr) -> bool:
    """True for just one of x and −x, unless they are 0."""
    return terms(expr)[0][1] >= 0


def _wave(wave: Expr) -> Expr:
    """sin(x + π/2) = cos x, cos(x + π/2) = −sin x and sin(−x) = sin(x + π); and the sines of π/6, π/4 and π/3."""
    turn = dict(terms(wave.args[0])).get(PI, Fraction(0))
    x, phase = add([(wave.args[0], 1), (PI, -turn)]), turn + Fraction(wave.op == "cos", 2)  # sin(x + phase·π)
    if not _is_upright(x) or (x is ZERO and phase % 1 > _HALF):
        x, phase = -x, 1 - phase
    quarters, rest = divmod(phase % 2, _HALF)
    value = function("cos" if quarters % 2 else "sin", (add([(x, 1), (PI, rest)]),), {})
    return add([(_SINES.get(rest, value) if x is ZERO else value, -1 if quarters >= 2 else 1)])


def _multiples(region: Domain, expr: Expr, divisor: int) -> Expr:
    """The sum of those terms that are multiples of the divisor wherever the box's whole variables are whole."""
    whole = [name for name, side in region.box.items() if side.whole]
    return add((term, weight) for term, weight in terms(expr) if weight % divisor == 0 and is_whole(term, whole))


def power_of(region: Domain, base: Expr, exponent: Fraction) -> Expr:
    """A power of a product of positive factors is the product of theirs. Small primes count, so √8 becomes 2·√2."""
    if base.op == "product" and all(region.sharp(factor).positive for factor in base.args):
        return multiply((factor, power * exponent) for factor, power in base.pairs())
    if base.op != "number" or base.weights[0] <= 0:
        return multiply([(base, exponent)])
    primes = [(log.args[0], weight * exponent) for log, weight in terms(function("log", (base,), {})) if log.args]
    return multiply(primes)


def _with_short_roots(product: Expr) -> Expr:
    """Each root of a number gets an exponent between 0 and 1, so 3^(3/2) becomes 3·√3."""
    (term, weight), *others = terms(product)
    pairs = []
    for base, exponent in factors(term):
        whole = exponent // 1 if base.op == "number" and base.weights[0] > 0 and abs(exponent) < _MAX_STRIDE else 0
        weight *= base.weights[0] ** whole if whole else 1
        pairs.append((base, exponent - whole))
    return product if others else add([(multiply(pairs), weight)])


def logarithm(region: Domain, expr: Expr) -> Expr:
    """log(c·Π aᵖ) = log c + Σ p·log a, if c and each a are positive. Raises `Undefined` if they may not be."""
    (term, weight), *others = terms(expr)
    pairs = [(expr, Fraction(1))] if others else [(number(weight), Fraction(1)), *factors(term)]
    if not all(base.op == "exp" or region.sharp(base).positive for base, _ in pairs):
        raise Undefined("a factor may be zero or negative")
    return add((function("log", (base,), {}), exponent) for base, exponent in pairs)


def successor(region: Domain, expr: Expr, name: str, guards: Guards) -> Expr:
    """The expression at n + 1, with its sums, factorials and whole powers written by their values at n."""
    following = add([(variable(name), 1), (ONE, 1)])
    forms = {variable(name): following}

    def stride(part: Expr) -> int:
        step = distributed(substitute(part, name, following, {}) - part)
        if step.op != "number" or step.weights[0].denominator > 1 or abs(step.weights[0]) > _MAX_STRIDE:
            raise Undefined("not a whole step")
        return int(step.weights[0])

    for part in (part for part in parts(expr, inner=False) if name in part.variables):
        region.work.spend(20)
        with suppress(Undefined):
            if part.op == "series" and not any(name in inner.variables for inner in part.args[2:]):
                forms[part] = _moved_sum(region, part, stride(part.args[0]), stride(part.args[1]), guards)
            elif part.op == "loggamma":  # Γ(z + 1) = z·Γ(z)
                steps = stride(z := part.args[0])
                logs = (function("log", (z - number(-i),), guards) for i in range(min(steps, 0), max(steps, 0)))
                forms[part] = add([(part, 1), *((log, 1 if steps > 0 else -1) for log in logs)])
            elif part.op == "raised" and name not in part.args[0].variables and stride(part.args[1]) > 0:
                forms[part] = multiply([(part, 1), (part.args[0], stride(part.args[1]))])
    return exchange(expr, forms, guards)


def _moved_sum(region: Domain, series: Expr, dropped: int, added: int, guards: Guards) -> Expr:
    """A sum whose whole limits move up loses its first terms and gains new last ones, if neither range is reversed."""
    low, high = series.args[:2]
    whole = [name for name, side in region.box.items() if side.whole]
    if min(dropped, added) < 0 or not all(end is INFINITY or is_whole(end, whole) for end in (low, high)):
        raise Undefined("the limits do not move up by whole steps")
    if high is not INFINITY and region.sharp(high - low).low + 1 + min(added - dropped, 0) < 0:
        raise Undefined("the limits may be reversed")
    changes = [(low - number(-i), -1) for i in range(dropped)] + [(high - number(-i - 1), 1) for i in range(added)]
    total = ZERO
    for index, sign in changes:
        term, needed = body_at(series, index)
        guards |= needed
        total = add([(total, 1), (term, sign)])
    return add([(series, 1), (total, 1)])
