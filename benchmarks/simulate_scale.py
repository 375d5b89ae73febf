"""Time and peak memory of whole `simulate` processes, as the input and the number of trials grow. For Linux.

python benchmarks/simulate_scale.py [BID_TABLE QUERIES]
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ADVERTISERS, DEGREE = 2000, 10


def arrivals(bids):
    """Bids to four decimal places, so that all arrivals differ."""
    draws = random.Random(0)
    for _ in range(bids // DEGREE):
        yield [(i, draws.randint(1, 20_000) / 10_000) for i in draws.sample(range(ADVERTISERS), DEGREE)]


def budget(advertiser, bids):
    return (1 + advertiser % 7) * bids // (3 * DEGREE * ADVERTISERS)


def csv_lines(bids):
    yield "advertiser,keyword,bid,budget\n"
    for t, arrival in enumerate(arrivals(bids)):
        yield from (f"shop {i},search phrase {t},{bid},{budget(i, bids)}\n" for i, bid in arrival)


def json_lines(bids):
    yield '{"budgets": {' + ", ".join(f'"shop {i}": {budget(i, bids)}' for i in range(ADVERTISERS)) + '}, "arrivals": ['
    for t, arrival in enumerate(arrivals(bids)):
        yield ("," if t else "") + "\n{" + ", ".join(f'"shop {i}": {bid}' for i, bid in arrival) + "}"
    yield "]}"


def edge_lines(bids):
    for t, arrival in enumerate(arrivals(bids)):
        yield from (f"{t} {i}\n" for i, _ in arrival)


def measure(name, *arguments):
    start = time.perf_counter()
    command = [sys.executable, "-m", "verify", "simulate", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    wall, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    print(f"{name:44}{wall:8.1f}{cpu:8.1f}{usage.ru_maxrss * 1024 / 1e6:10.0f}", flush=True)


def main():
    print(f"{'all six algorithms and the optimum':44}{'wall s':>8}{'CPU s':>8}{'peak MB':>10}")
    measure("warming the compiler's cache", "builtin:upper-bound,n=20", "--time-limit", 0)
    if sys.argv[1:]:
        measure("keyword log, 1,000 trials", sys.argv[1], "--queries", sys.argv[2])
    for trials in (10**4, 10**7):
        measure(f"Example 4.1, {trials:,} trials", "builtin:example-4.1", "--trials", trials)
    with tempfile.TemporaryDirectory() as folder:
        for suffix, lines in (("csv", csv_lines), ("json", json_lines), ("edges", edge_lines)):
            for bids in (10**6, 10**7):
                path = Path(folder) / f"bids.{suffix}"
                with path.open("w") as file:
                    file.writelines(lines(bids))
                measure(f"{bids:,} bids, {path.stat().st_size / 1e6:.0f} MB of {suffix}, 1,000 trials", path)


if __name__ == "__main__":
    main()
