"""The `adwords-verify` command. It imports only the subcommand that is asked for, so that it starts at once."""

import atexit
import gc
import signal
import sys
from importlib import import_module
from typing import Annotated

import typer

from verify.cli.output import Exit, complain
from verify.kernel.errors import InputError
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


def main(arguments: list[str] | None = None) -> None:
    """Run the command line, and exit with its code."""
    if arguments is None:
        arguments = sys.argv[1:]
        # A short process would spend a quarter of its time collecting garbage: during imports, and again at exit.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_root)
    for name in arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS:
        module = import_module(f"verify.cli.{name}")
        summary = module.command.__doc__.splitlines()[0]  # in full: by default, the list of commands cuts it short
        app.command(name, cls=getattr(module, "Command", None), short_help=summary)(module.command)
    # Unwind on termination as on Ctrl-C, so that scratch files are removed.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        app(arguments, prog_name="adwords-verify")
    except InputError as error:
        complain(f"error: {error}")
        sys.exit(Exit.BAD_INPUT)
