"""The `adwords-verify` command. It imports only what the command line needs, so that it starts at once."""

import atexit
import gc
import os
import signal
import sys

from verify.cli.lp_answer import answer, plain_options
from verify.cli.output import Exit, complain
from verify.kernel.errors import InputError


def main(arguments: list[str] | None = None) -> None:
    """Run the command line, and exit with its code."""
    if arguments is None:
        arguments = sys.argv[1:]
        # A short process would spend a quarter of its time collecting garbage: during imports, and again at exit.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    # Unwind on termination as on Ctrl-C, so that scratch files are removed.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        if arguments[:1] == ["lp"] and (options := plain_options(arguments[1:])):
            sys.exit(answer(**options))
        from verify.cli.commands import dispatch

        dispatch(arguments)
    except InputError as error:
        complain(f"error: {error}")
        sys.exit(Exit.BAD_INPUT)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
