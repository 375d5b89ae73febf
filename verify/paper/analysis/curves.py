"""The analytic claims' functions in floats, for plots. They decide nothing."""

from math import e, exp, expm1, log, sqrt


def lower_bound_at(v: float, beta: float) -> float:
    """A(v), by its closed form."""
    s = sqrt(-expm1(beta * (v - 1)))
    m = min(s, -expm1(-beta))
    last = s * s * log(s * s / m) if s else 0
    return s * s + (1 - m - exp(-beta) + (1 - s * s) * log((1 - s * s) / (1 - m)) + last) / beta


def alpha(beta: float) -> float:
    """α(β), on a grid of v."""
    return min(lower_bound_at(k / 400, beta) for k in range(401))


def upper_bound(beta: float, epsilon: float = 0.1336) -> float:
    """Appendix F's bound on ALG/OPT."""
    h, d = 2 - 1 / beta + 1 / expm1(beta), -expm1(beta * (epsilon - 1))
    growth = exp(-beta) * expm1(epsilon * beta)
    return (1 + epsilon * (epsilon - growth / beta) / d) / (h + (h - 1) * growth / d)


def frp(delta: float) -> float:
    """The value of the factor-revealing program."""
    return 1 + delta * log(delta) if delta >= 1 / e else 1 - 1 / e
