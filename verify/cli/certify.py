"""`adwords-verify certify`."""

from pathlib import Path
from typing import Annotated

import typer

from verify.cli.options import JsonFlag
from verify.cli.output import complain, print_json, print_table, progress_bar, say, say_verdict


def command(
    instance: Annotated[str, typer.Argument(metavar="INSTANCE", help="Any instance that `simulate` reads.")],
    queries: Annotated[Path | None, typer.Option(metavar="FILE", help="A bid table's keywords, in order.")] = None,
    algorithm: Annotated[str, typer.Option(metavar="NAME", help="fgpg or gpg.")] = "fgpg",
    beta: Annotated[str | None, typer.Option(metavar="B", help="β of the exponential rule.  [default: 1.15]")] = None,
    rule: Annotated[str | None, typer.Option(metavar="R", help="exponential (default), ladder or a file.")] = None,
    trials: Annotated[int | None, typer.Option(metavar="N", help="Estimate from so many trials, not prove.")] = None,
    seed: Annotated[int, typer.Option(metavar="S", help="The seed of an estimate.")] = 0,
    confidence: Annotated[str, typer.Option(metavar="C", help="The confidence of an estimate.")] = "0.99",
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For the offline optimum.")] = 5.0,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the certificate and its report.")] = Path(),
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="Of files that are not Unicode.")] = None,
    decimal_mark: Annotated[str | None, typer.Option(metavar="point|comma", help="Of a table, if unclear.")] = None,
    weights: Annotated[bool, typer.Option("--weights", help="Take a graph's edge weights as the bids.")] = False,
    budget: Annotated[str | None, typer.Option(metavar="B", help="Of each advertiser in a graph.")] = None,
    decimals: Annotated[int | None, typer.Option("--round", metavar="D", help="Round amounts to D places.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Build and check the LP-free dual certificate of an instance."""
    from verify.adwords.duals.report import binding, figures, headline
    from verify.adwords.readers import read_instance
    from verify.api.certify import certify

    read = read_instance(
        instance, queries, encoding=encoding, decimal_mark=decimal_mark, weights=weights, budget=budget
    )
    with progress_bar("sampling") as progress:
        result = certify(
            read if decimals is None else read.rounded(decimals),
            algorithm=algorithm,
            beta=beta,
            rule=rule,
            trials=trials,
            seed=seed,
            confidence=confidence,
            time_limit=time_limit,
            out=out,
            name=instance,
            progress=progress,
        )
    for notice in result.notices:
        complain(f"note: {notice}")
    if as_json:
        print_json(result.to_json())
        return
    say_verdict(result.verdict, headline(result))
    say()
    print_table(("Figure", "Value", "Meaning"), figures(result))
    say()
    for line in (binding(result), *result.notes, *(f"Wrote {path}" for path in result.files.values())):
        say(line.replace("\n", "\\n"))  # a name must not start a line of its own
