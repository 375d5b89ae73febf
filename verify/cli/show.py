"""`adwords-verify show`."""

import shutil
import textwrap
from typing import TYPE_CHECKING, Annotated

import typer

from verify.cli.options import JsonFlag
from verify.cli.output import print_json, say

if TYPE_CHECKING:
    from verify.api.show import Explanation

_LABEL_WIDTH = 12


def command(
    claim_id: Annotated[str, typer.Argument(metavar="ID", help="A claim's id, as `list` gives it.")],
    as_json: JsonFlag = False,
) -> None:
    """Explain one claim of the paper, without running it."""
    from verify.api.show import show

    explanation = show(claim_id)
    if as_json:
        print_json(explanation.to_json())
        return
    width = max(40, shutil.get_terminal_size((100, 0)).columns)
    for label, text in _fields(explanation):
        if text:
            first, rest = label.ljust(_LABEL_WIDTH), " " * _LABEL_WIDTH
            say(textwrap.fill(text, width, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False))


def _fields(claim: "Explanation") -> list[tuple[str, str]]:
    fields = [
        ("claim", claim.id),
        ("source", claim.source),
        ("statement", claim.statement),
        *(("" if index else "maths", line) for index, line in enumerate(claim.maths)),
        ("method", claim.method),
        ("expected", f"{claim.expected} (`adwords-verify run {claim.id}` checks it)"),
        ("uses", ", ".join(claim.uses)),
        ("under those", ", ".join(step for step in claim.rests_on if step not in claim.uses)),
        ("used by", ", ".join(claim.used_by)),
    ]
    if erratum := claim.erratum:
        fields += [("repair", erratum.repair), ("checked by", erratum.repaired_by)]
        fields += [("effect", erratum.effect), ("credit", erratum.credit)]
    return fields
