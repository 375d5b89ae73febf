"""The text of a Coq development: its files in order, and the statements in its file of theorems."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from verify.claims.formal.compiler import Failed

THEOREMS = "Theorems"  # the module that states what is proved

_PROJECT = re.compile(r"\s*-Q \. (?P<name>(?!Coq\b)\w+)(?P<files>(?:\s+\w+\.v)+)\s*")
_COMMENT_MARK = re.compile(r'(\(\*|\*\)|")')
_THEOREM = re.compile(r"^Theorem (\w+) :.*?\.(?=\s)", re.MULTILINE | re.DOTALL)
_UNPROVED = re.compile(r"\b(Admitted|Admit|admit|give_up|Axioms?|Parameters?|Conjectures?|Declare|Load)\b")


@dataclass(frozen=True)
class Sources:
    """The files as they were read once. These very texts are hashed, compiled and shown."""

    name: str
    files: Mapping[str, str]

    @classmethod
    def read(cls, folder: Path) -> "Sources":
        try:
            project = _PROJECT.fullmatch((folder / "_CoqProject").read_text("utf-8"))
            if not project or f"{THEOREMS}.v" not in project["files"].split():
                raise Failed(f"_CoqProject must hold `-Q . NAME`, and then only files, {THEOREMS}.v among them")
            return cls(project["name"], {name: (folder / name).read_text("utf-8") for name in project["files"].split()})
        except (OSError, UnicodeDecodeError) as error:
            raise Failed(f"the Coq sources cannot be read: {error}") from None

    def statements(self) -> dict[str, str]:
        return {found[1]: found[0] for found in _THEOREM.finditer(_without_comments(self.files[f"{THEOREMS}.v"]))}

    def needed_by(self, name: str) -> list[str]:
        """The earlier files that this one names."""
        words, order = set(re.findall(r"\w+", _without_comments(self.files[name]))), list(self.files)
        return [other for other in order[: order.index(name)] if other.removesuffix(".v") in words]

    def require_no_unproved_step(self) -> None:
        """Coq reports what a theorem assumes. This also refuses an assumption that no theorem uses yet."""
        for name, text in self.files.items():
            if found := _UNPROVED.search(code := _without_comments(text)):
                line = code.count("\n", 0, found.start()) + 1
                raise Failed(f"{name}, line {line}: `{found[0]}` is not allowed in the proofs")


def _without_comments(text: str) -> str:
    """Comments nest, and a string hides their marks, inside a comment too. Line breaks stay."""
    kept: list[str] = []
    depth, quoted = 0, False
    for piece in _COMMENT_MARK.split(text):
        quoted ^= piece == '"'
        depth += piece == "(*" and not quoted
        kept.append("\n" * piece.count("\n") if depth else piece)
        depth -= bool(depth) and piece == "*)" and not quoted
    return "".join(kept)
