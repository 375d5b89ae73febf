import json
from fractions import Fraction

import pytest

from verify.api.simulate import simulate

EXAMPLE = "builtin:example-4.1"


def test_json(cli, root):
    table, queries = root / "examples/bids.csv", root / "examples/queries.txt"
    done = cli("simulate", table, "--queries", queries, "--seed", 3, "--jobs", 1, "--json")
    assert done.code == 0
    assert done.json == simulate(table, queries, seed=3, jobs=2).to_json()
    assert "nobody bids on" in done.err
    assert " ".join(each["algorithm"] for each in done.json["results"]) == "gpg fgpg greedy msvv balance ranking"
    least, most = map(Fraction, done.json["opt"])
    for result in done.json["results"]:
        (low, high), (worst, best) = (map(Fraction, result[key]) for key in ("revenue", "ratio"))
        assert low <= Fraction(result["mean"]) <= high
        assert worst <= Fraction(result["mean"]) / most <= Fraction(result["mean"]) / least <= best


def test_text(cli):
    lines = [line.split() for line in cli("simulate", EXAMPLE, "--algorithm", "Greedy").out.splitlines()]
    assert lines[1][:3] == ["Offline", "optimum", "3;"]
    assert ["greedy", "exact", "2", "2", "[0.6666,", "0.6667]"] in lines


def test_without_the_optimum(cli):
    found = cli("simulate", EXAMPLE, "--no-opt", "--whole-bids", "--order", "random", "--rule", "ladder", "--json").json
    assert found["opt"] is None
    assert [(each["ratio"], each["trials"]) for each in found["results"]] == [(None, 1000)] * 5


@pytest.mark.parametrize("order", ["given", "random", "iid"])
@pytest.mark.parametrize(("budget", "arrivals"), [(1, []), (1, [{}]), (0, [{"a": 1}])])
def test_nothing_to_earn(cli, tmp_path, budget, arrivals, order):
    (tmp_path / "m.json").write_text(json.dumps({"budgets": {"a": budget}, "arrivals": arrivals}))
    found = cli("simulate", tmp_path / "m.json", "--order", order, "--trials", 20, "--json").json
    assert [found["opt"], *(each["revenue"] for each in found["results"])] == [["0", "0"]] * 7


def test_very_long_amounts_get_a_notice_and_can_be_rounded(cli):
    arguments = ("simulate", "builtin:example-4.2,n=4,epsilon=1e-40", "--algorithm", "gpg", "--trials", 5)
    assert "gpg will run in exact rationals" in cli(*arguments).err
    rounded = cli(*arguments, "--round", 6, "--json")
    assert (rounded.err, rounded.json["opt"]) == ("", ["7", "7"])


def test_progress_counts_every_trial():
    heard = []
    simulate(EXAMPLE, algorithms=["gpg", "greedy"], trials=9000, opt=False, progress=lambda *both: heard.append(both))
    assert heard == sorted(heard)
    assert len(heard) > 2
    assert heard[-1] == (9001, 9001)


def test_the_plot_is_reproducible(cli, tmp_path):
    for name in ("a.svg", "b.svg"):
        assert cli("simulate", EXAMPLE, "--plot", tmp_path / name).code == 0
    assert (tmp_path / "a.svg").read_text() == (tmp_path / "b.svg").read_text()
    assert all(label in (tmp_path / "a.svg").read_text() for label in ("ranking", "offline optimum"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.csv"], "missing.csv: cannot be read"),
        ([EXAMPLE, "--trials", 0], "trials must be"),
        ([EXAMPLE, "--jobs", 0], "jobs must be"),
        ([EXAMPLE, "--beta", "x"], "beta: 'x' is not a number"),
        ([EXAMPLE, "--beta", "1e30"], "from 1e-9 to 1e9"),
        ([EXAMPLE, "--beta", 1, "--rule", "ladder"], "not both"),
        ([EXAMPLE, "--rule", "steps"], "no such price rule"),
        ([EXAMPLE, "--confidence", 1], "below 1"),
        ([EXAMPLE, "--time-limit", "nan"], "0 or more seconds"),
        ([EXAMPLE, "--plot", "figure.bmp"], "must end in .png"),
    ],
)
def test_bad_input(cli, arguments, message):
    done = cli("simulate", *arguments)
    assert (done.code, done.out) == (2, "")
    assert message in done.err
