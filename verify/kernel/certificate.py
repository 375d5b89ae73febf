"""The certificate file: its envelope, its limits, and the choice of replay rule. See docs/certificates.md."""

import json
from collections.abc import Mapping
from importlib import import_module
from typing import Any, NoReturn

from verify.kernel.arithmetic.elementary import BOTH, Arithmetic
from verify.kernel.conclusion import Conclusion
from verify.kernel.errors import InputError, Rejected, Undefined
from verify.kernel.fields import Field

Certificate = dict[str, Any]

FORMAT = "adwords-verify-certificate"
VERSION = 2
MAX_BYTES = 64_000_000
# Each kind, and the module of the kernel whose replay(statement, proof, arithmetic) checks it.
KINDS = {
    "formula": "formula.replay",
    "instance": "adwords.instance",
    "run": "adwords.run",
    "lp": "lp.replay",
    "guarantee": "adwords.guarantee",
    "fluid": "adwords.fluid",
    "nested": "adwords.nested",
}


def envelope(kind: str, statement: Mapping[str, object], proof: Mapping[str, object]) -> Certificate:
    return {"format": FORMAT, "version": VERSION, "kind": kind, "statement": dict(statement), "proof": dict(proof)}


def parse(text: str) -> Certificate:
    """Parse a certificate's JSON, refusing what two readers might read differently: floats and repeated keys."""
    try:
        document = json.loads(text, parse_float=_no_float, parse_constant=_no_float, object_pairs_hook=_unique)
    except json.JSONDecodeError as error:
        raise Rejected(f"line {error.lineno}, column {error.colno}: cut off or not JSON: {error.msg}") from None
    except Rejected:
        raise
    except (RecursionError, ValueError):
        raise InputError("nested too deeply, or holds an integer of too many digits") from None
    Field(document).entries()
    return dict(document)


def _no_float(text: str) -> NoReturn:
    raise Rejected(f"the number {text[:40]} must be written as a string")


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    entries: dict[str, object] = {}
    for key, value in pairs:
        if key in entries:
            raise Rejected(f"the key {key[:40]!r} appears twice in one object")
        entries[key] = value
    return entries


def replay(certificate: Certificate, library: str = BOTH) -> Conclusion:
    """Recompute every bound. Returns only if the certificate establishes its statement; raises `Rejected` otherwise."""
    root = Field(certificate)
    root.require(certificate.get("format") == FORMAT, f'not a certificate: expected "format": "{FORMAT}"')
    version = root["version"].integer(1, VERSION)
    root.only("format", "version", "id", "suite", "kind", "statement", "proof")
    root["kind"].require(root["kind"].text() in KINDS, f"expected one of {', '.join(KINDS)}")
    rule = import_module(f"verify.kernel.{KINDS[root['kind'].text()]}")
    options = {"version": version} if root["kind"].text() == "formula" else {}  # the other kinds have not changed
    try:
        conclusion: Conclusion = rule.replay(root["statement"], root["proof"], Arithmetic(library), **options)
    except Undefined as error:
        root["proof"].reject(str(error))
    except RecursionError:
        raise InputError("nested too deeply") from None
    return conclusion
