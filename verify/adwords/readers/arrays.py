"""Instances from NumPy arrays."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from verify.adwords.amounts import NARROW, Amounts, Money, exact, lowest_terms
from verify.adwords.instance import Instance, assemble, numbered
from verify.kernel.errors import InputError


def from_arrays(
    budgets: ArrayLike,
    bids: ArrayLike,
    order: ArrayLike | None = None,
    *,
    bidders: ArrayLike | None = None,
    rewards: ArrayLike | None = None,
    decimals: int = 9,
) -> Instance:
    """An instance in which advertiser i, named i + 1, has budgets[i] and bids bids[k, i] on row k.

    For sparse bids, bids[k, j] is by advertiser bidders[k, j]. The rows arrive once each, or as `order` lists them.
    Floats are rounded to `decimals` places. Integers, Fractions and strings are taken exactly.

    >>> from_arrays(np.array([2, 1]), np.array([[1, 1], [0.1 + 0.2, 0]])).to_json()["arrivals"]
    [{'1': '1', '2': '1'}, {'1': '0.3'}]
    """
    limits, table = _array(budgets, "budgets", 1), _array(bids, "bids", 2)
    if not 0 <= decimals <= 18:
        raise InputError("decimals must be from 0 to 18")
    if bidders is None:
        if table.shape[1] != len(limits):
            raise InputError(f"bids has {table.shape[1]} columns for {len(limits)} budgets; give each advertiser one")
        columns = np.broadcast_to(np.arange(len(limits), dtype=np.int32), table.shape)
    else:
        columns = _positions(bidders, "bidders", 2, len(limits))
        if columns.shape != table.shape:
            raise InputError(f"bidders has shape {columns.shape}, but bids has {table.shape}")
        ranked = np.sort(np.where(table != 0, columns, -1), axis=1)
        if len(twice := np.flatnonzero(((ranked[:, 1:] == ranked[:, :-1]) & (ranked[:, 1:] >= 0)).any(axis=1))):
            raise InputError(f"bidders[{twice[0]}] names an advertiser twice; pad short rows with bids of 0")

    def by_name(amounts: NDArray[Any], name: str) -> dict[str, Any]:
        if len(amounts) != len(limits):
            raise InputError(f"there are {len(amounts)} {name} for {len(limits)} advertisers")
        units, scale = _units(amounts, name, decimals)
        return {
            each: exact(unit, name) / scale for each, unit in zip(numbered(len(limits)), units.tolist(), strict=True)
        }

    present = table != 0
    return assemble(
        by_name(limits, "budgets"),
        np.repeat(np.arange(len(table), dtype=np.int32), present.sum(axis=1)),
        columns[present],
        _units(table[present], "bids", decimals),
        len(table),
        None if order is None else _positions(order, "order", 1, len(table)),
        rewards=None if rewards is None else by_name(_array(rewards, "rewards", 1), "rewards"),
    )


def _array(values: ArrayLike, name: str, dimensions: int) -> NDArray[Any]:
    try:
        array = np.asarray(np.ma.filled(values, 0))
    except ValueError:
        raise InputError(f"{name} must be rectangular; pad short rows with 0") from None
    if array.ndim != dimensions or array.dtype.kind not in "biufOU":
        raise InputError(f"{name} must be a {dimensions}-dimensional array of real numbers")
    if array.dtype.kind in "if" and (faults := ~(np.isfinite(array) & (array >= 0))).any():
        place = tuple(np.argwhere(faults)[0].tolist())
        raise InputError(f"{name}{list(place)} is {array[place]}; it must be finite, and 0 or more")
    return array


def _positions(values: ArrayLike, name: str, dimensions: int, count: int) -> NDArray[np.int32]:
    array = _array(values, name, dimensions)
    if array.size and (array.dtype.kind not in "iu" or array.max() >= count):
        raise InputError(f"{name} must hold integers from 0 to {count - 1}")
    return array.astype(np.int32)


def _units(amounts: NDArray[Any], name: str, decimals: int) -> tuple[Money, int]:
    kind = amounts.dtype.kind
    scale = 10**decimals if kind == "f" else 1
    if kind in "biuf" and int(amounts.max(initial=0)) * scale + scale < NARROW:
        units = np.rint(amounts.astype(np.float64) * scale).astype(np.int64)
        if kind == "f" and amounts.any() and not units.any():
            raise InputError(f"all {name} are 0 when rounded to {decimals} places; raise `decimals`")
        return lowest_terms(units, scale)
    column = Amounts()
    for amount in amounts.tolist():
        value = exact(amount, name)
        column.append((round(value, decimals) if isinstance(amount, float) else value).as_integer_ratio())
    return column.scaled()
