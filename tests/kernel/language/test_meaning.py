"""Products, branches and whole powers as they are read, and whose name wins."""

from fractions import Fraction

import pytest

from tests.kernel.support import goal
from verify.kernel.errors import InputError
from verify.kernel.fields import Field
from verify.kernel.language.meaning import Scope


def value(formula, *definitions):
    scope, guards = Scope(), {}
    for definition in definitions:
        scope = scope.define(Field(definition))
    expr = scope.read(Field(formula), guards)
    goal("0").region.require_defined(guards)
    return expr.weights[0]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("product(k - 3, k, 1, 2)", 2),
        ("product(k, k, 3, 2)", 1),
        ("piecewise(1 < 1, 1/0, 1 <= 1, 2, log(0))", 2),
        ("piecewise(0 < 1 < 1, 1, 2)", 2),
        ("piecewise(0 < 1 <= 1, 1, 2)", 1),
        ("piecewise(1 == 2, 1, 2 == 1, 2, 2 == 2, 3, 4)", 3),
        ("sum(piecewise(k > 0, 1/k, 0), k, 0, 2)", Fraction(3, 2)),
    ],
)
def test_values(formula, expected):
    assert value(formula) == expected


@pytest.mark.parametrize("name", ["gamma", "root", "log10", "floor", "product", "piecewise", "minimum", "integers"])
def test_a_users_own_name_wins(name):
    assert value(f"{name}(2)", f"{name}(u) = u + 5") == 7
    assert value(name, f"{name} = 7") == 7
    assert value("f(7)", f"f({name}) = {name}") == 7
    assert value(f"sum({name}, {name}, 3, 4)") == 7
    assert goal(name, f"{name} in [7, 8]").defined_values().low == 7


def test_a_definition_keeps_the_built_in_that_a_later_one_hides():
    assert value("f(2.5) + floor(0)", "f(u) = floor(u)", "floor(u) = 10") == 12


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("sum(k, k, 1, n/2)", "whole number"),
        ("product(k, k, x, 3)", "whole number"),
        ("piecewise(x < 1, 2)", "otherwise"),
        ("piecewise(x, 1, 2)", "expected a condition"),
        ("piecewise(x < 1, x < 2, 3)", "not a comparison"),
        ("x(2)", "variable here"),
        ("root", "give it a range"),
    ],
)
def test_slips(formula, cause):
    with pytest.raises(InputError, match=f"column .*{cause}"):
        goal(formula, "x in [0, 1]", "n in integers [0, 9]")
