"""A Pyomo model as a program. Its expressions are multiplied out here, since Pyomo would do so in floats."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from math import inf
from numbers import Rational
from typing import Any, TypeVar

import pyomo.environ as pyo
from pyomo.core import expr as nodes

from verify.kernel.errors import InputError
from verify.linear.numerals import Numerals
from verify.linear.program import MAX_COEFFICIENTS, Limit, Program, Row, TooManyCoefficients, Variable

T = TypeVar("T")
Linear = dict[str | None, Fraction]  # the constant stands under None

_MAX_EXPONENT = 10_000
_PASSIVE = (pyo.Var, pyo.Param, pyo.Set, pyo.SetOf, pyo.RangeSet, pyo.Expression, pyo.Suffix)
_UNDERSTOOD = (*_PASSIVE, pyo.Block, pyo.Constraint, pyo.Objective, pyo.BuildAction, pyo.BuildCheck)


def read_model(model: Any, numerals: Numerals) -> Program:
    """The active objective and constraints. A fixed variable is a constant. The model is left as it was."""
    if getattr(model, "ctype", None) is not pyo.Block or not hasattr(model, "component_data_objects"):
        raise InputError(f"expected a Pyomo model or the path of an LP or MPS file, not {type(model).__name__}")
    if not model.is_constructed():
        raise InputError("the model is abstract: pass model.create_instance(data)")
    for component in model.component_objects(active=True):
        if component.ctype not in _UNDERSTOOD:
            raise InputError(f"{component.name}: a {component.ctype.__name__} has no place in a linear program")
    objectives = list(model.component_data_objects(pyo.Objective, active=True))
    if len(objectives) != 1:
        raise InputError(f"the model needs exactly one active objective, and has {len(objectives)}")
    reader = _Reader(numerals)
    program = reader.program
    program.maximize = objectives[0].sense == pyo.maximize
    program.objective, program.constant = _placed(objectives[0], lambda objective: reader.split(objective.expr))
    coefficients = len(program.objective)
    for constraint in model.component_data_objects(pyo.Constraint, active=True):
        row = program.rows[constraint.name] = _placed(constraint, reader.row)
        if (coefficients := coefficients + len(row.terms)) > MAX_COEFFICIENTS:
            raise TooManyCoefficients
    return program


def _placed(component: Any, read: Callable[[Any], T]) -> T:
    try:
        return read(component)
    except ZeroDivisionError:
        raise InputError(f"{component.name}: divides by zero") from None
    except RecursionError:
        raise InputError(f"{component.name}: nested too deeply") from None
    except (ValueError, OverflowError) as error:
        raise InputError(f"{component.name}: {error}") from None


class _Reader:
    def __init__(self, numerals: Numerals) -> None:
        self.numerals, self.program = numerals, Program()
        self.names: dict[int, str] = {}

    def row(self, constraint: Any) -> Row:
        low, body, high = constraint.to_bounded_expression()
        terms, constant = self.split(body)
        lower, upper = (None if end is None else end - constant for end in self._limits(low, high))
        return Row(lower, terms, upper)

    def split(self, expression: Any) -> tuple[dict[str, Fraction], Fraction]:
        linear = self._linear(expression)
        return {name: value for name, value in linear.items() if name is not None}, linear.get(None, Fraction(0))

    def _limits(self, low: Any, high: Any) -> list[Limit]:
        ends = ((low, -inf), (high, inf))
        return [None if end is None or pyo.value(end, False) == far else self._constant(end) for end, far in ends]

    def _constant(self, expression: Any) -> Fraction:
        terms, constant = self.split(expression)
        if any(terms.values()):
            raise InputError(f"not linear in {next(iter(terms))}")
        return constant

    def _number(self, value: Any) -> Fraction:
        if value is None:
            raise InputError("a parameter or a fixed variable has no value")
        if isinstance(value, Rational):
            return Fraction(int(value.numerator), int(value.denominator))
        if isinstance(value, complex):
            raise InputError(f"{value} is not a real number")
        return Fraction(value) if isinstance(value, Decimal) else self.numerals.read(repr(float(value)))

    def _variable(self, variable: Any) -> str:
        if id(variable) not in self.names:
            if (name := variable.name) in self.program.variables:
                raise InputError(f"two variables are named {name}; one may belong to another model")
            if variable.domain.get_interval()[2] is None:
                raise InputError(f"the domain of {name} is not an interval")
            self.names[id(variable)] = name
            low, high = self._limits(variable.lower, variable.upper)
            self.program.variables[name] = Variable(low, high, not variable.is_continuous())
        return self.names[id(variable)]

    def _linear(self, node: Any) -> Linear:
        if not hasattr(node, "is_expression_type"):
            return {None: self._number(node)}
        if node.is_variable_type() and not node.fixed:
            return {self._variable(node): Fraction(1)}
        if not node.is_expression_type():
            return {None: self._number(pyo.value(node, False))}
        if node.is_named_expression_type():
            return self._linear(node.expr)
        if isinstance(node, nodes.SumExpression):
            total: Linear = {}
            for argument in node.args:
                for name, value in self._linear(argument).items():
                    total[name] = total[name] + value if name in total else value
            return total
        if isinstance(node, nodes.NegationExpression):
            return _scaled(self._linear(node.args[0]), Fraction(-1))
        if isinstance(node, nodes.DivisionExpression):
            return _scaled(self._linear(node.args[0]), 1 / self._constant(node.args[1]))
        if isinstance(node, nodes.ProductExpression):
            factor, other = sorted(map(self._linear, node.args), key=lambda side: side.keys() != {None})
            if factor.keys() != {None}:
                raise InputError(f"not linear: {str(node)[:100]}")
            return _scaled(other, factor[None])
        return self._function(node)

    def _function(self, node: Any) -> Linear:
        if isinstance(node, nodes.PowExpression) and (exponent := self._constant(node.args[1])).denominator == 1:
            if exponent == 1:
                return self._linear(node.args[0])
            if abs(exponent) <= _MAX_EXPONENT:
                return {None: self._constant(node.args[0]) ** int(exponent)}
        if not node.is_fixed():
            raise InputError(f"not linear: {str(node)[:100]}")
        return {None: self._number(pyo.value(node, False))}


def _scaled(linear: Linear, factor: Fraction) -> Linear:
    return {name: value * factor for name, value in linear.items()}
