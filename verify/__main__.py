"""The entry point of `adwords-verify` and of `python -m verify`. It guards against Ctrl-C before it imports more."""

import sys

INTERRUPTED = 130  # as shells report a process that SIGINT ended


def main() -> None:
    interrupted = False

    def interrupt(number: int, frame: object) -> None:
        nonlocal interrupted
        interrupted, sys.unraisablehook = True, _keep_stopping
        raise KeyboardInterrupt

    try:
        import signal

        if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:  # a job in the background ignores it
            signal.signal(signal.SIGINT, interrupt)

        from verify.cli import app

        app.main()
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except Exception:
        if interrupted:  # an extension module that was loading raises an error of its own, such as ImportError
            sys.exit(INTERRUPTED)
        raise


def _keep_stopping(lost: "sys.UnraisableHookArgs") -> None:
    """Python prints and drops what a finalizer or callback raises: Ctrl-C itself, or a half-built object's error."""
    if lost.exc_type is KeyboardInterrupt:
        from _thread import interrupt_main
        from threading import Timer

        Timer(0.01, interrupt_main).start()


if __name__ == "__main__":
    main()
