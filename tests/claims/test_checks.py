import pytest
import sympy

from verify.claims.checks import Certified, Identity
from verify.claims.model import Context
from verify.kernel.certificate import envelope

x = sympy.Symbol("x", real=True)


def certified(asked, found, kind="formula"):
    certificate = envelope("formula", {"show": found}, {"show": ["bound"]})
    return Certified(kind, lambda: {"show": asked}, lambda context: certificate, "by hand")(Context())


def test_the_kernel_decides_and_not_the_search():
    assert certified("e > 2", "e > 2").verdict == "proved"
    assert certified("e > 3", "e > 3").verdict == "undecided"


def test_a_certificate_of_something_else_does_not_count():
    assert certified("e > 3", "e > 2").verdict == "undecided"
    assert certified("e > 2", "e > 2", kind="lp").verdict == "undecided"


def test_an_identity_says_that_it_rests_on_sympy():
    finding = Identity(lambda: [sympy.sin(x) ** 2 + sympy.cos(x) ** 2 - 1])(Context())
    assert (finding.verdict, finding.method) == ("proved", "Exact identity (SymPy)")


@pytest.mark.parametrize(
    "differences", [[], [sympy.sqrt(x**2) - x], [x - x, x / 10**40], [(x + 0.5) ** 2 - x**2 - x - 0.25]], ids=str
)
def test_what_is_no_identity(differences):
    assert Identity(lambda: differences)(Context()).verdict == "undecided"
