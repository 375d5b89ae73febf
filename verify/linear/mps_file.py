"""The MPS format, free or fixed, read without rounding."""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction

from verify.kernel.errors import InputError
from verify.linear.numerals import Numerals
from verify.linear.program import MAX_COEFFICIENTS, Program, Row, TooManyCoefficients, Variable

_FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_SENSES = {"MAX": True, "MAXIMIZE": True, "MIN": False, "MINIMIZE": False}
_SIDES = {"L": (1,), "G": (-1,), "E": (-1, 1), "N": ()}
_VALUED_BOUNDS = {"UP": (1,), "UI": (1,), "LO": (-1,), "LI": (-1,), "FX": (-1, 1)}
_PLAIN_BOUNDS = {"FR": {-1: "-inf", 1: "inf"}, "MI": {-1: "-inf"}, "PL": {1: "inf"}, "BV": {-1: "0", 1: "1"}}
_SECTIONS = ("OBJSENSE", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_UNSUPPORTED = {
    **dict.fromkeys(("QSECTION", "QUADOBJ", "QMATRIX", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise linear objectives",
    "LAZYCONS": "lazy constraints",
    "USERCUTS": "user cuts",
}


def read_mps(text: str, numerals: Numerals) -> Program:
    """Raises `InputError`, whose message starts with the line. Only the fixed form allows spaces in names."""
    lines = text.rstrip().replace("−", "-").split("\n")
    failures = []
    for split in (str.split, _fixed_fields):
        reader = _Reader(numerals, split)
        try:
            return reader.read(lines)
        except InputError as error:
            failures.append((reader.line_number, InputError(f"line {reader.line_number}: {error}")))
            if reader.coefficients > MAX_COEFFICIENTS:
                break
    # The form that got further is the one that the file has.
    raise max(failures, key=lambda failure: failure[0])[1]


def _fixed_fields(line: str) -> list[str]:
    fields = [line[start:end].strip() for start, end in _FIXED_FIELDS]
    if "".join("".join(fields).split()) != "".join(line.split()):
        raise InputError("text stands outside the fixed columns")
    return [field for field in fields if field]


class _Reader:
    def __init__(self, numerals: Numerals, split: Callable[[str], list[str]]) -> None:
        self.numerals, self.split, self.program = numerals, split, Program()
        self.kinds: dict[str, str] = {}
        self.vectors: dict[str, dict[str, str]] = {"RHS": {}, "RANGES": {}}
        self.set_names: dict[str, str] = {}
        self.bounded: set[tuple[str, int]] = set()
        self.marked: list[str] = []  # the variables between INTORG and INTEND
        self.section, self.column, self.integer = "", "", False
        self.line_number = self.coefficients = 0
        self.names_have_dollars = False

    def read(self, lines: list[str]) -> Program:
        for self.line_number, line in enumerate(lines, 1):
            try:
                if not line.startswith("*"):
                    self._line(self._without_comment(line) if "$" in line else line)
            except InputError as error:
                raise InputError(f"{error}\n    {line[:90]}") from None
        if self.section != "ENDATA":
            raise InputError("ENDATA is missing; the file may be cut off")
        self._finish()
        if lines[0].upper().startswith("*SENSE:MAX") and not self.program.maximize:
            raise InputError("only the comment in line 1 says to maximize; add the line OBJSENSE MAX before ROWS")
        return self.program

    def _without_comment(self, line: str) -> str:
        """A word that starts with $ opens a comment. Where names start so, only a $ on its own does."""
        names = {"ROWS": 2, "COLUMNS": 1, "RHS": 1, "RANGES": 1, "BOUNDS": 2}.get(self.section, 0)
        for position, word in enumerate(re.finditer(r"\S+", line)):
            if word[0].startswith("$"):
                is_name = position < names and word.start() > 0 and word[0] != "$"
                self.names_have_dollars |= is_name and self.section in ("ROWS", "COLUMNS")
                declared = word[0] in self.kinds or word[0] in self.program.variables
                if not (is_name or declared or (self.names_have_dollars and word[0] != "$")):
                    return line[: word.start()]
        return line

    def _line(self, line: str) -> None:
        if not (words := line.split()):
            return
        heading = words[0].upper()
        if self.section == "ENDATA":
            raise InputError("nothing may follow ENDATA")
        if heading in _UNSUPPORTED and words[0] not in self.kinds and len(words) not in (3, 5):
            raise InputError(f"{heading} lists {_UNSUPPORTED[heading]}, which are not supported")
        if heading in _SECTIONS and len(words) == 1:
            self.section = heading
        elif heading in ("NAME", "OBJSENSE") and not self.kinds:
            if heading == "OBJSENSE":
                self._sense(words[1:])
        elif self.section == "OBJSENSE":
            self._sense(words)
        elif not self.section or len(words) == 1:
            raise InputError(f"expected one of the sections NAME, {', '.join(_SECTIONS)}")
        elif self.section == "COLUMNS":
            self._column(self.split(line), line)
        else:
            {"ROWS": self._row, "BOUNDS": self._bound}.get(self.section, self._vector)(self.split(line))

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

    def _column(self, words: list[str], line: str) -> None:
        if "'MARKER'" in words:
            if words[-1] not in ("'INTORG'", "'INTEND'"):
                raise InputError("only the markers 'INTORG' and 'INTEND' are supported")
            self.integer = words[-1] == "'INTORG'"
            return
        # A blank in the fixed columns of the name continues the last variable.
        if len(words) % 2 or not (self.column and line.expandtabs()[: _FIXED_FIELDS[1][1]].isspace()):
            self.column = words.pop(0)
            if self.column not in self.program.variables:
                self.program.variables[self.column] = Variable(integer=self.integer)
                self.marked += [self.column] * self.integer
        for row, value in self._pairs(words):
            if self.column in (terms := self.program.rows[row].terms):
                raise InputError(f"this variable already has a coefficient in the row {row[:100]}")
            terms[self.column] = self.numerals.read(value)
            self.coefficients += 1
        if self.coefficients > MAX_COEFFICIENTS:
            raise TooManyCoefficients

    def _one_set(self, name: str) -> None:
        """A blank name continues the last set."""
        if self.set_names.setdefault(self.section, name) != name and name:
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
        elif kind in ("SC", "SI"):
            raise InputError("semi-continuous variables are not supported")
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
        program.notes += self._notes(free)

    def _notes(self, free: list[str]) -> Iterator[str]:
        """The choices on which readers of the format differ."""
        if free[1:]:
            yield f"The objective is {free[0]}, the first of {len(free)} rows of kind N."
        if self.program.constant:
            yield (
                f"The RHS of the objective {free[0][:100]} is subtracted from it, as HiGHS does. GLPK adds it instead."
            )
        if open_ended := [name for name in self.marked if (name, 1) not in self.bounded]:
            others = f" The same goes for {len(open_ended) - 1:,} more." if open_ended[1:] else ""
            yield (
                f"The integer variable {open_ended[0][:100]} is given no upper bound, and is read as having none."
                f"{others} GLPK and HiGHS may take 1 instead: say which is meant, with an UP or PL bound."
            )
