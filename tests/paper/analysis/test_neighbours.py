"""The claims are sharp: a slightly stronger one is refuted, and the enclosures hold independently computed values."""

from fractions import Fraction

import pytest

from verify.claims.checks import formula
from verify.claims.model import Context
from verify.kernel.certificate import replay
from verify.paper import ledger
from verify.paper.analysis import alpha, frp, upper_bound


@pytest.mark.parametrize(
    "problem",
    [
        alpha.exceeds("1.15", "0.5224"),
        alpha.exceeds("1", "0.5089"),
        alpha.printed_exceeds("1.15", "0.5224"),
        alpha.printed_exceeds("1", "0.5089"),
        upper_bound.ratio_below("0.623"),
        frp.at_least("1 + δ*log(δ) + 1e-9"),
    ],
    ids=lambda problem: problem.show[-24:],
)
@pytest.mark.slow
def test_a_false_neighbour_is_refuted(problem):
    finding = formula(problem)(Context())
    assert finding.verdict == "refuted", finding.notes
    assert replay(finding.certificate).witness == finding.witness != {}


@pytest.mark.parametrize(
    ("claim", "value", "width", "place"),
    [
        ("alpha-1", "0.5088189973463131", "1e-12", "0.586457022570"),
        ("alpha-1.15", "0.5223837961084934", "1e-12", "0.789842124042"),
        ("alpha-best", "0.5224206219418808", "1e-6", "1.159545306"),
        ("upper-0.624", "0.623127306800272", "1e-12", None),
        ("frp-0.71", "0.7100620107771479", "1e-12", None),
    ],
)
@pytest.mark.slow
def test_enclosures(claim, value, width, place):
    finding = ledger.BY_ID[claim].check(Context())
    assert finding.enclosure.low <= Fraction(value) <= finding.enclosure.high <= finding.enclosure.low + Fraction(width)
    if place:
        ((first, last),) = finding.certificate["statement"]["location"].values()
        assert Fraction(first) < Fraction(place) < Fraction(last) < Fraction(first) + Fraction(1, 10)
