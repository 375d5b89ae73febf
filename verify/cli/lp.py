"""`adwords-verify lp`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from verify.cli.lp_answer import answer
from verify.cli.options import JsonFlag, OutOption, SecondsOption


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
    code = answer(file, show=show, floats=floats.value, relax=relax, seconds=seconds, out=out, as_json=as_json)
    raise typer.Exit(code)
