"""The CPLEX LP format, as Pyomo, PuLP, Gurobi and HiGHS write it. Solvers' own readers would round to floats."""

import re
from fractions import Fraction
from itertools import count
from typing import NoReturn

from verify.kernel.errors import InputError
from verify.linear.lp_names import is_operator, name_notes
from verify.linear.lp_tokens import Token, require_few_coefficients, tokens
from verify.linear.numerals import Numerals
from verify.linear.program import MAX_COEFFICIENTS, Limit, Program, Row, Variable

_FORTRAN_EXPONENT = re.compile(r"[dD][-+]?[0-9]+(?![^\s<>=≤≥])")
_HINTS = {
    "[": "quadratic terms are not supported",
    "^": "the program must be linear",
    "*": "write a term as 3 x, with no *",
    ";": "this looks like lp_solve's format; convert it to MPS",
    ",": "write decimals with a point",
    "(": "multiply out the brackets",
    "/": "write a term as 0.5 x or 1/2 x",
}


def read_lp(text: str, numerals: Numerals) -> Program:
    """Raises `InputError`, whose message starts with the line."""
    return _Reader(text, numerals).read()


class _Reader:
    def __init__(self, text: str, numerals: Numerals) -> None:
        self.lines, self.numerals, self.program = text.rstrip().split("\n"), numerals, Program()
        self.stop = Token("section", "", len(self.lines), len(self.lines[-1]) + 1)
        if len(text) > MAX_COEFFICIENTS:
            require_few_coefficients(self.lines)
        self.stream = tokens(self.lines)
        self.ahead = [next(self.stream, self.stop) for _ in range(3)]
        self.unnamed: list[Row] = []
        self.fortran_note = ""
        self.fortran_limits: dict[str, Token] = {}

    def fail(self, cause: str, at: Token | None = None) -> NoReturn:
        token = at or self.ahead[0]
        hint = "the file ends here, and may be cut off" if token is self.stop else _HINTS.get(token.text)
        start = max(token.column - 61, 0)
        shown = self.lines[token.line - 1][start : start + 90].replace("\t", " ")
        place = f"line {token.line}, column {token.column}"
        raise InputError(
            f"{place}: {cause}{f' ({hint})' if hint else ''}\n    {shown}\n    {'^':>{token.column - start}}"
        )

    def at(self, *kinds: str) -> bool:
        if len(kinds) == 1:
            return self.ahead[0].kind == kinds[0]
        return all(token.kind == kind for token, kind in zip(self.ahead, kinds, strict=False))

    def take(self, kind: str, wanted: str = "") -> Token:
        if not self.at(kind):
            self.fail(f"expected {wanted}")
        self.ahead.append(next(self.stream, self.stop))
        return self.ahead.pop(0)

    def read(self) -> Program:
        if not self.at("section") or self.ahead[0].text not in ("maximize", "minimize"):
            self.fail("expected Maximize or Minimize; a comment starts with \\")
        self.program.maximize = self.take("section").text == "maximize"
        self._label()
        if not self.at("section"):
            self.program.objective, self.program.constant = self._sum()
        entries = {"constraints": self._constraint, "bounds": self._bound, "general": self._integer}
        entries["binary"] = self._binary
        while (section := self.take("section", "+, - or the line Subject To")).text != "end":
            if section.text == "unsupported":
                if not self.at("section"):
                    self.fail("only linear constraints and continuous variables are supported", section)
            elif section.text not in entries:
                self.fail("expected Subject To, Bounds, General, Binary or End", section)
            while not self.at("section"):
                entries[section.text]()
        if self.ahead[0] is not self.stop:
            self.fail("nothing may follow End")
        for name, token in self.fortran_limits.items():
            if name in self.program.variables:
                self.fail("the variables belong on the left; for an exponent, write e", token)
        free_names = (name for number in count(1) if (name := f"R{number}") not in self.program.rows)
        self.program.rows |= dict(zip(free_names, self.unnamed, strict=False))
        self.program.notes += name_notes(self.program.variables)
        if self.fortran_note:
            self.program.notes.append(self.fortran_note)
        return self.program

    def _label(self) -> Token | None:
        if not (self.at("name", "colon") or self.at("number", "colon")):
            return None
        label = self.take(self.ahead[0].kind)
        self.take("colon")
        return label

    def _variable(self) -> str:
        token = self.take("name", "a variable")
        if (name := token.text) not in self.program.variables:
            if not name[0].isascii() and is_operator(name[0]):
                self.fail(f"{name[0]} cannot start a name; write signs as + and -, and a term as 3 x", token)
            self.program.variables[name] = Variable()
        return name

    def _negative(self) -> bool:
        negative = False
        while self.at("sign"):
            negative ^= self.take("sign").text.count("-") % 2 == 1
        return negative

    def _sum(self) -> tuple[dict[str, Fraction], Fraction]:
        terms: dict[str, Fraction] = {}
        constant = Fraction(0)
        while True:
            negative, token = self._negative(), self.ahead[0]
            value = self._coefficient() if token.kind == "number" else Fraction(1)
            value = -value if negative else value
            if token.kind == "number" and not self.at("name"):
                constant += value
            else:
                name = self._variable()
                terms[name] = terms[name] + value if name in terms else value
            if not self.at("sign"):
                return terms, constant

    def _coefficient(self) -> Fraction:
        """1.5D3 x is 1500 x. But solvers read 1.5D3 as a term, and 1.5D+3 x as two, whatever the author meant."""
        number = self.take("number")
        text = number.text
        if "." in text and (exponent := self._exponent(number)):
            if self.at("name", "name") and self.ahead[1].line == number.line:
                text += self.take("name").text
                reading = f"{text} is read as one number"
            else:
                reading = f"the {self.ahead[0].text} of {text}{exponent} is read as a variable"
            self.fortran_note = f"In line {number.line}, {reading}. To leave no doubt, write exponents with e."
        try:
            return self.numerals.read(text)
        except InputError as error:
            self.fail(str(error), number)

    def _exponent(self, number: Token) -> str:
        """What touches a number and looks like Fortran's exponent, as in 1.0D3."""
        match = _FORTRAN_EXPONENT.match(self.lines[number.line - 1], number.column - 1 + len(number.text))
        return match[0] if match else ""

    def _side(self) -> Token:
        sign = "-" * self._negative()
        number = self.take("number", "a number; the variables belong on the left")
        if exponent := self._exponent(number):
            self.fortran_limits[exponent] = self.ahead[0]
            for kind in ("name",) if exponent[1].isdigit() else ("name", "sign", "number"):
                self.take(kind, "an exponent")
        return number._replace(text=sign + number.text + exponent)

    def _relation(self) -> int:
        """1 if what follows is an upper limit, -1 if a lower one, and 0 if both. In this format < means <=."""
        marks = set(self.take("relation", "+, -, <=, >= or =").text)
        return 1 if marks & {"<", "≤"} else -1 if marks & {">", "≥"} else 0

    def _leading(self) -> list[tuple[Token, int]]:
        """The limit that stands first in "1 <= x + y <= 2", if there is one."""
        if self.at("number", "relation") or self.at("sign", "number", "relation"):
            return [(self._side(), -self._relation())]
        return []

    def _limits(self, limits: list[tuple[Token, int]]) -> dict[int, Limit]:
        """Read the limit that follows, if any, and give the value on each side that has one."""
        if not limits or self.at("relation"):
            relation = self._relation()
            limits.append((self._side(), relation))
        last = limits[-1][0]
        if self.ahead[0].line == last.line and not (self.at("name", "colon") or self.ahead[0] is self.stop):
            self.fail("expected the end of the line; the variables belong on the left")
        if len(limits) == 2 and limits[0][1] * limits[1][1] != -1:
            self.fail("expected one lower and one upper limit", last)
        sides: dict[int, Limit] = {}
        for token, side in limits:
            try:
                sides |= {each: self.numerals.limit(token.text, each) for each in ((side,) if side else (-1, 1))}
            except InputError as error:
                self.fail(str(error), token)
        return sides

    def _constraint(self) -> None:
        label = self._label()
        leading = self._leading()
        terms, constant = ({}, Fraction(0)) if self.at("relation") else self._sum()
        sides = {side: end - constant for side, end in self._limits(leading).items() if end is not None}
        row = Row(sides.get(-1), terms, sides.get(1))
        if label is None:
            self.unnamed.append(row)
        elif self.program.rows.setdefault(label.text, row) is not row:
            self.fail(f"two constraints are named {label.text[:100]}", label)

    def _bound(self) -> None:
        leading = [] if self.at("name") else [(self._side(), -self._relation())]
        variable = self.program.variables[self._variable()]
        if not leading and self.ahead[0].text.lower() == "free":
            self.take("name")
            variable.low = variable.high = None
        else:
            sides = self._limits(leading)
            variable.low, variable.high = sides.get(-1, variable.low), sides.get(1, variable.high)

    def _integer(self) -> Variable:
        variable = self.program.variables[self._variable()]
        variable.integer = True
        return variable

    def _binary(self) -> None:
        variable = self._integer()
        variable.low = max(variable.low or Fraction(0), Fraction(0))
        variable.high = Fraction(1) if variable.high is None else min(variable.high, Fraction(1))
