"""The report as data. Every string in it is plain text, so neither renderer can mistake users' words for markup."""

from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass
from typing import TYPE_CHECKING

from verify.claims.model import Verdict

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Maths:
    """A formula, comparison, definition or range in the prover's syntax: displayed as a block, inline as a span."""

    formula: str
    defined: frozenset[str] = frozenset()  # the user's own functions, which may bear a built-in's name


@dataclass(frozen=True)
class Code:
    text: str
    file: str = ""  # a path from the report's folder, to which Markdown links it


@dataclass(frozen=True)
class Link:
    """A claim's id. It leads to the claim's entry, if the report has one."""

    id: str


@dataclass(frozen=True)
class Badge:
    verdict: Verdict


Span = str | Maths | Code | Link | Badge
Text = Span | tuple[Span, ...]


def spans(text: Text) -> tuple[Span, ...]:
    return text if isinstance(text, tuple) else (text,)


def listed(texts: Iterable[Text], separator: str = ", ") -> tuple[Span, ...]:
    return tuple(span for text in texts for span in (separator, *spans(text)))[1:]


def plain(text: Text) -> str:
    """The text for a terminal, with formulas as they were typed."""
    return "".join(span if isinstance(span, str) else astuple(span)[0] for span in spans(text))


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    text: Text
    lead: str = ""  # set in bold before the text


@dataclass(frozen=True)
class Table:
    headings: tuple[str, ...]
    rows: tuple[tuple[Text, ...], ...]
    caption: str = ""


@dataclass(frozen=True)
class Figure:
    name: str  # the stem of the image file
    caption: str
    draw: Callable[["Axes"], None]
    width: float = 0.7  # as a share of the text's width; two in a row of at most 0.5 stand side by side
    height: float = 0.36  # in the same unit


@dataclass(frozen=True)
class Entry:
    """One claim with its verdict, the lines of mathematics that were checked, and labelled details."""

    id: str
    verdict: Verdict
    source: str
    statement: Text
    lines: tuple[Text, ...] = ()
    details: tuple[Paragraph, ...] = ()  # one row each, labelled by its lead
    basis: str = ""  # a few words beside the verdict, on what it rests on
    minor: bool = False  # a step on the way to another claim, set compactly
    listing: str = ""  # lines of code, shown as they are under the mathematics


@dataclass(frozen=True)
class Contents:
    """The list of chapters. It ends the first page."""


Block = Heading | Paragraph | Maths | Table | Figure | Entry | Contents


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    blocks: tuple[Block, ...]
    own_prose: bool = False  # no word in it is a user's, so x_i and n^(1/3) may be set as scripts
