"""The gate: a test for each claim, and the tests that need a whole run. They share one run, so they share one file."""

import json
import re
from io import BytesIO

import pytest
from markdown_it import MarkdownIt
from pypdf import PdfReader

from verify.api.check import check
from verify.api.run import run
from verify.api.run_folder import verdicts_document
from verify.claims.checks import Certified
from verify.claims.model import Verdict
from verify.paper.chapters.document import paper_report
from verify.paper.chapters.outline import HEADLINES
from verify.paper.ledger import BY_ID, CLAIMS
from verify.paper.proofs import PROOFS
from verify.report.write import render_report

STALE = "the committed {} out of date: run `make verify`, and commit certificates/ and reports/"


@pytest.fixture(scope="module")
def paper(request, tmp_path_factory):
    """One run for the selected tests. If they are only those of some claims, it checks only these."""
    tests = [item for item in request.session.items if "paper" in item.fixturenames and item.path == request.path]
    if all("claim_id" in test.fixturenames for test in tests):
        return run([test.callspec.params["claim_id"] for test in tests])
    return run(out=tmp_path_factory.mktemp("paper"))


@pytest.fixture(scope="module")
def pages(paper):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(paper.report.read_bytes())).pages]


def verdicts_in_report(path):
    """Each entry's id and verdict, in order of id."""
    return sorted(re.findall(r"^#+ <a id=.*?`(.+?)` · \*\*(\w+)\*\*", path.read_text("utf-8"), re.MULTILINE))


@pytest.mark.parametrize("claim_id", BY_ID)
def test_claim(paper, claim_id):
    result = next(result for result in paper.results if result.claim.id == claim_id)
    finding = result.finding
    assert result.verdict is result.expected, (result.weakest_step, finding.notes)
    if finding.verdict in (Verdict.PROVED, Verdict.REFUTED):
        assert finding.certificate or finding.axioms is not None


def test_the_committed_verdicts_are_not_stale(paper, root, coq):
    fresh = verdicts_document(paper.results)
    assert (root / "reports" / "verdicts.json").exists(), STALE.format("verdicts are")
    assert json.loads((root / "reports" / "verdicts.json").read_bytes()) == fresh, STALE.format("verdicts are")
    expected = sorted((claim["id"], claim["verdict"]) for claim in fresh["claims"])
    assert verdicts_in_report(root / "reports" / "report.md") == expected, STALE.format("report is")


def test_the_committed_certificates_are_not_stale(paper, root):
    """A search may end elsewhere on another machine, so the files may differ. What they establish may not."""
    committed = {file.path.stem: file for file in check(root / "certificates", arithmetic="arb", paper=True).files}
    fresh = {result.claim.id: result.finding for result in paper.results if result.finding.certificate}
    found = {name: (file.paper_claim, file.verdict) for name, file in committed.items()}
    assert found == {name: (name, finding.verdict) for name, finding in fresh.items()}, STALE.format("certificates are")
    for name, finding in fresh.items():
        if finding.enclosure and finding.verdict is Verdict.PROVED:
            old = committed[name].conclusion.enclosure
            assert max(old.low, finding.enclosure.low) <= min(old.high, finding.enclosure.high), name


def test_every_certificate_that_was_written_passes_for_its_claim(paper):
    files = check(paper.report.parent.parent / "certificates", arithmetic="arb", paper=True).files
    certified = sorted(claim.id for claim in CLAIMS if isinstance(claim.check, Certified))
    assert sorted(str(file.paper_claim) for file in files) == certified


def test_the_report_has_one_entry_for_each_claim(paper):
    expected = sorted((result.claim.id, result.verdict) for result in paper.results)
    assert verdicts_in_report(paper.report.with_suffix(".md")) == expected


def test_the_report_opens_with_a_summary_of_one_page_and_stays_short(pages):
    assert all(words in pages[0] for words in ("Conclusion.", *HEADLINES, "What has to be trusted.", "Contents."))
    assert pages[1].startswith("2 Coverage")
    assert len(pages) <= 25


def test_the_report_has_every_glyph_and_no_script_left_as_typed(paper, pages):
    code = " ".join([*PROOFS.statements().values(), *(a for r in paper.results for a in r.finding.axioms or ())])
    prose = re.sub(r"\w+", lambda word: "" if len(word[0]) > 3 and word[0] in code else word[0], " ".join(pages))
    assert not re.findall(r"\S*(?:⟨U\+|\^|\w_\w)\S*", prose)


def test_every_link_and_figure_of_the_markdown_leads_somewhere(paper):
    html = MarkdownIt().enable("table").render(paper.report.with_suffix(".md").read_text("utf-8"))
    links, figures = re.findall(r'href="#(claim-.+?)"', html), re.findall(r'<img src="(.+?)"', html)
    assert len(links) > len(CLAIMS)
    assert set(links) <= set(re.findall(r'<a id="(.+?)"', html))
    assert {paper.report.parent / name for name in figures} == set(paper.report.parent.glob("*/*.svg"))
    files = re.findall(r'href="(\.\./.+?)"', html)
    assert {(paper.report.parent / name).resolve() for name in files} == {
        path.resolve() for path in paper.report.parent.parent.glob("certificates/*")
    }
    plots = ("dependencies", "lower-bound", "alpha", "upper-bound", "frp")
    assert {f"report-figures/{name}.svg" for name in plots} <= set(figures)


def test_the_same_results_give_the_same_bytes(paper):
    for name, content in render_report(paper_report(paper.results)).items():
        assert content == (paper.report.parent / name).read_bytes(), name
