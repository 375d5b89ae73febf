from fractions import Fraction

import numpy as np
import pytest

from verify.adwords.pricing.graded import graded_problem
from verify.adwords.pricing.guarantee import guarantee_certificate
from verify.adwords.pricing.ladder import ladder
from verify.claims.formal.check import Formal
from verify.claims.model import Context, Verdict
from verify.kernel.adwords.law import Exponential
from verify.kernel.certificate import replay
from verify.paper.beyond import CLAIMS, curves, nested
from verify.paper.beyond.guarantees import alpha_test, random_law
from verify.prover.problem import Problem
from verify.prover.search import find_certificate

pytestmark = pytest.mark.slow  # the ledger's own test runs these claims too

SEEDS = (np.arange(4000) + 0.5) / 4000
BY_ID = {claim.id: claim for claim in CLAIMS}


@pytest.fixture(scope="module")
def findings():
    return {claim.id: claim.check(Context()) for claim in CLAIMS if not isinstance(claim.check, Formal)}


def test_each_step_has_the_verdict_expected_of_its_claim(findings):
    assert [name for name, finding in findings.items() if finding.verdict != BY_ID[name].expected] == []


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        ("ladder-bound", "0.5661237", "0.5661238"),
        ("ladder-tight", "0.5661237", "0.5661239"),
        ("method-ceiling", "0.5661237", "0.5662"),
        ("any-law-1.15", "0.5223836", "0.5223839"),
        ("profile-0.6", "0.597", "0.6"),
        ("upper-0.6", "0.57112", "0.57113"),
        ("fluid-0.607", "0.60736", "0.60738"),
        ("nested-1", "0.55215863", "0.55215866"),
        ("nested-1.15", "0.55343234", "0.55343237"),
        ("rescaled-2.6", "0.55459", "0.5546"),
    ],
)
def test_enclosures(findings, name, low, high):
    assert Fraction(low) <= findings[name].enclosure.low <= findings[name].enclosure.high <= Fraction(high)


def test_the_monte_carlo_closed_form_agrees_with_the_definition(findings):
    times = np.linspace(0, 1, 1001)
    bids = np.expm1(times - 1.2) / np.expm1(-1)
    offers = np.minimum(-np.expm1(SEEDS - 1)[:, None] * bids, -np.expm1(-1))
    won = np.maximum.accumulate(np.maximum(times - 1 - np.log1p(-offers), 0), axis=1)
    middles = (bids[1:] + bids[:-1]) / 2
    ratio = (1 + (np.diff(won) @ middles).mean()) / (1 + middles.mean())
    assert float(findings["fluid-0.607"].enclosure.low) == pytest.approx(ratio, abs=2e-6)


def test_the_graded_closed_form_agrees_with_the_definition(findings):
    direct = replay(find_certificate(graded_problem(Exponential(Fraction(1)), Fraction("0.35")))).enclosure
    assert findings["upper-0.6"].enclosure.low <= direct.high
    assert direct.low <= findings["upper-0.6"].enclosure.high


def test_the_three_layer_closed_form_agrees_with_the_definition(findings):
    q0, s0, q1, s1, q2 = 0.41, 0.251, 0.117, 0.098, 0.036
    prices = np.sort(-np.expm1(SEEDS - 1))

    def above(values, z):
        return np.append(np.cumsum(values[::-1])[::-1], 0)[np.searchsorted(prices, z)] / len(prices)

    def root(k, s):
        return 1 - above(prices, k * s) / (k * above(prices, s))

    first = q0 / above(prices, s0)
    second = first * q1 / above(prices, s1)
    third, own = second * q2 / prices.mean(), np.maximum(0, 1 - q2 / prices)
    filled = np.searchsorted(np.maximum(1, prices / q0) * s0, prices, side="right") / len(prices)
    k = np.maximum(1, prices / q1)
    middle = filled + (1 - filled) * root(k, s1)
    last = own.mean() + filled * above(1 - own, s1) + (1 - filled) * above(1 - own, k * s1)
    earned = root(np.maximum(1, prices / q0), s0) + first * middle + second * last
    ratio = (earned.mean() + third) / (1 + first + second + third)
    assert float(findings["three-layers-1"].enclosure.low) == pytest.approx(ratio, abs=1e-4)


def test_the_rescaled_closed_form_and_the_plotted_curves_agree_with_the_certificates(findings):
    assert curves.rescaled_guarantee(2.6) == pytest.approx(float(findings["rescaled-2.6"].enclosure.low), abs=3e-4)
    drawn = Problem(define=("β = 2.2", *nested.LEVELS, *nested.EARNINGS, *nested.TWO_LAYERS), value="N", width="1e-6")
    assert curves.nested_limit(2.2) == pytest.approx(float(replay(find_certificate(drawn)).enclosure.low), abs=1e-5)


def test_a_certificate_of_another_rule_does_not_pass_for_a_claim(findings):
    check = BY_ID["ladder-bound"].check
    assert check.states_claim(findings["ladder-bound"].certificate)
    assert not check.states_claim(guarantee_certificate(Exponential(Fraction(1))))
    assert not BY_ID["method-ceiling"].check.states_claim(findings["ladder-bound"].certificate)
    assert not BY_ID["profile-0.6"].check.states_claim(findings["ladder-tight"].certificate)


@pytest.mark.parametrize("law", [ladder(), *map(random_law, range(4))])
def test_the_search_notices_an_alpha_that_is_too_high(law):
    finding = alpha_test(law, 2000, raised_by=Fraction(1, 1000))(Context())
    assert finding.verdict is Verdict.UNDECIDED
    assert finding.witness
