"""The work of `adwords-verify lp`, apart from Typer, which takes longer to load than a small program to solve."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from verify.cli.output import Exit, complain, print_json, say
from verify.cli.results import exit_code, print_result

if TYPE_CHECKING:
    from verify.claims.request import Floats

_FLAGS = {"--relax": "relax", "--json": "as_json"}
_VALUED: dict[str, Callable[[str], object]] = {"--show": str, "--seconds": float, "--out": Path}


def plain_options(arguments: list[str]) -> dict[str, Any] | None:
    """The arguments for `answer`, from the commonest command lines. Typer reads any other, and explains each slip."""
    options: dict[str, Any] = {}
    words = iter(arguments)
    try:
        for word in words:
            if word in _FLAGS:
                options[_FLAGS[word]] = True
            elif word in _VALUED:
                options[word.removeprefix("--")] = _VALUED[word](next(words))
            elif word.startswith("-") or "file" in options:
                return None
            else:
                options["file"] = Path(word)
    except (StopIteration, ValueError):
        return None
    return options if "file" in options else None


def answer(
    file: Path,
    *,
    show: str | None = None,
    floats: "Floats" = "decimal",
    relax: bool = False,
    seconds: float | None = None,
    out: Path | None = None,
    as_json: bool = False,
) -> Exit:
    from verify.api.lp import lp
    from verify.prover.problem import Problem

    limit = Problem.seconds if seconds is None else seconds
    bound = lp(file, show=show, floats=floats, relax=relax, seconds=limit, out=out)
    if as_json:
        print_json(bound.to_json())
    else:
        print_result(bound.result, named=False)
        if bound.report:
            say(f"Report: {bound.report}")
    for notice in bound.notices:
        complain(f"notice: {notice}")
    return exit_code([bound.result])
