"""From the arrays of a batch of one to plain numbers."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from problems.arrays import Array

Record = dict[str, Any]


def scalar(values: Array | float, unit: float = 1.0, case: int = 0) -> float:
    """The value in `unit`. An array with a row for each load case gives that of `case`."""
    flat = np.ravel(values)
    # Adding zero turns −0.0 into 0.0.
    return float(flat[case if len(flat) > 1 else 0]) / unit + 0.0


def scalars(arrays: Iterable[Array | float], unit: float = 1.0, case: int = 0) -> list[float]:
    return [scalar(values, unit, case) for values in arrays]


def blank(record: Record) -> Record:
    """The same keys with nothing in them, for figures that a locked train does not have."""
    return dict.fromkeys(record)
