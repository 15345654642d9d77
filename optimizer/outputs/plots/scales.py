"""An axis that suits a column: its limits, its few ticks, and whether it is logarithmic."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from optimizer.outputs.labels import axis_label, display_factor, short_number
from problems.arrays import Array

LOG_RANGE = 8  # the largest value over the least, from which an axis is logarithmic
_PADDING = 0.06


@dataclass(frozen=True)
class Scale:
    """Values are drawn at `place(values)` on a linear axis, so 3-D and parallel axes work too."""

    column: str
    log: bool
    limits: tuple[float, float]
    ticks: tuple[float, ...]
    labels: tuple[str, ...]

    @classmethod
    def of(cls, column: str, values: Array, most_ticks: int = 5) -> "Scale":
        shown = values[np.isfinite(values)] * display_factor(column)
        low, high = (float(shown.min()), float(shown.max())) if len(shown) else (0.0, 1.0)
        log = low > 0 and high >= LOG_RANGE * low and display_factor(column) == 1
        if log:
            low, high = math.log10(low), math.log10(high)
        constant = high - low <= 1e-9 * abs(high)
        pad = (0.02 * abs(high) or 1.0) if constant else _PADDING * (high - low)
        limits = low - pad, high + pad
        if constant:
            return cls(column, False, limits, (high,), (short_number(high),))
        if log:
            marks = _log_ticks(*limits, most_ticks)
        else:
            whole = bool(np.all(shown == np.rint(shown)))
            locator = MaxNLocator(most_ticks, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=3)
            marks = [float(t) for t in locator.tick_values(*limits) if limits[0] <= t <= limits[1]]
            marks = [0.0 if abs(mark) < 1e-9 * pad else mark for mark in marks]
        ticks = tuple(math.log10(mark) if log else mark for mark in marks)
        return cls(column, log, limits, ticks, tuple(short_number(mark, 11) for mark in marks))

    @property
    def label(self) -> str:
        return axis_label(self.column)

    def place(self, values: Array) -> Array:
        shown = values * display_factor(self.column)
        return np.log10(np.where(shown > 0, shown, np.nan)) if self.log else shown

    def fraction(self, places: Array) -> Array:
        """From 0 at the axis's lower end to 1 at its upper."""
        return (places - self.limits[0]) / (self.limits[1] - self.limits[0])

    def apply(self, axes: Axes, side: str, labelled: bool = True) -> None:
        """Set up the "x", "y" or "z" axis."""
        axis = getattr(axes, f"{side}axis")
        axis.set_ticks(self.ticks, self.labels if labelled else [""] * len(self.ticks))
        getattr(axes, f"set_{side}lim")(*self.limits)
        if labelled:
            axis.set_label_text(self.label)


def _log_ticks(low: float, high: float, most: int) -> list[float]:
    powers = range(math.floor(low), math.ceil(high) + 1)
    for leading in ((1, 2, 5), (1, 3), (1,)):
        marks = [float(f"{digit}e{power}") for power in powers for digit in leading]
        marks = [mark for mark in marks if low <= math.log10(mark) <= high]
        if len(marks) <= most:
            return marks
    return marks[:: math.ceil(len(marks) / most)]
