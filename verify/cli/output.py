"""Terminal output that all commands share. Users' text is printed as text: never as markup or control codes."""

import json
import os
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum

VERDICT_COLOURS = {
    "proved": "green",
    "tested": "cyan",
    "estimated": "blue",
    "cited": "white",
    "undecided": "yellow",
    "refuted": "magenta",
    "rejected": "red",
}
_ANSI_COLOURS = {"red": 31, "green": 32, "yellow": 33, "blue": 34, "magenta": 35, "cyan": 36, "white": 37}


class Exit(IntEnum):
    HOLDS = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3


def printable(text: str) -> str:
    """Spell out control characters, which could move the cursor or reorder a line. Newlines stay."""
    if text.isprintable():
        return text
    hidden = ("Cc", "Cf", "Cs")
    return "".join(
        ascii(c)[1:-1] if c not in "\n\u200c\u200d" and unicodedata.category(c) in hidden else c for c in text
    )


def _echo(text: str, *, err: bool = False) -> None:
    """Typer is slow to load, and is needed only to cope with odd encodings and with Windows' console."""
    if text.isascii() and os.name == "posix":
        print(text, file=sys.stderr if err else sys.stdout, flush=True)
    else:
        import typer

        typer.echo(text, err=err)


def say(text: str = "") -> None:
    _echo(printable(text))


def say_verdict(verdict: str, text: str) -> None:
    label = verdict.ljust(9)
    if sys.stdout and sys.stdout.isatty():
        label = f"\x1b[{_ANSI_COLOURS[VERDICT_COLOURS[verdict]]};1m{label}\x1b[0m"
    _echo(f"{label} {printable(text)}")


def complain(text: str) -> None:
    """Print a notice or an error to stderr."""
    _echo(printable(text), err=True)


def print_json(document: dict[str, object]) -> None:
    _echo(json.dumps(document, indent=1))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a table that wraps to the terminal. A cell that is a verdict gets its colour."""
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    table = Table(
        *(Column(Text(name), overflow="fold") for name in headings),
        box=box.SIMPLE_HEAD,
        show_edge=False,
        pad_edge=False,
    )
    for row in rows:
        table.add_row(*(Text(printable(cell), style=VERDICT_COLOURS.get(cell, "")) for cell in row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """Yield a function of (done, total) that shows progress on stderr, if that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
