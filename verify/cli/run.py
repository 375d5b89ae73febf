"""`adwords-verify run`."""

import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from verify.cli.options import JsonFlag
from verify.cli.output import Exit, complain, print_json, print_table, progress_bar, say

if TYPE_CHECKING:
    from verify.api.run import PaperRun

_SECONDS_BETWEEN_LINES = 5


def command(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="ID", help="Check only these claims, with all that they use.")
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Write DIR/certificates and DIR/reports.")] = Path(),
    jobs: Annotated[int | None, typer.Option(metavar="J", help="Worker processes. [default: one a core]")] = None,
    thorough: Annotated[bool, typer.Option("--thorough", help="Search much longer for counterexamples.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Verify the paper, and write its certificates and the report."""
    from verify.api.run import run

    with (
        _progress("Building the Coq proofs, once", "Coq has done {} of {} steps of its first build") as building,
        _progress("Checking claims", "checked {} of {} claims") as checking,
    ):
        finished = run(ids or (), out=out, jobs=jobs, thorough=thorough, progress=checking, coq_progress=building)
    if as_json:
        print_json(finished.to_json())
    else:
        _print_verdicts(finished)
    for notice in finished.notices:
        complain(f"notice: {notice}")
    for result in finished.results:
        if not result.as_expected:
            step = result.weakest_step
            cause = "; ".join(result.finding.notes) if step == result.claim.id else f"it rests on {step}"
            complain(f"{result.claim.id} is {result.verdict}, not {result.expected}{cause and ': '}{cause}")
    raise typer.Exit(Exit.HOLDS if finished.as_expected else Exit.REFUTED)


@contextmanager
def _progress(label: str, line: str) -> Iterator[Callable[[int, int], None]]:
    """A bar from the first step to the last. A log, where none can be redrawn, gets a line every few seconds."""
    last = time.monotonic()
    bar: Callable[[int, int], None] | None = None

    def draw(done: int, total: int) -> None:
        nonlocal bar
        bar = bar or shown.enter_context(progress_bar(label))
        bar(done, total)
        if done == total:
            shown.close()

    def tell(done: int, total: int) -> None:
        nonlocal last
        if done == total or time.monotonic() - last > _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            complain(line.format(done, total))

    with ExitStack() as shown:
        yield draw if sys.stderr.isatty() else tell


def _print_verdicts(finished: "PaperRun") -> None:
    from verify.claims.model import Verdict
    from verify.paper.ledger import CHAPTERS, TITLES
    from verify.report.entries import outcome

    by_id = {result.claim.id: result for result in finished.results}
    for chapter, claims in CHAPTERS.items():
        if results := [by_id[claim.id] for claim in claims if claim.id in by_id]:
            print_table((TITLES[chapter], "verdict", "found"), ((r.claim.id, r.verdict, outcome(r)) for r in results))
            say()
    counts = Counter(result.verdict for result in finished.results)
    tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict])
    surprises = sum(not result.as_expected for result in finished.results)
    say(f"{tally}: {f'{surprises} NOT' if surprises else 'all'} as expected.")
    if counts[Verdict.REFUTED] and not surprises:
        say("What is refuted is an erratum: a printed statement that fails, and has a repair.")
    say(f"Report: {finished.report}")
