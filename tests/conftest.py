import os
import signal
from dataclasses import dataclass
from json import loads
from pathlib import Path

import pytest
from hypothesis import settings

from verify.cli.app import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# A shell starts a background job with Ctrl-C ignored, and the tests of Ctrl-C would then wait for ever.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture(scope="session")
def outside_data(root):
    """Find a file of other people's data, which the project does not ship, or skip the test."""
    folder = Path(os.environ.get("ADWORDS_VERIFY_DATA", root.parent / "shared" / "data"))

    def find(name):
        if not (folder / name).exists():
            pytest.skip(f"outside data not found: {name} (set ADWORDS_VERIFY_DATA)")
        return folder / name

    return find


@pytest.fixture(scope="session")
def coq():
    """The Coq that the proofs are for. Without it the test skips, but never in CI."""
    from verify.claims.formal.compiler import INSTALL, Unavailable, find_compiler

    try:
        return find_compiler()
    except Unavailable as cause:
        stop = pytest.fail if os.environ.get("ADWORDS_VERIFY_REQUIRE_COQ") else pytest.skip
        stop(f"{cause} ({INSTALL})")


@dataclass
class Finished:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run the command line in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Finished(stop.value.code or 0, *capsys.readouterr())

    return run
