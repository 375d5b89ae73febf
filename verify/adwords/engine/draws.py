"""The random draws of each trial. They depend on the seed and the trial's number, and on nothing else."""

from enum import IntEnum
from numbers import Integral
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from verify.adwords.engine.compiler import compiled, inlined, multiply_add
from verify.adwords.engine.scalar import Indices
from verify.adwords.rules import Floats
from verify.kernel.errors import InputError

Order = Literal["given", "random", "iid"]
_MULTIPLIER = np.uint64(0xDA942042E4DD58B5)
_UNIT = 2.0**-53


class Stream(IntEnum):
    SEEDS = 0
    ORDER = 1
    COINS = 2


def check_seed(seed: int) -> None:
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError("the seed must be a whole number, 0 or more")


def _generator(seed: int, stream: Stream, skipped: int) -> np.random.Generator:
    """Each draw from [0, 1) is one step of the generator, which can jump ahead."""
    check_seed(seed)
    bits = np.random.PCG64DXSM(np.random.SeedSequence(seed, spawn_key=(int(stream),)))
    bits.advance(skipped)
    return np.random.Generator(bits)


def uniforms(seed: int, stream: Stream, trials: range, width: int) -> Floats:
    """A row of draws from [0, 1) for each trial."""
    return _generator(seed, stream, trials.start * width).random((len(trials), width))


def arrival_orders(given: Indices, order: Order, seed: int, trials: range) -> Indices:
    """A row of arrivals for each trial, or a single row if they all share the given one."""
    if order == "given":
        return given[np.newaxis]
    state = _generator(seed, Stream.ORDER, trials.start * len(given)).bit_generator.state["state"]
    words = np.array([*divmod(state["state"], 2**64), *divmod(state["inc"], 2**64)], np.uint64)
    orders = np.empty((len(trials), len(given)), np.uint32)
    _arrange(given, words, order == "iid", orders)
    return orders


@compiled
def _arrange(given: Indices, generator: NDArray[np.uint64], with_replacement: bool, orders: Indices) -> None:
    """Steps NumPy's generator in registers. To fetch its draws through memory would take as long as the trials."""
    high, low, step_high, step_low = generator[0], generator[1], generator[2], generator[3]
    for trial in range(len(orders)):
        row, span = orders[trial], len(given) * _UNIT * with_replacement
        for t in range(np.uint64(len(given))):
            draw = _draw(high, low)
            high, low = multiply_add(high, low, _MULTIPLIER, step_high, step_low)
            if with_replacement:
                row[t] = given[np.uint64(np.int64(draw * span))]
            else:  # Fisher and Yates's shuffle, inside out
                span += _UNIT
                other = np.uint64(np.int64(draw * span))
                row[t] = row[other]
                row[other] = given[t]


@inlined
def _draw(high: np.uint64, low: np.uint64) -> float:
    """The draw from [0, 1) that PCG64DXSM makes in this state, in units of 2^-53."""
    mixed = (high ^ high >> np.uint64(32)) * _MULTIPLIER
    mixed = (mixed ^ mixed >> np.uint64(48)) * (low | np.uint64(1))
    return float(np.int64(mixed >> np.uint64(11)))
