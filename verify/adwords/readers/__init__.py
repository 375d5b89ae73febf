"""Instances from files."""

from verify.adwords.generators import PREFIX, builtin
from verify.adwords.instance import Instance
from verify.adwords.readers.json_form import read_json
from verify.files import StrPath, read_text
from verify.kernel.errors import InputError

MAX_BYTES = 2_000_000_000


def read_instance(path: StrPath, queries: StrPath | None = None) -> Instance:
    """Read an instance from a file, or make a built-in one such as "builtin:example-4.1"."""
    if queries is not None:
        raise InputError(f"{path}: --queries orders the keywords of a bid table, which this is not")
    if str(path).startswith(PREFIX):
        return builtin(str(path))
    return read_json(read_text(path, MAX_BYTES), str(path))
