"""A table that shows in constant time that a point is dominated by a known front."""

from collections.abc import Sequence

import numpy as np

from problems.arrays import Array

_MOST_CELLS = 1_000_000
# Bounds are summed in another order than the evaluation's, and so differ from it by rounding.
SLACK = 1e-9


class Staircase:
    """The front's least last objective, over a grid of its other objectives (all minimised).

    The grid only ever understates what the front dominates, so excluding by it is sound.
    """

    def __init__(self, front: Array) -> None:
        others = front[:, :-1].T
        steps = int(min(_MOST_CELLS ** (1 / max(len(others), 1)), len(front), 20_000))
        picks = np.linspace(len(front) - 1, 0, steps).astype(int)
        self._edges = [np.unique(np.sort(values)[picks]) for values in others]
        table = np.full([len(edges) + 1 for edges in self._edges] or [1], np.inf)
        cells = tuple(np.searchsorted(e, v) + 1 for e, v in zip(self._edges, others, strict=True))
        np.minimum.at(table, cells or np.zeros(len(front), dtype=int), front[:, -1])
        for axis in range(len(others)):
            np.minimum.accumulate(table, axis=axis, out=table)
        self._table = table.ravel()

    def best_last(self, others: Sequence[Array]) -> Array:
        """The least last objective among designs at least as good as these in all the others."""
        cell = np.zeros(1, dtype=np.intp)
        for edges, values in zip(self._edges, others, strict=True):
            surely = values - SLACK * np.abs(values)
            cell = cell * (len(edges) + 1) + np.searchsorted(edges, surely, side="right")
        return self._table[cell]
