"""By how little a program is infeasible, when that is so little that solvers in floats would not notice."""

from dataclasses import replace
from fractions import Fraction

from verify.kernel.arithmetic.numbers import round_up
from verify.linear.program import Limit, Program, Row, Variable
from verify.linear.simplex import solve_exactly
from verify.linear.vectors import to_fraction

_TOLERANCE = Fraction(1, 10**6)  # the loosest default among the common solvers


def near_miss_notes(program: Program) -> list[str]:
    """For an infeasible program: the least total by which its limits must move, if each moves within the tolerance."""
    gaps = _least_gaps(program)
    if not gaps or any(gap > _TOLERANCE * size for _, gap, size in gaps):
        return []
    widest = max(gaps, key=lambda gap: gap[1])[0]
    where = f"a limit of {widest[:100]}" if len(gaps) == 1 else f"{len(gaps):,} limits, most of all {widest[:100]}'s,"
    return [
        f"It is infeasible only by {round_up(sum((gap for _, gap, _ in gaps), Fraction(0)), 2)}: moving {where} by "
        "that much in all makes it feasible, so a solver in floats may call it optimal. "
        "If its numbers were rounded, write them as ratios such as 1/3, or widen the equalities."
    ]


def _least_gaps(program: Program) -> list[tuple[str, Fraction, Fraction]]:
    """Each limit that moves, by how much, and the size of the numbers beside it.

    Every row gets two slacks, whose sum is minimised. A variable's limits move only where they cross.
    """
    gaps = []
    elastic = Program()
    for name, variable in program.variables.items():
        if crossing := _crossing(variable):
            gaps.append((name, crossing, _size(variable.low)))
        elastic.variables[f"x {name}"] = replace(variable, high=variable.low) if crossing else variable
    for name, row in program.rows.items():
        if crossing := _crossing(row):
            gaps.append((name, crossing, _size(row.low)))
        slacks = {f"+ {name}": Fraction(1), f"- {name}": Fraction(-1)}
        terms = {f"x {each}": value for each, value in row.terms.items()} | slacks
        elastic.rows[name] = Row(row.low, terms, row.low if crossing else row.high)
        elastic.variables |= {slack: Variable() for slack in slacks}
        elastic.objective |= dict.fromkeys(slacks, Fraction(1))
    for slack, value in solve_exactly(elastic).vectors["primal"].items():
        if slack in elastic.objective:
            row = program.rows[name := slack[2:]]
            gaps.append((name, to_fraction(value), _size(row.low if slack[0] == "+" else row.high)))
    return gaps


def _crossing(limited: Variable | Row) -> Fraction:
    return Fraction(0) if limited.low is None or limited.high is None else max(limited.low - limited.high, Fraction(0))


def _size(limit: Limit) -> Fraction:
    return max(Fraction(1), abs(limit or Fraction(0)))
