from pathlib import Path
from typing import Annotated

import typer

from verify.cli.options import JsonFlag
from verify.cli.output import print_json, say, say_verdict


def command(
    rule: Annotated[str | None, typer.Option(help="exponential (the default), ladder or a rule file.")] = None,
    beta: Annotated[str | None, typer.Option(metavar="B", help="β of the exponential rule.  [default: 1.15]")] = None,
    family: Annotated[str, typer.Option(help="paper (Section 4.4's), graded, or nested, the hardest.")] = "paper",
    steps: Annotated[int, typer.Option(help="The number of steps in the paper family's bid profile.")] = 250,
    size: Annotated[int, typer.Option(help="The number of small advertisers in the instance.")] = 250,
    split: Annotated[int, typer.Option(help="Split each arrival into so many, for smaller bids.")] = 1,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the instance and the certificate.")] = Path(),
    as_json: JsonFlag = False,
) -> None:
    """Find a hard instance for a price rule, and certify the limit of GPG's ratio on its family."""
    from verify.adwords.rules import describe_rule
    from verify.api.harden import harden
    from verify.kernel.arithmetic.numbers import round_up, write_number

    result = harden(rule, beta=beta, family=family, steps=steps, size=size, split=split, out=out)
    if as_json:
        print_json(result.to_json())
        return
    if result.profile:
        first, last = (write_number(result.profile[end][1]) for end in (0, -1))
        say(f"In Section 4.4's family, the big advertiser's bid goes from {first} down to {last}.")
    elif result.level:
        say(f"In the graded family, the big advertiser wins only at price factors above {write_number(result.level)}.")
    elif result.levels:
        say("In the nested family, q₀ = {}, q₁ = {} and s = {}.".format(*map(write_number, result.levels)))
    say_verdict("proved", f"The limiting ratio is in {result.ratio} for this rule ({describe_rule(result.rule)}).")
    bound = round_up(result.ratio.ends()[1], 5)
    say(f"So GPG is at most {bound}-competitive under it, by a passage to the limit (see docs/beyond.md).")
    for path in result.files.values():
        say(f"Wrote {path}")
    count = len(result.instance.advertisers)
    say(f"The instance has {count:,} advertisers; its own ratio nears the limit as --size grows.")
