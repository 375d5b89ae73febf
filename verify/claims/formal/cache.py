"""Compiled proofs, kept in the user's cache under the hash of all that they depend on."""

import hashlib
import json
import os
import platform
import shutil
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from verify.claims.formal.compiler import Compiler
from verify.claims.formal.sources import Sources

Assumed = dict[str, list[str]]  # each theorem's axioms

_RECORD = "accepted.json"
_RECORD_VERSION = 1  # raise it when the questions put to Coq change


def entry_for(sources: Sources, compiler: Compiler) -> Path:
    """The host's name is part of the key, so that a shared or copied cache vouches for no other machine."""
    inputs = [_RECORD_VERSION, platform.node(), compiler.fingerprint, sources.name, list(sources.files.items())]
    home = os.environ.get("XDG_CACHE_HOME", "")
    root = Path(home if os.path.isabs(home) else os.path.expanduser("~/.cache"))
    return root / "adwords-verify" / "coq" / _digest(json.dumps(inputs).encode())


def load(entry: Path) -> Assumed | None:
    """What Coq found, if the entry is whole and is the one that its name says."""
    try:
        record = json.loads((entry / _RECORD).read_bytes())
        assumed: Assumed = record["assumed"]
        return assumed if record["seal"] == _seal(entry.name, entry, assumed) else None
    except (OSError, ValueError, LookupError, TypeError):
        return None


def store(entry: Path, built: Path, assumed: Assumed) -> None:
    """Put a finished build in place in one step. Where that fails, the next run builds again."""
    record = {"assumed": assumed, "seal": _seal(entry.name, built, assumed)}
    with suppress(OSError):
        entry.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=entry.parent, prefix=".") as holder:
            staged = Path(holder, "entry")
            staged.mkdir()
            for file in built.glob("*.vo"):
                shutil.copyfile(file, staged / file.name)
            (staged / _RECORD).write_text(json.dumps(record))
            if load(entry) is None:
                shutil.rmtree(entry, ignore_errors=True)
                staged.rename(entry)


def _seal(key: str, folder: Path, assumed: Assumed) -> str:
    compiled = {file.name: _digest(file.read_bytes()) for file in folder.glob("*.vo")}
    return _digest(json.dumps([key, compiled, assumed], sort_keys=True).encode())


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
