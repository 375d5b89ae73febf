"""What `design` and `harden` ask of their arguments, checked before any search begins."""

from fractions import Fraction
from pathlib import Path

from verify.adwords.amounts import Number
from verify.adwords.rules import resolve_rule, rule_json
from verify.files import StrPath
from verify.kernel.adwords.law import Exponential, PriceRule
from verify.kernel.errors import InputError

MAX_PIECES = 1000
MAX_RULE_CHARACTERS = 60_000
MAX_NUMBER_CHARACTERS = 100
BETAS = Fraction(1, 10**6), Fraction(1000)
SMALLEST_PRICE = Fraction(1, 10**100)


def certifiable_rule(beta: Number | None, rule: PriceRule | StrPath | None) -> PriceRule:
    """The rule that `--beta` and `--rule` ask for, if it is within the limits of the certificates."""
    law = resolve_rule(beta, rule)
    if isinstance(law, Exponential):
        if not BETAS[0] <= law.beta <= BETAS[1]:
            raise InputError("beta: must be from 1e-6 to 1000 to be certified")
    elif len(law.pieces) > MAX_PIECES:
        raise InputError(f"rule: more than the limit of {MAX_PIECES:,} pieces; merge some")
    elif law.pieces[-1].high < SMALLEST_PRICE:
        raise InputError("rule: a price factor below 1e-100 cannot be certified")
    text = str(rule_json(law))
    if max(map(len, text.split())) > MAX_NUMBER_CHARACTERS:
        raise InputError(f"rule: a number is longer than the limit of {MAX_NUMBER_CHARACTERS} characters; round it")
    if len(text) > MAX_RULE_CHARACTERS:
        raise InputError(f"rule: longer than the limit of {MAX_RULE_CHARACTERS:,} characters; round its numbers")
    return law


def require_count(name: str, value: int, low: int, high: int) -> None:
    if not (isinstance(value, int) and low <= value <= high):
        raise InputError(f"{name}: must be a whole number from {low} to {high:,}")


def output_folder(out: StrPath | None) -> Path | None:
    if out is None:
        return None
    folder = Path(out)
    if not folder.is_dir() and (folder.exists() or folder.suffix == ".json"):
        raise InputError(f"{out}: not a folder; give --out the folder to write into")
    return folder
