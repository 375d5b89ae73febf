"""The paper's instances and families of instances, and the upper-triangular graph."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from inspect import signature

import numpy as np

from verify.adwords.amounts import Amounts, Number, exact, signed
from verify.adwords.instance import Instance, assemble, numbered
from verify.kernel.errors import InputError

MAX_BIDS = 30_000_000
PROFILE_DECIMALS = 9


def _require_size(bids: int, **counts: int) -> None:
    for name, count in counts.items():
        if count < 1:
            raise InputError(f"{name} must be 1 or more")
    if bids > MAX_BIDS:
        raise InputError(f"the instance would pass the limit of {MAX_BIDS:,} bids; choose smaller parameters")


def example_3_1() -> Instance:
    """Example 3.1: no deterministic algorithm can mimic Ranking without knowing the budgets."""
    return Instance.of([2, 1], [[1, 1], [1, 1], [0, 1]])


def example_4_1() -> Instance:
    """Example 4.1: a higher price factor can earn an advertiser less."""
    return Instance.of([2, 1], [[1, 1], [2, 4]])


def example_4_2(n: int = 4, epsilon: Number = "1/4") -> Instance:
    """Example 4.2 as printed: n advertisers and 2n − 1 arrivals, with bids that fall by 1 − ε at each step."""
    fall = 1 - signed(epsilon, "epsilon")
    if not (0 < fall < 1 and 1 <= n <= 1000):
        raise InputError("example 4.2 needs 0 < epsilon < 1, and n from 1 to 1000")
    arrivals = [{str(n): fall**t} for t in range(n)] + [{} for _ in range(n - 1)]
    for i in range(n - 1):
        for t in (i, i + 1, n + i):
            arrivals[t][str(i + 1)] = fall**i
    return Instance.of([*(fall**i for i in range(n - 1)), (1 - fall**n) / (1 - fall)], arrivals)


def upper_triangular(n: int = 100, budget: int = 1) -> Instance:
    """Karp, Vazirani and Vazirani's graph: round t has `budget` arrivals, with unit bids by advertisers t to n."""
    _require_size(n * (n + 1) // 2 + n * budget, n=n, budget=budget)
    rows, bidders = np.triu_indices(n)
    budgets = dict.fromkeys(numbered(n), Fraction(budget))
    return assemble(budgets, rows, bidders, (np.ones(len(rows), np.int64), 1), n, np.repeat(np.arange(n), budget))


def deterministic_trap(n: int = 10, budget: int = 1, spared: int | None = None) -> Instance:
    """Theorem 1's instance. Advertiser `spared` (from 1; the last by default) is big, and sits out phase two."""
    _require_size(2 * n * budget + 2 * n, n=n, budget=budget)
    big = n if spared is None else spared
    if not 1 <= big <= n:
        raise InputError(f"spared must be from 1 to {n}")
    small = [i for i in range(n) if i != big - 1]
    return assemble(
        {name: Fraction(n * budget if name == str(big) else budget) for name in numbered(n)},
        np.repeat([0, 1], [n, n - 1]),
        [*range(n), *small],
        (np.ones(2 * n - 1, np.int64), 1),
        2,
        np.repeat([0, 1], [n * budget, (n - 1) * budget]),
    )


def profile_family(profile: Sequence[Number], m: int = 1) -> Instance:
    """Section 4.4's family: n = len(profile) advertisers with unit budgets bid 1/m on each of 2mn arrivals.

    The last, big advertiser bids profile[⌈t/m⌉]/m on arrival t ≤ mn, and its budget is the sum of those bids.
    """
    n = len(profile)
    _require_size((n + 1) ** 2 + 2 * m * n, n=n, m=m)
    weights = [exact(weight, "profile") for weight in profile]
    column = Amounts()
    for weight in (Fraction(1), *weights):
        column.append((weight / m).as_integer_ratio())
    units, scale = column.scaled()
    bids = np.full((n + 1, n + 1), units[0], units.dtype)
    bids[:, n] = np.append(units[1:], 0)
    everyone = np.arange(n + 1, dtype=np.int32)
    return assemble(
        dict(zip(numbered(n + 1), [Fraction(1)] * n + [sum(weights, Fraction(0))], strict=True)),
        np.repeat(everyone, n + 1),
        np.tile(everyone, n + 1),
        (bids.ravel(), scale),
        n + 1,
        np.repeat(everyone, [m] * n + [m * n]),
    )


def sampled_profile(w: Callable[[float], float], n: int) -> list[Fraction]:
    """w(t/(n + 1)) for t = 1..n, rounded to `PROFILE_DECIMALS` places."""
    _require_size(n * n, n=n)
    return [round(Fraction(w(t / (n + 1))), PROFILE_DECIMALS) for t in range(1, n + 1)]


def upper_bound_family(n: int = 100, epsilon: Number = "0.1336", beta: Number = 1, m: int = 1) -> Instance:
    """Appendix F's instance for Theorem 4, with w(x) = (1 − e^(β(x − 1))) / (1 − e^(β(ε − 1)))."""
    shift, rate = signed(epsilon, "epsilon"), signed(beta, "beta")
    if not (0 <= shift <= 0.999 and 0.001 <= rate <= 1000):
        raise InputError("this family needs epsilon from 0 to 0.999, and beta from 0.001 to 1000")
    return profile_family(sampled_profile(lambda x: math.expm1(rate * (x - 1)) / math.expm1(rate * (shift - 1)), n), m)


def monte_carlo_family(n: int = 100, epsilon: Number = "0.2") -> Instance:
    """The instance that Section 4.4 simulates, with ŵ(x) = (1 − e^(x − 1 − ε)) / (1 − 1/e)."""
    if (given := signed(epsilon, "epsilon")) < 0:
        raise InputError("this family needs an epsilon of 0 or more")
    shift = float(min(given, Fraction(1000)))
    return profile_family(sampled_profile(lambda x: math.expm1(x - 1 - shift) / math.expm1(-1), n))


PREFIX = "builtin:"
BUILTIN: dict[str, Callable[..., Instance]] = {
    "example-3.1": example_3_1,
    "example-4.1": example_4_1,
    "example-4.2": example_4_2,
    "upper-triangular": upper_triangular,
    "deterministic-trap": deterministic_trap,
    "upper-bound": upper_bound_family,
    "monte-carlo": monte_carlo_family,
}


def builtin(request: str) -> Instance:
    """The instance that a name and its parameters stand for.

    >>> builtin("builtin:upper-triangular,n=3,budget=2").order.tolist()
    [0, 0, 1, 1, 2, 2]
    """
    name, *settings = (part.strip() for part in request.removeprefix(PREFIX).split(","))
    if name not in BUILTIN:
        raise InputError(f"{request}: no such built-in instance; choose from {', '.join(BUILTIN)}")
    parameters = signature(BUILTIN[name]).parameters
    arguments: dict[str, Number] = {}
    try:
        for key, _, text in (setting.partition("=") for setting in settings):
            if key not in parameters:
                raise InputError(f"unknown parameter {key!r}; {name} takes {', '.join(parameters) or 'none'}")
            arguments[key] = value = signed(text, key)
            if parameters[key].annotation is not Number:
                if value.denominator != 1:
                    raise InputError(f"{key} must be a whole number")
                arguments[key] = int(value)
        return BUILTIN[name](**arguments)
    except InputError as error:
        raise InputError(f"{request}: {error}") from None
