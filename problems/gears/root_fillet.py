"""One gear's involute flank and root fillet as curves, in the transverse section.

Lengths are in normal modules and radii are positive, for rings too. A point of a tooth's side is a
radius and its angle from the tooth's centre line.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from problems.arrays import Array
from problems.gears import rack_cutter
from problems.gears.geometry import Gear, Helix, base_half_angle, involute_at
from problems.gears.pinion_cutter import Cut

# Radii and angles, for a parameter that runs from 0 to 1.
Curve = Callable[[Array], tuple[Array, Array]]


@dataclass(frozen=True)
class Flank:
    """The involute of one gear. Inside the base circle it goes on as a radial line."""

    teeth: int
    side: int  # 1 for an external gear, −1 for a ring
    base: float
    base_angle: float  # half the angle that a tooth takes up on the base circle

    @classmethod
    def of(cls, gear: Gear, helix: Helix) -> "Flank":
        side = -1 if gear.internal else 1
        angle = side * float(base_half_angle(gear.teeth, gear.cut_shift, helix)[0])
        return cls(abs(int(gear.teeth[0])), side, abs(float(gear.base[0])) / 2, angle)

    def roll(self, radius: Array | float) -> Array:
        return np.sqrt(np.maximum(np.square(radius) - self.base**2, 0))

    def angle(self, radius: Array | float) -> Array:
        return self.base_angle - self.side * involute_at(radius, self.base)


def rack_fillet(gear: Gear, helix: Helix) -> Curve:
    """The envelope of the rack's rounded tip, up to where it meets the involute."""
    undercut = gear.form_roll[0] < 0
    end = rack_cutter.crossing_slope(gear, helix) if undercut else np.pi / 2 - helix.normal_angle
    return lambda t: rack_cutter.fillet_point(gear, helix, t * end)


def ring_fillet(cut: Cut) -> Curve:
    """The envelope of the pinion cutter's rounded tip, up to where it meets the involute."""
    return lambda t: cut.fillet_point(t * cut.last_normal)
