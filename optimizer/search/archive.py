"""Every non-dominated design seen so far."""

from dataclasses import dataclass

import moocore
import numpy as np

from problems.arrays import Array


def non_dominated(objectives: Array) -> Array:
    """A mask of the rows that no other dominates. Rows that tie are all kept."""
    if not np.isfinite(objectives).all():
        # moocore would hang or drop good rows without a word.
        raise FloatingPointError("an objective is not finite")
    if len(objectives) < 2:
        return np.ones(len(objectives), dtype=bool)
    if objectives.shape[1] == 1:
        return objectives[:, 0] == objectives.min()
    return moocore.is_nondominated(objectives, keep_weakly=True)


@dataclass(frozen=True)
class Archive:
    """Feasible designs of one train, with objectives to minimise."""

    genes: Array
    objectives: Array

    @classmethod
    def empty(cls, genes: int, objectives: int) -> "Archive":
        return cls(np.empty((0, genes), dtype=np.int64), np.empty((0, objectives)))

    def __len__(self) -> int:
        return len(self.genes)

    def merged(self, genes: Array, objectives: Array) -> "Archive":
        """With these further designs, none of which may be here already."""
        if not len(genes):
            return self
        objectives = np.vstack([self.objectives, objectives])
        kept = non_dominated(objectives)
        return Archive(np.vstack([self.genes, genes])[kept], objectives[kept])
