"""Each test of a statement about runs finds a counterexample once the algorithm is broken or the statement stronger."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest

from verify.adwords.algorithms import Algorithm, Payment, Pricing
from verify.adwords.engine.reference import run_exactly
from verify.claims.model import Context, Verdict
from verify.kernel.adwords.market import Market
from verify.kernel.adwords.run import printed_run
from verify.paper.families import Shape
from verify.paper.theorems import CLAIMS, fractional, integral, multichannel
from verify.paper.theorems.testing.checks import OnRuns, Together
from verify.paper.theorems.testing.moments import fgpg, gpg
from verify.paper.theorems.testing.traffic import simplified

CHECKS = {claim.id: getattr(claim.check, "cross_check", claim.check) for claim in CLAIMS}


def part(claim_id, index=0):
    check = CHECKS[claim_id]
    return check.parts[index] if isinstance(check, Together) else check


def whole_bids(market, prices):
    return run_exactly(market, Algorithm(Pricing.RULE, payment=Payment.WHOLE), prices)


def greedy(market, prices):
    return fgpg(market, [Fraction(1)] * len(prices))


def holds_back(market, prices):
    return gpg(Market((market.budgets[0] // 2, *market.budgets[1:]), market.arrivals), prices)


def external_first(market):
    return Market(market.budgets, tuple(sorted(simplified(market).arrivals, key=len)))


def stronger(check, factor):
    def statement(case):
        return [(greater, lesser * Fraction(factor)) for greater, lesser in check.statement(case)]

    return replace(check, statement=statement)


BROKEN = {
    "algorithm-2: as printed": replace(part("algorithm-2"), algorithm=printed_run),
    "algorithm-2: integral": replace(part("algorithm-2"), algorithm=whole_bids),
    "lemma-1: overshooting bids": replace(part("lemma-1"), algorithm=gpg),
    "lemma-2: GPG": replace(part("lemma-2"), algorithm=gpg),
    "lemma-3: 1% more": stronger(part("lemma-3"), "1.01"),
    "lemma-4: bids must fit": replace(part("lemma-4"), algorithm=whole_bids),
    "lemma-5: GPG": replace(part("lemma-5"), algorithm=gpg),
    "lemma-5: no cut": replace(part("lemma-5"), statement=partial(fractional.lemma_5, cut=False)),
    "lemma-6: greedy": replace(part("lemma-6"), algorithm=greedy),
    "lemma-6: a millionth more": stronger(part("lemma-6"), "1.000001"),
    "theorem-2: greedy": replace(part("theorem-2"), algorithm=greedy),
    "theorem-2: 1 − 1/e": replace(part("theorem-2", 1), statement=fractional.conditional_bound(Fraction("0.632"))),
    "spending-rises: GPG": replace(part("spending-rises"), algorithm=gpg),
    "theorem-3: no augmentation": replace(part("theorem-3"), statement=partial(integral.theorem_3, augment=False)),
    "lemma-8: 5% more": stronger(part("lemma-8"), "1.05"),
    "lemma-9: 5% more": stronger(part("lemma-9"), "1.05"),
    "lemma-10: bids must fit": replace(part("lemma-10"), algorithm=whole_bids),
    "lemma-11: dominance for general bids": replace(part("lemma-11"), shape=Shape.GENERAL),
    "lemma-11: its expectation for general bids": replace(part("lemma-11", 1), shape=Shape.GENERAL),
    "theorem-5: general bids": replace(part("theorem-5"), shape=Shape.GENERAL),
    "theorem-5: GPG is fGPG for general bids": replace(part("theorem-5", 1), shape=Shape.GENERAL),
    "lemma-7: external traffic first": replace(
        part("lemma-7"), statement=partial(multichannel.lemma_7, simplify=external_first)
    ),
    "lemma-12: a budget held back": replace(part("lemma-12"), algorithm=holds_back),
    "lemma-14: greedy": replace(part("lemma-14"), algorithm=greedy),
    "theorem-6: greedy": replace(part("theorem-6"), algorithm=greedy),
    "multichannel-ratio: greedy": replace(part("multichannel-ratio"), algorithm=greedy),
    "theorem-7-budgets: a budget held back": replace(part("theorem-7-budgets"), algorithm=holds_back),
    "lemma-15: a budget held back": replace(part("lemma-15"), algorithm=holds_back),
}


@pytest.mark.parametrize("name", BROKEN)
@pytest.mark.slow
def test_a_broken_statement_gets_a_counterexample(name):
    finding = BROKEN[name](Context())
    assert finding.verdict is Verdict.UNDECIDED
    assert finding.facts["smallest slack"].startswith("-")
    assert {"budgets", "bids", "fails"} <= finding.witness.keys()


@pytest.mark.parametrize("name", BROKEN)
def test_the_search_alone_finds_one(name):
    tally = replace(BROKEN[name], exhaustive=False).tally()
    assert tally.counterexample
    assert tally.cases == tally.searched


def test_the_search_finds_what_the_small_family_misses():
    """With two advertisers and two arrivals, general bids do no harm to the ratio 1 − 1/e."""
    check = BROKEN["theorem-2: 1 − 1/e"]
    assert replace(check, steps=0).tally().smallest_slack > 0
    assert check.tally().smallest_slack < 0


def test_every_test_on_runs_is_shown_to_fail():
    on_runs = {claim_id for claim_id, check in CHECKS.items() if isinstance(check, OnRuns | Together)}
    assert on_runs == {name.partition(":")[0] for name in BROKEN}
