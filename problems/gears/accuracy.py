"""Flank tolerances of ISO 1328-1:1995, in metres.

The standard evaluates its formulas at the geometric mean of each size range and rounds the
result. A size outside all ranges takes the nearest one.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from problems.arrays import MM, UM, Array, Batch

DIAMETERS = np.array([5, 20, 50, 125, 280, 560, 1000, 1600, 2500, 4000, 6000, 8000, 10000]) * MM
MODULES = np.array([0.5, 2, 3.5, 6, 10, 16, 25, 40, 70]) * MM
WIDTHS = np.array([4, 10, 20, 40, 80, 160, 250, 400, 650, 1000]) * MM


@dataclass(frozen=True)
class Tolerances(Batch):
    pitch: Array  # f_pt
    profile_form: Array  # f_fα
    helix_slope: Array  # f_Hβ


@cache
def _tables(grade: int) -> tuple[Array, Array, Array]:
    diameter, module, width = (
        np.sqrt(edges[1:] * edges[:-1]) / MM for edges in (DIAMETERS, MODULES, WIDTHS)
    )
    root = np.sqrt(diameter)[:, None]

    def rounded(grade_5: Array) -> Array:
        value = grade_5 * 2 ** ((grade - 5) / 2)
        step = np.where(value > 10, 1.0, np.where(value > 5, 0.5, 0.1))
        return np.round(value / step) * step * UM

    return (
        rounded(0.3 * (module + 0.4 * root) + 4),
        rounded(2.5 * np.sqrt(module) + 0.17 * root + 0.5),
        rounded(0.07 * root + 0.45 * np.sqrt(width) + 3),
    )


def _range(edges: Array, size: Array) -> Array:
    # A size on an edge belongs to the range below, whatever the rounding of the size.
    return np.searchsorted(edges[1:-1] * (1 + 1e-9), size)


def tolerances(
    grade: int, diameters: tuple[Array, Array], module: Array, width: Array
) -> tuple[Tolerances, ...]:
    """The tolerances of each gear of a mesh."""
    pitch, form, slope = _tables(grade)
    by_module, by_width = _range(MODULES, module), _range(WIDTHS, width)
    rows = (_range(DIAMETERS, diameter) for diameter in diameters)
    return tuple(
        Tolerances(pitch[row, by_module], form[row, by_module], slope[row, by_width])
        for row in rows
    )
