"""A file's bytes, and its text in whatever encoding it marks."""

import io
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import BinaryIO, NoReturn

from verify.files import StrPath, detect_encoding, read_bytes
from verify.kernel.errors import InputError

MAX_BYTES = 2_000_000_000
# A larger file stays on disk, unless it is a pipe, which can be read only once.
_HELD_BYTES = 1_000_000
_HEAD_BYTES = 4096

_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file; save it as plain .xlsx or as CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"\x93NUMPY": "a NumPy file; load it in Python and pass the arrays to from_arrays",
    b"PAR1\x15": "a Parquet file; save it as CSV",
}


def _opener(path: StrPath) -> Callable[[], BinaryIO]:
    if os.path.isfile(path) and os.access(path, os.R_OK) and _HELD_BYTES < os.path.getsize(path) <= MAX_BYTES:
        return lambda: open(path, "rb")
    return partial(io.BytesIO, read_bytes(path, MAX_BYTES))


@dataclass(frozen=True)
class Source:
    name: str
    reopen: Callable[[], BinaryIO] = field(repr=False)
    head: bytes = field(repr=False)
    encoding: str

    @staticmethod
    def open(path: StrPath, encoding: str | None = None) -> "Source":
        """Read a file. `encoding` serves where the file marks none of its own."""
        reopen = _opener(path)
        with reopen() as file:
            head = file.read(_HEAD_BYTES)
        for magic, description in _FOREIGN.items():
            if head.startswith(magic):
                raise InputError(f"{path}: this is {description}")
        try:
            "a".encode(encoding or "utf-8")
        except (LookupError, ValueError):
            raise InputError(f"there is no encoding {encoding!r}; try utf-8, cp1252 or shift_jis") from None
        detected = detect_encoding(head)
        marked = detected != "utf-8-sig" or head.startswith(b"\xef\xbb\xbf")
        return Source(str(path), reopen, head, encoding if encoding and not marked else detected)

    @property
    def is_workbook(self) -> bool:
        return self.head.startswith(b"PK\x03\x04")

    @property
    def opening(self) -> str:
        return self.head.decode(self.encoding, "replace").lstrip()

    def fail(self, line: int, cause: str) -> NoReturn:
        raise InputError(f"{self.name}, {'row' if self.is_workbook else 'line'} {line}: {cause}") from None

    def lines(self) -> Iterator[str]:
        try:
            with io.TextIOWrapper(self.reopen(), self.encoding) as file:
                yield from file
        except UnicodeError:
            self.text()
            raise InputError(f"{self.name}: not valid {self.encoding}; save the file as UTF-8") from None

    def content(self) -> bytes:
        with self.reopen() as file:
            return file.read()

    def text(self) -> str:
        try:
            return self.content().decode(self.encoding)
        except UnicodeDecodeError as error:
            before = error.object[: error.start].decode(self.encoding, "replace")
            self.fail(
                len((before + ".").splitlines()),
                f"byte 0x{error.object[error.start]:02x} is not {self.encoding.removesuffix('-sig').upper()}, and the "
                "file does not say which encoding it has; name it, as in --encoding cp1252, or save the file as UTF-8",
            )
