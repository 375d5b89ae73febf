"""Ask Coq what each theorem assumes, and accept only axioms of its standard library."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from verify.claims.formal.compiler import PROCESSES, Compiler, Failed
from verify.claims.formal.sources import THEOREMS

# The real numbers of Coq's library are built on the first two kinds. The tactic `interval` computes with the last two.
ALLOWED = {
    "Coq.Reals.ClassicalDedekindReals.": "real numbers",
    "Coq.Logic.FunctionalExtensionality.functional_extensionality_dep": "functional extensionality",
    "Coq.Logic.Classical_Prop.classic": "the excluded middle",
    "Coq.Numbers.Cyclic.Int63.": "machine integers",
    "Coq.Floats.": "machine floats",
}

_CLOSED = "Closed under the global context"
_AXIOM = re.compile(r"([\w.']+) : .*")


def kinds(axioms: Iterable[str]) -> list[str]:
    """The allowed kinds that these axioms fall under, in words."""
    names = list(axioms)
    return [kind for prefix, kind in ALLOWED.items() if any(name.startswith(prefix) for name in names)]


def abridged(axioms: Sequence[str]) -> list[str]:
    """The axioms by name, but for the many on machine numbers, which are counted by module."""
    modules = Counter(name.rpartition(".")[0] for name in axioms if kinds([name])[0].startswith("machine"))
    named = [name for name in axioms if name.rpartition(".")[0] not in modules]
    return named + [f"{count} of {module}" for module, count in modules.items()]


def require_allowed(assumed: Mapping[str, Sequence[str]]) -> None:
    for theorem, axioms in assumed.items():
        for axiom in axioms:
            if not kinds([axiom]):
                raise Failed(f"{theorem} rests on {axiom}, which is not one of the allowed axioms")


def assumptions(compiler: Compiler, folder: Path, library: str, theorems: Sequence[str]) -> dict[str, list[str]]:
    """The full names of each theorem's axioms, by `Print Assumptions` on the files compiled in the folder."""

    def ask(file: str, questions: Sequence[str]) -> list[str]:
        opening = f"Require {library}.{THEOREMS}.\nSet Printing Width 1000000.\n"
        lines = [f'Redirect "{file}{index}" {question}.\n' for index, question in enumerate(questions)]
        # A question about a theorem that uses `interval` takes seconds, so the questions are shared out.
        parts = [folder / f"Part{part}{file}.v" for part in range(PROCESSES)]
        for start, part in enumerate(parts):
            part.write_text(opening + "".join(lines[start::PROCESSES]), "utf-8")
        list(compiler.compile_all(dict.fromkeys(parts, ()), ("-Q", ".", library)))
        try:
            return [(folder / f"{file}{index}.out").read_text("utf-8") for index in range(len(questions))]
        except OSError:
            raise Failed("Coq did not say what the theorems assume") from None

    answers = ask("Assumed", [f"Print Assumptions {library}.{THEOREMS}.{name}" for name in theorems])
    short = {name: _listed_axioms(name, answer) for name, answer in zip(theorems, answers, strict=True)}
    # Coq prints short names, which a module of the development could imitate.
    names = sorted({axiom for axioms in short.values() for axiom in axioms})
    full = dict(zip(names, map(_full_name, ask("Named", [f"About {name}" for name in names])), strict=True))
    return {name: sorted(full[axiom] for axiom in axioms) for name, axioms in short.items()}


def _listed_axioms(theorem: str, answer: str) -> list[str]:
    """Any line but an axiom's is refused: Coq also reports here the checks that were switched off."""
    heading, *lines = re.sub(r"\n +", " ", answer.strip()).split("\n")
    if heading == _CLOSED and not lines:
        return []
    if heading != "Axioms:" or not lines:
        raise Failed(f"of {theorem}, Coq says: {heading[:200]}")
    axioms = []
    for line in lines:
        if not (found := _AXIOM.fullmatch(line)):
            raise Failed(f"of {theorem}, Coq says: {line[:200]}")
        axioms.append(found[1])
    return axioms


def _full_name(answer: str) -> str:
    if not (found := re.search(r"Expands to:\s+Constant\s+(\S+)\s*\Z", answer)):
        raise Failed(f"Coq does not name an axiom: {answer[:200]}")
    return found[1]
