"""The steps of a proof: each rule's name, how many arguments it takes, and how they are read."""

from collections.abc import Sequence

from verify.kernel.arithmetic.elementary import MAX_BITS
from verify.kernel.arithmetic.taylor import MAX_ORDER
from verify.kernel.enclosure.box import Effort
from verify.kernel.fields import Field
from verify.kernel.formula import (
    antiderivatives,
    boxes,
    expansions,
    integers,
    reductions,
    rewriting,
    squares,
    unfolding,
)
from verify.kernel.formula.goal import Goal, read_formula
from verify.kernel.formula.statement import constant
from verify.kernel.language.algebra import Expr
from verify.kernel.language.meaning import Scope

MAX_CELLS = 4096
MAX_MODULUS = 60
MAX_PEELED = 256
_MAX_POSITION = 10_000
_MAX_ROOT = 100
ARGUMENTS = {
    "split": 2,
    "end": 2,
    "rising": 1,
    "falling": 1,
    "concave": 1,
    "approach": 1,
    "invert": 1,
    "reflect": 1,
    "stretch": 1,
    "tangent": 2,
    "induction": 2,
    "residues": 2,
    "limit": 1,
    "times": 1,
    "logs": 0,
    "simplify": 0,
    "exceeds": 1,
    "rewrite": 2,
    "assume": 1,
    "excluded": 1,
    "stirling": 3,
    "floor": 2,
    "phase": 3,
    "peel": 2,
    "telescope": 4,
    "every": 2,
    "some": 2,
    "crossing": 1,
    "antiderivative": 3,
    "additive": 2,
    "squares": 2,
    "cases": 1,
    "solve": 5,
    "argument": 2,
    "widen": 1,
    "scale": 2,
    "convex": 2,
    "effort": 4,
}


def apply(goal: Goal, rule: str, arguments: Sequence[Field], scope: Scope) -> list[Goal]:
    """The premises of one step of a proof. Its formulas may use the definitions of the scope."""

    def formula(source: Field) -> Expr:
        return read_formula(source, scope, goal.region)

    def name(source: Field) -> str:
        source.require(source.text() in goal.region.box, "not a variable of this box")
        return source.text()

    def choice(source: Field, first: str, second: str) -> bool:
        source.require(source.text() in (first, second), f"expected {first} or {second}")
        return source.text() == second

    match rule, arguments:
        case "split", [x, point]:
            return boxes.split(goal, name(x), constant(point, goal.region))
        case "end", [x, which]:
            return boxes.end(goal, name(x), choice(which, "low", "high"))
        case "rising" | "falling", [x]:
            return boxes.monotone(goal, name(x), rule == "falling")
        case "concave", [x]:
            return boxes.concave(goal, name(x))
        case "approach", [x]:
            return boxes.approach(goal, name(x))
        case "reflect", [x]:
            return boxes.reflect(goal, name(x))
        case "stretch", [x]:
            return boxes.stretch(goal, name(x))
        case "invert", [x]:
            return boxes.invert(goal, name(x))
        case "tangent", [x, curve]:
            return boxes.tangent(goal, name(x), formula(curve))
        case "induction", [n, factor]:
            return integers.induction(goal, name(n), formula(factor))
        case "residues", [n, modulus]:
            return integers.residues(goal, name(n), modulus.integer(2, MAX_MODULUS))
        case "limit", [margin]:
            return boxes.limit(goal, margin.number())
        case "times", [factor]:
            return rewriting.times(goal, formula(factor))
        case "logs", []:
            return rewriting.logs(goal)
        case "simplify", []:
            return rewriting.simplify(goal)
        case "exceeds", [lower]:
            return rewriting.exceeds(goal, formula(lower))
        case "rewrite", [form, where]:
            return rewriting.rewrite(goal, form, where.entries(), scope)
        case "assume", [multipliers]:
            return rewriting.assume(goal, [formula(source) for source in multipliers.items(len(goal.assumptions))])
        case "excluded", [index]:
            return rewriting.excluded(goal, index.integer(0, len(goal.assumptions) - 1))
        case "stirling", [position, count, new]:
            terms = count.integer(0, len(expansions.STIRLING) - 1)
            return expansions.stirling(goal, position.integer(0, _MAX_POSITION), terms, new.text())
        case "floor", [position, new]:
            return expansions.floor(goal, position.integer(0, _MAX_POSITION), new.text())
        case "phase", [x, period, new]:
            return expansions.phase(goal, name(x), formula(period), new.text())
        case "peel", [position, count]:
            return expansions.peel(goal, position.integer(0, _MAX_POSITION), count.integer(1, MAX_PEELED))
        case "telescope", [position, new, primitive, relation]:
            sign = -1 if choice(relation, ">=", "<=") else 1
            return expansions.telescope(goal, position.integer(0, _MAX_POSITION), new.text(), primitive, sign, scope)
        case "every", [position, new]:
            return unfolding.every(goal, position.integer(0, _MAX_POSITION), new.text())
        case "some", [position, point]:
            return unfolding.some(goal, position.integer(0, _MAX_POSITION), formula(point))
        case "antiderivative", [position, new, primitive]:
            return antiderivatives.antiderivative(
                goal, position.integer(0, _MAX_POSITION), new.text(), primitive, scope
            )
        case "additive", [position, point]:
            return antiderivatives.additive(goal, position.integer(0, _MAX_POSITION), formula(point))
        case "crossing", [position]:
            return unfolding.crossing(goal, position.integer(0, _MAX_POSITION))
        case "squares", [lemmas, summands]:
            return squares.read(goal, lemmas, summands, scope)
        case "cases", [gap]:
            return reductions.cases(goal, formula(gap))
        case "solve", [index, x, power, factor, value]:
            equality, k = index.integer(0, len(goal.assumptions) - 1), power.integer(1, _MAX_ROOT)
            return reductions.solve(goal, equality, name(x), k, formula(factor), formula(value))
        case "argument", [position, level]:
            return reductions.argument(goal, position.integer(0, _MAX_POSITION), formula(level))
        case "widen", [x]:
            return reductions.widen(goal, name(x))
        case "scale", [xs, degrees]:
            exponents = list(map(formula, degrees.items(1 + len(goal.assumptions))))
            return reductions.scale(goal, list(map(name, xs.items())), exponents)
        case "convex", [xs, values]:
            least = zip(map(name, xs.items()), map(formula, values.items(len(xs.items()))), strict=True)
            return reductions.convex(goal, dict(least))
    limits = (0, MAX_ORDER), (64, MAX_BITS), (1, MAX_CELLS), (0, MAX_BITS)
    return [goal.with_effort(Effort(*(value.integer(*limit) for value, limit in zip(arguments, limits, strict=True))))]
