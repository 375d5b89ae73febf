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
        first, rest = label.ljust(_LABEL_WIDTH), " " * _LABEL_WIDTH
        if text in explanation.formal:
            say(first + text.replace("\n", f"\n{rest}"))
        elif text:
            lines = textwrap.wrap(text, width - _LABEL_WIDTH, break_on_hyphens=False, break_long_words=False)
            say(first + f"\n{rest}".join(lines))


def _formal_fields(claim: "Explanation") -> list[tuple[str, str]]:
    from verify.claims.formal.axioms import ALLOWED, abridged
    from verify.claims.formal.compiler import INSTALL, SUPPORTED
    from verify.paper.proofs import PROOFS

    if claim.axioms is None:
        coq = f"{claim.coq}, which has not checked the proofs here yet"
        axioms = f"only the standard library's are accepted: {', '.join(ALLOWED.values())}"
    else:
        coq, axioms = f"{claim.coq}, which has accepted the proofs here", ", ".join(abridged(claim.axioms)) or "none"
    return [
        *(("" if index else "in Coq", statement) for index, statement in enumerate(claim.formal)),
        ("defined in", str(PROOFS.folder / "Model.v")),
        ("Coq", coq if claim.coq else f"{SUPPORTED} is needed, or the claim is not proved: sudo {INSTALL}"),
        ("axioms", axioms),
    ]


def _fields(claim: "Explanation") -> list[tuple[str, str]]:
    fields = [
        ("claim", claim.id),
        ("source", claim.source),
        ("statement", claim.statement),
        *(("" if index else "maths", line) for index, line in enumerate(claim.maths)),
        *(_formal_fields(claim) if claim.formal else ()),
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
