import random
import re
from fractions import Fraction

import highspy
import pyomo.environ as pyo
import pytest
from pyomo.common.numeric_types import RegisterNumericType

from verify.api.lp import lp
from verify.kernel.errors import InputError
from verify.linear.sources import load_program

RegisterNumericType(Fraction)

LP = """\\ Every kind of line
MAXIMIZE
 gain: 0.1 x + 2y - z
   + 1/3 w[1,2] + 5
Subject To
 cap: x + y + x <= 4.5 \\ x twice
 floor: - z + 1 >= -1e1
 band: -1 <= x - y <= 2
 tie: y - w[1,2] = 0
Bounds
 -2 <= z <= 1e30
 y <= 3
 w[1,2] free
 x >= -inf
End
"""
MPS = """* Every kind of line
NAME sample
OBJSENSE
    MAX
ROWS
 N gain
 L cap
 G floor
 E band
 E tie
COLUMNS
 x gain 0.1 cap 2
 x band 1
 y gain 2 cap 1
 y band -1 tie 1
 z gain -1 floor -1
 w[1,2] gain 1/3 tie -1
RHS
 rhs gain -5 cap 4.5
 rhs floor -11 band 2
RANGES
 rng band -3
BOUNDS
 LO b z -2
 UP b y 3
 FR b w[1,2]
 MI b x
ENDATA
"""
MEANT = {
    "sense": "maximize",
    "objective": {"x": "0.1", "y": "2", "z": "-1", "w[1,2]": "1/3"},
    "constant": "5",
    "variables": {"x": [None, None], "y": ["0", "3"], "z": ["-2", None], "w[1,2]": [None, None]},
    "constraints": {
        "cap": [None, {"x": "2", "y": "1"}, "4.5"],
        "floor": ["-11", {"z": "-1"}, None],
        "band": ["-1", {"x": "1", "y": "-1"}, "2"],
        "tie": ["0", {"y": "1", "w[1,2]": "-1"}, "0"],
    },
}


@pytest.mark.parametrize(("text", "name"), [(LP, "p.lp"), (MPS, "p.mps"), (LP, "p.txt"), (MPS, "p.txt")])
def test_files_are_read_exactly(load, text, name):
    assert load(text, name).to_json() == MEANT
    assert load(text.replace("\n", "\r\n").replace("-", "−"), name, encoding="utf-16").to_json() == MEANT


def test_fixed_mps_may_have_spaces_in_names(load):
    text = (
        "NAME\nROWS\n N  cost\n G  my row\nCOLUMNS\n    my var    my row    2\nRHS\n              my row    1\nENDATA"
    )
    assert load(text, "p.mps").to_json()["constraints"] == {"my row": ["1", {"my var": "2"}, None]}


@pytest.mark.parametrize(("kind", "width", "ends"), [("L", -3, [-1, 2]), ("G", -3, [2, 5]), ("E", 3, [2, 5])])
def test_mps_ranges(load, kind, width, ends):
    row = load(MPS.replace("E band", f"{kind} band").replace("band -3", f"band {width}"), "p.mps").rows["band"]
    assert [row.low, row.high] == ends


def test_unnamed_constraints_get_free_names(load):
    assert list(load("min\nx\nst\nx >= 1\nR1: x >= 2\n-x <= 3\nend").rows) == ["R1", "R2", "R3"]


