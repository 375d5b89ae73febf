"""Taylor models of expressions over a box: each operation is applied to the models of its parts."""

from fractions import Fraction
from functools import reduce

from verify.kernel.arithmetic.taylor import Model, combination
from verify.kernel.enclosure.domain import Domain
from verify.kernel.enclosure.rules import RULES
from verify.kernel.errors import Undefined
from verify.kernel.language.algebra import Expr


def model(region: Domain, expr: Expr) -> Model:
    """Where the expression has no model, its interval enclosure serves as a constant one."""
    if expr.variables:
        try:
            result = _from_parts(region, expr)
        except Undefined:
            pass
        else:
            region.work.spend(len(result.terms) * (1 + len(result.terms) // 16))
            return result
    return region.constant(region.enclose(expr))


def _from_parts(region: Domain, expr: Expr) -> Model:
    if expr.op == "variable":
        values = region.box[expr.name].closure
        return region.constant(values).variable(list(region.box).index(expr.name), values)
    if expr.op == "integral":
        return region.model(expr.args[1] - expr.args[0]) * region.mean(expr)
    if expr.op in RULES:
        return RULES[expr.op].model(region, expr)
    parts = list(map(region.model, expr.args))
    match expr.op:
        case "sum":
            return combination(zip(parts, expr.ratios, strict=True))
        case "product":
            powers = (
                part.power(exponent, region.arithmetic) for part, exponent in zip(parts, expr.ratios, strict=True)
            )
            return reduce(Model.__mul__, powers)
        case "abs":  # |a| = a − 2·min(0, a)
            return parts[0] + parts[0].negative_part().scaled(Fraction(-2))
        case "min":  # min(a, b) = a + min(0, b − a)
            gap = parts[1] - parts[0]
            return parts[1] if gap.range().nonpositive else parts[0] + gap.negative_part()
        case "exp" | "log" | "sin" | "cos" | "atan":
            return parts[0].compose(expr.op, region.arithmetic)
    raise Undefined(f"no Taylor model of {expr.op} is known")
