import pytest

from verify.kernel.arithmetic.elementary import LIBRARIES, Arithmetic


@pytest.fixture
def blunt(monkeypatch):
    """A library that is right but 1% wide, so that taking the wrong end of an enclosure shows."""

    def evaluate(*arguments):
        middle, radius, scale = LIBRARIES["arb"](*arguments)
        return middle, radius + abs(middle) // 100, scale

    monkeypatch.setitem(LIBRARIES, "blunt", evaluate)
    return Arithmetic("blunt")
