"""Whether tooth counts fit together. The arithmetic is in whole numbers."""

import numpy as np

from problems.arrays import Array
from problems.trains.catalogue import Mesh, SetKind
from problems.trains.gearbox import Teeth, signed

# The least gap between the tips of neighbouring planets, in modules.
PLANET_CLEARANCE = 0.5


def teeth_span(mesh: Mesh, teeth: Teeth) -> Array:
    """Twice the unshifted centre distance, in transverse modules."""
    return np.abs(teeth[mesh.first] + signed(teeth, mesh.second))


def spaces_equally(kind: SetKind, teeth: Teeth, planets: Array) -> Array:
    """Whether identical planets go in at equal angles.

    For every central gear c after the sun s, with planet gears p_c and p_s,
    (z_s·p_c ∓ z_c·p_s)/(k·gcd(p_s, p_c)) must be whole: minus for a sun and plus for a ring.
    With plain planets that is (z_sun + z_ring)/k.
    """
    whole = {gear: np.asarray(count).astype(np.int64) for gear, count in teeth.items()}
    first, *others = kind.meshes
    fits = np.ones(1, dtype=bool)
    for mesh in others:
        own, other = whole[first.mate], whole[mesh.mate]
        phase = whole[first.central] * other - signed(whole, mesh.central) * own
        fits = fits & (phase // np.gcd(own, other) % np.asarray(planets).astype(np.int64) == 0)
    return fits


def planet_gap(centre: Array, tip: Array, planets: Array) -> Array:
    """The gap between the tips of neighbouring planets, in the unit of the arguments."""
    return 2 * centre * np.sin(np.pi / planets) - tip


class AssemblyError(ValueError):
    """The gears cannot be put together. `key` is the design file's key that is at fault."""

    def __init__(self, key: str, reason: str) -> None:
        super().__init__(key, reason)
        self.key, self.reason = key, reason

    def __str__(self) -> str:
        return self.reason
