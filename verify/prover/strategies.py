"""Steps that turn a goal into others which cuts may settle. Each is a proposal, for the kernel's rules to apply."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count
from math import ceil, floor, lcm

from verify.kernel.arithmetic.numbers import round_down
from verify.kernel.enclosure.identities import simplified, successor
from verify.kernel.enclosure.infinity import limit
from verify.kernel.errors import Undefined
from verify.kernel.formula.expansions import occurrences
from verify.kernel.formula.goal import Goal
from verify.kernel.formula.rules import MAX_MODULUS
from verify.kernel.language.algebra import (
    ONE,
    PI,
    ZERO,
    add,
    factors,
    function,
    multiply,
    number,
    terms,
    variable,
)
from verify.kernel.language.binding import INFINITY, exchange, substitute
from verify.kernel.language.inversion import distributed
from verify.kernel.language.shape import is_whole, parts
from verify.prover import unfolding
from verify.prover.points import centre, far_reaching, has_integral, is_at_an_edge, is_beyond_cuts, sample, touches
from verify.prover.tactics import shared_factor
from verify.prover.writing import text_of

Step = Sequence[object]  # a rule and its arguments

_MANY_CASES = 64
_MAX_TERMS = 8
_PRIMITIVES = ("log", "atan", "asin", "erfc", "tail", "integral")
_REPEATABLE = ("rising", "falling", "concave", "stirling", "floor", "telescope", "every", "some", "crossing")


def proposals(goal: Goal, taken: Sequence[str]) -> Iterator[tuple[Step, float]]:
    """The likeliest first, each with its share of the work. `taken` holds the rules that led to this goal."""
    with suppress(Undefined):
        goal.require_defined()
        if "simplify" not in taken[-1:] and simplified(goal.region, goal.claim.expr) is not goal.claim.expr:
            if occurrences(goal, "raised"):  # a whole power has plainer derivatives than its exponential
                yield from ((step, _TRIAL) for step in _concavity(goal))
            yield ["simplify"], 1
            return
        proposed: list[Step] = []
        for source in (_positive_factors,) if "rewrite" in taken else _SOURCES:
            with suppress(Undefined):
                for step in source(goal):
                    if step not in proposed and (step[0] in _REPEATABLE or step[0] not in taken):
                        proposed.append(step)
                        yield step, _SOURCES[source]


def _names(goal: Goal) -> list[str]:
    return [name for name in goal.region.box if name in goal.claim.expr.variables]


def _endless(goal: Goal) -> list[str]:
    return [name for name in _names(goal) if goal.region.box[name].high is None]


def _new_name(goal: Goal, letter: str) -> str:
    return next(name for index in count(1) if (name := f"{letter}_{index}") not in goal.region.box)


def _far_part(goal: Goal, op: str) -> int | None:
    """The position of the first such part in a variable that reaches far, and takes values above 0."""
    far = {name for name in far_reaching(goal) if goal.region.box[name].closure.high > 0}
    return next((position for position, part in enumerate(occurrences(goal, op)) if part.variables & far), None)


def _stirling(goal: Goal) -> Iterator[Step]:
    """Logarithms come first, since they take the factorials apart. Further out, more terms are worth their cost."""
    if (position := _far_part(goal, "loggamma")) is None:
        return
    if (least := goal.region.enclose(occurrences(goal, "loggamma")[position].args[0]).low) >= 1:
        yield from _logarithms(goal)
        yield ["stirling", position, 1 if least < 16 else 3, _new_name(goal, "theta")]


def _floors(goal: Goal) -> Iterator[Step]:
    if (position := _far_part(goal, "floor")) is not None and _far_part(goal, "series") is None:
        yield ["floor", position, _new_name(goal, "theta")]


def _phases(goal: Goal) -> Iterator[Step]:
    """On an endless range, waves of a common period are best seen over one period."""
    for name in (name for name in _names(goal) if not goal.region.box[name].closure.bounded):
        waves = (*occurrences(goal, "sin"), *occurrences(goal, "cos"))
        rates = [goal.region.derivative(wave.args[0], name) for wave in waves if name in wave.variables]
        if len(rates := [rate for rate in rates if not rate.variables and rate is not ZERO]) > 1:
            ratios = (multiply([(rate, 1), (rates[0], -1)]) for rate in rates)
            turns = lcm(*(ratio.weights[0].denominator for ratio in ratios if ratio.op == "number"))
            sign = 1 if goal.region.enclose(rates[0]).positive else -1
            period = multiply([(number(2 * turns * sign), 1), (PI, 1), (rates[0], -1)])
            yield ["phase", name, text_of(period), _new_name(goal, "theta")]


def _exclusions(goal: Goal) -> Iterator[Step]:
    """An assumption may fail throughout, and yet only just."""
    yield from (["excluded", index] for index in range(len(goal.assumptions)))


def _multiples(goal: Goal) -> Iterator[Step]:
    """Where the claim and an assumption turn false together, a safe multiple of the assumption bounds the claim."""
    point = centre(goal.region)
    for index, assumption in enumerate(goal.assumptions if len(goal.region.box) == 1 else ()):
        slack, room = (sample(each, point)[0] for each in (goal, Goal(assumption, goal.region)))
        if slack and room and (ratio := slack / room).positive and ratio.bounded:
            multiple = round_down(Fraction(ratio.low) * (Fraction(1, 2) if room.positive else 2), 2)
            yield ["assume", [multiple if other == index else "0" for other in range(len(goal.assumptions))]]


def _residues(goal: Goal) -> Iterator[Step]:
    """On each residue class, ⌊n/m⌋ and (−1)^n are polynomials."""
    for name in (name for name in _names(goal) if goal.region.box[name].whole):
        moduli = [2 for part in occurrences(goal, "raised") if part.args[0] is -ONE and name in part.variables]
        for part in occurrences(goal, "floor"):
            moving = [(term, weight) for term, weight in terms(part.args[0]) if name in term.variables]
            moduli += [weight.denominator for term, weight in moving if is_whole(term, [name])]
        if 1 < lcm(*moduli) <= MAX_MODULUS:
            yield ["residues", name, lcm(*moduli)]


def _positive_factors(goal: Goal) -> Iterator[Step]:
    if factor := shared_factor(goal):
        yield ["times", factor]


def _peeling(goal: Goal) -> Iterator[Step]:
    """The first terms of a power series may cancel, and a bound on a sum is closer the later it starts."""
    for position, series in enumerate(occurrences(goal, "series")[:2]):
        low, high = series.args[:2]
        if high is INFINITY:
            yield from (["peel", position, length] for length in ((2, 4, 8) if series.variables else (32,)))
        elif (length := goal.region.enclose(high - low).low) >= 8:
            yield ["peel", position, int(min(length, 32))]


def _induction(goal: Goal) -> Iterator[Step]:
    """By differences, and then by each ratio at which a term grows, which cancels that term."""
    for name in _names(goal):
        side = goal.region.box[name]
        if side.whole and side.low and side.closure.high > side.closure.low + _MANY_CASES:
            ratios = {ONE: None}
            for term, _ in terms(goal.claim.expr)[:_MAX_TERMS]:
                if growing := [pair for pair in factors(term) if pair[0].op in ("exp", "raised")]:
                    ratio = multiply(
                        [(successor(goal.region, multiply(growing), name, {}), 1), (multiply(growing), -1)]
                    )
                    ratios[simplified(goal.region, ratio)] = None
            yield from (["induction", name, text_of(ratio)] for ratio in ratios if not has_integral(ratio))


def _telescoping(goal: Goal) -> Iterator[Step]:
    for position, series in enumerate(occurrences(goal, "series")[:2]):
        from verify.prover.forms import primitives

        name = _new_name(goal, "k")
        for primitive in primitives(substitute(series.args[2], series.name, variable(name), {}), name):
            yield from (["telescope", position, name, primitive, relation] for relation in (">=", "<="))


def _logarithms(goal: Goal) -> Iterator[Step]:
    summands = terms(goal.claim.expr)
    if len(summands) == 2 and any(base.op == "exp" for term, _ in summands for base, _ in factors(term)):
        yield ["logs"]


def _linear(goal: Goal) -> Iterator[Step]:
    """A variable that only adds to the slack, as the remainder of a sum does, is least at its lower end."""
    for name in _endless(goal):
        with suppress(Undefined):
            if name not in goal.region.derivative(goal.claim.expr, name).variables:
                yield ["rising", name]


def _inversions(goal: Goal) -> Iterator[Step]:
    if not is_beyond_cuts(goal):
        yield from (["invert", name] for name in _endless(goal))


def _limits(goal: Goal) -> Iterator[Step]:
    yield from (["approach", name] for name in _endless(goal))


def _changes_of_variable(goal: Goal) -> Iterator[Step]:
    """The rules for infinity look upwards. They also serve an open end at which an exponent has a pole."""
    growths = (term for part in occurrences(goal, "exp") for term, _ in terms(part.args[0]))
    poles = (multiply([pair]) for term in growths for pair in factors(term) if pair[1] < 0)
    has_pole = not all(goal.region.enclose(pole).bounded for pole in poles)
    for name in _names(goal):
        side = goal.region.box[name]
        is_steep = has_pole and side.closure.bounded
        if is_steep and side.open_ends[0]:
            yield ["stretch", name]
        if (side.low is None and side.high is not None) or (is_steep and side.open_ends[1]):
            yield ["reflect", name]


def _differentiation(goal: Goal) -> Iterator[Step]:
    """A logarithm or the like with a constant coefficient is gone from the slope. So start where f is 0."""
    moving = ([base for base, _ in factors(term) if base.variables] for term, _ in terms(goal.claim.expr))
    if any(len(bases) == 1 and bases[0].op in _PRIMITIVES for bases in moving):
        yield from _from_a_face(goal)
        yield from (["approach", name] for name in _endless(goal) if limit(goal.region, goal.claim.expr, name) is ZERO)


def _from_a_face(goal: Goal) -> Iterator[Step]:
    """Where f is 0 on a whole face, its slope must have a sign."""
    for name in _names(goal):
        for upper in (False, True):
            with suppress(Undefined):
                face, value = goal.region.face(goal.claim.expr, name, upper)
                if value is ZERO or touches(sample(Goal(goal.restated(value).claim, face), centre(face))[0]):
                    yield ["falling" if upper else "rising", name]


def _concavity(goal: Goal) -> Iterator[Step]:
    """Where f is 0 on a whole face, and the other face may be as tight."""
    for name in dict.fromkeys(str(step[1]) for step in _from_a_face(goal)) if _names(goal)[1:] else ():
        if goal.region.box[name].closure.bounded:
            yield ["concave", name]


def _other_forms(goal: Goal) -> Iterator[Step]:
    if goal.claim.expr.variables and not any(part.op == "integral" for part in parts(goal.claim.expr)):
        from verify.prover.forms import other_forms

        yield from (["rewrite", form, {}] for form in other_forms(goal.claim.expr))


def _by_the_largest_term(goal: Goal) -> Iterator[Step]:
    """Where all terms vanish together, their ratios to the largest do not."""
    summands = terms(goal.claim.expr)
    if is_at_an_edge(goal) and len(summands) > 1:
        point = centre(goal.region)
        sizes = {term: sample(goal.restated(add([(term, weight)])), point)[0] for term, weight in summands[:_MAX_TERMS]}
        positive = {term: values.low for term, values in sizes.items() if values and values.positive and term.variables}
        for term in sorted(positive, key=positive.__getitem__, reverse=True)[:2]:
            divisor = multiply(pair for pair in factors(term) if not has_integral(pair[0]))
            if divisor.variables:
                sign = ONE if goal.region.sharp(divisor).nonnegative else -ONE
                yield ["times", text_of(sign * multiply([(divisor, -1)]))]


def _rational_exponents(goal: Goal) -> Iterator[Step]:
    """The kernel knows how u^q vanishes only for a rational q. So bound u^c by such a power, on either side."""
    for part in occurrences(goal, "exp") if is_at_an_edge(goal) else ():
        growth = terms(distributed(part.args[0]))
        for rounding in (ceil, floor):
            rounded = []
            for term, weight in growth:
                logs = [
                    base for base, exponent in factors(term) if base.op == "log" and base.variables and exponent == 1
                ]
                exponent = multiply([(term, 1), (number(weight), 1), *((log, -1) for log in logs)])
                if len(logs) == 1 and not exponent.variables:
                    rounded.append((logs[0], Fraction(rounding(goal.region.enclose(exponent).low * 8), 8)))
                else:
                    rounded.append((term, weight))
            if rounded != growth:
                yield ["exceeds", text_of(exchange(goal.claim.expr, {part: function("exp", (add(rounded),), {})}, {}))]


# Each with the share of the work left that its steps get at first, so that a dead end does not starve those after it.
_LIKELY, _TRIAL = 0.7, 0.25
_SOURCES = {
    unfolding.steps: _LIKELY,
    _linear: _LIKELY,
    _residues: _LIKELY,
    _positive_factors: _LIKELY,
    _stirling: 0.85,
    _floors: _LIKELY,
    _phases: _LIKELY,
    _exclusions: _TRIAL,
    _multiples: _TRIAL,
    _changes_of_variable: _LIKELY,
    _rational_exponents: _TRIAL,
    _differentiation: _LIKELY,
    _concavity: _TRIAL,
    _logarithms: _TRIAL,
    _induction: _TRIAL,
    _inversions: _LIKELY,
    _telescoping: _LIKELY,
    _peeling: _TRIAL,
    _other_forms: _TRIAL,
    _from_a_face: _TRIAL,
    _limits: _TRIAL,
    _by_the_largest_term: _TRIAL,
}
