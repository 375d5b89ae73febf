"""A good first basis from HiGHS. Nothing else of its answer is used, so its tolerances cannot do harm."""

from fractions import Fraction
from math import inf

import highspy
import numpy as np

from verify.deadline import OutOfTime, seconds_left
from verify.linear.program import Limit, Program
from verify.linear.solver import new_solver

_OPTIONS = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
_HUGE = 10**150


def guess_basis(program: Program) -> tuple[set[int], set[int]] | None:
    """Which of the variables, and after them the rows, are basic, and which are at their upper limit."""
    highs = new_solver(_OPTIONS)
    if highs.passModel(_scaled(program)) == highspy.HighsStatus.kError:
        return None
    # Presolve leaves no basis behind when it finds that there is no optimum.
    for presolve in ("on", "off"):
        highs.setOptionValue("presolve", presolve)
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds_left())
        highs.run()
        if not seconds_left():
            raise OutOfTime
        if (basis := highs.getBasis()).valid:
            statuses, kinds = list(enumerate([*basis.col_status, *basis.row_status])), highspy.HighsBasisStatus
            basic, upper = ({i for i, status in statuses if status == kind} for kind in (kinds.kBasic, kinds.kUpper))
            return (basic, upper) if len(basic) == len(program.rows) else None
    return None


def _float(value: Limit, missing: float = 0) -> float:
    try:
        return missing if value is None else value.numerator / value.denominator
    except OverflowError:
        return float(_HUGE if (value or Fraction(0)) > 0 else -_HUGE)


def _scaled(program: Program) -> highspy.HighsLp:
    """The program in floats, with the largest coefficient of each row and column at 1. That changes no basis."""
    numbers = {name: index for index, name in enumerate(program.variables)}
    rows, variables = program.rows.values(), program.variables.values()
    lengths = [len(row.terms) for row in rows]
    in_row = np.repeat(np.arange(len(rows)), lengths)
    in_column = np.array([numbers[name] for row in rows for name in row.terms], dtype=np.int32)
    values = np.array([_float(value) for row in rows for value in row.terms.values()])
    scales = []
    with np.errstate(all="ignore"):
        for owners, count in ((in_row, len(rows)), (in_column, len(variables))):
            np.maximum.at(scale := np.zeros(count), owners, np.abs(values))
            scale[scale == 0] = 1
            values = values / scale[owners]
            scales.append(scale)
        costs = np.nan_to_num(np.array([_float(program.objective.get(name)) for name in numbers]) / scales[1])
        lp = highspy.HighsLp()
        lp.num_row_, lp.num_col_ = len(rows), len(variables)
        lp.col_cost_ = costs / (np.abs(costs).max() or 1) * (-1 if program.maximize else 1)
        lp.row_lower_ = np.array([_float(row.low, -inf) for row in rows]) / scales[0]
        lp.row_upper_ = np.array([_float(row.high, inf) for row in rows]) / scales[0]
        lp.col_lower_ = np.array([_float(each.low, -inf) for each in variables]) * scales[1]
        lp.col_upper_ = np.array([_float(each.high, inf) for each in variables]) * scales[1]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = np.cumsum([0, *lengths])
    lp.a_matrix_.index_, lp.a_matrix_.value_ = in_column, values
    return lp
