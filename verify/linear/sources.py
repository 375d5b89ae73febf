"""From whatever a user passes to the program that will be checked."""

import os
import re
from pathlib import Path

from verify.claims.request import Floats
from verify.files import StrPath, read_text
from verify.kernel.arithmetic.numbers import MAX_DIGITS
from verify.kernel.errors import InputError
from verify.linear.lp_file import read_lp
from verify.linear.mps_file import read_mps
from verify.linear.numerals import Numerals
from verify.linear.program import MAX_COEFFICIENTS, Program

MAX_BYTES = 32_000_000
_MAX_NUMBER_BITS = 3 * MAX_DIGITS  # so that a certificate can state the number


def load_program(source: object, floats: Floats | None = None, *, relax: bool = False) -> Program:
    """Read a file or a Pyomo model. By default a file means what it says, and a model's floats mean fractions."""
    if isinstance(source, str | os.PathLike):
        numerals, place = Numerals(floats or "decimal"), f"{source}: "
        program = _read_file(source, numerals)
    else:
        from verify.linear.pyomo_model import read_model

        numerals, place = Numerals(floats or "fraction"), ""
        program = read_model(source, numerals)
    if cause := _flaw(program):
        raise InputError(place + cause)
    if integers := [name for name, variable in program.variables.items() if variable.integer]:
        if not relax:
            raise InputError(f"{place}{integers[0][:100]} is an integer variable; set relax for the LP relaxation")
        program.notes.append(f"This is the LP relaxation: {len(integers):,} integer variable(s) are taken as real.")
    program.notes += numerals.notes()
    return program


def _read_file(path: StrPath, numerals: Numerals) -> Program:
    suffix = Path(path).suffix.lower()
    if suffix == ".py":
        raise InputError(f"{path}: no script is run from here; call verify.lp(model) in it, or write an LP file")
    if suffix in (".gz", ".bz2", ".xz", ".zip"):
        raise InputError(f"{path}: unpack the file first")
    text = read_text(path, MAX_BYTES)
    is_mps = suffix == ".mps" or (suffix != ".lp" and re.search(r"^ROWS[ \t]*$", text, re.MULTILINE))
    try:
        return (read_mps if is_mps else read_lp)(text, numerals)
    except InputError as error:
        raise InputError(f"{path}, {error}") from None


def _flaw(program: Program) -> str:
    if not program.variables:
        return "the program has no variables"
    if hidden := [name for name in (*program.variables, *program.rows) if not name.isprintable()]:
        return f"the name {hidden[0][:100]!r} holds an invisible character"
    rows, variables = program.rows.values(), program.variables.values()
    numbers = [program.constant, *program.objective.values(), *(value for row in rows for value in row.terms.values())]
    if len(numbers) > MAX_COEFFICIENTS:
        return f"more than the limit of {MAX_COEFFICIENTS:,} coefficients"
    numbers += [end for each in (rows, variables) for limited in each for end in (limited.low, limited.high) if end]
    if any(value.numerator.bit_length() + value.denominator.bit_length() > _MAX_NUMBER_BITS for value in numbers):
        return f"a coefficient is longer than the limit of {_MAX_NUMBER_BITS:,} bits"
    return ""
