import pytest

from verify.kernel.fields import Field
from verify.notation.translator import Translator, head_of

DEFINITIONS = ("f(t) = t^2", r"H_n = \sum_{k=1}^n 1/k", "c_1 = 2")


@pytest.fixture
def translator():
    """With a function, a sequence, a constant, the integer n and the given real variables."""

    def make(variables="x y p q a b theta"):
        entries = [Field(text, "define") for text in DEFINITIONS]
        made = Translator([(head_of(entry), entry) for entry in entries], variables.split())
        made.ranges(Field("n in integers [1, inf)", "for"))
        return made

    return make


@pytest.fixture
def formula(translator):
    return lambda text, *variables: translator(*variables).formula(Field(text, "value"))
