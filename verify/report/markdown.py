"""The report as GitHub-flavoured Markdown."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import assert_never
from urllib.parse import quote

from verify.report.latex import to_latex
from verify.report.model import (
    Badge,
    Block,
    Code,
    Contents,
    Entry,
    Figure,
    Heading,
    Link,
    Maths,
    Paragraph,
    Report,
    Span,
    Table,
    Text,
    spans,
)
from verify.report.prose import scripts
from verify.report.text import visible
from verify.report.typeset import typeset

# Marks that act anywhere in a line, and the ":" and "." by which a bare address would become a link.
_MARKUP = re.compile(r"[\\`*_\[\]<>|$&~#@]|:(?=//|\w+:)|(?<=www)\.")
_LIST_OR_RULE = re.compile(r"^(\d*)([-+=]|(?<=\d)[.)](?= |$))")
_SCRIPT_TAGS = {"plain": "{}", "sub": "<sub>{}</sub>", "super": "<sup>{}</sup>"}


def to_markdown(report: Report, figure_paths: Mapping[str, str]) -> str:
    writer = _Writer(report, figure_paths, {block.id for block in report.blocks if isinstance(block, Entry)})
    parts = [f"# {_escape(report.title)}", writer.paragraph(Paragraph(report.subtitle))]
    return "\n\n".join(filter(None, [*parts, *map(writer.block, report.blocks)])) + "\n"


def _escape(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", visible(text))


def _code(text: str) -> str:
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    pad = " " if "`" in text else ""
    return f"{fence}{pad}{visible(text)}{pad}{fence}" if text else ""


def _listing(text: str) -> str:
    fence = "`" * (3 + max(map(len, re.findall("`+", text)), default=0))
    return "\n".join([f"{fence}coq", *map(visible, text.splitlines()), fence]) if text else ""


@dataclass
class _Writer:
    report: Report
    figure_paths: Mapping[str, str]
    entries: set[str]
    figure_numbers: "count[int]" = field(default_factory=lambda: count(1))
    table_numbers: "count[int]" = field(default_factory=lambda: count(1))

    def block(self, block: Block) -> str:
        match block:
            case Heading(text, level):
                return f"{'#' * (level + 1)} {_escape(text)}"
            case Paragraph():
                return self.paragraph(block)
            case Maths(formula, defined):
                return f"$${to_latex(layout)}$$" if (layout := typeset(formula, defined)) else _code(formula)
            case Table():
                return self.table(block)
            case Figure(name, caption):
                label = f"Figure {next(self.figure_numbers)}"
                return f"![{label}]({quote(self.figure_paths[name])})\n\n**{label}.** {self.text(caption)}"
            case Entry():
                return self.entry(block)
            case Contents():
                chapters = [b.text for b in self.report.blocks if isinstance(b, Heading) and b.level == 1]
                return "**Contents.** " + " · ".join(f"[{_escape(text)}](#{_slug(text)})" for text in chapters)
        assert_never(block)

    def paragraph(self, paragraph: Paragraph) -> str:
        lead = f"**{_escape(paragraph.lead.strip())}** " if paragraph.lead.strip() else ""
        return lead + _LIST_OR_RULE.sub(r"\1\\\2", self.text(paragraph.text).strip())

    def table(self, table: Table) -> str:
        # A bar ends a cell even inside code or maths, unless it is escaped.
        rows = [
            [re.sub(r"(?<!\\)\|", r"\\|", self.text(cell)) for cell in row] for row in (table.headings, *table.rows)
        ]
        rows.insert(1, ["---"] * len(table.headings))
        caption = f"**Table {next(self.table_numbers)}.** {self.text(table.caption)}\n\n" if table.caption else ""
        return caption + "\n".join(f"| {' | '.join(row)} |" for row in rows)

    def entry(self, entry: Entry) -> str:
        title = [_code(entry.id), f"**{entry.verdict}**", _escape(entry.basis), _escape(entry.source)]
        anchor = f'<a id="claim-{quote(entry.id)}"></a>'
        parts = [
            f"{'#####' if entry.minor else '####'} {anchor}{' · '.join(filter(None, title))}",
            self.paragraph(Paragraph(entry.statement)),
            *(f"> {self.paragraph(Paragraph(line))}" for line in entry.lines),
            _listing(entry.listing),
            "\n".join(f"- {self.paragraph(Paragraph(row.text, row.lead and f'{row.lead}:'))}" for row in entry.details),
        ]
        return "\n\n".join(filter(None, parts))

    def text(self, text: Text) -> str:
        return "".join(map(self.span, spans(text)))

    def span(self, span: Span) -> str:
        match span:
            case str() if self.report.own_prose:
                return "".join(_SCRIPT_TAGS[position].format(_escape(part)) for position, part in scripts(span))
            case str():
                return _escape(span)
            case Maths(formula, defined) if layout := typeset(formula, defined):
                return f"${to_latex(layout)}$"
            case Code(text, file) if file:
                return f"[{_code(text)}]({quote(file)})"
            case Maths(text) | Code(text):
                return _code(text)
            case Link(name):
                return f"[{_code(name)}](#claim-{quote(name)})" if name in self.entries else _code(name)
            case Badge(verdict):
                return f"**{verdict}**"
        assert_never(span)


def _slug(heading: str) -> str:
    """The anchor that GitHub gives a heading."""
    return quote(re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-"))
