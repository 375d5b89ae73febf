"""The MPS format, free or fixed, read without rounding."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from verify.kernel.errors import InputError
from verify.linear.numerals import Numerals
from verify.linear.program import Program, Row, Variable

_FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_SENSES = {"MAX": True, "MAXIMIZE": True, "MIN": False, "MINIMIZE": False}
_SIDES = {"L": (1,), "G": (-1,), "E": (-1, 1), "N": ()}
_VALUED_BOUNDS = {"UP": (1,), "UI": (1,), "LO": (-1,), "LI": (-1,), "FX": (-1, 1)}
_PLAIN_BOUNDS = {"FR": {-1: "-inf", 1: "inf"}, "MI": {-1: "-inf"}, "PL": {1: "inf"}, "BV": {-1: "0", 1: "1"}}


def read_mps(text: str, numerals: Numerals) -> Program:
    """Raises `InputError`, whose message starts with the line. Only the fixed form allows spaces in names."""
    try:
        return _Reader(numerals).read(text, str.split)
    except InputError:
        with suppress(InputError):
            return _Reader(numerals).read(text, _fixed_fields)
        raise


def _fixed_fields(line: str) -> list[str]:
    fields = [line[start:end].strip() for start, end in _FIXED_FIELDS]
    if "".join("".join(fields).split()) != "".join(line.split()):
        raise InputError("text stands outside the fixed columns")
    return [field for field in fields if field]


class _Reader:
    def __init__(self, numerals: Numerals) -> None:
        self.numerals, self.program = numerals, Program()
        self.kinds: dict[str, str] = {}
        self.vectors: dict[str, dict[str, str]] = {"RHS": {}, "RANGES": {}}
        self.set_names: dict[str, str] = {}
        self.bounded: set[tuple[str, int]] = set()
        self.section, self.integer = "", False

    def read(self, text: str, split: Callable[[str], list[str]]) -> Program:
        entries = {"OBJSENSE": self._sense, "ROWS": self._row, "COLUMNS": self._column, "BOUNDS": self._bound}
        entries |= {"RHS": self._vector, "RANGES": self._vector}
        lines = text.rstrip().replace("−", "-").split("\n")
        for number, line in enumerate(lines, 1):
            if not (words := line.split()) or line.startswith("*"):
                continue
            try:
                heading = words[0].upper()
                if self.section == "ENDATA":
                    raise InputError("nothing may follow ENDATA")
                if heading in (*entries, "ENDATA") and not words[1:]:
                    self.section = heading
                elif heading in ("NAME", "OBJSENSE") and not self.kinds:
                    if heading == "OBJSENSE":
                        self._sense(words[1:])
                elif self.section == "OBJSENSE" or (self.section and words[1:]):
                    entries[self.section](split(line))
                else:
                    raise InputError(f"expected one of the sections NAME, {', '.join(entries)} and ENDATA")
            except InputError as error:
                raise InputError(f"line {number}: {error}\n    {line[:90]}") from None
        try:
            if self.section != "ENDATA":
                raise InputError("ENDATA is missing; the file may be cut off")
            self._finish()
        except InputError as error:
            raise InputError(f"line {len(lines)}: {error}") from None
        if lines[0].upper().startswith("*SENSE:MAX") and not self.program.maximize:
            raise InputError("line 1: only this comment says to maximize; add the line OBJSENSE MAX before ROWS")
        return self.program

    def _sense(self, words: list[str]) -> None:
        if len(words) != 1 or words[0].upper() not in _SENSES:
            raise InputError("expected MAX or MIN")
        self.program.maximize = _SENSES[words[0].upper()]

    def _row(self, words: list[str]) -> None:
        if len(words) != 2 or words[0].upper() not in _SIDES:
            raise InputError("expected N, L, G or E, and the row's name")
        if words[1] in self.kinds:
            raise InputError("two rows have this name")
        self.kinds[words[1]], self.program.rows[words[1]] = words[0].upper(), Row()

    def _pairs(self, words: list[str]) -> list[tuple[str, str]]:
        if len(words) not in (2, 4):
            raise InputError("expected a name, and then one or two pairs of a row and a number")
        for row in words[::2]:
            if row not in self.kinds:
                raise InputError(f"the row {row[:100]} is not listed under ROWS")
        return list(zip(words[::2], words[1::2], strict=True))

    def _column(self, words: list[str]) -> None:
        if words[1:] in (["'MARKER'", "'INTORG'"], ["'MARKER'", "'INTEND'"]):
            self.integer = words[2] == "'INTORG'"
            return
        self.program.variables.setdefault(words[0], Variable(integer=self.integer))
        for row, value in self._pairs(words[1:]):
            if words[0] in (terms := self.program.rows[row].terms):
                raise InputError(f"this variable already has a coefficient in the row {row[:100]}")
            terms[words[0]] = self.numerals.read(value)

    def _one_set(self, name: str) -> None:
        if self.set_names.setdefault(self.section, name) != name:
            raise InputError(f"a second set of {self.section} begins here; keep only one")

    def _vector(self, words: list[str]) -> None:
        self._one_set(words.pop(0) if len(words) % 2 else "")
        for row, value in self._pairs(words):
            if row in self.vectors[self.section]:
                raise InputError(f"the row {row[:100]} appears twice under {self.section}")
            self.numerals.read(value)
            self.vectors[self.section][row] = value

    def _bound(self, words: list[str]) -> None:
        kind, *names = words[0].upper(), *words[1:]
        if kind in _VALUED_BOUNDS and len(names) in (2, 3):
            sides = dict.fromkeys(_VALUED_BOUNDS[kind], names.pop())
        elif kind in _PLAIN_BOUNDS and len(names) in (1, 2, 3):
            sides, names = _PLAIN_BOUNDS[kind], names[:2]
        else:
            raise InputError(
                f"expected one of {', '.join([*_VALUED_BOUNDS, *_PLAIN_BOUNDS])}, a variable and its limit"
            )
        self._one_set(names[0] if names[1:] else "")
        if (variable := self.program.variables.get(names[-1])) is None:
            raise InputError(f"the variable {names[-1][:100]} is not listed under COLUMNS")
        variable.integer |= kind in ("UI", "LI", "BV")
        for side, value in sides.items():
            self.bounded.add((names[-1], side))
            setattr(variable, "high" if side > 0 else "low", self.numerals.limit(value, side))

    def _finish(self) -> None:
        program, right = self.program, self.vectors["RHS"]
        for name, variable in program.variables.items():
            if (variable.high or 0) < 0 and (name, -1) not in self.bounded:
                raise InputError(f"{name[:100]} has only a negative upper limit, and solvers differ; add MI or LO")
        for name, kind in self.kinds.items():
            row, text = program.rows[name], right.get(name, "0")
            sides = {side: self.numerals.limit(text, side) for side in _SIDES[kind]}
            if sides and name in self.vectors["RANGES"]:
                width = self.numerals.read(self.vectors["RANGES"][name])
                side = {"L": -1, "G": 1}.get(kind, 1 if width > 0 else -1)
                sides[side] = self.numerals.read(text) + side * abs(width)
            row.low, row.high = sides.get(-1), sides.get(1)
        free = [name for name, kind in self.kinds.items() if kind == "N"]
        if free:
            program.objective = program.rows.pop(free[0]).terms
            program.constant = -self.numerals.read(right[free[0]]) if free[0] in right else Fraction(0)
        if free[1:]:
            program.notes.append(f"The objective is {free[0]}, the first of {len(free)} rows of kind N.")
