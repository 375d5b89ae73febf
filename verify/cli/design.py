from pathlib import Path
from typing import Annotated

import typer

from verify.cli.options import JsonFlag
from verify.cli.output import print_json, print_table, say, say_verdict


def command(
    rule: Annotated[
        str | None, typer.Option(help="Certify this rule instead: exponential, ladder or a rule file.")
    ] = None,
    beta: Annotated[str | None, typer.Option(metavar="B", help="Certify the exponential rule with this β.")] = None,
    grid: Annotated[int, typer.Option(help="The number of prices in the LP.")] = 200,
    refine: Annotated[bool, typer.Option(help="Zoom in on the LP's solution.")] = True,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the rule and the certificate.")] = Path(),
    as_json: JsonFlag = False,
) -> None:
    """Find the price rule with the best guarantee, or certify the guarantee of your own."""
    from verify.adwords.rules import describe_rule
    from verify.api.design import design
    from verify.kernel.adwords.law import Piecewise
    from verify.kernel.arithmetic.numbers import round_down, write_number

    result = design(rule, beta=beta, grid=grid, refine=refine, out=out)
    if as_json:
        print_json(result.to_json())
        return
    if result.ceiling and isinstance(result.rule, Piecewise):
        rows = ([write_number(piece.high), write_number(piece.probability)] for piece in result.rule.pieces)
        print_table(("price factor", "probability"), rows)
        say()
    say_verdict("proved", f"α is in {result.alpha} for this rule ({describe_rule(result.rule)}).")
    if result.ceiling:
        say_verdict("proved", f"No price rule has α above {write_number(result.ceiling)}.")
    if (least := result.alpha.ends()[0]) > 0:
        guarantee = round_down(least, 6)
        say(f"So GPG is {guarantee}/(1 + γ)-competitive under it, by the paper's lemmas, which are proved in prose.")
    if result.alpha.high < 1 / 2:
        say("Greedy's guarantee, 1/2, is better. Scaling all prices changes no run, but may raise α.")
    for path in result.files.values():
        say(f"Wrote {path}")
