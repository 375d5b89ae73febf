from fractions import Fraction

import pytest

from verify.adwords import generators
from verify.adwords.duals.search import find_certificate
from verify.adwords.instance import Instance
from verify.claims.model import Context
from verify.kernel.adwords.law import Exponential
from verify.paper import instances

CHECKS = {claim.id: claim.check for claim in instances.CLAIMS}


def test_the_markets_are_the_simulators():
    assert instances.example_4_2(4, Fraction(1, 4)) == generators.example_4_2(4, "1/4").market
    ours, theirs = instances.hard_family(5), generators.upper_bound_family(5).market
    assert list(map(float, ours.budgets)) == pytest.approx(theirs.budgets, abs=3e-4)
    for rounded, bids in zip(ours.arrivals, theirs.arrivals, strict=True):
        assert {i: float(bid) for i, bid in rounded} == pytest.approx(dict(bids), abs=5e-5)


def test_only_a_proof_about_the_same_run_states_a_claim():
    check, example, one = CHECKS["instance-example-4.1"], generators.example_4_1(), Exponential(Fraction(1))
    certificate = check.search(Context())
    assert check.states_claim(certificate)
    others = (
        certificate | {"statement": certificate["statement"] | {"guarantee": "0.52"}},
        find_certificate(example, "gpg", one),
        find_certificate(example, "fgpg", Exponential(Fraction(2))),
        find_certificate(example, "fgpg", one, trials=10_000),
        find_certificate(Instance.of([2, 1], [[1, 1], [2, 3]]), "fgpg", one),
    )
    assert not any(map(check.states_claim, others))


def test_the_candidate_for_appendix_b_shows_its_obstacle():
    check = CHECKS["instance-appendix-B"]
    certificate = check.search(Context())
    assert check.states_claim(certificate)
    assert instances.classical_alpha(certificate) < Fraction(1, 2)
    certificate["statement"]["lambda"][0] = "1"  # the lone first bid is what the classical system cannot cover
    assert instances.classical_alpha(certificate) > Fraction(1, 2)
