"""The LP-free system and the worst bundles as Pyomo models. They explain a certificate, and decide nothing."""

from collections.abc import Sequence
from fractions import Fraction

import pyomo.environ as pyo

from verify.adwords.duals.alpha import Row
from verify.linear.highs import solve

Bundle = dict[int, float]  # an advertiser's share of each arrival that it takes, by the arrival's position

# Bundles are sought at an α this much too large: at α itself, the empty bundle ties with the worst one if θ = 0.
_EXCESS = Fraction(1, 10**6)
_LARGEST_RATIO = Fraction(10**9)
_NEGLIGIBLE = 1e-9


def solve_lp_free_system(
    lambdas: Sequence[Fraction], rows: Sequence[tuple[Fraction, Sequence[int], Fraction]]
) -> float | None:
    """The largest α with θᵢ + Σ_{t in OPTᵢ} λ_t ≥ α·OPTᵢ, given each (θᵢ, arrivals, revenue); None if OPT is 0.

    λ and θ stay fixed at the candidate. Left free, they would reach any α up to ALG/OPT and say nothing of the paper.
    """
    model = pyo.ConcreteModel()
    model.alpha = pyo.Var(domain=pyo.NonNegativeReals)
    model.cover = pyo.ConstraintList()
    for theta, arrivals, earned in rows:
        if earned:  # each row is in units of its own OPTᵢ, so that HiGHS's tolerances mean the same for all
            covered = theta + sum(lambdas[arrival] for arrival in arrivals)
            model.cover.add(model.alpha <= float(min(covered / earned, _LARGEST_RATIO)))
    model.largest = pyo.Objective(expr=model.alpha, sense=pyo.maximize)
    return solve(model).objective if len(model.cover) else None


def worst_bundles(rows: Sequence[Row]) -> list[Bundle]:
    """For each advertiser, the x in [0, 1]^T within budget that maximises Σ (α·b − λ)·x at its own α.

    One LP holds all advertisers. Its variables are shares of a budget, and its gains are relative to α.
    """
    model = pyo.ConcreteModel()
    model.spent = pyo.VarList(domain=pyo.NonNegativeReals)
    model.budget = pyo.ConstraintList()
    gains, columns = [], []
    for advertiser, row in enumerate(rows):
        alpha = row.alpha or Fraction(0)
        offers = [offer for offer in row.offers if offer.rate <= alpha]  # the others could only lessen the violation
        budget = min(row.budget, sum((offer.bid for offer in offers), Fraction(0)))
        variables = [model.spent.add() for _ in offers]
        for spent, (rate, arrival, bid) in zip(variables, offers, strict=True):
            spent.setub(float(min(bid, budget) / budget))
            gains.append(float((1 + _EXCESS - rate / (alpha or 1)) / _EXCESS) * spent)
            columns.append((advertiser, arrival, spent, float(min(budget / bid, _LARGEST_RATIO))))
        if variables:
            model.budget.add(pyo.quicksum(variables) <= 1)
    bundles: list[Bundle] = [{} for _ in rows]
    if columns:
        model.violation = pyo.Objective(expr=pyo.quicksum(gains), sense=pyo.maximize)
        values = solve(model, options={"presolve": "off"}).values(column[2] for column in columns)
        for (advertiser, arrival, spent, arrivals_per_budget), value in zip(columns, values, strict=True):
            if value >= spent.ub * _NEGLIGIBLE:
                filled = value >= spent.ub * (1 - _NEGLIGIBLE) and spent.ub < 1
                bundles[advertiser][arrival] = 1.0 if filled else min(value * arrivals_per_budget, 1.0)
    return [dict(sorted(bundle.items())) for bundle in bundles]
