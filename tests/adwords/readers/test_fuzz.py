"""Damaged files give an instance or an `InputError`, and never a traceback. FUZZ_ROUNDS sets how many are tried."""

import os
import random

import pytest

from verify.kernel.errors import InputError

PIECES = [*(bytes([mark]) for mark in b'0123456789,;.\t\n\r "-/e%#{}[]:\0\xff'), b"null", b"1e400", "²".encode()]
MATRIX = b"%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 0.5\n2 1 1\n3 2 2\n"


def damaged(content, draws):
    for _ in range(draws.randint(1, 3)):
        start = draws.randrange(len(content) + 1)
        content = content[:start] + draws.choice([b"", *PIECES]) + content[start + draws.choice([0, 0, 1, 2, 9]) :]
    return content


@pytest.mark.parametrize("name", ["bids.csv", "queries.txt", "stochastic-rewards.json", "volunteers.edges", "m.mtx"])
@pytest.mark.slow
def test_damaged_files(read, root, name):
    draws, outcomes = random.Random(name), set()
    clean = MATRIX if name == "m.mtx" else (root / "examples" / name).read_bytes()
    table = (root / "examples/bids.csv").read_bytes()
    for _ in range(int(os.environ.get("FUZZ_ROUNDS", 150))):
        content = damaged(clean, draws)
        try:
            instance = read("bids.csv", table, content) if name == "queries.txt" else read(name, content)
        except InputError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert all(bid > 0 for bids in instance.market.arrivals for _, bid in bids)
    assert outcomes == {"read", "refused"}
