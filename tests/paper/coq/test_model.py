"""Coq's model is the algorithm that we simulate: extracted to OCaml, it gives the kernel's reference run."""

import shutil
import subprocess
from collections import Counter
from fractions import Fraction
from itertools import product
from math import prod
from pathlib import Path
from random import Random

import pytest

from verify.kernel.adwords.market import Market, run
from verify.paper.proofs import PROOFS

HERE = Path(__file__).parent
LAW = [(Fraction(1, 3), Fraction(1, 2)), (Fraction(2, 3), Fraction(1))]
MARKETS = 1500


def random_case(random):
    """Few distinct numbers, so that bid prices often tie."""
    n = random.randint(1, 4)
    budgets = [Fraction(random.randint(0, 8), 2) for _ in range(n)]
    prices = [Fraction(random.randint(1, 4), 4) for _ in range(n)]
    rows = [
        [Fraction(random.choice((0, 0, 1, 2, 2, 3, 4, 6)), 2) for _ in range(n)] for _ in range(random.randint(0, 4))
    ]
    return budgets, prices, rows


def market_of(budgets, rows):
    return Market(tuple(budgets), tuple(tuple((i, bid) for i, bid in enumerate(row) if bid) for row in rows))


def by_the_kernel(budgets, prices, rows):
    market = market_of(budgets, rows)
    for fractional in (False, True):
        matches = run(market, prices, fractional=fractional)
        yield from (sum(match.paid for match in matches if match.advertiser == i) for i in range(len(budgets)))
        draws = (zip(*drawn, strict=True) for drawn in product(LAW, repeat=len(budgets)))
        yield sum(
            prod(chances) * match.paid for chances, at in draws for match in run(market, at, fractional=fractional)
        )


def written(numbers):
    return " ".join(f"{number.numerator}/{number.denominator}" for number in numbers)


@pytest.fixture(scope="module")
def cases():
    random = Random(1)
    return [random_case(random) for _ in range(MARKETS)]


def test_the_extracted_model_agrees_with_the_reference_run(coq, cases, tmp_path):
    for file in (PROOFS.folder / "Model.v", HERE / "Extract.v"):
        coq.compile(Path(shutil.copy(file, tmp_path)), ("-Q", ".", "Adwords"))
    lines = [len(LAW), *map(written, LAW), len(cases)]
    for budgets, prices, rows in cases:
        lines += [len(budgets), written(budgets), written(prices), len(rows), *map(written, rows)]
    text = "\n".join(map(str, lines))
    script = shutil.copy(HERE / "run_model.ml", tmp_path)
    done = subprocess.run(["ocaml", script], input=text, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for case, line in zip(cases, done.stdout.splitlines(), strict=True):
        assert list(map(Fraction, line.split())) == list(by_the_kernel(*case)), case


def test_the_markets_have_ties_zero_bids_and_overshoot(cases):
    seen = Counter()
    for budgets, prices, rows in cases:
        offers = [[bid * price for bid, price in zip(row, prices, strict=True) if bid] for row in rows]
        seen["tie at the top"] += any(row.count(max(row)) > 1 for row in offers if row)
        seen["zero bid"] += any(0 in row for row in rows)
        seen["zero budget"] += 0 in budgets
        market = market_of(budgets, rows)
        seen["overshoot"] += any(match.paid < match.bid for match in run(market, prices, fractional=False))
    assert min(seen.values()) >= 100, seen
