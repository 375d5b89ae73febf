"""The commands, as Typer knows them. Only the one that is asked for is imported."""

from importlib import import_module
from typing import Annotated

import typer

from verify.version import VERSION

# Each is the function `command` of the module verify.cli.NAME.
COMMANDS = ("run", "list", "show", "check", "prove", "lp", "simulate", "certify", "design", "harden")


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"adwords-verify {VERSION}")
        raise typer.Exit


def _root(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Machine-checked proofs of numerical steps: those of "Adwords with Unknown Budgets and Beyond", and your own.

    Exit codes: 0 all holds, 1 refuted or rejected, 2 bad input, 3 undecided.
    """


def dispatch(arguments: list[str]) -> None:
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_root)
    for name in arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS:
        module = import_module(f"verify.cli.{name}")
        summary = module.command.__doc__.splitlines()[0]  # in full: by default, the list of commands cuts it short
        app.command(name, cls=getattr(module, "Command", None), short_help=summary)(module.command)
    app(arguments, prog_name="adwords-verify")
