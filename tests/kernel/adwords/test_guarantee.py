import copy
from fractions import Fraction

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verify.adwords.pricing.guarantee import guarantee_certificate, with_ceiling
from verify.adwords.pricing.ladder import ladder
from verify.kernel.adwords.guarantee import over, under
from verify.kernel.adwords.law import Exponential, Piece, Piecewise
from verify.kernel.adwords.tails import tail_of
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.certificate import envelope, replay
from verify.kernel.errors import InputError, Rejected
from verify.paper.beyond.guarantees import random_law

UNIT = st.fractions(0, 1, max_denominator=60)
CELLS = st.lists(UNIT, min_size=3, max_size=3, unique=True).map(sorted)
MIXED = Piecewise(
    tuple(
        Piece(*map(Fraction, piece))
        for piece in (("0.3", "0.7", "1"), ("0.4", "0.5", "0.5"), ("0.2", "0.2", "0.5"), ("0.1", "0", "0.1"))
    )
)


def gain(p, q):
    return max(0, min(1 - p, 1 - q / p))


def finite_value(law, q):
    return q + sum(mass * gain(price, q) for mass, price, _ in law.pieces)


def value_by_quadrature(law, q):
    """F(q), straight from its definition."""
    q = mpmath.mpf(q.numerator) / q.denominator

    def mean(density, low, high):
        kinks = [kink for kink in (q, mpmath.sqrt(q)) if low < kink < high]
        return mpmath.quad(lambda p: gain(p, q) * density(p), [low, *kinks, high])

    if isinstance(law, Exponential):
        return q + mean(lambda p: 1 / (float(law.beta) * (1 - p)), 0, 1 - mpmath.exp(-float(law.beta)))
    pieces = [map(float, piece) for piece in law.pieces]
    return q + sum(m * (gain(a, q) if a == b else mean(lambda p: 1, a, b) / (b - a)) for m, a, b in pieces)


@pytest.mark.parametrize("seed", range(20))
def test_a_finite_law_gets_its_exact_minimum(seed):
    law = random_law(seed)
    least = min(finite_value(law, Fraction(k, 144)) for k in range(145))  # every breakpoint is on this grid
    alpha = replay(guarantee_certificate(law)).enclosure
    assert alpha.low <= least <= alpha.high <= alpha.low + Fraction(1, 10**12)


@pytest.mark.parametrize(("beta", "alpha"), [("1", "0.5088189973463131"), ("1.15", "0.5223837961084934")])
def test_the_exponential_rule_gets_the_papers_alpha(beta, alpha):
    found = replay(guarantee_certificate(Exponential(Fraction(beta)))).enclosure
    assert found.low < Fraction(alpha) < found.high < found.low + Fraction(2, 10**10)


@settings(max_examples=25)
@pytest.mark.parametrize("law", [MIXED, Exponential(Fraction(3, 2))], ids=["mixed", "exponential"])
@given(cell=CELLS)
def test_a_cells_ends_bound_the_function_inside_it(law, cell):
    (a, q, b), tail = cell, tail_of(law, Arithmetic())
    true = value_by_quadrature(law, q)
    assert float(under(tail, q, q).low) == pytest.approx(true, abs=1e-10)
    assert float(min(under(tail, end, b).low for end in (a, b))) <= true + 1e-10


@settings(max_examples=200)
@given(cell=CELLS, seed=st.integers(0, 50))
def test_the_dual_bound_holds_inside_a_cell(cell, seed):
    (a, p, b), dual = cell, random_law(seed)
    assert sum(mass * (q + gain(p, q)) for mass, q, _ in dual.pieces) <= over(tail_of(dual, Arithmetic()), a, b)


@pytest.fixture(scope="module")
def ceiling():
    return with_ceiling(guarantee_certificate(ladder()), Fraction("0.567"))


def test_the_conclusion_states_both_bounds(ceiling):
    conclusion = replay(ceiling)
    assert conclusion.enclosure.decimals(7) == ("0.5661237", "0.567")
    assert "at most 0.567 for every law" in conclusion.statement


