"""Find an instance on which GPG does badly under a price rule, and certify the limit of its ratio."""

from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from verify.adwords.amounts import Number
from verify.adwords.instance import Instance
from verify.adwords.pricing.graded import graded_instance, graded_problem, hardest_level
from verify.adwords.pricing.nested import hardest_levels, nested_certificate, nested_instance
from verify.adwords.pricing.options import certifiable_rule, output_folder, require_count
from verify.adwords.pricing.profiles import Profile, hardest_profile, profile_certificate, profile_instance
from verify.adwords.rules import rule_json
from verify.claims.runner import write_certificate
from verify.files import StrPath, json_text, write_atomically
from verify.kernel.adwords.law import PriceRule
from verify.kernel.adwords.nested import Levels
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import write_number
from verify.kernel.certificate import Certificate, replay
from verify.kernel.errors import InputError

FAMILIES = ("paper", "graded", "nested")
MAX_STEPS = 300
MAX_BIDS = 2_100_000
_CELLS = 4000


@dataclass(frozen=True)
class Hardened:
    """A family of instances, the kernel's enclosure of GPG's ratio on it as it grows, and one of its members.

    Section 4.4's family has a `profile` of (length, bid) steps, the graded family has a `level`, and the nested one
    has the `levels` (q₀, q₁, s).
    """

    rule: PriceRule
    family: str
    ratio: Interval
    profile: Profile | None = field(repr=False)
    level: Fraction | None
    instance: Instance = field(repr=False)
    certificate: Certificate = field(repr=False)
    files: dict[str, Path]
    levels: Levels | None = None

    def to_json(self) -> dict[str, object]:
        return {
            "verdict": "proved",
            "rule": rule_json(self.rule),
            "family": self.family,
            "ratio": list(self.ratio.decimals()),
            "profile": self.profile and [[write_number(part) for part in step] for step in self.profile],
            "level": None if self.level is None else write_number(self.level),
            "levels": self.levels and dict(zip(("q0", "q1", "s"), map(write_number, self.levels), strict=True)),
            "files": {name: str(path) for name, path in self.files.items()},
        }


def harden(
    rule: PriceRule | StrPath | None = None,
    *,
    beta: Number | None = None,
    family: str = "paper",
    steps: int = 250,
    size: int = 250,
    split: int = 1,
    out: StrPath | None = None,
) -> Hardened:
    """Find the hardest member of a family: "paper" (Section 4.4's, with `steps` steps), "graded" or "nested".

    The instance has `size` small advertisers (in the nested family, children), whose budgets last `split` bids each.
    With `out`, it is written into that folder, beside the certificate.

    >>> harden("ladder", steps=4, size=10).ratio.decimals(6)
    ('0.566123', '0.566124')
    """
    law, folder = certifiable_rule(beta, rule), output_folder(out)
    if family not in FAMILIES:
        raise InputError(f"family: there is no {family!r}; choose from {', '.join(FAMILIES)}")
    require_count("steps", steps, 1, MAX_STEPS)
    require_count("size", size, 2, 1000)
    require_count("split", split, 1, 1000)
    if 2 * split * size * (size + 1) > MAX_BIDS:
        raise InputError(f"the instance would pass the limit of {MAX_BIDS:,} bids; lower --size or --split")

    profile = level = levels = None
    if family == "paper":
        profile = hardest_profile(law, steps)
        certificate, instance = profile_certificate(law, profile, _CELLS), profile_instance(profile, size, split)
    elif family == "nested":
        levels = hardest_levels(law)
        certificate, instance = nested_certificate(law, levels, _CELLS), nested_instance(law, levels, size, split)
    else:
        from verify.prover.search import find_certificate

        level = hardest_level(law)
        certificate, instance = find_certificate(graded_problem(law, level)), graded_instance(law, level, size, split)
    ratio = replay(certificate).enclosure
    assert ratio is not None

    files = {"instance": folder / "hard.json", "certificate": folder / "hard.cert.json"} if folder else {}
    if files:
        write_atomically(files["instance"], json_text(instance.to_json()) + "\n")
        write_certificate(certificate, files["certificate"])
    return Hardened(law, family, ratio, profile, level, instance, certificate, files, levels)
