"""Numerical steps of published papers, as they are printed: which get their verdict, with no hints, and how fast.

python benchmarks/papers.py [FILE.toml] [--seconds S] [--only PATTERN]

The default file is inequalities/papers.toml under ADWORDS_VERIFY_DATA. A time covers the search and its replay.
"""

import argparse
import os
import sys
import time
from dataclasses import replace
from fnmatch import fnmatch
from pathlib import Path

from verify.api.proofs import check_claims
from verify.api.prove import claim_of
from verify.claims.reader import read_claims
from verify.kernel.errors import InputError


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", nargs="?", type=Path)
    parser.add_argument("--seconds", type=float, default=20, help="the limit for each claim")
    parser.add_argument("--only", default="*", help="a pattern for the ids, such as 'gw-*'")
    options = parser.parse_args()
    if options.file is None and "ADWORDS_VERIFY_DATA" not in os.environ:
        parser.error("name a claim file, or set ADWORDS_VERIFY_DATA")
    start = time.process_time()
    try:
        requests = read_claims(
            options.file or Path(os.environ["ADWORDS_VERIFY_DATA"], "inequalities/papers.toml")
        ).requests
    except InputError as error:
        sys.exit(str(error))
    print(f"Read all {len(requests)} claims in {time.process_time() - start:.1f} s of CPU time.\n")

    chosen = [request for request in requests if fnmatch(request.id, options.only)]
    settled, wrong = 0, []
    print("| Claim | Expected | Verdict | Wall, s | CPU, s |\n|---|---|---|---|---|")
    for request in chosen:
        alone = replace(request, problem=replace(request.problem, seconds=options.seconds), uses=())
        wall, cpu = time.perf_counter(), time.process_time()
        (result,) = check_claims([claim_of(alone)], request.id, None).results
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        print(f"| {request.id} | {request.expected} | {result.verdict} | {wall:.2f} | {cpu:.2f} |", flush=True)
        settled += result.as_expected and wall <= options.seconds
        wrong += [request.id] if not result.as_expected and result.verdict != "undecided" else []
    print(f"\n{settled} of {len(chosen)} got their verdict within {options.seconds:g} s.")
    if wrong:
        sys.exit(f"The opposite verdict for: {', '.join(wrong)}")


if __name__ == "__main__":
    main()
