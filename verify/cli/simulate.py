"""`adwords-verify simulate`"""

from typing import TYPE_CHECKING, Annotated, Literal

import typer

from verify.cli.options import JsonFlag
from verify.cli.output import complain, print_json, print_table, progress_bar, say
from verify.kernel.arithmetic.interval import Interval
from verify.kernel.arithmetic.numbers import round_down

if TYPE_CHECKING:
    from verify.adwords.simulation import Simulation


def _option(metavar: str, text: str, *names: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(*names, metavar=metavar, help=text)
    return option


def command(
    instance: Annotated[
        str,
        typer.Argument(
            metavar="INSTANCE",
            help="JSON, a bid table (CSV, TSV, xlsx), an edge list, MatrixMarket, or a built-in instance such as "
            "builtin:upper-triangular,n=100.",
        ),
    ],
    queries: Annotated[str | None, _option("FILE", "A bid table's keywords in order of arrival, one a line.")] = None,
    algorithm: Annotated[
        list[str] | None,
        _option("NAME", "gpg, fgpg, greedy, msvv, balance, ranking or stochastic; repeatable. Default: the first six."),
    ] = None,
    beta: Annotated[str | None, _option("B", "β of the exponential price rule. Default: 1.15.")] = None,
    rule: Annotated[
        str | None, _option("RULE", "The price rule: exponential, ladder, or a rule file.", "--rule")
    ] = None,
    trials: Annotated[int, _option("N", "Trials of each random algorithm.")] = 1000,
    seed: Annotated[int, _option("S", "The same seed gives the same result.")] = 0,
    jobs: Annotated[int | None, _option("J", "Threads. Default: all cores.")] = None,
    order: Annotated[
        Literal["given", "random", "iid"], typer.Option(help="Arrivals as given, shuffled, or drawn with replacement.")
    ] = "given",
    whole_bids: Annotated[
        bool, typer.Option("--whole-bids", help="Pass over a bid that exceeds what is left.")
    ] = False,
    no_opt: Annotated[bool, typer.Option("--no-opt", help="Leave out the offline optimum.")] = False,
    time_limit: Annotated[float, _option("SECONDS", "Time for the offline optimum's solver.")] = 30,
    confidence: Annotated[str, _option("C", "The probability with which each interval holds.")] = "0.99",
    plot: Annotated[str | None, _option("FILE", "Draw the comparison, as .png, .svg or .pdf.")] = None,
    scheduler: Annotated[str | None, _option("ADDRESS", "Run the trials on this Dask cluster.")] = None,
    encoding: Annotated[str | None, _option("NAME", "The encoding of files that are not Unicode.")] = None,
    decimal_mark: Annotated[str | None, _option("point|comma", "A file's decimal mark, if it is unclear.")] = None,
    weights: Annotated[bool, typer.Option("--weights", help="Take a graph's edge weights as the bids.")] = False,
    budget: Annotated[str | None, _option("B", "Each advertiser's budget in a graph. Default: 1.")] = None,
    decimals: Annotated[int | None, _option("D", "Round all amounts to D decimal places.", "--round")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Run online algorithms on an instance, beside the offline optimum."""
    from verify.adwords.plot import figure_format, write_plot
    from verify.adwords.readers import read_instance
    from verify.api.simulate import simulate

    if plot is not None:
        figure_format(plot)
    with progress_bar("simulating") as progress:
        loaded = read_instance(
            instance, queries, encoding=encoding, decimal_mark=decimal_mark, weights=weights, budget=budget
        )
        found = simulate(
            loaded if decimals is None else loaded.rounded(decimals),
            algorithms=algorithm,
            beta=beta,
            rule=rule,
            trials=trials,
            seed=seed,
            jobs=jobs,
            order=order,
            whole_bids=whole_bids,
            opt=not no_opt,
            time_limit=time_limit,
            confidence=confidence,
            scheduler=scheduler,
            progress=progress,
            notify=lambda notice: complain(f"note: {notice}"),
        )
    if as_json:
        print_json(found.to_json())
    else:
        _print(found)
    if plot is not None:
        write_plot(found, plot)


def _span(interval: Interval | None, digits: int) -> str:
    if interval is None:
        return ""
    low, high = interval.decimals(digits)
    return low if low == high else f"[{low}, {high}]"


def _print(found: "Simulation") -> None:
    instance = found.instance
    external = f", external traffic {round_down(instance.external_fraction, 4)}" if instance.external else ""
    counts = {"advertiser": len(instance.advertisers), "arrival": len(instance.order), "bid": instance.total_bids}
    sizes = ", ".join(f"{count:,} {noun}{'s' * (count != 1)}" for noun, count in counts.items())
    say(f"{sizes}, largest bid/budget {round_down(instance.bid_to_budget, 4)}{external}")
    if found.opt and found.order == "iid":
        mean = "" if found.opt_mean is None else f", mean {round_down(found.opt_mean, 7)}"
        say(f"Expected offline optimum {_span(found.opt, 7)}{mean}")
    elif found.opt:
        say(f"Offline optimum {_span(found.opt, 10)}; with split arrivals (LP) {_span(found.lp, 10)}")
    say()
    columns = 5 if found.opt else 4
    rows = (
        (
            outcome.algorithm,
            "exact" if outcome.exact else f"{outcome.trials:,}",
            round_down(outcome.mean, 16 if outcome.exact else 7),
            _span(outcome.revenue, 16 if outcome.exact else 6),
            _span(outcome.ratio, 4),
        )[:columns]
        for outcome in found.results
    )
    print_table(("algorithm", "trials", "mean", "expected revenue", "ratio to optimum")[:columns], rows)
    say()
    say(found.caption)
