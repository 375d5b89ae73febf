"""The one way in which Pyomo models reach HiGHS. The answer is a hint in floats, for exact arithmetic to confirm.

Pyomo's own interface would not do: it sets options too late to keep small coefficients, ignores a misspelt one, and
solves what is left of a model whose rows HiGHS has refused.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate
from math import inf
from typing import Any, Literal

import highspy
import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.repn import generate_standard_repn

from verify.linear.solver import new_solver

Status = Literal["optimal", "infeasible", "unbounded", "infeasible or unbounded", "stopped", "failed"]

_STATUS: dict[highspy.HighsModelStatus, Status] = {
    highspy.HighsModelStatus.kOptimal: "optimal",
    highspy.HighsModelStatus.kInfeasible: "infeasible",
    highspy.HighsModelStatus.kUnbounded: "unbounded",
    highspy.HighsModelStatus.kUnboundedOrInfeasible: "infeasible or unbounded",
    highspy.HighsModelStatus.kTimeLimit: "stopped",
    highspy.HighsModelStatus.kIterationLimit: "stopped",
    highspy.HighsModelStatus.kSolutionLimit: "stopped",
}
# HiGHS would call a gap of 1e-4 optimal.
_OPTIONS: dict[str, object] = {"mip_rel_gap": 0.0, "random_seed": 0}


@dataclass(frozen=True)
class Solution:
    """What HiGHS believes, within its tolerances. Unless the status is "optimal", values may not even be feasible.

    `objective` is None without a feasible point.
    """

    status: Status
    objective: float | None
    primal: Mapping[Any, float]
    dual: Mapping[Any, float]

    def values(self, variables: Iterable[Any]) -> list[float]:
        """The values of variables, such as `model.x.values()`; 0 where there is none."""
        return [self.primal.get(variable, 0.0) for variable in variables]

    def duals(self, constraints: Iterable[Any]) -> list[float]:
        """How fast the objective rises with each constraint's constant side; 0 where there is no dual.

        Keep the variables on one side: Pyomo turns `a >= b` with variables on both into `b - a <= 0`.
        """
        return [self.dual.get(constraint, 0.0) for constraint in constraints]


def solve(
    model: pyo.ConcreteModel, *, time_limit: float | None = None, options: Mapping[str, object] | None = None
) -> Solution:
    """Solve an LP or MIP, leaving the model as it was. Scale it first, so that its coefficients are near 1."""
    seconds = inf if time_limit is None else max(float(time_limit), 0.0)
    highs = new_solver(_OPTIONS | {"time_limit": seconds} | dict(options or {}))
    constraints = list(model.component_data_objects(pyo.Constraint, active=True))
    (objective,) = model.component_data_objects(pyo.Objective, active=True)
    lp, variables = _translated(constraints, objective)
    if highs.passModel(lp) == highspy.HighsStatus.kError:  # as for a coefficient over 1e15
        return Solution("failed", None, ComponentMap(), {})
    highs.run()
    point, info = highs.getSolution(), highs.getInfo()
    return Solution(
        _STATUS.get(highs.getModelStatus(), "failed"),
        info.objective_function_value if info.primal_solution_status == highspy.kSolutionStatusFeasible else None,
        ComponentMap(zip(variables, point.col_value, strict=True) if point.value_valid else ()),
        dict(zip(constraints, point.row_dual, strict=True)) if point.dual_valid else {},
    )


def _linear(component: Any, expression: Any) -> Any:
    form = generate_standard_repn(expression, quadratic=False)
    if not form.is_linear():
        raise ValueError(f"{component.name} is not linear")
    return form


def _translated(constraints: list[Any], objective: Any) -> tuple[highspy.HighsLp, list[Any]]:
    """The model for HiGHS, and the variable of each column."""
    rows, goal = [_linear(each, each.body) for each in constraints], _linear(objective, objective.expr)
    variables = list({id(each): each for form in (*rows, goal) for each in form.linear_vars}.values())
    columns = {id(each): column for column, each in enumerate(variables)}
    costs = dict(zip(map(id, goal.linear_vars), goal.linear_coefs, strict=True))
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = len(rows), len(variables)
    lp.sense_ = highspy.ObjSense.kMaximize if objective.sense == pyo.maximize else highspy.ObjSense.kMinimize
    lp.col_cost_, lp.offset_ = np.array([costs.get(key, 0) for key in columns], dtype=float), goal.constant
    lp.col_lower_, lp.col_upper_ = _limits(variables, [0] * len(variables))
    lp.row_lower_, lp.row_upper_ = _limits(constraints, [row.constant for row in rows])
    if any(each.is_integer() for each in variables):
        kinds = highspy.HighsVarType
        lp.integrality_ = [kinds.kInteger if each.is_integer() else kinds.kContinuous for each in variables]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = [0, *accumulate(len(row.linear_vars) for row in rows)]
    lp.a_matrix_.index_ = [columns[id(each)] for row in rows for each in row.linear_vars]
    lp.a_matrix_.value_ = [value for row in rows for value in row.linear_coefs]
    return lp, variables


def _limits(components: list[Any], constants: list[float]) -> tuple[list[float], list[float]]:
    """The lower and the upper limits, less the constants of what they limit."""
    ends = [(each.lb, each.ub, constant) for each, constant in zip(components, constants, strict=True)]
    return (
        [-inf if low is None else low - constant for low, _, constant in ends],
        [inf if high is None else high - constant for _, high, constant in ends],
    )
