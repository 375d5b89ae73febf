"""Where the printed text and the mathematics part. None of these overturns a theorem."""

from verify.claims.model import Claim
from verify.paper.errata import formulas, monte_carlo, runs
from verify.paper.errata.slips import SLIPS, Slip

__all__ = ["CLAIMS", "SLIPS", "Slip"]

CLAIMS: tuple[Claim, ...] = (*runs.CLAIMS, *formulas.CLAIMS, *monte_carlo.CLAIMS)
