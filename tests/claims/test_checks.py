from verify.claims.checks import Certified
from verify.claims.model import Context
from verify.kernel.certificate import envelope


def certified(asked, found, kind="formula"):
    certificate = envelope("formula", {"show": found}, {"show": ["bound"]})
    return Certified(kind, lambda: {"show": asked}, lambda context: certificate, "by hand")(Context())


def test_the_kernel_decides_and_not_the_search():
    assert certified("e > 2", "e > 2").verdict == "proved"
    assert certified("e > 3", "e > 3").verdict == "undecided"


def test_a_certificate_of_something_else_does_not_count():
    assert certified("e > 3", "e > 2").verdict == "undecided"
    assert certified("e > 2", "e > 2", kind="lp").verdict == "undecided"
