import json
from fractions import Fraction

import pytest

from verify.adwords.readers import read_instance
from verify.kernel.errors import InputError


def test_the_version_1_sample_reads_and_writes_back(root):
    path = root / "tests/samples/v1/market.instance.json"
    instance = read_instance(path)
    assert instance.to_json() == json.loads(path.read_text())
    assert instance.market.budgets == (2, Fraction(1, 2))
    assert instance.market.arrivals == (((0, 1), (1, Fraction(3, 20))), (), ((0, Fraction(1, 2)),))
    assert instance.external_fraction == Fraction(1, 2) / Fraction(7, 3)


def test_numbers_are_exact_and_budgets_set_the_order(read):
    text = '{"arrivals": [{"b": 0.1, "a": "1/3"}, {"a": 0}], "budgets": {"a": 1e-1, "b": 12345678901234567890.5}}'
    market = read("instance", text.encode("utf-16")).market
    assert market.budgets == (Fraction(1, 10), Fraction("12345678901234567890.5"))
    assert market.arrivals == (((0, Fraction(1, 3)), (1, Fraction(1, 10))), ())


def with_arrivals(text):
    return '{"budgets": {"a": 1, "b": 1},\n"arrivals": [\n' + text + "]}"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (with_arrivals('{},\n{"a": 1,\n"b": -1}'), r"m.json, line 5: arrivals\[1\], advertiser 'b': -1 is negative"),
        (with_arrivals('{"a": 1, "a": 2}'), "line 3: .* appears twice"),
        (with_arrivals('{"a": NaN}'), "line 3: .*'NaN' is not a number"),
        (with_arrivals('{"a": true}'), "line 3: .* expected a number"),
        (with_arrivals('{"a": "1/0"}'), "line 3: .*'1/0' is not a number"),
        (with_arrivals('{"c": 1}'), "line 3: advertiser 'c' has no budget"),
        (with_arrivals("[1, 1]"), "line 3: .* expected an object"),
        (with_arrivals("[" * 100_000), "line 3: nested too deeply"),
        (with_arrivals("{}")[:-2], "line 3: the file is cut off"),
        (with_arrivals("{}") + "{}", "more text after the instance"),
        (with_arrivals('{"a": 1, "b": 1}], "external": [0'), "arrival 0 must have a bid from exactly one"),
        (with_arrivals('], "external": [4'), "there is no arrival 4"),
        ('{"budgets": {"a": 1}}', '"arrivals" is missing'),
        ('{"budgets": {}, "arrivals": []}', "there is no advertiser"),
        ('{"budget": {}}', "unknown key 'budget'"),
        ('{"version": 2}', "version 1 only"),
        ('{"budgets": {"a": 1}, "rewards": {"a": 0}, "arrivals": []}', "reward must be positive"),
    ],
    ids=lambda value: value[-40:],
)
def test_a_fault_is_named_with_its_line(read, content, message):
    with pytest.raises(InputError, match=message):
        read("m.json", content)
