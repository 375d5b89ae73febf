"""Times of `design` and `harden`, simulation against each certified limit, the searches, and the course set.

python benchmarks/beyond.py [times|limits|bigs|search] ...
python benchmarks/beyond.py course --data FOLDER    # with bidder_dataset.csv and queries.txt
"""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path

from suite import measured

from verify.adwords.engine.trials import Experiment, estimate
from verify.adwords.generators import monte_carlo_family
from verify.adwords.instance import Instance
from verify.adwords.pricing.graded import graded_instance, hardest_level
from verify.adwords.pricing.ladder import ladder
from verify.adwords.pricing.nested import nested_instance
from verify.adwords.pricing.profiles import hardest_profile, profile_instance
from verify.adwords.readers import read_instance
from verify.api.harden import harden
from verify.claims.model import Context
from verify.kernel.adwords.law import Exponential, PriceRule
from verify.kernel.arithmetic.interval import Interval
from verify.paper.beyond.guarantees import alpha_test, lemma_tests, random_law
from verify.paper.ledger import BY_ID

RULES = {"β = 1": Exponential(Fraction(1)), "β = 1.15": Exponential(Fraction("1.15")), "ladder": ladder()}
SIZES = (10, 100, 1000)
TRIALS = 10_000


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*names: object) -> None:
    print()
    row(*names)
    print("|---" * len(names) + "|")


def times() -> None:
    heading("Command", "Wall, s", "CPU, s")
    commands = ("design", "design --beta 1.15", "harden", "harden --rule ladder", "harden --family nested")
    with tempfile.TemporaryDirectory() as scratch:
        for command in commands:
            row(f"`{command}`", *(f"{seconds:.1f}" for seconds in measured([*command.split(), "--out", scratch])[:2]))
    row("`--version`, the baseline", *(f"{seconds:.1f}" for seconds in measured(["--version"])[:2]))


def simulated(instance: Instance, rule: PriceRule) -> str:
    """GPG's ratio with its standard error. In these families the optimum spends every budget."""
    found, best = estimate(Experiment(instance, rule=rule), TRIALS), instance.amount(instance.budgets.sum())
    return f"{float(found.mean / best):.4f} ± {float(found.deviation / best) / TRIALS**0.5:.4f}"


def families() -> Iterator[tuple[str, PriceRule, Callable[[int], Instance], Interval | None]]:
    yield "the paper's ŵ, β = 1", RULES["β = 1"], monte_carlo_family, BY_ID["fluid-0.607"].check(Context()).enclosure
    for name, rule in RULES.items():
        hard = harden(rule, size=2)
        yield f"best profile, {name}", rule, partial(profile_instance, hard.profile), hard.ratio
    for name, rule in RULES.items():
        hard = harden(rule, family="graded", size=2)
        yield f"graded, {name}", rule, partial(graded_instance, rule, hard.level), hard.ratio
    for name, rule in RULES.items():
        hard = harden(rule, family="nested", size=2)
        yield f"nested, {name}", rule, partial(nested_instance, rule, hard.levels), hard.ratio


def limits() -> None:
    heading("Family", *(f"n = {n}" for n in SIZES), "Certified limit")
    for name, rule, member, limit in families():
        row(name, *(simulated(member(n), rule) for n in SIZES), "[{}, {}]".format(*limit.decimals(6)))


def with_bigs(instance: Instance, count: int, bidders: Callable[[int, int, int], list[int]]) -> Instance:
    """Put `count` advertisers in the big one's place. OPT shares each round evenly among those that bid on it."""
    market = instance.market
    small, rounds = len(market.budgets) - 1, sum(bids[-1][0] == len(market.budgets) - 1 for bids in market.arrivals)
    budgets, arrivals = [*market.budgets[:small], *[Fraction(0)] * count], []
    for t, bids in enumerate(market.arrivals):
        arrivals.append({str(i + 1): bid for i, bid in bids if i < small})
        for big in (chosen := bidders(t, rounds, count) if t < rounds else []):
            arrivals[-1][str(small + big + 1)] = bids[-1][1]
            budgets[small + big] += bids[-1][1] / len(chosen)
    return Instance.of(budgets, arrivals)


def bigs(n: int = 300) -> None:
    """Several big advertisers at β = 1.15. Only those who share rounds can run out of budget."""
    rule = RULES["β = 1.15"]
    layouts: dict[str, Callable[[int, int, int], list[int]]] = {
        "In turns": lambda t, rounds, count: [t % count],
        "One after another": lambda t, rounds, count: [t * count // rounds],
        "All in every round": lambda t, rounds, count: list(range(count)),
        "Dropping out": lambda t, rounds, count: list(range(t * count // rounds, count)),
    }
    heading("Family", "Big advertisers", *layouts)
    paper, graded = profile_instance(hardest_profile(rule, 64), n), graded_instance(rule, hardest_level(rule), n)
    for name, instance in (("best profile", paper), ("graded", graded)):
        row(name, 1, simulated(instance, rule), *[""] * (len(layouts) - 1))
        for count in (2, 4):
            row(name, count, *(simulated(with_bigs(instance, count, layout), rule) for layout in layouts.values()))


def search() -> None:
    heading("Laws", "Lemma cases", "Cases against α", "Least relative slack over α", "Counterexamples")
    for name, laws, steps in (("the ladder", [ladder()], 10_000), ("40 random laws", map(random_law, range(40)), 500)):
        lemmas, alphas = [], []
        for seed, law in enumerate(laws):
            lemmas += [test.tally() for test in lemma_tests(law, steps, seed)]
            alphas.append(alpha_test(law, steps, seed).tally())
        cases = (f"{sum(tally.cases for tally in tallies):,}" for tallies in (lemmas, alphas))
        least = min(tally.smallest_slack for tally in alphas)
        row(name, *cases, f"{float(least):.1e}", sum(bool(tally.counterexample) for tally in lemmas + alphas))


def course(folder: Path) -> None:
    instance = read_instance(folder / "bidder_dataset.csv", folder / "queries.txt")
    experiments = {name: Experiment(instance, name) for name in ("msvv", "greedy", "balance")}
    experiments |= {f"GPG, {name}": Experiment(instance, rule=rule) for name, rule in RULES.items()}
    heading("Algorithm", "Mean revenue", "99% interval")
    for name, experiment in experiments.items():
        found = estimate(experiment, TRIALS)
        row(name, f"{float(found.mean):,.1f}", f"{float(found.low):,.1f} to {float(found.high):,.1f}")


def main() -> None:
    parts: dict[str, Callable[[], None]] = {"times": times, "limits": limits, "bigs": bigs, "search": search}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--data", type=Path)
    arguments = parser.parse_args()
    if arguments.data:
        parts["course"] = partial(course, arguments.data)
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"cannot run {', '.join(unknown)}: choose from {', '.join(parts)}, or give --data for course")
    for part in arguments.parts:
        parts[part]()


if __name__ == "__main__":
    main()
