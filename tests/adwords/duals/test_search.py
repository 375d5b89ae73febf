import random
from fractions import Fraction

import pytest

from benchmarks.certify_oracle import Table, exact_revenue, offline_optimum, random_table, sampled_revenue
from verify.adwords.duals.enumeration import enumerated_candidate
from verify.adwords.duals.integration import integrated_candidate
from verify.adwords.duals.search import find_certificate
from verify.adwords.generators import upper_triangular
from verify.adwords.instance import Instance
from verify.kernel.adwords.law import Exponential, Piece, Piecewise
from verify.kernel.certificate import replay
from verify.kernel.errors import InputError

ONE, USUAL = Exponential(Fraction(1)), Exponential(Fraction("1.15"))
LEVELS = {Fraction(3, 4): Fraction(1, 2), Fraction(1, 2): Fraction(1, 3), Fraction(1, 4): Fraction(1, 6)}
FINITE = Piecewise(tuple(Piece(chance, price, price) for price, chance in LEVELS.items()))
LINEAR = Piecewise(
    (Piece(Fraction(1, 3), Fraction(1, 2), Fraction(1)), Piece(Fraction(2, 3), Fraction(0), Fraction(1, 4)))
)
MIXED = Piecewise(
    (Piece(Fraction(1, 2), Fraction(1, 2), Fraction(1, 2)), Piece(Fraction(1, 2), Fraction(1, 8), Fraction(1, 2)))
)
EXAMPLE_4_1, EXAMPLE_3_1 = ([2, 1], [[1, 1], [2, 4]]), ([2, 1], [[1, 1], [1, 1], [0, 1]])
UNEVEN = [5, 3], [[2, 3], [1, 2], [3, 1], [0, 2]]
THREE = [5, 3, 4], [[2, 3, 1], [1, 2, 2], [3, 1, 2], [0, 2, 5], [4, 1, 0]]


def certified(amounts, algorithm, rule, **options):
    """The accepted statement, its verdict and the ends of its enclosure."""
    certificate = find_certificate(Instance.of(*amounts), algorithm, rule, **options)
    conclusion = replay(certificate)
    return certificate["statement"], conclusion.verdict, *conclusion.enclosure.ends()


@pytest.mark.parametrize(
    ("amounts", "gpg", "fgpg", "thetas"),
    [
        (EXAMPLE_4_1, "5/2", "3", [1.264241117657, 0.632120558829]),
        (EXAMPLE_3_1, "5/2", "5/2", [0.896361676486, 0.632120558829]),
        (UNEVEN, "7.084649260787", "7.154425308633", [2.685727305154, 1.773735196095]),
    ],
)
def test_known_revenues_and_thetas(amounts, gpg, fgpg, thetas):
    for algorithm, expected in (("gpg", gpg), ("fgpg", fgpg)):
        statement, verdict, low, high = certified(amounts, algorithm, ONE)
        assert verdict == "proved"
        assert low <= Fraction(expected) <= high
        assert high - low < low / 10**9
    assert [*map(float, statement["theta"].values())] == pytest.approx(thetas, abs=1e-9)


@pytest.mark.parametrize("algorithm", ["fgpg", "gpg"])
@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_no_guarantee_exceeds_the_independent_ratio(seed, algorithm):
    table = random_table(seed)
    amounts, best = (table.budgets, table.rows), offline_optimum(table)

    statement, verdict, low, high = certified(amounts, algorithm, FINITE)
    assert verdict == "proved"
    assert Fraction(statement["guarantee"]) * best <= low == high == exact_revenue(table, LEVELS, algorithm == "fgpg")

    statement, verdict, low, high = certified(amounts, algorithm, USUAL, width=1e-3)
    earned, allowance = sampled_revenue(table, 1.15, algorithm == "fgpg")
    assert verdict == "proved"
    assert low - allowance <= earned <= high + allowance
    assert Fraction(statement["guarantee"]) * best <= min(low, earned + allowance)
    assert Fraction(statement["epsilon"]) <= Instance.of(*amounts).bid_to_budget * (algorithm == "gpg")
    assert algorithm == "gpg" or Fraction(statement["alpha"]) >= Fraction("0.522")


def test_those_instances_include_every_awkward_kind():
    traits = [random_table(seed).traits for seed in range(40)]
    assert all(any(each[name] for each in traits) for name in traits[0])


@pytest.mark.parametrize("fractional", [False, True])
@pytest.mark.parametrize(
    ("amounts", "rule"),
    [(THREE, FINITE), (([2, 1, 1], [[1, 1, 1], [0, 2, 2], [1, 1, 0]]), LINEAR), (EXAMPLE_3_1, USUAL)],
)
def test_cones_and_enumeration_give_one_candidate(amounts, rule, fractional):
    market = Instance.of(*amounts).market
    listed, summed = (way(market, rule, fractional=fractional) for way in (enumerated_candidate, integrated_candidate))
    assert summed.revenue.low <= listed.revenue.low <= summed.revenue.high
    figures = ([*map(float, (*each.lambdas, *each.thetas, each.overshoot))] for each in (listed, summed))
    assert next(figures) == pytest.approx(next(figures), abs=1e-9)


