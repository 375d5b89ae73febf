"""`adwords-verify prove`."""

import sys
from collections import Counter
from contextlib import nullcontext, redirect_stdout
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperCommand

from verify.cli.options import JsonFlag, OutOption, SecondsOption
from verify.cli.output import complain, print_json, progress_bar, say
from verify.cli.results import exit_code, print_result

if TYPE_CHECKING:
    from verify.api.proofs import Proofs


class Export(StrEnum):
    COQ = "coq"


class Command(TyperCommand):
    """Takes "-x^2 <= 0" for a formula, where any other command would see an option."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        valued = {name for option in self.params if not getattr(option, "is_flag", True) for name in option.opts}
        options: list[str] = []
        formulas: list[str] = []
        words = iter(args)
        for word in words:
            if word == "--":
                formulas += words
            elif word.startswith("-") and not word.startswith("--") and word != "-h":
                formulas.append(word)
            else:
                options.append(word)
                if word in valued and (following := next(words, None)) is not None:
                    options.append(following)
        return super().parse_args(ctx, [*options, "--", *formulas] if formulas else options)


def command(
    source: Annotated[
        str | None, typer.Argument(metavar="[FILE.toml | COMPARISON]", help='A claim file, or "exp(x) >= 1 + x".')
    ] = None,
    ranges: Annotated[
        list[str] | None, typer.Option("--for", metavar="RANGE", help='"x in [0, 1]"; once for each variable.')
    ] = None,
    define: Annotated[list[str] | None, typer.Option(metavar="TEXT", help='"g(x) = exp(x - 1)"; may repeat.')] = None,
    assume: Annotated[list[str] | None, typer.Option(metavar="TEXT", help='"x + y <= 1"; may repeat.')] = None,
    minimum: Annotated[str | None, typer.Option(metavar="FORMULA", help="Enclose its least value.")] = None,
    maximum: Annotated[str | None, typer.Option(metavar="FORMULA", help="Enclose its greatest value.")] = None,
    value: Annotated[str | None, typer.Option(metavar="FORMULA", help="Enclose a constant.")] = None,
    width: Annotated[str | None, typer.Option(metavar="W", help="The enclosure's width. [default: 1e-9]")] = None,
    locate: Annotated[bool, typer.Option("--locate", help="Also enclose where the extremum is attained.")] = False,
    seconds: SecondsOption = None,
    out: OutOption = None,
    export: Annotated[
        Export | None, typer.Option(help="Also write the claims as goals for CoqInterval: to DIR/claims.v, or stdout.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Prove or refute your own inequalities, and enclose minima, maxima and integrals."""
    from verify.api.prove import prove

    # A bar costs more to load than one formula takes to prove.
    with progress_bar("Proving") if source and source.endswith(".toml") else nullcontext() as progress:
        proofs = prove(
            source,
            ranges=ranges or (),
            define=define or (),
            assume=assume or (),
            minimum=minimum,
            maximum=maximum,
            value=value,
            width=width,
            locate=locate,
            seconds=seconds,
            out=out,
            progress=progress,
        )
    goals = proofs.to_coq() if export else None
    if as_json:
        print_json(proofs.to_json() | ({"coq": goals.to_json()} if goals else {}))
    else:
        with redirect_stdout(sys.stderr) if goals and out is None else nullcontext():
            _print_verdicts(proofs)
    for notice in (*proofs.notices, *(goals.notices if goals else ())):
        complain(f"notice: {notice}")
    if goals and out is not None:
        complain(f"Wrote {goals.write(out)}; check it with coqc")
    elif goals and not as_json:
        say(goals.source.rstrip())
    raise typer.Exit(exit_code(proofs.results))


def _print_verdicts(proofs: "Proofs") -> None:
    from verify.api.prove import INLINE_ID

    for result in proofs.results:
        print_result(result, named=len(proofs.results) > 1 or result.claim.id != INLINE_ID)
    if len(proofs.results) > 1:
        counts = Counter(sorted((result.verdict for result in proofs.results), key=lambda verdict: verdict.weakness))
        surprises = sum(not result.as_expected for result in proofs.results)
        tally = ", ".join(f"{count} {verdict}" for verdict, count in counts.items())
        say(f"\n{tally}: {f'{surprises} NOT' if surprises else 'all'} as expected.")
    if proofs.report:
        say(f"Report: {proofs.report}")
