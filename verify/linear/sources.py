"""From whatever a user passes to the program that will be checked."""

import os
import re
from fractions import Fraction
from pathlib import Path

from verify.claims.request import Floats
from verify.files import PACKED_SUFFIXES, StrPath, read_text
from verify.kernel.arithmetic.numbers import MAX_DIGITS
from verify.kernel.errors import InputError
from verify.linear.lp_file import read_lp
from verify.linear.mps_file import read_mps
from verify.linear.numerals import Numerals
from verify.linear.program import MAX_COEFFICIENTS, Program, TooManyCoefficients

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


def unpacked_name(path: StrPath) -> Path:
    """afiro.mps, for afiro.mps.gz."""
    name = Path(Path(path).name)
    return Path(name.stem) if name.suffix.lower() in PACKED_SUFFIXES else name


def _read_file(path: StrPath, numerals: Numerals) -> Program:
    suffix = unpacked_name(path).suffix.lower()
    if suffix == ".py":
        raise InputError(f"{path}: no script is run from here; call verify.lp(model) in it, or write an LP file")
    if suffix == ".mod":
        raise InputError(f"{path}: a model must be written out first, as by glpsol --check -m FILE --wlp OUT.lp")
    if suffix in (".zip", ".tar", ".tgz", ".7z", ".zst"):
        raise InputError(f"{path}: unpack the file first")
    text = read_text(path, MAX_BYTES, unpack=True)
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
    numbers = [*program.objective.values(), *(value for row in rows for value in row.terms.values())]
    if len(numbers) > MAX_COEFFICIENTS:
        return str(TooManyCoefficients())
    numbers.append(program.constant)
    numbers += [end for each in (rows, variables) for limited in each for end in (limited.low, limited.high) if end]
    ratios = set(map(Fraction.as_integer_ratio, numbers))
    if any(top.bit_length() + bottom.bit_length() > _MAX_NUMBER_BITS for top, bottom in ratios):
        return f"a coefficient is longer than the limit of {_MAX_NUMBER_BITS:,} bits"
    return ""
