"""The elastic coupling of coordinates, γ_ij = c_ij²/(c_ii·c_jj), after Gutyrya et al. (2015)."""

from dataclasses import dataclass

import numpy as np

from problems.arrays import Array
from problems.dynamics.structure import Structure


@dataclass(frozen=True)
class Coupling:
    names: list[str]
    values: Array  # symmetric, from 0 to 1, with 1 on the diagonal

    def between(self, first: str, second: str) -> float:
        return float(self.values[self.names.index(first), self.names.index(second)])

    def pairs(self) -> dict[tuple[str, str], float]:
        """Each pair of coordinates that is coupled at all."""
        rows, columns = np.nonzero(np.triu(self.values, 1))
        return {
            (self.names[row], self.names[column]): float(self.values[row, column])
            for row, column in zip(rows, columns, strict=True)
        }


def coupling(structure: Structure) -> Coupling:
    """Of every coordinate. It does not depend on the unit that each is measured in."""
    stiffness = structure.stiffness()
    own = np.diag(stiffness)
    own = np.where(own > 0, own, 1)
    # Entries that cancel by symmetry leave rounding noise, which is not coupling.
    values = np.round(stiffness**2 / np.outer(own, own), 15)
    np.fill_diagonal(values, 1)
    return Coupling([coordinate.name for coordinate in structure.coordinates], values)


def largest_coupling(structure: Structure) -> Coupling:
    """The largest γ over the planets, and over x and y."""
    full = coupling(structure).values
    groups = np.array([coordinate.group for coordinate in structure.coordinates])
    names = list(dict.fromkeys(groups.tolist()))
    by_row = np.array([full[groups == name].max(axis=0) for name in names])
    return Coupling(names, np.array([by_row[:, groups == name].max(axis=1) for name in names]))
