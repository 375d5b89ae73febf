"""A problem as the user wrote it, in the kernel's language. The translator is loaded only if the kernel needs it."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from verify.claims.request import NO_OPTIMUM, QUANTITIES, names_in, require_readable
from verify.kernel.errors import InputError, Rejected
from verify.kernel.fields import Field
from verify.kernel.language.meaning import Scope
from verify.kernel.language.syntax import Parser
from verify.prover.problem import Problem

SHARED = "shared"  # the place, in an error, of a definition that stands above the claims
_PLACE = re.compile(r"([a-z]+(?:\[\d+\]|\.\w+)?)(, column \d+)?(?=:)")


@dataclass(frozen=True)
class Shared:
    """A definition that a file offers to all its claims."""

    name: str
    parameters: tuple[str, ...]
    entry: Field


def shared_definitions(texts: Sequence[str]) -> list[Shared]:
    scope, shared = Scope(), []
    for index, text in enumerate(texts):
        entry = Field(text, f"define[{index}]")
        try:
            variable, inputs, _ = Parser(text, entry.place).definition()
            name, parameters = variable.text, tuple(each.text for each in inputs)
        except Rejected:
            from verify.notation.translator import head_of

            name, parameters = head = head_of(entry)
            entry = replace(entry, value=f"{head.write()} = 0")
        scope = scope.define(entry)
        shared.append(Shared(name, parameters, Field(text, f"{SHARED}[{index}]")))
    return shared


def read(
    problem: Problem,
    shared: Sequence[Shared] = (),
    require: Callable[[Problem], None] = require_readable,
    given: Sequence[str] = (),
) -> tuple[Problem, Problem]:
    """The problem as written and as read, each with the shared definitions that it needs.

    Its formulas may be SymPy's. `given` names are known without a range. Whatever the kernel can read as it stands is
    not translated, so that no notation changes what a strict formula means.
    """
    if all(isinstance(text, str) for text in _texts(problem)):
        inherited = [each.entry.text() for each in _needed(shared, problem, lambda entry: entry.text())]
        written = replace(problem, define=(*inherited, *problem.define))
        with suppress(InputError):
            require(written)
            return written, written
    translation = _Translation(problem, shared, given)
    try:
        require(translation.problem)
    except InputError as error:
        raise InputError(translation.placed(str(error))) from None
    return translation.written, translation.problem


def _texts(problem: Problem) -> list[str]:
    formulas = (problem.show, problem.minimum, problem.maximum, problem.value, problem.rewrite)
    lists = (problem.ranges, problem.define, problem.assume, problem.multipliers, problem.where.values())
    return [*(text for text in formulas if text is not None), *(text for texts in lists for text in texts)]


def _needed(shared: Sequence[Shared], problem: Problem, text_of: Callable[[Field], str]) -> list[Shared]:
    """The file's definitions that a claim builds on. The others stay out of its statement and its certificate."""
    mentioned, needed = names_in(" ".join(_texts(problem))), []
    for definition in reversed(shared):
        if definition.name in mentioned:
            needed.append(definition)
            mentioned |= names_in(text_of(definition.entry))
    return needed[::-1]


def _printed(problem: Problem) -> Problem:
    """With each of SymPy's expressions as SymPy prints it."""
    keys = [key for key in ("show", *QUANTITIES) if getattr(problem, key) is not None]
    texts: dict[str, Any] = {key: str(getattr(problem, key)) for key in keys}
    texts |= {key: tuple(map(str, getattr(problem, key))) for key in ("ranges", "define", "assume")}
    return replace(problem, **texts)


class _Translation:
    def __init__(self, problem: Problem, shared: Sequence[Shared], given: Sequence[str]) -> None:
        from verify.notation.translator import Head, Translator, head_of

        own = Field(list(problem.define), "define").items()
        heads = [(Head(each.name, each.parameters), each.entry) for each in shared]
        self._translator = translator = Translator([*heads, *((head_of(entry), entry) for entry in own)], given)
        self._origins: dict[str, tuple[Field, str]] = {}

        show = None if problem.show is None or (given and problem.show in NO_OPTIMUM) else Field(problem.show, "show")
        ranges = [(e, text) for e in Field(list(problem.ranges), "for").items() for text in translator.ranges(e)]
        if show and not given:
            ranges += [(show, text) for text in translator.quantified_ranges(show)]
        definitions = [(entry, translator.definition(entry)) for entry in own]
        assumptions = Field(list(problem.assume), "assume").items()
        read = replace(
            problem,
            show=self._note(show, translator.comparison(show, with_ranges=not given)) if show else problem.show,
            ranges=self._listed("for", ranges),
            define=[text for _, text in definitions],
            assume=tuple(self._note(entry, translator.comparison(entry)) for entry in assumptions),
            minimum=self._optional(problem.minimum, "minimum"),
            maximum=self._optional(problem.maximum, "maximum"),
            value=self._optional(problem.value, "value"),
        )
        read = self._with_hints(read)
        inherited = [each.entry for each in _needed(shared, read, translator.definition)]
        definitions[:0] = [(entry, translator.definition(entry)) for entry in inherited]
        self.problem = replace(read, define=self._listed("define", definitions))
        self.written = _printed(replace(problem, define=(*(entry.text() for entry in inherited), *problem.define)))

    def _with_hints(self, problem: Problem) -> Problem:
        translator = self._translator
        points = Field(dict(problem.witness), "witness").entries()
        substitutes = Field(dict(problem.where), "where").entries()
        hinted = replace(
            problem,
            multipliers=tuple(map(self._formula, Field(list(problem.multipliers), "multipliers").items())),
            witness={translator.name(key, "witness"): self._formula(entry) for key, entry in points.items()},
            where={translator.name(key, "where"): self._formula(entry) for key, entry in substitutes.items()},
        )
        if problem.rewrite is None:
            return hinted
        rewrite = Field(problem.rewrite, "rewrite")
        return replace(hinted, rewrite=self._note(rewrite, translator.formula(rewrite, also=hinted.where)))

    def _optional(self, text: str | None, key: str) -> str | None:
        return None if text is None else self._formula(Field(text, key))

    def _formula(self, entry: Field) -> str:
        return self._note(entry, self._translator.formula(entry))

    def _note(self, entry: Field, reading: str) -> str:
        self._origins[entry.place] = entry, reading
        return reading

    def _listed(self, key: str, readings: Sequence[tuple[Field, str]]) -> tuple[str, ...]:
        self._origins |= {f"{key}[{index}]": reading for index, reading in enumerate(readings)}
        return tuple(text for _, text in readings)

    def placed(self, error: str) -> str:
        """The kernel's complaint about a reading, at the place of the text that was written."""
        if not (place := _PLACE.match(error)) or place[1] not in self._origins:
            return error
        entry, reading = self._origins[place[1]]
        column = (place[2] or "") if entry.value == reading else ", as it was read"
        return entry.place + column + error[place.end() :]
