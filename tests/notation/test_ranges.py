import pytest

from verify.kernel.errors import InputError
from verify.kernel.fields import Field


@pytest.fixture
def ranges(translator):
    return lambda text: ", ".join(translator("").ranges(Field(text, "for")))


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("x  in [0,1]", "x  in [0,1]"),
        ("0 <= x <= 1", "x in [0, 1]"),
        ("x > 0", "x in (0, inf)"),
        ("2n >= x", "x in (-inf, 2*n]"),
        (r"$1 \ge x > 0$", "x in (0, 1]"),
        (r"0 \le x < \infty", "x in [0, inf)"),
        (r"\theta \in \left(0, \frac\pi2\right]", "theta in (0, pi/2]"),
        (r"\forall x_{1} \in \mathbb{R}", "x_1 in (-inf, inf)"),
        (r"x \in \mathbb{R}_{>0}", "x in (0, inf)"),
        (r"|x| \le 1/2", "x in [-1/2, 1/2]"),
        ("abs(x) < n", "x in (-n, n)"),
        (r"\text{for all real } x", "x in (-inf, inf)"),
        (
            "where positive integers j, k and real x > 1",
            "j in integers (0, inf), k in integers (0, inf), x in (1, inf)",
        ),
        ("nonnegative real numbers x", "x in [0, inf)"),
        (r"1 \le j \le k, j, k \in \mathbb{Z}", "j in integers [1, inf), k in integers [j, inf)"),
        (r"\hat\theta, x' > 0", "theta_hat in (0, inf), x_prime in (0, inf)"),
        ("x = 1/2", "x in [1/2, 1/2]"),
        ("x, y > 0", "x in (0, inf), y in (0, inf)"),
        ("0 < x, y", "x in (0, inf), y in (0, inf)"),
        ("0 < a, b, c <= 1", "a in (0, 1], b in (0, 1], c in (0, 1]"),
        ("x > 0, y > x, z > 0", "x in (0, inf), y in (x, inf), z in (0, inf)"),
        ("0 <= x < y <= 1", "x in [0, 1), y in (x, 1]"),
        ("x >= y > 0", "y in (0, inf), x in [y, inf)"),
        (r"(x, y) \in [0,1]^2", "x in [0, 1], y in [0, 1]"),
        ("x in [0,1] and y in [0,2x]", "x in [0, 1], y in [0, 2*x]"),
        ("k in integers [1, 2n]", "k in integers [1, 2*n]"),
        ("integer k >= 2", "k in integers [2, inf)"),
        (r"k \in \mathbb{N}_0", "k in integers [0, inf)"),
        (r"k \in \mathbb{Z}^+", "k in integers [1, inf)"),
        (r"k \in \mathbb{Z}_{\ge -2}", "k in integers [-2, inf)"),
        (r"k = 1, 2, \ldots, n", "k in integers [1, n]"),
        (r"k \in \{0, 1, \dots\}", "k in integers [0, inf)"),
        (r"k \ge 0, k \in \mathbb{Z}", "k in integers [0, inf)"),
        ("k in N, 2 <= k <= n", "k in integers [2, n]"),
        (r"k \in [n]", "k in integers [1, n]"),
    ],
)
def test_a_range_is_read(ranges, text, reading):
    assert ranges(text) == reading


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ("k in N", "k in integers [0, inf)", "k in integers [1, inf)"),
        (r"k \in \mathbb{Z}_+", "k in integers [0, inf)", "k in integers [1, inf)"),
        (r"x \in \mathbb{R}^+", "x in [0, inf)", "x in (0, inf)"),
        ("real x and y > 0", "x in (-inf, inf), y in (0, inf)", "x in (0, inf), y in (0, inf)"),
        ("0 < p, q < 1", "p in (0, inf), q in (-inf, 1)", "p in (0, 1), q in (0, 1)"),
    ],
)
def test_a_range_with_two_readings_is_refused(ranges, text, first, second):
    with pytest.raises(InputError) as caught:
        ranges(text)
    assert str(caught.value).splitlines()[1:3] == [f"     {first}", f"  or {second}"]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "x",
        "n > 2",
        "0 < 2x < 1",
        "0 < ne < 1",
        "0 < x > 1",
        r"k \in \{1, 3, \dots\}",
        r"k \in \{1, 2, 4\}",
        "x in Q",
        "|n| < 2",
        "positive x < 1",
        "x = 0.5, ..., 3",
        "j, k in Z, k > 0",
    ],
)
def test_what_is_no_range_is_refused(ranges, text):
    with pytest.raises(InputError, match="expected"):
        ranges(text)


@pytest.mark.parametrize(
    "tail",
    [r" \quad \text{for all } t > 0.", r"$ for every $t>0", r", \qquad t \in (0, \infty)", r" \qquad (t > 0)"],
)
def test_a_range_may_follow_its_comparison(translator, tail):
    entry, reader = Field(r"e^t \ge 1 + t" + tail, "show"), translator()
    assert reader.quantified_ranges(entry) == ["t in (0, inf)"]
    assert reader.comparison(entry, with_ranges=True) == "exp(t) >= 1 + t"


@pytest.mark.parametrize(
    "text", [r"\forall t > 0: e^t \stackrel{(a)}{\ge} 1 + t", r"For all $t > 0$, $e^t \ge 1 + t$."]
)
def test_a_range_may_come_before_its_comparison(translator, text):
    entry, reader = Field(text, "show"), translator()
    assert reader.quantified_ranges(entry) == ["t in (0, inf)"]
    assert reader.comparison(entry, with_ranges=True) == "exp(t) >= 1 + t"
