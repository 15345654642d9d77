"""One linear system of named masses and springs: K = Σ c·v·vᵀ with a diagonal mass matrix."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from problems.arrays import Array


def independent_springs(stretches: Array) -> int:
    """The rank of the springs' directions, whatever the unit of each coordinate."""
    sizes = np.linalg.norm(stretches, axis=0)
    return int(np.linalg.matrix_rank(stretches / np.where(sizes > 0, sizes, 1), tol=1e-9))


@dataclass(frozen=True)
class Coordinate:
    """One freedom of one body. An angle is absolute and counter-clockwise."""

    body: str
    axis: str  # angle; x, y; a planet's tangential, radial; or along, across a line of action
    stage: int = 0
    planet: int = 0  # counted from 1; 0 for a body that there is only one of
    lever: float = 1.0  # the radius that turns an angle into a displacement

    @property
    def owner(self) -> str:
        return f"{self.body} {self.planet}" if self.planet else self.body

    @property
    def name(self) -> str:
        return f"{self.owner} {self.axis}"

    @property
    def group(self) -> str:
        """The name that it shares with the same freedom of the other planets, and x with y."""
        return f"{self.body} {'x/y' if self.axis in ('x', 'y') else self.axis}"


@dataclass(frozen=True)
class Spring:
    part: str  # the same for every planet and direction, such as "sun mesh"
    stiffness: float
    stretch: dict[int, float]  # per unit of each coordinate; a mesh counts compression
    planet: int = 0
    axis: str = ""


@dataclass
class Structure:
    coordinates: list[Coordinate] = field(default_factory=list)
    masses: list[float] = field(default_factory=list)
    springs: list[Spring] = field(default_factory=list)
    # By stage: where its planets sit, if they are not spaced equally.
    planet_angles: dict[int, list[float]] = field(default_factory=dict)

    def add_coordinate(self, coordinate: Coordinate, mass: float = 0.0) -> int:
        self.coordinates.append(coordinate)
        self.masses.append(mass)
        return len(self.masses) - 1

    def add_mass(self, index: int | None, mass: float) -> None:
        """Here and in `add_spring`, the index None stands for the housing."""
        if index is not None:
            self.masses[index] += mass

    def add_spring(
        self,
        part: str,
        stiffness: float,
        stretch: Mapping[int | None, float],
        planet: int = 0,
        axis: str = "",
    ) -> None:
        """A spring of no stiffness is no spring, and is left out."""
        if stiffness:
            terms = {index: share for index, share in stretch.items() if index is not None}
            self.springs.append(Spring(part, stiffness, terms, planet, axis))

    def springs_of(self, part: str) -> list[int]:
        return [row for row, spring in enumerate(self.springs) if spring.part == part]

    def rates(self) -> Array:
        return np.array([spring.stiffness for spring in self.springs])

    def stretches(self) -> Array:
        """A row v for each spring."""
        matrix = np.zeros((len(self.springs), len(self.coordinates)))
        for row, spring in zip(matrix, self.springs, strict=True):
            row[list(spring.stretch)] = list(spring.stretch.values())
        return matrix

    def stiffness(self) -> Array:
        stretches = self.stretches()
        return stretches.T @ (self.rates()[:, None] * stretches)

    def factor(self) -> Array:
        """√c·v/√m. Its singular values are the natural frequencies, to twice the digits of K's."""
        return np.sqrt(self.rates())[:, None] * self.stretches() / np.sqrt(self.masses)
