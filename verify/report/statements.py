"""Word the mathematics of a claim: the very statement that the kernel is given, where there is one."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from verify.claims.checks import Certified, Cited
from verify.claims.formal.check import METHOD, Formal
from verify.claims.model import Claim
from verify.report.model import Link, Maths, Span, Text, listed, plain

# For each definition that a reader has seen, together with all that it builds on, the claim that gave it.
Definitions = dict[frozenset[str], str]

_NAME = re.compile(r"[^\W\d][^\W⁰¹²³⁴⁵⁶⁷⁸⁹]*")
_CONSTANT = re.compile(r"\s*\w+\s*=\s*[\d.]+\s*")
_SHORT_DEFINITIONS = 20  # characters, up to which they share a line with the assertion


def maths_lines(claim: Claim, seen: Definitions | None = None) -> tuple[Text, ...]:
    """The claim's formulas. A definition in `seen` is pointed to and not repeated; new ones are added to it."""
    own = tuple(map(Maths, claim.maths))
    if not isinstance(claim.check, Certified) or claim.check.kind != "formula":
        return own
    statement: Mapping[str, Any] = claim.check.statement()
    recalled, new = _definitions(statement.get("define") or (), claim.id, {} if seen is None else seen)
    preamble = listed(filter(None, (recalled, new)), " ")
    if len(plain(new)) <= _SHORT_DEFINITIONS:
        return (*own, listed(filter(None, (preamble, _assertion(statement, preamble))), " "))
    return (*own, preamble, _assertion(statement, preamble))


def planned_method(claim: Claim) -> str:
    """How a claim will be checked, as far as can be told without running it."""
    match claim.check:
        case Certified(kind=kind, method=method):
            return f"{method}; the kernel replays a certificate of kind {kind}"
        case Formal(cross_check=Cited()):
            return METHOD
        case Formal(cross_check=cross_check):
            return f"{METHOD}. Cross-check: {planned_method(replace(claim, check=cross_check))}"
        case Cited(argument):
            return argument
    return str(getattr(claim.check, "method", "")) or " ".join((claim.check.__doc__ or "").split("\n\n")[0].split())


def _definitions(definitions: Iterable[str], claim_id: str, seen: Definitions) -> tuple[Text, Text]:
    """A sentence that points to the definitions given earlier, and one that gives the rest."""
    meanings: dict[str, frozenset[str]] = {}
    earlier: dict[str, list[Span]] = {}
    new: list[Span] = []
    for definition in definitions:
        if _CONSTANT.fullmatch(definition):  # always given, so what builds on it can be recalled at another value
            new.append(Maths(definition))
            continue
        name, *mentioned = _NAME.findall(definition) or [definition]
        meanings[name] = frozenset([definition]).union(*(meanings.get(other, ()) for other in mentioned))
        if (given_by := seen.setdefault(meanings[name], claim_id)) == claim_id:
            new.append(Maths(definition, frozenset(meanings) - {name}))
        else:
            earlier.setdefault(given_by, []).append(Maths(name))
    pointers = [(*listed(names), " as in ", Link(given_by)) for given_by, names in earlier.items()]
    return ("Define ", *listed(pointers, "; "), ".") if earlier else (), ("Let ", *listed(new), ".") if new else ()


def _assertion(statement: Mapping[str, Any], preamble: Text) -> Text:
    maths = partial(Maths, defined=frozenset(_NAME.findall(text)[0] for text in statement.get("define") or ()))
    ranges, assumptions = (listed(map(maths, statement.get(key) or ())) for key in ("for", "assume"))
    scope = (*ranges, *((" with ", *assumptions) if assumptions else ()))
    sentences: list[Text] = []
    if show := statement.get("show"):
        opening = ("For ", *scope, ":\u2002") if scope else ("Then ",) if preamble else ()
        sentences.append((*opening, maths(show), "."))
    for quantity in ("minimum", "maximum", "value"):
        if statement.get(quantity):
            over = (" over ", *scope) if scope and not show else ()
            sentences.append((f"Enclosed: the {quantity} of ", maths(statement[quantity]), *over, "."))
    return listed(sentences, " ")
