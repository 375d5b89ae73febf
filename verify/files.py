"""Reading users' text files, and writing files so that none is ever left half written."""

import codecs
import io
import json
import os
import zlib
from importlib import import_module
from pathlib import Path

from verify.kernel.errors import InputError

StrPath = str | os.PathLike[str]

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_flat_json = json.JSONEncoder(ensure_ascii=False).encode
PACKED_SUFFIXES = (".gz", ".bz2", ".xz")
_PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\0": "lzma"}  # the first bytes, and the module that unpacks


def read_bytes(path: StrPath, max_bytes: int) -> bytes:
    """The content of a file that is neither missing, empty nor larger than the limit."""
    try:
        with open(path, "rb") as file:
            too_large = os.fstat(file.fileno()).st_size > max_bytes
            data = b"" if too_large else file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if too_large or len(data) > max_bytes:
        raise InputError(f"{path}: larger than the limit of {max_bytes:,} bytes")
    if not data or data.isspace():
        raise InputError(f"{path}: the file is empty")
    return data


def _unpacked(path: StrPath, data: bytes, max_bytes: int) -> bytes:
    """The content of a packed file. Its first bytes decide, since browsers unpack a download and keep its name."""
    packer = next((module for mark, module in _PACKERS.items() if data.startswith(mark)), None)
    if packer is None:
        return data
    module = import_module(packer)
    try:
        with module.open(io.BytesIO(data)) as file:
            content: bytes = file.read(max_bytes + 1)
    except (OSError, EOFError, zlib.error, getattr(module, "LZMAError", OSError)):
        raise InputError(f"{path}: cannot be unpacked; the file is damaged or cut off") from None
    if len(content) > max_bytes:
        raise InputError(f"{path}: larger than the limit of {max_bytes:,} bytes once unpacked")
    if not content or content.isspace():
        raise InputError(f"{path}: the file is empty")
    return content


def detect_encoding(head: bytes) -> str:
    """The encoding that the first bytes of a file mark or imply; UTF-8 if they do neither."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    if head[0:4:2] == b"\0\0":
        return "utf-16-be"
    return "utf-16-le" if head[1:4:2] == b"\0\0" else "utf-8-sig"


def read_text(path: StrPath, max_bytes: int, *, unpack: bool = False) -> str:
    """The text of a Unicode file, with every kind of line end turned into a newline. `unpack` undoes compression."""
    data = read_bytes(path, max_bytes)
    if unpack:
        data = _unpacked(path, data, max_bytes)
    try:
        text = data.decode(detect_encoding(data[:4]))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: not valid UTF-8 or UTF-16; save the file as UTF-8") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def write_atomically(path: StrPath, content: str | bytes) -> None:
    """Replace a file in one step, creating its folder if need be."""
    target = Path(path)
    scratch = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            scratch.write_bytes(content.encode() if isinstance(content, str) else content)
            os.replace(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {error.strerror}") from None


def json_text(value: object, indent: str = "") -> str:
    """JSON with one entry a line, except that an entry stays on one line if it fits there."""
    flat = _flat_json(value)
    if len(indent) + len(flat) <= 110 or not isinstance(value, dict | list):
        return flat
    inner = indent + " "
    if isinstance(value, list):
        # A rule's name and arguments stay beside its bracket, above the proofs under it.
        lead = next((index for index, item in enumerate(value) if isinstance(item, dict | list)), 0)
        head = "".join(f"{json_text(item)}, " for item in value[:lead]).rstrip()
        return f"[{head}\n" + ",\n".join(inner + json_text(item, inner) for item in value[lead:]) + f"\n{indent}]"
    entries = (f"{inner}{json_text(key)}: {json_text(item, inner)}" for key, item in value.items())
    return "{\n" + ",\n".join(entries) + f"\n{indent}}}"
