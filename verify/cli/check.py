"""`adwords-verify check`."""

from collections import Counter
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from verify.cli.options import JsonFlag
from verify.cli.output import Exit, print_json, say, say_verdict
from verify.kernel.errors import Rejected

if TYPE_CHECKING:
    from verify.api.check import CheckedFiles

_INDENT = " " * 10


class Library(StrEnum):
    ARB = "arb"
    MPMATH = "mpmath"
    BOTH = "both"


def command(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Certificate files, or folders of them.")],
    arithmetic: Annotated[Library, typer.Option(help="The source of exp, log and the like.")] = Library.BOTH,
    paper: Annotated[bool, typer.Option("--paper", help="Also require every certificate of the paper.")] = False,
    jobs: Annotated[int | None, typer.Option(metavar="J", help="Processes. [default: one a core]")] = None,
    seconds: Annotated[float, typer.Option(metavar="S", help="Time limit for each certificate.")] = 120,
    as_json: JsonFlag = False,
) -> None:
    """Replay certificates, and print the statement that each proves."""
    from verify.api.check import check
    from verify.claims.workers import job_count

    checked = check(paths, arithmetic=arithmetic.value, paper=paper, jobs=job_count(jobs), seconds=seconds)
    if as_json:
        print_json(checked.to_json())
    else:
        _print_files(checked)
    errors = [file.error for file in checked.files if file.error]
    if any(not isinstance(error, Rejected) for error in errors):
        raise typer.Exit(Exit.BAD_INPUT)
    raise typer.Exit(Exit.REFUTED if errors else Exit.HOLDS)


def _print_files(checked: "CheckedFiles") -> None:
    for file in checked.files:
        say_verdict(file.verdict, f"{file.path}" + f" (the paper's claim {file.paper_claim})" * bool(file.paper_claim))
        if (conclusion := file.conclusion) is None:
            lines = str(file.error).splitlines()
        else:
            witness = ", ".join(f"{name} = {value}" for name, value in (conclusion.witness or {}).items())
            lines = [conclusion.statement, *[f"Counterexample: {witness}"] * bool(witness), *conclusion.notes]
        for line in lines:
            say(_INDENT + line.replace("\n", "\\n"))
    tally = ", ".join(f"{count} {verdict}" for verdict, count in Counter(f.verdict for f in checked.files).items())
    fate = "Every certificate holds" if checked.accepted else "NOT every certificate holds"
    say(f"\n{tally}. {fate} under {' and '.join(checked.libraries)}.")
