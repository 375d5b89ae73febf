from fractions import Fraction

import pytest

from benchmarks.certify_oracle import offline_optimum, random_table
from verify.adwords.duals.report import figures
from verify.adwords.instance import Instance
from verify.api.certify import certify
from verify.kernel.adwords.law import Piece, Piecewise

MIXED = Piecewise(
    (Piece(Fraction(1, 2), Fraction(1, 2), Fraction(1, 2)), Piece(Fraction(1, 2), Fraction(1, 8), Fraction(1, 2)))
)


@pytest.mark.parametrize("seed", range(25))
def test_the_solver_agrees_with_the_exact_figures(seed):
    table = random_table(seed)
    result = certify(Instance.of(table.budgets, table.rows), algorithm=("gpg", "fgpg")[seed % 2], rule=MIXED)
    assert result.opt.low == sum(each.opt_revenue for each in result.advertisers) == offline_optimum(table)
    if not result.opt.low:
        assert (result.alpha_on_opt, result.ratio, result.by_slack) == (None, None, [])
        return
    on_opt = min(each.alpha_on_opt for each in result.advertisers if each.opt_revenue)
    assert result.alpha_on_opt == pytest.approx(on_opt)
    assert result.classical_alpha <= result.by_slack[0].alpha <= on_opt
    assert 0 <= result.slack(result.by_slack[0]) < 1e-10
    for each in result.by_slack:
        column = result.advertisers.index(each)
        value = sum(share * table.rows[t][column] for t, share in each.worst_bundle.items())
        cost = sum(share * result.lambdas[t] for t, share in each.worst_bundle.items())
        assert value <= each.budget * (1 + 1e-9)
        assert (each.theta + cost) / value == pytest.approx(each.alpha, rel=1e-5)


def test_the_classical_system_stays_near_1_over_e_on_appendix_b():
    result = certify(Instance.of([100, 100_000], [[1, 0], *[[1, 1000]] * 100]), algorithm="gpg", beta=1)
    assert 0.367 < result.classical_alpha < 0.38
    assert result.guarantee > 0.99


def test_only_gpg_pays_for_overshooting():
    gpg, fgpg = (certify("builtin:example-4.1", algorithm=name, beta=1) for name in ("GPG", "fGPG"))
    assert fgpg.epsilon == 0 < gpg.epsilon <= gpg.bid_to_budget
    assert 0 <= gpg.alpha / (1 + gpg.epsilon) - gpg.guarantee < 1e-12


def test_a_wide_interval_comes_with_advice():
    assert not certify("builtin:example-3.1", trials=10_000).notices
    assert "more --trials" in certify("builtin:example-3.1", trials=50).notices[0]
    assert "--round" in certify(Instance.of([1, 1], [[1, "1e-30"], [1, 0]]), trials=50).notices[0]


@pytest.mark.parametrize(
    ("options", "shown"),
    [
        ({}, "0.522"),
        ({"beta": 1}, "0.508"),
        ({"algorithm": "gpg"}, "0.261"),
        ({"beta": 2}, "none"),
        ({"rule": "ladder", "algorithm": "gpg"}, "none"),
    ],
)
def test_the_theorem_is_shown_only_where_it_applies(options, shown):
    rows = {name: rest for name, *rest in figures(certify("builtin:example-3.1", **options))}
    value, meaning = rows["Theorem"]
    assert value == shown
    assert "0.522" not in meaning or options == {"algorithm": "gpg"}
