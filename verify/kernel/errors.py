"""The ways in which the kernel says no."""


class InputError(ValueError):
    """Input that cannot be read, or that is past a stated limit. The message names the place and the cause."""


class Rejected(InputError):
    """A certificate that does not establish its statement. The message names the place and the cause."""


class Undefined(ArithmeticError):
    """An operation could not be shown to be defined on all of its argument."""


class TooLarge(InputError, Undefined):
    """An expression outgrew a limit: bad input if it was written so, and a dead end if a derivation led to it."""
