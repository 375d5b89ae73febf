"""The figures on `certify` in docs/benchmarks.md. It exits with an error if a target is missed.

python benchmarks/certify.py [random|widths|coverage] ... [--count N]
python benchmarks/certify.py course --data FOLDER    # with bidder_dataset.csv and queries.txt
"""

import argparse
import json
import random
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from pathlib import Path

from certify_oracle import exact_revenue, offline_optimum, random_table, sampled_revenue
from suite import measured

from verify.adwords.duals.search import find_certificate
from verify.adwords.instance import Instance
from verify.kernel.adwords.law import Exponential, Piece, Piecewise
from verify.kernel.certificate import replay

BETA = Fraction("1.15")
# Its levels stand in the same ratios as the bids often do, so ties have positive probability.
LEVELS = {Fraction(3, 4): Fraction(1, 2), Fraction(1, 2): Fraction(1, 3), Fraction(1, 4): Fraction(1, 6)}
FINITE = Piecewise(tuple(Piece(chance, price, price) for price, chance in LEVELS.items()))
WIDTHS = {2: 1e-9, 3: 1e-4, 4: 2e-2}
SECONDS = 30
Misses = Iterator[str]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def random_instances(count: int) -> Misses:
    """Both algorithms under the exponential rule and under a finite one, against the independent ALG/OPT."""
    tally: Counter[str] = Counter()
    least_alpha, closest = Fraction(1), Fraction(0)
    for seed in range(count):
        table = random_table(seed)
        tally.update(f"instances with {trait}" for trait, present in table.traits.items() if present)
        best = offline_optimum(table)
        for algorithm, rule in product(("fgpg", "gpg"), (Exponential(BETA), FINITE)):
            certificate = find_certificate(Instance.of(table.budgets, table.rows), algorithm, rule)
            conclusion, statement = replay(certificate), certificate["statement"]
            tally[f"certificates {conclusion.verdict}"] += 1
            if rule is FINITE:
                earned, allowance = exact_revenue(table, LEVELS, algorithm == "fgpg"), 0
            else:
                earned, allowance = sampled_revenue(table, float(BETA), algorithm == "fgpg")
            low, high = conclusion.enclosure.ends()
            promised = Fraction(statement["guarantee"]) * best
            tally["guarantees that needed the allowance for sampling"] += promised > earned + allowance * 1e-9
            if conclusion.verdict != "proved" or promised > earned + allowance:
                yield f"seed {seed}, {algorithm}: no proof, or a guarantee above ALG/OPT"
            if not low - allowance <= earned <= high + allowance:
                yield f"seed {seed}, {algorithm}: revenue {earned} is outside {conclusion.enclosure}"
            if rule is FINITE and best:
                closest = max(closest, promised / earned)
            elif rule is not FINITE and algorithm == "fgpg":
                least_alpha = min(least_alpha, Fraction(statement["alpha"]))
    for name, number in sorted(tally.items()):
        row(name, f"{number:,}")
    row("largest guarantee over an exact ALG/OPT", float(closest))
    row("least α of fGPG at β = 1.15", float(least_alpha))
    if least_alpha < Fraction("0.522"):
        yield "fGPG's α fell below 0.522"


def through_command(arguments: list[str]) -> tuple[dict, float, float]:
    """The certificate that the command writes, with the CPU seconds of `certify` and of `check`."""
    with tempfile.TemporaryDirectory() as out:
        seconds = measured(["certify", *arguments, "--out", out])[1]
        return json.loads(next(Path(out).glob("*.cert.json")).read_text()), seconds, measured(["check", out])[1]


