"""Word the mathematics of a claim: the very statement that the kernel is given, where there is one."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from verify.claims.checks import Certified, Cited, Identity
from verify.claims.model import Claim
from verify.report.model import Link, Maths, Span, Text, listed

# For each definition that a reader has seen, together with all that it builds on, the claim that gave it.
Definitions = dict[frozenset[str], str]

_NAME = re.compile(r"[^\W\d][^\W⁰¹²³⁴⁵⁶⁷⁸⁹]*")


def maths_lines(claim: Claim, seen: Definitions | None = None) -> tuple[Text, ...]:
    """The claim's formulas. A definition in `seen` is pointed to and not repeated; new ones are added to it."""
    own = tuple(map(Maths, claim.maths))
    if not isinstance(claim.check, Certified) or claim.check.kind != "formula":
        return own
    statement: Mapping[str, Any] = claim.check.statement()
    recalled, new = _definitions(statement.get("define") or (), claim.id, {} if seen is None else seen)
    if not new:
        return (*own, listed(filter(None, (recalled, _assertion(statement))), " "))
    return (*own, listed(filter(None, (recalled, new)), " "), _assertion(statement))


def planned_method(claim: Claim) -> str:
    """How a claim will be checked, as far as can be told without running it."""
    match claim.check:
        case Certified(kind=kind, method=method):
            return f"{method}; the kernel replays a certificate of kind {kind}"
        case Identity(method=method):
            return f"{method} (SymPy)"
        case Cited(argument):
            return argument
    return str(getattr(claim.check, "method", "")) or " ".join((claim.check.__doc__ or "").split("\n\n")[0].split())


def _definitions(definitions: Iterable[str], claim_id: str, seen: Definitions) -> tuple[Text, Text]:
    """A sentence that points to the definitions given earlier, and one that gives the rest."""
    meanings: dict[str, frozenset[str]] = {}
    earlier: dict[str, list[Span]] = {}
    new: list[Span] = []
    for definition in definitions:
        name, *mentioned = _NAME.findall(definition) or [definition]
        meanings[name] = frozenset([definition]).union(*(meanings.get(other, ()) for other in mentioned))
        if (given_by := seen.setdefault(meanings[name], claim_id)) == claim_id:
            new.append(Maths(definition))
        else:
            earlier.setdefault(given_by, []).append(Maths(name))
    pointers = [(*listed(names), " as in ", Link(given_by)) for given_by, names in earlier.items()]
    return ("Take ", *listed(pointers, "; "), ".") if earlier else (), ("Let ", *listed(new), ".") if new else ()


def _assertion(statement: Mapping[str, Any]) -> Text:
    ranges, assumptions = (listed(map(Maths, statement.get(key) or ())) for key in ("for", "assume"))
    scope = (*ranges, *((" with ", *assumptions) if assumptions else ()))
    sentences: list[Text] = []
    if show := statement.get("show"):
        sentences.append(("For ", *scope, ":\u2002", Maths(show), ".") if scope else (Maths(show), "."))
    for quantity in ("minimum", "maximum", "value"):
        if statement.get(quantity):
            over = (" over ", *scope) if scope and not show else ()
            sentences.append((f"Enclosed: the {quantity} of ", Maths(statement[quantity]), *over, "."))
    return listed(sentences, " ")
