"""Batches: arrays with one entry per design. An array of length one stands for every design."""

from collections.abc import Iterable
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
T = TypeVar("T")

# Engineering units, as multiples of the SI unit.
MM = 1e-3
UM = 1e-6
MPA = 1e6
RPM = np.pi / 30
HOUR = 3600.0
N_PER_MM_UM = 1 / (MM * UM)

GOLDEN = 0.6180339887498949  # its multiples, modulo 1, spread evenly however many are taken


def one(value: float) -> Array:
    """A batch of one."""
    return np.array([value], dtype=float)


def take(batch: T, rows: Array | slice) -> T:
    """The given rows of every array inside nested dataclasses, dicts and tuples."""
    item: Any = batch
    if isinstance(item, np.ndarray):
        if item.shape[-1] != 1:
            # An ellipsis makes NumPy's indexing slower.
            item = item[rows] if item.ndim == 1 else item[..., rows]
    elif isinstance(item, dict):
        item = {key: take(value, rows) for key, value in item.items()}
    elif isinstance(item, tuple):
        item = tuple(take(value, rows) for value in item)
    elif is_dataclass(item) and getattr(item, "BATCH", False):
        parts = {field.name: take(getattr(item, field.name), rows) for field in fields(item)}
        item = replace(item, **parts)  # type: ignore[type-var]
    return item


class Batch:
    """Marks a dataclass whose arrays `take` should slice."""

    BATCH = True


def tidy(values: Array) -> Array:
    """Round to 44 bits (13 digits), so that rounding noise does not decide dominance."""
    mantissa, exponent = np.frexp(values)
    return np.ldexp(np.rint(mantissa * 2.0**44), exponent - 44)


def least(arrays: Any) -> Array:
    """The elementwise minimum of some arrays."""
    first, *rest = arrays
    for array in rest:
        first = np.minimum(first, array)
    return first


def greatest(arrays: Any) -> Array:
    """The elementwise maximum of some arrays."""
    first, *rest = arrays
    for array in rest:
        first = np.maximum(first, array)
    return first


def total(arrays: Any) -> Array:
    """The elementwise sum of some arrays, which may be none."""
    return sum(arrays, np.zeros(1))


def lowest(values: Array) -> Array:
    """The least over the load cases."""
    return values.min(axis=0) if values.ndim == 2 else values


def highest(values: Array) -> Array:
    """The greatest over the load cases."""
    return values.max(axis=0) if values.ndim == 2 else values


def outside(values: Array | float, low: float, high: float) -> Array:
    """Where values lie beyond a range by more than rounding."""
    return np.atleast_1d((values < low * (1 - 1e-9)) | (values > high * (1 + 1e-9)))


def scalar(values: Array | float, unit: float = 1.0, case: int = 0) -> float:
    """The value in `unit`. An array with a row for each load case gives that of `case`."""
    flat = np.ravel(values)
    # Adding zero turns −0.0 into 0.0.
    return float(flat[case if len(flat) > 1 else 0]) / unit + 0.0


def scalars(arrays: Iterable[Array | float], unit: float = 1.0, case: int = 0) -> list[float]:
    return [scalar(values, unit, case) for values in arrays]
