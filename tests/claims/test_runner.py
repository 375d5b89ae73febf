import pytest

from verify.claims.model import Claim, Finding, Verdict
from verify.claims.runner import index_claims, run_claims, with_steps, write_certificate
from verify.kernel.certificate import envelope, parse
from verify.kernel.errors import InputError


def claim(name, *uses, verdict=Verdict.PROVED):
    def check(context):
        return Finding(verdict, "stated", facts={"saw": " ".join(context.used), "thorough": str(context.thorough)})

    return Claim(name, f"Statement {name}.", check, uses=uses)


def test_a_check_sees_the_results_of_what_it_uses_and_the_order_given_is_kept():
    results = run_claims([claim("top", "left", "right"), claim("left", "right"), claim("right")], thorough=True)
    assert [result.claim.id for result in results] == ["top", "left", "right"]
    assert results[0].finding.facts == {"saw": "left right", "thorough": "True"}


@pytest.mark.parametrize(
    ("step", "whole"),
    [(Verdict.TESTED, Verdict.TESTED), (Verdict.CITED, Verdict.CITED), (Verdict.REFUTED, Verdict.UNDECIDED)],
)
def test_a_claim_is_no_stronger_than_a_step_far_under_it(step, whole):
    top, *_ = run_claims([claim("top", "middle"), claim("middle", "base"), claim("base", verdict=step)])
    assert (top.verdict, top.finding.verdict, top.weakest_step) == (whole, Verdict.PROVED, "base")


def test_progress_counts_the_claims():
    calls = []
    run_claims([claim("a"), claim("b")], progress=lambda *counts: calls.append(counts))
    assert calls == [(1, 2), (2, 2)]


@pytest.mark.parametrize(
    ("claims", "message"),
    [
        ([claim("top", "lema"), claim("lemma")], r"top uses 'lema'.*did you mean lemma\?"),
        ([claim("a", "a")], "a uses a"),
        ([claim("a", "b"), claim("b", "c"), claim("c", "a")], "a uses b uses c uses a"),
        ([claim("a"), claim("a")], "appears twice"),
        ([claim("a"), claim("A")], "only in case"),
    ],
)
def test_a_list_that_cannot_be_ordered_is_refused(claims, message):
    with pytest.raises(InputError, match=message):
        run_claims(claims)


@pytest.mark.parametrize(
    "name", ["", "../up", "a/b", "a\\b", ".hidden", "-flag", "end.", "a b", "a\n", "a:b", "NUL", "com1.x", "x" * 101]
)
def test_an_id_that_cannot_name_a_file_is_refused(name):
    with pytest.raises(InputError, match="cannot name a file"):
        run_claims([claim(name)])


def test_ids_may_be_in_any_script():
    names = ["example-C.1", "β-bound", "引理_2", "प्रमेय-१", "7"]
    assert list(index_claims(map(claim, names))) == names


def test_bad_input_inside_a_check_names_the_claim():
    def check(context):
        raise InputError("show, column 3: expected a name")

    with pytest.raises(InputError, match=r"^claim mine: show, column 3"):
        run_claims([Claim("mine", "", check)])


def test_a_long_chain_needs_no_recursion():
    chain = [claim("c0"), *(claim(f"c{index + 1}", f"c{index}") for index in range(3000))]
    assert len(run_claims(with_steps(["c3000"], index_claims(chain)))) == 3001


def test_with_steps_leaves_out_what_is_not_used():
    claims = index_claims([claim("a"), claim("b"), claim("c", "a"), claim("d", "c")])
    assert [each.id for each in with_steps(["c"], claims)] == ["a", "c"]


def test_a_written_certificate_reads_back(tmp_path):
    certificate = envelope("formula", {"show": "β > 0"}, {"show": [["split", "β", "1/2"] * 40]})
    write_certificate(certificate, tmp_path / "new" / "a.json")
    assert parse((tmp_path / "new" / "a.json").read_text("utf-8")) == certificate
