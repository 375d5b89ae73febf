"""The three rules for linear programs. Each rests on weak duality or less, and every sum is exact.

A point x is feasible if each variable x_j and each row's value (Ax)_i lies within its limits. With s = 1 for a maximum
and s = −1 for a minimum, the program maximises s·(c·x + constant).
"""

from fractions import Fraction

from verify.kernel.fields import Field
from verify.kernel.lp.program import Limits, Program, Ratio, Vector, total


def require_optimum(program: Program, claimed: Field, primal: Field, dual: Field) -> None:
    """Theorem. If x is feasible, and B bounds s·c·x' at every feasible x', an optimum exists and s·c·x ≤ s·c·x* ≤ B.

    It exists since a linear function that is bounded above on a nonempty polyhedron attains its supremum.
    Side conditions: x is feasible, y gives a finite B, and both s·c·x and B lie within the claimed ends.
    """
    low, high = (end.number() - program.constant for end in claimed.items(2))
    floor, ceiling = (low, high) if program.sign > 0 else (-high, -low)
    x = program.point(primal)
    _require_within_limits(program, x, x.scale)
    claimed.require(floor <= _gain(program, x), "the primal point does not attain it")
    bound = _dual_bound(program, program.objective, program.multipliers(dual))
    claimed.require(bound <= ceiling, "the dual does not bound it")


def require_infeasible(program: Program, dual: Field) -> None:
    """Theorem (Farkas, the easy half). If B < 0 bounds the objective 0 at every feasible point, there is no such point.

    Side condition: y gives a finite B < 0 for c = 0. Where a lower limit is above its upper one, y is not needed.
    """
    limits = (*program.variable_limits.values(), *program.row_limits.values())
    if not any(low is not None and high is not None and low > high for low, high in limits):
        dual.require(_dual_bound(program, {}, program.multipliers(dual)) < 0, "it yields no contradiction")


def require_unbounded(program: Program, primal: Field, ray: Field) -> None:
    """Theorem. If x + t·r is feasible for all t ≥ 0, and s·c·r > 0, the objective passes every bound.

    Side conditions: x is feasible, and along r no variable or row moves towards a limit that it has. That is to say
    that r is within the limits once each of them is replaced by 0.
    """
    x = program.point(primal)
    _require_within_limits(program, x, x.scale)
    r = program.point(ray)
    _require_within_limits(program, r, 0)
    ray.require(_gain(program, r) > 0, "the objective does not improve along it")


def _dual_bound(program: Program, objective: dict[str, Ratio], y: Vector) -> Fraction:
    """Lemma (weak duality). For any y, s·c·x = Σ s·y_i·(Ax)_i + Σ s·(c − yA)_j·x_j. At a feasible x, a term is at most
    its weight times the upper limit if the weight is positive, and times the lower limit if it is negative.

    Side condition: each of those limits exists. All weights below are multiplied by y.scale.
    """
    columns: dict[str, list[Ratio]] = {name: [] for name in program.variable_limits}
    for name, (top, bottom) in objective.items():
        columns[name].append((top * y.scale, bottom))
    for row, terms in program.rows.items():
        if multiplier := y.numerators[row]:
            for name, (top, bottom) in terms.items():
                columns[name].append((-top * multiplier, bottom))

    def greatest(weight: Ratio, limits: Limits, kind: str, name: str) -> Ratio:
        top, bottom = program.sign * weight[0], weight[1]
        if top == 0:
            return 0, 1
        if (end := limits[1] if top > 0 else limits[0]) is None:
            y.source.reject(f"needs a limit that the {kind} {name[:100]} does not have")
        return top * end.numerator, bottom * end.denominator

    bounds = [greatest(total(columns[j]), limits, "variable", j) for j, limits in program.variable_limits.items()]
    bounds += [greatest((y.numerators[i], 1), limits, "constraint", i) for i, limits in program.row_limits.items()]
    return Fraction(*total(bounds)) / y.scale


def _require_within_limits(program: Program, x: Vector, unit: int) -> None:
    """Hold the numerators of x, and the rows' values at them, to the limits times `unit`."""

    def require(value: Ratio, limits: Limits, kind: str, name: str) -> None:
        (top, bottom), (low, high) = value, limits
        too_low = low is not None and top * low.denominator < low.numerator * bottom * unit
        too_high = high is not None and top * high.denominator > high.numerator * bottom * unit
        if too_low or too_high:
            x.source.reject(f"violates the limits of the {kind} {name[:100]}")

    for name, limits in program.variable_limits.items():
        require((x.numerators[name], 1), limits, "variable", name)
    for name, limits in program.row_limits.items():
        require(_at_numerators(program.rows[name], x), limits, "constraint", name)


def _gain(program: Program, x: Vector) -> Fraction:
    """s·c·x."""
    return program.sign * Fraction(*_at_numerators(program.objective, x)) / x.scale


def _at_numerators(terms: dict[str, Ratio], x: Vector) -> Ratio:
    values = x.numerators
    return total((top * values[name], bottom) for name, (top, bottom) in terms.items() if values[name])
