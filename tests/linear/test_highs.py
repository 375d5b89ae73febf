import pyomo.environ as pyo
import pytest

from verify.linear.highs import solve


def capped(coefficient, limit):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(0, 1e12))
    model.cap = pyo.Constraint(expr=coefficient * model.x <= limit)
    model.gain = pyo.Objective(expr=3 * model.x, sense=pyo.maximize)
    return model


def test_values_and_duals():
    solution = solve(model := capped(2, 4))
    assert (solution.status, solution.values([model.x]), solution.duals([model.cap])) == ("optimal", [2], [1.5])


def test_an_infeasible_model_has_no_objective():
    solution = solve(capped(1, -1))
    assert (solution.status, solution.objective) == ("infeasible", None)


def test_a_small_coefficient_is_kept():
    assert solve(capped(1e-10, 1)).objective == pytest.approx(3e10)


def test_a_refused_coefficient_is_a_failure():
    assert solve(capped(1e16, 1)).status == "failed"


def test_a_misspelt_option():
    with pytest.raises(ValueError, match="mip_gap"):
        solve(capped(1, 1), options={"mip_gap": 0})


def test_constants_fixed_variables_and_integers():
    model = pyo.ConcreteModel()
    model.n, model.fixed, model.unused = pyo.Var(domain=pyo.NonNegativeIntegers), pyo.Var(), pyo.Var()
    model.fixed.fix(2)
    model.floor = pyo.Constraint(expr=model.fixed * model.n + model.fixed >= 5)
    model.cost = pyo.Objective(expr=model.n + 10)
    solution = solve(model)
    assert (solution.objective, solution.values([model.n, model.unused])) == (12, [2, 0])
    assert model.n.value is None


def test_a_product_of_variables_is_refused():
    model = capped(1, 1)
    model.square = pyo.Constraint(expr=model.x * model.x <= 1)
    with pytest.raises(ValueError, match="square is not linear"):
        solve(model)
