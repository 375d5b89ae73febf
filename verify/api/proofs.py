"""Check a user's claims of any kind, and hold the results."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from verify.claims.explain import location, summary
from verify.claims.model import Claim, Result
from verify.claims.runner import Progress, run_claims
from verify.files import StrPath

if TYPE_CHECKING:
    from verify.claims.coq import CoqExport


@dataclass(frozen=True)
class Proofs:
    """The results in the order of the claims, the report that was written if any, and what the user should be told."""

    results: tuple[Result, ...] = field(repr=False)
    report: Path | None = None
    notices: tuple[str, ...] = ()

    @property
    def as_expected(self) -> bool:
        """Whether every claim is proved, or refuted where its file expects that."""
        return all(result.as_expected for result in self.results)

    def __bool__(self) -> bool:
        """So that `assert prove(...)` cannot pass on a false claim."""
        return self.as_expected

    def __repr__(self) -> str:
        return "\n".join(map(summary, self.results))

    def to_json(self) -> dict[str, object]:
        claims = []
        for result in self.results:
            optional = {"description": result.claim.source, "location": location(result)}
            entry = result.to_json() | {"expected": result.claim.expected.value}
            claims.append(entry | {key: value for key, value in optional.items() if value})
        return {"claims": claims, "as_expected": self.as_expected}

    def to_coq(self) -> "CoqExport":
        """The claims as goals for CoqInterval, and why any is left out."""
        from verify.claims.coq import export

        return export(self.results)


def check_claims(claims: Sequence[Claim], title: str, out: StrPath | None, progress: Progress | None = None) -> Proofs:
    if out is None:
        return Proofs(tuple(run_claims(claims, progress=progress)))
    from verify.api.own_folder import OwnFolder

    folder = OwnFolder(Path(out))
    folder.require_free(claims)
    results = tuple(run_claims(claims, progress=progress))
    return Proofs(results, *folder.write_own(results, title))
