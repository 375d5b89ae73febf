"""`adwords-verify lp`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from verify.cli.output import JsonFlag, complain, print_json, say
from verify.cli.prove import OutOption, SecondsOption, exit_code, print_result


class Reading(StrEnum):
    DECIMAL = "decimal"
    FRACTION = "fraction"
    BINARY = "binary"


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A linear program in LP or MPS format.")],
    show: Annotated[
        str | None, typer.Option(metavar="CLAIM", help='"optimum <= 0.37", "infeasible" or "unbounded".')
    ] = None,
    floats: Annotated[
        Reading, typer.Option(help="Read 0.3333333333333333 as written, as 1/3, or as the nearest binary float.")
    ] = Reading.DECIMAL,
    relax: Annotated[bool, typer.Option("--relax", help="Let integer variables take any real value.")] = False,
    seconds: SecondsOption = None,
    out: OutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Solve a linear program exactly, with a rational primal and dual that the kernel checks."""
    from verify.api.lp import lp
    from verify.prover.problem import Problem

    limit = Problem.seconds if seconds is None else seconds
    bound = lp(file, show=show, floats=floats.value, relax=relax, seconds=limit, out=out)
    if as_json:
        print_json(bound.to_json())
    else:
        print_result(bound.result, named=False)
        if bound.report:
            say(f"Report: {bound.report}")
    for notice in bound.notices:
        complain(f"notice: {notice}")
    raise typer.Exit(exit_code([bound.result]))
