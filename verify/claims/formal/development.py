"""Have Coq check a folder of proofs, unless it has accepted these very sources here before."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from verify.claims.formal import axioms, cache
from verify.claims.formal.compiler import Compiler, Failed, Refused, Unavailable, find_compiler
from verify.claims.formal.sources import THEOREMS, Sources
from verify.claims.model import Audit

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Development:
    """A folder with a `_CoqProject`, which lists its files in the order in which they compile."""

    folder: Path

    def statements(self) -> dict[str, str]:
        return Sources.read(self.folder).statements()

    def audit(self, progress: Progress | None = None, *, build: bool = True) -> Audit:
        """Without `build`, only the cache is asked: then an audit may have a version and no theorems."""
        version = ""
        try:
            compiler = find_compiler()
            version = compiler.version
            sources = Sources.read(self.folder)
            sources.require_no_unproved_step()
            entry = cache.entry_for(sources, compiler)
            if (assumed := cache.load(entry)) is None:
                assumed = _build(sources, compiler, entry, progress or _silent) if build else {}
            axioms.require_allowed(assumed)
        except Unavailable as cause:
            return Audit(unavailable=str(cause))
        except Failed as cause:
            return Audit(version, failure=str(cause))
        return Audit(version, {theorem: tuple(names) for theorem, names in assumed.items()})

    def compiled(self) -> Path:
        """Where the cache keeps the compiled files, for `coqc -Q`."""
        return cache.entry_for(Sources.read(self.folder), find_compiler())


def _silent(done: int, total: int) -> None:
    pass


def _build(sources: Sources, compiler: Compiler, entry: Path, progress: Progress) -> cache.Assumed:
    steps = len(sources.files) + 1
    with TemporaryDirectory(prefix="adwords-verify-") as scratch:
        folder = Path(scratch)
        for name, text in sources.files.items():
            (folder / name).write_text(text, "utf-8")
        needs = {folder / name: [folder / other for other in sources.needed_by(name)] for name in sources.files}
        progress(0, steps)
        try:
            for done, _ in enumerate(compiler.compile_all(needs, ("-Q", ".", sources.name)), 1):
                progress(done, steps)
        except Refused:
            compiler.require_fitting_libraries()
            raise
        if not (folder / f"{THEOREMS}.vo").exists():
            raise Failed("coqc compiled nothing")
        assumed = axioms.assumptions(compiler, folder, sources.name, list(sources.statements()))
        cache.store(entry, folder, assumed)
    progress(steps, steps)
    return assumed