def test_a_variable_may_be_named_like_a_section(load):
    program = load("min\nobj: bin + end\nst\nbin >= 1\nend >= 2\nbounds\nbin free\nend")
    assert list(program.variables) == ["bin", "end"]
    assert len(program.rows) == 2


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (LP, "End", "", "cut off"),
        (LP, "MAXIMIZE", "", "line 3, column 2: expected Maximize"),
        (LP, "2y", "2*y", "line 3, column 17: .*no \\*"),
        (LP, "2y", "[ y^2 ]", "quadratic"),
        (LP, "4.5", "4,5", "line 6, .*with a point"),
        (LP, "<= 4.5", "<= 4 z", "belong on the left"),
        (LP, "<= 4.5", "<= 4 + z", "belong on the left"),
        (LP, "<= 4.5", "<= z", "belong on the left"),
        (LP, "4.5", "1e99999", "line 6, .*exponent"),
        (LP, "y <= 2", "y >= 2", "one lower and one upper"),
        (LP, "tie:", "cap:", "two constraints are named cap"),
        (LP, "y <= 3", "y <= -inf", "cannot be an upper limit"),
        (LP, "End", "SOS\n s: S1:: x:1\nEnd", "only linear"),
        (LP, "End", "General\n y\nEnd", "y is an integer variable"),
        (LP, "End", "End\n x <= 1", "nothing may follow"),
        (MPS, "ENDATA", "", "cut off"),
        (MPS, "x band 1", "x bend 1", "line 13: the row bend"),
        (MPS, "x band 1", "x cap 1", "already has a coefficient"),
        (MPS, "x band 1", "x band one", "line 13: 'one' is not a number"),
        (MPS, "rhs floor", "other floor", "second set"),
        (MPS, "UP b y 3", "UP b y -3", "negative upper limit"),
        (MPS, "UP b y 3", "UP b q 3", "q is not listed"),
        (MPS, "UP b y 3", "XX b y 3", "expected one of UP"),
        (MPS, "UP b y 3", "SC b y 3", "semi-continuous"),
        (MPS, "UP b y 3", "BV b y", "integer variable"),
        (MPS, "COLUMNS", "COLUMNS\n m 'MARKER' 'INTORG'", "integer variable"),
        (MPS, "ENDATA", "QUADOBJ\n x x 1\nENDATA", "QUADOBJ lists quadratic terms"),
        (MPS, "ENDATA", "QSECTION gain\n x x 1\nENDATA", "line 28: QSECTION lists quadratic terms"),
        (MPS, "RANGES", "RANGE", "expected one of the sections"),
        (LP, "2y", "2·y", "line 3, column 17: · cannot start a name"),
        (LP, "- z\n", "+ –z\n", "– cannot start a name"),
        (LP, "2y", "y / 2", "0.5 x or 1/2 x"),
        (MPS, "* Every kind of line\nNAME sample\nOBJSENSE\n    MAX", "*SENSE:Maximize", "OBJSENSE MAX"),
    ],
    ids=lambda value: value[:20],
)
def test_a_slip_is_named(load, text, old, new, message):
    with pytest.raises(InputError, match=message):
        load(text.replace(old, new), "p.txt")


def test_a_relaxation_says_that_it_is_one(load):
    program = load(LP.replace("End", "Binary\n y\nEnd"), relax=True)
    assert program.to_json()["variables"]["y"] == ["0", "1"]
    assert "LP relaxation" in program.notes[0]


@pytest.mark.parametrize(
    ("floats", "value", "note"),
    [
        (None, Fraction("0.3333333333333333"), "If 1/3 is meant"),
        ("fraction", Fraction(1, 3), "as 1/3"),
        ("binary", Fraction(1 / 3), "binary float"),
    ],
)
def test_rounded_numbers_are_read_as_asked_and_with_a_note(load, floats, value, note):
    program = load("max\n0.3333333333333333 x\nend", "p.lp", floats)
    assert program.objective == {"x": value}
    assert note in program.notes[0]


@pytest.mark.parametrize("text", ["0.333333333", "1.00000000001", "0.36787944117144233", "1e-13"])
def test_other_numbers_are_not_taken_for_fractions(load, text):
    assert load(f"max\n{text} x\nend", "p.lp", "fraction").objective == {"x": Fraction(text)}