@pytest.mark.parametrize("algorithm", ["fgpg", "gpg"])
@pytest.mark.parametrize("rule", [USUAL, FINITE, MIXED])
def test_sampling_estimates_the_same_candidate(algorithm, rule):
    proof, _, low, high = certified(THREE, algorithm, rule)
    estimate, verdict, sampled_low, sampled_high = certified(THREE, algorithm, rule, trials=50_000, seed=3)
    assert (verdict, estimate["sample"]["trials"], estimate["sample"]["seed"]) == ("estimated", 50_000, 3)
    assert sampled_low <= low <= high <= sampled_high
    figures = ([*map(float, (*s["lambda"], *s["theta"].values(), s["epsilon"]))] for s in (proof, estimate))
    assert next(figures) == pytest.approx(next(figures), abs=0.03)


@pytest.mark.parametrize(
    ("advertisers", "width"), [(2, "1e-9"), (3, "1e-4"), pytest.param(4, "2e-2", marks=pytest.mark.slow)]
)
def test_ten_arrivals_are_enclosed_narrowly(advertisers, width):
    draw = random.Random(advertisers)
    rows = [[draw.randint(1, 4) for _ in range(advertisers)] for _ in range(10)]
    _, verdict, low, high = certified(([50 // advertisers] * advertisers, rows), "gpg", USUAL)
    assert verdict == "proved"
    assert 0 < high - low <= Fraction(width) * low


def test_binary_bids_give_an_exact_value():
    # Ranking's expected matching on the upper-triangular graph, times n!, is (n + 1)! − d(n + 1) − d(n), where d
    # counts derangements (Feige, "Tighter bounds for online bipartite matching").
    assert (
        replay(find_certificate(upper_triangular(6), "gpg", USUAL)).enclosure.ends()
        == (Fraction(5040 - 1854 - 265, 720),) * 2
    )


def test_binary_bids_stay_exact_where_a_few_cones_would_do():
    _, _, low, high = certified(([1] * 7, [[1, 1, 0, 0, 0, 0, 0], *[[1, 0, 0, 0, 0, 0, 0]] * 5]), "fgpg", USUAL)
    assert low == high == Fraction(3, 2)


def test_a_large_instance_is_estimated_and_repeatable():
    first, again, other = (find_certificate(upper_triangular(12), "gpg", USUAL, seed=seed) for seed in (0, 0, 1))
    assert replay(first).verdict == "estimated"
    assert first == again != other


@pytest.mark.parametrize(("confidence", "trials"), [("0.5", 20), ("0.5", 3000), ("0.99", 3000)])
@pytest.mark.slow
def test_intervals_cover_the_exact_value_as_often_as_they_state(confidence, trials):
    # The second instance earns far more in one run of twelve, which a small sample may never see.
    for budgets, rows in (THREE, ([100, 3], [[1, 0], [100, 299], [0, 0]])):
        truth = exact_revenue(
            Table([*map(Fraction, budgets)], [[*map(Fraction, row)] for row in rows]), LEVELS, fractional=False
        )
        options = {"trials": trials, "confidence": Fraction(confidence)}
        intervals = [certified((budgets, rows), "gpg", FINITE, seed=seed, **options)[2:] for seed in range(40)]
        assert sum(low <= truth <= high for low, high in intervals) >= Fraction(confidence) * len(intervals)
        assert trials < 3000 or all(high - low < truth for low, high in intervals)


@pytest.mark.parametrize("algorithm", ["fgpg", "gpg"])
@pytest.mark.parametrize(
    ("amounts", "rule", "trials"),
    [(THREE, USUAL, None), (THREE, MIXED, None), (THREE, FINITE, None), (EXAMPLE_3_1, ONE, None), (THREE, USUAL, 999)],
)
@pytest.mark.slow
def test_the_unit_of_money_changes_nothing(amounts, rule, trials, algorithm):
    outcomes = set()
    for unit in (Fraction(1), Fraction("1e-12"), Fraction("1e12")):
        scaled = [budget * unit for budget in amounts[0]], [[bid * unit for bid in row] for row in amounts[1]]
        statement, verdict, low, high = certified(scaled, algorithm, rule, trials=trials)
        outcomes.add((verdict, statement["alpha"], statement["epsilon"], low / unit, high / unit))
    assert len(outcomes) == 1


def test_duals_too_small_to_write_become_zero():
    statement, verdict, _, _ = certified(([1, 1], [[1, "1e-600"], ["1e-600", 1], ["1e-900", 0]]), "fgpg", USUAL)
    assert (verdict, statement["lambda"][2]) == ("proved", "0")


@pytest.mark.parametrize("trials", [None, 10])
@pytest.mark.parametrize("amounts", [([0, 0], [[1, 2]]), ([1, 2], [[0, 0]]), ([1, 0], [[0, 1]]), ([1], [])])
def test_an_instance_with_nothing_to_earn(amounts, trials):
    statement, _, low, _ = certified(amounts, "gpg", USUAL, trials=trials)
    assert (statement["guarantee"], low) == ("1", 0)


@pytest.mark.parametrize(
    ("algorithm", "options", "cause"),
    [
        ("greedy", {}, "choose fgpg or gpg"),
        ("gpg", {"trials": 1}, "2 or more"),
        ("gpg", {"seed": -1}, "seed"),
        ("gpg", {"confidence": Fraction(1)}, "confidence"),
    ],
)
def test_a_bad_request_is_refused(algorithm, options, cause):
    with pytest.raises(InputError, match=cause):
        certified(UNEVEN, algorithm, ONE, **options)


def test_too_many_bids_are_refused():
    with pytest.raises(InputError, match="at most 1,000,000 bids"):
        find_certificate(upper_triangular(100, budget=200), "gpg", ONE)
