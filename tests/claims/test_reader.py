import random
import re

import pytest

from verify.claims.reader import read_claims
from verify.kernel.errors import InputError

FILE = '''version = 1
title = "Two claims"
define = ["g(x) = exp(x - 1)", "unused = 2"]

[[claim]]
id = "first"
for = [
  "x in [0, 1]",  # the rank
  "y in [0, x]",
]
show = "g(x) >= g(y) - 0.25"

[[claim]]
id = "second"
uses = "first"
define = ["c = 1/2"]
value = """
g(c)
  + 1"""
width = 1e-3
'''


@pytest.fixture
def read(tmp_path):
    def claims(text, encoding="utf-8"):
        (tmp_path / "a.claims.toml").write_bytes(text.encode(encoding))
        return read_claims(tmp_path / "a.claims.toml")

    return claims


def test_a_claim_gets_only_the_definitions_that_it_needs(read):
    first, second = read(FILE).requests
    assert first.problem.define == ("g(x) = exp(x - 1)",)
    assert second.problem.define == ("g(x) = exp(x - 1)", "c = 1/2")
    assert (second.uses, second.problem.width, second.line) == (("first",), "1e-3", 13)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_from_windows_and_word_processors_read_alike(read, encoding):
    pasted = FILE.replace('"first"', "“first”").replace("id = ", "id\u00a0= ").replace("\n", "\r\n")
    assert read(pasted, encoding) == read(FILE)


@pytest.mark.parametrize(
    ("old", "new", "culprit"),
    [
        ("- 0.25", "- ?", "?"),
        ("g(y)", "h(y)", "h(y)"),
        ("[0, x]", "[0: x]", ":"),
        ("  + 1", "  + * 1", "* 1"),
        ("c = 1/2", "c = 1/?", "?"),
        ("unused = 2", "unused = @", "@"),
        ('"g(x) >= g(y) - 0.25"', "'β ≥ x²'", "β"),
        ('"g(x) >= g(y) - 0.25"', "g(x) > 0", "g(x) > 0"),
    ],
)
def test_a_syntax_error_points_at_its_line_and_column(read, old, new, culprit):
    text = FILE.replace(old, new)
    with pytest.raises(InputError) as caught:
        read(text)
    line, column = map(int, re.search(r"line (\d+), column (\d+)", str(caught.value)).groups())
    assert text.splitlines()[line - 1][column - 1 :].startswith(culprit)
    *_, shown, caret = str(caught.value).splitlines()
    assert shown[caret.index("^") :].startswith(culprit)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1", "version = 2", "line 1: version"),
        ("show =", "shwo =", "line 11, claim first: unknown key 'shwo' .did you mean show"),
        ("for =", "range =", "did you mean for"),
        ('id = "first"\n', "", "line 5: this claim needs a name"),
        ('id = "second"', 'id = "FIRST"', "line 14, .*only in case"),
        ('id = "second"', 'id = "../second"', "cannot name a file"),
        ('uses = "first"', 'uses = "frist"', "line 15, .*did you mean first"),
        ('uses = "first"', 'uses = "second"', "rest on themselves"),
        ('[[claim]]\nid = "first"', 'id = "first"', "put a line ..claim.. above it"),
        ('[[claim]]\nid = "second"', 'id = "second"', "appears twice"),
        ('show = "g(x) >= g(y) - 0.25"', "", "nothing is claimed"),
        ('"y in [0, x]"', '"0 <= 2y <= x"', "line 9, .*expected a range"),
        ('"x in [0, 1]"', '"x in [1, 0]"', "line 8, .*range is empty"),
        ("width = 1e-3", "width = 0", "line 20, .*width"),
        ("width = 1e-3", "seconds = nan", "seconds"),
        ("width = 1e-3", 'expect = "true"', "'proved' or 'refuted'"),
        ("width = 1e-3", 'lp = "a.lp"', "without an lp file"),
        ("0.25", "\\frac{1}{4} \\le", "single quotes"),
        ("0.25", "9^9^9^9", "past the limit"),
        ("0.25", "(" * 5000 + "1" + ")" * 5000, "nested deeper"),
        ("width = 1e-3", "width = " + "[" * 5000 + "]" * 5000, "nested too deeply"),
        ("width = 1e-3", "a" + ".a" * 100_000 + " = 1", "not a key and a value"),
        ("width = 1e-3", "width = " + "9" * 5000, "too many digits"),
        (FILE, "# nothing yet", "no claims found"),
    ],
    ids=lambda value: value[:24],
)
def test_a_slip_is_named(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(FILE.replace(old, new))


def test_damaged_files_are_read_or_refused_with_their_line(read):
    rng, pieces = random.Random(11), re.findall(r"\w+|\s+|.", FILE)
    extras = ["", "\0", "\\", "'''", "“", "{", "}", "inf", "true", "1979-05-27", "9^9^9", "∞", "²", "\\u0000", "1e999"]
    keys = ["show", "for", "assume", "minimum", "witness", "where", "rewrite", "multipliers", "lp", "seconds", "locate"]
    values = ['""', "[]", "{}", "[[]]", "-1", "true", '"x"', '["1"]', '{ x = "1/0" }', '{ "" = 1 }', "{ x = 0, y = 0 }"]
    outcomes = set()
    for _ in range(400):
        damaged = list(pieces)
        for _ in range(rng.randint(0, 2)):
            damaged[rng.randrange(len(damaged))] = rng.choice(rng.choice([pieces, extras]))
        entry = f"{rng.choice(keys)} = {rng.choice(values)}\n" * (rng.random() < 0.5)
        try:
            read("".join(damaged).replace("show", entry + "show"))
            outcomes.add("read")
        except InputError as error:
            outcomes.add("placed" if re.search(r"a\.claims\.toml, line \d+", str(error)) else str(error))
    assert outcomes == {"read", "placed"}


def test_a_claim_written_as_an_inline_table_has_its_line(read):
    with pytest.raises(InputError, match="line 3, claim b"):
        read('claim = [\n{ id = "a", show = "1 < 2" },\n{ id = "b", show = "1 < ?" },\n]')
