import subprocess
import sys
from io import BytesIO

import matplotlib
import pytest
from markdown_it import MarkdownIt
from pypdf import PdfReader

from verify.claims.model import Verdict
from verify.report.model import Code, Contents, Entry, Figure, Heading, Link, Maths, Paragraph, Report, Table
from verify.report.write import render_report, write_report

MARKUP = [
    '#panic("run") #read("report.typ")',
    "$x$ *bold* _it_ `code` ~~gone~~",
    "<b>tag</b> &amp; <label> @ref",
    "[link](target) ![image](a.png)",
    "a | b \\| c \\",
    "- two words",
    "1. first",
    "= title // comment",
    "---",
    "x_i^2 isn't 1e-6",
]


def report_with(text):
    """A report with the text in each of the eleven places that can hold a user's words."""
    entry = Entry("one", Verdict.PROVED, text, text, (Maths(text),), (Paragraph(text, "Note"),))
    table = Table((text, "b"), ((text, Link("one")),), text)
    return Report("Title", text, (Heading(text), Paragraph(text), Paragraph(Code(text)), table, entry))


def pdf_text(content):
    return "".join("".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages).split())


@pytest.mark.parametrize("text", MARKUP)
def test_users_text_stays_text(text):
    files = render_report(report_with(text))
    assert pdf_text(files["report.pdf"]).count("".join(text.split())) >= 11
    tokens = MarkdownIt().enable(["table", "strikethrough"]).parse(files["report.md"].decode())
    words = [
        child.content for token in tokens for child in token.children or () if child.type in ("text", "code_inline")
    ]
    assert sum(text in word for word in words) >= 11


def test_characters_without_a_glyph_stay_visible_and_are_announced():
    files = render_report(Report("引理", "β ≥ 1, Ελληνικά, кириллица", (Paragraph("a\u202eb\x1b"),)))
    shown = pdf_text(files["report.pdf"])
    assert all(part in shown for part in ("U+5F15", "U+7406", "U+202E", "U+001B", "кириллица", "codepoints"))
    assert "# 引理" in files["report.md"].decode()
    assert "\u202e" not in files["report.md"].decode()
    assert "codepoints" not in pdf_text(render_report(Report("β ≥ 1, Bᵢ, ∫ ⌈t⌉", "", ()))["report.pdf"])


def test_empty_and_extreme_blocks_render():
    deep = ("sqrt(1+" * depth + "x" + ")" * depth for depth in range(8, 30, 3))
    blocks = (
        Heading(""),
        Paragraph(""),
        Paragraph(()),
        Table(("a",), ()),
        Contents(),
        Entry("a", Verdict.CITED, "", ""),
    )
    files = render_report(Report("", "", (*blocks, *map(Maths, deep), Paragraph(Link("absent")))))
    assert "absent" in pdf_text(files["report.pdf"])


def test_the_same_report_gives_the_same_bytes_whatever_the_users_matplotlib_settings(tmp_path):
    report = Report("Title", "", (Figure("line", "A line.", lambda axes: axes.plot([0, 1], [1, 0])),))
    paths = write_report(report, tmp_path, "mine")
    with matplotlib.rc_context({"lines.linewidth": 9, "svg.fonttype": "none"}):
        again = render_report(report, "mine")
    assert {path.relative_to(tmp_path).as_posix(): path.read_bytes() for path in paths} == again
    assert sorted(again) == ["mine-figures/line.svg", "mine.md", "mine.pdf"]
    assert b"(mine-figures/line.svg)" in again["mine.md"]


def test_nothing_is_written_if_rendering_fails(tmp_path):
    with pytest.raises(ZeroDivisionError):
        write_report(Report("Title", "", (Figure("broken", "", lambda axes: 1 / 0),)), tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_report_on_users_claims_loads_no_heavy_library(tmp_path):
    script = f"""
import sys
from verify.claims.checks import Cited
from verify.claims.model import Claim
from verify.claims.runner import run_claims
from verify.report.claims import claims_report
from verify.report.write import write_report
write_report(claims_report(run_claims([Claim("a", "So.", Cited("Known"))]), "Mine"), {str(tmp_path)!r})
print(*{{"matplotlib", "numpy", "sympy", "verify.paper"}} & sys.modules.keys())
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"
    assert "Known" in pdf_text((tmp_path / "report.pdf").read_bytes())
