import pytest

from verify.linear.sources import load_program


@pytest.fixture
def load(tmp_path):
    def read(text, name="p.lp", *arguments, encoding="utf-8", **options):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return load_program(tmp_path / name, *arguments, **options)

    return read