@pytest.mark.parametrize(
    ("part", "key", "value", "message"),
    [
        ("statement", "alpha", ["0.56612379", "0.6"], "may be lower"),
        ("statement", "alpha", ["0.5", "0.56612378"], "may be higher"),
        ("statement", "ceiling", "0.5661", "ceiling"),
        ("statement", "rule", {"beta": "1.15"}, "may be lower"),
        ("statement", "also", "everything", "unknown key"),
        ("proof", "cuts", [], "may be lower"),
        ("proof", "cuts", ["0.5", "0.4"], "must rise"),
        ("proof", "cuts", ["-1"], "must rise"),
        ("proof", "point", "0.9", "may be higher"),
        ("proof", "point", "-0.5", "must lie in"),
        ("proof", "point", "1.5", "must lie in"),
        ("proof", "dual cuts", ["0.5"], "ceiling"),
        ("proof", "dual cuts", ["2"], "must rise"),
        ("proof", "dual", {"pieces": [["0.5", "0.3", "0.3"]]}, "sum to 1"),
        ("proof", "dual", {"pieces": [["1", "0.3", "0.3"]]}, "ceiling"),
    ],
)
def test_a_changed_certificate_is_rejected(ceiling, part, key, value, message):
    changed = copy.deepcopy(ceiling)
    changed[part][key] = value
    with pytest.raises(Rejected, match=message):
        replay(changed)


@pytest.mark.parametrize("key", ["cuts", "dual cuts"])
@pytest.mark.parametrize("cuts", [["0.5"] * 30_000, ["0." + "1" * 300], ["1e-1000"]], ids=["many", "long", "tiny"])
def test_oversized_cuts_are_refused(ceiling, key, cuts):
    with pytest.raises(InputError, match="in proof: must be from 0 to"):
        replay(ceiling | {"proof": ceiling["proof"] | {key: cuts}})


def test_a_proof_that_names_no_point_is_tried_at_its_cuts(ceiling):
    unnamed = ceiling | {"proof": {key: value for key, value in ceiling["proof"].items() if key != "point"}}
    assert replay(unnamed) == replay(ceiling)
    with pytest.raises(Rejected, match="may be higher"):
        replay(unnamed | {"statement": ceiling["statement"] | {"alpha": ["0.5", "0.56612378"]}})


def test_a_dual_without_a_ceiling_is_refused(ceiling):
    statement = {key: value for key, value in ceiling["statement"].items() if key != "ceiling"}
    with pytest.raises(Rejected, match="unknown key 'dual"):
        replay(ceiling | {"statement": statement})


def test_long_laws_are_told_apart():
    def wording(last):
        pieces = [["0.01", f"0.{999 - k}", f"0.{999 - k}"] for k in range(12)] + [["0.88", last, last]]
        return replay(
            envelope("guarantee", {"rule": {"pieces": pieces}, "alpha": ["-99", "1"]}, {"cuts": []})
        ).statement

    assert wording("0.5") != wording("0.01")


@pytest.mark.parametrize("q", ["0.005", "0.05", "0.15", "0.3", "0.6", "0.8"])
def test_f_under_atoms_and_densities(q):
    value = under(tail_of(MIXED, Arithmetic()), Fraction(q), Fraction(q))
    assert float(value.low) == pytest.approx(value_by_quadrature(MIXED, Fraction(q)), abs=1e-10)


@pytest.mark.parametrize("alpha", [["0.509", "1"], ["0", "0.508"]])
def test_a_blunt_library_proves_no_more(blunt, alpha):
    cuts = [f"{k}/50" for k in range(1, 50)]
    with pytest.raises(Rejected, match="α may be"):
        replay(envelope("guarantee", {"rule": {"beta": "1"}, "alpha": alpha}, {"cuts": cuts}), blunt.library)


def test_a_blunt_library_gives_a_higher_ceiling(blunt):
    sharp, wide = (tail_of(Exponential(Fraction(1)), arithmetic) for arithmetic in (Arithmetic(), blunt))
    assert over(sharp, Fraction("0.4"), Fraction("0.5")) < over(wide, Fraction("0.4"), Fraction("0.5"))


def test_the_wording_gives_both_ends():
    certificate = envelope("guarantee", {"rule": {"beta": "1"}, "alpha": ["-9", "1"]}, {"cuts": []})
    assert "is in [-9, 1] for the price law {beta: 1}" in replay(certificate).statement
