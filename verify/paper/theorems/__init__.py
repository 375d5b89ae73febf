from verify.claims.model import Claim

CLAIMS: tuple[Claim, ...] = ()
