"""Every claim about the paper, by chapter and by id."""

from verify.claims.checks import Certified
from verify.claims.model import Claim
from verify.claims.runner import index_claims, suggestion
from verify.kernel.errors import InputError
from verify.paper import analysis, beyond, errata, instances, theorems

SUITE = "paper"  # stamped on the ledger's certificates, to tell them from a user's own

CHAPTERS: dict[str, tuple[Claim, ...]] = {
    "analysis": analysis.CLAIMS,
    "theorems": theorems.CLAIMS,
    "errata": errata.CLAIMS,
    "instances": instances.CLAIMS,
    "beyond": beyond.CLAIMS,
}
TITLES = {
    "analysis": "numerical steps",
    "theorems": "theorems and lemmas",
    "errata": "errata",
    "instances": "single instances",
    "beyond": "beyond the paper",
}
CLAIMS = tuple(claim for chapter in CHAPTERS.values() for claim in chapter)
BY_ID = index_claims(CLAIMS)


def cost(claim: Claim) -> float:
    """Roughly how many seconds a claim takes. It decides which claims start first, and nothing else."""
    return 0.2 if isinstance(claim.check, Certified) else 1


def find(claim_id: str) -> Claim:
    if claim_id not in BY_ID:
        hint = suggestion(claim_id, BY_ID)
        raise InputError(f"no claim has the id {claim_id[:100]!r}{hint}; `adwords-verify list` shows them all")
    return BY_ID[claim_id]
