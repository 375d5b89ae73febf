import json
from pathlib import Path

import pytest

from verify.kernel.arithmetic import libraries
from verify.kernel.certificate import KINDS, envelope, parse, replay
from verify.kernel.errors import InputError, Rejected

SAMPLES = sorted((Path(__file__).parent.parent / "samples").glob("v*/*.cert.json"))
TRUE = envelope("formula", {"show": "exp(1) > 2"}, {"show": ["bound"]})


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_stored_certificate_still_replays(path):
    assert replay(parse(path.read_text(encoding="utf-8"))).statement


def test_every_kind_has_a_stored_sample():
    assert {parse(path.read_text(encoding="utf-8"))["kind"] for path in SAMPLES} == set(KINDS)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (json.dumps(TRUE)[:-3], "line 1, column .*cut off"),
        ("[]", "expected an object"),
        ('{"version": 1.0}', "1.0 must be written as a string"),
        ('{"version": NaN}', "NaN must be written as a string"),
        ('{"kind": "a", "kind": "b"}', "'kind' appears twice"),
    ],
)
def test_what_is_not_parsed(text, cause):
    with pytest.raises(Rejected, match=cause):
        parse(text)


@pytest.mark.parametrize("text", ["[" * 100_000, '{"version": ' + "9" * 10_000 + "}"], ids=["deep", "long"])
def test_json_past_a_limit(text):
    with pytest.raises(InputError, match="too deeply, or holds an integer of too many digits"):
        parse(text)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": "other"}, "not a certificate"),
        ({"version": 3}, "version: must be from 1 to 2"),
        ({"version": True}, "version: expected an integer"),
        ({"kind": "..errors"}, "kind: expected one of"),
        ({"verdict": "proved"}, "unknown key 'verdict'"),
        ({"proof": {}}, "proof: 'show' is missing"),
        ({"proof": {"show": []}}, "proof.show: expected 1 entries, found 0"),
    ],
)
def test_a_bad_envelope(change, cause):
    with pytest.raises(InputError, match=cause):
        replay(TRUE | change)


@pytest.mark.parametrize("broken", libraries.LIBRARIES)
def test_one_wrong_library_cannot_prove_a_falsehood(broken, monkeypatch):
    false = envelope("formula", {"show": "exp(1.0625) > 5"}, {"show": ["bound"]})
    monkeypatch.setitem(libraries.LIBRARIES, broken, lambda *_: (9, 0, 0))
    libraries.at_point.cache_clear()
    try:
        assert replay(false, broken).verdict == "proved"
        with pytest.raises(Rejected):
            replay(false)
    finally:
        libraries.at_point.cache_clear()
