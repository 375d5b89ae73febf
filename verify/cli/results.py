"""How the results of a user's own claims are printed, and the exit code that they give."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from verify.cli.output import Exit, say, say_verdict

if TYPE_CHECKING:
    from verify.claims.model import Result


def exit_code(results: Sequence["Result"]) -> Exit:
    surprises = {result.verdict for result in results if not result.as_expected}
    return Exit.HOLDS if not surprises else Exit.UNDECIDED if surprises == {"undecided"} else Exit.REFUTED


def print_result(result: "Result", *, named: bool) -> None:
    from verify.claims.explain import details

    say_verdict(
        result.verdict.value, f"{result.claim.id}: {result.claim.statement}" if named else result.claim.statement
    )
    for line in details(result):
        say(" " * 10 + line.replace("\n", "\n" + " " * 10))
