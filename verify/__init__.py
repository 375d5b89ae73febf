"""Machine-checked proofs of numerical steps.

The names in `__all__` are the public interface (docs/python.md); the modules behind them may change. Each name is
imported when it is first used.
"""

from verify.version import VERSION

TYPE_CHECKING = False  # not from `typing`: this module loads before the command can guard against Ctrl-C

__version__ = VERSION

_HOMES = {
    "run": "api.run",
    "list_claims": "api.list",
    "show": "api.show",
    "check": "api.check",
    "prove": "api.prove",
    "lp": "api.lp",
    "simulate": "api.simulate",
    "certify": "api.certify",
    "design": "api.design",
    "harden": "api.harden",
    "play": "paper.theorems.adversary",
    "Instance": "adwords.instance",
    "read_instance": "adwords.readers",
    "from_arrays": "adwords.readers.arrays",
    "optimum": "adwords.optimum",
    "OnlineGPG": "adwords.online",
    "Verdict": "claims.model",
    "InputError": "kernel.errors",
}
__all__ = list(_HOMES)

if TYPE_CHECKING:
    from verify.adwords.instance import Instance as Instance
    from verify.adwords.online import OnlineGPG as OnlineGPG
    from verify.adwords.optimum import optimum as optimum
    from verify.adwords.readers import read_instance as read_instance
    from verify.adwords.readers.arrays import from_arrays as from_arrays
    from verify.api.certify import certify as certify
    from verify.api.check import check as check
    from verify.api.design import design as design
    from verify.api.harden import harden as harden
    from verify.api.list import list_claims as list_claims
    from verify.api.lp import lp as lp
    from verify.api.prove import prove as prove
    from verify.api.run import run as run
    from verify.api.show import show as show
    from verify.api.simulate import simulate as simulate
    from verify.claims.model import Verdict as Verdict
    from verify.kernel.errors import InputError as InputError
    from verify.paper.theorems.adversary import play as play


def __getattr__(name: str) -> object:
    from importlib import import_module

    if name not in _HOMES:
        raise AttributeError(f"module 'verify' has no attribute {name!r}")
    return getattr(import_module(f"verify.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
