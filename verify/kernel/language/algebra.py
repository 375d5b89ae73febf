"""Expressions in a normal form: like terms and like factors are merged, and equal expressions are one object.

Each constructor returns an expression that equals the unsimplified one wherever that is defined. It may be defined
more widely, as x/x becomes 1. So every partial operation also leaves a *guard*, its own unsimplified node, and nothing
is concluded about a formula on a box until all its guards are known to be defined there.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from weakref import WeakValueDictionary
from zlib import crc32

from verify.kernel.errors import TooLarge, Undefined

MAX_NUMBER_BITS = 65_536
MAX_POWER = 10**7
MAX_DEPTH = 150
MAX_TERMS = 20_000
Weighted = Iterable[tuple["Expr", Fraction | int]]
Guards = dict["Expr", None]  # a set that keeps its order


class Expr:
    """A number (`weights[0]`), variable (`name`), pi, sum Σ weight·arg, product Π arg^weight, function, or integral.

    An integral binds `name`. Its args are the two limits, the integrand, and then the integrand's guards.
    """

    def __init__(self, op: str, args: tuple["Expr", ...], weights: tuple[Fraction, ...], name: str) -> None:
        self.op, self.args, self.weights, self.name = op, args, weights, name
        inner = frozenset[str]().union(*(arg.variables for arg in args))
        self.variables: frozenset[str] = frozenset([name]) if op == "variable" else inner - {name}
        self.depth: int = 1 + max((arg.depth for arg in args), default=0)
        # Sorts terms in the same way in every process. Only the order of roundings depends on it.
        self.order: int = crc32(repr((op, name, [arg.order for arg in args], [hash(w) for w in weights])).encode())
        if self.depth > MAX_DEPTH or any(
            max(map(int.bit_length, w.as_integer_ratio())) > MAX_NUMBER_BITS for w in weights
        ):
            raise TooLarge(f"a formula is past the limit of {MAX_DEPTH} levels, or of {MAX_NUMBER_BITS} bits a number")

    def pairs(self) -> list[tuple["Expr", Fraction]]:
        return list(zip(self.args, self.weights, strict=True))

    def __sub__(self, other: "Expr") -> "Expr":
        return add([(self, 1), (other, -1)])

    def __neg__(self) -> "Expr":
        return add([(self, -1)])

    def __mul__(self, other: "Expr") -> "Expr":
        return multiply([(self, 1), (other, 1)])


_NODES: WeakValueDictionary[object, Expr] = WeakValueDictionary()


def node(op: str, args: tuple[Expr, ...] = (), weights: tuple[Fraction, ...] = (), name: str = "") -> Expr:
    key = op, args, tuple(weight.as_integer_ratio() for weight in weights), name
    return _NODES.get(key) or _NODES.setdefault(key, Expr(op, args, weights, name))


def number(value: Fraction | int) -> Expr:
    return node("number", weights=(Fraction(value),))


ZERO, ONE, PI = number(0), number(1), node("pi")


def _merged(op: str, weights: Mapping[Expr, Fraction], empty: Expr) -> Expr:
    args = tuple(sorted((arg for arg in weights if weights[arg]), key=lambda arg: arg.order))
    if len(args) == 1 and weights[args[0]] == 1:
        return args[0]
    return node(op, args, tuple(weights[arg] for arg in args)) if args else empty


def terms(expr: Expr) -> list[tuple[Expr, Fraction]]:
    return (
        expr.pairs() if expr.op == "sum" else [(ONE, expr.weights[0])] if expr.op == "number" else [(expr, Fraction(1))]
    )


def add(summands: Weighted) -> Expr:
    """Σ weight·summand."""
    total: dict[Expr, Fraction] = defaultdict(Fraction)
    for summand, weight in summands:
        for term, coefficient in terms(summand):
            total[term] += coefficient * weight
            if total[term].denominator.bit_length() > MAX_NUMBER_BITS:
                raise TooLarge(f"a sum is past the limit of {MAX_NUMBER_BITS} bits a number")
    result = _merged("sum", total, ZERO)
    return number(result.weights[0]) if result.op == "sum" and result.args == (ONE,) else result


def multiply(factors: Weighted) -> Expr:
    """Π base^exponent. A fractional power is distributed only where no sign can be lost: (x²)^(1/2) is not x."""
    coefficient, growth = Fraction(1), []
    powers: dict[Expr, Fraction] = defaultdict(Fraction)
    pending = list(factors)
    while pending:
        base, exponent = pending.pop()
        exponent += powers.pop(base, Fraction(0))
        if abs(exponent) > MAX_POWER:
            raise TooLarge(f"an exponent is past the limit of {MAX_POWER:,}")
        if base.op == "exp":
            growth.append((base.args[0], exponent))
        elif base.op == "product" and (exponent.denominator == 1 or (len(base.args) == 1 and base.weights[0] % 2)):
            pending += [(inner, power * exponent) for inner, power in base.pairs()]
        elif base.op == "sum" and len(base.args) == 1 and (exponent.denominator == 1 or base.weights[0] > 0):
            pending += [(number(base.weights[0]), exponent), (base.args[0], exponent)]
        elif base.op == "number" and _small_rational(base.weights[0], Fraction(exponent), coefficient):
            coefficient *= base.weights[0] ** int(exponent)
        elif base is not ONE:
            powers[base] = Fraction(exponent)
    if growth and (total := add(growth)) is not ZERO:
        powers[node("exp", (total,))] = Fraction(1)
    return add([(_merged("product", powers, ONE), coefficient)])


def _small_rational(base: Fraction, exponent: Fraction, coefficient: Fraction) -> bool:
    size, used = (max(map(int.bit_length, value.as_integer_ratio())) for value in (base, coefficient))
    return (
        exponent.denominator == 1 and bool(base or exponent >= 0) and used + size * abs(exponent) < MAX_NUMBER_BITS / 2
    )


def power(base: Expr, exponent: Fraction, guards: Guards) -> Expr:
    if exponent < 0 or exponent.denominator > 1:
        guards[node("product", (base,), (exponent,))] = None
    return multiply([(base, exponent)])


def function(op: str, args: tuple[Expr, ...], guards: Guards) -> Expr:
    """exp, log, sin, cos, atan, abs or min, with the values that are known exactly."""
    x = args[0]
    if op == "exp":
        logs = [(term.args[0], weight) for term, weight in terms(x) if term.op == "log"]
        rest = add((term, weight) for term, weight in terms(x) if term.op != "log")
        return multiply([*logs, (node("exp", (rest,)), 1)])
    if op == "log":
        guards[node(op, args)] = None
        if x.op == "number" and x.weights[0] > 0:
            return _log_of_integer(x.weights[0].numerator) - _log_of_integer(x.weights[0].denominator)
        return x.args[0] if x.op == "exp" else node(op, args)
    if op in ("sin", "cos") and (turns := multiply([(x, 1), (PI, -1), (number(2), 1)])).op == "number":
        quarter = (turns.weights[0] + (op == "cos")) % 4
        return number((0, 1, 0, -1)[int(quarter)]) if quarter.denominator == 1 else node(op, args)
    if op == "min" and (gap := x - args[1]).op == "number":
        return args[gap.weights[0] > 0]
    return ZERO if x is ZERO and op in ("atan", "abs") else node(op, args)


def _log_of_integer(n: int) -> Expr:
    """Small primes are split off, so that log(4) and 2·log(2) are one expression."""
    factors = []
    for prime in (2, 3, 5, 7) if n < 2**64 else ():
        while n % prime == 0:
            n //= prime
            factors.append(prime)
    return add((node("log", (number(factor),)), 1) for factor in (*factors, n) if factor > 1)


def integral(name: str, low: Expr, high: Expr, integrand: Expr, inner: Iterable[Expr], guards: Guards) -> Expr:
    if low is high:
        guards |= {guard: None for guard in inner if name not in guard.variables}
        return ZERO
    guards[result := node("integral", (low, high, integrand, *inner), name=name)] = None
    return result


def substitute(expr: Expr, name: str, value: Expr, guards: Guards) -> Expr:
    """Put a value for a variable. Each partial operation that this changes adds its guard."""
    done: dict[tuple[Expr, int], Expr] = {}
    scopes = [guards]  # keeps each scope alive, so that its id is its own

    def visit(part: Expr, scope: Guards) -> Expr:
        if name in part.variables and (part, id(scope)) not in done:
            done[part, id(scope)] = rebuild(part, scope)
        return done.get((part, id(scope)), part)

    def rebuild(part: Expr, scope: Guards) -> Expr:
        if part.op == "sum":
            return add((visit(arg, scope), weight) for arg, weight in part.pairs())
        if part.op == "product":
            return multiply((power(visit(arg, scope), weight, scope), 1) for arg, weight in part.pairs())
        if part.op == "integral":
            scopes.append(inner := dict.fromkeys(guard for guard in part.args[3:] if name not in guard.variables))
            integrand, *_ = [visit(arg, inner) for arg in part.args[2:]]
            return integral(part.name, visit(part.args[0], scope), visit(part.args[1], scope), integrand, inner, scope)
        return (
            value if part.op == "variable" else function(part.op, tuple(visit(arg, scope) for arg in part.args), scope)
        )

    return visit(expr, guards)


def is_zero(expr: Expr) -> bool:
    """Whether clearing denominators and multiplying out leaves 0, so that it is 0 wherever it is defined."""
    pending, total, steps = terms(expr), ZERO, 0
    while pending:
        flat = []
        while pending:
            term, weight = pending.pop()
            base = next((b for b, exponent in _factors(term) if b.op == "sum" and exponent >= 1), None)
            if (steps := steps + 1) > MAX_TERMS:
                raise Undefined(f"multiplying out takes more than {MAX_TERMS:,} steps")
            if base is None:
                flat.append((term, weight))
            else:
                rest = _merged("product", {b: e - (b is base) for b, e in _factors(term)}, ONE)
                pending += terms(add((rest * part, weight * share) for part, share in base.pairs()))
        total = add(flat)
        divisor = next((b for term, _ in terms(total) for b, e in _factors(term) if b.op == "sum" and e <= -1), None)
        pending = terms(add((term * divisor, weight) for term, weight in terms(total))) if divisor else []
    return total is ZERO


def _factors(term: Expr) -> list[tuple[Expr, Fraction]]:
    return term.pairs() if term.op == "product" else [(term, Fraction(1))]
