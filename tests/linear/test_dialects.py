"""What other programs and people write, beyond the plain forms of MPS and LP."""

import bz2
import gzip
import lzma
from fractions import Fraction
from pathlib import Path

import pytest

from verify.api.lp import lp
from verify.kernel.errors import InputError
from verify.linear import lp_file, lp_tokens, mps_file, sources

MPS = """NAME
ROWS
 N  cost
 L  cap
COLUMNS
    x         cost      -1
    x         cap       1
RHS
    rhs       cap       1000
BOUNDS
 LO b         x         0
ENDATA
"""
LP = "min\n cost: - x\nst\n cap: x <= 1000\nend\n"
GLPK_EXAMPLES = Path("/usr/share/doc/glpk-utils/examples")


@pytest.mark.parametrize(("packer", "suffix"), [(gzip, ".gz"), (bz2, ".bz2"), (lzma, ".xz"), (gzip, "")])
@pytest.mark.parametrize(("text", "name"), [(MPS, "p.mps"), (LP, "p.lp")], ids=["mps", "lp"])
def test_packed_files(load, packer, suffix, text, name):
    packed = packer.compress(text.encode())
    assert load(packed, name + suffix) == load(text, name + suffix) == load(LP)
    with pytest.raises(InputError, match="damaged or cut off"):
        load(packed[:-12], name + suffix)


def test_the_size_limit_holds_for_what_is_unpacked(load, monkeypatch):
    monkeypatch.setattr(sources, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="1,000 bytes once unpacked"):
        load(gzip.compress((LP + " " * 5000).encode()), "p.lp.gz")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("cap       1\n", "cap       1   $ cost 7\n"),
        (" L  cap", " L  cap $the only row"),
        ("COLUMNS", "$ a remark\nCOLUMNS\n   $ cap 7"),
        ("    x         cap", "              cap"),
        ("1000", "1.0D3"),
        ("1000", "1d+03"),
        ("x         0", "x         +-0.0"),
    ],
)
def test_mps_spellings(load, old, new):
    assert load(MPS.replace(old, new), "p.mps") == load(LP)


@pytest.mark.parametrize("name", [".x", "$x", "...01"])
def test_names_may_start_with_a_mark(load, name):
    mps, plain = MPS.replace("x", name).replace("cap", f"{name}c"), LP.replace("x", name).replace("cap", f"{name}c")
    assert load(mps, "p.mps").rows[f"{name}c"].terms == {name: 1}
    assert load(mps, "p.mps") == load(plain)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1000", "1.0D3"),
        ("1000", "1D+3"),
        ("end", "bounds\n 0.0D0 <= x\nend"),
        ("end", "bounds\n x >= +-0.0\nend"),
        ("end", "bounds\n +-0.0 <= x <= +inf\nend"),
    ],
)
def test_lp_spellings(load, old, new):
    assert load(LP.replace(old, new)) == load(LP)


def test_a_variable_named_like_an_exponent_stays_one(load):
    assert load("min\n2d1 + 3 D2\nst\n2d1 <= 4\nend").rows["R1"].terms == {"d1": 2}
    assert load("min\nd1\nst\n1 <= 2.5d1\nend").rows["R1"].terms == {"d1": Fraction(5, 2)}
    with pytest.raises(InputError, match="belong on the left"):
        load("min\nx\nst\nx <= 2d1\nd1 <= 1\nend")
    program = load("min\n1.5D+3 x\nend")
    assert program.objective == {"D": Fraction(3, 2), "x": 3}
    assert "the D of 1.5D+3 is read as a variable" in program.notes[0]


def test_a_coefficient_with_fortrans_exponent_gets_a_note(load):
    program = load("min\n1.5D3 x\nend")
    assert program.objective == {"x": 1500}
    assert "1.5D3 is read as one number" in program.notes[0]


@pytest.mark.parametrize("name", ["x/2", "x·2", "x²", "x–y", "x×y", "sqrt(x)", "|x|"])
def test_a_name_that_looks_like_a_formula_gets_a_note(load, name):
    (note,) = load(LP.replace("cap: x", f"cap: {name}")).notes
    assert note.startswith(f"{name} is read as the name of a variable")


@pytest.mark.parametrize("name", ["x(1,2)", "x[a/b]", "x_1.2", "größe", "x₁", "~r_1", "max(3)"])
def test_ordinary_names_get_none(load, name):
    assert load(LP.replace("cap: x", f"cap: {name}")).notes == []


@pytest.mark.parametrize(("bound", "high", "noted"), [("", None, 1), (" PL b x\n", None, 0), (" UP b x 1\n", 1, 0)])
def test_an_integer_column_without_a_bound_is_named(load, bound, high, noted):
    text = MPS.replace("COLUMNS", "COLUMNS\n m 'MARKER' 'INTORG'").replace(" LO b         x         0\n", bound)
    program = load(text, "p.mps", relax=True)
    assert program.variables["x"].high == high
    assert sum("variable x is given no upper bound, and is read as having none" in n for n in program.notes) == noted


def test_coefficients_are_counted_before_the_end_of_the_file(load, monkeypatch):
    for module in (lp_file, lp_tokens, mps_file):
        monkeypatch.setattr(module, "MAX_COEFFICIENTS", 2)
    assert load(LP) == load(MPS, "p.mps")
    with pytest.raises(InputError, match="line 5: more than the limit"):
        load(LP.replace("end", "more: 2 x >= 1e3\n???"))
    with pytest.raises(InputError, match="line 8: more than the limit"):
        load(MPS.replace("RHS", " y cap 1\n???"), "p.mps")


@pytest.mark.parametrize(
    ("name", "optimum"),
    [("plan.mps", 296.2166), ("plan.lp", 296.2166), ("alloy.mps", 2149.2479), ("furnace.mps", 2141.9236)],
)
def test_the_examples_of_glpk(name, optimum):
    if not (GLPK_EXAMPLES / name).exists():
        pytest.skip("Debian's glpk-utils is not installed")
    assert round(lp(GLPK_EXAMPLES / name).optimum, 4) == Fraction(str(optimum))
