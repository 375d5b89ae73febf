"""The random draws of each trial. They depend on the seed and the trial's number, and on nothing else."""

from enum import IntEnum
from numbers import Integral
from typing import Literal

import numpy as np

from verify.adwords.engine.compiler import compiled
from verify.adwords.engine.scalar import Indices
from verify.adwords.rules import Floats
from verify.kernel.errors import InputError

Order = Literal["given", "random", "iid"]


class Stream(IntEnum):
    SEEDS = 0
    ORDER = 1
    COINS = 2


def check_seed(seed: int) -> None:
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError("the seed must be a whole number, 0 or more")


def uniforms(seed: int, stream: Stream, trials: range, width: int) -> Floats:
    """A row of draws from [0, 1) for each trial. Each draw is one step of the generator, which can jump ahead."""
    check_seed(seed)
    bits = np.random.PCG64DXSM(np.random.SeedSequence(seed, spawn_key=(int(stream),)))
    bits.advance(trials.start * width)
    return np.random.Generator(bits).random((len(trials), width))


def arrival_orders(given: Indices, order: Order, seed: int, trials: range) -> Indices:
    """A row of arrivals for each trial, or a single row if they all share the given one."""
    if order == "given":
        return given[np.newaxis]
    draws = uniforms(seed, Stream.ORDER, trials, len(given))
    orders = np.empty(draws.shape, np.uint32)
    _arrange(given, draws, order == "iid", orders)
    return orders


@compiled
def _arrange(given: Indices, draws: Floats, with_replacement: bool, orders: Indices) -> None:
    for trial in range(len(draws)):
        row = orders[trial]
        for t in range(len(given)):
            if with_replacement:
                row[t] = given[np.uint32(draws[trial, t] * len(given))]
            else:  # Fisher and Yates's shuffle, inside out
                other = np.uint32(draws[trial, t] * (t + 1))
                row[t] = row[other]
                row[other] = given[t]
