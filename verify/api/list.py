"""The paper's claims, without running any."""

from dataclasses import dataclass

from verify.api.show import Explanation, show
from verify.paper.ledger import BY_ID


@dataclass(frozen=True)
class Listing:
    claims: tuple[Explanation, ...]

    def to_json(self) -> dict[str, object]:
        return {"claims": [claim.to_json() for claim in self.claims]}


def list_claims() -> Listing:
    """Every claim about the paper, in the ledger's order."""
    return Listing(tuple(map(show, BY_ID)))
