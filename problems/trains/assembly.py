"""Whether tooth counts fit together. The arithmetic is in whole numbers."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from problems.arrays import Array, Batch, least, total
from problems.checks import Check
from problems.trains.catalogue import Mesh, SetKind, is_planet
from problems.trains.gearbox import Stage, Teeth, signed

# The least gap between the tips of neighbouring planets, in modules.
PLANET_CLEARANCE = 0.5
# A rule of thumb. Planets are rated with equal shares of the load, and a floating member would
# change each share by about 2/k of the imbalance.
LARGEST_IMBALANCE = 0.1
_COINCIDING = 1e9  # the crowding of planets that have fewer places than their number


def teeth_span(mesh: Mesh, teeth: Teeth) -> Array:
    """Twice the unshifted centre distance, in transverse modules."""
    return np.abs(teeth[mesh.first] + signed(teeth, mesh.second))


def meshing_places(kind: SetKind, teeth: Teeth, clocked: bool = False) -> Array:
    """At how many evenly spread angles a planet goes in; 0 if it goes in anywhere.

    For every central gear c after the sun s, with planet gears p_c and p_s, that number divides
    (z_s·p_c ∓ z_c·p_s)/gcd(p_s, p_c): minus for a sun and plus for a ring. With plain planets it is
    z_sun + z_ring. A `clocked` planet's second gear is turned to suit, and so sets no condition.
    """
    whole = {gear: np.asarray(count).astype(np.int64) for gear, count in teeth.items()}
    first, *others = kind.meshes
    places = np.zeros(1, dtype=np.int64)
    for mesh in others:
        if not (clocked and mesh.step):
            own, other = whole[first.mate], whole[mesh.mate]
            phase = whole[first.central] * other - signed(whole, mesh.central) * own
            places = np.gcd(places, phase // np.gcd(own, other))
    return places


def spaces_equally(kind: SetKind, teeth: Teeth, planets: Array, clocked: bool = False) -> Array:
    """Whether the planets go in at equal angles."""
    return meshing_places(kind, teeth, clocked) % np.asarray(planets).astype(np.int64) == 0


@dataclass(frozen=True)
class Spacing(Batch):
    """Each planet sits at the meshing place nearest to its equal angle."""

    places: Array  # as `meshing_places` gives them
    planets: Array

    @classmethod
    def of(cls, stage: Stage) -> "Spacing":
        places = np.zeros(1, dtype=np.int64)
        if stage.spacing != "equal":
            places = meshing_places(stage.kind, stage.teeth, stage.planets_clocked)
        return cls(places, stage.planets)

    @property
    def unequal(self) -> Array:
        return self.places % self.planets != 0

    @property
    def _places(self) -> Array:
        return np.where(self.unequal, self.places, self.planets)

    def angle(self, planet: Array | int) -> Array:
        """Of a planet counted from 0, in radians from the first."""
        places = self._places
        return 2 * np.pi * ((2 * planet * places + self.planets) // (2 * self.planets)) / places

    def angles(self) -> list[float]:
        """Those of all planets, for a batch of one."""
        return self.angle(np.arange(int(self.planets[0]))).tolist()

    @property
    def crowding(self) -> Array:
        """A full turn over the least angle between neighbours; if they are equal, the planets."""
        between = self._places // self.planets
        return np.where(between > 0, self._places / np.maximum(between, 1), _COINCIDING)

    @property
    def imbalance(self) -> Array:
        """|Σ exp(i·φ)|: the net radial force on a central member, over that from one planet.

        It is zero if the places and the planets have a common factor, as the pattern then repeats.
        """
        lopsided = self.unequal & (np.gcd(self.places, self.planets.astype(np.int64)) == 1)
        if not lopsided.any():
            return np.zeros(1)
        pulls = total(
            np.exp(1j * self.angle(planet)) * (planet < self.planets)
            for planet in range(int(self.planets.max(initial=0)))
        )
        return np.abs(pulls) * lopsided


def planet_gap(centre: Array, tip: Array, planets: Array) -> Array:
    """The gap between the tips of neighbouring planets, in the unit of the arguments."""
    return 2 * centre * np.sin(np.pi / planets) - tip


def planet_checks(stage: Stage, tips: Mapping[str, Array]) -> dict[str, Check]:
    """The constraints on where the planets sit, given each gear's tip diameter in modules."""
    if not stage.kind.has_planets:
        return {}
    spacing = Spacing.of(stage)
    crowding = spacing.crowding
    gap = least(
        planet_gap(stage.spans[stage.kind.step_of(gear)], tips[gear], crowding)
        for gear in filter(is_planet, stage.kind.gears)
    )
    checks = {"planet_clearance": Check(gap, PLANET_CLEARANCE)}
    if stage.spacing != "equal":
        checks["planet_imbalance"] = Check(
            spacing.imbalance, LARGEST_IMBALANCE, upper=True, advisory=True
        )
    return checks


class AssemblyError(ValueError):
    """The gears cannot be put together. `key` is the design file's key that is at fault."""

    def __init__(self, key: str, reason: str) -> None:
        super().__init__(key, reason)
        self.key, self.reason = key, reason

    def __str__(self) -> str:
        return self.reason
