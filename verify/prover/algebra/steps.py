"""Steps that the form of a goal suggests."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from verify.kernel.arithmetic.numbers import round_up
from verify.kernel.enclosure.identities import simplified
from verify.kernel.errors import Undefined
from verify.kernel.formula.goal import Goal, Inequality
from verify.kernel.language.algebra import ONE, add, factors, multiply, number, terms
from verify.kernel.language.functions import FUNCTIONS
from verify.kernel.language.shape import parts
from verify.prover.algebra import curves
from verify.prover.algebra.system import domain, written
from verify.prover.points import has_integral
from verify.prover.tactics import Step
from verify.prover.writing import text_of

_INVERSES = {"exp": "log", "log": "exp", "atan": "tan", "asin": "sin"}
_DIGITS_OF_A_LEVEL = 7
_MAX_SEPARATED = 5
_MANY_VARIABLES = 4
_ALGEBRAIC = ("variable", "sum", "product", "abs", "min", "cbrt")


def is_promising(goal: Goal) -> bool:
    """Whether algebra should come before most cuts, which do badly on valleys, assumptions and endless ranges."""
    exprs = [part.expr for part in (goal.claim, *goal.assumptions)]
    sides = [side for name, side in goal.region.box.items() if any(name in expr.variables for expr in exprs)]
    if len(sides) < 2 or has_integral(goal.claim.expr):
        return False
    is_awkward = bool(goal.assumptions) or not all(side.closure.bounded for side in sides)
    return (is_awkward and is_algebraic(goal)) or any(_arguments(goal)) or any(curves.valleys(goal))


def is_beyond_bisection(goal: Goal) -> bool:
    """Whether it is algebraic in so many variables that squares may do better than cuts, even on a closed box."""
    return len(goal.claim.expr.variables) >= _MANY_VARIABLES and is_algebraic(goal)


def is_algebraic(goal: Goal) -> bool:
    exprs = (part.expr for part in (goal.claim, *goal.assumptions))
    return all(part.op in _ALGEBRAIC or not part.variables for expr in exprs for part in parts(expr))


def transcendental(goal: Goal, taken: Sequence[str]) -> Iterator[Step]:
    """The other strategies take their turn after these, so only goals that algebra has begun on are reshaped here."""
    expr = goal.claim.expr
    yield from _arguments(goal)
    yield from islice(_narrowings(goal), 1)
    # A power with a variable exponent, as in Bernoulli's inequality, often touches its bound at an end of a range.
    if taken or any(curves.valleys(goal, at_ends=curves.has_powers(expr))):
        with suppress(Undefined):
            if "simplify" not in taken[-1:] and simplified(goal.region, expr) is not expr:
                yield ["simplify"]
                return
    if curves.seems_zero(goal):
        yield from curves.identities(goal)
    else:
        yield from curves.scalings(goal)
        yield from curves.crossings(goal, is_cut="split" in taken[-1:])


def _arguments(goal: Goal) -> Iterator[Step]:
    """A bound on a rising function of an algebraic formula is a bound on that formula."""
    summands = terms(goal.claim.expr)
    moving = [index for index, (term, _) in enumerate(summands) if term.variables]
    term, weight = summands[moving[0]] if len(moving) == 1 else (ONE, Fraction(1))
    if term.op in _INVERSES and len(term.variables) > 1 and is_algebraic(replace(goal, claim=Inequality(term.args[0]))):
        with suppress(Undefined):
            sign, value = 1 if weight > 0 else -1, add([(term, 1), (goal.claim.expr, -1 / weight)])
            _, least = goal.region.enclose(FUNCTIONS[_INVERSES[term.op]]({}, value)).scaled(sign).ends()
            yield ["argument", moving[0], text_of(number(sign * Fraction(round_up(least, _DIGITS_OF_A_LEVEL))))]


def separations(goal: Goal) -> Iterator[Step]:
    """For several terms with a root of a sum, or with a sum as a divisor."""
    awkward = [
        add([(term, weight)])
        for term, weight in terms(goal.claim.expr)
        if any(base.op == "sum" and base.variables and (k < 0 or k.denominator > 1) for base, k in factors(term))
    ]
    if 1 < len(awkward) <= _MAX_SEPARATED and 1 < len(goal.region.box) <= _MAX_SEPARATED:
        from verify.prover.algebra import separation

        yield from separation.steps(goal, awkward)


def sign_of_a_root(goal: Goal) -> Iterator[Step]:
    """Other proofs take this for granted. It needs one of its own where only the assumptions make the root defined."""
    root = goal.claim.expr
    if root.op == "product" and len(root.args) == 1 and root.weights[0].numerator == 1:
        base, exponent, position = root.args[0], root.weights[0], len(goal.assumptions) + 1
        lemmas = [written(Inequality(base, goal.claim.strict)), *map(written, domain(goal, [base]))]
        if goal.claim.strict:
            summands = [["1", [0], text_of(multiply([(base, (1 - exponent) / 2)]))], ["1", [position], "1"]]
        else:
            summands = [["1", [0], "1"], ["1", [], text_of(multiply([(base, exponent / 2)]))]]
        yield ["squares", lemmas, summands]


def kinks(goal: Goal) -> Iterator[Step]:
    """Cases that do away with an absolute value or a minimum, innermost first."""
    for inequality in (goal.claim, *goal.assumptions):
        for part in sorted(parts(inequality.expr, inner=False), key=lambda part: part.depth):
            if part.op in ("abs", "min") and part.variables:
                yield ["cases", text_of(part.args[0] if part.op == "abs" else part.args[0] - part.args[1])]


def _narrowings(goal: Goal) -> Iterator[Step]:
    """An assumption such as x > 0 is an end of a range, and the other rules look only at ranges."""
    for assumption in goal.assumptions:
        (term, weight), *others = [pair for pair in terms(assumption.expr) if pair[0].variables] or [(ONE, Fraction(1))]
        if term.op == "variable" and not others and not (side := goal.region.box[term.name]).whole:
            edge, upper = add([(term, 1), (assumption.expr, -1 / weight)]), weight < 0
            if edge is side[not upper] and not side.open_ends[not upper]:
                yield ["end", term.name, "low" if upper else "high"]
            elif edge is side[upper] and assumption.strict and not side.open_ends[upper]:
                yield ["end", term.name, "high" if upper else "low"]
            elif edge not in side[:2]:
                yield ["split", term.name, text_of(edge)]
