from fractions import Fraction

import numpy as np
import pytest
import sympy

from verify.adwords.pricing.guarantee import guarantee_certificate
from verify.adwords.pricing.ladder import ladder
from verify.adwords.pricing.program import best_law, solve_on
from verify.kernel.certificate import replay

ROOT = Fraction("0.566123792684560")


@pytest.mark.parametrize(("grid", "alpha"), [(50, 0.565972), (200, 0.566112)])
def test_the_program_and_the_kernel_agree_on_a_grid(grid, alpha):
    assert solve_on((np.arange(grid) + 0.5) / grid)[0] == pytest.approx(alpha, abs=1e-6)
    certified = replay(guarantee_certificate(best_law(grid, refine=False))).enclosure
    assert float(certified.low) == pytest.approx(alpha, abs=1e-6)


def test_the_ladder_is_within_its_missing_rung_of_the_root():
    assert abs(sum(ROOT**2**k for k in range(8)) - 1) < 1e-14
    assert 0 < ROOT - replay(guarantee_certificate(ladder())).enclosure.high < 1.3e-8


def test_the_exact_dual_telescopes():
    """The step of the ceiling's proof: the integral of S′ from p² to p is p, less a term that is not negative."""
    p, x = sympy.symbols("p x")
    slope = sympy.diff(sum(x**2**k for k in range(6)), x)
    assert sympy.expand(sympy.integrate(slope, (x, p**2, p))) == p - p**64
