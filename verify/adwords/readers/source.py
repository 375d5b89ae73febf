"""A file's bytes, and its text in whatever encoding it marks."""

import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NoReturn

from verify.files import StrPath, detect_encoding, read_bytes
from verify.kernel.errors import InputError

MAX_BYTES = 2_000_000_000

_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file; save it as plain .xlsx or as CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"\x93NUMPY": "a NumPy file; load it in Python and pass the arrays to from_arrays",
    b"PAR1\x15": "a Parquet file; save it as CSV",
}


@dataclass
class Source:
    name: str
    data: bytes = field(repr=False)
    encoding: str

    @staticmethod
    def open(path: StrPath, encoding: str | None = None) -> "Source":
        """Read a file. `encoding` serves where the file marks none of its own."""
        data = read_bytes(path, MAX_BYTES)
        for magic, description in _FOREIGN.items():
            if data.startswith(magic):
                raise InputError(f"{path}: this is {description}")
        try:
            "a".encode(encoding or "utf-8")
        except (LookupError, ValueError):
            raise InputError(f"there is no encoding {encoding!r}; try utf-8, cp1252 or shift_jis") from None
        detected = detect_encoding(data[:4])
        marked = detected != "utf-8-sig" or data.startswith(b"\xef\xbb\xbf")
        return Source(str(path), data, encoding if encoding and not marked else detected)

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    @property
    def opening(self) -> str:
        return self.data[:4096].decode(self.encoding, "replace").lstrip()

    def fail(self, line: int, cause: str) -> NoReturn:
        raise InputError(f"{self.name}, {'row' if self.is_workbook else 'line'} {line}: {cause}") from None

    def lines(self) -> Iterator[str]:
        try:
            yield from io.TextIOWrapper(io.BytesIO(self.data), self.encoding)
        except UnicodeError:
            self.text()
            raise InputError(f"{self.name}: not valid {self.encoding}; save the file as UTF-8") from None

    def text(self) -> str:
        try:
            return self.data.decode(self.encoding)
        except UnicodeDecodeError as error:
            before = self.data[: error.start].decode(self.encoding, "replace")
            self.fail(
                len((before + ".").splitlines()),
                f"byte 0x{error.object[error.start]:02x} is not {self.encoding.removesuffix('-sig').upper()}, and the "
                "file does not say which encoding it has; name it, as in --encoding cp1252, or save the file as UTF-8",
            )

    def release(self) -> None:
        """Free all but the mark of the file's type, once it has been read."""
        self.data = self.data[:4]
