"""The Coq proofs of the paper's theorems. `coq/Model.v` has the definitions, and `coq/Theorems.v` the statements."""

from pathlib import Path

from verify.claims.formal.check import Formal
from verify.claims.formal.development import Development
from verify.claims.model import Check

PROOFS = Development(Path(__file__).parent / "coq")


def in_coq(*theorems: str, cross_check: Check) -> Formal:
    return Formal(PROOFS, theorems, cross_check)
