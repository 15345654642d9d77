"""Arrays as compact text for the report's scripts. data.js unpacks them."""

import base64
from typing import Any

import numpy as np
import pandas as pd

from problems.arrays import Array

_STEPS = 2**15 - 1


def encoded(values: Array, kind: str) -> list[str]:
    """A little-endian type such as "f8", and the values in base64."""
    return [kind, base64.b64encode(values.astype(f"<{kind}").tobytes()).decode("ascii")]


def packed(values: Array, kind: str = "f8") -> dict[str, Any]:
    """A column of floats. Values that repeat are listed once, and then indexed."""
    codes, distinct = pd.factorize(values, use_na_sentinel=False)
    if len(distinct) > min(len(values) // 2, 2**16):
        return {"values": encoded(values, kind)}
    index_kind = "u1" if len(distinct) <= 2**8 else "u2"
    return {"values": encoded(distinct, kind), "indexes": encoded(codes, index_kind)}


def rounded_rows(values: Array) -> dict[str, Any]:
    """A row for each design, good enough to draw: in steps of 1/32,767 of the row's largest."""
    steps = np.abs(values).max(axis=1) / _STEPS
    counts = np.round(values / np.where(steps, steps, 1)[:, None])
    return {"steps": encoded(steps, "f4"), "counts": encoded(counts, "i2")}
