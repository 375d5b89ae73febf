"""Check a list of claims, each after those that it uses."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from graphlib import CycleError, TopologicalSorter

from verify.claims.model import Claim, Context, Result, conclude
from verify.files import StrPath, json_text, write_atomically
from verify.kernel.certificate import Certificate
from verify.kernel.errors import InputError

Progress = Callable[[int, int], None]  # called with (claims done, claims in all)

MAX_ID_BYTES = 100
_SAFE_ID = re.compile(r"\w[\w.+-]*(?<!\.)")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def index_claims(claims: Iterable[Claim]) -> dict[str, Claim]:
    """The claims by id. An id names a certificate's file, so it must be safe and distinct on every file system."""
    by_file: dict[str, Claim] = {}
    for claim in claims:
        unaccented = "".join(c for c in claim.id if not unicodedata.category(c).startswith("M"))
        if not _SAFE_ID.fullmatch(unaccented) or len(claim.id.encode()) > MAX_ID_BYTES:
            raise InputError(
                f"the claim id {claim.id[:MAX_ID_BYTES]!r} cannot name a file: use letters, digits and the marks "
                f". + - _, with a letter or digit first, no full stop last, and at most {MAX_ID_BYTES} bytes"
            )
        if _WINDOWS_DEVICE.fullmatch(claim.id):
            raise InputError(f"the claim id {claim.id!r} cannot name a file on Windows: choose another")
        file = unicodedata.normalize("NFD", claim.id.casefold())
        if earlier := by_file.get(file):
            clash = "appears twice" if earlier.id == claim.id else f"differs from {earlier.id!r} only in case"
            raise InputError(f"the claim id {claim.id!r} {clash}: give each claim its own")
        by_file[file] = claim
    return {claim.id: claim for claim in by_file.values()}


def suggestion(unknown: str, ids: Iterable[str]) -> str:
    """The end of an error message about an unknown id: the ids that were probably meant, if any."""
    close = get_close_matches(unknown[:MAX_ID_BYTES].lower(), list(ids))
    return f" (did you mean {' or '.join(close)}?)" if close else ""


def dependency_order(claims: Iterable[Claim]) -> list[Claim]:
    """The claims, each after all that it uses."""
    by_id = index_claims(claims)
    for claim in by_id.values():
        for used in claim.uses:
            if used not in by_id:
                raise InputError(f"claim {claim.id} uses {used!r}, which no claim has as id{suggestion(used, by_id)}")
    try:
        return [by_id[name] for name in TopologicalSorter({c.id: c.uses for c in by_id.values()}).static_order()]
    except CycleError as error:
        raise InputError(f"claims may not rest on themselves: {' uses '.join(reversed(error.args[1]))}") from None


def with_steps(ids: Iterable[str], claims: Mapping[str, Claim]) -> list[Claim]:
    """The named claims and all that they rest on, in the order of `claims`."""
    wanted: set[str] = set()
    waiting = list(ids)
    while waiting:
        if (name := waiting.pop()) not in wanted:
            wanted.add(name)
            waiting += claims[name].uses
    return [claim for claim in claims.values() if claim.id in wanted]


def run_claims(claims: Sequence[Claim], *, thorough: bool = False, progress: Progress | None = None) -> list[Result]:
    """Check every claim in this process. The results come in the order of the claims.

    >>> from verify.claims.checks import Cited
    >>> [result.verdict.value for result in run_claims([Claim("duality", "Weak duality holds.", Cited("Textbook"))])]
    ['cited']
    """
    results: dict[str, Result] = {}
    for claim in dependency_order(claims):
        used = {name: results[name] for name in claim.uses}
        try:
            results[claim.id] = conclude(claim, claim.check(Context(used, thorough)), used)
        except InputError as error:
            raise InputError(f"claim {claim.id}: {error}") from None
        if progress:
            progress(len(results), len(claims))
    return [results[claim.id] for claim in claims]


def write_certificate(certificate: Certificate, path: StrPath) -> None:
    write_atomically(path, json_text(certificate) + "\n")
