"""Find the price rule with the best guarantee, or certify the guarantee of a given one."""

from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from verify.adwords.amounts import Number
from verify.adwords.pricing.guarantee import guarantee_certificate, with_ceiling
from verify.adwords.pricing.options import certifiable_rule, output_folder, require_count
from verify.adwords.rules import rule_json, write_rule_file
from verify.claims.runner import write_certificate
from verify.files import StrPath
from verify.kernel.adwords.law import PriceRule
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import write_number
from verify.kernel.certificate import Certificate, replay

MAX_GRID = 1000
_CEILING_TO_TRY = Fraction("0.56613")


@dataclass(frozen=True)
class Design:
    """A price rule with its α: GPG under the rule earns at least α/(1 + γ) of the optimum, by the paper's lemmas.

    The kernel has proved the enclosure of α, and that no rule's α is above `ceiling` if that is given.
    """

    rule: PriceRule
    alpha: Interval
    ceiling: Fraction | None
    certificate: Certificate = field(repr=False)
    files: dict[str, Path]

    def to_json(self) -> dict[str, object]:
        return {
            "verdict": "proved",
            "rule": rule_json(self.rule),
            "alpha": list(self.alpha.decimals()),
            "ceiling": None if self.ceiling is None else write_number(self.ceiling),
            "files": {name: str(path) for name, path in self.files.items()},
        }


def design(
    rule: PriceRule | StrPath | None = None,
    *,
    beta: Number | None = None,
    grid: int = 200,
    refine: bool = True,
    out: StrPath | None = None,
) -> Design:
    """Certify a rule: "ladder", "exponential" or a rule file. Without `rule` and `beta`, find the best one first.

    The search solves an LP over `grid` prices, and zooms in on its solution if `refine` is set. With `out`, the
    certificate and a rule that was found are written into that folder.

    >>> design("ladder").alpha.decimals(7)
    ('0.5661237', '0.5661238')
    """
    require_count("grid", grid, 2, MAX_GRID)
    folder, files = output_folder(out), {}
    law: PriceRule
    if rule is None and beta is None:
        from verify.adwords.pricing.program import best_law

        law, ceiling = best_law(grid, refine=refine), _CEILING_TO_TRY
        certificate = with_ceiling(guarantee_certificate(law), _CEILING_TO_TRY)
    else:
        law, ceiling = certifiable_rule(beta, rule), None
        certificate = guarantee_certificate(law)
    replay(certificate)
    if folder and ceiling:
        files = {"rule": folder / "design.rule.json", "certificate": folder / "design.cert.json"}
        write_rule_file(law, files["rule"])
    elif folder:
        files = {"certificate": folder / "guarantee.cert.json"}
    if files:
        write_certificate(certificate, files["certificate"])
    low, high = map(Fraction, certificate["statement"]["alpha"])
    return Design(law, Interval(low, high), ceiling, certificate, files)
