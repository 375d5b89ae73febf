"""Expressions in a normal form: like terms and like factors are merged, and equal expressions are one object.

Each constructor returns an expression that equals the unsimplified one wherever that is defined. It may be defined
more widely, as x/x becomes 1. So every partial operation also leaves a *guard*, its own unsimplified node, and nothing
is concluded about a formula on a box until all its guards are known to be defined there.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property, lru_cache
from math import cbrt, factorial
from weakref import WeakValueDictionary
from zlib import crc32

from verify.kernel.arithmetic.ratios import Ratio, plus, reduced, times
from verify.kernel.errors import TooLarge, Undefined

MAX_NUMBER_BITS = 65_536
MAX_POWER = 10**7
MAX_DEPTH = 150
MAX_TERMS = 20_000
MAX_FACTORIAL = 1000  # past it, a factorial is enclosed and not written out
_UNIT: Ratio = 1, 1
Weighted = Iterable[tuple["Expr", Fraction | int]]
Guards = dict["Expr", None]  # a set that keeps its order


class Expr:
    """A number (`weights[0]`), variable (`name`), pi, sum Σ weight·arg, product Π arg^weight, function, or binder.

    A binder, such as an integral, binds `name`: see binding.py.
    """

    def __init__(self, op: str, args: tuple["Expr", ...], ratios: tuple[Ratio, ...], name: str) -> None:
        self.op, self.args, self.ratios, self.name = op, args, ratios, name
        inner: frozenset[str] = frozenset().union(*[arg.variables for arg in args])
        self.variables: frozenset[str] = frozenset([name]) if op == "variable" else inner - {name}
        self.depth: int = 1 + max([arg.depth for arg in args], default=0)
        if self.depth > MAX_DEPTH or max(map(_size, ratios), default=0) > MAX_NUMBER_BITS:
            raise TooLarge(f"a formula is past the limit of {MAX_DEPTH} levels, or of {MAX_NUMBER_BITS} bits a number")

    @cached_property
    def weights(self) -> tuple[Fraction, ...]:
        """`ratios` holds them as pairs of integers in lowest terms, which are quicker to compute with."""
        return tuple([Fraction(*ratio) for ratio in self.ratios])

    @cached_property
    def order(self) -> int:
        """Sorts terms in the same way in every process. Only the order of roundings depends on it."""
        hashes = [hash(top if bottom == 1 else Fraction(top, bottom)) for top, bottom in self.ratios]
        return crc32(repr((self.op, self.name, [arg.order for arg in self.args], hashes)).encode())

    def pairs(self) -> list[tuple["Expr", Fraction]]:
        return list(zip(self.args, self.weights, strict=True))

    def __sub__(self, other: "Expr") -> "Expr":
        return add([(self, 1), (other, -1)])

    def __neg__(self) -> "Expr":
        return add([(self, -1)])

    def __mul__(self, other: "Expr") -> "Expr":
        return multiply([(self, 1), (other, 1)])


_NODES: WeakValueDictionary[object, Expr] = WeakValueDictionary()


@lru_cache(maxsize=1 << 13)  # spares the recent ones from being freed and built again
def _node(op: str, args: tuple[Expr, ...], ratios: tuple[Ratio, ...], name: str) -> Expr:
    key = op, args, ratios, name
    return _NODES.get(key) or _NODES.setdefault(key, Expr(*key))


def node(op: str, args: tuple[Expr, ...] = (), weights: tuple[Fraction, ...] = (), name: str = "") -> Expr:
    return _node(op, args, tuple([weight.as_integer_ratio() for weight in weights]), name)


def number(value: Fraction | int) -> Expr:
    return _node("number", (), (value.as_integer_ratio(),), "")


def variable(name: str) -> Expr:
    return _node("variable", (), (), name)


def _size(ratio: Ratio) -> int:
    return (abs(ratio[0]) | ratio[1]).bit_length()


ZERO, ONE, PI = number(0), number(1), node("pi")


def _merged(op: str, weights: Mapping[Expr, Ratio], empty: Expr) -> Expr:
    args = [arg for arg, weight in weights.items() if weight[0]]
    if len(args) > 1:
        args.sort(key=lambda arg: arg.order)
    ratios = tuple([reduced(weights[arg]) for arg in args])
    if ratios == (_UNIT,):
        return args[0]
    return _node(op, tuple(args), ratios, "") if args else empty


def terms(expr: Expr) -> list[tuple[Expr, Fraction]]:
    return (
        expr.pairs() if expr.op == "sum" else [(ONE, expr.weights[0])] if expr.op == "number" else [(expr, Fraction(1))]
    )


def add(summands: Weighted) -> Expr:
    """Σ weight·summand. Each is added as it comes, so that a sum past the limit is refused early."""
    return _add((summand, weight.as_integer_ratio()) for summand, weight in summands)


def _add(summands: Iterable[tuple[Expr, Ratio]]) -> Expr:
    total: dict[Expr, Ratio] = {}
    for summand, weight in summands:
        parts = summand.args if summand.op == "sum" else (ONE if summand.op == "number" else summand,)
        for term, coefficient in zip(
            parts, summand.ratios if summand.op in ("sum", "number") else (_UNIT,), strict=True
        ):
            share = times(coefficient, weight)
            total[term] = reduced(plus(total[term], share)) if term in total else share
            if total[term][1].bit_length() > 2 * MAX_NUMBER_BITS:
                raise TooLarge(f"a sum is past the limit of {MAX_NUMBER_BITS} bits a number")
    result = _merged("sum", total, ZERO)
    return _node("number", (), result.ratios, "") if result.op == "sum" and result.args == (ONE,) else result


def multiply(pairs: Weighted) -> Expr:
    """Π base^exponent. A fractional power is distributed only where no sign can be lost: (x²)^(1/2) is not x."""
    coefficient, growth = _UNIT, []
    powers: dict[Expr, Ratio] = {}
    pending = [(base, exponent.as_integer_ratio()) for base, exponent in pairs]
    while pending:
        base, exponent = pending.pop()
        top, bottom = exponent = reduced(plus(exponent, powers.pop(base)) if base in powers else exponent)
        if abs(top) > MAX_POWER * bottom:
            raise TooLarge(f"an exponent is past the limit of {MAX_POWER:,}")
        if base.op == "exp":
            growth.append((base.args[0], exponent))
        elif base.op == "product" and (bottom == 1 or (len(base.args) == 1 and base.weights[0] % 2)):
            pending += [(inner, times(power, exponent)) for inner, power in zip(base.args, base.ratios, strict=True)]
        elif base.op == "sum" and len(base.args) == 1 and (bottom == 1 or base.ratios[0][0] > 0):
            pending += [(_node("number", (), base.ratios, ""), exponent), (base.args[0], exponent)]
        elif base.op == "number" and bottom == 1 and (value := _small_power(base.ratios[0], top, coefficient)):
            coefficient = reduced(times(coefficient, value))
        elif base is ZERO and top > 0:
            return ZERO
        elif base is not ONE:
            powers[base] = exponent
    if growth and (total := _add(growth)) is not ZERO:
        powers[node("exp", (total,))] = _UNIT
    product = _merged("product", powers, ONE)
    return product if coefficient == _UNIT else _add([(product, coefficient)])


def _small_power(base: Ratio, exponent: int, coefficient: Ratio) -> Ratio | None:
    """base^exponent, if it is defined and leaves the coefficient short."""
    top, bottom = base
    if (exponent < 0 and not top) or _size(coefficient) + _size(base) * abs(exponent) >= MAX_NUMBER_BITS / 2:
        return None
    if exponent < 0:
        top, bottom = (bottom, top) if top > 0 else (-bottom, -top)
    return top ** abs(exponent), bottom ** abs(exponent)


def power(base: Expr, exponent: Fraction, guards: Guards) -> Expr:
    if exponent < 0 or exponent.denominator > 1:
        guards[node("product", (base,), (exponent,))] = None
    return multiply([(base, exponent)])


def function(op: str, args: tuple[Expr, ...], guards: Guards) -> Expr:
    """A primitive function, with the values that are known exactly. One that is partial adds its guard."""
    x = args[0]
    if op in ("asin", "lambertw", "loggamma", "polygamma"):
        guards[node(op, args)] = None
    if op == "floor":
        return number(x.weights[0] // 1) if x.op == "number" else node(op, args)
    if op == "loggamma" and x.op == "number" and 0 < x.weights[0] <= MAX_FACTORIAL + 1 and x.ratios[0][1] <= 2:
        return _log_gamma(x.weights[0])
    if op == "cbrt" and x.op == "number":
        return _cube_root(x.weights[0])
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
    return _KNOWN_VALUES.get((op, x)) or node(op, args)


def _log_gamma(x: Fraction) -> Expr:
    """At a whole number or a half: Γ(n) = (n − 1)!, and Γ(n + ½) = √π·(2n)!/(4ⁿ·n!)."""
    n = int(x)
    rational = number(factorial(n - 1) if n == x else Fraction(factorial(2 * n), 4**n * factorial(n)))
    return add([(function("log", (rational,), {}), 1), (node("log", (PI,)), x % 1)])


def _cube_root(x: Fraction) -> Expr:
    if _size(x.as_integer_ratio()) <= 128:
        guess = Fraction(*(round(cbrt(part)) for part in x.as_integer_ratio()))
        if guess**3 == x:
            return number(guess)
    return multiply([(number(abs(x)), Fraction(1, 3)), (ONE if x > 0 else -ONE, 1)])


def _log_of_integer(n: int) -> Expr:
    """Small primes are split off, so that log(4) and 2·log(2) are one expression."""
    primes = []
    for prime in (2, 3, 5, 7) if n < 2**64 else ():
        while n % prime == 0:
            n //= prime
            primes.append(prime)
    return add((node("log", (number(factor),)), 1) for factor in (*primes, n) if factor > 1)


def is_zero(expr: Expr) -> bool:
    """Whether clearing denominators and multiplying out leaves 0, so that it is 0 wherever it is defined."""
    pending, total, steps = terms(expr), ZERO, 0
    while pending:
        flat = []
        while pending:
            term, weight = pending.pop()
            base = next((b for b, exponent in factors(term) if b.op == "sum" and exponent >= 1), None)
            if (steps := steps + 1) > MAX_TERMS:
                raise Undefined(f"multiplying out takes more than {MAX_TERMS:,} steps")
            if base is None:
                flat.append((term, weight))
            else:
                rest = _merged("product", {b: (e - (b is base)).as_integer_ratio() for b, e in factors(term)}, ONE)
                pending += terms(add((rest * part, weight * share) for part, share in base.pairs()))
        total = add(flat)
        divisor = next((b for term, _ in terms(total) for b, e in factors(term) if b.op == "sum" and e <= -1), None)
        pending = terms(add((term * divisor, weight) for term, weight in terms(total))) if divisor else []
    return total is ZERO


def factors(term: Expr) -> list[tuple[Expr, Fraction]]:
    return term.pairs() if term.op == "product" else [(term, Fraction(1))]


_KNOWN_VALUES = {
    **{(op, ZERO): ZERO for op in ("atan", "abs", "asin", "lambertw")},
    **{("asin", number(Fraction(k, 2))): add([(PI, Fraction(1, n))]) for k, n in ((-2, -2), (-1, -6), (1, 6), (2, 2))},
    **{("lambertw", w * node("exp", (w,))): w for w in (-ONE, ONE)},
    ("erfc", ZERO): ONE,
}
