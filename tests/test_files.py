import json
import os

import pytest

from verify.files import json_text, read_text, write_atomically
from verify.kernel.errors import InputError


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_files_read_alike(tmp_path, encoding):
    (tmp_path / "f").write_bytes("a ≥ β\r\nb\rc\n".encode(encoding))
    assert read_text(tmp_path / "f", 100) == "a ≥ β\nb\nc\n"


@pytest.mark.parametrize(
    ("content", "cause"), [(b" \n", "empty"), (b"x" * 101, "limit of 100 bytes"), (b"a\n\xe9", "line 2: not valid")]
)
def test_what_is_not_read(tmp_path, content, cause):
    (tmp_path / "f").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path / "f", 100)


def test_an_interrupted_write_leaves_the_old_file_alone(tmp_path, monkeypatch):
    write_atomically(target := tmp_path / "new" / "f", "old")

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_atomically(target, "new")
    assert [path.read_text() for path in target.parent.iterdir()] == ["old"]


def test_json_is_laid_out_without_being_changed():
    tree = ["split", "β", 1, ["bound"] * 30, None, {"a": [["x" * 200]], "b": []}]
    assert json.loads(json_text(tree)) == tree
    assert json_text(tree).startswith('["split", "β", 1,\n')


def test_a_file_that_cannot_be_written(tmp_path):
    (tmp_path / "f").touch()
    with pytest.raises(InputError, match="cannot be written"):
        write_atomically(tmp_path / "f" / "g", "")
