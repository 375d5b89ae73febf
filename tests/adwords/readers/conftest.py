import pytest

from verify.adwords.readers import read_instance


@pytest.fixture
def read(tmp_path):
    """Read an instance from the content of its file, and of its queries' file."""

    def saved(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    def reader(name, content, queries=None, **options):
        return read_instance(saved(name, content), None if queries is None else saved("log.txt", queries), **options)

    return reader
