import json
from fractions import Fraction

import pytest

from verify.adwords.pricing.ladder import ladder
from verify.adwords.readers import read_instance
from verify.adwords.rules import read_rule_file
from verify.kernel.certificate import parse, replay


def enclosure_in(path):
    return replay(parse(path.read_text(encoding="utf-8"))).enclosure


@pytest.mark.slow
def test_design_finds_the_ladder_and_its_file_serves_other_commands(cli, tmp_path):
    found = cli("design", "--grid", 10, "--out", tmp_path, "--json").json
    assert Fraction("0.56612379") < Fraction(found["alpha"][0]) < Fraction(found["ceiling"]) < Fraction("0.5662")
    assert enclosure_in(tmp_path / "design.cert.json").high == Fraction(found["ceiling"])
    rule = found["files"]["rule"]
    for piece, rung in zip(read_rule_file(rule).pieces, ladder().pieces, strict=False):
        assert piece == pytest.approx(rung, abs=1e-6)
    assert cli("design", "--rule", rule, "--out", tmp_path, "--json").json["alpha"] == found["alpha"]
    hard = cli("harden", "--rule", rule, "--steps", 4, "--size", 5, "--out", tmp_path, "--json").json
    assert Fraction(found["alpha"][0]) <= Fraction(hard["ratio"][1]) < Fraction("0.5662")


def test_design_certifies_a_users_rule(cli, tmp_path):
    (tmp_path / "mine.json").write_text('{"pieces": [[0.5, 0.5, 0.5], [0.5, 0.25, 0.25]]}')
    finished = cli("design", "--rule", tmp_path / "mine.json", "--out", tmp_path)
    assert (finished.code, finished.err) == (0, "")
    assert "α is in [0.5, 0.5]" in finished.out
    assert {path.name for path in tmp_path.iterdir()} == {"mine.json", "guarantee.cert.json"}


def test_design_claims_nothing_for_a_rule_without_a_guarantee(cli, tmp_path):
    (tmp_path / "mine.json").write_text('{"pieces": [[1, 1e-99, 1e-90]]}')
    finished = cli("design", "--rule", tmp_path / "mine.json", "--out", tmp_path)
    assert "competitive" not in finished.out
    assert "Greedy's guarantee, 1/2, is better" in finished.out


@pytest.mark.parametrize(
    ("family", "bound", "advertisers"), [("paper", "0.602", 21), ("graded", "0.5705", 21), ("nested", "0.5535", 81)]
)
@pytest.mark.slow
def test_harden_writes_an_instance_and_a_certificate(cli, tmp_path, family, bound, advertisers):
    found = cli(
        "harden", "--family", family, "--steps", 32, "--size", 20, "--split", 2, "--out", tmp_path, "--json"
    ).json
    assert enclosure_in(tmp_path / "hard.cert.json").high == Fraction(found["ratio"][1]) < Fraction(bound)
    instance = read_instance(found["files"]["instance"])
    assert (len(instance.advertisers), instance.bid_to_budget) == (advertisers, Fraction(1, 2))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["design", "--grid", "1"], "grid"),
        (["design", "--grid", "100000"], "grid"),
        (["design", "--beta", "0"], "positive"),
        (["design", "--beta", "1e9"], "1000"),
        (["design", "--beta", "1", "--rule", "ladder"], "not both"),
        (["design", "--rule", "missing.json"], "no such price rule"),
        (["design", "--rule", "long.json"], "1,000 pieces"),
        (["harden", "--beta", "1." + "0" * 100 + "1"], "round it"),
        (["design", "--out", "rule.json"], "not a folder"),
        (["harden", "--out", "long.json"], "not a folder"),
        (["harden", "--family", "other"], "paper, graded"),
        (["harden", "--steps", "0"], "steps"),
        (["harden", "--size", "1000", "--split", "2"], "limit"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "long.json").write_text(json.dumps({"pieces": [["1/1001", "1", "1"]] * 1001}))
    finished = cli(*arguments)
    assert (finished.code, finished.out) == (2, "")
    assert message in finished.err
    assert [path.name for path in tmp_path.iterdir()] == ["long.json"]
