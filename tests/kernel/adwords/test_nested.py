from fractions import Fraction
from itertools import product

import pytest

from verify.adwords.pricing.nested import nested_certificate
from verify.kernel.adwords.law import Exponential
from verify.kernel.adwords.nested import Levels, enclose_ratio
from verify.kernel.arithmetic.elementary import Arithmetic
from verify.kernel.certificate import replay
from verify.kernel.errors import Rejected
from verify.paper.beyond.guarantees import random_law

LEVELS = Levels(Fraction("0.394"), Fraction("0.088"), Fraction("0.216"))


def by_definition(law, root, child, cutoff):
    atoms = [(piece.probability, piece.high) for piece in law.pieces]

    def m(z):
        return sum(mass * price for mass, price in atoms if price >= z)

    children = root / m(cutoff)
    leaves, earned = children * child / m(0), 0
    for (mass, price), (other_mass, other) in product(atoms, atoms):
        k = max(1, price / root)
        own = 1 if other >= k * cutoff else max(0, 1 - child / other)
        earned += mass * other_mass * (1 - m(k * cutoff) / (k * m(cutoff)) + children * own)
    return (earned + leaves) / (1 + children + leaves)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("child", ["0.01", "0.3", "0.9"])
def test_a_finite_law_gets_the_value_of_the_definition(seed, child):
    law = random_law(seed)
    levels = Levels(law.pieces[1].high, Fraction(child), law.pieces[-1].high * Fraction(101, 100))
    ratio = enclose_ratio(law, levels, 1, Arithmetic())
    assert ratio.low <= by_definition(law, *levels) <= ratio.high < ratio.low + Fraction(1, 10**9)


@pytest.mark.parametrize("cells", [1, 7, 200])
def test_cells_enclose_the_closed_form(cells):
    ratio = replay(nested_certificate(Exponential(Fraction(1)), LEVELS, cells)).enclosure
    assert ratio.low <= Fraction("0.552158643393") <= ratio.high < ratio.low + Fraction(1, cells)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"ratio": ["0.553", "1"]}, "may be lower"),
        ({"ratio": ["0", "0.552"]}, "may be higher"),
        ({"levels": ["0.394", "0", "0.216"]}, "must be positive"),
        ({"levels": ["-1", "0.088", "0.216"]}, "must be positive"),
        ({"levels": ["0.394", "0.088", "0.7"]}, "some prices above"),
        ({"rule": {"pieces": [["1", "0.216", "0.216"]]}}, "exactly at a cut-off"),
        ({"rule": {"pieces": [["0.5", "0.788", "0.788"], ["0.5", "0.432", "0.432"]]}}, "exactly at a cut-off"),
    ],
)
def test_false_certificates_are_rejected(change, cause):
    certificate = nested_certificate(Exponential(Fraction(1)), LEVELS, 100)
    certificate["statement"] |= change
    with pytest.raises(Rejected, match=cause):
        replay(certificate)