@pytest.mark.parametrize("text", [LP, MPS], ids=["lp", "mps"])
def test_damaged_files_are_read_or_refused(load, text):
    rng, pieces, read = random.Random(7), re.findall(r"\s+|\S+", text), 0
    for _ in range(300):
        damaged = list(pieces)
        for _ in range(rng.randint(1, 3)):
            damaged[rng.randrange(len(damaged))] = rng.choice([*pieces, "", "\0", "9" * 5000, "nan", "inf", "1/0", "٣"])
        try:
            read += bool(load("".join(damaged), "p.txt", rng.choice(["decimal", "fraction", "binary"])).to_json())
        except InputError as error:
            assert "p.txt" in str(error)  # noqa: PT017
    assert 0 < read < 300


def small_model():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(["a", "b"], bounds=(-1, 4))
    model.free, model.fixed = pyo.Var(), pyo.Var(initialize=2)
    model.fixed.fix()
    model.p = pyo.Param(mutable=True, initialize=7)
    model.part = pyo.Expression(expr=model.x["a"] + 3 * model.x["b"])
    model.gain = pyo.Objective(expr=model.part - model.free + 2, sense=pyo.maximize)
    model.block = pyo.Block()
    model.block.band = pyo.Constraint(expr=(1, model.x["a"] * model.fixed + model.x["b"] * model.p, 12))
    model.sides = pyo.Constraint(expr=model.free >= model.x["b"] - 0.5)
    model.tie = pyo.Constraint(expr=model.free + model.x["a"] == 1.25)
    model.off = pyo.Constraint(expr=model.free**2 <= 0)
    model.off.deactivate()
    return model


@pytest.mark.parametrize("writer", ["pyomo", "highs"])
@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_what_other_programs_write_has_the_optimum_that_highs_finds(tmp_path, writer, suffix):
    path, highs = str(tmp_path / f"model.{suffix}"), highspy.Highs()
    small_model().write(path, io_options={"symbolic_solver_labels": True})
    highs.setOptionValue("output_flag", False)
    highs.readModel(path)
    highs.run()
    if writer == "highs":
        highs.writeModel(path)
    assert lp(path).optimum == lp(small_model()).optimum == pytest.approx(highs.getObjectiveValue())


def test_a_model_is_multiplied_out_exactly():
    model = small_model()
    model.third = pyo.Constraint(expr=(model.free + 0.1) / 3 - (model.part + 1) / model.p**2 <= Fraction(1, 10**30))
    row = load_program(model).rows["third"]
    assert row.terms == {"free": Fraction(1, 3), "x[a]": Fraction(-1, 49), "x[b]": Fraction(-3, 49)}
    assert row.high == Fraction(1, 10**30) - Fraction(1, 30) + Fraction(1, 49)


@pytest.mark.parametrize(
    ("component", "message"),
    [
        (lambda m: pyo.Constraint(expr=m.free * m.x["a"] <= 1), "extra: not linear"),
        (lambda m: pyo.Constraint(expr=1 / m.free <= 1), "extra: not linear"),
        (lambda m: pyo.Constraint(expr=pyo.exp(m.free) <= 1), "extra: not linear"),
        (lambda m: pyo.Constraint(expr=m.free**2 <= 1), "extra: not linear"),
        (lambda m: pyo.Constraint(expr=m.free / (m.p - 7) <= 1), "extra: divides by zero"),
        (lambda m: pyo.Constraint(expr=float("nan") * m.free <= 1), "extra: 'nan' is not a number"),
        (lambda m: pyo.Objective(expr=m.free), "exactly one active objective"),
        (lambda m: pyo.SOSConstraint(var=m.x, sos=1), "SOSConstraint"),
    ],
)
def test_what_is_no_linear_program_is_refused(component, message):
    model = small_model()
    model.extra = component(model)
    with pytest.raises(InputError, match=message):
        load_program(model)


@pytest.mark.parametrize(("source", "message"), [(pyo.AbstractModel(), "abstract"), (3, "not int"), ("m.py", "script")])
def test_other_sources_are_refused(source, message):
    with pytest.raises(InputError, match=message):
        load_program(source)
