"""The module that holds the rules of each operation, beyond arithmetic, elementary functions and integrals."""

from typing import Protocol

from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.taylor import Model
from verify.kernel.enclosure import infima, jumps, powers, primitives, roots, sums, tails
from verify.kernel.enclosure.domain import Domain
from verify.kernel.language.algebra import Expr


class Rules(Protocol):
    """As the methods of `Domain` with these names. Each raises `Undefined` if it has no answer."""

    def enclose(self, region: Domain, expr: Expr) -> Interval: ...

    def model(self, region: Domain, expr: Expr) -> Model: ...

    def derivative(self, region: Domain, expr: Expr, name: str) -> Expr: ...


RULES: dict[str, Rules] = {
    **dict.fromkeys(("asin", "cbrt", "erfc", "lambertw", "loggamma", "polygamma"), primitives),
    **dict.fromkeys(("floor", "piecewise", "guarded"), jumps),
    "infimum": infima,
    "root": roots,
    "series": sums,
    "raised": powers,
    "tail": tails,
}
