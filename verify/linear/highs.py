"""The one way in which Pyomo models reach HiGHS. The answer is a hint in floats, for exact arithmetic to confirm."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import highspy
import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs

Status = Literal["optimal", "infeasible", "unbounded", "infeasible or unbounded", "stopped", "failed"]

_STATUS: dict[TerminationCondition, Status] = {
    TerminationCondition.convergenceCriteriaSatisfied: "optimal",
    TerminationCondition.provenInfeasible: "infeasible",
    TerminationCondition.unbounded: "unbounded",
    TerminationCondition.infeasibleOrUnbounded: "infeasible or unbounded",
    TerminationCondition.maxTimeLimit: "stopped",
    TerminationCondition.iterationLimit: "stopped",
}
# HiGHS would call a gap of 1e-4 optimal.
_OPTIONS: dict[str, object] = {"mip_rel_gap": 0.0, "random_seed": 0}


class _Highs(Highs):  # type: ignore[misc]
    def add_block(self, block: Any) -> None:
        """HiGHS drops coefficients under 1e-9 as rows come in, before Pyomo sets any option. 1e-12 is its least."""
        self._solver_model.setOptionValue("small_matrix_value", 1e-12)
        super().add_block(block)


@dataclass(frozen=True)
class Solution:
    """What HiGHS believes, within its tolerances. Unless the status is "optimal", values may not even be feasible.

    `objective` is None without a feasible point. `basis` is the `highspy.HighsBasis`'s verdict on each variable and
    constraint (True if basic), and is empty if there is none.
    """

    status: Status
    objective: float | None
    primal: Mapping[Any, float]
    dual: Mapping[Any, float]
    basis: Mapping[Any, bool]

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
    settings = _OPTIONS | dict(options or {})
    _check_options(settings)
    solver = _Highs()
    results = solver.solve(
        model,
        load_solutions=False,
        raise_exception_on_nonoptimal_result=False,
        time_limit=None if time_limit is None else max(time_limit, 0.0),
        solver_options=settings,
    )
    # Pyomo offers no public way to ask whether duals exist, nor for the basis.
    highs = solver._solver_model
    if highs.getNumRow() != len(solver._pyomo_con_to_solver_con_map):
        # HiGHS refused a coefficient over 1e15, and Pyomo solved what remained of the model.
        return Solution("failed", None, ComponentMap(), {}, ComponentMap())
    point, vertex = highs.getSolution(), highs.getBasis()
    primal = results.solution_loader.get_vars() if point.value_valid else ComponentMap()
    dual = results.solution_loader.get_duals() if point.dual_valid else {}
    basis = ComponentMap()
    if vertex.valid:
        basic, columns, rows = highspy.HighsBasisStatus.kBasic, vertex.col_status, vertex.row_status
        basis.update((each, columns[solver._pyomo_var_to_solver_var_map[id(each)]] == basic) for each in primal)
        basis.update((each, rows[row] == basic) for each, row in solver._pyomo_con_to_solver_con_map.items())
    status = _STATUS.get(results.termination_condition, "failed")
    return Solution(status, results.incumbent_objective, primal, dual, basis)


def _check_options(options: Mapping[str, Any]) -> None:
    """Pyomo passes over a misspelt option in silence."""
    probe = highspy.Highs()
    probe.setOptionValue("output_flag", False)
    for name, value in options.items():
        if probe.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS does not accept the option {name} = {value!r}")
