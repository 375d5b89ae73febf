from fractions import Fraction
from math import exp

import pytest

from verify.claims.model import Context, Verdict
from verify.paper.errata import CLAIMS, SLIPS, monte_carlo
from verify.paper.families import market
from verify.paper.ledger import BY_ID
from verify.paper.theorems.testing.laws import BETA_1, price_at
from verify.paper.theorems.testing.moments import Case, gpg
from verify.paper.theorems.testing.traffic import candidate_of


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_an_erratum_points_to_a_repair_that_is_checked(claim):
    assert (claim.expected is Verdict.REFUTED) == claim.id.startswith("erratum-")
    assert BY_ID[claim.erratum.repaired_by].expected in (Verdict.PROVED, Verdict.TESTED)


def test_nothing_rests_on_an_erratum():
    assert not {claim.id for claim in CLAIMS} & {used for claim in BY_ID.values() for used in claim.uses}


def test_the_formula_of_erratum_lemma_14_is_what_its_instance_gives():
    instance, other_seed = market((1, 1), (1, 1), (1, 0)), Fraction(1, 4)
    candidate = candidate_of(Case(instance, algorithm=gpg))
    assert (candidate.best.internal[0], candidate.best.external[0], candidate.external(0)) == (0, 1, Fraction(1, 2))
    paths = Case(instance, (Fraction(1), price_at(BETA_1, other_seed)), 0, BETA_1, gpg).over_own_seed()
    excess = sum(chance * (1 - path.prices[0]) for chance, path in paths if path.matches[0].advertiser == 0)
    assert excess == pytest.approx(exp(other_seed - 1) - exp(-1))


def test_too_few_trials_give_no_estimate(monkeypatch):
    monkeypatch.setattr(monte_carlo, "TRIALS", 50)
    assert monte_carlo.simulate_again(Context()).verdict is Verdict.UNDECIDED


def test_slips_are_distinct_and_change_something():
    assert len(set(SLIPS)) == len(SLIPS)
    assert all(slip.place and slip.printed != slip.meant for slip in SLIPS)