def widths(count: int) -> Misses:
    """Ten arrivals on which everyone bids. Bids in cents from a narrow range make the most cones."""
    row("Advertisers", "Bids", "Most cones", "Largest relative width", "Target", "certify, CPU s", "check, CPU s")
    families = [(n, *bids) for n in WIDTHS for bids in ((1, 9), (100, 999), (900, 999))] + [(8, 0, 1)]
    for advertisers, least, most in families:
        figures = []
        for seed in range(count):
            draw, names = random.Random(seed), "abcdefgh"[:advertisers]
            share = 10 * most / advertisers
            instance = {
                "budgets": {name: max(round(draw.uniform(0.5, 1.2) * share), 1) for name in names},
                "arrivals": [{name: draw.randint(least, most) for name in names} for _ in range(10)],
            }
            with tempfile.TemporaryDirectory() as scratch:
                (path := Path(scratch, "instance.json")).write_text(json.dumps(instance))
                certificate, *seconds = through_command([str(path), "--algorithm", ("fgpg", "gpg")[seed % 2]])
            low, high = map(Fraction, certificate["statement"]["revenue"])
            figures.append((len(certificate["proof"].get("cones", ())), float(high / low - 1), *seconds))
            if "sample" in certificate["statement"]:
                yield f"{advertisers} advertisers, bids {least} to {most}, seed {seed}: only estimated"
        (cones, width, slowest, check), target = map(max, zip(*figures, strict=True)), WIDTHS.get(advertisers, 0)
        row(advertisers, f"{least} to {most}", cones, f"{width:.1e}", target, f"{slowest:.1f}", f"{check:.1f}")
        if width > target or slowest > SECONDS:
            yield f"{advertisers} advertisers, bids {least} to {most}: too wide or too slow"


def coverage(count: int) -> Misses:
    """How often a sample's interval holds the exact expected revenue. Each sample has its own instance and seed."""
    row("Confidence", "Trials", "Intervals", "Covered")
    tables = [table for table in map(random_table, range(count)) if len(table.budgets) > 1]
    exact = [exact_revenue(table, LEVELS, fractional=False) for table in tables]
    for confidence, trials in product((Fraction("0.5"), Fraction("0.99")), (30, 10_000)):
        covered = 0
        for seed, (table, truth) in enumerate(zip(tables, exact, strict=True)):
            instance = Instance.of(table.budgets, table.rows)
            certificate = find_certificate(instance, "gpg", FINITE, trials=trials, seed=seed, confidence=confidence)
            low, high = replay(certificate).enclosure.ends()
            covered += low <= truth <= high
        row(float(confidence), f"{trials:,}", len(tables), covered)
        if covered < confidence * len(tables):
            yield f"intervals at confidence {confidence} from {trials} trials cover too rarely"


def course(folder: Path) -> Misses:
    row("Algorithm", "Rule", "Trials", "Guarantee", "certify, CPU s", "check, CPU s")
    files = [str(folder / "bidder_dataset.csv"), "--queries", str(folder / "queries.txt")]
    for algorithm, rule in (("fgpg", "exponential"), ("gpg", "exponential"), ("fgpg", "ladder")):
        certificate, seconds, check = through_command([*files, "--algorithm", algorithm, "--rule", rule])
        statement = certificate["statement"]
        row(algorithm, rule, statement["sample"]["trials"], statement["guarantee"], f"{seconds:.1f}", f"{check:.1f}")
        if seconds > SECONDS:
            yield f"the course set took over {SECONDS} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", default=["random", "widths", "coverage"])
    parser.add_argument("--count", type=int, help="instances; by default 1,000, 2 of each family, and 300")
    parser.add_argument("--data", type=Path, default=Path())
    given = parser.parse_args()
    parts = {
        "random": random_instances(given.count or 1000),
        "widths": widths(given.count or 2),
        "coverage": coverage(given.count or 300),
        "course": course(given.data),
    }
    if unknown := set(given.parts) - set(parts):
        parser.error(f"no such part: {', '.join(unknown)}")
    if misses := [miss for part in given.parts for miss in parts[part]]:
        sys.exit("\n".join(misses))


if __name__ == "__main__":
    main()
