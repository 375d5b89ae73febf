"""The paper's numbered statements, in its order. Where the printed statement fails, the claim is the repaired one."""

from verify.claims.model import Claim
from verify.paper.theorems import (
    decomposable,
    deterministic,
    examples,
    fractional,
    integral,
    multichannel,
    stochastic,
    upper_bound,
)

CLAIMS: tuple[Claim, ...] = tuple(
    claim
    for module in (deterministic, fractional, integral, upper_bound, decomposable, multichannel, stochastic, examples)
    for claim in module.CLAIMS
)

NUMBERED: tuple[str, ...] = (
    *(f"theorem-{number}" for number in range(1, 8)),
    "corollary-1",
    *(f"lemma-{number}" for number in range(1, 16)),
    *(f"example-{number}" for number in ("3.1", "4.1", "4.2", "C.1", "C.2", "J.1")),
)
