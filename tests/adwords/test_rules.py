from fractions import Fraction

import numpy as np
import pytest

from verify.adwords.rules import Prices, read_rule_file, resolve_rule, write_rule_file
from verify.kernel.adwords.law import Exponential, Piece, Piecewise
from verify.kernel.errors import InputError

HALF, THIRD = Fraction(1, 2), Fraction(1, 3)
TWO_PIECES = Piecewise((Piece(HALF, HALF, Fraction(1)), Piece(HALF, THIRD, THIRD)))


def test_the_version_1_sample(root):
    assert resolve_rule(rule=root / "tests/samples/v1/two-piece.rule.json") == TWO_PIECES


@pytest.mark.parametrize("rule", [TWO_PIECES, Exponential(Fraction(7, 3)), resolve_rule(rule="ladder")])
def test_a_rule_survives_its_file(rule, tmp_path):
    write_rule_file(rule, tmp_path / "rule.json")
    assert read_rule_file(tmp_path / "rule.json") == rule


def test_prices_follow_the_law():
    seeds, law = np.array([0, 0.25, 0.5, 1 - 2**-53]), Prices(TWO_PIECES)
    assert law.exact(law.scaled(seeds)) == [1, Fraction(3, 4), THIRD, THIRD]
    exponential = Prices(Exponential(Fraction(2))).scaled(seeds)
    assert exponential == pytest.approx(1 - np.exp(2 * (seeds - 1)))
    assert exponential.min() > 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"version": 1.0, "beta": 1 2}', "line 1, column 28"),
        ('{"beta": 1, "beta": 2}', "appears twice"),
        ('{"beta": 0}', "beta: must be positive"),
        ('{"beta": 1, "pieces": []}', "unknown key 'pieces'"),
        ('{"version": 2, "beta": 1}', "version 2 is unknown"),
        ('{"pieces": [[0.5, 1, 1]]}', "must sum to 1"),
        ('{"pieces": [[2, 1, 1], [-1, 0.5, 0.5]]}', r"pieces\[1\]: the probability must be positive"),
        ('{"pieces": [[1, 0, 0]]}', r"must lie in \(0, 1\]"),
        ('{"pieces": [[1, 1, 2]]}', r"must lie in \(0, 1\]"),
        ('{"pieces": [[0.5, 0.1, 0.1], [0.5, 1, 1]]}', "from the highest price down"),
    ],
)
def test_bad_rule_files(text, message, tmp_path):
    (tmp_path / "rule.json").write_text(text)
    with pytest.raises(InputError, match=f"rule.json: .*{message}"):
        read_rule_file(tmp_path / "rule.json")
