"""Fronts against each other: hypervolume and coverage. Rows are costs, so less is better."""

from collections.abc import Sequence
from dataclasses import dataclass

import moocore
import numpy as np

from problems.arrays import Array

REFERENCE_MARGIN = 0.1
# By the number of objectives: the most designs whose exact hypervolume takes only seconds.
_MOST_EXACT = {5: 10_000, 6: 1_000}
_SAMPLES = 16_384


@dataclass(frozen=True)
class Box:
    """From the best value of each cost to a tenth of its range beyond the worst."""

    ideal: Array
    reference: Array

    @classmethod
    def around(cls, fronts: Sequence[Array]) -> "Box":
        every = np.concatenate(fronts)
        best, worst = every.min(axis=0), every.max(axis=0)
        return cls(best, worst + REFERENCE_MARGIN * np.where(worst > best, worst - best, 1))

    def hypervolume(self, costs: Array) -> tuple[float, bool]:
        """The share of the box that these finite rows dominate, and whether that is exact."""
        size = self.reference - self.ideal
        points = _best((costs - self.ideal) / np.where(size > 0, size, 1))
        count, corner = points.shape[1], np.ones(points.shape[1])
        if count == 1:
            return float(1 - points.min()), True
        if len(points) <= _MOST_EXACT.get(count, len(points)):
            return float(moocore.hypervolume(points, ref=corner)), True
        return float(moocore.hv_approx(points, ref=corner, nsamples=_SAMPLES)), False


def _best(costs: Array) -> Array:
    if costs.shape[1] == 1:
        return costs[[costs.argmin()]]
    return costs[moocore.is_nondominated(costs)]


def dominated(costs: Array, rivals: Array) -> Array:
    """Whether some rival is as good as each row in every cost, and better in one."""
    rivals = _best(rivals)
    if costs.shape[1] == 1:
        return costs[:, 0] > rivals[0, 0]
    # Rows of one rank do not dominate each other, so any that lose have lost to a rival.
    ranks = moocore.pareto_rank(costs)
    beaten = np.zeros(len(costs), dtype=bool)
    for rank in np.unique(ranks):
        layer = ranks == rank
        together = np.concatenate([rivals, costs[layer]])
        beaten[layer] = ~moocore.is_nondominated(together, keep_weakly=True)[len(rivals) :]
    return beaten


def dominators(design: Array, costs: Array) -> int:
    """How many rows dominate one design. A tie in the last digits is not a win."""
    slack = 1e-9 * np.abs(design)
    return int(np.sum((costs <= design + slack).all(axis=1) & (costs < design - slack).any(axis=1)))
