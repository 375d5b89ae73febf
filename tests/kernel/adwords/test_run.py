from copy import deepcopy
from fractions import Fraction
from functools import partial
from random import Random

import pytest

from tests.kernel.support import exact, precise
from verify.claims.model import Context
from verify.kernel.adwords.run import optimum, printed_run
from verify.kernel.certificate import envelope, replay
from verify.kernel.errors import InputError, Rejected
from verify.paper.errata.runs import CLAIMS
from verify.paper.families import market
from verify.paper.theorems.fractional import lemma_5
from verify.paper.theorems.testing.moments import Case

SEARCHES = {claim.check.statement()["refutes"]: partial(claim.check.search, Context()) for claim in CLAIMS}


def changed(name, **proof):
    certificate = deepcopy(SEARCHES[name]())
    certificate["proof"].update(proof)
    return certificate


@pytest.mark.parametrize(
    ("name", "found"),
    [
        ("algorithm-2", "it matches 3/2 of one arrival"),
        ("lemma-5", "the last advertiser spends 1, and the bound is 2999/1500"),
        ("b-of-v", "the sum is 0, and the b(v) add up to 1"),
        ("example-4.2", "the budget is 175/64 against 37/16, and 1 − g(y^c) falls to 0"),
        ("multichannel", "δ = 1/100 and GPG/OPT = 3/4, below 0.9539"),
    ],
)
def test_the_kernel_words_what_it_recomputed(name, found):
    conclusion = replay(SEARCHES[name]())
    assert (conclusion.verdict, conclusion.witness["found"]) == ("refuted", found)


@pytest.mark.parametrize(
    ("name", "proof"),
    [
        ("algorithm-2", {"budgets": ["1", "10"]}),
        ("algorithm-2", {"prices": ["0.4", "0.6"]}),
        ("lemma-5", {"budgets": ["100", "2"]}),
        ("lemma-5", {"bids": [["1.5", "2"]]}),
        ("b-of-v", {"prices": ["0.4", "0.6"]}),
        ("multichannel", {"budgets": ["1", "1", "1"]}),
    ],
)
def test_an_instance_on_which_the_statement_holds_is_rejected(name, proof):
    with pytest.raises(Rejected, match="proof: this is no counterexample"):
        replay(changed(name, **proof))


@pytest.mark.parametrize(
    ("name", "proof", "message"),
    [
        ("lemma-5", {"prices": ["0.4", "0.64"]}, r"proof.prices: .* \(0, 1 − 1/e\)"),
        ("lemma-5", {"prices": ["0", "0.6"]}, "proof.prices"),
        ("lemma-5", {"prices": ["0.6"]}, "proof.prices: expected 2 entries"),
        ("lemma-5", {"budgets": ["0", "1"]}, "proof.budgets: expected two or more positive"),
        ("lemma-5", {"bids": [["-1", "2"]]}, r"proof.bids\[0\]\[0\]: must not be negative"),
        ("lemma-5", {"bids": [["0", "0"]]}, r"proof.bids\[0\]: needs a positive entry"),
        ("lemma-5", {"bids": []}, "number of arrivals: must be from 1 to 10"),
        ("lemma-5", {"bids": [["1", "1"]] * 11}, "number of arrivals: must be from 1 to 10"),
        ("lemma-5", {"budgets": ["1"] * 6}, "at most 5 numbers"),
        ("lemma-5", {"budgets": ["1e30", "1"]}, "64-bit"),
        ("lemma-5", {"spent": "0"}, "unknown key 'spent'"),
        ("example-4.2", {"budgets": ["1", "3/4", "9/16", "3"]}, "not the example"),
        ("example-4.2", {"budgets": ["1", "3/4", "1/2", "175/64"]}, "not the example"),
        ("example-4.2", {"bids": [["1", "0", "0", "1"]]}, "not the example"),
        ("example-4.2", {"bids": [["0", "0", "0", "3/4"]] * 7}, "not the example"),
        ("example-4.2", {"prices": ["0.4", "0.3", "0.4", "0.5"]}, "not the example"),
        ("multichannel", {"bids": [["1", "1", "1"]] * 7}, "number of allocations: must be from 1 to 1024"),
        ("multichannel", {"bids": [["2", "1", "0"]]}, "bids must be 0 or 1"),
        ("multichannel", {"budgets": ["1", "1", "0.5"]}, "budgets whole"),
        ("multichannel", {"bids": [["1", "1", "0"]]}, "logarithm"),
        ("multichannel", {"prices": ["0.1"] * 3}, "unknown key 'prices'"),
    ],
)
def test_bad_input_is_refused_with_its_place(name, proof, message):
    with pytest.raises(InputError, match=message):
        replay(changed(name, **proof))


def test_an_unknown_statement_is_rejected():
    with pytest.raises(Rejected, match=r"statement\.refutes: no such statement"):
        replay(envelope("run", {"refutes": "lemma-4"}, SEARCHES["lemma-5"]()["proof"]))


def test_the_kernel_and_the_lemma_test_agree_on_lemma_5_as_printed():
    random, verdicts = Random(1), set()
    for _ in range(300):
        budgets, prices = [str(random.randint(1, 3)) for _ in range(3)], random.sample(["0.1", "0.35", "0.6"], 3)
        bids = [[str(random.randint(i // 2, 4)) for i in range(3)] for _ in range(3)]
        case = Case(market(budgets, *bids), tuple(map(Fraction, prices)), 2)
        fails = any(spent < bound for spent, bound in lemma_5(case, cut=False))
        try:
            refuted = bool(replay(changed("lemma-5", budgets=budgets, bids=bids, prices=prices), "arb"))
        except Rejected:
            refuted = False
        verdicts.add((fails, refuted))
    assert verdicts == {(True, True), (False, False)}


def test_the_optimum_caps_payments_at_the_budgets():
    assert optimum(market((2, 1), (1, 1), (2, 4))) == [(2, [1]), (1, [0])]


def test_opt_gives_nothing_to_an_advertiser_who_is_spent():
    with pytest.raises(Rejected, match="no counterexample"):
        replay(changed("lemma-5", budgets=["1", "1"], bids=[["0", "1"]] * 2, prices=["0.5", "0.5"]))


def test_the_printed_step():
    matches = printed_run(market((3, 10), (2, 2), (2, 2), (2, 2)), [Fraction("0.6"), Fraction("0.4")])
    assert [(m.arrival, m.advertiser, m.share, m.paid) for m in matches] == [
        (0, 0, 1, 2),
        (1, 0, 0.5, 1),
        (1, 1, 1, 2),
        (2, 1, 1, 2),
    ]


def test_b_of_v_is_about_the_last_advertiser():
    with pytest.raises(Rejected, match="the sum is 1"):
        replay(changed("b-of-v", budgets=["1"] * 3, bids=[["0", "0", "1"]], prices=["0.5"] * 3))


def test_a_price_just_above_the_top_is_refused():
    top = exact(1 - 1 / precise.e)
    price = min(near for bits in range(50, 64) if (near := top.limit_denominator(2**bits)) > top)
    with pytest.raises(Rejected, match="price factors must lie"):
        replay(changed("lemma-5", prices=["0.4", str(price)]))
