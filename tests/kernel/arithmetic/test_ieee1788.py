"""The ITF1788 vectors of Marco Nehmeier and Oliver Heimlich, for the operations that formulas offer.

Each vector gives the tightest binary64 interval round the true range. So our exact enclosure, rounded outward to
binary64, must hold it. IEEE 1788 clips an argument to the domain where we refuse it, so refusals are checked too.
"""

import math
import re
import sys
from fractions import Fraction

import pytest

from verify.kernel.arithmetic.elementary import LIBRARIES, Arithmetic
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.errors import Undefined


def holds_zero(x):
    return x.low <= 0 <= x.high


# Each operation, and where it may refuse. The second argument of each is the vector's expected result.
OPERATIONS = {
    "neg": (lambda _, x: -x, None),
    "add": (lambda _, x, y: x + y, None),
    "sub": (lambda _, x, y: x - y, None),
    "mul": (lambda _, x, y: x * y, None),
    "div": (lambda _, x, y: x / y, lambda _, x, y: holds_zero(y)),
    "recip": (lambda _, x: x.reciprocal(), lambda _, x: holds_zero(x)),
    "sqr": (lambda a, x: a.power(x, Fraction(2)), None),
    "sqrt": (lambda a, x: a.power(x, Fraction(1, 2)), lambda _, x: x.low < 0),
    "pown": (lambda a, x, n: a.power(x, n), lambda _, x, n: n < 0 and holds_zero(x)),
    "pow": (lambda a, x, y: a.exp(y * a.log(x)), lambda _, x, y: x.low <= 0),
    "exp": (Arithmetic.exp, None),
    "log": (Arithmetic.log, lambda _, x: x.low <= 0),
    "sin": (Arithmetic.sin, None),
    "cos": (Arithmetic.cos, None),
    "tan": (lambda a, x: a.sin(x) / a.cos(x), lambda result, x: not result.bounded),
    "atan": (Arithmetic.atan, None),
    "abs": (lambda _, x: abs(x), None),
    "min": (lambda _, x, y: x.minimum(y), None),
    "max": (lambda _, x, y: -(-x).minimum(-y), None),
}
OVERESTIMATED = ("tan",)  # a quotient of two enclosures


def read_argument(text):
    if not text.startswith("["):
        return Fraction(text)
    texts = ["-inf", "inf"] if text == "[entire]" else text[1:-1].split(",")
    ends = [float.fromhex(end) if "x" in end.lower() else float(end) for end in texts]
    return Interval(*(end if math.isinf(end) else Fraction(end) for end in ends))


def vectors(path, name):
    block = re.search(rf"testcase minimal_{name}_test \{{(.*?)\}}", path.read_text(), re.DOTALL)[1]
    for line in re.findall(rf"^\s*{name} (.*);", block, re.MULTILINE):
        if "empty" not in line:
            *arguments, result = map(read_argument, re.findall(r"\[.*?\]|-?\d+", line))
            yield line, arguments, result


def float_below(x):
    if abs(x) > sys.float_info.max:
        return sys.float_info.max if x > 0 else -math.inf
    return float(x) if float(x) <= x else math.nextafter(float(x), -math.inf)


@pytest.mark.parametrize("library", LIBRARIES)
@pytest.mark.parametrize("name", OPERATIONS)
def test_vectors(outside_data, library, name):
    operation, may_refuse = OPERATIONS[name]
    compared = 0
    for line, arguments, expected in vectors(outside_data("itf1788/libieeep1788_elem.itl"), name):
        if may_refuse and may_refuse(expected, *arguments):
            with pytest.raises(Undefined):
                operation(Arithmetic(library, 128), *arguments)
            continue
        ours = operation(Arithmetic(library, 128), *arguments)
        for end, tightest in ((ours.low, expected.low), (-ours.high, -expected.high)):
            assert float_below(end) <= tightest, line
            assert name in OVERESTIMATED or float_below(end) >= math.nextafter(tightest, -math.inf), line
        compared += 1
    assert compared >= 2
