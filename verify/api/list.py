"""The paper's claims, without running any."""

from dataclasses import dataclass

from verify.api.show import Explanation, explained
from verify.paper.ledger import CLAIMS
from verify.paper.proofs import PROOFS


@dataclass(frozen=True)
class Listing:
    claims: tuple[Explanation, ...]

    def to_json(self) -> dict[str, object]:
        return {"claims": [claim.to_json() for claim in self.claims]}


def list_claims() -> Listing:
    """Every claim about the paper, in the ledger's order."""
    audit = PROOFS.audit(build=False)
    return Listing(tuple(explained(claim, audit) for claim in CLAIMS))
