"""Short ways to build the kernel's objects, and an independent source of true values."""

from fractions import Fraction
from math import inf

import mpmath

from verify.claims.margins import with_margin
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.certificate import VERSION, envelope, replay
from verify.kernel.enclosure.box import Effort, Work
from verify.kernel.fields import Field
from verify.kernel.formula.statement import Statement

precise = mpmath.mp.clone()
precise.prec = 3000


def real(value):
    return precise.mpf(value.numerator) / value.denominator


def exact(value):
    """An mpmath number as a fraction."""
    return Fraction(*mpmath.libmp.to_rational(precise.mpf(value)._mpf_))


def interval(low, high=None, nonzero=False):
    return Interval(
        *(end if end in (inf, -inf) else Fraction(end) for end in (low, low if high is None else high)), nonzero
    )


def holds(values, value):
    return values.low <= value <= values.high and not (value == 0 and values.excludes_zero)


def goal(formula, *ranges, effort=Effort(), library="arb", assume=()):  # noqa: B008
    """The goal formula >= 0."""
    source = {"for": list(ranges), "assume": list(assume), "show": f"{formula} >= 0"}
    statement = Statement(Field(source), library, Work())
    return statement.goal(statement.shown()[0]).with_effort(effort)


def expression(formula):
    return goal(formula, "x in [1, 2]", "y in [1, 2]").claim.expr


def replay_show(show, ranges, *trees, version=VERSION, **more):
    """Replay a proof with one tree for each comparison."""
    statement = {"show": show, "for": [ranges] if isinstance(ranges, str) else ranges, **more}
    return replay_formula(statement, {"show": list(trees)}, version)


def replay_formula(statement, proof, version=VERSION):
    certificate = envelope("formula", statement, proof) | {"version": version}
    return with_margin(replay(certificate), certificate)
