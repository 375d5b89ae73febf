"""This project's own results, which have not been peer reviewed. docs/beyond.md holds the proofs."""

from verify.claims.model import Claim
from verify.paper.beyond import guarantees, limits, nested

CLAIMS: tuple[Claim, ...] = (*guarantees.CLAIMS, *limits.CLAIMS, *nested.CLAIMS)
