"""The report as PDF. It reaches Typst as JSON data, which report.typ lays out: no text is ever read as markup."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, assert_never

import typst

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
from verify.report.prose import for_print, scripts
from verify.report.style import TEXT_WIDTH_MM, VERDICT_COLOURS
from verify.report.text import visible
from verify.report.typeset import typeset

Data = dict[str, Any]

_TEMPLATES = Path(__file__).parent / "typst"


def to_pdf(report: Report, drawings: Mapping[str, str]) -> bytes:
    encoder = _Encoder(drawings, {block.id for block in report.blocks if isinstance(block, Entry)}, report.own_prose)
    blocks = _pair_figures([encoder.block(block) for block in report.blocks])
    document = {"title": report.title, "subtitle": report.subtitle, "blocks": blocks}
    missing = missing_glyphs(json.dumps(document, ensure_ascii=False))
    style = {"colours": VERDICT_COLOURS, "width": TEXT_WIDTH_MM, "spelt-out": bool(missing)}
    return bytes(_compiler("report.typ", _spell_out(document, missing) | style).compile(format="pdf"))


def missing_glyphs(text: str) -> set[str]:
    """The characters of a text that none of the PDF's fonts has. Typst would print a blank box and say nothing."""
    unusual = sorted({character for character in visible("".join(set(text))) if not character.isascii()})
    return set(json.loads(_compiler("glyphs.typ", unusual).query("<missing>", field="value", one=True)))


def _compiler(template: str, data: object) -> Any:
    inputs = {"data": json.dumps(data)}
    return typst.Compiler(_TEMPLATES / template, root=_TEMPLATES, ignore_system_fonts=True, sys_inputs=inputs)


def _spell_out(data: Any, missing: set[str]) -> Any:
    if isinstance(data, dict):
        return {key: value if key == "svg" else _spell_out(value, missing) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_spell_out(value, missing) for value in data]
    return visible(data, missing) if isinstance(data, str) else data


def _pair_figures(blocks: list[Data]) -> list[Data]:
    """Put figures that follow each other in one row, while they fit."""
    paired: list[Data] = []
    for block in blocks:
        if block["type"] != "figure":
            paired.append(block)
        elif paired and (row := paired[-1].get("figures")) and sum(f["width"] for f in [*row, block]) <= 1:
            row.append(block)
        else:
            paired.append({"type": "figures", "figures": [block]})
    return paired


@dataclass(frozen=True)
class _Encoder:
    drawings: Mapping[str, str]
    entries: set[str]
    own_prose: bool

    def block(self, block: Block) -> Data:
        match block:
            case Heading(text, level):
                return {"type": "heading", "text": self.words(text), "level": level}
            case Paragraph(text, lead):
                return {"type": "paragraph", "text": self.text(text), "lead": self.words(lead)}
            case Maths():
                return {"type": "display", "text": self.text(block)}
            case Table(headings, rows, caption):
                cells = [[self.text(cell) for cell in row] for row in rows]
                return {"type": "table", "headings": headings, "rows": cells, "caption": caption and self.text(caption)}
            case Figure(name, caption, _, width):
                return {"type": "figure", "svg": self.drawings[name], "caption": self.text(caption), "width": width}
            case Entry():
                lines, details = list(map(self.text, block.lines)), list(map(self.block, block.details))
                texts = {"source": self.words(block.source), "statement": self.text(block.statement)}
                parts = {"lines": lines, "listing": block.listing.splitlines(), "details": details}
                return vars(block) | texts | parts | {"type": "entry"}
            case Contents():
                return {"type": "contents"}
        assert_never(block)

    def words(self, text: str) -> str:
        return for_print(text) if self.own_prose else text

    def text(self, text: Text) -> list[Data]:
        return [self.span(span) for span in spans(text)]

    def span(self, span: Span) -> Data:
        match span:
            case str() if self.own_prose:
                return {"type": "prose", "parts": [(position, for_print(part)) for position, part in scripts(span)]}
            case str():
                return {"type": "plain", "text": span}
            case Maths(formula, defined) if layout := typeset(formula, defined):
                return {"type": "maths", "layout": layout, "text": formula}
            case Maths(text) | Code(text):
                return {"type": "code", "text": text}
            case Link(name):
                return {"type": "link" if name in self.entries else "code", "text": name}
            case Badge(verdict):
                return {"type": "badge", "text": verdict}
        assert_never(span)
