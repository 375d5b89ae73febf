"""The offline allocation problem as Pyomo models, in floats. Identical arrivals share their variables."""

from typing import Any, NamedTuple

import numpy as np
import pyomo.environ as pyo
from numpy.typing import NDArray

from verify.linear.highs import solve

Floats = NDArray[np.float64]

_MAX_NODES = 500


class Offline(NamedTuple):
    """Bid e is `bids[e]`, by advertiser `bidders[e]`, on each of the `counts[kinds[e]]` arrivals of its kind."""

    budgets: Floats
    counts: NDArray[np.int64]
    kinds: NDArray[np.integer]
    bidders: NDArray[np.integer]
    bids: Floats


class Relaxation(NamedTuple):
    """How many arrivals each bid wins, and what a unit of each budget is worth. Neither need be feasible."""

    shares: Floats
    worths: Floats
    optimal: bool


def _groups(labels: NDArray[np.integer]) -> dict[int, list[int]]:
    groups: dict[int, list[int]] = {}
    for position, label in enumerate(labels.tolist()):
        groups.setdefault(label, []).append(position)
    return groups


def _model(problem: Offline, domain: Any) -> tuple[pyo.ConcreteModel, dict[int, Any]]:
    """A model that sells no arrival twice, and each advertiser's winning bids as a share of its budget."""
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(len(problem.bids)), domain=domain)
    x, supply = list(model.x.values()), problem.counts.tolist()
    model.supply = pyo.ConstraintList()
    for kind, bids in _groups(problem.kinds).items():
        model.supply.add(pyo.quicksum(x[e] for e in bids) <= supply[kind])
    loads = (problem.bids / problem.budgets[problem.bidders]).tolist()
    return model, {i: pyo.quicksum(loads[e] * x[e] for e in bids) for i, bids in _groups(problem.bidders).items()}


def relax(problem: Offline, time_limit: float) -> Relaxation:
    """Solve the LP in which arrivals may be split. There must be a bid, and every bidder needs a positive budget."""
    model, spent = _model(problem, pyo.NonNegativeReals)
    model.budget = pyo.Constraint(list(spent), rule=lambda _, i: spent[i] <= 1)
    unit = np.minimum(problem.bids, problem.budgets[problem.bidders]).max()
    gains = zip((problem.bids / unit).tolist(), model.x.values(), strict=True)
    model.revenue = pyo.Objective(expr=pyo.quicksum(gain * x for gain, x in gains), sense=pyo.maximize)
    solution = solve(model, time_limit=time_limit)
    worths = np.zeros(len(problem.budgets))
    worths[list(spent)] = np.array(solution.duals(model.budget[i] for i in spent)) * unit / problem.budgets[list(spent)]
    return Relaxation(np.array(solution.values(model.x.values())), worths, solution.status == "optimal")


def allocate(problem: Offline, whole_bids: bool, time_limit: float) -> Floats:
    """Search a bounded number of nodes for the best allocation of whole arrivals. Returns how many each bid wins."""
    model, spent = _model(problem, pyo.NonNegativeIntegers)
    model.paid = pyo.Var(list(spent), bounds=(0, 1))
    model.pay = pyo.ConstraintList()
    for i, share in spent.items():
        model.pay.add(model.paid[i] - share == 0 if whole_bids else model.paid[i] - share <= 0)
    weights = (problem.budgets / problem.budgets[list(spent)].max()).tolist()
    model.revenue = pyo.Objective(expr=pyo.quicksum(weights[i] * model.paid[i] for i in spent), sense=pyo.maximize)
    solution = solve(model, time_limit=time_limit, options={"mip_max_nodes": _MAX_NODES})
    return np.rint(solution.values(model.x.values()))
