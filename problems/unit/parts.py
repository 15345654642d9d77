"""Parts as simple shapes, from which mass, inertia, the section and the solids all follow.

Lengths are in metres. Every axis is parallel to z and lies in the plane x = 0, at the height y
that `axis` gives. Power enters at low z.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from problems.arrays import Array, Batch, total
from problems.unit.bearing import Bearing
from problems.unit.stock import Stock

NONE = np.zeros(1)
ONE = np.ones(1)
_LEAST_SIZE = 1e-4  # a part that has no room, and so fails a check, still needs some mass


@dataclass(frozen=True)
class Ring(Batch):
    """A tube or a disc, by its diameters."""

    inner: Array
    outer: Array
    start: Array
    length: Array
    axis: Array = field(default_factory=lambda: NONE)
    orbit: Array | None = None  # if given, there is one at this radius at each planet's angle,
    between: bool = False  # or midway between each two planets
    # The gear whose teeth stand on it. Its toothed side then lies midway between root and tip.
    gear: str | None = None

    @property
    def volume(self) -> Array:
        return np.pi / 4 * self.length * (self.outer**2 - self.inner**2)


@dataclass(frozen=True)
class Oval(Batch):
    """The hull of two circles, on `axis` and on `axis + span`: a plate, or with `wall` a shell."""

    diameters: tuple[Array, Array]
    span: Array
    start: Array
    length: Array
    wall: Array | None = None
    axis: Array = field(default_factory=lambda: NONE)

    @cached_property
    def _tangent(self) -> tuple[Array, Array]:
        """The length of a straight side, and half the angle of the first circle's arc."""
        sine = np.clip((self.diameters[0] - self.diameters[1]) / (2 * np.abs(self.span)), -1, 1)
        return np.abs(self.span) * np.sqrt(1 - sine**2), np.pi / 2 + np.arcsin(sine)

    @property
    def perimeter(self) -> Array:
        (first, second), (side, angle) = self.diameters, self._tangent
        return first * angle + second * (np.pi - angle) + 2 * side

    @property
    def area(self) -> Array:
        """Within the outline."""
        (first, second), (side, angle) = self.diameters, self._tangent
        return (first**2 * angle + second**2 * (np.pi - angle)) / 4 + (first + second) / 2 * side

    @property
    def volume(self) -> Array:
        if self.wall is None:
            return self.area * self.length
        return (self.perimeter - np.pi * self.wall) * self.wall * self.length


Shape = Ring | Oval


@dataclass(frozen=True)
class Part(Batch):
    """Shapes that touch but do not overlap, less holes that lie wholly within them."""

    name: str  # such as s1_sun or s2_carrier_bearing_1
    kind: str  # gear, shaft, carrier, bell, pin, bearing, seal or housing
    stock: Stock  # a bearing's or seal's density is its mean
    link: str | None  # what it turns with: a link of its stage, "planet", or None if nothing
    shapes: tuple[Shape, ...]
    holes: tuple[Ring, ...] = ()
    planets: Array = field(default_factory=lambda: ONE)  # of its stage
    bearing: Bearing | None = None
    stage: int = 0

    @property
    def at_planets(self) -> bool:
        """Whether there is one such part at each planet."""
        first = self.shapes[0]
        return isinstance(first, Ring) and first.orbit is not None

    @property
    def count(self) -> Array:
        return self.planets if self.at_planets else ONE

    @cached_property
    def _volumes(self) -> list[tuple[Shape, Array]]:
        volumes: list[tuple[Shape, Array]] = [(shape, shape.volume) for shape in self.shapes]
        volumes += [(hole, -hole.volume) for hole in self.holes]
        if self.at_planets:
            return volumes
        return [
            (shape, volume if getattr(shape, "orbit", None) is None else volume * self.planets)
            for shape, volume in volumes
        ]

    @cached_property
    def mass(self) -> Array:
        """Of one."""
        volume = total(volume for _, volume in self._volumes)
        return self.stock.density * np.maximum(volume, _LEAST_SIZE**3)

    @cached_property
    def inertia(self) -> Array:
        """Of one: a planet's about its own axis, any other's about its link's. 0 if it is fixed."""
        if self.link is None:
            return NONE
        moments = []
        for ring, volume in self._volumes:
            assert isinstance(ring, Ring)
            square = ring.outer**2 + ring.inner**2
            if ring.orbit is not None and self.link != "planet":
                square = square + 8 * ring.orbit**2
            moments.append(volume * square)
        return self.stock.density / 8 * np.maximum(total(moments), _LEAST_SIZE**5)
