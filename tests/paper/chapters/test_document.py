"""The report says what the results say, and no more. These results are made up; tests/paper has a real run."""

from fractions import Fraction

import pytest

from verify.claims.checks import formula
from verify.claims.model import Claim, Finding, Verdict, conclude
from verify.claims.runner import dependency_order, with_steps
from verify.kernel.arithmetic.interval import Interval
from verify.paper.chapters import coverage, summary
from verify.paper.chapters.document import paper_report
from verify.paper.ledger import BY_ID, CLAIMS
from verify.prover.problem import Problem
from verify.report.model import Entry, Paragraph, Table, plain
from verify.report.prose import scripts
from verify.report.statements import maths_lines


def made_up(claims=CLAIMS, changed=()):
    results = {}
    for claim in dependency_order(claims):
        finding = Finding(
            dict(changed).get(claim.id, claim.expected), "Made up", Interval(Fraction(1, 2), Fraction(3, 5))
        )
        results[claim.id] = conclude(claim, finding, {name: results[name] for name in claim.uses})
    return results


def paragraphs(blocks):
    return {block.lead: plain(block.text) for block in blocks if isinstance(block, Paragraph)}


def test_the_conclusion_is_drawn_only_from_a_full_run_with_no_surprise():
    assert "Conclusion." in paragraphs(summary.blocks(made_up()))
    assert "Conclusion." not in paragraphs(summary.blocks(made_up(with_steps(["theorem-2"], BY_ID))))
    failed = paragraphs(summary.blocks(made_up(changed={"lemma-4": Verdict.UNDECIDED})))
    assert "Conclusion." not in failed
    assert failed["Unexpected verdicts."].startswith("lemma-4 is undecided, not proved. Claims that this weakens")


def test_coverage_names_the_weakest_step_however_deep_and_the_errata():
    blocks = coverage.blocks(made_up(changed={"alpha-corner": Verdict.REFUTED}))
    (table,) = (block for block in blocks if isinstance(block, Table) and "Errata" in block.headings)
    rows = {plain(row[0]): dict(zip(table.headings, map(plain, row), strict=True)) for row in table.rows}
    assert (rows["corollary-1"]["Verdict"], rows["corollary-1"]["Weakest step"]) == ("undecided", "alpha-corner")
    assert "erratum-lemma-15" in rows["lemma-15"]["Errata"]
    assert "erratum-lemma-15" not in rows["lemma-1"]["Errata"]


def test_a_run_of_any_one_claim_gives_an_entry_for_it_and_for_each_step():
    for name in BY_ID:
        results = made_up(with_steps([name], BY_ID))
        entries = [block.id for block in paper_report(list(results.values())).blocks if isinstance(block, Entry)]
        assert sorted(entries) == sorted(results)


def test_a_definition_is_recalled_only_if_all_that_it_builds_on_is_the_same():
    seen = {}

    def worded(name, *define):
        return " ".join(map(plain, maths_lines(Claim(name, "", formula(Problem("f(1) > 0", define=define))), seen)))

    worded("first", "c = 1", "g(x) = c*x", "f(x) = g(x)")
    assert (
        worded("second", "c = 2", "g(x) = c*x", "f(x) = g(x)") == "Define g, f as in first. Let c = 2. Then f(1) > 0."
    )
    assert "first" not in worded("third", "g(x) = x^2", "f(x) = g(x)")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x^Ex/o^Ex", "x<super Ex>/o<super Ex>"),
        ("OPT_i·(1 − x)^n.", "OPT<sub i>·(1 − x)<super n>."),
        ("e^(β(y − 1)), (a)", "e<super β(y − 1)>, (a)"),
        ("1e-6 and 1.29e-12", "10<super −6> and 1.29 × 10<super −12>"),
        ("sys_inputs, table-1e-3x", "sys_inputs, table-1e-3x"),
    ],
)
def test_scripts_in_prose(text, expected):
    assert "".join(part if place == "plain" else f"<{place} {part}>" for place, part in scripts(text)) == expected
