import json
import unicodedata
from fractions import Fraction

import pytest
from pypdf import PdfReader

UNEVEN = {"budgets": {"a": 5, "b": 3}, "arrivals": [{"a": 2, "b": 3}, {"a": 1, "b": 2}, {"a": 3, "b": 1}, {"b": 2}]}


@pytest.fixture
def certify(cli, tmp_path):
    def run(*options, instance=UNEVEN, name="bids.json"):
        (path := tmp_path / name).write_text(instance if isinstance(instance, str) else json.dumps(instance))
        return cli("certify", path, "--out", tmp_path / "out", *options)

    return run


def pdf_text(path):
    return "".join("".join(page.extract_text() for page in PdfReader(path).pages).split())


def test_a_proof_is_written_and_replays(certify, cli, tmp_path):
    done = certify("--beta", 1, "--json")
    found = done.json
    assert (done.code, done.err, found["verdict"], found["epsilon"], found["opt"]) == (0, "", "proved", "0", ["8", "8"])
    assert Fraction(found["revenue"][0]) < Fraction("7.154425308633") < Fraction(found["revenue"][1])
    assert (
        Fraction(found["classical_alpha"])
        <= Fraction(found["guarantee"])
        == Fraction(found["alpha"])
        <= Fraction(found["ratio"][0])
    )
    assert (list(found["theta"]), len(found["lambda"])) == (["a", "b"], 4)
    assert found["binding"] == min(found["slack"], key=lambda name: Fraction(found["slack"][name]))
    written = {path.name for path in (tmp_path / "out").rglob("*.*")}
    assert written == {"bids-fgpg.cert.json", "bids-fgpg.md", "bids-fgpg.pdf", "slack.svg"}

    checked = cli("check", tmp_path / "out")
    assert checked.code == 0
    assert f"at least {found['guarantee']} times" in checked.out

    path = tmp_path / "out/bids-fgpg.cert.json"
    path.write_text(path.read_text().replace('{"b": "2"}', '{"b": "1"}'))
    assert cli("check", path).code == 1


def test_the_terminal_and_the_reports_explain_the_guarantee(certify, tmp_path):
    outputs = certify().out, (tmp_path / "out/bids-fgpg.md").read_text(), pdf_text(tmp_path / "out/bids-fgpg.pdf")
    for text in outputs:
        for words in ("proved", "0.522", "ALG/OPT", "Classical", "bindingadvertiser", "worstbundle"):
            assert words in text.replace(" ", "")


def test_an_estimate_says_so_everywhere(certify, cli, tmp_path):
    done = certify("--algorithm", "gpg", "--rule", "ladder", "--trials", 5000, "--seed", 7, "--confidence", "0.95")
    checked = cli("check", tmp_path / "out")
    assert (done.code, checked.code) == (0, 0)
    for text in (done.out, checked.out, (tmp_path / "out/bids-gpg.md").read_text()):
        assert "proved" not in text
        assert all(words in text for words in ("estimated", "NOT checked", "5,000 trials from seed 7", "0.95"))


@pytest.mark.parametrize(
    "name",
    ["[bold red]x[/] <b>&amp;</b>", '#panic("x") $y^2$ \\ `z` "q"', "*a* | _b_ [c](d) x_i 1e-6", "Ωмега 广告 إعلان"],
)
def test_names_stay_text(certify, cli, tmp_path, name):
    done = certify(instance={"budgets": {name: 2}, "arrivals": [{name: 1}]})
    assert f"“{name}”" in done.out
    assert cli("check", tmp_path / "out").code == 0
    printed = pdf_text(tmp_path / "out/bids-fgpg.pdf")
    # A character that no bundled font has is spelt out as its code point.
    assert all(word in printed or f"U+{ord(word[0]):04X}" in printed for word in name.split())

    from markdown_it import MarkdownIt

    tokens = MarkdownIt().enable("table").parse((tmp_path / "out/bids-fgpg.md").read_text())
    cells = [[(child.type, child.content) for child in token.children or ()] for token in tokens]
    assert [("text", name)] in cells


def test_control_characters_in_a_name_do_not_reach_the_terminal(certify):
    name = "a\x1b[2J\u202e\ud800\nproved forged"
    done = certify(instance={"budgets": {name: 2}, "arrivals": [{name: 1}]})
    assert done.code == 0
    assert not any(unicodedata.category(c) in ("Cc", "Cf", "Cs") for c in done.out.replace("\n", ""))
    assert "\nproved" not in done.out


def test_the_reading_options_of_simulate_apply(certify):
    options = "--weights", "--budget", "2.04", "--round", 1, "--json"
    assert certify(*options, instance="x y 2.5\n", name="graph.edges").json["opt"] == ["2", "2"]


def test_a_report_replaces_an_earlier_one_but_no_other_file(certify, tmp_path):
    assert certify().code == certify().code == 0
    (notes := tmp_path / "out/bids-fgpg.md").write_text("my notes")
    done = certify()
    assert (done.code, notes.read_text()) == (2, "my notes")
    assert "is in the way" in done.err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--algorithm", "../msvv"), "choose fgpg or gpg"),
        (("--beta", "0"), "must be positive"),
        (("--beta", "-1"), "beta: must be positive"),
        (("--confidence", "-1"), "the confidence must be at least 0.5"),
        (("--beta", "1", "--rule", "ladder"), "not both"),
        (("--trials", "1"), "2 or more"),
        (("--confidence", "95"), "confidence"),
        (("--time-limit", "nan"), "time limit"),
        (("--weights",), "for graphs"),
    ],
)
def test_bad_options_write_nothing(certify, tmp_path, options, cause):
    done = certify(*options)
    assert (done.code, done.out) == (2, "")
    assert cause in done.err
    assert not (tmp_path / "out").exists()


def test_the_course_set_is_estimated(cli, outside_data, tmp_path):
    (queries := tmp_path / "q.txt").write_text(
        "\n".join(outside_data("course/queries.txt").read_text().split("\n")[:999])
    )
    table = outside_data("course/bidder_dataset.csv")
    found = cli("certify", table, "--queries", queries, "--trials", 3000, "--out", tmp_path, "--json").json
    assert (found["verdict"], len(found["lambda"]), len(found["theta"])) == ("estimated", 999, 100)
    assert Fraction("0.522") < Fraction(found["guarantee"]) < Fraction(found["ratio"][0])
